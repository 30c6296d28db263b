"""A table, built once and then shown in a terminal, a page, a CSV file or a workbook."""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from schemas.spreadsheet_text import Value, csv_text, marked_for_excel


@dataclass(frozen=True)
class Column:
    heading: str
    decimals: int | None = None
    """Shown for numbers, with thousands separated. None shows them as they are, as for a year."""
    key: str = ""
    """The name in a CSV header, where it differs from the heading."""
    remark: str = ""
    """Shown after a workbook's heading, while a script still finds the column by the heading."""


@dataclass(frozen=True)
class Marked:
    """A value that is not quite what its column says, such as an estimate among counts."""

    value: Value
    mark: str
    """A sign or a short word shown after the value. The table's notes explain it."""


Cell = Value | Marked


@dataclass(frozen=True)
class Table:
    name: str
    """Short: names the sheet or the file."""
    caption: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]
    notes: Sequence[str] = ()

    @property
    def numeric(self) -> list[bool]:
        """For each column, whether it holds numbers, and so is aligned to the right."""
        return [
            any(isinstance(plain(row[index]), int | float) for row in self.rows)
            for index in range(len(self.columns))
        ]

    def shown(self) -> list[list[str]]:
        """The rows as a person reads them."""
        return [
            [shown(cell, column) for cell, column in zip(row, self.columns, strict=True)]
            for row in self.rows
        ]

    def text(self) -> str:
        """Headings and rows for a terminal, as narrow as they can be with nothing cut."""
        rows, columns = self.shown(), []
        for index, column in enumerate(self.columns):
            cells = [row[index] for row in rows]
            width = max(map(len, ["-", *cells, *column.heading.split()]))
            columns.append([*textwrap.wrap(column.heading, width), "-" * width, *cells])
        height = max(map(len, columns))
        aligned = [
            [
                (str.rjust if numeric else str.ljust)(line, max(map(len, lines)))
                for line in [""] * (height - len(lines)) + lines
            ]
            for lines, numeric in zip(columns, self.numeric, strict=True)
        ]
        return "\n".join("  ".join(line).rstrip() for line in zip(*aligned, strict=True))

    def csv(self) -> str:
        """Numbers to ten significant digits, without marks; lines end in a line feed."""
        header = [column.key or column.heading for column in self.columns]
        return csv_text([header, *([_for_csv(plain(cell)) for cell in row] for row in self.rows)])

    def csv_file(self) -> bytes:
        return marked_for_excel(self.csv()).encode()


def sentences(name: str, heading: str, lines: Sequence[str]) -> Table:
    """Prose as a table of one column, for a workbook's first sheet."""
    return Table(name, "", [Column(heading)], [[line] for line in lines])


def plain(cell: Cell) -> Value:
    return cell.value if isinstance(cell, Marked) else cell


def shown(cell: Cell, column: Column) -> str:
    if isinstance(cell, Marked):
        return shown(cell.value, column) + cell.mark
    if isinstance(cell, int | float) and column.decimals is not None:
        return f"{cell:z,.{column.decimals}f}"
    if isinstance(cell, float):
        return f"{cell:z.6g}"
    return "" if cell is None else str(cell)


def _for_csv(value: Value) -> Value | Decimal:
    return Decimal(f"{value:z.10g}") if isinstance(value, float) else value
