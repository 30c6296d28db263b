"""Proportion, number and mean length of one class of fish.

Equation numbers are those of Lescanec (2022), ADF&G Regional Operational Plan ROP.SF.2A.2022.10.
A pooled estimate is the same arithmetic with one stratum.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean, variance

from fieldapp.analysis.composition.fish import Fish
from fieldapp.analysis.composition.strata import Stratum

BOTH, ALL = "Both", "All"


@dataclass(frozen=True)
class Figure:
    value: float
    se: float | None = None
    low: float | None = None
    high: float | None = None

    def times(self, factor: float) -> "Figure":
        rest = (None if part is None else part * factor for part in (self.se, self.low, self.high))
        return Figure(self.value * factor, *rest)


@dataclass(frozen=True)
class Length:
    mean: Figure
    n: int
    shortest: float
    longest: float
    borrowed: bool
    """A stratum had one such fish, and took its variance from the class over the whole season."""


@dataclass(frozen=True)
class Estimate:
    sex: str
    age: str
    n: int
    proportion: Figure
    fish: Figure | None
    """None where no passage was counted."""
    length: Length | None


@dataclass(frozen=True)
class _Part:
    """One class in one stratum."""

    members: list[Fish]
    share: float
    """Of the whole season's passage."""
    variance: float


def estimate(strata: Sequence[Stratum], sex: str, age: str, z: float) -> Estimate:
    passage = sum(stratum.passage for stratum in strata)
    parts = [
        _part(stratum, sex, age, stratum.passage / passage if len(strata) > 1 else 1)
        for stratum in strata
    ]
    n = sum(len(part.members) for part in parts)
    everyone = n == sum(len(stratum.fish) for stratum in strata)
    share = 1.0 if everyone else sum(part.share for part in parts)  # equations 5 and 7
    proportion = _on_logit_scale(share, math.sqrt(sum(part.variance for part in parts)), z)
    fish = proportion.times(passage) if passage > 0 else None
    return Estimate(sex, age, n, proportion, fish, _length(parts, z))


def _part(stratum: Stratum, sex: str, age: str, weight: float) -> _Part:
    members = [one for one in stratum.fish if sex in (BOTH, one.sex) and age in (ALL, one.age)]
    n = len(stratum.fish)
    p = len(members) / n  # equation 1
    # More samples than passage means that counts are missing, not that every fish was seen.
    unsampled = 1 - n / stratum.passage if stratum.passage >= n else 1
    return _Part(members, weight * p, weight**2 * unsampled * p * (1 - p) / (n - 1))  # 2 to 4


def _on_logit_scale(p: float, se: float, z: float) -> Figure:
    if not 0 < p < 1:
        return Figure(p, se)
    odds, reach = p / (1 - p), math.exp(z * se / (p * (1 - p)))
    return Figure(p, se, odds / (odds + reach), odds * reach / (1 + odds * reach))


def _length(parts: Sequence[_Part], z: float) -> Length | None:
    """Equations 10 to 13, over the strata in which the class was measured."""
    measured = [
        (part, lengths)
        for part in parts
        if (lengths := [one.length_mm for one in part.members if one.length_mm is not None])
    ]
    every = [length for _, lengths in measured for length in lengths]
    if not every:
        return None
    if len(every) == 1:
        return Length(Figure(every[0]), 1, every[0], every[0], borrowed=False)
    total = sum(part.share for part, _ in measured)
    mean = sum(part.share * fmean(lengths) for part, lengths in measured) / total
    spread = sum(
        part.share**2 * variance(lengths if len(lengths) > 1 else every) / len(lengths)
        + (fmean(lengths) - mean) ** 2 * part.variance
        for part, lengths in measured
    )
    se = math.sqrt(spread) / total
    borrowed = any(len(lengths) == 1 for _, lengths in measured)
    figure = Figure(mean, se, mean - z * se, mean + z * se)
    return Length(figure, len(every), min(every), max(every), borrowed)
