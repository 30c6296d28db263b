"""Rows that are no data: empty ones, totals, notes and repeated headings."""

import re
from collections import defaultdict

from fieldapp.files.layout.days import day_column
from fieldapp.files.layout.sheet import Column, Sheet
from fieldapp.files.layout.stacked import day_keys
from fieldapp.files.layout.table import years_in
from fieldapp.files.values.dates import MONTHS, written_date
from fieldapp.files.values.numbers import Unreadable, is_number, number
from fieldapp.files.values.words import BLANKS, folded, listed, quoted, words

_SUMMARY = re.compile(r"(?i)\b((sub|grand)?totals?|sum|mean|average|median|min|max|cumulative)\b")
_WHOLE_DAY = re.compile(r"(?i)daily|all|all day|both|combined|sum|(\w+ ?)?totals?")
_MEASURES = ("count", "length", "sex", "sex-code", "age", "ocean-age", "temperature", "stage")


def drop_margins(sheet: Sheet, key: Column) -> None:
    """`key` is the column that every row of data fills: its date, or its scale card."""
    is_card = key.meaning.role == "card"
    usual = {
        text
        for text in key.values
        if (text[0].isdigit() and len(text) <= 10 and not re.search("[a-zA-Z]{4}", text))
        or (not _is_words(text) or (is_card and len(text) < 12 and not _SUMMARY.search(text)))
    } - {key.heading}
    if key.meaning.role == "date":  # A year alone is the title of the table under it.
        usual = {text for text in usual if not re.fullmatch("(19|20)[0-9]{2}", text)} or usual
    totals = {
        row
        for column in sheet.all("species", "type", "time", "location", "year", "month")
        if (labels := {text for text in column.values if re.match(r"(?i)(\w+ )?totals?\b", text)})
        and (column.meaning.role != "type" or not any(" " in text for text in labels))
        and labels != column.values
        for row, text in enumerate(column.cells)
        if text in labels
    }
    data = [row for row, text in enumerate(key.cells) if text in usual and row not in totals]
    if len(data) == len(key.cells):
        return
    measures, kept, skipped = sheet.all(*_MEASURES), set(data), []
    for row, label in enumerate(key.cells):
        if row in kept:
            continue
        cells = [column.cells[row] for column in sheet.columns]
        filled = [cell for cell in cells if cell.lower() not in BLANKS]
        line, below = sheet.lines[row], not data or row > data[-1]
        if not below:
            sheet.breaks[line] = cells
        if not filled or folded(label) == folded(key.heading):
            sheet.faults.excuse([line])
            continue
        figures = [one for one in measures if is_number(one.cells[row])]
        undated = label.lower() in BLANKS
        of_years = (
            undated and bool(years_in(cells)) and len(filled) == sum(map(bool, years_in(cells)))
        )
        if of_years or (_SUMMARY.search(" ".join([label, *filled[:2]])) and (figures or below)):
            pass
        elif figures and not undated and not below:
            kept.add(row)  # Its date is at fault, and will be reported as such.
            del sheet.breaks[line]
            continue
        elif figures and undated and not (below and _is_footer(sheet, figures, row, data, filled)):
            column = figures[0]
            sheet.faults.add(
                line,
                f"{quoted(column.cells[row])} in column {quoted(column.heading)} has nothing in "
                f"column {quoted(key.heading)}. Fill that in, or delete the row.",
            )
            sheet.undated[line] = {one.meaning.role: one.cells[row] for one in sheet.columns}
            sheet.breaks.pop(line, None)
            continue
        skipped.append(row)
    if skipped:
        lines = listed([sheet.lines[row] for row in skipped])
        sheet.notices.append(
            f"Skipped as totals or notes: line {lines}{sheet.account_for(skipped)}."
        )
        sheet.faults.excuse(sheet.lines[row] for row in skipped)
    sheet.keep(sorted(kept))


def fill_down(sheet: Sheet, key: Column) -> None:
    """A sheet of samples may give its date, species and card on a first row only."""
    length, sex = sheet.one("length"), sheet.one("sex", "sex-code")
    if not (length and sex and key.meaning.role == "date" and "" in key.cells):
        return
    fish = [
        is_number(mm) and bool(sexed) for mm, sexed in zip(length.cells, sex.cells, strict=True)
    ]
    rows, dated = [], False
    for row, text in enumerate(key.cells):
        if text or not fish[row]:
            dated = fish[row] and bool(written_date(text))
        elif dated:
            rows.append(row)
    if not rows:
        return
    for column in (key, *sheet.all("species", "species-code", "location", "card")):
        cells = list(column.cells)
        for row in rows:
            cells[row] = cells[row] or cells[row - 1]
        column.cells = cells  # No value is new, so `values` holds.
    lines = listed([sheet.lines[row] for row in rows])
    sheet.notices.append(f"Fish with no date took that of the row above: line {lines}.")


def drop_days_totals(sheet: Sheet) -> None:
    """A row such as Daily under AM and PM, which holds the sum of its day's other rows."""
    key, counts = day_column(sheet), [one for one in sheet.all("count") if one.values]
    labelled = {
        row
        for column in sheet.columns
        if column.meaning.role in ("", "time", "type", "note") and column is not key
        if (labels := set(filter(_WHOLE_DAY.fullmatch, column.values)))
        for row, text in enumerate(column.cells)
        if text in labels
    }
    if not (key and counts and labelled):
        return
    days = defaultdict(list)
    for row, day in enumerate(day_keys(sheet, key)):
        days[day].append(row)

    totals, others = set(), 0
    for rows in days.values():
        parts, whole = [r for r in rows if r not in labelled], [r for r in rows if r in labelled]
        if any(_is_sum(sheet, column, whole, parts) for column in counts):
            totals.update(whole)
        elif parts and any(
            sheet.figures(c.cells[r] for r in whole) not in ([], [0]) for c in counts
        ):
            others += len(whole)
    if len(totals) > others:  # Else it is chance, as Daily equals Cumulative on the first day.
        lines = listed([sheet.lines[row] for row in sorted(totals)])
        why = f"Skipped as the sum of the day's other rows: line {lines}"
        sheet.leave_out(totals, why, decision=False)


def _is_words(text: str) -> bool:
    """As opposed to a date, even a mistyped one."""
    if written_date(text):
        return False
    found = [word for word in words(text) if word.isalpha()]
    if len(found) <= 2 and re.search("[0-9]", text) and any(w[:3] in MONTHS for w in found):
        return bool(_SUMMARY.search(text))
    return any(len(word) > 2 for word in found) or not re.search("[0-9]", text)


def _is_footer(
    sheet: Sheet, figures: list[Column], row: int, data: list[int], filled: list[str]
) -> bool:
    """A row under the table with no date: it has a label, or it holds a column's sum."""
    named = {text for column in sheet.all("species", "location", "type") for text in column.cells}
    named |= {text for column in sheet.all("sex", "sex-code") for text in column.cells}
    if _is_words(filled[0]) and filled[0] not in named:
        return True
    try:
        return len(data) > 1 and any(
            0
            < number(column.cells[row], sheet.decimal_mark)
            == sum(
                number(column.cells[n], sheet.decimal_mark)
                for n in data
                if is_number(column.cells[n])
            )
            for column in figures
        )
    except Unreadable:
        return False


def _is_sum(sheet: Sheet, column: Column, whole: list[int], parts: list[int]) -> bool:
    def fish(rows: list[int]) -> float:
        return sum(sheet.figures(column.cells[row] for row in rows))

    return 0 != fish(whole) == fish(parts)
