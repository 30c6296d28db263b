"""One station day: its records, and the figures that need no other day."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from functools import cached_property
from typing import NamedTuple, TypeVar, cast

from fieldapp.rules.expansion import expand_day
from fieldapp.rules.passage import Passage, marked, passage, with_its_error
from fieldapp.rules.tower import expand_hours
from fieldapp.station.record import AnyRecord, Record
from schemas.own_fields import OwnValues
from schemas.plan import Tower
from schemas.records import (
    Age,
    Boats,
    Body,
    Close,
    Comment,
    Count,
    DayStatus,
    Estimate,
    Harvest,
    Hour,
    Mark,
    Outage,
    OwnReading,
    Period,
    Phoned,
    Relayed,
    Sample,
    Total,
    Water,
)

T = TypeVar("T", bound=Body)

UNNAMED = ""
"""Stands for every species that a day does not name, since they are all alike."""
_CREW_KINDS = {
    "count", "period", "sample", "tag", "water", "own_reading", "harvest", "boats", "inspection",
    "outage", "hour",
}  # fmt: skip
_FIRST_TO_LAST: tuple[DayStatus, ...] = ("open", "partial", "complete", "not_counted")
"""Of its species' statuses, the first is a day's."""


class Reading(NamedTuple):
    water: Water | None
    own: OwnValues


class Records:
    """A day's records, or the undated ones. Never changes, so threads may share it."""

    def __init__(self, records: Iterable[AnyRecord] = ()) -> None:
        self._given = list(records)

    @property
    def records(self) -> list[AnyRecord]:
        return self._given

    @property
    def blank(self) -> bool:
        return not self.records

    @cached_property
    def _standing(self) -> dict[str, list[AnyRecord]]:
        standing: dict[str, list[AnyRecord]] = {}
        for record in self.records:
            if record.body is not None:
                standing.setdefault(record.kind, []).append(record)
        return standing

    def of(self, kind: type[T]) -> list[Record[T]]:
        """The records of a kind that count: neither void nor unreadable."""
        return cast("list[Record[T]]", self._standing.get(kind.kind, []))

    def bodies(self, kind: type[T]) -> list[T]:
        return [record.body for record in self.of(kind)]

    def first(self, kind: type[T]) -> Record[T] | None:
        return next(iter(self.of(kind)), None)

    def find(self, record_id: str) -> AnyRecord | None:
        return next((record for record in self.records if record.id == record_id), None)


class Day(Records):
    def __init__(
        self, day: date, records: Iterable[AnyRecord] = (), tower: Tower | None = None
    ) -> None:
        """`tower` is the plan's, by which hours are expanded."""
        super().__init__(records)
        self.date, self.tower = day, tower
        self._passages: dict[str, Passage] = {}

    @cached_property
    def close(self) -> Close | None:
        return next(iter(self.bodies(Close)), None)

    @cached_property
    def outages(self) -> list[Record[Outage]]:
        """Those that began on this day."""
        return self.of(Outage)

    @cached_property
    def worked(self) -> bool:
        """The crew recorded something of their own, as opposed to an import or an estimate."""
        return any(
            record.body is not None and record.kind in _CREW_KINDS and not record.imported
            for record in self.records
        )

    @property
    def has_fish(self) -> bool:
        """The crew entered a count, a timed period or a tower's hour."""
        return bool(self.tallied) or any(not one.imported for one in self.of(Hour))

    @property
    def tallied(self) -> list[Record[Count | Period]]:
        """The counts of a weir, as opposed to a tower's."""
        return [*self.of(Count), *self.of(Period)]

    @cached_property
    def hours(self) -> dict[int, Hour]:
        return {one.hour: one for one in sorted(self.bodies(Hour), key=lambda one: one.hour)}

    @cached_property
    def relayed(self) -> list[Relayed]:
        """The parts of the day's report that came by text message, or the one by phone."""
        return sorted(self.bodies(Relayed), key=lambda part: part.part) or [*self.bodies(Phoned)]

    @property
    def phoned(self) -> bool:
        return any(isinstance(part, Phoned) for part in self.relayed)

    @property
    def relayed_by(self) -> str:
        return "phone" if self.phoned else "text message"

    @cached_property
    def provisional(self) -> list[Relayed]:
        """Those parts, for as long as they stand in for entries still to come."""
        parts = self.relayed
        # A text message is sent after the close, so one that was then voided has outdated it.
        closes = (
            self.of(Close) if self.phoned else [r for r in self.records if r.kind == Close.kind]
        )
        imported = {total.species for total in self.bodies(Total)}
        named = {one for part in parts for one, n in part.counts.items() if n}
        if not parts or closes or (imported and named <= imported):
            return []
        sent_early = parts[0].status == "open"
        return [] if sent_early and self.has_fish and not self.phoned else parts

    @cached_property
    def entered(self) -> "Day":
        """The day without any relayed report."""
        kinds = (Relayed.kind, Phoned.kind)
        return Day(self.date, (one for one in self.records if one.kind not in kinds), self.tower)

    def standing_in(self, species: str) -> str:
        """Says so if a new count of the species may not move the day's figure, and why."""
        if self.provisional:
            return f"The report by {self.relayed_by} stands until the day is entered and closed."
        for total in self.bodies(Total):
            if total.species == species and total.n is not None:
                stands = (
                    "the entries stand in its place"
                    if self.close
                    else "it stands until the day is closed"
                )
                return f"The day has an imported total of {total.n:,}; {stands}."
        return ""

    @property
    def close_overruled(self) -> bool:
        """Another laptop's fish are not erased by a close as not counted."""
        said_none = self.close is not None and self.close.status == "not_counted"
        return said_none and self.has_fish and not self.hours

    @cached_property
    def status(self) -> DayStatus:
        if self.hours and not self.provisional:
            each = {self.passage(one).status for one in self.species or [UNNAMED]}
            return next(one for one in _FIRST_TO_LAST if one in each)
        if self.close:
            return "partial" if self.close_overruled else self.close.status
        if self.provisional:
            return self.provisional[0].status
        imported = {total.status for total in self.bodies(Total)}
        if self.has_fish or (self.worked and not imported):
            return "open"
        return next((one for one in _FIRST_TO_LAST if one in imported), "not_counted")

    @cached_property
    def reportable(self) -> bool:
        """The day is over and done with: closed, imported or relayed."""
        if self.provisional:
            return not (self.phoned and self.status == "open")
        return bool(self.close or ((self.of(Total) or self.hours) and self.status != "open"))

    @cached_property
    def species(self) -> set[str]:
        """Every species that a record of this day names."""
        named = {vars(record.body).get("species") for record in self.records if record.body}
        relayed = {one for p in self.provisional for one in (*p.counts, *p.harvest, *p.sampled)}
        hourly = {species for one in self.hours.values() for species in one.counts}
        return {species for species in named if isinstance(species, str)} | relayed | hourly

    @cached_property
    def sampled(self) -> Counter[str]:
        entered = Counter(sample.species for sample in self.bodies(Sample))
        return Counter(self._as_relayed(entered, [part.sampled for part in self.provisional]))

    @cached_property
    def females(self) -> Counter[str]:
        entered = Counter(sample.species for sample in self.bodies(Sample) if sample.sex == "F")
        return Counter(self._as_relayed(entered, [part.females for part in self.provisional]))

    @cached_property
    def harvest(self) -> dict[str, int]:
        """Only the species for which any was reported, zero included."""
        taken: Counter[str] = Counter()
        for harvest in self.bodies(Harvest):
            taken[harvest.species] += harvest.n
        return self._as_relayed(taken, [part.harvest for part in self.provisional])

    def _as_relayed(self, entered: dict[str, int], said: list[dict[str, int]]) -> dict[str, int]:
        """A text message leaves out only what was zero. A caller may just not have been asked."""
        kept = entered if self.phoned or not said else {}
        return {**kept, **{one: n for part in said for one, n in part.items()}}

    @cached_property
    def water(self) -> list[Water]:
        relayed = [reading for part in self.provisional for reading in part.water]
        entered = self.bodies(Water) if self.phoned or not relayed else []
        by_time = {reading.time or "": reading for reading in (*entered, *relayed)}
        return [by_time[time] for time in sorted(by_time)]

    @cached_property
    def readings(self) -> dict[str, Reading]:
        """By time of day, blank for none: the water, and the river's own fields."""
        water = {one.time or "": one for one in self.water}
        own = {one.time or "": one.own for one in self.bodies(OwnReading)}
        return {
            time: Reading(water.get(time), own.get(time, {})) for time in sorted({*water, *own})
        }

    @cached_property
    def boats(self) -> Boats | None:
        """The day's sums; None if none were entered, which is not zero."""
        entered = [part.boats for part in self.provisional if part.boats] or self.bodies(Boats)
        if not entered:
            return None
        return Boats.model_construct(
            boats=sum(one.boats for one in entered),
            rafts=sum(one.rafts for one in entered),
            canoes=sum(one.canoes for one in entered),
        )

    @cached_property
    def comments(self) -> list[str]:
        texts = [" ".join(part.comment for part in self.provisional).strip()]
        if self.phoned or not self.provisional:  # A text message repeats the camp's comments.
            texts += [
                self.close.comment if self.close else "",
                *(c.text for c in self.bodies(Comment)),
            ]
        return [text for text in texts if text]

    @cached_property
    def ages(self) -> dict[str, Age]:
        """Scale readings by the record id of their sample."""
        return {age.sample: age for age in self.bodies(Age)}

    def periods(self, species: str) -> list[Period]:
        return sorted(
            (p for p in self.bodies(Period) if p.species == species), key=lambda p: p.start
        )

    def counted(self, species: str) -> int | None:
        """Fish that the crew counted one by one; None without such an entry."""
        return self._counted.get(species)

    @cached_property
    def _counted(self) -> dict[str, int]:
        counted: dict[str, int] = {}
        for count in self.bodies(Count):
            counted[count.species] = counted.get(count.species, 0) + count.n
        return counted

    def jacks(self, species: str) -> int:
        """How many of the day's fish were marked as jacks."""
        own = sum(c.n for c in self.bodies(Count) if c.species == species and c.jacks)
        return own or sum(t.jacks for t in self.bodies(Total) if t.species == species)

    def passage(self, species: str) -> Passage:
        if species not in self._passages:
            if species not in self.species and species != UNNAMED:
                return self.passage(UNNAMED)
            missed = next((e.fish for e in self.bodies(Estimate) if e.species == species), None)
            settle = self._relayed if self.provisional else self._entered
            settled = settle(species, missed)
            mark = next((one for one in self.bodies(Mark) if one.species == species), None)
            self._passages[species] = marked(settled, mark.status) if mark else settled
        return self._passages[species]

    def _entered(self, species: str, missed: float | None) -> Passage:
        total = next((total for total in self.bodies(Total) if total.species == species), None)
        if self.hours:
            return self._from_hours(species, total, missed)
        periods = self.periods(species) if self.of(Period) else []
        return passage(
            self.counted(species),
            expand_day(periods) if periods else None,
            total,
            self.close.status if self.close else None,
            self.worked,
            missed,
        )

    def _from_hours(self, species: str, total: Total | None, missed: float | None) -> Passage:
        """An imported total stands only where the hours give no estimate."""
        is_open = (self.has_fish or bool(total and total.status == "open")) and not self.close
        if expanded := expand_hours(self.tower or Tower(), self.hours.values(), species):
            status: DayStatus = "open" if is_open else "complete"
            return with_its_error(
                Passage(expanded.fish, status, missed=missed, by_hours=True), expanded
            )
        return passage(None, None, total, None, is_open, missed)

    def _relayed(self, species: str, missed: float | None) -> Passage:
        parts, status = self.provisional, self.status
        count = next((part.counts[species] for part in parts if species in part.counts), None)
        if any(one.species == species for one in self.bodies(Total)) and not self.hours:
            return self.entered.passage(species)
        if isinstance(call := parts[0], Phoned):
            own = self.entered.passage(species)
            # Part of a tower's day is expanded, so it is no floor as part of a tally is.
            news = own.count not in (None, call.held.get(species)) and not self.hours
            if own.count is not None and (count is None or (news and own.count >= count)):
                return replace(own, status=status, missed=missed, provisional=True, disputed=False)
        if count is None and len(parts) < parts[0].parts:  # It may be in a part still to come.
            status = "open"
        elif count is None and status in ("complete", "partial"):
            count, status = (None, "not_counted") if parts[0].only_named else (0, status)
        expanded = any(species in part.expanded for part in parts)
        error = next((part.errors[species] for part in parts if species in part.errors), None)
        return Passage(
            count,
            status,
            expanded,
            missed,
            provisional=True,
            variance=None if error is None else error**2,
            shift_missing=any(part.shift_missing for part in parts),
        )
