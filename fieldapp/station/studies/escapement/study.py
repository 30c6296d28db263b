"""The escapement of a station's seasons, or of a file's."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta

from fieldapp.analysis.escapement.result import Method, SeasonTotal
from fieldapp.rules.passage import Passage
from fieldapp.station import history
from fieldapp.station.season import Season
from fieldapp.station.station import Station
from fieldapp.station.studies.dataset import Dataset
from fieldapp.station.studies.escapement.final import FinalSeason, final_of
from fieldapp.station.studies.escapement.totals import Run, UnderWay, gap_days
from schemas import dates
from schemas.errors import Refusal
from schemas.plan import Plan
from schemas.seasons import Calendar

_STILL_COUNTING = timedelta(days=30)
"""After this long with no count and no close, a season is over."""
_KEPT = 32
_lately: dict[object, SeasonTotal] = {}
"""A report asks for the same total more than once."""


@dataclass(frozen=True)
class Escapement:
    dataset: Dataset
    species: str
    calendar: Calendar
    method: Method
    seasons: dict[int, SeasonTotal]
    plan: Plan | None = None
    finals: Mapping[int, FinalSeason] = field(default_factory=dict)
    """Also those that were made final before any of this species was counted."""
    samples: Mapping[int, history.SampleTotals] = field(default_factory=dict)
    operations: Mapping[int, history.Operation] = field(default_factory=dict)

    def final(self, year: int) -> FinalSeason | None:
        """If this species' figure is a final one."""
        marked = self.finals.get(year)
        return marked if marked and self.species in marked.totals else None

    def days_down(self, year: int) -> list[date]:
        """Its gaps, and the days beyond its counts on which it is known to have been down."""
        one, said = self.seasons[year], self.operations.get(year)
        in_gaps = (day.date for gap in one.gaps for day in one.within(gap))
        return sorted({*in_gaps, *(said.down if said else ())})

    def goal(self, year: int) -> tuple[int, int] | None:
        return final.goals[self.species] if (final := self.final(year)) else self.planned_goal(year)

    def planned_goal(self, year: int) -> tuple[int, int] | None:
        return self.plan.in_season(year).of(self.species).escapement_goal if self.plan else None


def of_a_station(
    station: Station, species: str, year: int | None = None, method: Method = "best"
) -> Escapement:
    """Every season, or one. A final season has the figures that it was given then."""
    plan, run = station.plan, run_of(station, species)
    dataset = Dataset(plan.name, plan.species_name(species), made_up=plan.made_up)
    marked = {
        y: one for y in ([year] if year else station.years()) if (one := final_of(station, y))
    }
    finals = {y: one for y, one in marked.items() if species in one.totals}
    seasons = {
        one: finals[one].totals[species] if one in finals else run.total(one, method)
        for one in _chosen(dataset, run.calendar, {*run.by_season, *finals}, year)
    }
    kept = history.sample_totals(station, species), history.operations(station, species)
    return Escapement(dataset, species, plan.calendar, method, seasons, plan, marked, *kept)


def of_a_file(
    dataset: Dataset,
    species: str,
    days: Mapping[date, Passage],
    calendar: Calendar,
    year: int | None,
    method: Method,
) -> Escapement:
    counted = (day for day, one in days.items() if one.count is not None)
    today, latest = date.today(), max(counted, default=date.min)
    now = None
    if today - latest <= _STILL_COUNTING and calendar.season_of(latest) == calendar.season_of(
        today
    ):
        down = [day for day, one in days.items() if one.count is None and latest < day < today]
        now = UnderWay(calendar.season_of(latest), today, down)
    run = Run(days, calendar, now)
    seasons = {
        one: run.total(one, method) for one in _chosen(dataset, calendar, run.by_season, year)
    }
    return Escapement(dataset, species, calendar, method, seasons)


def run_of(station: Station, species: str, *, ended: int | None = None) -> Run:
    """`ended` is a season to take as over, whatever the date."""
    today, own, now = station.today(), station.plan.of(species), None
    season = station.season_of(today)
    worked = (when for when, day in season.days.items() if day.close or day.species)
    lately = any(today - _STILL_COUNTING <= when <= today for when in worked)
    if lately and season.year != ended and not final_of(station, season.year):
        now = _under_way(season, species, today)
    days = history.passages(station, species)
    return Run(days, station.calendar, now, own.incomplete_seasons, own.complete_seasons)


def so_far(station: Station, species: str, day: date, today: date) -> SeasonTotal | None:
    """As it was known at the end of a day; None while there had been no gap."""
    season = station.season_of(day)
    is_over = day < today or season.day(day).reportable
    resumed = any(day < when <= today for when in season.counts(species))
    now = _under_way(season, species, day + dates.ONE_DAY * is_over, resumed)
    known = {when: one for when, one in season.passages(species).items() if when <= day}
    if not gap_days(known, now):
        return None
    own, digests = station.plan.of(species), station.season_digests()
    state = tuple(digest for year, digest in digests.items() if year < season.year)
    key = (
        state,
        species,
        season.calendar,
        str(station.tower),
        now.today,
        *now.down,
        *known.items(),
        own.incomplete_seasons,
        own.complete_seasons,
    )
    if (total := _lately.get(key)) is None:
        earlier = history.passages(station, species, before=season.year)
        run = Run(
            earlier | known, season.calendar, now, own.incomplete_seasons, own.complete_seasons
        )
        if len(_lately) >= _KEPT:
            _lately.clear()
        total = _lately[key] = run.total(season.year)
    return total


def _under_way(season: Season, species: str, today: date, resumed: bool = False) -> UnderWay:
    """Once counting has `resumed`, every day since the last count is a gap, said so or not."""
    last = max((day for day in season.counts(species) if day < today), default=today)
    since = dates.each_day(last + dates.ONE_DAY, min(today - dates.ONE_DAY, season.last))
    down = [one for one in since if resumed or season.is_down(species, one)]
    return UnderWay(season.year, today, down)


def _chosen(
    dataset: Dataset, calendar: Calendar, years: Iterable[int], year: int | None
) -> list[int]:
    held, what = sorted(years), f"count of {dataset.species or 'fish'}"
    if not held:
        raise Refusal(f"{dataset.place} has no {what} yet. Enter or import some first.")
    if year and year not in held:
        first, last, asked = map(calendar.label, (held[0], held[-1], year))
        raise Refusal(
            f"{dataset.place} has no {what} in {asked}. Its seasons run from {first} to {last}.",
            "season",
        )
    return [year] if year else held
