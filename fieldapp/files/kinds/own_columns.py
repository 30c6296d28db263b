"""The columns that hold a river's own fields."""

import re
from collections.abc import Mapping
from datetime import date

from fieldapp.files.kinds import labels
from fieldapp.files.layout.days import Days
from fieldapp.files.layout.headings import Meaning, own_field_named
from fieldapp.files.layout.sheet import Sheet
from fieldapp.files.rows import OwnRow
from fieldapp.files.values.numbers import Unreadable, number, plain_whole
from fieldapp.files.values.words import label_text, listed, quoted, words
from fieldapp.station.entering.own_values import has_unit, read_own
from schemas.errors import Refusal
from schemas.own_fields import OwnField, OwnValue

_UNITS = {"c", "f", "g", "kg", "oz", "lb", "lbs", "mm", "cm", "m", "in", "inches", "ft"}


def claim(sheet: Sheet, fields: Mapping[str, OwnField]) -> None:
    """A heading that the plan has named means that, whatever it would mean elsewhere."""
    for column in sheet.columns:
        if not column.given and (name := own_field_named(column.heading, fields)):
            column.meaning = Meaning("own", name)


def read_values(sheet: Sheet, fields: Mapping[str, OwnField]) -> list[dict[str, OwnValue]]:
    """For each row; or nothing, where no column holds any."""
    cells: dict[str, list[OwnValue | None]] = {}
    for column in sorted(sheet.all("own"), key=lambda one: not one.given):
        if (name := column.meaning.detail) in fields and name not in cells:
            if _in_another_unit(column.heading, fields[name]):
                sheet.decide(
                    f"Column {quoted(column.heading)} is read as {fields[name].heading(name)}, and "
                    "is not converted. If its unit is another, convert it in the file first."
                )
            cells[name] = sheet.read(
                column,
                fields[name].heading(name),
                lambda text, name=name: _value(sheet, name, fields[name], text),  # type: ignore[misc]
            )
    return [
        {name: value for name, value in zip(cells, row, strict=True) if value is not None}
        for row in zip(*cells.values(), strict=True)
    ]


def read_own_readings(sheet: Sheet, days: Days, times: list[str | None]) -> list[OwnRow]:
    found: dict[tuple[date, str | None], OwnRow] = {}
    repeats = []
    for row, values in enumerate(read_values(sheet, sheet.setting.reading_fields)):
        if values and (day := days.of(row)):
            line = sheet.lines[row]
            held = found.setdefault((day, times[row]), OwnRow(day, times[row], line, {})).own
            repeats += [line] * any(held.setdefault(n, v) != v for n, v in list(values.items()))
            held.update(values | held)
    if repeats:
        sheet.decide(f"Left out, as a second value on one day and time: line {listed(repeats)}.")
    return list(found.values())


def _in_another_unit(heading: str, field: OwnField) -> bool:
    found, own = words(heading), words(field.unit)
    names_one = bool(re.search(r"[(\[]", heading)) or bool(_UNITS.intersection(found[1:][-1:]))
    return bool(own) and names_one and found[-len(own) :] != own


def _value(sheet: Sheet, name: str, field: OwnField, text: str) -> OwnValue:
    text = sheet.told(text) or text
    if field.kind == "number":
        bare = text[: -len(field.unit)].strip() if has_unit(text, field) else text
        return float(number(bare, sheet.decimal_mark))
    if field.kind == "yes_no":
        return labels.yes_or_no(text)
    try:
        return read_own(name, field, label_text(plain_whole(text) if text.endswith(".0") else text))
    except Refusal:
        raise Unreadable(f"is not one of {listed(field.choices, 12)}.") from None
