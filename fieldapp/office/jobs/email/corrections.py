"""What each recipient was last told of a day, so that a corrected report can say what changed."""

import json
import sqlite3
from dataclasses import dataclass
from datetime import date

from fieldapp.office.arrivals import arrival
from fieldapp.office.database import Office
from fieldapp.station.day import Day
from fieldapp.station.link.relayed import named_figures
from fieldapp.station.station import Station
from schemas.plan import Plan
from schemas.records import Estimate, Outage

_ONE = "station = ? AND day = ? AND recipient = ?"


@dataclass(frozen=True)
class Edition:
    digest: str
    """Of the day's entries. While it stays the same, the figures need not be looked at."""
    figures: dict[str, str]
    corrections: int = 0

    def changes_to(self, now: "Edition") -> list[str]:
        was, has = self.figures, now.figures
        return [
            f"{name} was {was.get(name, 'none')}, and is now {has.get(name, 'none')}."
            for name in was | has
            if was.get(name) != has.get(name)
        ]


def edition_of(station: Station, day: date) -> Edition:
    with station.log.reading():
        return Edition(station.log.digest(str(day)), _figures(station.plan, station.day(day)))


def last_told(office: Office, station: str, day: str, recipient: str) -> Edition | None:
    with office.reading() as db:
        sql = f"SELECT digest, figures, corrections FROM emailed WHERE {_ONE}"
        row = db.execute(sql, (station, day, recipient)).fetchone()
    return row and Edition(row["digest"], json.loads(row["figures"]), row["corrections"])


def note_told(
    db: sqlite3.Connection, station: str, day: str, recipient: str, told: Edition
) -> None:
    db.execute(
        "INSERT OR REPLACE INTO emailed VALUES (?, ?, ?, ?, ?, ?)",
        (station, day, recipient, told.digest, json.dumps(told.figures), told.corrections),
    )


def queue_corrections(
    office: Office, station: Station, recipients: tuple[str, ...], since: str
) -> None:
    """Owe a report again where its figures are no longer those that were sent.

    With no note of what was sent, a report of `since` or later is taken as it first arrived.
    """
    with office.reading() as db:
        rows = db.execute(
            "SELECT day, recipient, min(provisional) AS provisional, digest FROM emails "
            "LEFT JOIN emailed USING (station, day, recipient) WHERE station = ? "
            "GROUP BY day, recipient "
            "HAVING count(sent) = count(*) AND (digest NOT NULL OR day >= ?)",
            (station.id, since),
        ).fetchall()
    for key, recipient, provisional, digest in rows:
        if recipient not in recipients or digest == station.log.digest(key):
            continue
        day, one = date.fromisoformat(key), (station.id, key, recipient)
        now, told = (
            edition_of(station, day),
            last_told(office, *one) or _first_edition(station, day),
        )
        changed = bool(told.changes_to(now))
        with office.writing() as db:
            note_told(
                db, *one, told if changed else Edition(now.digest, told.figures, told.corrections)
            )
            if changed:
                sql = f"UPDATE emails SET sent = NULL, due = 0, tries = 0 WHERE {_ONE}"
                db.execute(f"{sql} AND provisional = ?", (*one, provisional))


def _first_edition(station: Station, day: date) -> Edition:
    first = arrival(station.log, day).first_edition(station.day(day))
    return Edition("", _figures(station.plan, first))


def _figures(plan: Plan, day: Day) -> dict[str, str]:
    named = named_figures(plan, day)
    for one in day.bodies(Estimate):
        named[f"{plan.species_name(one.species)} estimated missed"] = f"{one.fish:,.10g}"
    # An outage that merely ends some days later corrects nothing.
    if starts := [one.start for one in day.bodies(Outage)]:
        named["Outage"] = f"from {', '.join(starts)}"
    if day.comments:
        named["Comment"] = f'"{" ".join(day.comments)}"'
    return named
