"""Tag detections at a dam: spill adjustment and recapture rates (Townsend et al. 1996)."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from fieldapp.analysis.forecast.estimate import FEWEST_FISH
from fieldapp.analysis.forecast.seasons import Expected, Passage
from schemas.dates import each_day

MOST_SPILLED = 0.9
"""Equation 1 reaches 1 at full spill, where one detection would stand for any number of fish."""


def spill_efficiency(spill: float) -> float:
    """Equation 1: the share of fish that take the spillway, from the share of water that does."""
    return spill * (2.583 + spill * (spill * 1.667 - 3.25))


def adjust_for_spill(
    detections: Mapping[date, float], spill: Mapping[date, float]
) -> dict[date, float]:
    """Detections with the fish that went over the spillway. A day with no spill figure stays."""
    return {
        day: fish / (1 - min(spill_efficiency(spill.get(day, 0)), MOST_SPILLED))
        for day, fish in detections.items()
    }


@dataclass(frozen=True)
class Recapture:
    rate: float
    p: float | None
    """Of the chi-square test that all years had one rate; None where it cannot be made."""

    @property
    def pooled(self) -> bool:
        return self.p is None or self.p > 0.10


def recapture(detected: Sequence[float], tagged: Sequence[int]) -> Recapture:
    """Appendix B: the years' rates averaged if they differ, else pooled."""
    from scipy.special import chdtrc

    seen, released = np.array(detected), np.array(tagged)
    pooled = float(seen.sum() / released.sum())
    if len(seen) < 2 or not 0 < pooled < 1:
        return Recapture(pooled, None)
    chi_square = ((seen - released * pooled) ** 2 / (released * pooled * (1 - pooled))).sum()
    test = Recapture(pooled, float(chdtrc(len(seen) - 1, chi_square)))
    return test if test.pooled else Recapture(float((seen / released).mean()), test.p)


@dataclass(frozen=True)
class Stream:
    detections: Mapping[date, float]
    """The detector never rests, so here an absent day is a zero."""
    tagged: Mapping[int, int]
    """By year of migration."""


@dataclass(frozen=True)
class Release:
    """What a year's tags lead one to expect."""

    tagged: int
    recapture: Recapture

    @property
    def detections(self) -> float:
        return self.tagged * self.recapture.rate


def release(stream: Stream, year: int) -> Release | None:
    """None without numbers tagged for the year and for an earlier one with detections."""
    detected = _by_year(stream.detections)
    years = [y for y, tagged in stream.tagged.items() if y < year and tagged >= max(1, detected[y])]
    if not stream.tagged.get(year) or not any(detected[y] for y in years):
        return None
    rate = recapture([detected[y] for y in years], [stream.tagged[y] for y in years])
    return Release(stream.tagged[year], rate)


def tag_passage(stream: Stream, spill: Mapping[date, float], year: int) -> Passage:
    """A year's spill-adjusted detections, and those of earlier years with enough to show timing."""
    adjusted = adjust_for_spill(stream.detections, spill)
    raw, whole = _by_year(stream.detections), _by_year(adjusted)
    earlier = [y for y in raw if y < year and raw[y] >= FEWEST_FISH]
    counts = {
        day: adjusted.get(day, 0.0)
        for y in (*earlier, year)
        for day in each_day(date(y, 1, 1), date(y, 12, 31))
    }
    expected = {}
    if tags := release(stream, year):
        # Recapture rates are of raw detections: bring the total to the scale of adjusted ones.
        spilled = [y for y in earlier if whole[y] > raw[y]]
        scale = 1.0
        if spilled and any(day.year == year for day in spill):
            scale = sum(whole[y] for y in spilled) / sum(raw[y] for y in spilled)
        expected[year] = Expected(tags.detections * scale)
    return Passage(counts, keep=earlier, expected=expected)


def _by_year(fish: Mapping[date, float]) -> defaultdict[int, float]:
    totals: defaultdict[int, float] = defaultdict(float)
    for day, count in fish.items():
        totals[day.year] += count
    return totals
