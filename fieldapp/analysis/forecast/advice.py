"""The sampling rate that would reach the season's goal, with samples still spread over the run."""

from datetime import date, timedelta

import numpy as np

from fieldapp.analysis.forecast.estimate import LEVELS
from fieldapp.analysis.forecast.result import Advice, Interval
from fieldapp.analysis.forecast.track import Track

ROUND_RATES: tuple[int, ...] = (
    *range(1, 9),
    10,
    12,
    15,
    20,
    25,
    30,
    40,
    50,
    60,
    80,
    *range(100, 5001, 50),
)
STEADY_DAYS = 3
"""Advice stands for at least this long."""
AT_RISK = 0.25
"""A chance of missing the goal above which the advice becomes denser."""
SAFE = 0.10
"""The chance of missing it that new advice leaves."""
MOST_EXTRA = 0.5
"""How far over the goal, as a share of it, denser advice may be heading."""
FAR_TOO_MANY = 0.75
"""How far over it advice that was not accepted may drift before it is eased."""
TO_SPARE = 1.2
"""How many times the samples still needed the rate must safely give for the advice to ease."""
UNEVEN = 2
"""The most times denser or sparser than an even rate over the whole run that advice may be."""
TOO_LATE = 0.95
"""The share passed after which a change of rate would only touch the stragglers."""


class Adviser:
    """Advice for one season, reviewed at the end of each day in turn.

    It remembers what it advised, so that its advice is steady whether or not it is accepted.
    """

    def __init__(self, track: Track, goal: int) -> None:
        self._track = track
        self._goal = goal
        self._in_force = self._advised = 0
        self._changed = -STEADY_DAYS

    def review(
        self, day: date, taken: int, owed: int, in_force: int, sparsest: int
    ) -> Advice | None:
        """None while it is too early to forecast.

        `owed` is the next day's target, `in_force` its rate, and `sparsest` the plan's own rate
        for the season.
        """
        index, track = self._track.season.index(day), self._track
        if in_force not in (self._in_force, self._advised):  # a change that it had not advised
            self._advised = in_force
            self._changed = index if self._in_force else self._changed
        self._in_force, self._advised = in_force, min(self._advised, sparsest)
        if not track.shown[index]:
            return None
        if index >= self._changed + STEADY_DAYS:
            rate = self._better_rate(index, self._goal - taken - owed, sparsest)
            if rate != self._advised:
                self._advised, self._changed = rate, index
        to_come = track.to_come(index).on(0)
        possible = (to_come.likely, to_come.low, to_come.high)

        def samples(fish: float, rate: int) -> float:
            """What is owed counts only as far as fish remain to take it from."""
            return taken + min(fish, owed + fish / rate)

        # Once every fish is owed already, a denser rate would add nothing.
        every_fish = samples(to_come.likely, in_force) >= samples(to_come.likely, 1)
        rate = in_force if every_fish else self._advised
        return Advice(
            goal=self._goal,
            heading_for=Interval(*(samples(fish, in_force) for fish in possible)),
            in_force=in_force,
            rate=rate,
            since=day + timedelta(1),
            would_give=samples(to_come.likely, rate),
            at_most=Interval(*(samples(fish, 1) for fish in possible)),
            to_come=to_come.likely,
        )

    def _better_rate(self, day: int, needed: int, sparsest: int) -> int:
        track, standing = self._track, self._advised
        to_come = track.to_come(day)
        at_risk, safe = (
            float(np.interp(chance, LEVELS, to_come.spread[:, 0])) / max(needed, 1e-6)
            for chance in (AT_RISK, SAFE)
        )
        even = float(track.run.likely[day]) / self._goal
        if track.share.likely[day] >= TOO_LATE:
            return min(self._in_force, sparsest)
        limit = max(even / UNEVEN, to_come.likely[0] / (max(needed, 0) + MOST_EXTRA * self._goal))
        densest = min((one for one in ROUND_RATES if one >= limit), default=standing)
        too_many = to_come.likely[0] / standing - needed > FAR_TOO_MANY * self._goal
        if too_many and standing < min(densest, self._in_force):  # It was never accepted.
            standing = min(densest, self._in_force, sparsest)
        if needed > 0 and at_risk < standing:
            return min(standing, max(_round_down(safe), densest))
        eased = min(safe / TO_SPARE, even * UNEVEN)
        return max(standing, sparsest if eased >= sparsest else _round_down(eased))


def _round_down(rate: float) -> int:
    return max(one for one in ROUND_RATES if one <= max(1, rate))
