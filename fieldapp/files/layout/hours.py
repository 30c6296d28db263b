"""Which hour of the day each cell of a tower's file is."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from fieldapp.files.layout.days import Days
from fieldapp.files.layout.headings import Meaning
from fieldapp.files.layout.sheet import Column, Sheet
from fieldapp.files.options import written
from fieldapp.files.values.dates import clock_time
from fieldapp.files.values.numbers import Unreadable, is_number, plain_whole
from fieldapp.files.values.words import folded, quoted
from schemas.errors import Refusal
from schemas.plan import Tower

_NUMBERED = re.compile(r"(?:period|per|hour|hr|count|clarity|[hpx])?([0-9]{1,2})")
_SHIFT = re.compile(r"(?:shift|s)?([0-9]{1,2})(?:st|nd|rd|th)?")
_ROMAN = {name: n for n, name in enumerate(("i", "ii", "iii", "iv", "v", "vi"), 1)}
_NAMED_HOURS = {"midnight": 0, "noon": 12}
_FEWEST_COLUMNS, _FEWEST_ROWS = 3, 4


def hour_columns(sheet: Sheet) -> list[Column]:
    """Empty unless there are enough for a grid."""
    found = [one for one in sheet.columns if not one.given and _number_of(one) is not None]
    return found if len(found) >= _FEWEST_COLUMNS else []


def prepare(sheet: Sheet, tower: Tower, key: Column) -> None:
    """So that the margins are told from the data as in any table of counts."""
    for column in hour_columns(sheet):
        column.meaning = Meaning("count", "plain")
    if not (shift := _shift_column(sheet)):
        return
    dates = list(key.cells)
    for row, text in enumerate(shift.cells):
        if re.match(r"(?i)(day )?totals?\b|daily\b|sum\b", text):
            dates[row] = "Total"
        elif row and not dates[row] and _shift_start(sheet, tower, text) is not None:
            dates[row] = dates[row - 1]  # A merged cell, saved as CSV.
    sheet.columns[sheet.columns.index(key)] = replace(key, cells=dates)


def first_hours(sheet: Sheet, tower: Tower, columns: list[Column]) -> list[int | None]:
    """Of each row of a grid."""
    for one, later in pairwise(columns):
        if _number_of(later) != (_number_of(one) or 0) + 1:
            raise Refusal(
                f"In {sheet.name}, column {quoted(later.heading)} follows {quoted(one.heading)}. A "
                "grid has a row for each day or shift, with its hours in order across it.",
                "file",
            )
    shift, width = _shift_column(sheet), len(columns)
    if width == 24:
        return [0] * len(sheet.lines)
    if shift is None and not _NUMBERED.fullmatch(folded(plain_whole(columns[0].heading))):
        first = _number_of(columns[0]) or 0
        if first + width <= 24:  # Only the hours of daylight.
            return [first] * len(sheet.lines)
    if shift is None or width != tower.shift_hours:
        raise Refusal(
            f"{sheet.name} has {width} hours to a row. By the plan a grid has 24, or a column "
            f"{quoted('Shift')} and {tower.shift_hours}, or headings such as 6:00. Check the file, "
            "and the plan's shifts.",
            "file",
        )

    def start(text: str) -> int:
        if (hour := _shift_start(sheet, tower, text)) is None:
            raise Unreadable(
                f"is not a shift from 1 to {tower.shifts}. {written('--value', f'{text}=N')} says "
                "which it is."
            )
        return hour

    return sheet.read(shift, "shift", start)


def is_a_list(sheet: Sheet, key: Column) -> bool:
    """A day has rows for several hours, and not only for the water beside one count."""
    figures = sheet.all("clarity" if sheet.setting.of_clarity else "count")
    if not any(one.values for one in figures):
        return False
    dates: Sequence[object]
    if (clock := sheet.one("time")) and clock.values:
        dates, times = key.cells, clock.cells
    elif len(set((days := Days(sheet, key)).times)) >= _FEWEST_ROWS:
        dates, times = [days.of(row) for row in range(len(sheet.lines))], days.times
    else:
        return False
    beside_water = bool(sheet.all("temperature", "stage", "logger"))
    hours: defaultdict[object, set[int | None]] = defaultdict(set)
    for row, time in enumerate(times):
        if not beside_water or any(is_number(one.cells[row]) for one in figures):
            hours[dates[row]].add(_hour_in(time))
    return any(len(each - {None}) >= _FEWEST_ROWS for each in hours.values())


def listed_hours(sheet: Sheet, days: Days) -> list[int | None]:
    """Of each row of a list."""

    def hour(text: str) -> int:
        if (found := _hour_in(text)) is None or found == 24:
            raise Unreadable("is not an hour from 0 to 23, or a time in one.")
        return found

    if (clock := sheet.one("time")) and clock.values:
        return sheet.read(clock, "hour", hour)
    return [int(time[:2]) if time else None for time in days.times]


def _shift_column(sheet: Sheet) -> Column | None:
    return next((one for one in sheet.columns if folded(one.heading) == "shift"), None)


def _shift_start(sheet: Sheet, tower: Tower, text: str) -> int | None:
    meant = plain_whole(sheet.told(text) or text)
    found = _SHIFT.fullmatch(folded(meant))
    n = int(found[1]) if found else _ROMAN.get(folded(meant))
    start = _hour_of(meant) if n is None else (n - 1) * tower.shift_hours
    return start if start in range(0, 24, tower.shift_hours) else None


def _number_of(column: Column) -> int | None:
    """Of `Period 1`, `X2`, `14`, `1400`, `2 PM` or `14:00-14:20`."""
    found = _NUMBERED.fullmatch(folded(plain_whole(column.heading)))
    return int(found[1]) if found else _hour_of(column.heading)


def _hour_of(text: str) -> int | None:
    """That on which a time or a span of time begins, if it does on the hour."""
    start = _start_of(text)
    if re.fullmatch("24(:?00)?", start):
        return 24
    time = clock_time(start) if re.match("[0-9]", start) else None
    return int(time[:2]) if time and time.endswith(":00") else _NAMED_HOURS.get(folded(start))


def _hour_in(text: str) -> int | None:
    """As `_hour_of`, for a count that may have begun late."""
    if (hour := _hour_of(text)) is None and (time := clock_time(_start_of(text))):
        return int(time[:2])
    return hour


def _start_of(span: str) -> str:
    return re.split("[-–]", span)[0].strip()
