"""A tower's hours: a grid with a row for each shift or day, or a list with a row for each hour."""

import re
from collections.abc import Callable, Iterator, Sequence
from datetime import date

from fieldapp.files.kinds import labels
from fieldapp.files.layout.days import Days, day_column
from fieldapp.files.layout.hours import first_hours, hour_columns, listed_hours
from fieldapp.files.layout.sheet import Column, Sheet
from fieldapp.files.options import written
from fieldapp.files.questions import Question
from fieldapp.files.rows import HourRow
from fieldapp.files.values.numbers import Unreadable, number
from fieldapp.files.values.words import NOT_COUNTED, listed, quoted, species_among, words
from schemas.errors import Refusal
from schemas.fields import MAX_FISH
from schemas.plan import Tower
from schemas.records import NO_COUNT

OF_CLARITY = re.compile("(?i)clarity|visibility")
_DOWN = ("downstream", "subtract")


def read_hours(sheet: Sheet, tower: Tower) -> list[HourRow]:
    """Every cell of every row, blanks too: a blank is zero where the water was clear."""
    of_clarity = sheet.setting.of_clarity
    species = "" if of_clarity else _species(sheet)
    key = day_column(sheet)  # Of the rows that are left.
    assert key
    days, grid = Days(sheet, key), hour_columns(sheet)
    pairs: list[tuple[Column | None, Column | None]]
    if grid:
        starts, needed = first_hours(sheet, tower, grid), f"shift, from 1 to {tower.shifts}"
        pairs = [(None, one) if of_clarity else (one, None) for one in grid]
    else:
        starts, needed = listed_hours(sheet, days), "hour"
        pairs = [(None if of_clarity else _count_column(sheet, species), sheet.one("clarity"))]
    cells = [
        (
            sheet.read(counts, "count", _count(sheet)),
            sheet.read(clarity, "clarity", _clarity(sheet, tower)),
            [text.lower() in NOT_COUNTED for text in counts.cells] if counts else None,
        )
        for counts, clarity in pairs
    ]
    if not (grid or of_clarity):
        _take_off_downstream(sheet, species, cells[0][0])
    columns = [one for pair in pairs for one in pair if one]
    rows = [
        HourRow(
            day, start + n, species, sheet.lines[row], fish[row], clarity[row], bool(no and no[row])
        )
        for row, day, start in _placed(sheet, columns, days, starts, needed)
        for n, (fish, clarity, no) in enumerate(cells)
    ]
    return rows if any(one.written for one in rows) else []


def _placed(
    sheet: Sheet, columns: Sequence[Column], days: Days, starts: Sequence[int | None], needed: str
) -> Iterator[tuple[int, date, int]]:
    """Each row that has a day and a first hour of its own, with them."""
    lines, unreadable = dict[tuple[date, int], int](), sheet.faults.lines
    for row, line in enumerate(sheet.lines):
        day, start = days.of(row), starts[row]
        if not any(column.cells[row] in column.values for column in columns):
            sheet.faults.excuse([line])  # A form may run on, blank, to the end of the season.
            if day is None or start is None or (day, start) in lines:
                continue
        if day is None:
            continue
        if start is None:
            if line not in unreadable:
                sheet.faults.add(line, f"it needs its {needed}.")
        elif (first := lines.setdefault((day, start), line)) != line:
            sheet.faults.add(line, f"{day} has these hours on line {first} too. Mend one of them.")
        else:
            yield row, day, start


def _count_column(sheet: Sheet, species: str) -> Column:
    if kinds := next((one for one in sheet.all("type") if one.values), None):
        raise Refusal(
            f"{sheet.name} tells its hours' fish apart in column {quoted(kinds.heading)}. Give "
            "each hour one net count, with a minus for downstream; or, if they all went upstream, "
            f"add {sheet.option_for(kinds, 'ignore')}.",
            "options",
        )
    every = [one for one in _counts_of(sheet, species) if one.meaning.detail not in _DOWN]
    found = (
        [one for one in every if one.given]
        or [one for one in every if one.meaning.species]
        or every
    )
    if not found:
        raise Refusal(f"{sheet.name} has no column of {species}.", "species")
    if found[1:]:
        raise Question(
            f"{sheet.name} has a row for each hour. Which column has the fish that were seen, "
            "before any expansion?",
            [sheet.option_for(one, "count") for one in found],
        )
    return found[0]


def _counts_of(sheet: Sheet, species: str) -> list[Column]:
    return [one for one in sheet.all("count") if one.meaning.species in (None, species)]


def _take_off_downstream(sheet: Sheet, species: str, fish: list[int | None]) -> None:
    for column in _counts_of(sheet, species):
        if column.meaning.detail == "downstream" and column.values:
            raise Question(
                f"Are the fish in column {quoted(column.heading)} to come off each hour's count?",
                [sheet.option_for(column, one) for one in ("subtract", "ignore")],
            )
        if column.meaning.detail == "subtract":
            for row, n in enumerate(sheet.read(column, "taken off", _count(sheet))):
                fish[row] = (fish[row] or 0) - abs(n) if n else fish[row]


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


def _count(sheet: Sheet) -> Callable[[str], int]:
    def count(text: str) -> int:
        if (n := number(text, sheet.decimal_mark or "point")) % 1 or abs(n) > MAX_FISH:
            raise Unreadable("is not a whole number of fish.")
        return int(n)

    return count


def _clarity(sheet: Sheet, tower: Tower) -> Callable[[str], int]:
    def clarity(text: str) -> int:
        n = number(text, sheet.decimal_mark or "point")
        if n != NO_COUNT and not tower.has_clarity(n):
            raise Unreadable(f"is not a clarity from 1 to {tower.clarity_scale}, or {NO_COUNT}.")
        return int(n)

    return clarity
