"""A Gaussian process on the cube root of the daily count, averaged over candidate curves."""

import numpy as np

from fieldapp.analysis.escapement.draws import DRAWS, normals
from fieldapp.analysis.escapement.noise import amplitude
from fieldapp.analysis.escapement.pattern import Pattern
from fieldapp.analysis.forecast.seasons import Days, Floats, Season

_TEMPER = 0.2  # counts are not Gaussian, so their likelihood overstates what they show
_SIZE_FREEDOM = 4  # of Student's t: a run may be far larger or smaller than any before it
_RIVER_WORTH = 10  # days at the peak of the run that say as much of its noise as the history does


def roots(season: Season, days: Days, pattern: Pattern) -> Floats:
    """Days by draws: the cube root of the fish that passed on each of `days`."""
    known = season.whole.copy()
    known[days] = False
    n = int(known.sum())
    both = np.concatenate([np.flatnonzero(known), days])
    curves = pattern.curves(both)
    scale = amplitude(curves, pattern.peaks)
    # Divided by its own amplitude, every candidate has the same covariance: one inverse serves.
    counts, shapes = np.cbrt(season.upstream[known]) / scale[:, :n], curves / scale
    covariance = pattern.noise.covariance(both)
    precision = np.linalg.inv(covariance[:n, :n])
    sharp_counts, sharp_shapes = counts @ precision, shapes[:, :n] @ precision

    information = _dot(sharp_shapes, shapes[:, :n]) + 1e-9
    share_seen = _dot(curves[:, :n] ** 2, curves[:, :n]) + 1e-9
    # Zeros say only that the run is too small to have shown a fish yet.
    apparent = np.maximum(_dot(sharp_counts, shapes[:, :n]) / information, 1 / np.cbrt(share_seen))
    size, size_sd, plausible = _size(apparent, information, pattern)
    strays = counts - size[:, None] * shapes[:, :n]
    sharp_strays = sharp_counts - size[:, None] * sharp_shapes
    misfit = (_dot(strays, sharp_strays) + size**2) / (n + 1)
    fit = -n / 2 * np.log(misfit) - np.log(scale[:, :n]).sum(axis=1)
    picked = _pick(_TEMPER * fit + plausible)

    say = (curves[:, :n] / pattern.peaks) ** 2
    surprises = _dot(say, sharp_strays**2 / precision.diagonal())
    noise = np.sqrt((surprises + _RIVER_WORTH * size**2) / (say.sum(axis=1) + _RIVER_WORTH))

    kriging = covariance[n:, :n] @ precision
    left = np.linalg.cholesky(covariance[n:, n:] - kriging @ covariance[:n, n:])
    sizes = size[picked] * np.exp(size_sd[picked] * normals()[-1])
    drawn: Floats = scale[picked, n:].T * (
        (kriging @ counts.T)[:, picked]
        + sizes * (shapes[:, n:].T - kriging @ shapes[:, :n].T)[:, picked]
        + noise[picked] * (left @ normals()[: days.size])
    )
    return drawn


def _size(apparent: Floats, information: Floats, pattern: Pattern) -> tuple[Floats, Floats, Floats]:
    """For each candidate: the run's cube root, its relative error, and its log prior density."""
    surprise = np.log(apparent) - pattern.log_size
    prior = pattern.log_size_sd**2
    excess = surprise**2 / (prior + 1 / information) / _SIZE_FREEDOM
    widened = prior * (1 + excess)
    variance = 1 / (information + 1 / widened)
    size = np.exp(pattern.log_size + surprise * information * variance)
    return size, np.sqrt(variance), -(_SIZE_FREEDOM + 1) / 2 * np.log1p(excess)


def _pick(log_weights: Floats) -> Days:
    """A candidate for each draw, in proportion to its weight. Mirrored draws share theirs."""
    steps = np.exp(log_weights - log_weights.max()).cumsum()
    pairs = DRAWS // 2
    return np.tile(np.searchsorted(steps, steps[-1] * (np.arange(pairs) + 0.5) / pairs), 2)


def _dot(left: Floats, right: Floats) -> Floats:
    rows: Floats = np.einsum("ij,ij->i", left, right)
    return rows
