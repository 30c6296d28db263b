"""One season of a station, as it stood when it was read."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime, time
from functools import cached_property
from typing import NamedTuple

from fieldapp.rules.passage import Passage
from fieldapp.station.day import Day
from fieldapp.station.record import Record
from schemas.dates import ONE_DAY, each_day
from schemas.plan import Plan
from schemas.records import Mark, Outage, Sample, Total
from schemas.seasons import YEARS, Calendar

BegunOutage = tuple[date, Record[Outage]]


class _Columns(NamedTuple):
    """One species' figures, by day and in order."""

    passages: dict[date, Passage]
    counts: dict[date, int]
    sampled: dict[date, int]

    def with_days(self, species: str, days: Iterable[Day]) -> "_Columns":
        passages, counts, sampled = (dict(self.passages), dict(self.counts), dict(self.sampled))
        for day in days:
            if not day.blank:
                passages[day.date] = day.passage(species)
                _put(counts, day.date, passages[day.date].count)
                _put(sampled, day.date, day.sampled.get(species))
        return _Columns(passages, counts, sampled)


def _put(daily: dict[date, int], day: date, n: int | None) -> None:
    if n is None:
        daily.pop(day, None)
        return
    out_of_turn = day not in daily and day < next(reversed(daily), day)
    daily[day] = n
    if out_of_turn:
        for later in sorted(daily):
            daily[later] = daily.pop(later)


class Season:
    """Never changes, so threads may share it."""

    def __init__(
        self,
        year: int,
        days: Mapping[date, Day],
        calendar: Calendar = YEARS,
        carried: Sequence[BegunOutage] = (),
    ) -> None:
        """`carried` are the outages that run on from the season before."""
        self.year, self.calendar, self._carried = year, calendar, carried
        self.first, self.last = calendar.first(year), calendar.last(year)
        self.label = calendar.label(year)
        self.days = {day: days[day] for day in sorted(days) if not days[day].blank}
        self._species: dict[str, _Columns] = {}
        self._earlier: dict[str, tuple[_Columns, Mapping[date, Day]]] = {}
        """A species' figures as they once were, and the days that have changed since."""

    def changed(self, days: Mapping[date, Day]) -> "Season":
        """The season with these days as they are now. What is known of the others is kept."""
        if not all(when in self.days and not day.blank for when, day in days.items()):
            return Season(self.year, {**self.days, **days}, self.calendar, self._carried)
        season = Season(self.year, {}, self.calendar, self._carried)
        season.days = {**self.days, **days}
        season._earlier = {
            species: (known, {**since, **days}) for species, (known, since) in self._earlier.items()
        } | {species: (known, days) for species, known in list(self._species.items())}
        return season

    def holds(self, day: date) -> bool:
        return self.first <= day <= self.last

    def day(self, day: date) -> Day:
        return self.days.get(day) or Day(day)

    @cached_property
    def species(self) -> set[str]:
        return set().union(*(day.species for day in self.days.values()))

    def to_report(self, plan: Plan) -> list[str]:
        """In the plan's order: the species of which any passed, or whose goal met with none."""
        passed = {one for one in self.species if any(self.counts(one).values())}
        goals = (
            one for one, own in plan.in_season(self.year).species.items() if own.escapement_goal
        )
        return sorted({*passed, *filter(self.counts, goals)}, key=plan.rank)

    def is_down(self, species: str, when: date) -> bool:
        """Somebody has said that it was not wholly counted, as opposed to saying nothing."""
        day = self.day(when)
        if not day.passage(species).is_gap:
            return False
        own: list[Total | Mark] = [*day.bodies(Total), *day.bodies(Mark)]
        of_it = any(one.species == species and one.status != "open" for one in own)
        of_all = day.reportable and (day.close or day.provisional or day.hours)
        return bool(of_it or of_all or self.outages(when))

    def passages(self, species: str) -> Mapping[date, Passage]:
        """For each day with any record, in order."""
        return self._columns(species).passages

    def counts(self, species: str) -> Mapping[date, int]:
        """Counted fish, partial and open days included. Days not counted are absent."""
        return self._columns(species).counts

    def cumulative(self, species: str, through: date = date.max) -> int:
        return _sum_through(self._columns(species).counts, through)

    def sampled(self, species: str) -> Mapping[date, int]:
        return self._columns(species).sampled

    def sampled_through(self, species: str, through: date) -> int:
        return _sum_through(self._columns(species).sampled, through)

    def sampling_began(self, species: str, day: date) -> bool:
        """False while the season is only imported totals: nobody was there to be set a target."""
        first_count, first_sample = (
            min(daily, default=date.max) for daily in (self.counts(species), self.sampled(species))
        )
        samples_imported = first_sample < self._first_crew_day
        return samples_imported or first_count > day or self._first_crew_day <= day

    @cached_property
    def _first_crew_day(self) -> date:
        crewed = (
            when for when, day in self.days.items() if day.close or day.has_fish or day.relayed
        )
        return next(crewed, date.max)

    def samples(self, species: str | None = None) -> list[Record[Sample]]:
        return [
            record
            for day in self.days.values()
            for record in day.of(Sample)
            if species in (None, record.body.species)
        ]

    def outages(self, day: date) -> list[BegunOutage]:
        """The outages that cover any part of `day`, each with the day on which it began."""
        midnight = datetime.combine(day, time())
        return [
            (began, record)
            for began, record in self.every_outage
            if began <= day and (record.body.resumed is None or record.body.resumed > midnight)
        ]

    @cached_property
    def every_outage(self) -> list[BegunOutage]:
        own = ((began, record) for began, day in self.days.items() for record in day.outages)
        return [*self._carried, *own]

    def days_not_closed(self, today: date) -> list[date]:
        """Days before today that are open, or that were skipped between two days of work."""
        worked = [when for when, day in self.days.items() if day.worked or day.close]
        if not worked:
            return []
        span = each_day(worked[0], min(worked[-1], today - ONE_DAY))
        return [day for day in span if not self.day(day).reportable]

    def days_only_phoned(self, today: date) -> list[date]:
        """Days before today whose fish are entered, but for which a call still stands."""
        phoned = (day for when, day in self.days.items() if when < today and day.phoned)
        return [day.date for day in phoned if day.provisional and day.has_fish]

    def _columns(self, species: str) -> _Columns:
        if species not in self._species:
            known, since = self._earlier.get(species) or (_Columns({}, {}, {}), self.days)
            self._species[species] = known.with_days(species, since.values())
        return self._species[species]


def _sum_through(daily: dict[date, int], through: date) -> int:
    if not daily or next(reversed(daily)) <= through:
        return sum(daily.values())
    return sum(n for day, n in daily.items() if day <= through)
