"""Draws of missed fish, and the figures read from them."""

from functools import cache

import numpy as np

from fieldapp.analysis.forecast.seasons import DAYS, Floats

DRAWS = 512

_LOGISTIC_SCALE = 0.55  # of a logistic distribution whose standard deviation is 1


@cache
def normals() -> Floats:
    """Rows of standard normal draws: one for each day, and one more.

    The second half of a row mirrors the first, which steadies the median.
    """
    # NumPy promises that RandomState, unlike Generator, gives the same numbers in every release.
    half = np.random.RandomState(0).standard_normal((DAYS + 1, DRAWS // 2))
    return np.hstack([half, -half])


def beyond_counted(roots: Floats, counted: Floats) -> Floats:
    """Days by draws: fish missed, from the cube root of each day's passage and its count."""
    partial = counted > 0
    if partial.any():
        roots = roots.copy()
        roots[partial] = _at_least(roots[partial], np.cbrt(counted[partial])[:, None])
    return (roots * roots * roots - counted[:, None]).clip(0)


def _at_least(roots: Floats, floors: Floats) -> Floats:
    """Moves each draw to the same rank in the part of its distribution that is above the floor.

    Merely cutting draws off would say that a large partial count surely missed nothing.
    The logistic distribution stands in for the normal because it has this closed form.
    """
    mean = roots.mean(axis=1, keepdims=True)
    scale = _LOGISTIC_SCALE * roots.std(axis=1, keepdims=True) + 1e-9
    score, floor = (roots - mean) / scale, (floors - mean) / scale
    moved: Floats = mean + scale * np.logaddexp(floor, score + np.logaddexp(0, floor))
    return moved


def stretched(sums: Floats, factor: float) -> Floats:
    """Gaps by draws, spread out from each gap's median on the cube-root scale."""
    roots = np.cbrt(sums)
    middle = np.sort(roots, axis=1)[:, DRAWS // 2, None]
    wider: Floats = (middle + factor * (roots - middle)).clip(0) ** 3
    return wider


def likely(sums: Floats) -> Floats:
    """Each gap at the one rank at which the gaps add up to the median of their total.

    Medians of skewed gaps would add up to too little, and with many gaps to less than `low`.
    """
    ranked = np.sort(sums, axis=1)
    median = np.sort(sums.sum(axis=0))[DRAWS // 2]
    return ranked[:, np.abs(ranked.sum(axis=0) - median).argmin()]


def bounds(draws: Floats) -> tuple[float, float]:
    """The middle 90% of the draws."""
    ranked, tail = np.sort(draws), round(0.05 * DRAWS)
    return float(ranked[tail]), float(ranked[-1 - tail])
