"""Water readings, and a temperature logger's readings as hourly means."""

import re
from collections import Counter, defaultdict
from contextlib import suppress
from datetime import date
from statistics import fmean, median
from typing import Any

from fieldapp.files.layout.days import Days
from fieldapp.files.layout.headings import UNITS
from fieldapp.files.layout.sheet import Column, Sheet
from fieldapp.files.options import written
from fieldapp.files.questions import Label
from fieldapp.files.rows import LoggerRow, WaterRow
from fieldapp.files.values.dates import clock_time
from fieldapp.files.values.numbers import Unreadable, number, small_number, without_unit
from fieldapp.files.values.words import folded, listed, quoted, strictly_folded
from schemas.errors import Refusal
from schemas.text import plural

WATER_ROLES = ("temperature", "stage", "clarity")

_FIELDS = {"temperature": "temp_c", "stage": "stage_cm", "clarity": "clarity"}
_CM_IN = {"": 1, "cm": 1, "ft": 30.48, "m": 100, "in": 2.54, "mm": 0.1}
_CLARITIES = ("excellent", "acceptable", "poor")
_COLDEST_C, _WARMEST_C = -5, 45
_LOGGER_READINGS_A_DAY = 12
_LOGGER_MARKS = re.compile(r"(?i)plot title|LGR S/N|\bGMT|hobo|\bCh: ?[0-9]")


def is_logger(sheet: Sheet, days: Days) -> bool:
    if not sheet.all("temperature") or not (sheet.all("time") or any(days.times)):
        return False
    if _LOGGER_MARKS.search(" ".join((*sheet.table.title, *sheet.table.headings))):
        return True
    if sheet.all("stage", "clarity", "count", "own", "logger"):
        return False
    a_day = Counter(map(days.of, range(len(sheet.lines))))
    return median(a_day.values()) >= _LOGGER_READINGS_A_DAY


def read_logger(sheet: Sheet, days: Days, column: Column | None) -> list[LoggerRow]:
    if column is None or not _unit_is_clear(sheet, column):
        return []
    degrees = sheet.read(column, _as_what(column), lambda text: _celsius(text, column))
    hours: defaultdict[date, defaultdict[int, list[float]]] = defaultdict(lambda: defaultdict(list))
    first_lines: dict[date, int] = {}
    impossible = []
    for row, (line, time, temp) in enumerate(
        zip(sheet.lines, times_of(sheet, days), degrees, strict=True)
    ):
        if temp is not None and not _COLDEST_C <= temp <= _WARMEST_C:
            impossible.append(line)
        elif temp is not None and (day := days.of(row)):
            hours[day][int(time[:2]) if time else 0].append(temp)  # Excel drops 00:00.
            first_lines.setdefault(day, line)
    if impossible:
        sheet.notices.append(
            f"Left out, as outside {_COLDEST_C} to {_WARMEST_C} °C and so out of the water: "
            f"line {listed(impossible)}."
        )
    readings = sum(len(temps) for day in hours.values() for temps in day.values())
    zone = re.search(r"GMT ?[+-][0-9:]+", " ".join(sheet.table.headings))
    sheet.notices.append(
        f"{plural(readings, 'logger reading')} became hourly means, by the logger's own clock"
        f"{f' ({zone[0]})' if zone else ''}."
    )
    return [
        LoggerRow(
            day,
            first_lines[day],
            tuple(round(fmean(h[n]), 3) if n in h else None for n in range(24)),
        )
        for day, h in hours.items()
    ]


def read_water(sheet: Sheet, days: Days, *, beside_counts: bool) -> list[WaterRow]:
    columns = [c for c in sheet.all(*WATER_ROLES) if c.values and _unit_is_clear(sheet, c)]
    if not columns:
        return []
    times = times_of(sheet, days)
    found: dict[tuple[date, str | None], dict[str, Any]] = {}
    taken: dict[tuple[str, str], Column] = {}
    repeats = []
    for column in sorted(columns, key=lambda one: not one.given):
        role, name = column.meaning.role, _FIELDS[column.meaning.role]
        if taken.setdefault((role, column.meaning.detail), column) is not column:
            continue
        fixed = _time(sheet, column.meaning.detail) if column.meaning.detail else None
        for row, value in enumerate(_values(sheet, column, fixed)):
            if value is None or not (day := days.of(row)):
                continue
            line = sheet.lines[row]
            reading = found.setdefault((day, fixed or times[row]), {"line": line})
            if reading.setdefault(name, value) == value:
                continue
            if beside_counts:
                repeats.append(line)
            else:
                sheet.faults.add(
                    line,
                    f"{quoted(column.cells[row])} in column {quoted(column.heading)} differs from "
                    f"line {reading['line']}, on the same day and time. Give each its own time.",
                )
    if repeats:
        sheet.notices.append(
            f"Left out, as a second water reading with no time of its own: line {listed(repeats)}."
        )
    return [WaterRow(day, time, **fields) for (day, time), fields in found.items()]


def times_of(sheet: Sheet, days: Days) -> list[str | None]:
    own = sheet.read(sheet.one("time"), "time of day", lambda text: _a_time(sheet, text))
    if set(days.times) <= {"", "00:00"}:  # A date that a program wrote with a time.
        return own
    return [time or in_date or None for time, in_date in zip(own, days.times, strict=True)]


def _a_time(sheet: Sheet, text: str) -> str:
    usual = sorted(sheet.setting.reading_times)
    if folded(text) in ("am", "morning"):
        return next((time for time in usual if time < "12:00"), "09:00")
    if folded(text) in ("pm", "afternoon", "evening"):
        return next((time for time in reversed(usual) if time >= "12:00"), "18:00")
    if time := clock_time(text):
        return time
    raise Unreadable("is not a time of day.")


def _time(sheet: Sheet, in_heading: str) -> str:
    try:
        return _a_time(sheet, in_heading)
    except Unreadable:
        raise Refusal(
            f"{sheet.name} has {quoted(in_heading)} in a heading, which is no time of day."
        ) from None


def _as_what(column: Column, time: str | None = None) -> str:
    role, unit = column.meaning.role, column.meaning.unit
    what = {
        "temperature": f"water temperature in °{unit.upper() or 'C'}",
        "stage": f"stage in {unit or 'cm'}",
    }
    return what.get(role, role) + (f" at {time}" if time else "")


def _values(sheet: Sheet, column: Column, time: str | None) -> list[Any]:
    def temperature(text: str) -> float:
        if not _COLDEST_C <= (degrees := _celsius(text, column)) <= _WARMEST_C:
            raise Unreadable(f"is impossible: water is from {_COLDEST_C} to {_WARMEST_C} °C.")
        return round(degrees, 2)

    def stage(text: str) -> float:
        text, own = without_unit(text, {one: UNITS[one] for one in _CM_IN if one})
        unit = own or column.meaning.unit
        height = number(text, sheet.decimal_mark) if unit == "mm" else small_number(text)
        if not -1000 <= (cm := height * _CM_IN[unit]) <= 100_000:
            raise Unreadable("is impossible for a stage.")
        return round(float(cm), 2)

    def clarity(text: str) -> str | None:
        word = strictly_folded(sheet.told(text) or text)
        return next((one for one in _CLARITIES if word in (one, one[0])), None)

    if column.meaning.role == "clarity":
        unknown = sorted(text for text in column.values if not clarity(text))
        for text in unknown[:30]:
            sheet.note_label(Label(text, "clarity"))
        if unknown:
            sheet.decide(
                f"Left out, as not excellent, acceptable or poor: clarity "
                f"{listed([quoted(text) for text in unknown])}. "
                f"{written('--value', f'{unknown[0]}=acceptable')} reads one."
            )
        return sheet.read(column, _as_what(column, time), clarity)
    parse = stage if column.meaning.role == "stage" else temperature
    return sheet.read(column, _as_what(column, time), parse)


def _celsius(text: str, column: Column) -> float:
    text, own = without_unit(text, {one: UNITS[one] for one in "cf"})
    unit, degrees = own or column.meaning.unit, small_number(text.removesuffix("°").strip())
    return (degrees - 32) / 1.8 if unit == "f" else float(degrees)


def _unit_is_clear(sheet: Sheet, column: Column) -> bool:
    """With no unit in the heading, °C and cm are assumed, unless the values speak against it."""
    role, figures = column.meaning.role, []
    for text in column.values:
        with suppress(Unreadable):
            figures.append(small_number(text))
    if column.meaning.unit or role == "clarity" or not figures:
        return True
    if role == "temperature" and median(figures) > 30:
        likely, usual = "temp-f", "temp-c"
    elif role == "stage" and max(figures) < 12 and any(figure % 1 for figure in figures):
        likely, usual = "stage-ft", "stage-cm"
    else:
        return True
    options = (
        sheet.option_for(column, f"{one} {column.meaning.detail}".strip())
        for one in (likely, usual)
    )
    sheet.decide(
        f"Left out: column {quoted(column.heading)} gives no unit, and its values are unlikely in "
        f"{'cm' if role == 'stage' else '°C'}. Add {' or '.join(options)}."
    )
    return False
