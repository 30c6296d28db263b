"""Every change to a season: who made it, when, what it was and why."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from fieldapp.station.clock import local_time
from fieldapp.station.day import Records
from fieldapp.station.describe import describe_version
from fieldapp.station.record import AnyRecord, read_body
from fieldapp.station.station import Station
from schemas.plan import Plan
from schemas.records import Age, Close, FinalRun, Import, Setting
from schemas.text import one_line, plural
from sync.entry import Entry


@dataclass(frozen=True)
class Change:
    entry: Entry
    day: date | None
    now: str
    was: str = ""


def changes_of(station: Station, year: int) -> list[Change]:
    """Newest first: corrections, voids, what was added late or for a reason, imports, the plan."""
    plan, season = station.plan, station.season(year)
    found: list[Change] = []
    imported: Counter[str] = Counter()
    for day in season.days.values():
        closes = [one.versions.history[0].time for one in day.records if one.kind == Close.kind]
        for record, entry in _versions(day):
            # A scale is read months after its day, and a mark speaks for its totals.
            late = entry.time > min(closes, default=entry.time) and entry.kind != Age.kind
            if entry.batch and not entry.replaces:
                imported[entry.batch] += 1
            elif (entry.replaces or entry.reason or late) and entry.kind != FinalRun.kind:
                found.append(_change(plan, record, entry))
    for record, entry in _versions(station.undated()):
        written = local_time(entry.time, plan.zone).date()
        if isinstance(body := read_body(entry), Import) and (added := imported[record.id]):
            words = f"Import of {body.file}: {plural(added, 'entry', 'entries')} of this season"
            found.append(Change(entry, None, words))
        elif entry.kind == Setting.kind and entry.author and season.holds(written):
            found.append(_change(plan, record, entry))
    return sorted(found, key=lambda one: (one.entry.time, one.entry.day), reverse=True)


def _versions(records: Records) -> Iterator[tuple[AnyRecord, Entry]]:
    return ((record, entry) for record in records.records for entry in record.versions.history)


def _change(plan: Plan, record: AnyRecord, entry: Entry) -> Change:
    replaced = (one for one in record.versions.history if one.id in entry.replaces)
    was = one_line(" or ".join(describe_version(plan, one) for one in replaced))
    return Change(entry, record.day, describe_version(plan, entry), was)
