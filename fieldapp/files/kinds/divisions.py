"""Which columns of one species hold different fish, going by the words of their headings."""

from itertools import combinations

from fieldapp.files.layout.headings import heading_words
from fieldapp.files.layout.sheet import Column, Sheet

_SIDES = (
    ("male males", "female females", "unknown unk unsexed undetermined"),
    ("large", "small"),
    ("wild natural", "hatchery"),
    ("unclipped unmarked", "clipped marked"),
    ("day", "night"),
)
"""The ways of dividing fish. No fish is on two sides of one."""
_ORIGIN, _MARK = 2, 3
_MOST_COMPARED = 12


def sides(column: Column) -> dict[int, int]:
    """Empty for a column such as Adults, which holds fish of every side."""
    found = set(heading_words(column.heading))
    return {
        way: side
        for way, its in enumerate(_SIDES)
        for side, names in enumerate(its)
        if found & set(names.split())
    }


def largest_division(sheet: Sheet, parts: list[Column]) -> list[Column]:
    """Of males and females beside wild and hatchery fish, the set that holds the most."""
    if all(_apart(*two) for two in combinations(parts, 2)):
        return parts
    totals = {one: sheet.total(one) for one in parts}
    sets = (
        some
        for size in range(len(parts[:_MOST_COMPARED]), 0, -1)
        for some in combinations(parts[:_MOST_COMPARED], size)
        if all(_apart(*two) for two in combinations(some, 2))
    )
    return list(max(sets, key=lambda some: sum(map(totals.__getitem__, some))))


def _apart(one: Column, other: Column) -> bool:
    ours, theirs = sides(one), sides(other)
    if any(side != theirs.get(way, side) for way, side in ours.items()):
        return True
    # A clip marks a hatchery fish, so Wild beside Clipped holds each fish once.
    return any(
        a.keys() & {_ORIGIN, _MARK} == {_ORIGIN}
        and b.keys() & {_ORIGIN, _MARK} == {_MARK}
        and a[_ORIGIN] != b[_MARK]
        for a, b in ((ours, theirs), (theirs, ours))
    )
