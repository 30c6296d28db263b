"""How many fish to sample for a stated precision."""

import math
from fractions import Fraction
from statistics import NormalDist


def z_score(confidence: float) -> float:
    """To three decimals, as the agency's programs have it: 1.96 for 0.95, 1.645 for 0.90."""
    return round(NormalDist().inv_cdf((1 + confidence) / 2), 3)


def for_ages(precision: float, confidence: float) -> int:
    """Aged fish that put every age class within `precision` at once (Thompson 1987).

    The worst case is a few equal classes: three at 95% confidence, which gives 1.27359 / d².
    """
    worst = max(
        NormalDist().inv_cdf((1 - confidence) / (2 * classes)) ** 2 * (classes - 1) / classes**2
        for classes in range(2, 20)
    )
    return math.ceil(round(worst, 5) / precision**2)


def for_sex(precision: float, confidence: float) -> int:
    """Sexed fish that put the share of females within `precision`, at its worst of one half."""
    return math.ceil(round((z_score(confidence) / (2 * precision)) ** 2, 9))


def allowing_for_unreadable(aged: int, readable: float) -> int:
    return math.ceil(aged / Fraction(readable).limit_denominator(100_000))
