"""Which of a table's columns of fish add up to passage, so that no fish is counted twice."""

from collections import defaultdict
from itertools import pairwise

from fieldapp.files.layout.days import day_column, stated_year
from fieldapp.files.layout.sheet import Column, Sheet
from fieldapp.files.options import written
from fieldapp.files.values.dates import written_date
from fieldapp.files.values.words import folded, listed, quoted
from schemas.errors import Refusal

_WHOLE = ("net", "plain", "daily-total")
_BESIDE = ("estimate", "samples", "subtract", "included-jacks")
_OF_THE_ONE = ("jacks", "estimate")
_ROW_NUMBERS = ("no", "num", "number", "n")
_LONG_ENOUGH_TO_TELL = 8
_FEW_YEARS = 3


def passage_columns(sheet: Sheet) -> list[tuple[Column, str]]:
    """Each column to read, with what it holds: "count", "jacks" or one of `_BESIDE`."""
    columns = sheet.all("count")
    named = {one.meaning.species for one in columns if one.meaning.species}
    if named and not sheet.all("species", "species-code"):
        for one in columns:
            if len(named) == 1 and not one.meaning.species and one.meaning.detail in _OF_THE_ONE:
                one.meaning = one.meaning._replace(species=min(named))
        # Beside a column for each species, one that names none is their sum.
        columns = [one for one in columns if one.meaning.species or one.given]
    if any(one.meaning.year and one.meaning.detail == "plain" for one in columns):
        own = _this_season(sheet, columns)
        columns = [one for one in columns if one.meaning.year or one.given or one in own]
    groups: defaultdict[tuple[str | None, int | None], list[Column]] = defaultdict(list)
    for column in columns:
        groups[column.meaning.species, column.meaning.year].append(column)
    chosen = [pair for group in groups.values() for pair in _of_one_species(sheet, group)]
    if len(named) <= 1 and any(holds == "count" for _, holds in chosen):
        for column in sheet.all("samples")[:1]:
            column.meaning = column.meaning._replace(species=min(named, default=None))
            chosen.append((column, "samples"))
    return chosen


def _this_season(sheet: Sheet, columns: list[Column]) -> list[Column]:
    """In a season's own sheet, the counts that a few earlier years are set beside."""
    years = {one.meaning.year for one in columns if one.meaning.year}
    undated = [one for one in columns if not one.meaning.year]
    key = day_column(sheet)
    written_in = {day.year for text in (key.values if key else ()) if (day := written_date(text))}
    stated = {year for year in written_in if year is not None} or set(
        (stated_year(sheet) or ())[:1]
    )
    if len(years) > _FEW_YEARS or {year % 100 for year in stated} & {year % 100 for year in years}:
        return []
    return undated if any(one.meaning.detail in _WHOLE for one in undated) else []


def _of_one_species(sheet: Sheet, group: list[Column]) -> list[tuple[Column, str]]:
    def having(*details: str) -> list[Column]:
        return [one for one in group if one.meaning.detail in details and one.values]

    told = [one for one in having(*_WHOLE, "part", "total") if one.given]
    whole = next(filter(None, map(having, _WHOLE)), [])
    base = told or whole or having("part") or having("total")
    if not told and base != having("part"):
        base = _only_one(sheet, base)
    if told and told[0].meaning.species:  # The crew's own columns of a species add to a usual one.
        base = told + _only_one(sheet, [one for one in whole if not one.given])
    totals = [one for one in having("total", "daily-total") if one not in base]
    holds_jacks = any(
        one.meaning.detail in ("total", "daily-total", "net")
        or any(total.cells == one.cells for total in totals)
        or (one.meaning.detail == "plain" and bool(having("part")) and not one.given)
        for one in base
    )
    return [
        *((one, "count") for one in base),
        *((one, "included-jacks" if holds_jacks else "jacks") for one in having("jacks")),
        *((one, "estimate") for one in _only_one(sheet, having("estimate"))),
        *((one, one.meaning.detail) for one in having("samples", "subtract", "included-jacks")),
    ]


def _only_one(sheet: Sheet, rivals: list[Column]) -> list[Column]:
    rivals = [one for one in rivals if one.given] or rivals
    rivals = [one for one in rivals if folded(one.heading) not in _ROW_NUMBERS] or rivals
    if any(one.cells != rivals[0].cells for one in rivals):
        raise Refusal(
            f"{sheet.name} has several columns that could be the day's count: "
            f"{listed([quoted(one.heading) for one in rivals])}. Set aside those that are not, as "
            f"with {written('--column', f'{rivals[-1].heading}=ignore')}, or give each its own "
            "heading.",
            "options",
        )
    for column in rivals[:1]:
        if not column.given and _only_rises(sheet, column):
            sentence = f"Column {quoted(column.heading)} never falls, like a cumulative count."
            about = " ".join((sheet.name, sheet.table.grid.sheet, *sheet.table.title))
            if column.meaning.detail == "total" or "cumul" in about.lower():
                option = written("--column", f"{column.heading}={column.likely_meaning or 'count'}")
                raise Refusal(f"{sentence} If it is each day's own count, add {option}.", "options")
            sheet.notices.append(f"{sentence} It was read as each day's own count: check that.")
    return rivals[:1]


def _only_rises(sheet: Sheet, column: Column) -> bool:
    """But for a fall at the start of each season."""
    steps = [b - a for a, b in pairwise(sheet.figures(column.cells[:1000]))]
    rises, falls = sum(step > 0 for step in steps), sum(step < 0 for step in steps)
    return rises >= _LONG_ENOUGH_TO_TELL and falls <= rises // 25
