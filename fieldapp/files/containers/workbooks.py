"""Excel workbooks, a grid to a sheet, with every cell as text."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from fieldapp.files.containers import xlsx
from fieldapp.files.containers.source import Grid, Source, check_shape
from schemas.errors import Refusal
from schemas.text import one_line


def grids(source: Source, wanted: str | None) -> Iterator[Grid]:
    """The sheet that is wanted, by name or number; else every sheet that is not hidden."""
    with _explained(source):
        if zipped := source.data.startswith(b"PK"):
            xlsx.check_unpacked(source)
        book = CalamineWorkbook.from_filelike(io.BytesIO(source.data))
    sheets = [one for one in book.sheets_metadata if one.typ == SheetTypeEnum.WorkSheet]
    names = [one.name for one in sheets if one.visible == SheetVisibleEnum.Visible]
    for name in [_named(source, [one.name for one in sheets], wanted)] if wanted else names:
        with _explained(source):
            errors = xlsx.error_cells(source, name) if zipped else {}
            rows = _rows(source, book.get_sheet_by_name(name), errors)
        shown = one_line(name)
        yield Grid(
            f'{source.name} sheet "{shown}" row',
            f'sheet "{shown}" of a workbook',
            rows,
            range(1, len(rows) + 1),
            sheet=shown,
            other_sheets=[one_line(other) for other in names if other != name],
        )


def _named(source: Source, names: list[str], wanted: str) -> str:
    by_number = {str(number): name for number, name in enumerate(names, 1)}
    by_name = {name.strip().casefold(): name for name in names}
    if found := (by_number | by_name).get(wanted.strip().casefold()):
        return found
    listed = ", ".join(f'"{name}"' for name in names)
    raise Refusal(one_line(f'{source.name} has no sheet "{wanted}". It has {listed}.'), "sheet")


def _rows(
    source: Source, sheet: CalamineSheet, errors: dict[tuple[int, int], str]
) -> list[list[str]]:
    if sheet.end is None:
        return []
    check_shape(source.name, sheet.end[0] + 1, sheet.end[1] + 1)
    rows = [[_text(cell) for cell in row] for row in sheet.to_python(skip_empty_area=False)]
    for (down, across), error in errors.items():
        if 0 <= down < len(rows) and across < len(rows[down]):
            rows[down][across] = error
    # A date or a name merged down over several rows belongs to each of them. A number does not.
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        if top < len(rows) and left < len(rows[top]):
            text = rows[top][left]
            if not re.fullmatch(r"-?[0-9.,]*", text):
                for row in rows[top + 1 : bottom + 1]:
                    row[left] = text
    return rows


def _text(cell: object) -> str:
    if isinstance(cell, float):
        text = f"{cell:.15g}"  # Excel's own precision: the rest of 1.1000000000000001 is noise.
        return text + "0" * (text[-4:-3] == ".")  # 2.1460 cannot be taken for thousands.
    if isinstance(cell, timedelta):
        return "{}:{:02}".format(*divmod(round(cell.total_seconds() / 60), 60))
    return str(cell)


@contextmanager
def _explained(source: Source) -> Iterator[None]:
    try:
        yield
    except (Refusal, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in the library's Rust is no Exception.
        raise Refusal(
            f"{source.name} cannot be opened as a workbook: it is damaged, cut short or has a "
            "password. Open it in Excel and save it again as .xlsx or CSV.",
            "file",
        ) from error
