"""A tower's grid: a row for each shift or day, and a column for each of its hours."""

import re
from collections.abc import Callable
from dataclasses import replace
from datetime import date
from itertools import pairwise

from fieldapp.files.kinds import labels
from fieldapp.files.layout.days import Days, day_column
from fieldapp.files.layout.headings import Meaning
from fieldapp.files.layout.sheet import Column, Sheet
from fieldapp.files.options import written
from fieldapp.files.questions import Question
from fieldapp.files.rows import HourRow
from fieldapp.files.values.dates import clock_time
from fieldapp.files.values.numbers import Unreadable, is_number, number, plain_whole
from fieldapp.files.values.words import folded, listed, quoted, species_among, words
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


def prepare(sheet: Sheet, key: Column) -> None:
    """So that the margins are told from the data as in any table of counts."""
    for column in hour_columns(sheet):
        column.meaning = Meaning("count", "plain")
    if not (shift := _shift_column(sheet)):
        return
    dates = list(key.cells)
    for row, text in enumerate(shift.cells):
        if re.match(r"(?i)(day )?totals?\b|daily\b|sum\b", text):
            dates[row] = "Total"
        elif row and not dates[row] and is_number(text):  # A merged cell, saved as CSV.
            dates[row] = dates[row - 1]
    sheet.columns[sheet.columns.index(key)] = replace(key, cells=dates)


def read_hours(sheet: Sheet, tower: Tower) -> list[HourRow]:
    """Every cell of every row, blanks too: a blank is zero where the water was clear."""
    of_clarity, columns = sheet.setting.of_clarity, hour_columns(sheet)
    for one, later in pairwise(columns):
        if _number_of(later) != (_number_of(one) or 0) + 1:
            raise Refusal(
                f"In {sheet.name}, column {quoted(later.heading)} follows {quoted(one.heading)}. A "
                "grid's hours are numbered in a row, from midnight or from the start of a shift.",
                "file",
            )
    species = "" if of_clarity else _species(sheet)
    columns, key = hour_columns(sheet), day_column(sheet)  # Of the rows that are left.
    assert key
    days = Days(sheet, key)
    starts = _first_hours(sheet, tower, len(columns))
    what, parse = ("clarity", _clarity(sheet, tower)) if of_clarity else ("count", _count(sheet))
    cells = [sheet.read(column, what, parse) for column in columns]
    rows, lines = [], dict[tuple[date, int], int]()
    for row, line in enumerate(sheet.lines):
        day, start = days.of(row), starts[row]
        if not any(column.cells[row] in column.values for column in columns):
            sheet.faults.excuse([line])  # A form may run on, blank, to the end of the season.
            if day is None or start is None or (day, start) in lines:
                continue
        if day is None:
            continue
        if start is None:
            sheet.faults.add(line, f"it needs its shift, from 1 to {tower.shifts}.")
        elif (first := lines.setdefault((day, start), line)) != line:
            sheet.faults.add(line, f"{day} has these hours on line {first} too. Mend one of them.")
        else:
            values = ((None, one[row]) if of_clarity else (one[row], None) for one in cells)
            rows += [HourRow(day, start + n, species, line, *one) for n, one in enumerate(values)]
    return rows if any(one.written for one in rows) else []


def _species(sheet: Sheet) -> str:
    """A grid is one species'. The rows of any other are left out."""
    grid, chosen = sheet.table.grid, labels.chosen_species(sheet)
    if OF_CLARITY.search(grid.sheet or sheet.name):
        raise Refusal(
            f"{sheet.name} seems to hold clarity, not fish. Import the counts, and give this file "
            "as their clarity.",
            "file",
        )
    if named := labels.row_species(sheet):
        held = sorted({one.species for one in named if one.species})
        if not (chosen in held if chosen else len(held) == 1):
            holds = f"{sheet.name} holds {listed(held) or 'no species that is known'}."
            answers = [f"--species {one}" for one in held]
            raise Question(f"{holds} Import one at a time.", answers) if held else Refusal(holds)
        species = chosen or held[0]
        others = [row for row, one in enumerate(named) if one.species != species]
        sheet.leave_out(others, f"Left out the rows that are not {species}", decision=False)
        return species

    def species_in(name: str) -> str | None:
        return species_among(words(name), sheet.setting.local_species)[0]

    species = labels.default_species(sheet)
    if (other := species_in(grid.sheet or sheet.name)) not in (None, species):
        own = [written("--sheet", one) for one in grid.other_sheets if species_in(one) == species]
        said = f"{quoted(grid.sheet or sheet.name)} seems to hold {other}, not {species}."
        if own and not sheet.options.sheet:
            raise Question(said, own, "sheet")
        sheet.decide(f"{said} It was read as {species}.")
    return species


def _shift_column(sheet: Sheet) -> Column | None:
    return next((one for one in sheet.columns if folded(one.heading) == "shift"), None)


def _number_of(column: Column) -> int | None:
    """Of `Period 1`, `X2`, `14`, `1400`, `2 PM` or `14:00-14:20`."""
    if found := _NUMBERED.fullmatch(folded(plain_whole(column.heading))):
        return int(found[1])
    start = re.split("[-–]", column.heading)[0].strip()
    time = clock_time(start) if re.match("[0-9]", start) else None
    return int(time[:2]) if time and time.endswith(":00") else None


def _first_hours(sheet: Sheet, tower: Tower, width: int) -> list[int | None]:
    """Of each row."""
    if width == 24:
        return [0] * len(sheet.lines)
    shift = _shift_column(sheet)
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
