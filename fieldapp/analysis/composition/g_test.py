"""The likelihood ratio test of whether composition changes with time (equation 9)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc, xlogy

ALPHA = 0.05


@dataclass(frozen=True)
class GTest:
    g: float
    df: int
    p: float
    sparse: bool
    """Over a fifth of the cells expect fewer than five fish, so that p is rough."""

    @property
    def differs(self) -> bool:
        return self.p < ALPHA


def g_test(table: Sequence[Sequence[int]]) -> GTest | None:
    """Empty rows and columns do not count. None without two of each."""
    seen = np.array(table, dtype=float)
    seen = seen[seen.any(axis=1)][:, seen.any(axis=0)]
    if min(seen.shape) < 2:
        return None
    expected = np.outer(seen.sum(axis=1), seen.sum(axis=0)) / seen.sum()
    g = max(0.0, 2 * float(xlogy(seen, seen / expected).sum()))
    df = (seen.shape[0] - 1) * (seen.shape[1] - 1)
    return GTest(g, df, float(chdtrc(df, g)), bool((expected < 5).mean() > 0.2))
