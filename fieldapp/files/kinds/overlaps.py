"""Rows of one day that are no parts of it: a running sum, a subset, or another method's count."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations, permutations

from fieldapp.files.kinds import labels
from fieldapp.files.layout.sheet import Column, Sheet
from fieldapp.files.layout.stacked import day_keys
from fieldapp.files.options import ALL, written
from fieldapp.files.questions import Question
from fieldapp.files.values.numbers import is_number, is_running_sum
from fieldapp.files.values.words import folded, listed, quoted, words
from schemas.errors import Refusal

MOST_LABELS = 12
_METHODS = (
    "weir|fence|sonar|didson|aris|bendix|hydroacoustic|tower|video|camera|visual|aerial|helicopter|drone"
    "|foot|snorkel|survey|fishwheel|wheel|gillnet|seine|recapture|trap|vaki|counter|resistivity"
)
_OF_METHODS = "(count|survey|sampling|capture|assessment)?(method|gear|technique)(type|name|used)?"
_SUBSET = {"wild", "natural", "unclipped", "unmarked", "hatchery", "clipped", "marked"}
_NO_PASSAGE = (
    r"(?i)\b(cum|cumul\w*|running|to date|harvest(ed)?|mort\w*|carcass\w*|dead|downstream)\b"
)
_EVERY_FISH = r"(?i)(all|totals?|combined|both)( \w+)?"
_PLACES = r"(?i)\b(ladder|fishway|bank|chute|lane|north|south|east|west|left|right)\b"
_ALIKE, _DAYS_TO_TELL = 0.2, 3

Series = dict[str, dict[tuple[str, ...], float]]
"""By label, each day's fish."""


def label_columns(sheet: Sheet) -> list[Column]:
    """Those whose few values may tell a day's rows apart."""
    roles = ("", "type", "location", "time", "sex", "adipose-clip", "adipose-present", "ignore")
    return [
        one for one in sheet.all(*roles) if one.values and 1 < len(set(one.cells)) <= MOST_LABELS
    ]


def settle_overlaps(sheet: Sheet, key: Column, fish: Sequence[Column]) -> None:
    """`fish` are the columns that are about to be added up."""
    keys, gone = day_keys(sheet, key), dict[str, list[int]]()
    repeated, chose = len(set(keys)) < len(keys), sheet.options.counted_by in (None, ALL)
    may_hold_subsets = any(
        _SUBSET & set(words(text)) for one in sheet.all("species") for text in one.values
    )
    if not fish or (chose and not repeated and not may_hold_subsets):
        return
    amounts = zip(*map(sheet.amounts, fish), strict=True)
    of_rows = [None if set(row) == {None} else sum(filter(None, row)) for row in amounts]
    for column in sheet.all("species")[:may_hold_subsets]:
        days = day_keys(sheet, key, by_species=False)
        for part, whole in _subsets(sheet, column, days, of_rows):
            gone[f"part of {quoted(whole)}: {quoted(part)}"] = _rows(column, {part})
    for column in label_columns(sheet):
        series = _series(sheet, column, keys, of_rows)
        for text in [one for one in series if re.search(_NO_PASSAGE, one)]:
            if not column.meaning.role and repeated:
                gone[f"not a day's passage: {quoted(text)}"] = _rows(column, {text})
                del series[text]
        for whole in [one for one in series if re.fullmatch(_EVERY_FISH, one)][:1]:
            if parts := _parts_of(sheet, column, whole, keys, of_rows):
                gone[f"part of {quoted(whole)} in column {quoted(column.heading)}"] = parts
                series = {whole: series[whole]}
        for sums, daily in permutations(list(series), 2):
            days_of_it = sorted(
                series.get(sums, ()), key=lambda day: day[-1] if len(day) > 1 else ""
            )
            if daily in series and is_running_sum(
                [series[sums][day] for day in days_of_it],
                [series[daily].get(day) for day in days_of_it],
            ):
                gone[f"the running sum of {quoted(daily)}: {quoted(sums)}"] = _rows(column, {sums})
                del series[sums]
        methods = _methods(column, series)
        if wanted := [
            one for one in column.values if folded(one) == folded(sheet.options.counted_by or "")
        ]:
            others = sorted(methods - {*wanted})
            gone[f"--counted-by asks: {listed([quoted(one) for one in others])}"] = _rows(
                column, {*others}
            )
            chose = True
        elif not sheet.options.counted_by:
            _ask_which(sheet, column, methods, keys, of_rows)
            _doubt_twins(sheet, column, series)
    if not chose:
        raise Refusal(
            f"{sheet.name} has no method {quoted(sheet.options.counted_by or '')}.", "options"
        )
    lines = {why: {sheet.lines[row] for row in rows} for why, rows in gone.items()}
    for why, its_lines in lines.items():
        rows = [row for row, line in enumerate(sheet.lines) if line in its_lines]
        sheet.leave_out(rows, f"Left out, as {why}")


def subtotals(sheet: Sheet, added: dict[int, float], days: dict[int, object]) -> list[str]:
    """By whatever tells a day's rows apart. `added` and `days` are of the rows that were read."""
    found = []
    for column in (*sheet.all("species")[:1], *label_columns(sheet)):
        if not column.meaning.role and "0" in column.values and len(column.values) > 2:
            continue  # Amounts of something, and no labels.
        if len({(days[row], column.cells[row]) for row in added}) > len(set(days.values())):
            sums: defaultdict[str, float] = defaultdict(float)
            for row, fish in added.items():
                sums[column.cells[row]] += fish
            each = [
                f"{quoted(text) if text else 'blank'} {n:,.10g}" for text, n in sorted(sums.items())
            ]
            found.append(f"By {quoted(column.heading)}: {listed(each, MOST_LABELS)}.")
    return found


def _rows(column: Column, texts: set[str]) -> list[int]:
    return [row for row, text in enumerate(column.cells) if text in texts]


def _series(
    sheet: Sheet, column: Column, keys: Sequence[tuple[str, ...]], fish: Sequence[float | None]
) -> Series:
    """Without labels that a person has explained, or that are not added to the count anyway."""
    is_type = column.meaning.role == "type"
    apart = {
        text
        for text in column.values
        if sheet.told(text) or (is_type and labels.type_of(text) in ("ignore", "estimated"))
    }
    series: Series = defaultdict(dict)
    for text, day, n in zip(column.cells, keys, fish, strict=True):
        if n is not None and text in column.values and text not in apart:
            series[text][day] = series[text].get(day, 0) + n
    return dict(series)


def _methods(column: Column, series: Series) -> set[str]:
    if column.meaning.role == "ignore":
        return set()
    by_heading = re.fullmatch(_OF_METHODS, folded(column.heading))
    of_methods = by_heading or (not column.meaning.role and any(map(_method, series)))
    return {text for text in series if _method(text) or (of_methods and not labels.type_of(text))}


def _whereabouts(sheet: Sheet, column: Column) -> list[tuple[str, ...]]:
    """For each row, its hour and its ladder or bank. No fish passes at two of them."""
    places = (
        one
        for one in label_columns(sheet)
        if re.search(_PLACES, one.heading) or all(re.search(_PLACES, x) for x in one.values)
    )
    cells = (one.cells for one in (*sheet.all("time")[:1], *places) if one is not column)
    return list(zip([""] * len(sheet.lines), *cells, strict=True))


def _parts_of(
    sheet: Sheet,
    column: Column,
    whole: str,
    keys: Sequence[tuple[str, ...]],
    fish: Sequence[float | None],
) -> list[int]:
    """The other rows of each day that has a row such as All, if they fit within it."""
    days, found = defaultdict(list), []
    for row, day in enumerate(zip(keys, _whereabouts(sheet, column), strict=True)):
        if fish[row] is not None and not sheet.told(column.cells[row]):
            days[day].append(row)
    for rows in days.values():
        parts = [row for row in rows if column.cells[row] != whole]
        every, some = (sum(fish[row] or 0 for row in its) for its in (rows, parts))
        if len(parts) < len(rows) and some <= every - some:
            found += parts
    return found


def _doubt_twins(sheet: Sheet, column: Column, series: Series) -> None:
    """Labels that say nothing, over nearly the same figures day after day."""
    if column.meaning.role or any(re.search(_PLACES, text) for text in (column.heading, *series)):
        return
    for one, other in combinations(series, 2):
        both = [(n, series[other].get(day, 0)) for day, n in series[one].items() if n >= 5]
        alike = sum(abs(a - b) <= _ALIKE * max(a, b) for a, b in both)
        if alike >= max(_DAYS_TO_TELL, 0.9 * len(both)):
            sheet.decide(
                f"{quoted(one)} and {quoted(other)} in column {quoted(column.heading)} have nearly "
                "the same counts each day, and were added together. If they are the same fish, "
                f"add {sheet.option_for(column, 'location')} to choose one."
            )
            return


def _method(text: str) -> str:
    """North tower and South tower are parts of one."""
    return " ".join(word for word in words(text) if re.fullmatch(_METHODS, word))


def _ask_which(
    sheet: Sheet,
    column: Column,
    methods: set[str],
    keys: Sequence[tuple[str, ...]],
    fish: Sequence[float | None],
) -> None:
    """Two methods that took turns, or stood at two ladders, counted different fish."""
    times = _whereabouts(sheet, column)
    used: defaultdict[tuple[object, object], set[str]] = defaultdict(set)
    for text, day, time, n in zip(column.cells, keys, times, fish, strict=True):
        if text in methods and n:
            unnumbered = text if is_number(text) else re.sub("[0-9]", "", folded(text))
            used[day, time].add(_method(text) or unnumbered)
    if shared := {day for (day, _), some in used.items() if len(some) > 1}:
        names = sorted(methods, key=column.cells.index)
        raise Question(
            f"{sheet.name} has counts of the same days by several methods, in column "
            f"{quoted(column.heading)}: {listed([quoted(one) for one in names], MOST_LABELS)} "
            f"share {len(shared):,} of them. Choose one with --counted-by. Add them together only "
            "if no fish was counted by two.",
            [written("--counted-by", name) for name in (*names, ALL)],
        )


def _subsets(
    sheet: Sheet, column: Column, days: Sequence[tuple[str, ...]], fish: Sequence[float | None]
) -> list[tuple[str, str]]:
    """Such as Wild steelhead beside Steelhead, if it is never the larger."""
    series = _series(sheet, column, days, fish)
    return [
        (part, whole)
        for part, whole in permutations(series, 2)
        if set(words(part)) - _SUBSET == set(words(whole)) != set(words(part))
        and all(n <= series[whole].get(day, 0) for day, n in series[part].items())
    ]
