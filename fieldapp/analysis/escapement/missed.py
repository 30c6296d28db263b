"""The fish missed in a season's gaps, with 90% intervals."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fieldapp.analysis.escapement import draws
from fieldapp.analysis.escapement.methods import best, linear, mean_timing
from fieldapp.analysis.escapement.outline import Outline, outline
from fieldapp.analysis.escapement.pattern import Pattern
from fieldapp.analysis.escapement.result import FEWEST_SEASONS, Interval, Method
from fieldapp.analysis.forecast.seasons import DAYS, Floats, Season

_MARGIN = 0.1  # of an estimate: the least room that its interval leaves on either side


@dataclass(frozen=True, eq=False)
class Missed:
    daily: Floats
    """Likely fish beyond those counted, for each day of the season; 0 outside the gaps."""
    gaps: tuple[Interval, ...]
    """In the order in which the gaps were given."""
    total: Interval
    """Over all gaps. Only the sampling error of timed counts can take `low` below zero."""
    method: Method
    """The method used, which is "linear" after falling back."""
    fell_back: bool
    """Too few other seasons were usable, so this is interpolation with a wide interval."""
    seasons_used: int
    """The other seasons behind the estimate or its interval; 0 after falling back."""


def estimate(
    season: Season,
    gaps: Sequence[range],
    others: Sequence[Season],
    method: Method = "best",
    sampling_variance: float = 0.0,
) -> Missed:
    """`gaps` are runs of day indices that do not overlap. For many seasons, use `River`."""
    usable = [one for one in map(outline, others) if one]
    return _estimate(season, gaps, usable, method, sampling_variance)


class River:
    """All seasons of one species at one place, screened once."""

    def __init__(self, seasons: Iterable[Season]) -> None:
        self._seasons = tuple(seasons)

    @cached_property
    def _outlines(self) -> list[tuple[int, Outline]]:
        return [(season.year, one) for season in self._seasons if (one := outline(season))]

    def estimate(
        self,
        season: Season,
        gaps: Sequence[range],
        method: Method = "best",
        sampling_variance: float = 0.0,
    ) -> Missed:
        """The same as `estimate`, with every season of another year as the others."""
        usable = [one for year, one in self._outlines if year != season.year]
        return _estimate(season, gaps, usable, method, sampling_variance)


def _estimate(
    season: Season, gaps: Sequence[range], others: list[Outline], method: Method, variance: float
) -> Missed:
    fell_back = len(others) < FEWEST_SEASONS
    if fell_back:
        method, others = "linear", []
    elif method == "mean_timing":
        others = mean_timing.whole_enough(others)
    member = np.zeros((len(gaps), DAYS))
    for row, gap in zip(member, gaps, strict=True):
        row[gap] = 1
    stated = np.nan_to_num(season.missed).clip(0) * member.any(axis=0)
    member *= np.isnan(season.missed)
    filled, sums = _fill(season, gaps, member, others, method)

    daily = stated + filled
    each = tuple(
        _interval(daily[gap].sum(), stated[gap].sum(), drawn)
        for gap, drawn in zip(gaps, sums, strict=True)
    )
    total = _interval(sum(gap.likely for gap in each), stated.sum(), sums.sum(axis=0))
    return Missed(daily, each, total.widened(variance), method, fell_back, len(others))


def _fill(
    season: Season, gaps: Sequence[range], member: Floats, others: list[Outline], method: Method
) -> tuple[Floats, Floats]:
    """Likely missed fish by day, and gaps by draws. `member` marks each gap's days to fill."""
    days = np.flatnonzero(member.any(axis=0))
    filled = np.zeros(DAYS)
    if not days.size:
        return filled, np.zeros((len(gaps), draws.DRAWS))
    member, counted = member[:, days], season.upstream[days]
    if others:
        pattern = Pattern(others)
        drawn = draws.beyond_counted(best.roots(season, days, pattern), counted)
        sums = draws.stretched(member @ drawn, pattern.noise.stretch)
    else:
        drawn = draws.beyond_counted(linear.roots(season, gaps)[days], counted)
        sums = member @ drawn
    if method == "best":
        means = drawn.mean(axis=1) + 1e-12
        filled[days] = means * (draws.likely(sums) @ member) / (member @ means @ member)
    elif method == "linear":
        filled[days] = (linear.passage(season, gaps)[days] - counted).clip(0)
    else:
        filled[days] = (mean_timing.passage(season, others)[days] - counted).clip(0)
    return filled, sums


def _interval(likely: float, stated: float, drawn: Floats) -> Interval:
    """The draws say where the truth lies whichever method gave `likely`, which must fit inside."""
    if not drawn.any() and math.isclose(likely, stated):
        return Interval(float(likely), float(likely), float(likely))
    filled = max(likely - stated, 0)
    low, high = draws.bounds(drawn)
    # Whole fish, outwards: in a small run the truth is often exactly none.
    low = math.floor(min(low, (1 - _MARGIN) * filled))
    high = math.ceil(max(high, (1 + _MARGIN) * filled))
    return Interval(
        float(likely), float(min(stated + low, likely)), float(max(stated + high, likely))
    )
