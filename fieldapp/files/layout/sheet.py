"""A table's columns with their meanings, and the means to read each one's cells."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import TypeVar

from fieldapp.files.faults import Faults
from fieldapp.files.layout.headings import Meaning
from fieldapp.files.layout.table import Table
from fieldapp.files.options import Options, pairs
from fieldapp.files.values.numbers import LIKELY_POINT, Unreadable, decimal_mark, is_number, number
from fieldapp.files.values.words import BLANKS, folded, quoted
from schemas.species import Species

T = TypeVar("T")

_FREE_TEXT = ("note", "sampler", "age-code", "estimate-method")


@dataclass(frozen=True)
class Setting:
    """What the station that a file is read for can add. There need not be one."""

    today: date = field(default_factory=date.today)
    local_species: Sequence[Species] = ()
    reading_times: Sequence[str] = ("09:00", "18:00")
    needs_species: bool = True


@dataclass(eq=False)
class Column:
    heading: str
    meaning: Meaning
    cells: Sequence[str]
    given: bool = False
    """Its meaning comes from --column."""
    read_as: str = ""
    """Empty as long as it is ignored."""

    @cached_property
    def values(self) -> set[str]:
        blanks = ("", "na", "n/a") if self.meaning.role in _FREE_TEXT else BLANKS
        return {cell for cell in set(self.cells) if cell.lower() not in blanks}

    @property
    def likely_meaning(self) -> str:
        """The species and year in its heading, as --column takes them."""
        return " ".join(str(part) for part in (self.meaning.species, self.meaning.year) if part)


class Sheet:
    def __init__(self, name: str, table: Table, options: Options, setting: Setting) -> None:
        self.name, self.table, self.options, self.setting = name, table, options, setting
        self.columns: list[Column] = []
        self.lines: Sequence[int] = ()
        self.notices: list[str] = []
        self.faults = Faults(table.grid.place)
        self._told = {_key(text): told for text, told in pairs("--value", options.values)}

    def all(self, *roles: str) -> list[Column]:
        return [one for role in roles for one in self.columns if one.meaning.role == role]

    def one(self, *roles: str) -> Column | None:
        """The best column for a role: one named by --column, else the first that has values."""
        found = sorted(self.all(*roles), key=lambda one: (not one.given, not one.values))
        return found[0] if found else None

    def told(self, text: str) -> str | None:
        """What --value says that a cell's text means."""
        return self._told.get(_key(text)) if self._told else None

    def read(
        self, column: Column | None, as_what: str, parse: Callable[[str], T]
    ) -> list[T | None]:
        """Every cell of a column; None where it is blank or at fault. Parses each text once."""
        if column is None:
            return [None] * len(self.lines)
        column.read_as = as_what
        parsed: dict[str, T] = {}
        wrong: dict[str, str] = {}
        for text in column.values:
            try:
                if self.told(text) != "blank":
                    parsed[text] = parse(text)
            except Unreadable as fault:
                wrong[text] = f"{quoted(text)} in column {quoted(column.heading)} {fault}"
        if wrong:
            for line, text in zip(self.lines, column.cells, strict=True):
                if text in wrong:
                    self.faults.add(line, wrong[text])
        return list(map(parsed.get, column.cells))

    def figures(self, cells: Iterable[str]) -> list[float]:
        """The numbers among some cells, for a cross-check. Empty if any is ambiguous."""
        try:
            return [number(cell, self.decimal_mark or "point") for cell in cells if is_number(cell)]
        except Unreadable:
            return []

    def keep(self, rows: Sequence[int]) -> None:
        if len(rows) < len(self.lines):
            self.lines = [self.lines[row] for row in rows]
            self.columns = [
                Column(c.heading, c.meaning, [c.cells[row] for row in rows], c.given, c.read_as)
                for c in self.columns
            ]

    @cached_property
    def decimal_mark(self) -> str | None:
        """None for a file with semicolons that does not show whether 2,146 is over a thousand."""
        separator = self.table.grid.separator
        if self.options.decimal or separator == ",":
            return self.options.decimal or "point"
        if self.table.grid.sheet:  # Its numbers say nothing about those that were typed as text.
            return LIKELY_POINT
        numeric = self.all("count", "length", "temperature", "stage", "age")
        shown = decimal_mark(cell for column in numeric for cell in column.values)
        return shown or (None if separator == ";" else LIKELY_POINT)


def _key(text: str) -> str:
    return text if text.lstrip("+-")[:1].isdigit() else folded(text)
