"""Daily reports by email: what is owed to whom."""

import re
from contextlib import suppress
from datetime import date, timedelta
from typing import Any, Literal

from fieldapp.office.arrivals import noted_position
from fieldapp.office.database import Office
from fieldapp.office.jobs.email.corrections import queue_corrections
from fieldapp.station.station import Station
from schemas import dates
from schemas.errors import Refusal
from schemas.fields import Model
from schemas.records import Close, Phoned, Relayed
from schemas.text import one_line, plural
from sync.pairing import is_loopback
from sync.storage import Damaged

_USUAL_PORTS = {"starttls": 587, "tls": 465, "none": 25}
_NEWS = timedelta(days=30)
"""A report this much older than its station's latest is history, which a first sync also brings."""


class Mailing(Model):
    host: str
    port: int
    security: Literal["starttls", "tls", "none"]
    user: str = ""
    sender: str
    recipients: tuple[str, ...]


def changed_mailing(earlier: Mailing | None, /, **changes: Any) -> Mailing:
    values = (earlier.model_dump() if earlier else {"security": "starttls"}) | changes
    if not all(values.get(name) for name in ("host", "sender", "recipients")):
        raise Refusal("Email needs --host, --from and at least one --to. Nothing was changed.")
    if "port" not in changes and ("security" in changes or not earlier):
        values["port"] = _USUAL_PORTS[values["security"]]
    if values.get("user") and values["security"] == "none" and not is_loopback(values["host"]):
        raise Refusal("With --security none the password would travel in the clear. Use starttls.")
    values["sender"] = _checked_address(values["sender"])
    values["recipients"] = tuple(dict.fromkeys(map(_checked_address, values["recipients"])))
    return Mailing(**values)


def _checked_address(text: str) -> str:
    if not re.fullmatch(r"[\w.!#$%&'*+/=?^`{|}~-]+@[\w-]+(\.[\w-]+)*", text.strip(), re.ASCII):
        raise Refusal(f'"{one_line(text)}" is not one email address, such as name@example.org.')
    return text.strip()


def mailing(office: Office) -> Mailing | None:
    with office.reading() as db:
        row = db.execute("SELECT value FROM settings WHERE name = 'email'").fetchone()
    return Mailing.model_validate_json(row["value"]) if row else None


def set_mailing(office: Office, wanted: Mailing | None) -> None:
    """None turns email off. Turning it on sends nothing that has already arrived."""
    skipped = []
    for name in office.home.office_stations() if wanted and not mailing(office) else ():
        with suppress(Damaged), office.home.open(name) as station:
            skipped += [(name, *one) for one in _reports(station, station.log.position())]
    with office.writing() as db:
        db.executemany("INSERT OR IGNORE INTO emails VALUES (?, ?, ?, '', 0, 0, '', 0)", skipped)
        db.execute("DELETE FROM settings WHERE name = 'email'")
        if wanted:
            db.execute("INSERT INTO settings VALUES ('email', ?)", (wanted.model_dump_json(),))
        kept = wanted.recipients if wanted else ()
        marks = ",".join("?" * len(kept))
        db.execute(f"DELETE FROM emails WHERE sent IS NULL AND recipient NOT IN ({marks})", kept)
        db.execute("UPDATE emails SET due = 0 WHERE sent IS NULL")


def queue_reports(office: Office, station: Station) -> bool:
    """A background job: owe each recipient every report that has arrived or been corrected."""
    if not (settings := mailing(office)):
        return True
    reports = _reports(station, noted_position(station.log))
    with office.writing() as db:
        sql = "SELECT 1 FROM emails WHERE station = ? AND day = ? AND provisional <= ?"
        owed = [
            (station.id, day, provisional, recipient)
            for day, provisional in reports
            if not db.execute(sql, (station.id, day, provisional)).fetchone()
            for recipient in settings.recipients
        ]
        db.executemany("INSERT INTO emails VALUES (?, ?, ?, ?, 0, 0, '', NULL)", owed)
    if station.has_plan:
        since = min((day for day, _ in reports), default="9")
        queue_corrections(office, station, settings.recipients, since)
    return True


def undelivered(office: Office) -> dict[str, str]:
    """By station, what has been tried and has failed."""
    with office.reading() as db:
        rows = db.execute(
            "SELECT station, count(DISTINCT day), max(day), recipient, failure FROM emails "
            "WHERE sent IS NULL AND tries > 0 GROUP BY station"
        ).fetchall()
    return {
        station: f"{plural(n, 'report')} not delivered yet; the office keeps trying. That of "
        f"{dates.short(date.fromisoformat(day))} to {recipient}: {failure}"
        for station, n, day, recipient, failure in rows
    }


def _reports(station: Station, through: int) -> list[tuple[str, bool]]:
    """The recent days that are closed, or whole by text message or phone and so provisional."""
    if not station.has_plan:
        return []
    rows = station.log.rows(
        "SELECT day, max(kind = ?) FROM entries WHERE day BETWEEN '1' AND ? AND kind IN (?, ?, ?) "
        "AND +seq <= ? GROUP BY day ORDER BY day DESC LIMIT ?",
        *(
            Close.kind,
            str(station.today()),
            Close.kind,
            Relayed.kind,
            Phoned.kind,
            through,
            _NEWS.days,
        ),
    )
    reports = []
    for when, closed in rows:
        day = station.day(date.fromisoformat(when))
        whole = day.provisional and len(day.provisional) == day.provisional[0].parts
        if (whole or (closed and day.close)) and date.fromisoformat(rows[0][0]) - day.date < _NEWS:
            reports.append((when, bool(whole)))
    return reports
