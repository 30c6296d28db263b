"""Daily counts laid out by season and day of the season."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from schemas.seasons import YEARS, Calendar

Floats = NDArray[np.float64]
Days = NDArray[np.intp]
Flags = NDArray[np.bool_]

DAYS = 366
DAYS_AGO = np.subtract.outer(np.arange(DAYS), np.arange(DAYS))
"""Row d, column t: how many days before d the day t was."""


@dataclass(frozen=True, eq=False)
class Season:
    year: int
    fish: Floats
    """Fish counted on each day, 0 where none were."""
    whole: Flags
    """Days counted in full. Any other is a gap, on which `fish` is only a least number."""
    missed: Floats
    """The crew's own estimate of fish not counted in a gap; NaN where they gave none."""
    calendar: Calendar = YEARS

    def index(self, day: date) -> int:
        """A date's place in the arrays: 0 is the season's first day."""
        return (day - self.calendar.first(self.year)).days

    def date_at(self, index: float) -> date:
        return self.calendar.date_of(int(index) + 1, self.year)

    @cached_property
    def cumulative(self) -> Floats:
        return np.cumsum(self.fish)

    @cached_property
    def upstream(self) -> Floats:
        """`fish` without the days of net downstream passage, which say nothing of timing."""
        return self.fish.clip(0)

    @property
    def total(self) -> float:
        return float(self.cumulative[-1])

    @cached_property
    def shares(self) -> Floats:
        """The share of the season's count that had passed by the end of each day."""
        return np.clip(self.cumulative / self.total, 0, 1)

    @property
    def run_days(self) -> range:
        """From the first fish to the last."""
        days = np.flatnonzero(self.fish)
        return range(days[0], days[-1] + 1) if days.size else range(0)

    @cached_property
    def seen(self) -> Flags:
        """Days with any count, whole or partial."""
        seen: Flags = self.whole | (self.fish != 0)
        return seen

    @property
    def watched(self) -> range:
        """From the first day with any count to the last."""
        days = np.flatnonzero(self.seen)
        return range(days[0], days[-1] + 1) if days.size else range(0)


@dataclass(frozen=True)
class Expected:
    """A season's total as foreseen from outside: a preseason forecast, or tags x recapture rate."""

    fish: float
    since: date | None = None
    """Forecasts for earlier days do not know of it."""


@dataclass(frozen=True, eq=False)
class Passage:
    """All that a forecast may know of one species at one place."""

    counts: Mapping[date, float]
    """Net fish a day, over all seasons. An absent day is a gap, never a zero."""
    partial: Collection[date] = ()
    """Days in `counts` that were only partly counted."""
    missed: Mapping[date, float] = field(default_factory=dict)
    """The crew's own estimates of fish not counted on gap days."""
    leave_out: Collection[int] = ()
    keep: Collection[int] = ()
    """These two overrule the finding of which seasons were cut short."""
    expected: Mapping[int, Expected] = field(default_factory=dict)
    calendar: Calendar = YEARS

    @cached_property
    def seasons(self) -> dict[int, Season]:
        """Every season with a count, in order."""
        season_of, partial = self.calendar.season_of, set(self.partial)
        seasons = {year: self._blank(year) for year in sorted(set(map(season_of, self.counts)))}
        for day, fish in self.counts.items():
            season = seasons[season_of(day)]
            season.fish[index := season.index(day)] = fish
            season.whole[index] = day not in partial
        for day, fish in self.missed.items():
            if counted := seasons.get(season_of(day)):
                counted.missed[counted.index(day)] = fish
        return seasons

    def season(self, year: int) -> Season:
        return self.seasons.get(year) or self._blank(year)

    def _blank(self, year: int) -> Season:
        fish, whole = np.zeros(DAYS), np.zeros(DAYS, dtype=bool)
        return Season(year, fish, whole, np.full(DAYS, np.nan), self.calendar)
