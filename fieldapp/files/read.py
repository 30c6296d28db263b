"""From a file to a `Reading`, or to a refusal that says what to mend."""

from collections.abc import Iterator
from typing import Any

from fieldapp.files.containers import text_files
from fieldapp.files.containers.source import Grid, Source
from fieldapp.files.kinds import samples, water
from fieldapp.files.kinds.count_notices import check_cumulative, mention_unread
from fieldapp.files.kinds.counts import Counts
from fieldapp.files.layout import columns
from fieldapp.files.layout.days import Days, day_column
from fieldapp.files.layout.margins import drop_days_totals, drop_margins, fill_down
from fieldapp.files.layout.sheet import Setting, Sheet
from fieldapp.files.layout.table import Table, find_table
from fieldapp.files.options import Options, written
from fieldapp.files.rows import Reading
from fieldapp.files.values.numbers import is_number
from fieldapp.files.values.words import listed, quoted, words
from schemas.errors import Refusal

_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def read(source: Source, options: Options, setting: Setting) -> Reading:
    sheet = _first_sheet_with_data(source, options, setting)
    grid = sheet.table.grid
    if grid.doubt:
        sheet.notices.append(grid.doubt)
    if grid.other_sheets:
        others = listed([quoted(name) for name in grid.other_sheets], 12)
        sheet.notices.insert(
            0, f'Read sheet "{grid.sheet}", the first with data. --sheet reads another: {others}.'
        )
    columns.choose_location(sheet)
    rows = _rows(sheet)
    sheet.faults.refuse()
    if not any(rows.values()):
        raise _nothing_to_read(sheet)
    return Reading(
        source.name,
        grid.place,
        grid.form,
        [(column.heading, column.read_as) for column in sheet.columns if column.read_as],
        [column.heading for column in sheet.columns if not column.read_as],
        sheet.notices,
        **rows,
    )


def ignored_notice(reading: Reading) -> str:
    names = listed([quoted(name) for name in reading.ignored], 60)
    return f"Ignored columns: {names}. --column NAME=MEANING reads one."


def grids(source: Source, options: Options) -> Iterator[Grid]:
    """By what the file is, whatever it is called."""
    if source.data.startswith(_WORKBOOK_MARKS):
        from fieldapp.files.containers import workbooks

        return workbooks.grids(source, options.sheet)
    if options.sheet:
        raise Refusal(f"{source.name} is not a workbook, so it has no sheets to choose.", "sheet")
    return text_files.grids(source)


def _tables(source: Source, options: Options, setting: Setting) -> Iterator[Table]:
    """Those with a heading that is understood come first."""
    interpret = columns.interpreter(options, setting.local_species)
    doubtful = []
    for grid in grids(source, options):
        if table := find_table(grid, interpret):
            if any(interpret(name, n).role for n, name in enumerate(table.headings)):
                yield table
            else:
                doubtful.append(table)
    yield from doubtful


def _first_sheet_with_data(source: Source, options: Options, setting: Setting) -> Sheet:
    empty = None
    for table in _tables(source, options, setting):
        sheet = Sheet(source.name, table, options, setting)
        columns.lay_out(sheet)
        key = day_column(sheet)
        if key := key if key and key.values else sheet.one("card") or key:
            fill_down(sheet, key)
            drop_margins(sheet, key)
        if key and sheet.lines:
            return sheet
        sheet.faults.refuse()
        empty = empty or (sheet if key else None)
    if empty:
        raise Refusal(f"{source.name} has headings, but no rows of data under them.", "file")
    raise Refusal(
        f"{source.name} has no table with a column of dates. Give it a row of headings such as "
        "date and count, or name the column with --column NAME=date.",
        "file",
    )


def _rows(sheet: Sheet) -> dict[str, Any]:
    drop_days_totals(sheet)
    key = day_column(sheet)
    days = Days(sheet, key) if key and key.values else None
    if samples.is_sheet_of_ages(sheet, dated=days is not None):
        return {"ages": samples.read_ages(sheet, days)}
    if days is None:
        raise Refusal(
            f"{sheet.name} has no dates. Samples need a date; a sheet of ages needs the columns "
            "card, position and age. --column NAME=MEANING names a column.",
            "file",
        )
    counted = any(column.values for column in sheet.all("count"))
    measured = any(column.values for column in sheet.all("length", "age", "ocean-age"))
    if measured or (sheet.all("sex", "sex-code") and not counted):
        return {"samples": samples.read_samples(sheet, days)}
    if water.is_logger(sheet, days):
        return {"logger": water.read_logger(sheet, days)}
    counts = Counts(sheet, days).rows() if sheet.all("count") else []
    mention_unread(sheet)
    check_cumulative(sheet)
    return {"counts": counts, "water": water.read_water(sheet, days, beside_counts=bool(counts))}


def _nothing_to_read(sheet: Sheet) -> Refusal:
    of_species = f" for {sheet.options.species}" if sheet.options.species else ""
    lines = [f"{sheet.name} has no counts, samples or readings{of_species}.", *sheet.notices]
    unread = [one for one in sheet.columns if not one.read_as and any(map(is_number, one.values))]
    if any(one.meaning.detail == "cumulative" for one in unread):
        lines.append("A cumulative count is not read: add a column with each day's own count.")
    unread = [one for one in unread if words(one.heading)]
    if unknown := [one.heading for one in unread if not (one.meaning.role or one.meaning.species)]:
        lines.append(
            f"Columns that are not understood: {listed([quoted(name) for name in unknown], 20)}. "
            f"Say what one holds with --column NAME=MEANING, such as "
            f"{written('--column', f'{unknown[0]}=count')}."
        )
    return Refusal("\n".join(lines), "file")
