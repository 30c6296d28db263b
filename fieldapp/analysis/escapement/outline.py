"""What one season can teach about the others, judged from that season alone."""

from dataclasses import dataclass

import numpy as np

from fieldapp.analysis.forecast.seasons import DAYS, Flags, Floats, Season

ALL_DAYS = np.arange(DAYS)
MIDDLE = DAYS // 2
"""Where the centre of a run lies in an aligned array."""

FEWEST_DAYS = 7
FEWEST_FISH = 10
LEAST_SEEN = 0.5

_TAIL_DAYS = 5
_SMALL_RUN = 50  # fish; a run of this size has half the weight of a large one
_SMOOTHER = np.exp(-0.5 * (np.arange(-8, 9) / 2) ** 2)


@dataclass(frozen=True, eq=False)
class Outline:
    total: float
    """Fish, with a rough allowance for gaps and for both ends."""
    seen: float
    """The share of `total` that was counted."""
    shares: Floats
    """Each day's share of the fish from the first counted day to the last, with gaps filled."""
    centre: int
    curve: Floats
    """The cube root of each day's share of `total`, smoothed."""
    aligned_curve: Floats
    aligned_roots: Floats
    """As `aligned_curve`, but not smoothed."""
    aligned_counted: Flags

    @property
    def weight(self) -> float:
        return self.seen**4 * self.total / (self.total + _SMALL_RUN)


def outline(season: Season) -> Outline | None:
    """None for a season too short, too small or too broken to learn from."""
    counted = season.whole & ~_flood_zeros(season)
    days = np.flatnonzero(counted)
    fish = season.upstream[days]
    if days.size < FEWEST_DAYS or fish.sum() < FEWEST_FISH:
        return None
    before, after = (days[0] - ALL_DAYS).clip(0), (ALL_DAYS - days[-1]).clip(0)
    daily = np.interp(ALL_DAYS, days, fish, left=fish[:4].mean(), right=fish[-4:].mean())
    # A weir pulled while fish still come gets a large tail, and so a small weight.
    daily *= np.exp(-(before + after) / _TAIL_DAYS)
    stated = ~counted & ~np.isnan(season.missed)
    daily = np.where(stated, season.upstream + season.missed.clip(0), daily)
    daily = np.maximum(daily, season.upstream)
    total = float(daily.sum())
    seen = float(fish.sum()) / total
    if seen < LEAST_SEEN:
        return None
    within = daily * (before + after == 0)
    centre = round(np.searchsorted(daily.cumsum() / total, [0.25, 0.5, 0.75]).sum() / 3)
    roots = np.cbrt(daily / total)
    curve = np.convolve(np.pad(roots, 8, "edge"), _SMOOTHER / _SMOOTHER.sum(), "valid")
    source = ALL_DAYS - MIDDLE + centre
    nearest = source.clip(0, DAYS - 1)
    return Outline(
        total=total,
        seen=seen,
        shares=within / within.sum(),
        centre=centre,
        curve=curve,
        aligned_curve=curve[nearest],
        aligned_roots=roots[nearest],
        aligned_counted=counted[nearest] & (source == nearest),
    )


def _flood_zeros(season: Season) -> Flags:
    """Three or more zeros straight after heavy passage: some files write a flood that way."""
    zero = season.whole & (season.fish == 0)
    runs = np.flatnonzero(np.diff(zero, prepend=False, append=False)).reshape(-1, 2)
    heavy = max(20, 0.005 * season.total)
    flooded = np.zeros(DAYS, dtype=bool)
    for start, stop in runs:
        if stop - start >= 3 and season.upstream[max(start - 2, 0) : start].sum() / 2 > heavy:
            flooded[start:stop] = True
    return flooded
