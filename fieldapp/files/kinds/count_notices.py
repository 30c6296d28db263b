"""What the columns that were not read as counts have to say about those that were."""

import re
from collections.abc import Iterable, Sequence
from itertools import cycle, islice, pairwise

from fieldapp.files.kinds.count_columns import is_part_of
from fieldapp.files.layout.sheet import Column, Sheet
from fieldapp.files.rows import CountRow
from fieldapp.files.values.numbers import is_number
from fieldapp.files.values.words import listed, quoted, words

_ENOUGH_TO_TELL = 4
_NO_FISH = (
    r"\b(id|code|shift|week|wk|period|row|index|hours?|hrs?|minutes?|mins?|effort|flow|cfs"
    r"|discharge|weight|cpue|rate|goal|forecast|lat|lon|long)\b"
)


def check_cumulative(sheet: Sheet) -> None:
    """A running total that the daily counts do not add up to betrays a typing error."""
    counts = [one for one in sheet.all("count") if one.read_as]
    for total in (one for one in sheet.all("count") if one.meaning.detail == "cumulative"):
        whose = (total.meaning.species, total.meaning.year)
        own = [one for one in counts if (one.meaning.species, one.meaning.year) == whose]
        if len(daily := own or (counts if whose == (None, None) else [])) != 1:
            continue
        before, agreeing, differing = None, 0, []
        for line, *cells in zip(sheet.lines, daily[0].cells, total.cells, strict=True):
            if len(figures := sheet.figures(cells)) < 2:
                before = None
                continue
            fish, so_far = figures
            if before is not None and so_far != fish:  # Equal where a season starts.
                agreeing += abs(so_far - before - fish) <= 1
                differing += [line] * (abs(so_far - before - fish) > 1)
            before = so_far
        if 0 < len(differing) <= agreeing:  # Else it is a total of something else.
            sheet.notices.append(
                f"Column {quoted(total.heading)} does not rise by the day's count on line "
                f"{listed(differing)}. The count stands: check it."
            )


def mention_unread(sheet: Sheet, counts: Sequence[CountRow]) -> None:
    """Columns that look like fish and were not read, with the option that reads them."""

    def fish_of(species: str | None) -> float:
        return sum(row.counted or 0 for row in counts if species in (None, row.species))

    unread = [one for one in sheet.all("") if one.meaning.species or one.meaning.year]
    named = [one for one in unread if any(map(is_number, one.values))]
    if named:
        totals = [f"{quoted(one.heading)} ({sheet.total(one):,.10g})" for one in named]
        notice = f"Left out, because their headings are not understood: {listed(totals, 20)}."
        if offered := [one for one in named if _could_add(sheet, one, named)]:
            options = " ".join(sheet.option_for(one, one.likely_meaning) for one in offered)
            sums = {one.meaning.species: fish_of(one.meaning.species) for one in offered}
            for one in offered:
                sums[one.meaning.species] += sheet.total(one)
            making = listed([f"{n:,.10g} {species or 'fish'}" for species, n in sums.items()], 20)
            notice += (
                " --column NAME=MEANING reads a column. If all of these are different fish that "
                f"went upstream, making {making}, add {options}"
            )
        sheet.decide(notice)
    for column in sheet.all("count"):
        if column.meaning.detail in ("downstream", "dead") and (fish := sheet.total(column)):
            species = column.meaning.species
            option = sheet.option_for(column, f"{species or ''} subtract".strip())
            down = (
                f" {option} takes them off the count, making {fish_of(species) - abs(fish):,.10g}."
            )
            sheet.decide(
                f"Left out, as not upstream passage: column {quoted(column.heading)} "
                f"({fish:,.10g} fish).{down * (column.meaning.detail != 'dead')}"
            )


def looks_like_fish(sheet: Sheet, column: Column) -> bool:
    """As opposed to a measure, a row's number, or a code such as a shift's or a year."""
    figures = [one for one in sheet.amounts(column) if one is not None]
    if not figures or sum(one % 1 != 0 for one in figures) > len(figures) / 2:
        return False
    if re.search(_NO_FISH, " ".join(words(column.heading))):
        return False
    if len(figures) < _ENOUGH_TO_TELL:
        return True
    distinct = sorted(set(figures))
    in_steps = all(b - a == 1 for a, b in pairwise(distinct)) and distinct[0] != 0
    period = figures[: len(distinct)]
    in_turn = figures == sorted(figures) or figures == list(islice(cycle(period), len(figures)))
    return not (in_steps and in_turn)


def _could_add(sheet: Sheet, column: Column, unread: list[Column]) -> bool:
    """Not if it may be part of a column that was read, or the sum of others like it."""

    def alike(others: Iterable[Column]) -> list[Column]:
        return [
            one for one in others if one is not column and one.meaning[3:] == column.meaning[3:]
        ]

    read = alike(one for one in sheet.all("count") if one.read_as)
    whole = len(parts := alike(unread)) > 1 and sheet.total(column) == sum(map(sheet.total, parts))
    return (
        looks_like_fish(sheet, column)
        and not whole
        and not any(is_part_of(sheet, column, one) for one in read)
    )
