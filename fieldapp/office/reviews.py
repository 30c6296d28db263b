"""Staff's marks that a daily report has been reviewed. A mark holds for one edition of it."""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import Literal

from fieldapp.office.arrivals import edition
from fieldapp.office.database import Office
from fieldapp.station import clock
from fieldapp.station.station import Station
from schemas.errors import Refusal


@dataclass(frozen=True)
class Review:
    edition: str
    account: str
    time: int


ReviewState = Literal["Not reviewed", "Reviewed", "Reopened"]


def review_state(review: Review | None, edition: str) -> ReviewState:
    """`edition` is the report's as it stands."""
    if review is None:
        return "Not reviewed"
    return "Reviewed" if review.edition == edition else "Reopened"


def mark_reviewed(office: Office, station: Station, day: date, seen: str) -> None:
    """`seen` is the edition that the reviewer had before them."""
    records = station.day(day)
    if not records.records:
        raise Refusal("That day has no report to review.")
    if seen != edition(records):
        raise Refusal("This report changed while you were reading it. Here it is as it is now.")
    row = (station.id, day.isoformat(), seen, station.author, int(clock.system_time()))
    with office.writing() as db:
        db.execute("INSERT OR REPLACE INTO reviews VALUES (?, ?, ?, ?, ?)", row)


def reviews(office: Office, days: Iterable[tuple[str, date]]) -> dict[tuple[str, date], Review]:
    """The latest review of each of these days of these stations that has one."""
    wanted = json.dumps([(station, day.isoformat()) for station, day in days])
    with office.reading() as db:
        rows = db.execute(
            "SELECT reviews.* FROM json_each(?) CROSS JOIN reviews "
            "ON station = json_extract(value, '$[0]') AND day = json_extract(value, '$[1]')",
            (wanted,),
        ).fetchall()
    return {(station, date.fromisoformat(day)): Review(*rest) for station, day, *rest in rows}
