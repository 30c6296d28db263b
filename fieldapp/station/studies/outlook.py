"""A station's forecast and sampling advice. They depend on the log alone, never on the clock.

NumPy is loaded only when a forecast is made, so that it stays off the way to the Count screen.
"""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date
from threading import Lock
from typing import TYPE_CHECKING

from fieldapp.analysis.escapement.result import SeasonTotal
from fieldapp.analysis.forecast.result import Advice, Curves, Forecast, Method, PastForecast
from fieldapp.rules.one_percent import rule_status
from fieldapp.station import history
from fieldapp.station.entering.checks import refuse_future
from fieldapp.station.entering.recording import Changed
from fieldapp.station.plan.planning import change_rate
from fieldapp.station.station import Station
from fieldapp.station.studies import sampling_advice
from fieldapp.station.studies.dataset import Dataset
from fieldapp.station.studies.escapement.study import so_far
from schemas.dates import ONE_DAY, short
from schemas.errors import Refusal
from schemas.plan import OnePercent

if TYPE_CHECKING:
    from fieldapp.analysis.forecast.forecaster import Forecaster
    from fieldapp.analysis.forecast.seasons import Passage

_FITS_KEPT = 8


@dataclass(frozen=True)
class Outlook:
    dataset: Dataset
    species: str
    day: date
    """The day asked for. While it is not closed, the forecast's own day is the one before."""
    forecast: Forecast
    advice: Advice | None
    goal: tuple[int, int] | None
    rule: OnePercent | None
    forecaster: Forecaster
    also_held_by: dict[str, str]
    """The other species that the weir waits for, by id, with their names."""
    so_far: SeasonTotal | None = None
    """The escapement, where there has been a gap. The forecast takes its missed fish."""

    @property
    def year(self) -> int:
        return self.forecaster.season.year

    @property
    def label(self) -> str:
        return self.forecast.calendar.label(self.year)

    def record(self) -> list[PastForecast]:
        return self.forecaster.record(self.forecast.day)

    def curves(self) -> Curves:
        return self.forecaster.curves(self.forecast.day)


def outlook(station: Station, species: str, day: date, method: Method = "best") -> Outlook:
    from fieldapp.analysis.forecast.course import EndRule

    plan, season = station.plan.on(day), station.season_of(day)
    forecaster, advice = _fit(station, species, season.year, method)
    own, through = plan.of(species), last_finished(station, species, day)
    counted = [when for when in season.counts(species) if when <= through]
    running = bool(counted) and through - counted[-1] <= sampling_advice.GIVEN_UP
    end_rule = None
    if running and (rule := own.one_percent):
        streak = rule_status(rule, season.passages(species), through, season.calendar).streak
        end_rule = EndRule(rule.days, rule.threshold_percent, rule.hard_day, streak)
    if total := so_far(station, species, through, day):
        missed = {one.date: one.missed for one in total.days if one.date <= through}
        forecaster = forecaster.given(through, missed, total.total.low)
    return Outlook(
        Dataset(plan.name, plan.species_name(species), made_up=plan.made_up),
        species,
        day,
        forecaster.on(through, own.escapement_goal, end_rule),
        advice.get(through) if running else None,
        own.escapement_goal,
        own.one_percent,
        forecaster,
        {one: plan.species_name(one) for one in plan.holding_the_weir if one != species},
        total,
    )


def last_finished(station: Station, species: str, day: date) -> date:
    """Half a day's fish would look like a failing run, so a day counts only once it is closed."""
    records = station.day(day)
    finished = records.reportable and records.passage(species).status != "open"
    return day if finished or station.calendar.number(day) == 1 else day - ONE_DAY


def day_to_show(station: Station, species: str, year: int, asked: date | None) -> date:
    """Unless a day is asked for: today while the weir is in, else the season's last count."""
    today = station.today()
    if asked:
        refuse_future(station, asked)
        return asked
    last = max(station.season(year).counts(species), default=None)
    if year == station.this_year() and (last is None or today - last <= sampling_advice.GIVEN_UP):
        return today
    return last or min(station.calendar.last(year), today)


def open_to_accept(station: Station, seen: Outlook) -> Advice | None:
    """Only today's advice: an earlier day's would rewrite targets that the crew has worked to."""
    advice = seen.advice
    return advice if advice and advice.is_change and seen.day == station.today() else None


def accept_advice(station: Station, species: str, advice: Advice) -> None:
    """Record advice that a person has seen and agreed to, as a dated rate change."""
    reason = (
        f"Forecast's advice: 1 in {advice.in_force} was heading for "
        f"{advice.heading_for.likely:,.0f} samples, goal {advice.goal:,}"
    )
    change_rate(station, species, advice.rate, advice.since, reason)


def accept_as_shown(station: Station, species: str, rate: str, since: str) -> Advice:
    """Unless a sync or midnight has changed the advice since it was shown."""
    advice = change_advised(station, species, station.today())
    if (rate, since) != (str(advice.rate), str(advice.since)):
        raise Changed(
            f"The advice has changed since you saw it: it is now 1 in {advice.rate} from "
            f"{short(advice.since)}. The plan is as it was: look at the forecast again."
        )
    accept_advice(station, species, advice)
    return advice


def change_advised(station: Station, species: str, day: date) -> Advice:
    """The day's advice, if there is any to accept."""
    seen = outlook(station, species, day)
    if seen.advice and seen.advice.is_change:
        return seen.advice
    if seen.advice:
        why = f"the advice is to stay at 1 in {seen.advice.rate}"
    elif not sampling_advice.sampled_at_a_rate(station.plan.on(day).of(species)):
        why = f"{seen.dataset.species} is not sampled at a rate in this plan"
    elif seen.forecast.too_early:
        why = f"it is too early to forecast ({seen.forecast.too_early})"
    else:
        why = "counting has ended"
    raise Refusal(f"There is no change to accept: {why}. The plan is as it was.")


def chosen_species(station: Station, name: str | None) -> str:
    """The one named, else the plan's first with any counts."""
    if name:
        return station.plan.find_species(name)
    planned = station.plan.species_ids
    counted = (s for s in planned if any(p.count for p in history.passages(station, s).values()))
    return next(counted, planned[0])


def passage_of(station: Station, species: str) -> Passage:
    """A day left open is a gap: it may be half a day, from a camp whose link failed at noon."""
    from fieldapp.analysis.forecast.seasons import Expected, Passage

    own, days = station.plan.of(species), history.passages(station, species)
    return Passage(
        counts={day: one.count for day, one in days.items() if one.count is not None},
        partial=[
            day
            for day, one in days.items()
            if one.status in ("partial", "open") and one.count is not None
        ],
        missed={day: one.missed for day, one in days.items() if one.missed is not None},
        leave_out=own.incomplete_seasons,
        keep=own.complete_seasons,
        expected={year: Expected(one.fish, one.since) for year, one in own.preseason.items()},
        calendar=station.calendar,
    )


def season_under_way(passage: Passage, today: date) -> int | None:
    latest = max(passage.counts, default=date.min)
    return (
        passage.calendar.season_of(latest) if today - latest <= sampling_advice.GIVEN_UP else None
    )


def projections(station: Station, species: str, year: int) -> dict[date, float]:
    """The worksheet's projected run for each day of a season that is not too early."""
    from fieldapp.analysis.forecast.methods import average

    return average.projections(passage_of(station, species), year)


_fits: dict[object, tuple[Forecaster, dict[date, Advice]]] = {}
_fitting = Lock()


def _fit(
    station: Station, species: str, year: int, method: Method
) -> tuple[Forecaster, dict[date, Advice]]:
    """Kept by the log's digest, since a season of daily reports asks for the same fit each day."""
    from fieldapp.analysis.forecast.forecaster import Forecaster

    state = _log_state(station)
    key = (state, species, year, method)
    if fit := _fits.get(key):
        return fit
    forecaster = Forecaster(passage_of(station, species), year, method)
    # Only the default method advises, so that the crew is never given two rates.
    advice = {}
    if method == "best":
        season = station.season(year)
        advice = sampling_advice.day_by_day(
            forecaster,
            station.plan.in_season(year).of(species),
            season.counts(species),
            season.sampled(species),
        )
    if _log_state(station) == state:  # The tally does not wait for a fit, so it may have moved.
        with _fitting:
            _fits[key] = forecaster, advice
            if len(_fits) > _FITS_KEPT:
                del _fits[next(iter(_fits))]
    return forecaster, advice


def _log_state(station: Station) -> frozenset[str]:
    drafts = (draft.id for draft in station.log.drafts().values())
    return frozenset((station.log.digest(), *drafts))
