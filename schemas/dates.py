"""Dates and times of day, as crews type and read them."""

import re
from collections.abc import Callable, Iterable
from datetime import date, timedelta

from schemas.errors import Refusal
from schemas.text import one_line

ONE_DAY = timedelta(days=1)
EARLIEST_YEAR, LATEST_YEAR = 1850, 2999
MONTH_NAMES = (
    "january february march april may june july august september october november december"
)


def short(day: date) -> str:
    """`20 Jun`"""
    return f"{day.day} {day:%b}"


def short_from(day: date, today: date) -> str:
    """As `short`, with the year if it is not that of `today`."""
    return short(day) if day.year == today.year else f"{short(day)} {day.year}"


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


def read_date(text: str, year_of: Callable[[int, int], int] | None = None) -> date:
    """`2023-06-20`; given the year of a month and day, also `6/20`, `6/20/2023` and `20 Jun`."""
    text = text.strip()
    try:
        if found := re.fullmatch(r"([0-9]{4})-([0-9]{1,2})-([0-9]{1,2})", text):
            day = date(*map(int, found.groups()))
        elif year_of:
            month, of_month, year = _spoken(text)
            day = date(year_of(month, of_month) if year is None else year, month, of_month)
        else:
            raise ValueError(text)
    except ValueError:
        forms = "2023-06-20 or 6/20" if year_of else "2023-06-20"
        raise Refusal(f'"{one_line(text)}" is not a date. Write it like {forms}.', "date") from None
    if not EARLIEST_YEAR <= day.year <= LATEST_YEAR:
        raise Refusal(f"{day} is not a possible date. Check the year.", "date")
    return day


def read_month_day(text: str) -> tuple[int, int]:
    """`07-01`, `7/1` or `1 Jul`: a date that every year has."""
    try:
        month, day, year = _spoken(re.sub(r"^([0-9]{1,2})-(?=[0-9])", r"\1/", text.strip()))
        date(2001, month, day)
    except ValueError:
        year = 0
    if year is not None:
        raise Refusal(f'"{one_line(text)}" is not a month and day such as 07-01, 7/1 or 1 Jul.')
    return month, day


def _spoken(text: str) -> tuple[int, int, int | None]:
    """The month, the day and any year."""
    if found := re.fullmatch(r"([0-9]{1,2})/([0-9]{1,2})(?:/([0-9]{4}))?", text):
        return int(found[1]), int(found[2]), int(found[3]) if found[3] else None
    if found := re.fullmatch(r"([0-9]{1,2}) ?([a-z]{3,})( [0-9]{4})?", text.lower()):
        month = [name.startswith(found[2]) for name in MONTH_NAMES.split()].index(True) + 1
        return month, int(found[1]), int(found[3]) if found[3] else None
    raise ValueError(text)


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
