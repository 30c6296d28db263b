"""A tower's hours expanded to its day, by ADF&G's method for the Chena and Salcha rivers."""

import math
from collections.abc import Iterable
from itertools import pairwise
from typing import Literal

from fieldapp.rules.expansion import Expanded, period_variance, successive_variance
from schemas.plan import Tower
from schemas.records import NO_COUNT, Hour

HourState = Literal["done", "missed", "murky"]


def state_of(tower: Tower, hour: Hour | None) -> HourState:
    if hour is None or hour.clarity == NO_COUNT:
        return "missed"
    if (hour.clarity or 0) > tower.clarity_limit:
        return "murky"
    return "missed" if hour.only_named and not hour.counts else "done"


def standing_shifts(tower: Tower, hours: Iterable[Hour], species: str | None) -> list[list[Hour]]:
    """The valid hours, in order, of each shift that has enough. None is for any species."""
    shifts: list[list[Hour]] = [[] for _ in range(tower.shifts)]
    for one in sorted(hours, key=lambda one: one.hour):
        known = species is None or one.count_of(species) is not None
        if known and state_of(tower, one) == "done":
            shifts[one.hour // tower.shift_hours].append(one)
    return [shift for shift in shifts if len(shift) >= tower.least_periods]


def expand_hours(tower: Tower, hours: Iterable[Hour], species: str) -> Expanded | None:
    """None for a day with too few shifts: it has no estimate."""
    shifts = [_shift(tower, one, species) for one in standing_shifts(tower, hours, species)]
    standing, possible = len(shifts), tower.shifts
    if standing < tower.least_shifts:
        return None
    mean = sum(fish for fish, _ in shifts) / standing
    # One shift has no other to differ from: the others are taken to be as unsure as it is large.
    between = (
        sum((fish - mean) ** 2 for fish, _ in shifts) / (standing - 1) if shifts[1:] else mean**2
    )
    within = sum(variance for _, variance in shifts)
    variance = (possible - standing) * possible * between / standing + possible / standing * within
    fish = round(possible * mean, 9)
    return Expanded(math.floor(fish + 0.5), fish, variance, standing < possible)


def _shift(tower: Tower, valid: list[Hour], species: str) -> tuple[float, float]:
    """Its fish and their variance. Each valid count stands for an equal part of the shift."""
    rates = {one.hour: one.counts.get(species, 0) / one.counted_minutes for one in valid}
    neighbours = ((rates[one], rates[later]) for one, later in pairwise(rates) if later == one + 1)
    spread, minutes = (
        successive_variance(neighbours, len(rates)),
        60 * tower.shift_hours / len(rates),
    )
    return (
        minutes * sum(rates.values()),
        sum(period_variance(spread, minutes, one.counted_minutes) for one in valid),
    )
