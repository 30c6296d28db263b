"""What a person must look at: conflicts, possible doubles and entries that cannot be read."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from itertools import combinations
from typing import Literal
from weakref import WeakKeyDictionary

from fieldapp.rules.expansion import expand
from fieldapp.station import doubles
from fieldapp.station.day import Day, Records
from fieldapp.station.describe import describe_record, describe_version, signed
from fieldapp.station.outline import OutlinedDay
from fieldapp.station.record import AnyRecord
from fieldapp.station.station import Station
from schemas.plan import KEY_SETTING, Plan
from schemas.records import KINDS, Close, Count, Harvest, Hour, Period, Seen, Setting, Total
from schemas.text import one_line
from sync.entry import natural_record_id

Kind = Literal["conflict", "clash", "possible_double", "invalid"]


@dataclass(frozen=True)
class Problem:
    kind: Kind
    day: date | None
    sides: tuple[tuple[AnyRecord, ...], ...]
    """One record for `conflict` and `invalid`; else two groups, of which one may be right."""
    sources: str = "two laptops"

    @property
    def record_ids(self) -> set[str]:
        return {record.id for side in self.sides for record in side}

    @property
    def is_conflict(self) -> bool:
        return self.kind in ("conflict", "clash")

    @property
    def id(self) -> str:
        """The same on every copy, and different once any of its records changes."""
        versions = sorted(i for side in self.sides for r in side for i in r.versions.open_ids)
        return natural_record_id(self.kind, *versions)[:8]

    def words(self, plan: Plan) -> str:
        first = self.sides[0][0]
        if self.kind == "invalid":
            return describe_version(plan, first.versions.invalid[0])
        if self.kind == "conflict":
            versions = (describe_version(plan, entry) for entry in first.versions.choices)
            return f"Conflict: {' OR '.join(versions)}"
        ours, theirs = (_side_words(plan, side) for side in self.sides)
        if self.kind == "clash":
            return f"Conflict: {ours} OR {theirs}"
        return f"Possible double from {self.sources}: {ours} AND {theirs}"

    def choices(self, plan: Plan) -> list[str]:
        """The ways to settle it, in the order that `settle` numbers them."""
        first = self.sides[0][0]
        if self.kind == "invalid":
            return ["Leave it out, and stop flagging it"]
        if self.kind == "conflict":
            return [
                f"{describe_version(plan, e)} ({signed(plan, e)})" for e in first.versions.choices
            ]
        keep = [f"Keep only {_side_words(plan, side)}" for side in self.sides]
        return keep if self.kind == "clash" else [*keep, "Both are right: keep both"]


def season_problems(station: Station, year: int) -> list[Problem]:
    """Those of the plan and of one season."""
    return problems_of(station, [station.undated(), *station.season(year).days.values()])


def problems_of(station: Station, everything: Iterable[Records]) -> list[Problem]:
    """Without those that a person has already looked at and let stand."""
    seen = {one for mark in station.undated().bodies(Seen) for one in mark.records}
    found = (problem for records in everything for problem in problems_in(station, records))
    return [problem for problem in found if problem.is_conflict or problem.id not in seen]


_found: WeakKeyDictionary[Records, list[Problem]] = WeakKeyDictionary()


def problems_in(station: Station, records: Records) -> list[Problem]:
    if isinstance(records, OutlinedDay):
        return []
    if records not in _found:  # Kept with the day, since the Count screen asks at every key.
        _found[records] = list(_look_through(station, records))
    return _found[records]


def _look_through(station: Station, records: Records) -> Iterator[Problem]:
    for record in records.records:
        if record.disputed:
            yield Problem("conflict", record.day, ((record,),))
        # An unknown kind is a newer release's business, and no fault.
        if record.versions.invalid and (record.kind in KINDS or not record.kind):
            yield Problem("invalid", record.day, ((record,),))
    if not isinstance(records, Day):
        yield from _shared_keys(records)
        return
    yield from _against_imports(records)
    yield from _against_the_close(records)
    ahead = list(doubles.ahead_of_the_camp(records, doubles.office_additions(station, records)))
    for sides in ahead:
        yield Problem("possible_double", records.date, sides, "the office and the camp")
    for sides in doubles.on_two_laptops(records, {one.id for ours, _ in ahead for one in ours}):
        yield Problem("possible_double", records.date, sides)


def _against_imports(day: Day) -> Iterator[Problem]:
    for total in day.of(Total):
        if day.passage(species := total.body.species).disputed:
            crew: list[AnyRecord] = [one for one in day.tallied if one.body.species == species]
            yield Problem("clash", day.date, (tuple(crew) or tuple(day.of(Close)), (total,)))


def _against_the_close(day: Day) -> Iterator[Problem]:
    if day.close_overruled:
        yield Problem("clash", day.date, (tuple(day.tallied), tuple(day.of(Close))))
    elif day.hours and day.tallied:  # A laptop did not know that the station is a tower.
        yield Problem("clash", day.date, (tuple(day.of(Hour)), tuple(day.tallied)))


def _shared_keys(undated: Records) -> Iterator[Problem]:
    """Two copies may each give one key to another species."""
    keys = [one for one in undated.of(Setting) if KEY_SETTING.fullmatch(one.body.name)]
    for one, other in combinations(sorted(keys, key=lambda one: one.body.name), 2):
        if one.body.value and one.body.value == other.body.value:
            yield Problem("clash", None, ((one,), (other,)))


def _side_words(plan: Plan, side: tuple[AnyRecord, ...]) -> str:
    authors = ", ".join(sorted({record.entry.author for record in side}))
    if len(side) == 1:
        return one_line(f"{describe_record(plan, side[0])} by {authors}")
    fish: Counter[str] = Counter()
    for body in (record.body for record in side):
        if isinstance(body, Count | Period | Harvest):
            fish[body.species] += expand(body) if isinstance(body, Period) else body.n
    what = ", ".join(f"{n:,} {plan.species_name(species)}" for species, n in fish.items())
    nouns = {
        "sample": "samples",
        "boats": "boats",
        "harvest": f"a harvest of {what}",
        "hour": "the tower's counts",
    }
    what = nouns.get(side[0].kind, what)
    return one_line(f"{what} in {len(side)} entries by {authors}")
