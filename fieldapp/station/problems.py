"""What a person must look at: conflicts, possible doubles and entries that cannot be read."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from itertools import combinations
from typing import Literal
from weakref import WeakKeyDictionary

from fieldapp.rules.expansion import expand, span
from fieldapp.station import recording
from fieldapp.station.day import Day, Records
from fieldapp.station.describe import describe_record, describe_version, signed
from fieldapp.station.record import AnyRecord, Record
from fieldapp.station.station import Station
from schemas.errors import Refusal
from schemas.plan import Plan
from schemas.records import KINDS, Close, Count, Period, Sample, Seen, Total
from schemas.text import one_line
from sync.entry import natural_record_id

Kind = Literal["conflict", "clash", "possible_double", "invalid"]


@dataclass(frozen=True)
class Problem:
    kind: Kind
    day: date | None
    sides: tuple[tuple[AnyRecord, ...], ...]
    """One record for `conflict` and `invalid`; else two groups, of which one may be right."""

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
        return f"Possible double from two laptops: {ours} AND {theirs}"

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


def settle(station: Station, problem: Problem, choice: int, reason: str) -> None:
    """Take the `choice`-th of `problem.choices`, counted from 1."""
    ways = len(problem.choices(station.plan))
    if not 1 <= choice <= ways:
        raise Refusal(f"Choose a number from 1 to {ways}.", "choice")
    first = problem.sides[0][0]
    if problem.kind == "conflict":
        recording.choose(station, first, first.versions.choices[choice - 1], reason)
    elif problem.kind == "invalid" or choice > len(problem.sides):
        recording.record(station, Seen(records=(problem.id,)), None, reason)
    else:
        with station.writing():
            for record in problem.sides[2 - choice]:
                recording.void(station, record, reason)
            # What is kept gets a version too. If another copy has meanwhile made the opposite
            # choice, the two then conflict, where two voids would silently leave no fish.
            for record in problem.sides[choice - 1]:
                if not record.disputed:
                    recording.choose(station, record, record.entry, reason)


def unsettled(station: Station, found: list[Problem]) -> list[Problem]:
    """Without those that a person has already looked at and let stand."""
    seen = {one for mark in station.undated().bodies(Seen) for one in mark.records}
    return [problem for problem in found if problem.is_conflict or problem.id not in seen]


def season_problems(station: Station, year: int) -> list[Problem]:
    """Those of the plan and of one season."""
    everything = [station.undated(), *station.season(year).days.values()]
    return unsettled(
        station, [problem for records in everything for problem in problems_in(records)]
    )


_found: WeakKeyDictionary[Records, list[Problem]] = WeakKeyDictionary()


def problems_in(records: Records) -> list[Problem]:
    if records not in _found:  # Kept with the day, since the Count screen asks at every key.
        _found[records] = list(_look_through(records))
    return _found[records]


def _look_through(records: Records) -> Iterator[Problem]:
    for record in records.records:
        if record.disputed:
            yield Problem("conflict", record.day, ((record,),))
        # An unknown kind is a newer release's business, and no fault.
        if record.versions.invalid and (record.kind in KINDS or not record.kind):
            yield Problem("invalid", record.day, ((record,),))
    if isinstance(records, Day):
        yield from _against_imports(records)
        yield from _against_the_close(records)
        if len({record.versions.history[0].origin for record in records.records}) > 1:
            yield from _doubles(records)
            yield from _double_samples(records)
        yield from _overlaps(records)


def _against_imports(day: Day) -> Iterator[Problem]:
    for total in day.of(Total):
        if day.passage(species := total.body.species).disputed:
            fish: list[Record[Count | Period]] = [*day.of(Count), *day.of(Period)]
            crew: list[AnyRecord] = [record for record in fish if record.body.species == species]
            yield Problem("clash", day.date, (tuple(crew) or tuple(day.of(Close)), (total,)))


def _against_the_close(day: Day) -> Iterator[Problem]:
    if day.close_overruled:
        fish: list[AnyRecord] = [*day.of(Count), *day.of(Period)]
        yield Problem("clash", day.date, (tuple(fish), tuple(day.of(Close))))


def _double_samples(day: Day) -> Iterator[Problem]:
    """Each laptop numbers cards by itself, so only the same fish in the same place is suspect."""
    laptops: defaultdict[str, dict[object, AnyRecord]] = defaultdict(dict)
    for record in day.of(Sample):
        if (fish := record.body).card and fish.position:
            likeness = (fish.species, fish.card, fish.position, fish.length_mm, fish.sex)
            laptops[record.versions.history[0].origin][likeness] = record
    for ours, theirs in combinations((laptops[origin] for origin in sorted(laptops)), 2):
        if twins := [(ours[likeness], theirs[likeness]) for likeness in ours if likeness in theirs]:
            yield Problem("possible_double", day.date, tuple(zip(*twins, strict=True)))


def _doubles(day: Day) -> Iterator[Problem]:
    laptops: defaultdict[str, defaultdict[str, list[Record[Count]]]]
    laptops = defaultdict(lambda: defaultdict(list))
    for record in day.of(Count):
        if record.body.n:
            laptops[record.body.species][record.versions.history[0].origin].append(record)
    for _, by_origin in sorted(laptops.items()):
        for ours, theirs in combinations((by_origin[origin] for origin in sorted(by_origin)), 2):
            if sum(record.body.n for record in ours) == sum(record.body.n for record in theirs):
                yield Problem("possible_double", day.date, (tuple(ours), tuple(theirs)))
                continue
            unpaired = list(theirs)
            for record in ours:
                if twin := next((other for other in unpaired if other.body == record.body), None):
                    unpaired.remove(twin)
                    yield Problem("possible_double", day.date, ((record,), (twin,)))


def _overlaps(day: Day) -> Iterator[Problem]:
    spans = [(record, span(record.body)) for record in day.of(Period)]
    for (one, ours), (other, theirs) in combinations(spans, 2):
        if ours.overlaps(theirs) and one.body.species == other.body.species:
            yield Problem("possible_double", day.date, ((one,), (other,)))


def _side_words(plan: Plan, side: tuple[AnyRecord, ...]) -> str:
    authors = ", ".join(sorted({record.entry.author for record in side}))
    if len(side) == 1:
        return one_line(f"{describe_record(plan, side[0])} by {authors}")
    fish: Counter[str] = Counter()
    for body in (record.body for record in side):
        if isinstance(body, Count | Period):
            fish[body.species] += expand(body) if isinstance(body, Period) else body.n
    what = ", ".join(f"{n:,} {plan.species_name(species)}" for species, n in fish.items())
    return one_line(f"{what or 'samples'} in {len(side)} entries by {authors}")
