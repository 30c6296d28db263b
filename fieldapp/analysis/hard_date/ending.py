"""When a run is nearly over and when a weir would have come out (Miller and Heintz 2021)."""

import math
from dataclasses import dataclass

import numpy as np

from fieldapp.analysis.hard_date.filling import Floats, Ints

CHANCES = (99, 95, 90, 80, 70, 60, 50)


@dataclass(frozen=True)
class Ending:
    """How a rule of one length would have done in each season."""

    end_days: tuple[int | None, ...]
    """None where the rule was never met. The weir then stays in, and misses nothing on record."""
    missed_percent: tuple[float, ...]

    def caught(self, chance: float) -> float:
        """The percent of the run that is caught with this percent chance."""
        return 100 - float(np.quantile(self.missed_percent, chance / 100))

    def end_day(self, quantile: float) -> float | None:
        """None where the quantile falls among the seasons that never met the rule."""
        met = sorted(day for day in self.end_days if day is not None)
        place = quantile * (len(self.end_days) - 1)
        if math.ceil(place) >= len(met):
            return None
        day = float(np.interp(place, range(len(met)), met))
        return int(day) if day.is_integer() else day


def share_days(filled: Floats, days: Ints, percent: float) -> Ints:
    """For each season, the last day on which at most `percent` of its total has passed."""
    cumulative = filled.cumsum(axis=-1)
    # The allowance keeps exactly 95% from being lost to rounding.
    within = cumulative <= cumulative[..., -1:] * (percent / 100 + 1e-12)
    return np.asarray(np.where(within, days, days[0] - 1).max(axis=-1))


def hard_day(days: Ints, confidence: float) -> int:
    """A half rounds to the even day, as in the authors' R program."""
    return round(round(float(np.quantile(days, confidence / 100)), 9))


def ending(filled: Floats, days: Ints, hard: int, threshold: float, length: int) -> Ending:
    cumulative = filled.cumsum(axis=1)
    before = cumulative - filled
    qualifies = (100 * filled < threshold * before) & (before > 0)
    column = np.arange(len(days))
    streak = column - np.maximum.accumulate(np.where(qualifies, -1, column), axis=1)
    may_end = (streak >= length) & (days >= hard)
    met, last = np.asarray(may_end.any(axis=1)), may_end.argmax(axis=1)
    caught = cumulative[np.arange(len(filled)), last] / cumulative[:, -1]
    return Ending(
        tuple(int(day) + 1 if ended else None for day, ended in zip(days[last], met, strict=True)),
        tuple(np.where(met, 100 * (1 - caught), 0.0).tolist()),
    )
