"""What a river's other seasons lead one to expect of a run: its curve, its size and its noise."""

from collections.abc import Sequence

import numpy as np

from fieldapp.analysis.escapement.noise import learn_noise
from fieldapp.analysis.escapement.outline import MIDDLE, Outline
from fieldapp.analysis.forecast.seasons import DAYS, Days, Floats

CANDIDATES = 256

_ONE_SEASON = 0.75  # of a candidate's shape; the rest is the mean shape
_CALENDAR = 0.3  # of a candidate that stays on the usual dates, however the rest is moved
_SHIFT_WIDENING = 1.4
_STRETCH_SD = 0.25  # of the logarithm
_USUAL_CENTRE_SD = 4.0  # days
_USUAL_SIZE_SD = 0.2  # of the logarithm of a run's cube root
_USUAL_WORTH = 2  # seasons


def _evenly_normal(step: float) -> Floats:
    """Near-normal scores that cover their range more evenly than random ones would."""
    levels = ((np.arange(CANDIDATES) + 0.5) * step) % 1
    return 0.55 * np.log(levels / (1 - levels)).clip(-6, 6)


# The inverse powers of the plastic number spread pairs evenly over a square.
_SHIFTS = _evenly_normal(0.7548776662)
_STRETCHES = np.exp(_STRETCH_SD * _evenly_normal(0.5698402910))[:, None]


class Pattern:
    """Candidate curves, each another season's shape, moved and stretched. All are cube roots."""

    def __init__(self, outlines: Sequence[Outline]) -> None:
        weights = np.array([one.weight for one in outlines])
        weights /= weights.sum()
        self.noise = learn_noise(outlines, weights)
        sizes = np.log([one.total for one in outlines]) / 3
        self.log_size, self.log_size_sd = _next_season(sizes, weights, _USUAL_SIZE_SD)
        centres = np.array([one.centre for one in outlines], dtype=float)
        centre, centre_sd = _next_season(centres, weights, _USUAL_CENTRE_SD)
        self._centres = (centre + _SHIFT_WIDENING * centre_sd * _SHIFTS)[:, None]
        shapes = np.array([one.aligned_curve for one in outlines])
        self._shapes = _ONE_SEASON * shapes + (1 - _ONE_SEASON) * (weights @ shapes)
        self._calendar = weights @ np.array([one.curve for one in outlines])
        self._rows = np.searchsorted(weights.cumsum(), (np.arange(CANDIDATES) + 0.5) / CANDIDATES)
        self.peaks = self._blend(self._shapes.max(axis=1)[self._rows, None], self._calendar.max())

    def curves(self, days: Days) -> Floats:
        """Candidates by days: the cube root of the day's share of the run."""
        places = np.rint(MIDDLE + (days - self._centres) / _STRETCHES).clip(0, DAYS - 1)
        moved = self._shapes.take(places.astype(np.intp) + DAYS * self._rows[:, None])
        return self._blend(moved, self._calendar[days])

    @staticmethod
    def _blend(moved: Floats, calendar: Floats) -> Floats:
        blend: Floats = (1 - _CALENDAR) / np.cbrt(_STRETCHES) * moved + _CALENDAR * calendar
        return blend


def _next_season(values: Floats, weights: Floats, usual_sd: float) -> tuple[float, float]:
    """The mean and standard deviation of one more value. Few seasons lean on `usual_sd`."""
    seasons, mean = 1 / (weights @ weights), weights @ values
    squares = seasons * (weights @ (values - mean) ** 2) + _USUAL_WORTH * usual_sd**2
    variance = squares / (seasons - 1 + _USUAL_WORTH) * (1 + 1 / seasons)
    return float(mean), float(np.sqrt(variance))
