"""Tables that stand one below the other: more of the same, other years, or the same fish again."""

import re
from bisect import bisect
from dataclasses import dataclass, field, replace

from fieldapp.files.layout.days import stated_year
from fieldapp.files.layout.headings import Meaning, meaning
from fieldapp.files.layout.sheet import Column, Sheet
from fieldapp.files.layout.table import years_in
from fieldapp.files.options import ALL
from fieldapp.files.questions import Question
from fieldapp.files.values.numbers import is_number, is_running_sum
from fieldapp.files.values.words import folded, quoted, species_among, words
from schemas.errors import Refusal

_DERIVED = re.compile(r"(?i)\b(cum|cumul\w*|running|percent\w*|proportions?)\b|%")
_MOST_OFFERED = 12

Key = tuple[str, ...]
Filled = dict[tuple[Key, int], float | None]


@dataclass
class _Table:
    above: list[list[str]] = field(default_factory=list)
    """The rows between it and the one before."""
    rows: list[int] = field(default_factory=list)

    @property
    def title(self) -> str:
        texts = ([cell for cell in row if cell] for row in self.above)
        return " ".join(" ".join(row) for row in texts if len(row) == 1)


def day_keys(sheet: Sheet, key: Column, *, by_species: bool = True) -> list[Key]:
    """For each row, what says whose fish of which day it holds."""
    naming = (key, *sheet.all("year", "month", *("species", "species-code") * by_species))
    return list(zip(*(column.cells for column in naming), strict=True))


def settle_tables(sheet: Sheet, key: Column) -> None:
    tables, wanted = _tables(sheet), sheet.options.table
    if wanted not in (None, ALL, *map(str, range(1, len(tables) + 1))):
        raise Refusal(f"--table takes a number up to {len(tables)}, or all.", "options")
    if len(tables) < 2:
        return
    derived = set[int]()
    for n, table in enumerate(tables[1:], 1) if sheet.all("count") else ():
        # Such a title holds until the next, over any blank rows within its table.
        if _DERIVED.search(table.title) or (n - 1 in derived and not table.title):
            derived.add(n)
    _take_new_headings(sheet, key, [one for n, one in enumerate(tables) if n not in derived])
    _take_years_from_titles(sheet, tables)
    keys, counts = day_keys(sheet, key), [one for one in sheet.all("count") if one.values]
    amounts = [sheet.amounts(column) for column in counts]
    filled = [
        {
            (keys[row], n): column[row]
            for row in table.rows
            for n, column in enumerate(amounts)
            if column[row] is not None
        }
        for table in tables
    ]
    again = [
        n for n in range(1, len(tables)) if any(_same_days(one, filled[n]) for one in filled[:n])
    ]
    for n in range(len(tables)) if again else ():
        if any(
            _runs_up(filled[n], other, len(counts)) for other in filled if other is not filled[n]
        ):
            derived.add(n)
    real = [n for n in range(len(tables)) if n not in derived]
    if wanted not in (None, ALL):
        _leave_out(
            sheet, [one for n, one in enumerate(tables, 1) if str(n) != wanted], "--table asks"
        )
        return
    if not wanted:
        _ask_if_in_doubt(sheet, tables, real, filled, keys)
    _leave_out(
        sheet, [tables[n] for n in sorted(derived)], "a running sum or share of the same fish"
    )


def _tables(sheet: Sheet) -> list[_Table]:
    breaks, found = sorted(sheet.breaks), dict[int, _Table]()
    passed = 0
    for row, line in enumerate(sheet.lines if breaks else ()):
        if (place := bisect(breaks, line)) not in found:
            found[place] = _Table([sheet.breaks[one] for one in breaks[passed:place]])
            passed = place
        found[place].rows.append(row)
    return list(found.values()) or [_Table()]


def _take_new_headings(sheet: Sheet, key: Column, tables: list[_Table]) -> None:
    """Under a heading that names another year or species, a column goes on as a new one."""
    first = list(sheet.columns)
    now, at = [column.heading for column in first], first.index(key)
    moved: dict[tuple[int, str], list[int]] = {}
    for table in tables:
        for row in table.above:
            if folded(row[at]) == folded(key.heading) or (not row[at] and years_in(row)):
                named = [meaning(cell, sheet.setting.local_species) for cell in row]
                now = [
                    new if one.year or one.species else old
                    for old, new, one in zip(now, row, named, strict=True)
                ]
        for n, column in enumerate(first):
            whose = meaning(now[n], sheet.setting.local_species)[3:]
            if now[n] != column.heading and whose != column.meaning[3:] and not column.given:
                moved.setdefault((n, now[n]), []).extend(table.rows)
    for (n, _), rows in moved.items():
        gone = set(rows)
        left = ["" if row in gone else cell for row, cell in enumerate(sheet.columns[n].cells)]
        sheet.columns[n] = replace(first[n], cells=left)
    for (n, heading), rows in moved.items():
        names = [folded(one.heading) for one in sheet.columns]
        if folded(heading) not in names:
            names.append(folded(heading))
            its = meaning(heading, sheet.setting.local_species)
            sheet.columns.append(Column(heading, its, [""] * len(sheet.lines)))
        cells = list((home := sheet.columns[names.index(folded(heading))]).cells)
        for place in rows:
            cells[place] = first[n].cells[place]
        sheet.columns[names.index(folded(heading))] = replace(home, cells=cells)


def _take_years_from_titles(sheet: Sheet, tables: list[_Table]) -> None:
    """A table for each season, whose dates have no year."""
    if sheet.all("year") or any(one.meaning.year for one in sheet.all("count")):
        return
    cells, year = [""] * len(sheet.lines), ""
    for table in tables:
        title = table.title or " ".join(sheet.table.title) * (table is tables[0])
        named = set(re.findall(r"\b(?:19|20)[0-9]{2}\b", title))
        year = named.pop() if len(named) == 1 else year
        for row in table.rows:
            cells[row] = year
    if len(set(cells)) > 1 and len(set(cells) - {""}) + bool(stated_year(sheet)) > 1:
        if cells[0] == "" and (first := stated_year(sheet)):
            cells = [one or str(first[0]) for one in cells]
        sheet.columns.append(Column("the tables' titles", Meaning("year"), cells))


def _same_days(one: Filled, other: Filled) -> bool:
    return len(one.keys() & other.keys()) > min(len(one), len(other)) / 2


def _runs_up(sums: Filled, daily: Filled, columns: int) -> bool:
    places = ([place for place in sums if place[1] == n] for n in range(columns))
    found = [
        is_running_sum([sums[one] for one in some], [daily.get(one) for one in some])
        for some in places
        if any(sums[one] for one in some)
    ]
    return sum(found) > len(found) / 2


def _ask_if_in_doubt(
    sheet: Sheet, tables: list[_Table], real: list[int], filled: list[Filled], keys: list[Key]
) -> None:
    """Unless a column of labels tells them apart, as ladders or times of day do."""
    labels = [
        one
        for one in sheet.all("", "type", "time", "location")
        if not all(map(is_number, one.values)) or one.meaning.role
    ]
    for place, n in enumerate(real[1:], 1):
        title = words(tables[n].title)
        species = len(title) <= 4 and species_among(title, sheet.setting.local_species)[0]
        first = species_among(words(" ".join(sheet.table.title)), sheet.setting.local_species)[0]
        ours = {first, *(one.meaning.species for one in sheet.all("count"))}
        other_species = species and species not in ours and not sheet.all("species", "species-code")
        twins = [tables[one] for one in real[:place] if _same_days(filled[one], filled[n])]
        unexplained = any(
            not any(_cells(c, one, keys).isdisjoint(_cells(c, tables[n], keys)) for c in labels)
            for one in twins
        )
        if other_species or (unexplained and len(tables[n].rows) > 1):
            start = quoted(tables[n].title) if title else f"Line {sheet.lines[tables[n].rows[0]]}"
            answers = [
                *(str(one + 1) for one in real[:_MOST_OFFERED]),
                *[ALL] * (not other_species),
            ]
            raise Question(
                f"{sheet.name}: {start} seems to start a second table, of "
                f"{'another species' if other_species else 'the same days'}. Choose one with "
                "--table. Add them together only if they hold different fish of one species.",
                [f"--table {answer}" for answer in answers],
            )


def _cells(column: Column, table: _Table, keys: list[Key]) -> set[tuple[Key, str]]:
    return {(keys[row], column.cells[row]) for row in table.rows}


def _leave_out(sheet: Sheet, tables: list[_Table], why: str) -> None:
    spans = [f"{sheet.lines[one.rows[0]]} to {sheet.lines[one.rows[-1]]}" for one in tables]
    rows = [row for table in tables for row in table.rows]
    sheet.leave_out(rows, f"Left out, as {why}: the table on lines {', '.join(spans)}")
