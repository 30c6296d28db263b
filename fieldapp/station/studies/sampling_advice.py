"""Sampling advice set against the plan's own targets: as a season went, or as it might have."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING

from fieldapp.analysis.forecast.result import Advice
from fieldapp.rules.targets import rate_on, target
from schemas.dates import ONE_DAY, each_day
from schemas.plan import Sampling, SpeciesPlan
from schemas.seasons import Calendar

if TYPE_CHECKING:
    from fieldapp.analysis.forecast.advice import Adviser
    from fieldapp.analysis.forecast.forecaster import Forecaster
    from fieldapp.analysis.forecast.seasons import Passage

GIVEN_UP = 14 * ONE_DAY
"""After this long without a count the weir is out, and there is nothing left to advise."""


def sampled_at_a_rate(own: SpeciesPlan) -> Sampling | None:
    return own.sampling if own.sampling and own.sampling.scheme == "proportional" else None


def day_by_day(
    forecaster: Forecaster,
    own: SpeciesPlan,
    counts: Mapping[date, int],
    sampled: Mapping[date, int],
) -> dict[date, Advice]:
    """The advice at the end of each day of one season on which there is any."""
    from fieldapp.analysis.forecast.advice import Adviser

    sampling = sampled_at_a_rate(own)
    if not (sampling and counts and forecaster.track):
        return {}
    adviser, first = Adviser(forecaster.track, sampling.goal), min(counts)
    calendar = forecaster.season.calendar
    last = min(max(counts) + GIVEN_UP, calendar.last(forecaster.season.year) - ONE_DAY)
    reviews = {
        day: _review(adviser, own, sampling, day, counts, sampled, calendar)
        for day in each_day(first, last)
    }
    return {day: advice for day, advice in reviews.items() if advice}


@dataclass(frozen=True)
class Replay:
    season: int | str
    run: int
    fixed: int
    """Samples at the plan's starting rate."""
    advised: int
    rates: dict[date, int]


def replay(passage: Passage, year: int, sampling: Sampling) -> Replay:
    """One season, by a crew that meets each day's target as far as that day's fish allow."""
    from fieldapp.analysis.forecast.advice import Adviser
    from fieldapp.analysis.forecast.forecaster import Forecaster

    track, calendar = Forecaster(passage, year).track, passage.calendar
    counts = {
        day: round(fish) for day, fish in passage.counts.items() if calendar.season_of(day) == year
    }

    def crew(adviser: Adviser | None) -> tuple[int, dict[date, int]]:
        rates: dict[date, int] = {}
        sampled: dict[date, int] = {}
        scheme = sampling.model_copy(update={"rates": rates})
        own = SpeciesPlan().model_copy(update={"sampling": scheme})
        for day in each_day(min(counts), max(counts)):
            sampled[day] = min(
                _owed(own, day, counts, sampled, calendar), max(0, counts.get(day, 0))
            )
            advice = adviser and _review(adviser, own, scheme, day, counts, sampled, calendar)
            if advice and advice.is_change:
                rates[advice.since] = advice.rate
        return sum(sampled.values()), rates

    adviser = Adviser(track, sampling.goal) if track else None
    return Replay(calendar.cell(year), sum(counts.values()), crew(None)[0], *crew(adviser))


def _review(
    adviser: Adviser,
    own: SpeciesPlan,
    sampling: Sampling,
    day: date,
    counts: Mapping[date, int],
    sampled: Mapping[date, int],
    calendar: Calendar,
) -> Advice | None:
    tomorrow, preseason = day + ONE_DAY, own.preseason.get(calendar.season_of(day))
    taken = sum(fish for when, fish in sampled.items() if when <= day)
    return adviser.review(
        day,
        taken=taken,
        owed=_owed(own, tomorrow, counts, sampled, calendar),
        in_force=rate_on(sampling, preseason, tomorrow, calendar),
        sparsest=rate_on(sampling.model_copy(update={"rates": {}}), preseason, tomorrow, calendar),
    )


def _owed(
    own: SpeciesPlan,
    day: date,
    counts: Mapping[date, int],
    sampled: Mapping[date, int],
    calendar: Calendar,
) -> int:
    owed = target(own, day, counts, sampled, calendar)
    return owed.fish if owed else 0
