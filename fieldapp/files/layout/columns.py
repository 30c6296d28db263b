"""Laying a table out as columns: what each means, and which rows are data."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cache
from itertools import pairwise

from fieldapp.files.layout.headings import Meaning, meaning
from fieldapp.files.layout.sheet import Column, Sheet
from fieldapp.files.layout.table import Interpreter, letter
from fieldapp.files.options import EVERY_LOCATION, Options, pairs, written
from fieldapp.files.values.dates import MONTHS, written_date
from fieldapp.files.values.numbers import is_number
from fieldapp.files.values.words import folded, listed, quoted
from schemas.errors import Refusal
from schemas.species import Species

_FLAGS = {"y", "n", "yes", "no", "true", "false", "x", "e", "*"}
_UNSEXED = re.compile(r"(sex ?)?(unknown|unk|unsexed|undetermined)( ?sex)?")
_CUT_DATE = re.compile(r"([0-9/.-]{6,10}) +([0-9])")
_CUT_TIME = re.compile(r"(12|[0-9]?)(:[0-9]{2}.*)")


def interpreter(options: Options, local: Sequence[Species]) -> Interpreter:
    given = _given(options, local)
    by_heading = cache(lambda heading: meaning(heading, local))

    def interpret(heading: str, index: int) -> Meaning:
        if given and (told := given.get(folded(heading or f"column {letter(index)}"))):
            return told
        return by_heading(heading)

    return interpret


def lay_out(sheet: Sheet) -> None:
    table, given = sheet.table, _given(sheet.options, sheet.setting.local_species)
    interpret = interpreter(sheet.options, sheet.setting.local_species)
    rows, width = table.grid.rows[table.first :], len(table.headings)
    sheet.lines = table.grid.lines[table.first : table.first + len(rows)]
    if set(map(len, rows)) != {width}:
        rows = _evened(sheet, rows, width)
    for index, heading in enumerate(table.headings):
        name = heading or f"column {letter(index)}"
        cells = [row[index].strip() for row in rows]
        told = folded(name) in given
        if heading or told or any(cells):
            sheet.columns.append(Column(name, interpret(heading, index), cells, told))
    names = [column.heading for column in sheet.columns]
    for name, _ in pairs("--column", sheet.options.columns):
        if folded(name) not in map(folded, names):
            raise Refusal(
                f"{sheet.name} has no column {quoted(name)}. "
                f"It has {listed([quoted(one) for one in names], 40)}.",
                "options",
            )
    for column in sheet.columns:
        if not column.given:
            column.meaning = _by_content(sheet, column)
    _mend_cut_times(sheet)
    if any(re.fullmatch("0?[0-9]00|1[0-8]00", name) for name in names):
        for column in sheet.columns:  # Beside 0800, 1900 and 2000 are hours and no years.
            if column.meaning.year and not column.given:
                column.meaning = Meaning()
    for one, other in pairwise(sheet.all("date")):
        if folded(one.heading) == folded(other.heading) and one.cells != other.cells:
            raise Refusal(
                f"{sheet.name} has tables side by side, each with its own column "
                f"{quoted(one.heading)}. Put each in a sheet or a file of its own.",
                "file",
            )


def choose_location(sheet: Sheet) -> None:
    """Keep the rows of one place, unless the person asks for all of them."""
    wanted = sheet.options.location
    places = [column for column in sheet.all("location") if column.values]
    if wanted == EVERY_LOCATION:
        return
    if wanted and not places:
        raise Refusal(
            f"{sheet.name} has no column of locations. Name it with --column NAME=location.",
            "options",
        )
    if wanted:
        matching = [
            (column, same)
            for column in places
            if (same := {text for text in column.values if folded(text) == folded(wanted)})
        ]
        if not matching:
            known = listed(sorted({quoted(text) for one in places for text in one.values}), 20)
            raise Refusal(f"{sheet.name} has no location {quoted(wanted)}. It has {known}.")
        column, same = matching[0]
        sheet.notices.append(f"Only the rows for {quoted(wanted)} were read.")
        sheet.keep([row for row, text in enumerate(column.cells) if text in same])
    for column in sorted(sheet.all("location"), key=lambda one: all(map(is_number, one.values))):
        names = sorted({folded(text): text for text in sorted(column.values)}.values())
        if len(names) > 1 and not wanted:
            raise Refusal(
                f"{sheet.name} has {len(names)} locations in column {quoted(column.heading)}: "
                f"{listed([quoted(name) for name in names], 20)}. Choose one, as with "
                f"{written('--location', names[0])}, or add them together with --location all.",
                "options",
            )
        column.read_as = f"location ({quoted(names[0])[1:-1]})" if names else ""


def _given(options: Options, local: Sequence[Species]) -> dict[str, Meaning]:
    given = {}
    for name, told in pairs("--column", options.columns):
        found = Meaning("ignore") if folded(told) == "ignore" else meaning(told, local)
        if not found.role:
            raise Refusal(
                f"{quoted(told)} is not a meaning for a column. Use a species, or a usual heading "
                "such as date, count, estimate, jacks, length-mm, sex, age, temp-f, stage-ft or "
                "location; or ignore.",
                "options",
            )
        given[folded(name)] = found
    return given


def _evened(sheet: Sheet, rows: list[list[str]], width: int) -> list[list[str]]:
    """Rows of the headings' width. Where cells may have slipped a column, that is a fault."""
    separator = sheet.table.grid.separator
    usual = Counter(len(row) for row in rows if any(row)).most_common(1)
    longest = max(width, usual[0][0] if usual else 0)
    ends_in_note = meaning(sheet.table.headings[-1]).role == "note"
    evened = []
    for line, row in zip(sheet.lines, rows, strict=True):
        too_many = len(row) > longest or any(cell.strip() for cell in row[width:])
        if too_many and ends_in_note and not is_number(row[width - 1].strip() or "0"):
            row = [*row[: width - 1], f"{separator.strip()} ".join(row[width - 1 :])]
        elif too_many or (separator == " " and len(row) < width - ends_in_note):
            first = next((cell.strip() for cell in row if cell.strip()), "")
            if is_number(first) or any(written_date(cell.strip()) for cell in row[:width]):
                way_out = (
                    "Write NA in empty cells, and put quotation marks around any with a space."
                    if separator == " "
                    else "Put quotation marks around a value such as 2,146, or add a heading."
                )
                shown = quoted(separator.join(row))
                sheet.faults.add(
                    line, f"{shown} has {len(row)} cells under {width} headings. {way_out}"
                )
        evened.append([*row, *[""] * (width - len(row))])
    return evened


def _mend_cut_times(sheet: Sheet) -> None:
    """Excel's fixed-width Text to Columns leaves the hour's first digit with a short date."""
    dates, times = sheet.one("date"), sheet.one("time")
    if not (dates and times and any(map(_CUT_DATE.fullmatch, dates.values))):
        return
    days, clocks, mended = list(dates.cells), list(times.cells), []
    for row, line in enumerate(sheet.lines):
        if (day := _CUT_DATE.fullmatch(days[row])) and (rest := _CUT_TIME.fullmatch(clocks[row])):
            # Of 10:00 AM it keeps 0:00 AM, which it then writes as 12:00 AM.
            hour = day[2] + ("0" if rest[1] == "12" else rest[1])
            days[row], clocks[row] = day[1], hour + rest[2]
            mended.append(line)
    for column, cells in ((dates, days), (times, clocks)):
        sheet.columns[sheet.columns.index(column)] = Column(
            column.heading, column.meaning, cells, column.given
        )
    if mended:
        sheet.notices.append(
            f"The time was cut in two between the columns {quoted(dates.heading)} and "
            f"{quoted(times.heading)}, and was put together again: line {listed(mended, 3)}."
        )


def _by_sex(sheet: Sheet) -> bool:
    return {"male", "female"} <= {folded(one.heading).removesuffix("s") for one in sheet.columns}


def _by_content(sheet: Sheet, column: Column) -> Meaning:
    """Some headings mean one thing over numbers and another over words."""
    found = column.meaning
    some = [cell for cell in column.cells[:200] if cell in column.values] or list(column.values)
    numbers = sum(map(is_number, some)) > len(some) / 2
    dates = sum(not is_number(cell) and bool(written_date(cell)) for cell in some) > len(some) / 2
    if found.role in ("day", "day-of-year", "") and dates and not sheet.all("date"):
        return Meaning("date")
    if found.role == "date" and numbers and not dates:
        days = [cell for cell in some if re.fullmatch("[0-9]{1,3}", cell)]
        return Meaning("day") if len(days) > len(some) / 2 else found
    if found.role == "expanded" and numbers and not column.values <= {"0", "1"}:
        return Meaning("count", "plain")  # Beside a raw count, the person must choose.
    if _UNSEXED.fullmatch(folded(column.heading)) and numbers and _by_sex(sheet):
        return Meaning("count", "part")
    if found.role == "day" and not numbers:
        return Meaning()  # Days of the week.
    if found.role == "month" and not numbers and not any(c.lower() in MONTHS for c in some):
        return Meaning()
    if found.role == "stage" and any(re.match("(?i)adult|jack", cell) for cell in some):
        return Meaning("type")
    if found.role == "count" and found.detail in ("estimate", "jacks") and some:
        marks = {cell.lower() for cell in column.values}
        zero_or_one = found.detail == "estimate" and marks <= {"0", "1"} and "" not in column.cells
        if marks <= _FLAGS or (zero_or_one and folded(column.heading) != "estimate"):
            return Meaning("type", found.detail)
    if found.role == "count" and some and not numbers and folded(column.heading) == "fish":
        return Meaning("species")
    if found.role == "species" and numbers and folded(column.heading) == "salmon":
        return Meaning("count", "plain")
    return found
