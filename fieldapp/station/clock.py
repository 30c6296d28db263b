"""The laptop's clock, and when not to believe it.

A clock orders nothing and settles nothing. It only proposes which day today is.
"""

import time
from datetime import date, datetime
from zoneinfo import ZoneInfo

from schemas import dates
from sync.contact import last_contact
from sync.log import Log

_STEP_BACK = 10 * 60  # Time servers nudge a clock by less.
DISAGREEMENT = 30 * 60
"""Seconds by which a laptop's clock may differ from the office's."""
_SHIFT_HOLDS = 18 * 3600  # Under a day, so that a mended clock is never shifted as well.
_LAST_SECOND = 32_503_600_000  # The year 2999.


_pretence = 0.0


def system_time() -> float:
    return time.time() + _pretence


def pretend(ahead: float) -> None:
    """Move this process's clock by some seconds, so that the demo is always in mid-season."""
    global _pretence
    _pretence = ahead


def local_time(seconds: float, zone: ZoneInfo) -> datetime:
    """Any stored time, however wild, in the station's zone."""
    return datetime.fromtimestamp(min(max(seconds, 86_400), _LAST_SECOND), zone)


def _words(when: datetime) -> str:
    return f"{dates.long(when.date())}, {when:%H:%M}"


class Clock:
    def __init__(self, log: Log) -> None:
        self._log = log

    def seconds(self) -> int:
        """Now, moved to the date that the crew confirmed while the laptop's own is wrong."""
        return int(system_time()) + (self._shift() or 0)

    def note_entry(self, seconds: int) -> None:
        if seconds // 60 > self._log.recall("last_entry", 0) // 60:  # Not a write for every fish.
            self._log.remember("last_entry", seconds)

    def doubt(self, zone: ZoneInfo) -> str | None:
        """Why the date must be confirmed before anything goes to "today"; None if it need not."""
        now = local_time(self.seconds(), zone)
        last = local_time(self._log.recall("last_entry", 0), zone)
        if ahead := self._office_ahead():
            why = f"but by the office it is {_words(local_time(system_time() + ahead, zone))}"
        elif self._shift() is None:
            why = "and its date was wrong when it was last confirmed"
        elif last.timestamp() - now.timestamp() > _STEP_BACK or last.date() > now.date():
            why = f"but its last entry was made on {_words(last)}"
        else:
            return None
        return f"This laptop says that it is {_words(now)}, {why}."

    def best_guess(self, zone: ZoneInfo) -> date:
        """The likeliest date of today when the clock is in doubt."""
        if ahead := self._office_ahead():
            return local_time(system_time() + ahead, zone).date()
        return local_time(max(self.seconds(), self._log.recall("last_entry", 0)), zone).date()

    def confirm(self, today: date, zone: ZoneInfo) -> None:
        """Take a person's word for today's date."""
        raw = int(system_time())
        ahead = last_contact(self._log).office_ahead or 0
        own = local_time(raw, zone)
        if own.date() == today:
            shift = 0
        elif local_time(raw + ahead, zone).date() == today:
            shift = ahead
        else:
            shift = int(datetime.combine(today, own.time(), zone).timestamp()) - raw
        with self._log.writing():
            self._log.remember("clock", {"shift": shift, "at": raw, "office_ahead": ahead})
            self._log.remember("last_entry", raw + shift)

    def _shift(self) -> int | None:
        """None once a shift has run out."""
        confirmed = self._log.recall("clock")
        if not confirmed or not confirmed["shift"]:
            return 0
        holds = 0 <= system_time() - confirmed["at"] <= _SHIFT_HOLDS
        return int(confirmed["shift"]) if holds else None

    def _office_ahead(self) -> int:
        """A disagreement with the office that nobody has looked at yet, else 0."""
        ahead = last_contact(self._log).office_ahead or 0
        seen = self._log.recall("clock", {}).get("office_ahead", 0)
        return ahead if min(abs(ahead), abs(ahead - seen)) > DISAGREEMENT else 0
