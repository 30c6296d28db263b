"""A tower's grid: a row for each shift or day, and a column for each of its hours."""

import re
from collections.abc import Callable
from datetime import date
from itertools import pairwise

from fieldapp.files.kinds import labels
from fieldapp.files.layout.days import Days
from fieldapp.files.layout.sheet import Column, Sheet
from fieldapp.files.rows import HourRow
from fieldapp.files.values.numbers import Unreadable, number
from fieldapp.files.values.words import folded, quoted
from schemas.errors import Refusal
from schemas.fields import MAX_FISH
from schemas.plan import Tower
from schemas.records import NO_COUNT

OF_CLARITY = re.compile("(?i)clarity|visibility")
_NUMBERED = re.compile(r"(?:period|per|hour|hr|[hpx])?([0-9]{1,2})")
_FEWEST_COLUMNS = 3


def hour_columns(sheet: Sheet) -> list[Column]:
    """Empty unless there are enough for a grid."""
    found = [one for one in sheet.columns if not one.given and _number_of(one) is not None]
    return found if len(found) >= _FEWEST_COLUMNS else []


def read_hours(sheet: Sheet, days: Days, tower: Tower) -> list[HourRow]:
    of_clarity, columns = sheet.setting.of_clarity, hour_columns(sheet)
    if not of_clarity and OF_CLARITY.search(sheet.table.grid.sheet or sheet.name):
        raise Refusal(
            f"{sheet.name} seems to hold clarity, not fish. Import the counts, and give this file "
            "as their clarity.",
            "file",
        )
    for one, later in pairwise(columns):
        if _number_of(later) != (_number_of(one) or 0) + 1:
            raise Refusal(
                f"In {sheet.name}, column {quoted(later.heading)} follows {quoted(one.heading)}. A "
                "grid's hours are numbered in a row, from midnight or from the start of a shift.",
                "file",
            )
    species = "" if of_clarity else labels.default_species(sheet)
    starts = _first_hours(sheet, tower, len(columns))
    what, parse = ("clarity", _clarity(sheet, tower)) if of_clarity else ("count", _count(sheet))
    cells = [sheet.read(column, what, parse) for column in columns]
    rows, lines = [], dict[tuple[date, int], int]()
    for row, line in enumerate(sheet.lines):
        filled = {n: value for n, column in enumerate(cells) if (value := column[row]) is not None}
        if not filled or (day := days.of(row)) is None:
            continue
        if (start := starts[row]) is None:
            sheet.faults.add(line, f"it needs its shift, from 1 to {tower.shifts}.")
        elif (first := lines.setdefault((day, start), line)) != line:
            sheet.faults.add(line, f"{day} has these hours on line {first} too. Mend one of them.")
        else:
            rows += [
                HourRow(day, start + n, species, line, *((None, value) if of_clarity else (value,)))
                for n, value in filled.items()
            ]
    return rows


def _number_of(column: Column) -> int | None:
    """Of `Period 1`, `X2`, `14`, `1400` or `14:00`."""
    heading = re.sub(r"^([0-9]{1,2}):?00(:00)?$", r"\1", column.heading)
    return int(found[1]) if (found := _NUMBERED.fullmatch(folded(heading))) else None


def _first_hours(sheet: Sheet, tower: Tower, width: int) -> list[int | None]:
    """Of each row."""
    if width == 24:
        return [0] * len(sheet.lines)
    shift = next((one for one in sheet.columns if folded(one.heading) == "shift"), None)
    if shift is None or width != tower.shift_hours:
        raise Refusal(
            f"{sheet.name} has {width} hours to a row. By the plan a grid has 24, or a column "
            f"{quoted('Shift')} and {tower.shift_hours}. Check the file, and the plan's shifts.",
            "file",
        )

    def first_hour(text: str) -> int:
        if (n := number(text, "point")) not in range(1, tower.shifts + 1):
            raise Unreadable(f"is not a shift from 1 to {tower.shifts}.")
        return (int(n) - 1) * width

    return sheet.read(shift, "shift", first_hour)


def _count(sheet: Sheet) -> Callable[[str], int]:
    def count(text: str) -> int:
        if (n := number(text, sheet.decimal_mark or "point")) % 1 or abs(n) > MAX_FISH:
            raise Unreadable("is not a whole number of fish.")
        return int(n)

    return count


def _clarity(sheet: Sheet, tower: Tower) -> Callable[[str], int]:
    def clarity(text: str) -> int:
        n = number(text, sheet.decimal_mark or "point")
        if n not in (NO_COUNT, *range(1, tower.clarity_scale + 1)):
            raise Unreadable(f"is not a clarity from 1 to {tower.clarity_scale}, or {NO_COUNT}.")
        return int(n)

    return clarity
