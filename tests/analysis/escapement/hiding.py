"""The score: hide counted days of real seasons, and compare the estimate with what was hidden."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from fieldapp.analysis.escapement.missed import River
from fieldapp.analysis.forecast.seasons import DAYS, Season
from fieldapp.files.options import Options
from fieldapp.files.series import read_series

LENGTHS = (3, 7, 14)
FEWEST_FISH = 50


@dataclass(frozen=True)
class Trial:
    length: int
    error: float
    """Over the season's total, as is `baseline`, the error of linear interpolation."""
    baseline: float
    held: bool


def read_seasons(file, species=None, first_month=1):
    seasons = {}
    for day, fish in sorted(read_series(file, Options(species=species)).days.items()):
        year = day.year - (day.month < first_month)
        if year not in seasons:
            seasons[year] = Season(
                year, np.zeros(DAYS), np.zeros(DAYS, bool), np.full(DAYS, np.nan)
            )
        index = (day - date(year, first_month, 1)).days
        seasons[year].fish[index], seasons[year].whole[index] = fish, True
    return list(seasons.values())


def hide(season, *gaps):
    fish, whole = season.fish.copy(), season.whole.copy()
    for gap in gaps:
        fish[gap], whole[gap] = 0, False
    return replace(season, fish=fish, whole=whole)


def stretches(season, length, number):
    """Evenly spaced runs of whole days from 5% to 95% passage, with two more on either side."""
    if season.total < FEWEST_FISH:
        return []
    first, last = np.searchsorted(np.maximum.accumulate(season.shares), [0.05, 0.95])
    starts = [
        start
        for start in range(max(first, 2), min(last + 2, DAYS - 1) - length)
        if season.whole[start - 2 : start + length + 2].all()
    ]
    # The golden ratio gives each season and length another offset, with no random numbers.
    offset = ((season.year + length) * 0.618034) % 1
    places = (np.arange(number) + offset) * len(starts) / number
    return [range(starts[int(at)], starts[int(at)] + length) for at in places if starts]


def trial(river, season, gaps, method="best"):
    found = river.estimate(hide(season, *gaps), gaps, method).total
    truth = sum(season.fish[gap].sum() for gap in gaps)
    linear = sum(
        len(gap) * season.fish[[gap[0] - 2, gap[0] - 1, gap[-1] + 1, gap[-1] + 2]].mean()
        for gap in gaps
    )
    errors = (abs(guess - truth) / season.total for guess in (found.likely, linear))
    return Trial(len(gaps[0]), *errors, found.low <= truth <= found.high)


def trials(seasons, number, method="best", nearest=None):
    """`number` stretches of each length in each season; `nearest` shortens the history."""
    river = River(seasons)
    for season in seasons:
        if nearest is not None:
            river = River(sorted(seasons, key=lambda s: abs(s.year - season.year))[: nearest + 1])
        for length in LENGTHS:
            for gap in stretches(season, length, number):
                yield trial(river, season, [gap], method)


def ratio(found):
    return sum(one.error for one in found) / sum(one.baseline for one in found)


def coverage(found):
    return sum(one.held for one in found) / len(found)
