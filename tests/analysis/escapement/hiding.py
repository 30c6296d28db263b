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


def real_gaps(season):
    days = np.array([day for day in season.watched if not season.whole[day]], dtype=int)
    runs = np.split(days, np.flatnonzero(np.diff(days) > 1) + 1)
    return [range(run[0], run[-1] + 1) for run in runs if run.size]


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
    linear = sum(
        len(gap) * season.fish[[gap[0] - 2, gap[0] - 1, gap[-1] + 1, gap[-1] + 2]].mean()
        for gap in gaps
    )
    return _scored(season, gaps, found, linear)


def _scored(season, gaps, found, linear):
    truth = sum(season.fish[gap].sum() for gap in gaps)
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


def trials_all_hidden(seasons, number):
    """As `trials`, but every other season has lost a stretch too."""
    for length in LENGTHS:
        places = [stretches(season, length, number) for season in seasons]
        for turn in range(number):
            gaps = [[row[(turn + i) % number]] if row else [] for i, row in enumerate(places)]
            pairs = list(zip(seasons, gaps, strict=True))
            river = River(hide(season, *gap) for season, gap in pairs)
            yield from (trial(river, season, gap) for season, gap in pairs if gap)


def trials_of_totals(seasons, number):
    """Two stretches of one season at once, scored by their total."""
    river = River(seasons)
    for season in seasons:
        for length in LENGTHS:
            gaps = stretches(season, length, 2 * number)
            for early, late in zip(gaps[:number], gaps[number:], strict=True):
                if early.stop + 2 <= late.start:
                    yield trial(river, season, [early, late])


def trials_in_season(seasons, number):
    """Nothing is known after the stretch, and the baseline has only the two days before it."""
    river = River(seasons)
    for season in seasons:
        for length in LENGTHS:
            for gap in stretches(season, length, number):
                found = river.estimate(hide(season, range(gap.start, DAYS)), [gap]).total
                linear = length * season.fish[gap.start - 2 : gap.start].mean()
                yield _scored(season, [gap], found, linear)
