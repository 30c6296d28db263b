"""Runs of whole days into which a season's passage and samples are split."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from fieldapp.analysis.composition.fish import Fish
from schemas import dates

FEWEST_SAMPLES = 2
"""Equation 2 divides by one less than a stratum's samples."""


@dataclass(frozen=True)
class Stratum:
    first: date
    last: date
    passage: float
    fish: tuple[Fish, ...]

    def __add__(self, later: "Stratum") -> "Stratum":
        return Stratum(self.first, later.last, self.passage + later.passage, self.fish + later.fish)

    def __str__(self) -> str:
        first, last = dates.short(self.first), dates.short(self.last)
        return first if first == last else f"{first} to {last}"


def quarter_ends(passage: Mapping[date, float]) -> list[date]:
    """The last days of the first three of four runs whose passage is nearest to equal.

    Nearest is by least squares; of equal splits, the earliest. Under four days give fewer runs.
    """
    days = sorted(passage)
    if len(days) <= 4:
        return days[:-1]
    through = np.cumsum([0, *(passage[day] for day in days)])
    # cost[i, j] is that of a run from after the i-th day through the j-th.
    cost = (through[None, :] - through[:, None] - through[-1] / 4) ** 2
    cost[np.tril_indices(len(through))] = np.inf
    best, starts = cost[0], []
    for _ in range(3):
        extended = best[:, None] + cost
        starts.append(extended.argmin(axis=0))
        best = extended.min(axis=0)
    cuts = [len(days)]
    for start in reversed(starts):
        cuts.insert(0, int(start[cuts[0]]))
    return [days[cut - 1] for cut in cuts[:-1]]


def split(
    passage: Mapping[date, float],
    fish: Sequence[Fish],
    span: tuple[date, date],
    ends: Sequence[date],
) -> list[Stratum]:
    """`ends` are the last days of all strata but the final one, in order and inside `span`."""
    firsts = [span[0], *(end + timedelta(1) for end in ends)]
    return [
        Stratum(
            first,
            last,
            sum(count for day, count in passage.items() if bisect_left(ends, day) == index),
            tuple(one for one in fish if bisect_left(ends, one.day) == index),
        )
        for index, (first, last) in enumerate(zip(firsts, [*ends, span[1]], strict=True))
    ]


def merge_thin(strata: Sequence[Stratum], samples: str) -> tuple[list[Stratum], list[str]]:
    """Join each stratum that cannot stand alone to its neighbour with fewer samples, and say so."""
    merged, notices = list(strata), []
    while len(merged) > 1:
        thin = [i for i, s in enumerate(merged) if len(s.fish) < FEWEST_SAMPLES or s.passage <= 0]
        if not thin:
            break
        index = thin[0]
        beside = [i for i in (index - 1, index + 1) if 0 <= i < len(merged)]
        other = min(beside, key=lambda i: len(merged[i].fish))
        found = len(merged[index].fish)
        why = f"{found or 'no'} {samples}" if found < FEWEST_SAMPLES else "no passage"
        notices.append(f"Stratum {merged[index]} has {why}, so it is merged with {merged[other]}.")
        left = min(index, other)
        merged[left : left + 2] = [merged[left] + merged[left + 1]]
    return merged, notices
