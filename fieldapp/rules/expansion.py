"""Timed counts expanded to whole periods, for days with too many fish to count one by one."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from schemas.dates import clock_time, minute_of_day
from schemas.records import Period

_SHORTEST_PACE_MINUTES = 30  # One school of fish is not a pace.


class Span(NamedTuple):
    """Minutes of the day; `end` is the first one outside."""

    start: int
    end: int

    def __str__(self) -> str:
        return f"{clock_time(self.start)}-{clock_time(self.end)}"

    def overlaps(self, other: "Span") -> bool:
        return self.start < other.end and other.start < self.end


def span(period: Period) -> Span:
    start = minute_of_day(period.start)
    return Span(start, start + period.minutes)


def expand(period: Period) -> int:
    """The count scaled to the period's own minutes, to the nearest fish."""
    return (2 * period.n * period.minutes + period.counted_minutes) // (2 * period.counted_minutes)


class Expanded(NamedTuple):
    fish: int
    """In whole fish."""
    unrounded: float
    variance: float
    shift_missing: bool = False


def expand_day(periods: Sequence[Period]) -> Expanded:
    """Of one species' periods, in order. Each is rounded; counts compare as fish a minute."""
    rates = [one.n / one.counted_minutes for one in periods]
    # One period has no neighbour to differ from: it is taken to vary as a Poisson count does.
    spread = (
        successive_variance(pairwise(rates), len(rates))
        if rates[1:]
        else abs(rates[0]) / periods[0].counted_minutes
    )
    return Expanded(
        sum(map(expand, periods)),
        sum(rate * one.minutes for rate, one in zip(rates, periods, strict=True)),
        sum(period_variance(spread, one.minutes, one.counted_minutes) for one in periods),
    )


def period_variance(spread: float, minutes: float, counted_minutes: int) -> float:
    """What one count adds to a total's variance. `spread` is the s2 of fish a minute."""
    return spread * minutes * (minutes - counted_minutes)


def successive_variance(neighbours: Iterable[tuple[float, float]], counts: int) -> float:
    """The s2 of a systematic sample, from the differences between neighbouring counts."""
    return sum((later - earlier) ** 2 for earlier, later in neighbours) / (2 * (counts - 1))


def gaps(periods: Iterable[Period]) -> list[Span]:
    """The stretches between the first period and the last that no period covers."""
    found = []
    reached: int | None = None
    for start, end in sorted(map(span, periods)):
        if reached is not None and start > reached:
            found.append(Span(reached, start))
        reached = max(end, reached or 0)
    return found


def daily_pace(fish: int, minutes_counting: float, counting_hours: int) -> int:
    """What the day comes to if fish keep passing as they have so far."""
    minutes = max(minutes_counting, _SHORTEST_PACE_MINUTES)
    return max(fish, round(fish * counting_hours * 60 / minutes))
