"""What the screens show: the station as of its last commit."""

from dataclasses import dataclass
from datetime import date, datetime

from fieldapp.station.entering.timed_counts import TimedCount
from fieldapp.station.link.sync_state import SyncState
from fieldapp.station.problems import Problem
from fieldapp.station.record import Record
from fieldapp.station.status import Status
from schemas.plan import Plan
from schemas.records import CrewNote


@dataclass(frozen=True)
class View:
    """What is committed, as of the desk's last job."""

    status: Status
    whole_plan: Plan
    """For all seasons, where `plan` is as it held in the one on show."""
    now: datetime
    author: str
    sync: SyncState
    notes: list[Record[CrewNote]]
    problems: list[Problem]
    """Of the plan and of the season on show."""
    doubt: str | None
    """Why the date must be confirmed."""
    position: int
    """How far the log had got: the version that a change of the plan carries."""
    interrupted: list[TimedCount]
    changed_keys: dict[str, str]
    file_error: str = ""
    """Why the station's file no longer has what is shown."""
    counts_only: bool = False
    """Made in haste for a tally key: all but the counts is as it was, and follows in a moment."""

    @property
    def plan(self) -> Plan:
        return self.status.plan

    @property
    def day(self) -> date:
        return self.status.day.date

    @property
    def is_today(self) -> bool:
        return self.day == self.status.today
