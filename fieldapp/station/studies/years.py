"""Seasons side by side, date against date, and against the mean of the ten before."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from statistics import fmean

from fieldapp.rules.passage import Passage
from schemas.seasons import Calendar

MEAN_OF = 10


@dataclass(frozen=True)
class Years:
    calendar: Calendar
    counts: dict[int, dict[int, int]]
    """By season, and then by the date's `leap_number`. A day that was not counted is absent."""

    @classmethod
    def of(cls, passages: Mapping[date, Passage], calendar: Calendar) -> "Years":
        counts: dict[int, dict[int, int]] = {}
        for day, one in passages.items():
            if one.count is not None:
                counts.setdefault(calendar.season_of(day), {})[calendar.leap_number(day)] = (
                    one.count
                )
        return cls(calendar, counts)

    def before(self, year: int) -> list[int]:
        """Of the ten seasons before one, those in which the species was counted."""
        return [one for one in self.counts if year - MEAN_OF <= one < year]

    def through(self, year: int, day: int) -> int | None:
        counts = self.counts.get(year)
        return None if counts is None else sum(n for when, n in counts.items() if when <= day)

    def mean_through(self, year: int, day: int) -> float | None:
        """Of counted fish, so a season with a gap or an early end pulls it down."""
        totals = [self.through(one, day) or 0 for one in self.before(year)]
        return fmean(totals) if totals else None

    def mean_on(self, year: int, day: int) -> float | None:
        """Over the seasons that counted that day."""
        counts = [self.counts[one][day] for one in self.before(year) if day in self.counts[one]]
        return fmean(counts) if counts else None
