"""What every method answers with, and when its answer is fit to show."""

from dataclasses import dataclass
from functools import cached_property
from statistics import NormalDist

import numpy as np

from fieldapp.analysis.forecast.result import Interval
from fieldapp.analysis.forecast.seasons import Flags, Floats

LEVELS = np.arange(1, 40) / 40
"""The chances at which a forecast's spread is kept."""
LOW, HIGH = 3, 35
"""The places of 10% and 90% in `LEVELS`: the ends of the 80% interval."""
NORMAL_SCORES = np.array([NormalDist().inv_cdf(level) for level in LEVELS])

EARLIEST_SHARE = 0.05
FEWEST_FISH = 10


@dataclass(frozen=True, eq=False)
class Estimate:
    """A quantity as it was forecast at the end of each day of the season."""

    likely: Floats
    spread: Floats
    """`LEVELS` by days."""

    @cached_property
    def low(self) -> Floats:
        return np.minimum(self.spread[LOW, :], self.likely)

    @cached_property
    def high(self) -> Floats:
        return np.maximum(self.spread[HIGH, :], self.likely)

    def on(self, day: int) -> Interval[float]:
        return Interval(float(self.likely[day]), float(self.low[day]), float(self.high[day]))

    def until(self, index: int, then: "Estimate") -> "Estimate":
        """This estimate before a day, and another from that day on."""
        before = np.arange(self.likely.size) < index
        return Estimate(
            np.where(before, self.likely, then.likely), np.where(before, self.spread, then.spread)
        )


def run_size(passed: Floats, share: Estimate) -> Estimate:
    """The final run that follows from the fish passed and their share of it."""
    least = 1e-6
    return Estimate(passed / share.likely.clip(least), passed / share.spread[::-1].clip(least))


def under_way(counted: Floats, share: Estimate) -> Flags:
    """False on days when dividing by the share would give a wild number."""
    return (counted >= FEWEST_FISH) & (share.likely >= EARLIEST_SHARE)
