"""Linear interpolation, and its interval for a river with too little history."""

from collections.abc import Sequence

import numpy as np

from fieldapp.analysis.escapement.draws import DRAWS, normals
from fieldapp.analysis.escapement.noise import amplitude
from fieldapp.analysis.forecast.seasons import DAYS, Floats, Season

_LEAST_SPREAD = 0.16  # of the cube root, for a gap of one day
_GROWTH = 0.15  # the power of a gap's length by which that grows
_PER_ROUGHNESS = 0.8
_ONE_SIDED = 1.5
_LEAST_PEAK = 10  # fish a day; a string of zeros does not prove that none passed


def passage(season: Season, gaps: Sequence[range]) -> Floats:
    """On each day of a gap, the mean of the two whole days before it and the two after."""
    daily = np.zeros(DAYS)
    for gap in gaps:
        around = np.concatenate(_around(season, gap))
        daily[gap] = max(around.mean(), 0) if around.size else 0
    return daily


def roots(season: Season, gaps: Sequence[range]) -> Floats:
    """All days by draws: the cube root of the fish that passed, judged from this season alone."""
    levels = np.cbrt(passage(season, gaps))
    peak = np.cbrt(season.upstream.max().clip(_LEAST_PEAK))
    scale = amplitude(levels, peak)
    usual = max(_LEAST_SPREAD, _PER_ROUGHNESS * _roughness(season, peak))
    drawn = np.zeros((DAYS, DRAWS))
    for gap, scores in zip(gaps, normals(), strict=False):
        spread = usual * len(gap) ** _GROWTH
        if not all(side.size for side in _around(season, gap)):
            spread *= _ONE_SIDED
        drawn[gap] = levels[gap, None] + spread * scale[gap, None] * scores
    return drawn


def _roughness(season: Season, peak: Floats) -> float:
    """How far three days stray from the three on either side, where most of the fish pass."""
    fish = season.upstream[season.whole]
    if fish.size < 9 or not fish.any():
        return 0
    means = np.convolve(fish, np.ones(3) / 3, "valid")
    middle, sides = np.cbrt(means[3:-3]), np.cbrt((means[:-6] + means[6:]) / 2)
    errors = (middle - sides) / amplitude(sides, peak)
    return float(np.sqrt(np.average(errors**2, weights=middle**3 + sides**3 + 1e-9)))


def _around(season: Season, gap: range) -> tuple[Floats, Floats]:
    before, after = slice(gap.start), slice(gap.stop, None)
    return (
        season.fish[before][season.whole[before]][-2:],
        season.fish[after][season.whole[after]][:2],
    )
