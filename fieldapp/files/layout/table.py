"""Finding the table in a grid: its headings, and the rows between titles and totals."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import accumulate, zip_longest

from fieldapp.files.containers.source import Grid
from fieldapp.files.layout.headings import Meaning
from fieldapp.files.values.dates import written_date
from fieldapp.files.values.numbers import is_number
from fieldapp.files.values.words import BLANKS, words

Interpreter = Callable[[str, int], Meaning]
"""The meaning of a heading in a column."""

_ROWS_SEARCHED = 200
_CELLS_SEARCHED = 3000
_ROWS_TO_YEARS = 6
_WHEN = {"date", "day", "day-of-year", "month", "card"}
_WHAT = {"count", "length", "sex", "sex-code", "age", "ocean-age", "temperature", "stage"}


@dataclass(frozen=True)
class Table:
    grid: Grid
    headings: list[str]
    first: int
    """The index of the first row under the headings."""
    title: list[str]
    """The lines above the headings."""


def letter(index: int) -> str:
    """A column's name in a spreadsheet."""
    return (letter(index // 26 - 1) if index >= 26 else "") + chr(65 + index % 26)


def find_table(grid: Grid, interpret: Interpreter) -> Table | None:
    top = [[cell.strip() for cell in row] for row in grid.rows[:_ROWS_SEARCHED]]
    texts = accumulate(sum(map(bool, row)) for row in top)
    top = top[: 3 + sum(total < _CELLS_SEARCHED for total in texts)]
    filled = [index for index, row in enumerate(top) if any(row)]
    dated = [index for index in filled if _is_data(top[index])]
    best: tuple[int, int, list[str], int] | None = None
    for place, index in enumerate(filled):
        if index in dated or len(top[index]) < 2:
            continue
        above = top[filled[place - 1]] if place and filled[place - 1] not in dated else []
        below = filled[place + 1] if place + 1 < len(filled) else None
        headings, last = _under_groups(above, top[index], interpret), index
        if not any(interpret(name, n).role in _WHEN for n, name in enumerate(headings) if name):
            continue
        if below is not None and _continues(headings, top[below], interpret):
            headings, last = _with_second_line(headings, top[below], interpret), below
        roles = [interpret(name, n).role for n, name in enumerate(headings) if name]
        score = sum(map(bool, roles)) + (100 if _WHAT & set(roles) else 0)
        if len(roles) > 1 and (best is None or score > best[0]):
            best = score, index, headings, last + 1
        if score > 100:
            break
    if best is not None:
        _, index, headings, first = best
        headings = _under_years(top[max(0, index - _ROWS_TO_YEARS) : index], headings, interpret)
    elif dated:  # No heading names the dates: the line above the first of them may name the rest.
        first = max(dated, key=lambda row: (sum(map(bool, top[row])) > 2, -row))
        first = min(row for row in dated if _date_at(top[row]) == _date_at(top[first]))
        before = [row for row in filled if row < first]
        index = before[-1] if before and any(top[before[-1]][1:]) else first
        headings = top[index] if index < first else [""] * len(top[first])
    else:
        return None
    widths = Counter(len(row) for row in top[first:] if any(row))
    if grid.separator == " " and widths and widths.most_common(1)[0][0] == len(headings) + 1:
        starts = [row[0] for row in top[first:] if any(row)]
        if starts == [str(n + 1) for n in range(len(starts))]:  # R numbers its rows, unheaded.
            headings = ["", *headings]
    return Table(grid, headings, first, [" ".join(filter(None, row)) for row in top[:index]])


def _date_at(row: Sequence[str]) -> int | None:
    dates = (n for n, cell in enumerate(row) if not is_number(cell) and written_date(cell))
    return next(dates, None)


def _is_data(row: Sequence[str]) -> bool:
    return _date_at(row) is not None and any(is_number(cell) for cell in row)


def _continues(headings: list[str], row: list[str], interpret: Interpreter) -> bool:
    """Whether `row` is a second line of headings, or of units, and not the first of the data."""
    for n, (heading, cell) in enumerate(zip_longest(headings, row, fillvalue="")):
        if not cell or cell == heading:
            continue
        if interpret(heading, n).role in _WHEN:
            if re.search("[0-9]", cell) or len(words(cell)) > 3 or not any(row[n + 1 :]):
                return False
        elif re.search("[0-9]", cell) and not re.fullmatch(r"(19|20)\d\d|\d\d?:\d\d.*", cell):
            return False
    return True


def _spread(groups: list[str], width: int) -> list[str]:
    """A group's name stands over its first column, and covers those up to the next name."""
    spread: list[str] = []
    for index in range(width):
        name = groups[index] if index < len(groups) else ""
        spread.append(name or (spread[-1] if spread else ""))
    return spread


def _with_second_line(headings: list[str], row: list[str], interpret: Interpreter) -> list[str]:
    joined = []
    groups = _spread(headings, max(len(headings), len(row)))
    for n, (group, own, cell) in enumerate(zip_longest(groups, headings, row, fillvalue="")):
        if cell.lower() in BLANKS or cell == own or _adds_nothing(own, cell, n, interpret):
            joined.append(own)
        else:
            joined.append(_qualified(group, cell, n, interpret, strictly=bool(own)))
    return joined


def _adds_nothing(heading: str, under: str, n: int, interpret: Interpreter) -> bool:
    """A remark under a heading that is clear without it. A unit that is not known is none."""
    meaning = interpret(heading, n)
    if meaning.role in _WHEN:
        return True
    if not meaning.role or interpret(f"{heading} {under}", n).role:
        return False
    if meaning.role == "count":
        return under.startswith(("(", "[")) or not words(under)
    return bool(meaning.unit) or meaning.role not in ("length", "temperature", "stage")


def _under_groups(above: list[str], headings: list[str], interpret: Interpreter) -> list[str]:
    if not any(above[1:]):  # A title.
        return headings
    groups = _spread(above, len(headings))
    return [
        _qualified(group, name, n, interpret, strictly=False) if name else name
        for n, (group, name) in enumerate(zip(groups, headings, strict=True))
    ]


def years_in(row: Sequence[str]) -> list[str]:
    """The row with all but its years blanked, if it has several; else nothing."""
    years = [cell if re.fullmatch(r"(18|19|20)[0-9]{2}", cell) else "" for cell in row]
    return years if len(set(years) - {""}) > 1 else []


def _under_years(above: list[list[str]], headings: list[str], interpret: Interpreter) -> list[str]:
    """A row of years may stand further up, with other rows of headings between."""
    meanings = [interpret(name, n) for n, name in enumerate(headings)]
    row = next(filter(years_in, reversed(above)), None)
    if row is None or any(one.year or one.role == "year" for one in meanings):
        return headings
    over = years_in(_spread(row, len(headings))) or [""] * len(headings)
    return [
        f"{year} {name}" if year and one.role in ("count", "") and name else name
        for year, name, one in zip(over, headings, meanings, strict=True)
    ]


def _qualified(group: str, name: str, n: int, interpret: Interpreter, *, strictly: bool) -> str:
    """`Chinook` over `Daily` is one heading. `Details` over `Date` is just `Date`."""
    both, alone, over = f"{group} {name}".strip(), interpret(name, n), interpret(group, n)
    if interpret(both, n).role:
        return both
    if alone.role not in ("", "count", "temperature"):
        return name
    says_something = over.role == "count" or over.species or words(group) == ["air"]
    return both if says_something or (strictly and not alone.role) else name
