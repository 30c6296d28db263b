"""Which of a table's columns of fish add up to passage, so that no fish is counted twice."""

from collections import defaultdict
from dataclasses import replace
from itertools import pairwise, permutations

from fieldapp.files.kinds.divisions import largest_division, sides
from fieldapp.files.layout.days import day_column, stated_year
from fieldapp.files.layout.headings import heading_words, meaning
from fieldapp.files.layout.sheet import Column, Sheet
from fieldapp.files.questions import Question
from fieldapp.files.values.dates import written_date
from fieldapp.files.values.numbers import is_running_sum
from fieldapp.files.values.words import folded, listed, quoted

_WHOLE = ("net", "plain", "daily-total")
_BESIDE = ("estimate", "samples", "subtract", "included-jacks")
_OF_THE_ONE = ("jacks", "estimate")
_ROW_NUMBERS = ("no", "num", "number", "n")
_LONG_ENOUGH_TO_TELL = 8
_FEW_YEARS = 3
_ROWS_COMPARED, _NEAR = 1000, 12
_MOST_RIVALS = 8


def passage_columns(sheet: Sheet) -> list[tuple[Column, str]]:
    """Each column to read, with what it holds: "count", "jacks" or one of `_BESIDE`."""
    find_running_sums(sheet)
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


def find_running_sums(sheet: Sheet) -> None:
    """Whatever its heading says, a column that is the sum of its neighbour so far holds no fish."""
    numeric = [
        one
        for one in sheet.all("count", "")
        if one.values and one.meaning.detail not in ("cumulative", "other")
    ]
    if len(numeric) < 2:
        return
    heads = {one: sheet.amounts(replace(one, cells=one.cells[:_ROWS_COMPARED])) for one in numeric}
    for sums in numeric:
        near = (one for one in numeric if one is not sums and abs(one.index - sums.index) <= _NEAR)
        if daily := next((one for one in near if is_running_sum(heads[sums], heads[one])), None):
            what = f"{quoted(sums.heading)} is the running sum of {quoted(daily.heading)}"
            if sums.given:
                sheet.decide(
                    f"WARNING: column {what}, yet --column has it read as each day's own fish."
                )
            elif sums.meaning.role:
                sums.meaning, sums.accounted_for = sums.meaning._replace(detail="cumulative"), True
                most = max(filter(None, sheet.amounts(sums)))
                sheet.decide(f"Left out: column {what}, up to {most:,.10g}.")
            else:
                sums.meaning = sums.meaning._replace(role="count", detail="cumulative")


def _one_division(sheet: Sheet, parts: list[Column]) -> list[Column]:
    """Those that add up. Where the headings cannot show that the rest are among them, it asks."""
    if len(parts) < 2 or any(one.given for one in parts):
        return parts
    chosen = largest_division(sheet, parts)
    rivals = [one for one in parts if any(sides(one) == sides(its) for its in chosen)]
    if len(chosen) == 1:
        return _only_one(sheet, parts if sides(chosen[0]) else rivals)
    if len(rivals) > len(chosen):
        first = next(one for one in rivals if one not in chosen)
        _only_one(sheet, [one for one in rivals if sides(one) == sides(first)])
    return chosen


def _total_of_more(sheet: Sheet, parts: list[Column], group: list[Column]) -> list[Column]:
    """A total that has fish which the parts lack, as Total has beside Wild."""
    if not (parts and all(map(sides, parts))):
        return []
    others = (one for one in group if one.meaning.detail in ("jacks", "downstream", "dead"))
    explained = sum(map(sheet.total, (*parts, *others)))
    return [
        one
        for one in group
        if one.meaning.detail == "total"
        and sheet.total(one) > explained
        and all(is_part_of(sheet, part, one) for part in parts)
    ]


def is_part_of(sheet: Sheet, part: Column, whole: Column) -> bool:
    both = zip(sheet.amounts(part), sheet.amounts(whole), strict=True)
    pairs = [(ours, theirs or 0) for ours, theirs in both if ours]
    return sum(ours > theirs for ours, theirs in pairs) <= len(pairs) // 20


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

    if any("night" in heading_words(one.heading) for one in group):
        for one in group:
            if "day" in heading_words(one.heading) and not one.given:
                one.meaning = one.meaning._replace(detail="part")
    told = [one for one in having(*_WHOLE, "part", "total") if one.given]
    whole = next(filter(None, map(having, _WHOLE)), [])
    every_part = having("part")
    whole = whole or _total_of_more(sheet, largest_division(sheet, every_part), group)
    parts = [] if told or whole else _one_division(sheet, every_part)
    base = told or whole or parts or having("total")
    if not told and base != parts:
        base = _only_one(sheet, base)
    if told and told[0].meaning.species:  # The crew's own columns of a species add to a usual one.
        base = told + _only_one(sheet, [one for one in whole if not one.given])
    _account_for_parts(sheet, base, [one for one in having("part") if one not in base])
    totals = [one for one in having("total", "daily-total") if one not in base]
    for one in totals:
        if sheet.total(one) == sum(map(sheet.total, (*base, *having("jacks")))) != 0:
            sheet.notices.append(f"Column {quoted(one.heading)} is the sum of those read.")
            one.accounted_for = True
    holds_jacks = any(
        one.meaning.detail in ("total", "daily-total", "net")
        or any(total.cells == one.cells for total in totals)
        or (one.meaning.detail == "plain" and bool(having("part")) and not one.given)
        for one in base
    )
    return [
        *((one, "count") for one in base),
        *(
            (one, "included-jacks" if holds_jacks else "jacks")
            for one in _one_division(sheet, having("jacks"))
        ),
        *((one, "estimate") for one in _only_one(sheet, having("estimate"))),
        *((one, one.meaning.detail) for one in having("samples", "subtract", "included-jacks")),
    ]


def _account_for_parts(sheet: Sheet, base: list[Column], unread: list[Column]) -> None:
    wholes = listed([quoted(one.heading) for one in base])
    every = sum(map(sheet.total, base))
    for one in [one for one in unread if base and sheet.total(one) > every]:
        unread.remove(one)
        one.accounted_for, fish = True, sheet.total(one)
        sheet.decide(
            f"Left out: column {quoted(one.heading)} ({fish:,.10g}). It is named like a part of "
            f"{wholes}, but has more fish. If they are other fish, making {every + fish:,.10g}, "
            f"add {sheet.option_for(one, one.likely_meaning or 'count')}"
        )
    if unread and base:
        each = listed([f"{quoted(one.heading)} ({sheet.total(one):,.10g})" for one in unread], 20)
        sheet.notices.append(f"Left out, as part of {wholes}: column {each}.")
        for one in unread:
            one.accounted_for = True
    for part, whole in permutations(base, 2):
        named_a_part = meaning(part.heading, sheet.setting.local_species).detail == "part"
        plain = meaning(whole.heading, sheet.setting.local_species).detail in (*_WHOLE, "total")
        if part.given and named_a_part and plain and is_part_of(sheet, part, whole):
            sheet.decide(
                f"WARNING: column {quoted(part.heading)} looks like part of "
                f"{quoted(whole.heading)}. --column adds the two, so "
                f"{sheet.total(part):,.10g} fish may be counted twice."
            )


def _only_one(sheet: Sheet, rivals: list[Column]) -> list[Column]:
    rivals = [one for one in rivals if one.given] or rivals
    rivals = [one for one in rivals if folded(one.heading) not in _ROW_NUMBERS] or rivals
    if any(one.cells != rivals[0].cells for one in rivals):
        ignoring = (
            " ".join(sheet.option_for(one, "ignore") for one in rivals if one is not kept)
            for kept in rivals[:_MOST_RIVALS]
        )
        raise Question(
            f"{sheet.name} has several columns that could be the day's count: "
            f"{listed([quoted(one.heading) for one in rivals])}. Set aside those that are not. "
            "If they hold different fish, give each the species with --column, and they add up.",
            list(ignoring),
        )
    for column in rivals[:1]:
        if not column.given and _only_rises(sheet, column):
            sentence = f"Column {quoted(column.heading)} never falls, like a cumulative count."
            about = " ".join((sheet.name, sheet.table.grid.sheet, *sheet.table.title))
            if column.meaning.detail == "total" or "cumul" in about.lower():
                option = sheet.option_for(column, column.likely_meaning or "count")
                raise Question(f"{sentence} Go on only if it is each day's own count.", [option])
            sheet.decide(f"{sentence} It was read as each day's own count: check that.")
    return rivals[:1]


def _only_rises(sheet: Sheet, column: Column) -> bool:
    """But for a fall at the start of each season."""
    steps = [b - a for a, b in pairwise(sheet.figures(column.cells[:1000]))]
    rises, falls = sum(step > 0 for step in steps), sum(step < 0 for step in steps)
    return rises >= _LONG_ENOUGH_TO_TELL and falls <= rises // 25
