"""What is waiting for the office and when it last had everything, in plain words."""

from collections import Counter
from dataclasses import dataclass
from datetime import date, datetime

from fieldapp.station.clock import local_time
from fieldapp.station.home import Home
from fieldapp.station.record import station_day
from fieldapp.station.station import Station
from schemas import dates
from schemas.text import plural
from sync.contact import last_contact
from sync.entry import UNDATED


@dataclass(frozen=True)
class SyncState:
    paired: bool
    waiting: dict[str, int]
    """Unsent entries by day, drafts included."""
    drafts: int
    complete_at: datetime | None
    today: date

    @property
    def unsent(self) -> int:
        return sum(self.waiting.values())

    @property
    def brief(self) -> str:
        if entered := self.unsent - self.waiting.get(UNDATED, 0):
            return f"{entered:,} to send" + ("" if self.paired else ", not paired")
        if not self.paired:
            return "Not paired"
        if self.unsent or not self.complete_at:
            return "Not synced yet"
        at = self.complete_at
        when = f"{at:%H:%M}" if at.date() == self.today else dates.short(at.date())
        return f"Office up to date {when}"

    @property
    def sentence(self) -> str:
        what = ", and ".join(
            filter(None, (self._days(), "the plan or notes" * (UNDATED in self.waiting)))
        )
        waiting = (
            f"Waiting for the office: {what}." if what else "Nothing is waiting for the office."
        )
        if not self.paired:
            return f"{waiting} This laptop is not paired."
        if (at := self.complete_at) is None:
            return f"{waiting} No sync has finished yet."
        return f"{waiting} It last had everything on {dates.short(at.date())} at {at:%H:%M}."

    def _days(self) -> str:
        days = [day for day in map(station_day, sorted(self.waiting)) if day]
        if not days:
            return ""
        first, last = (dates.short_from(day, self.today) for day in (days[0], days[-1]))
        entries = plural(self.unsent - self.waiting.get(UNDATED, 0), "entry", "entries")
        return f"{entries} of {first}" if first == last else f"{entries} from {first} to {last}"


def sync_state(home: Home, station: Station) -> SyncState:
    at, drafts = last_contact(station.log).complete_at, station.log.drafts().values()
    waiting = Counter(station.log.unsent_by_day()) + Counter(draft.day for draft in drafts)
    complete_at = None if at is None else local_time(at, station.plan.zone)
    return SyncState(home.pairing_file.exists(), waiting, len(drafts), complete_at, station.today())
