"""Tables as an .xlsx workbook: real dates and numbers, and text that is never a formula."""

import io
import math
import re
from collections.abc import Callable, Iterable, Sequence
from datetime import date, datetime
from functools import cache
from typing import Any

import xlsxwriter

from fieldapp.reports.charts.chart import Chart
from fieldapp.reports.tables import Cell, Column, Marked, Table, plain

_ROWS_AN_INCH = 4.8
_WIDEST = 60
"""Characters. Longer text wraps."""


def workbook(tables: Iterable[Table], title: str = "", charts: Sequence[Chart] = ()) -> bytes:
    """A sheet for each table: headings frozen in row 1, then the rows, then caption and notes."""
    saved = io.BytesIO()
    with xlsxwriter.Workbook(saved, {"in_memory": True}) as book:
        book.set_properties({"title": title})
        style = cache(lambda **properties: book.add_format(properties))
        taken: set[str] = set()
        for table in tables:
            name = _sheet_name(table.name, taken)
            taken.add(name.casefold())
            _fill(book.add_worksheet(name), table, style)
        if charts:
            _draw(book.add_worksheet(_sheet_name("figures", taken)), charts)
    return saved.getvalue()


def _draw(sheet: Any, charts: Sequence[Chart]) -> None:
    from fieldapp.reports.charts.as_png import inches_high, png  # matplotlib is slow to load.

    row = 0
    for number, chart in enumerate(charts, 1):
        sheet.write_string(row, 0, f"Figure {number}. {chart.description}")
        picture = {"image_data": io.BytesIO(png(chart)), "description": chart.description}
        sheet.insert_image(row + 1, 0, f"figure-{number}.png", picture)
        row += 3 + math.ceil(inches_high(chart) * _ROWS_AN_INCH)


def _sheet_name(wanted: str, taken: set[str]) -> str:
    """Excel allows 31 characters, forbids some, and ignores case."""
    stem = re.sub(r"[\[\]:*?/\\\x00-\x1f]", " ", wanted)[:31].strip("' ") or "Sheet"
    name, number = stem, 1
    while name.casefold() in taken:
        number += 1
        name = f"{stem[:26]} {number}"
    return name


def _fill(sheet: Any, table: Table, style: Callable[..., Any]) -> None:
    shown = table.shown()
    for index, (column, numeric) in enumerate(zip(table.columns, table.numeric, strict=True)):
        align = "right" if numeric else "left"
        look = {"align": align, "bg_color": "#eef2f5", "bold": True, "bottom": 1, "text_wrap": True}
        if column.remark:
            look["num_format"] = f'@"{column.remark}"'
            sheet.write_comment(0, index, column.heading + column.remark)
        sheet.write_string(0, index, column.heading, style(**look))
        longest = max(map(len, [*column.heading.split(), *(row[index] for row in shown), "0" * 7]))
        sheet.set_column(index, index, min(longest, _WIDEST) + 3)
        for row, cells in enumerate(table.rows, start=1):
            _write(sheet, (row, index), cells[index], column, style)
    for row, note in enumerate(filter(None, (table.caption, *table.notes)), len(table.rows) + 2):
        sheet.write_string(row, 0, note, style(italic=True))
    sheet.freeze_panes(1, 1)
    sheet.repeat_rows(0)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)


def _write(
    sheet: Any, place: tuple[int, int], cell: Cell, column: Column, style: Callable[..., Any]
) -> None:
    value = plain(cell)
    mark = cell.mark if isinstance(cell, Marked) else ""
    look = {"italic": True, "bg_color": "#fff4d6"} if isinstance(cell, Marked) else {}
    # The mark is part of the number format, so that the cell still sums.
    suffix = '"{}"'.format(mark.replace('"', "")) if mark else ""
    if isinstance(value, date):
        pattern = "yyyy-mm-dd hh:mm" if isinstance(value, datetime) else "yyyy-mm-dd"
        sheet.write_datetime(
            *place, value, style(num_format=pattern + suffix, align="left", **look)
        )
    elif isinstance(value, int | float):
        pattern = "General" if column.decimals is None else f"#,##{0:.{column.decimals}f}"
        sheet.write_number(*place, value, style(num_format=pattern + suffix, **look))
    elif text := (value or "") + mark:
        # The text format keeps the age 1.3 from turning into a number when the cell is edited.
        sheet.write_string(
            *place, text, style(num_format="@", text_wrap=len(text) > _WIDEST, **look)
        )
