"""Laying a table out as columns: what each means, and which rows are data."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from itertools import pairwise

from fieldapp.files.layout.headings import Meaning, meaning, own_field_named
from fieldapp.files.layout.sheet import Column, Setting, Sheet
from fieldapp.files.layout.table import Interpreter, letter
from fieldapp.files.options import Options, pairs
from fieldapp.files.questions import Question
from fieldapp.files.values.dates import MONTHS, written_date
from fieldapp.files.values.numbers import is_number
from fieldapp.files.values.words import folded, listed, quoted
from schemas.errors import Refusal

_FLAGS = {"y", "n", "yes", "no", "true", "false", "x", "e", "*"}
_UNSEXED = re.compile(r"(sex ?)?(unknown|unk|unsexed|undetermined)( ?sex)?")
_CUT_DATE = re.compile(r"([0-9/.-]{6,10}) +([0-9])")
_CUT_TIME = re.compile(r"(12|[0-9]?)(:[0-9]{2}.*)")


def interpreter(
    options: Options, setting: Setting, headings: Sequence[str] | None = None
) -> Interpreter:
    """A name that is a letter means that column, once `headings` are known to lack the name."""
    given, by_heading = (
        _given(options, setting, headings),
        cache(lambda heading: meaning(heading, setting.local_species)),
    )

    def interpret(heading: str, index: int) -> Meaning:
        by_letter = headings is not None or not heading
        told = given and (
            (by_letter and index >= 0 and given.get(_lettered(index))) or given.get(folded(heading))
        )
        return told or by_heading(heading)

    return interpret


def lay_out(sheet: Sheet) -> None:
    table, options, setting = sheet.table, sheet.options, sheet.setting
    given, interpret = (
        _given(options, setting, table.headings),
        interpreter(options, setting, table.headings),
    )
    rows, width = table.grid.rows[table.first :], len(table.headings)
    sheet.lines = table.grid.lines[table.first : table.first + len(rows)]
    if set(map(len, rows)) != {width}:
        rows = _evened(sheet, rows, width)
    unused = set(given)
    for index, heading in enumerate(table.headings):
        cells = [row[index].strip() for row in rows]
        told = given.keys() & {folded(heading), _lettered(index)}
        unused -= told
        if heading or told or any(cells):
            name = heading or f"column {letter(index)}"
            sheet.columns.append(
                Column(name, interpret(heading, index), cells, bool(told), index=index)
            )
    names = [column.heading for column in sheet.columns]
    for name, _ in pairs("--column", options.columns):
        if _column_key(name, table.headings) in unused:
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
        if folded(one.heading) == folded(other.heading) and not (one.given or other.given):
            _settle_two_dates(sheet, one, other)


def _settle_two_dates(sheet: Sheet, one: Column, other: Column) -> None:
    """A heading may be repeated over the same dates, or start a table of its own."""
    rows = list(zip(one.cells, other.cells, strict=True))
    if all(a == b for a, b in rows if a in one.values and b in other.values):
        filled = [a if a in one.values else b for a, b in rows]
        sheet.columns[sheet.columns.index(one)] = replace(one, cells=filled)
        other.meaning = Meaning()
        return
    left, right = (
        [column for column in sheet.columns if (column.index < other.index) == side]
        for side in (True, False)
    )
    side_by_side = all(any(c.meaning.role == "count" for c in side) for side in (left, right))
    dropped = (right, left) if side_by_side else ([other], [one])
    raise Question(
        f"{sheet.name} has tables side by side, each with its own column {quoted(one.heading)}. "
        "Import one at a time, by ignoring the other's columns."
        if side_by_side
        else f"{sheet.name} has two columns {quoted(one.heading)} that differ. Ignore one.",
        [" ".join(sheet.option_for(column, "ignore") for column in some) for some in dropped],
    )


def _lettered(index: int) -> str:
    return folded(f"column {letter(index)}")


def _column_key(name: str, headings: Sequence[str] | None) -> str:
    is_letter = re.fullmatch("[A-Za-z]{1,2}", name) and headings is not None
    return folded(
        f"column {name}" if is_letter and folded(name) not in map(folded, headings or ()) else name
    )


def _given(
    options: Options, setting: Setting, headings: Sequence[str] | None
) -> dict[str, Meaning]:
    given = {}
    for name, told in pairs("--column", options.columns):
        found = meaning(told, setting.local_species)
        if folded(told) == "ignore":
            found = Meaning("ignore")
        elif own := own_field_named(told, {**setting.sample_fields, **setting.reading_fields}):
            found = Meaning("own", own)
        if not found.role:
            raise Refusal(
                f"{quoted(told)} is not a meaning for a column. Use a species, or a usual heading "
                "such as date, count, estimate, jacks, length-mm, sex, age, temp-f, stage-ft or "
                "location; or ignore. --new-species NAME adds a species that is not known.",
                "options",
            )
        given[_column_key(name, headings)] = found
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
        sheet.columns[sheet.columns.index(column)] = replace(column, cells=cells)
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
    of_words = len(column.values) > 1 and not any(re.search("[0-9]", x) for x in column.values)
    if found.role == "count" and of_words and not found.species and len(sheet.all("count")) > 1:
        return Meaning()  # Labels, as under Daily/Cum.
    if found.role == "species" and numbers and folded(column.heading) == "salmon":
        return Meaning("count", "plain")
    return found
