"""The Deshka plan's projection: the count so far over the mean share passed by this day."""

from datetime import date

import numpy as np

from fieldapp.analysis.forecast.estimate import LEVELS, Estimate, run_size, under_way
from fieldapp.analysis.forecast.history import History, history
from fieldapp.analysis.forecast.seasons import Passage


def shares(earlier: History) -> Estimate:
    """The mean share passed by each day of the season, and how earlier seasons lay around it."""
    counted = np.array([season.shares for season in earlier.seasons])
    return Estimate(counted.mean(axis=0), np.quantile(counted, LEVELS, axis=0, method="weibull"))


def projections(passage: Passage, year: int) -> dict[date, float]:
    """The projected run at the end of each day of a season. Days that are too early are absent."""
    earlier = history(passage, before=year)
    if not earlier.enough:
        return {}
    share, season = shares(earlier), passage.season(year)
    counted = season.cumulative
    run = run_size(counted, share)
    return {
        season.date_at(index): float(run.likely[index])
        for index in np.flatnonzero(under_way(counted, share)).tolist()
    }
