"""A table with a row for each kind of measurement, turned into one with a column for each."""

import re
from collections import Counter
from dataclasses import replace

from fieldapp.files.layout.table import Interpreter, Table
from fieldapp.files.values.words import folded

_HEADINGS = {
    "kind": "(parameter|param|variable|var|measure|measurement|metric|characteristic|attribute)"
    "(name|type)?",
    "value": "(result|measured|measurement|reading|parameter)?(measure)?(value|result|reading)",
    "unit": "(result)?(measure)?units?(code)?",
    "statistic": "stat|statistic",
}
_MOST_KINDS = 60


def widened(table: Table, interpret: Interpreter) -> Table:
    """The table itself, unless it has a column of kinds beside a column of values."""
    at = {
        part: index
        for part, names in _HEADINGS.items()
        for index, heading in enumerate(table.headings)
        if re.fullmatch(names, folded(heading))
    }
    if (
        not {"kind", "value"} <= at.keys()
        or interpret(table.headings[at["value"]], at["value"]).role
    ):
        return table
    grid, width = table.grid, len(table.headings)
    rows = [
        [cell.strip() for cell in row] + [""] * (width - len(row))
        for row in grid.rows[table.first :]
    ]
    naming = [at[part] for part in ("statistic", "kind", "unit") if part in at]
    names = [" ".join(row[n] for n in naming if row[n].upper() != "NA").strip() for row in rows]
    kinds = [name for name in dict.fromkeys(names) if name]
    if not 0 < len(kinds) <= _MOST_KINDS or any(any(row[width:]) for row in rows):
        return table
    others = [n for n in range(width) if n not in at.values()]
    # One fish, or one day's counts, must come together. A reading can keep its own line.
    gathers = any(interpret(name, -1).role in ("count", "length", "sex", "age") for name in kinds)
    telling = [n for n in others if not _goes_with(names, [row[n] for row in rows])]
    wide: dict[object, tuple[int, list[str]]] = {}
    times: Counter[object] = Counter()
    for line, row, name in zip(grid.lines[table.first :], rows, names, strict=False):
        alike = tuple(row[n] for n in telling) if gathers and name else line
        times[alike, name] += 1
        blank = [*(row[n] for n in others), *[""] * len(kinds)]
        _, cells = wide.setdefault((alike, times[alike, name]), (line, blank))
        if name:
            cells[len(others) + kinds.index(name)] = row[at["value"]]
    form = f'{grid.form}, with a row for each "{table.headings[at["kind"]]}"'
    lines, cells_of_rows = zip(*wide.values(), strict=True)
    turned = replace(grid, form=form, rows=list(cells_of_rows), lines=lines)
    return Table(turned, [*(table.headings[n] for n in others), *kinds], 0, table.title)


def _goes_with(names: list[str], cells: list[str]) -> bool:
    """A column that only says more about the kind, such as its instrument."""
    pairs = {pair for pair in zip(names, cells, strict=True) if pair[0]}
    return len(pairs) == len({name for name, _ in pairs})
