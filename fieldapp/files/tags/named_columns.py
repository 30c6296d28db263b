"""A table whose columns are known by name, read with the same care as a file of counts."""

from collections.abc import Callable, Sequence
from datetime import date, timedelta
from pathlib import Path

from fieldapp.files.containers.source import Source
from fieldapp.files.layout.columns import lay_out
from fieldapp.files.layout.days import Days
from fieldapp.files.layout.headings import Meaning
from fieldapp.files.layout.margins import drop_margins
from fieldapp.files.layout.sheet import Column, Setting, Sheet
from fieldapp.files.layout.table import Table
from fieldapp.files.options import Options
from fieldapp.files.read import grids
from fieldapp.files.values.numbers import number
from fieldapp.files.values.words import folded, listed, quoted
from schemas.errors import Refusal


class TagFile:
    """`key` and `figures` are the names, best first, of the two columns that every row fills."""

    def __init__(
        self, path: Path, options: Options, key: Sequence[str], figures: Sequence[str]
    ) -> None:
        source = Source.at(path)
        self.name, self._names = source.name, (key, figures)
        table = _find_table(source, options, key, figures)
        self.sheet = Sheet(self.name, table, options, Setting(today=date.today() + timedelta(1)))
        lay_out(self.sheet)
        self.figures.meaning = Meaning("count")
        drop_margins(self.sheet, self.key)
        if not self.sheet.lines:
            self.sheet.faults.refuse()
            raise Refusal(f"{self.name} has headings, but no rows of data under them.", "file")

    @property
    def key(self) -> Column:
        return self._columns(self._names[0])[0]

    @property
    def figures(self) -> Column:
        return self._columns(self._names[1])[0]

    def column(self, *names: str) -> Column | None:
        return next(iter(self._columns(names)), None)

    def keep(self, names: Sequence[str], wanted: Sequence[str], flag: str) -> None:
        """Only the rows in which a column has one of the wanted values, if any are."""
        if not wanted:
            return
        if not (column := self.column(*names)):
            raise Refusal(f"{self.name} has no column {names[0]}, which {flag} needs.", "file")
        for value in wanted:
            if folded(value) not in map(folded, column.values):
                known = listed([quoted(one) for one in sorted(column.values)], 20)
                raise Refusal(f"{self.name} has no {names[0]} {quoted(value)}. It has {known}.")
        chosen = set(map(folded, wanted))
        self.sheet.keep([row for row, cell in enumerate(column.cells) if folded(cell) in chosen])

    def days(self) -> list[date | None]:
        days = Days(self.sheet, self.key)
        return [days.of(row) for row in range(len(self.sheet.lines))]

    def numbers(self, column: Column | None, check: Callable[[float], None]) -> list[float | None]:
        def read(text: str) -> float:
            check(value := number(text.removesuffix("%").strip(), self.sheet.decimal_mark))
            return value

        return self.sheet.read(column, "number", read)

    def refuse_blanks(self, *columns: Column) -> None:
        """Passing over a blank number of fish would quietly count it as none."""
        for column in columns:
            for line, cell in zip(self.sheet.lines, column.cells, strict=True):
                if cell not in column.values:
                    self.sheet.faults.add(
                        line,
                        f"column {quoted(column.heading)} is blank. Fill it in, or delete the row.",
                    )
        self.sheet.faults.refuse()

    def _columns(self, names: Sequence[str]) -> list[Column]:
        columns = self.sheet.columns
        return [one for name in names for one in columns if folded(one.heading) == folded(name)]


def _find_table(source: Source, options: Options, *needs: Sequence[str]) -> Table:
    for grid in grids(source, options):
        for index, row in enumerate(grid.rows[:200]):
            headings = set(map(folded, row))
            if all(headings.intersection(map(folded, names)) for names in needs):
                return Table(grid, [cell.strip() for cell in row], index + 1, [])
    wanted = " and a column ".join(" or ".join(names) for names in needs)
    raise Refusal(f"{source.name} needs a column {wanted}. Check its headings.", "file")
