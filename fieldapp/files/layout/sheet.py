"""A table's columns with their meanings, and the means to read each one's cells."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from typing import TypeVar

from fieldapp.files.faults import Faults
from fieldapp.files.layout.headings import Meaning
from fieldapp.files.layout.table import Table, letter
from fieldapp.files.options import Options, pairs, shell_safe, written
from fieldapp.files.questions import Decision, Label
from fieldapp.files.values.numbers import LIKELY_POINT, Unreadable, decimal_mark, is_number, number
from fieldapp.files.values.words import BLANKS, folded, listed, quoted, strictly_folded
from schemas.own_fields import OwnField
from schemas.plan import Tower
from schemas.seasons import YEARS, Calendar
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
    calendar: Calendar = YEARS
    sample_fields: Mapping[str, OwnField] = field(default_factory=dict)
    reading_fields: Mapping[str, OwnField] = field(default_factory=dict)
    tower: Tower | None = None
    of_clarity: bool = False
    """The file is a tower's grid of clarity."""


@dataclass(eq=False)
class Column:
    heading: str
    meaning: Meaning
    cells: Sequence[str]
    given: bool = False
    """Its meaning comes from --column."""
    read_as: str = ""
    """Empty as long as it is ignored."""
    accounted_for: bool = False
    """It is left out, and a notice says why. Nothing may then advise reading it."""
    index: int = -1
    """Its place in the table. A column that the reader made has none."""

    @cached_property
    def values(self) -> set[str]:
        blanks = ("", "na", "n/a") if self.meaning.role in _FREE_TEXT else BLANKS
        fin = ("missing",) if self.meaning.role.startswith("adipose") else ()
        return {
            cell for cell in set(self.cells) if cell.lower() not in blanks or cell.lower() in fin
        }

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
        self.labels: dict[str, Label] = {}
        self.breaks: dict[int, list[str]] = {}
        """By line, the cells of each row between the data that is not data."""
        self.undated: dict[int, dict[str, str]] = {}
        """By line, the cells of each row that is at fault for having no date, by their roles."""
        self.faults = Faults(table.grid.place)
        self._told = {_key(text): told for text, told in pairs("--value", options.values)}

    def all(self, *roles: str) -> list[Column]:
        return [one for role in roles for one in self.columns if one.meaning.role == role]

    def one(self, *roles: str) -> Column | None:
        """The best column for a role: one named by --column, else the first that has values."""
        found = sorted(self.all(*roles), key=lambda one: (not one.given, not one.values))
        return found[0] if found else None

    def name_of(self, column: Column) -> str:
        """For --column: its heading, unless that is shared or could not be typed."""
        same = [one for one in self.columns if folded(one.heading) == folded(column.heading)]
        typeable = (
            folded(shell_safe(column.heading)) == folded(column.heading)
            and len(column.heading) < 60
        )
        return (
            column.heading
            if (len(same) == 1 and typeable) or column.index < 0
            else f"column {letter(column.index)}"
        )

    def option_for(self, column: Column, meaning: str) -> str:
        return written("--column", f"{self.name_of(column)}={meaning}")

    def decide(self, notice: str) -> None:
        self.notices.append(Decision(notice))

    def note_label(self, label: Label) -> None:
        self.labels[label.text] = label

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

    def amounts(self, column: Column) -> list[float | None]:
        """Row by row, for a cross-check. None where there is no number."""
        known = {text: found[0] for text in column.values if (found := self.figures([text]))}
        return list(map(known.get, column.cells))

    def total(self, column: Column) -> float:
        return sum(filter(None, self.amounts(column)))

    def leave_out(self, rows: Collection[int], why: str, *, decision: bool = True) -> None:
        """Drop rows with a notice that accounts for their numbers."""
        if not rows:
            return
        notice = f"{why}{self.account_for(rows)}."
        self.notices.append(Decision(notice) if decision else notice)
        self.faults.excuse(self.lines[row] for row in rows)
        gone = set(rows)
        self.keep([row for row in range(len(self.lines)) if row not in gone])

    def account_for(self, rows: Collection[int]) -> str:
        """What these rows hold in each column of fish, in brackets; blank if nothing."""
        fish = (
            one for one in self.all("count") if one.meaning.detail not in ("cumulative", "other")
        )
        sums = ((one, sum(self.figures(one.cells[row] for row in rows))) for one in fish)
        each = [f"{quoted(one.heading)} {total:,.10g}" for one, total in sums if total]
        return f" ({listed(each, 12)})" if each else ""

    def keep(self, rows: Sequence[int]) -> None:
        if len(rows) < len(self.lines):
            self.lines = [self.lines[row] for row in rows]
            self.columns = [
                replace(one, cells=[one.cells[row] for row in rows]) for one in self.columns
            ]

    @cached_property
    def decimal_mark(self) -> str | None:
        """None for a file with semicolons that does not show whether 2,146 is over a thousand."""
        separator = self.table.grid.separator
        if self.options.decimal or separator == ",":
            return self.options.decimal or "point"
        if self.table.grid.sheet:  # Its numbers say nothing about those that were typed as text.
            return LIKELY_POINT
        numeric = self.all("count", "length", "temperature", "stage", "age", "own", "logger")
        shown = decimal_mark(cell for column in numeric for cell in column.values)
        return shown or (None if separator == ";" else LIKELY_POINT)


def _key(text: str) -> str:
    return text if text.lstrip("+-")[:1].isdigit() else strictly_folded(shell_safe(text))
