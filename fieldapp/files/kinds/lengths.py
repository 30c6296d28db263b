"""Lengths in mm, each with its kind."""

import re
from collections import Counter
from dataclasses import replace
from statistics import median

from fieldapp.files.layout.headings import UNITS, length_kind
from fieldapp.files.layout.sheet import Column, Sheet
from fieldapp.files.questions import Question
from fieldapp.files.values.numbers import (
    Unreadable,
    is_number,
    number,
    plain_whole,
    small_number,
    without_unit,
)
from fieldapp.files.values.words import folded, label_text, listed, quoted
from schemas.records import MID_EYE_TO_FORK
from schemas.text import plural

_ADFG_LENGTH_CODES = {
    "1": "FL",
    "2": MID_EYE_TO_FORK,
    "3": "POF",
    "4": "MEH",
    "5": "POH",
    "7": MID_EYE_TO_FORK,
}
_MM_IN = {"": 1, "mm": 1, "cm": 10, "in": 25.4}
_LENGTH_UNITS = {unit: UNITS[unit] for unit in ("mm", "cm", "in")}
_UNITS = "(length|len)?(units?|uom)"
_LONGEST_IN_CM = 150


def read_lengths(sheet: Sheet) -> tuple[list[int | None], list[str | None]]:
    """Of several lengths of one fish, mid-eye to fork is kept. Each keeps its kind."""
    columns = sorted(
        (column for column in sheet.all("length") if column.values),
        key=lambda one: (not one.given, one.meaning.detail != MID_EYE_TO_FORK),
    )
    beside = sheet.read(sheet.one("length-kind"), "kind of length", lambda t: _kind(sheet, t))
    lengths: list[int | None] = [None] * len(sheet.lines)
    kinds = beside[:]
    for column in columns:
        if all(lengths):
            break
        for row, length in enumerate(_millimetres(sheet, column)):
            if length and not lengths[row]:
                lengths[row] = length
                kinds[row] = column.meaning.detail or beside[row] or MID_EYE_TO_FORK
    found = Counter(kind for kind, length in zip(kinds, lengths, strict=True) if length)
    if found.keys() - {MID_EYE_TO_FORK}:
        each = listed([f"{kind} ({n:,})" for kind, n in found.most_common()])
        sheet.notices.append(
            f"Kinds of length: {each}. Each is kept, and never averaged with another."
        )
    return lengths, kinds


def _millimetres(sheet: Sheet, column: Column) -> list[int | None]:
    unit = column.meaning.unit
    beside = next((one for one in sheet.all("") if re.fullmatch(_UNITS, folded(one.heading))), None)
    if beside and not unit and all(without_unit(f"1 {x}", _LENGTH_UNITS)[1] for x in beside.values):
        both = zip(column.cells, beside.cells, strict=True)
        cells = [f"{n} {its}".strip() if is_number(n) else n for n, its in both]
        column.read_as, beside.read_as = "length", "unit of length"
        column = replace(column, cells=cells)

    def length(text: str) -> int:
        text, own = without_unit(text, _LENGTH_UNITS)
        mm = _MM_IN[own or unit]
        size = small_number(text) if mm > 1 else number(text, sheet.decimal_mark)
        if size and not 20 <= size * mm <= 2000:
            raise Unreadable("is impossible: a length is from 20 to 2,000 mm.")
        return int(round(size * mm, 6) + 0.5)

    sizes = [
        float(t)
        for t in (v.replace(",", ".") for v in column.values)
        if re.fullmatch(r"[0-9]+(\.[0-9]{1,2})?", t)
    ]
    if not unit and any(sizes) and median(filter(None, sizes)) < _LONGEST_IN_CM:
        kind = f" {column.meaning.detail}" * bool(column.meaning.detail)
        raise Question(
            f"{sheet.name}: the lengths in column {quoted(column.heading)} are small for mm, and "
            f"its heading gives no unit. Say which it is.",
            [sheet.option_for(column, f"length{kind}-{one}") for one in ("cm", "in", "mm")],
        )
    kind = f" ({column.meaning.detail})" if column.meaning.detail else ""
    lengths = sheet.read(column, f"length in {unit or 'mm'}{kind}", length)
    if zeros := lengths.count(0):
        sheet.notices.append(f"{plural(zeros, 'length')} of 0: taken as not measured.")
    return lengths


def _kind(sheet: Sheet, text: str) -> str:
    text = sheet.told(text) or text
    if is_number(text):
        return _ADFG_LENGTH_CODES.get(plain_whole(text), f"code {plain_whole(text)}"[:80])
    return length_kind(text) or label_text(text)
