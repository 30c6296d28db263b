"""Program RealTime's New Least Squares method (Townsend et al. 1996), equations 2 to 8.

Every whole percentage is tried as today's, and the one with the least total error is the forecast.
"""

import random

import numpy as np

from fieldapp.analysis.forecast.estimate import LEVELS, Estimate
from fieldapp.analysis.forecast.history import History
from fieldapp.analysis.forecast.seasons import DAYS, Floats

PERCENTS = np.arange(1, 101, dtype=float)
REPLICATES = 79
_FRACTIONS = np.minimum(np.arange(101) / PERCENTS[:, None], 1)
"""Row p, column j: the part of the fish so far that makes j% of the run, if they are p% of it."""


def shares(earlier: History, year: int, known: Floats, expected: float | None) -> Estimate:
    """Row d of `known` is the season's daily passage as it was known at the end of day d."""
    totals = earlier.fish.sum(axis=1)
    steps = np.array([np.diff(passage_times(fish, _FRACTIONS[-1])) for fish in earlier.fish])
    ages = np.array([ages_by_percent(fish) for fish in earlier.fish])
    draws, luck = _bootstrap(totals, seed=year)
    past_ages = draws @ ages / len(totals)
    run = (expected or totals.mean()) * luck[:, None]

    picks = np.zeros((1 + REPLICATES, DAYS))
    for day in np.flatnonzero(known.any(axis=1)):
        fish = known[day, : day + 1]
        age, recaptured = mean_run_age(fish), 100 * fish.sum() / run
        error = total_error(
            least_squares=draws @ least_squares_errors(fish, steps),
            recapture=ratio_error(PERCENTS, recaptured),
            age_of_run=ratio_error(past_ages, age),
            age=age,
            recaptured=recaptured,
        )
        picks[:, day] = PERCENTS[error.argmin(axis=1)] / 100
    return Estimate(picks[0], np.quantile(picks[1:], LEVELS, axis=0, method="weibull"))


def passage_times(fish: Floats, fractions: Floats) -> Floats:
    """Days from the start of the first fish's day until fractions of the fish had passed."""
    fish = fish[np.flatnonzero(fish)[0] :]
    cumulative = np.concatenate([[0], fish.cumsum()])
    wanted = fractions * cumulative[-1]
    day = (np.searchsorted(cumulative, wanted * (1 - 1e-12)) - 1).clip(0)
    times: Floats = day + (wanted - cumulative[day]) / fish[day]
    return times


def least_squares_errors(fish: Floats, steps: Floats) -> Floats:
    """Equation 2 for each earlier season (rows) and percentage (columns).

    `steps` holds the days that each season took from one percentile to the next, so that a slope
    in percent a day is 1 / step.
    """
    times = passage_times(fish, _FRACTIONS)
    days_so_far = len(fish) - np.flatnonzero(fish)[0]
    times[_FRACTIONS == 1] = days_so_far  # fishless days since the last fish belong to the run
    own = np.diff(times)
    slopes = np.divide(1, own, out=np.zeros_like(own), where=own > 0)
    # (s - t)^2 (1/s + 1/t) = s^2/t + t^2/s - s - t, which makes the sum over j a matrix product.
    squares = steps @ (slopes**2).T + steps**-2 @ own.T
    squares -= slopes.sum(axis=1) + (1 / steps).cumsum(axis=1)
    errors: Floats = squares.clip(0) / (days_so_far + steps.cumsum(axis=1))
    return errors


def ratio_error(one: Floats, other: Floats | float) -> Floats:
    """Equations 4 and 7: the larger over the smaller."""
    return np.maximum(one / other, other / one)


def mean_run_age(fish: Floats) -> float:
    """Equation 6: the mean days since passage, a fish of the last day being one day old."""
    return float(fish @ np.arange(len(fish), 0, -1) / fish.sum())


def ages_by_percent(fish: Floats) -> Floats:
    """A whole season's mean run age on the day on which each percentage had passed."""
    cumulative = fish.cumsum()
    days = np.searchsorted(cumulative, PERCENTS / 100 * cumulative[-1] * (1 - 1e-12))
    ages: Floats = cumulative.cumsum()[days] / cumulative[days]
    return ages


def total_error(
    least_squares: Floats, recapture: Floats, age_of_run: Floats, age: float, recaptured: Floats
) -> Floats:
    """Equation 8. `recaptured` is equation 3's prediction, in percent."""
    return (
        (1 + least_squares / (least_squares * age + 200))
        * (1 + (100 / (age**2 + recaptured * 16) * recapture) ** 2)
        * (1 + age_of_run / 50)
    )


def _bootstrap(totals: Floats, seed: int) -> tuple[Floats, Floats]:
    """How often each season is drawn, and a factor on the expected total, for each replicate.

    The first replicate is the history as it is. In the others the expected total is off by as
    much as one drawn season was off the mean.
    """
    n = len(totals)
    chance = random.Random(seed)  # its `random()` is the one stream promised never to change
    drawn = np.array([[int(chance.random() * n) for _ in range(n)] for _ in range(REPLICATES)])
    draws = np.vstack([np.ones(n), *(np.bincount(row, minlength=n) for row in drawn)])
    return draws, np.concatenate([[1], totals[drawn[:, 0]] / totals.mean()])
