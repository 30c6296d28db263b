"""When each daily report reached the office, and what has changed in it since.

The order of a day's entries in the log says nothing, since a sync may bring them in any order.
So the office notes, in its own copy, which entries a day had when its report was first whole.
"""

from dataclasses import dataclass
from datetime import date

from fieldapp.office.database import Office
from fieldapp.station import clock
from fieldapp.station.day import Day
from fieldapp.station.record import COMPLETED, day_key, read_records
from fieldapp.station.station import Station
from schemas.records import (
    Age,
    Close,
    Final,
    FinalRun,
    Hour,
    Logger,
    Phoned,
    Relayed,
    SampleTally,
    Total,
)
from sync.entry import Entry, natural_record_id
from sync.log import Log

_NOTED = "arrivals_noted"
_NOT_IN_A_REPORT = (Age.kind, Logger.kind, SampleTally.kind, Final.kind, FinalRun.kind)
_ENDS_A_DAY = (
    f"(kind IN ('{Close.kind}', '{Total.kind}') "
    f"OR (kind = '{Hour.kind}' AND ifnull(batch, '') != ''))"
)
"""In SQL: a close, or an imported figure."""
_BROKEN_OFF_SECONDS = 600
_SHORT_ID = 8


@dataclass(frozen=True)
class Arrival:
    time: int | None
    """None until the day's close or its imported total is here."""
    later: list[Entry]
    """The entries that changed the report afterwards, as they came."""

    @property
    def corrections(self) -> list[Entry]:
        """Without what a further file merely added, such as the samples after the counts."""
        return [
            entry
            for entry in self.later
            if not entry.batch or (entry.replaces and entry.reason != COMPLETED)
        ]

    def first_edition(self, day: Day) -> Day:
        later = {entry.id for entry in self.later}
        versions = (entry for record in day.records for entry in record.versions.history)
        first = read_records(entry for entry in versions if entry.id not in later)
        return Day(day.date, first, day.tower)


def arrival(log: Log, day: date) -> Arrival:
    key = day_key(day)
    with log.reading():
        time, first = log.recall(f"arrived {key}") or (None, _first_ids(log, key))
        rows = log.rows("SELECT id, kind FROM entries WHERE day = ? ORDER BY seq", key)
        known = set(first)
        ids = [i for i, kind in rows if i[:_SHORT_ID] not in known and kind not in _NOT_IN_A_REPORT]
        return Arrival(time, [entry for one in ids for entry in log.select("id = ?", one)])


def edition(day: Day) -> str:
    """Changes whenever the day's report does. Scale ages, read months later, leave it alone."""
    reported = (record for record in day.records if record.kind not in _NOT_IN_A_REPORT)
    return natural_record_id(*sorted(e.id for one in reported for e in one.versions.history))


def noted_position(log: Log) -> int:
    """Every report up to here in the log has arrived whole."""
    position, identity = log.recall(_NOTED, (0, ""))
    # A file that was rebuilt from backups numbers its entries anew.
    same = log.rows("SELECT 1 FROM entries WHERE seq = ? AND id = ?", position, identity)
    return int(position) if same else 0


def note_arrivals(office: Office, station: str) -> None:
    """To be called when a sync, a bundle or a form has ended."""
    with Log(office.home.station_file(station)) as log:
        _note(log)


def note_other_arrivals(_: Office, station: Station) -> bool | None:
    """A background job: what commands wrote, and what a sync left that never finished."""
    log = station.log
    recent = 0 <= clock.system_time() - log.path.stat().st_mtime < _BROKEN_OFF_SECONDS
    if recent and any(from_camp for *_, from_camp in _not_noted(log)):
        return None
    _note(log)
    return True


def _not_noted(log: Log) -> list[tuple[str, int, int]]:
    sql = f"SELECT day, {_ENDS_A_DAY}, sent FROM entries WHERE seq > ? AND "
    sql += f"({_ENDS_A_DAY} OR kind IN (?, ?))"
    return log.rows(sql, noted_position(log), Relayed.kind, Phoned.kind)


def _note(log: Log) -> None:
    if not _not_noted(log):
        return
    with log.writing():
        now = int(clock.system_time())
        for day in {day for day, ends_it, _ in _not_noted(log) if ends_it}:
            if log.recall(f"arrived {day}") is None:
                log.remember(f"arrived {day}", (now, _first_ids(log, day)))
        log.remember(_NOTED, log.rows("SELECT seq, id FROM entries ORDER BY seq DESC LIMIT 1")[0])


def _first_ids(log: Log, day: str) -> list[str]:
    """All that is here, but for what a command at the office has since replaced in the report."""
    rows = log.rows(f"SELECT id, {_ENDS_A_DAY}, sent FROM entries WHERE day = ? ORDER BY seq", day)
    first, reported = [], False
    for identity, ends_it, from_camp in rows:
        if from_camp or not reported or not log.select("id = ?", identity)[0].replaces:
            first.append(identity[:_SHORT_ID])
        reported |= bool(ends_it)
    return first
