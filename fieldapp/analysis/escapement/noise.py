"""How a river's daily counts stray from the curve of the run, on the cube-root scale."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fieldapp.analysis.escapement.outline import ALL_DAYS, Outline
from fieldapp.analysis.forecast.seasons import Days, Floats

_FLOOR = 0.3  # of the curve's peak: a pulse can come well outside the usual run
_PARTS = np.array([np.exp(-ALL_DAYS / 12), np.exp(-ALL_DAYS / 2), ALL_DAYS == 0])
"""Correlation by days apart, of slow swings, of pulses and of single days."""
_USUAL_MIX = np.array([0.3, 0.5, 0.2])
_USUAL_WORTH = 2  # seasons
_LAGS = np.array([1, 2, 3, 4, 6, 8, 11, 15])
_WEEK = 7
_MOST_OVER_MEDIAN = 2
_STRETCH_LIMITS = (0.8, 1.5)


@dataclass(frozen=True, eq=False)
class Noise:
    by_lag: Floats
    """Covariance by days apart, in units of the run's size times `amplitude`."""
    stretch: float
    """How far the river's weekly sums really stray, over how far `by_lag` says that they do."""

    def covariance(self, days: Days) -> Floats:
        return _between(self.by_lag, days)


def amplitude(curves: Floats, peaks: Floats) -> Floats:
    """Noise grows with the curve, but does not vanish in its tails."""
    return np.sqrt(curves**2 + (_FLOOR * peaks) ** 2)


def learn_noise(outlines: Sequence[Outline], weights: Floats) -> Noise:
    own = weights[:, None] * np.array([one.aligned_curve for one in outlines])
    # Each season is set against the mean of the rest, as the season with the gap will be.
    curves = (own.sum(axis=0) - own) / (1 - weights[:, None])
    peaks = curves.max(axis=1, keepdims=True)
    scale = amplitude(curves, peaks)
    counted = np.array([one.aligned_counted for one in outlines])
    # The heart of the run is where a gap matters.
    say = counted * ((curves / peaks) ** 2) ** 2 * weights[:, None]
    roots = np.array([one.aligned_roots for one in outlines])
    fit = say * curves / scale**2
    sizes = ((fit * roots).sum(axis=1) + 1e-12) / ((fit * curves).sum(axis=1) + 1e-12)
    roots /= sizes.clip(0.5, 2)[:, None]
    daily_strays = (roots - curves) / scale
    say *= _tamed(daily_strays, say)

    trust = 1 / (1 + _USUAL_WORTH * float(weights @ weights))
    parts = _fit_parts(daily_strays, say)
    by_lag = (trust * parts + (1 - trust) * parts.sum() * _USUAL_MIX) @ _PARTS
    weekly = _weekly(curves)
    strays = (np.cbrt(_weekly(roots * roots * roots)) - weekly) / amplitude(weekly, peaks)
    stretch = _stretch(strays, _weekly(say), by_lag)
    return Noise(by_lag, float(np.clip(stretch, *_STRETCH_LIMITS)))


def _tamed(strays: Floats, say: Floats) -> Floats:
    """A factor for each season's say, so that one freak does not set the noise for all."""
    squares = (say * strays**2).sum(axis=1) / (say.sum(axis=1) + 1e-12) + 1e-12
    most = _MOST_OVER_MEDIAN * np.sort(squares)[squares.size // 2]
    factors: Floats = (most / squares).clip(max=1)[:, None]
    return factors


def _fit_parts(strays: Floats, say: Floats) -> Floats:
    """The variance of each of `_PARTS`, fitted to the variogram by relative least squares."""
    half = np.sqrt(say)
    variogram = np.array(
        [
            _mean_square(strays[:, lag:] - strays[:, :-lag], half[:, lag:] * half[:, :-lag]) / 2
            for lag in _LAGS
        ]
    ).clip(1e-3)  # seasons that are all alike must not make the next one certain
    design = (1 - _PARTS[:, _LAGS]) / variogram
    target, gram = design.sum(axis=1), design @ design.T
    parts: Floats = _USUAL_MIX * variogram.mean()
    for _ in range(60):  # multiplying keeps every variance positive
        parts = parts * target / (gram @ parts)
    return parts


def _stretch(strays: Floats, say: Floats, by_lag: Floats) -> float:
    """Judged by how well each week is foretold by the weeks on either side of it."""
    errors = strays[:, _WEEK:-_WEEK] - (strays[:, : -2 * _WEEK] + strays[:, 2 * _WEEK :]) / 2
    contrast = np.repeat([-0.5, 1, -0.5], _WEEK) / _WEEK
    expected = contrast @ _between(by_lag, ALL_DAYS[: contrast.size]) @ contrast
    return float(np.sqrt(_mean_square(errors, say[:, _WEEK:-_WEEK]) / expected))


def _between(by_lag: Floats, days: Days) -> Floats:
    covariance: Floats = by_lag[np.abs(days[:, None] - days)]
    return covariance


def _weekly(daily: Floats) -> Floats:
    sums = daily.cumsum(axis=1)
    means: Floats = (sums[:, _WEEK:] - sums[:, :-_WEEK]) / _WEEK
    return means


def _mean_square(values: Floats, say: Floats) -> float:
    return float(np.vdot(say * values, values) / (say.sum() + 1e-12))
