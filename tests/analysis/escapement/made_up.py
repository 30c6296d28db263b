"""Made-up seasons, for cases whose answers can be worked out by hand."""

import numpy as np

from fieldapp.analysis.forecast.seasons import DAYS, Season

FIRST = 150
TRIANGLE = [10 * min(day, 40 - day) for day in range(41)]
"""0, 10 ... 200 ... 10, 0: 4,000 fish, with the peak on day 170."""


def season(counts, year=2020, first=FIRST, partial=None, missed=None):
    """None in `counts` is a day not counted. `partial` and `missed` are by day index."""
    made = Season(year, np.zeros(DAYS), np.zeros(DAYS, dtype=bool), np.full(DAYS, np.nan))
    for day, fish in enumerate(counts, first):
        if fish is not None:
            made.fish[day], made.whole[day] = fish, True
    for day, fish in (partial or {}).items():
        made.fish[day], made.whole[day] = fish, False
    for day, fish in (missed or {}).items():
        made.missed[day] = fish
    return made


def triangle(*gaps, times=1, **rest):
    hidden = {day for gap in gaps for day in gap}
    days = enumerate(TRIANGLE, FIRST)
    return season([None if day in hidden else times * fish for day, fish in days], **rest)


def rough_history(number=6):
    random = np.random.RandomState(1)
    return [
        season(np.round(TRIANGLE * random.lognormal(0, 0.4, 41)), 2000 + year, FIRST + year % 3 - 1)
        for year in range(number)
    ]
