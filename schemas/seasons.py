"""What a season is: a year of days from the plan's start, named by the year in which it begins."""

import re
from datetime import date, timedelta
from typing import NamedTuple, Self

from schemas import dates
from schemas.errors import Refusal
from schemas.text import one_line

_NEAR_DAYS = 90
"""A date typed with no year means the one this close, even if that is in another season."""
_COMMON, _DAYS = 2001, 365
"""A season with no 29 February, whatever its start, and its length."""


class Calendar(NamedTuple):
    """The month and day on which each season starts."""

    month: int = 1
    day: int = 1

    @classmethod
    def starting(cls, text: str) -> Self:
        """From `07-01`."""
        return cls(*dates.read_month_day(text))

    def __str__(self) -> str:
        return f"{self.month:02}-{self.day:02}"

    @property
    def crosses_new_year(self) -> bool:
        return self != (1, 1)

    def season_of(self, day: date) -> int:
        return day.year - ((day.month, day.day) < self)

    def first(self, season: int) -> date:
        return date(season, self.month, self.day)

    def last(self, season: int) -> date:
        return self.first(season + 1) - dates.ONE_DAY

    def year_of(self, season: int, month: int, day: int) -> int:
        """The year in which a season has that month and day."""
        return season + ((month, day) < self)

    def years_of(self, season: int) -> range:
        """The calendar years that a season lies in."""
        return range(season, season + 1 + self.crosses_new_year)

    def label(self, season: int) -> str:
        """`2023`, or `2023-24`."""
        return f"{season}-{(season + 1) % 100:02}" if self.crosses_new_year else str(season)

    def cell(self, season: int) -> int | str:
        """For a table, where a plain year stays a number."""
        return self.label(season) if self.crosses_new_year else season

    # Days of the season, of which the first is 1

    @property
    def day_name(self) -> str:
        return "day of the season" if self.crosses_new_year else "day of the year"

    def number(self, day: date) -> int:
        return (day - self.first(self.season_of(day))).days + 1

    def date_of(self, number: int, season: int = _COMMON) -> date:
        """Day 366 of a shorter season is its last. With no season, one that has no leap day."""
        return min(self.first(season) + timedelta(number - 1), self.last(season))

    def leap_date_of(self, number: int) -> date:
        return self.date_of(number, self.season_of(date(2004, 2, 29)))

    def leap_number(self, day: date) -> int:
        """That of its month and day in a season with a leap day, and so the same in every year."""
        year = self.year_of(self.season_of(date(2004, 2, 29)), day.month, day.day)
        return self.number(day.replace(year=year))

    def moved(self, day: date, season: int) -> date:
        """The same day of another season."""
        return self.date_of(self.number(day), season)

    def renumbered(self, number: int, counted_from: "Calendar") -> int:
        """The number here of the date that has `number` under another start."""
        if counted_from == self:
            return number
        shift = (counted_from.first(_COMMON) - self.first(_COMMON)).days
        return (min(number, _DAYS) - 1 + shift) % _DAYS + 1

    # Dates as they are typed

    def read_in(self, text: str, season: int) -> date:
        """One with no year is in that season."""
        return dates.read_date(text, lambda month, day: self.year_of(season, month, day))

    def read_near(self, text: str, near: date) -> date:
        """One with no year is in the season of `near`; but 12/31 on 1 January is yesterday."""

        def year(month: int, day: int) -> int:
            usual = self.year_of(self.season_of(near), month, day)
            apart = {
                y: abs(date(y, month, min(day, 28)) - near).days for y in (usual - 1, usual + 1)
            }
            return next((y for y, days in apart.items() if days <= _NEAR_DAYS), usual)

        return dates.read_date(text, year)


YEARS = Calendar()
"""Seasons that are calendar years."""


def season_named(text: str) -> int | None:
    """`2023`, or the season that `2023-24` or `2023/2024` begins."""
    found = re.fullmatch(r"([0-9]{4})(?: ?[-–/] ?([0-9]{2}|[0-9]{4}))?", text.strip())
    if not found or (found[2] and not str(int(found[1]) + 1).endswith(found[2])):
        return None
    return int(found[1]) if dates.EARLIEST_YEAR <= int(found[1]) <= dates.LATEST_YEAR else None


def read_season(text: str, field: str = "season") -> int:
    if (season := season_named(text)) is None:
        raise Refusal(
            f'"{one_line(text)[:40]}" is not a season. Give its year, such as 2023.', field
        )
    return season
