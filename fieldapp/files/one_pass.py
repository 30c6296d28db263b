"""One pass over a file with one set of options: from its grids to plain rows, or to a question."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from fieldapp.files.containers.source import Grid
from fieldapp.files.kinds import hours, labels, own_columns, samples, water
from fieldapp.files.kinds.count_columns import passage_columns
from fieldapp.files.kinds.count_notices import check_cumulative, mention_unread
from fieldapp.files.kinds.counts import Counts
from fieldapp.files.kinds.nothing_read import nothing_to_read
from fieldapp.files.kinds.overlaps import settle_overlaps
from fieldapp.files.layout import columns
from fieldapp.files.layout.days import Days, day_column
from fieldapp.files.layout.hours import hour_columns, is_a_list, prepare
from fieldapp.files.layout.locations import choose_location
from fieldapp.files.layout.long_form import widened
from fieldapp.files.layout.margins import drop_days_totals, drop_margins, fill_down
from fieldapp.files.layout.sheet import Column, Setting, Sheet
from fieldapp.files.layout.stacked import settle_tables
from fieldapp.files.layout.table import Table, find_table, letter
from fieldapp.files.options import Options
from fieldapp.files.questions import ColumnView
from fieldapp.files.rows import Reading
from fieldapp.files.values.words import folded, listed, quoted, words
from schemas.errors import Refusal

_FIRST_ROWS = 5
_NO_AMOUNTS = {"year", "time", "id", "code", "week"}


@dataclass
class Pass:
    """As far as it got. `reading` leaves out the rows at fault, if the sheet has any."""

    sheet: Sheet | None = None
    reading: Reading | None = None
    refusal: Refusal | None = None


def layout_of(sheet: Sheet, *, finished: bool) -> list[ColumnView]:
    """Before a pass has finished, a column shows what its heading was taken for."""
    return [
        ColumnView(
            letter(one.index) if one.index >= 0 else "",
            one.heading,
            sheet.name_of(one),
            one.read_as or ("" if finished or one.meaning.role == "ignore" else one.meaning.role),
            one.cells[:_FIRST_ROWS],
        )
        for one in sheet.columns
    ]


def headings(grids: Iterable[Grid]) -> Sequence[str]:
    """Of the table that is read when nothing is said."""
    return next((table.headings for table in _tables(grids, Options(), Setting())), ())


def one_pass(name: str, grids: Iterable[Grid], options: Options, setting: Setting) -> Pass:
    done = Pass()
    try:
        sheet = _first_sheet_with_data(done, name, grids, options, setting)
        done.reading = _reading(sheet, _rows(sheet))
    except Refusal as refusal:
        done.refusal = refusal
    return done


def _reading(sheet: Sheet, rows: dict[str, Any]) -> Reading:
    grid, faulty = sheet.table.grid, sheet.faults.lines
    if faulty:  # A day's counts have seen to their own, cell by cell.
        rows = {
            kind: some
            if kind in ("counts", "logger")
            else [one for one in some if one.line not in faulty]
            for kind, some in rows.items()
        }
    if not any(rows.values()):
        sheet.faults.refuse()
        raise nothing_to_read(sheet)
    if grid.doubt:
        sheet.decide(grid.doubt)
    if grid.other_sheets and not sheet.options.sheet:
        others = listed([quoted(name) for name in grid.other_sheets], 12)
        sheet.notices.insert(
            0, f'Read sheet "{grid.sheet}", the first with data. --sheet reads another: {others}.'
        )

    def total(column: Column) -> str:
        of_fish = rows.get("counts") and column.meaning.role in ("", "count", "samples", "ignore")
        of_fish = of_fish and not _NO_AMOUNTS.intersection(words(column.heading))
        if not (of_fish and (figures := [n for n in sheet.amounts(column) if n is not None])):
            return ""
        if column.meaning.detail == "cumulative":
            return f"up to {max(figures):,.10g}"
        return f"total {round(sum(figures), 3):,.10g}"

    return Reading(
        sheet.name,
        grid.place,
        grid.form,
        [(column.heading, column.read_as) for column in sheet.columns if column.read_as],
        [(c.heading, total(c)) for c in sheet.columns if not (c.read_as or c.accounted_for)],
        [*sheet.faults.skipped(), *sheet.notices],
        layout_of(sheet, finished=True),
        list(sheet.labels.values()),
        **rows,
    )


def _tables(grids: Iterable[Grid], options: Options, setting: Setting) -> Iterator[Table]:
    """Those with a heading that is understood come first."""
    interpret = columns.interpreter(options, setting)
    by_letter = columns.interpreter(options, setting, ())
    doubtful = []
    for grid in grids:
        if table := find_table(grid, interpret) or (
            options.columns and find_table(grid, by_letter)
        ):
            table = widened(table, interpret)
            if any(interpret(name, n).role for n, name in enumerate(table.headings)):
                yield table
            else:
                doubtful.append(table)
    yield from doubtful


def _first_sheet_with_data(
    done: Pass, name: str, grids: Iterable[Grid], options: Options, setting: Setting
) -> Sheet:
    empty = first = None
    for table in _tables(grids, options, setting):
        sheet = done.sheet = Sheet(name, table, options, setting)
        first = first or sheet
        columns.lay_out(sheet)
        if setting.tower and hour_columns(sheet) and (key := day_column(sheet)):
            prepare(sheet, setting.tower, key)
        key = day_column(sheet)
        if key := key if key and key.values else sheet.one("card") or key:
            fill_down(sheet, key)
            drop_margins(sheet, key)
        if key and sheet.lines:
            return sheet
        sheet.faults.refuse()
        empty = empty or (sheet if key else None)
    done.sheet = empty or first
    if empty:
        raise Refusal(f"{name} has headings, but no rows of data under them.", "file")
    raise Refusal(
        f"{name} has no table with a column of dates. Give it a row of headings such as "
        "date and count, or name the column with --column NAME=date.",
        "file",
    )


def _rows(sheet: Sheet) -> dict[str, Any]:
    dated = bool((key := day_column(sheet)) and key.values)
    if dated and (tower := sheet.setting.tower) and hour_columns(sheet):
        return {"hours": hours.read_hours(sheet, tower)}
    if any(folded(one.heading) == "countedminutes" and not one.given for one in sheet.columns):
        raise Refusal(
            f"{sheet.name} holds timed counts, which are not a day's fish until they are expanded. "
            "Import the daily counts, or a tower's grids, instead.",
            "file",
        )
    if key and dated:
        settle_tables(sheet, key)
    choose_location(sheet)
    labels.excuse_undated(sheet)
    drop_days_totals(sheet)
    if samples.is_sheet_of_ages(sheet, dated):
        return {"ages": samples.read_ages(sheet)}
    if not dated:
        raise Refusal(
            f"{sheet.name} has no dates. Samples need a date; a sheet of ages needs the columns "
            "card, position and age. --column NAME=MEANING names a column.",
            "file",
        )
    if _holds_samples(sheet):
        own_columns.claim(sheet, sheet.setting.sample_fields)
        return {"samples": samples.read_samples(sheet)}
    if (tower := sheet.setting.tower) and is_a_list(sheet, _key(sheet)):
        return {"hours": hours.read_hours(sheet, tower)}
    own_columns.claim(sheet, sheet.setting.reading_fields)
    days = _days(sheet)
    if water.is_logger(sheet, days):
        return {"logger": water.read_logger(sheet, days, sheet.one("temperature"))}
    counts = []
    if sheet.all("count"):
        passage, rows = passage_columns(sheet), len(sheet.lines)
        places = [(sheet.columns.index(column), holds) for column, holds in passage]
        settle_overlaps(sheet, _key(sheet), [one for one, holds in passage if holds == "count"])
        days = days if len(sheet.lines) == rows else _days(sheet)
        counts = Counts(sheet, days).rows([(sheet.columns[n], holds) for n, holds in places])
    mention_unread(sheet, counts)
    check_cumulative(sheet)
    rows_read: dict[str, Any] = {"counts": counts}
    rows_read["water"] = water.read_water(sheet, days, beside_counts=bool(counts))
    if sheet.all("own"):
        rows_read["own"] = own_columns.read_own_readings(sheet, days, water.times_of(sheet, days))
    if (hourly := sheet.one("logger")) and hourly.values:
        rows_read["logger"] = water.read_logger(sheet, days, hourly)
    return rows_read


def _key(sheet: Sheet) -> Column:
    key = day_column(sheet)
    assert key
    return key


def _days(sheet: Sheet) -> Days:
    return Days(sheet, _key(sheet))


def _holds_samples(sheet: Sheet) -> bool:
    def has(*roles: str) -> bool:
        return any(column.values for column in sheet.all(*roles))

    directed = any(folded(one.heading) in ("dir", "direction") for one in sheet.all("type"))
    if directed and has("count") and not has("sex", "sex-code", "age", "ocean-age"):
        return False  # A sonar or a camera gives each fish that passes a rough length.
    return has("length", "age", "ocean-age") or (
        bool(sheet.all("sex", "sex-code")) and not has("count")
    )
