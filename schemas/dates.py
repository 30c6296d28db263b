"""Dates and times of day, as crews type and read them."""

import re
from collections.abc import Iterable
from datetime import date, timedelta

from schemas.errors import Refusal
from schemas.text import one_line

ONE_DAY = timedelta(days=1)
EARLIEST_YEAR = 1850
MONTH_NAMES = (
    "january february march april may june july august september october november december"
)


def short(day: date) -> str:
    """`20 Jun`"""
    return f"{day.day} {day:%b}"


def long(day: date) -> str:
    """`Tue 20 Jun 2023`"""
    return f"{day:%a} {short(day)} {day.year}"


def each_day(first: date, last: date) -> list[date]:
    return list(map(date.fromordinal, range(first.toordinal(), last.toordinal() + 1)))


def stretches(days: Iterable[date]) -> list[tuple[date, date]]:
    """The first and last of each unbroken run of days, in order."""
    every = set(days)
    firsts = sorted(day for day in every if day - ONE_DAY not in every)
    lasts = sorted(day for day in every if day + ONE_DAY not in every)
    return list(zip(firsts, lasts, strict=True))


def from_day_of_year(year: int, day_of_year: int) -> date:
    return min(date(year, 1, 1) + timedelta(days=day_of_year - 1), date(year, 12, 31))


def read_date(text: str, year: int | None = None) -> date:
    """`2023-06-20`; where a `year` to assume is given, also `6/20`, `6/20/2023` and `20 Jun`."""
    text = text.strip()
    try:
        if found := re.fullmatch(r"([0-9]{4})-([0-9]{1,2})-([0-9]{1,2})", text):
            day = date(*map(int, found.groups()))
        elif year and (found := re.fullmatch(r"([0-9]{1,2})/([0-9]{1,2})(?:/([0-9]{4}))?", text)):
            day = date(int(found[3] or year), int(found[1]), int(found[2]))
        elif year and (
            found := re.fullmatch(r"([0-9]{1,2}) ?([a-z]{3,})( [0-9]{4})?", text.lower())
        ):
            month = [name.startswith(found[2]) for name in MONTH_NAMES.split()].index(True) + 1
            day = date(int(found[3] or year), month, int(found[1]))
        else:
            raise ValueError(text)
    except ValueError:
        forms = "2023-06-20 or 6/20" if year else "2023-06-20"
        raise Refusal(f'"{one_line(text)}" is not a date. Write it like {forms}.', "date") from None
    if not EARLIEST_YEAR <= day.year <= 2999:
        raise Refusal(f"{day} is not a possible date. Check the year.", "date")
    return day


def read_time(text: str) -> str:
    """`9:00`, `900` or `0900`, as `09:00`."""
    found = re.fullmatch(r"([0-9]{1,2})[:.]?([0-5][0-9])", text.strip())
    if not found or int(found[1]) > 23:
        raise Refusal(f'"{one_line(text)}" is not a time. Write it like 14:30 or 1430.', "time")
    return f"{int(found[1]):02}:{found[2]}"


def minute_of_day(time: str) -> int:
    return int(time[:2]) * 60 + int(time[3:])


def clock_time(minute: int) -> str:
    return f"{minute // 60:02}:{minute % 60:02}"
