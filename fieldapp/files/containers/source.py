"""A file's bytes, the limits on them, and the cells that they may hold."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from schemas.errors import Refusal
from schemas.text import one_line

MAX_BYTES = 64_000_000
MAX_UNPACKED_BYTES = 256_000_000
MAX_ROWS = 1_100_000
MAX_COLUMNS = 1_000
MAX_CELLS = 20_000_000


@dataclass(frozen=True)
class Source:
    name: str
    data: bytes
    clarity: "Source | None" = None
    """Beside a tower's grid of counts, its grid of clarity."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "name", one_line(self.name)[:200] or "The file")
        if len(self.data) > MAX_BYTES:
            raise too_large(self.name, f"{MAX_BYTES // 1_000_000} MB")

    @property
    def size(self) -> int:
        return len(self.data) + (self.clarity.size if self.clarity else 0)

    @property
    def names(self) -> str:
        return f"{self.name} and {self.clarity.name}" if self.clarity else self.name

    @classmethod
    def at(cls, path: Path, clarity: Path | None = None) -> Self:
        shown = one_line(str(path))
        if path.is_dir():
            raise Refusal(f"{shown} is a folder. Name a file in it.", "file")
        try:
            with path.open("rb") as file:
                data = file.read(MAX_BYTES + 1)
            return cls(path.name, data, cls.at(clarity) if clarity else None)
        except (FileNotFoundError, ValueError):
            raise Refusal(f"There is no file {shown}. Check its name and folder.", "file") from None
        except OSError as error:
            raise Refusal(
                f"{shown} cannot be read ({error.strerror}). If Excel has it open, close it.",
                "file",
            ) from None


@dataclass(frozen=True)
class Grid:
    """One way to see a file as rows of text: a sheet, or lines split at one separator."""

    place: str
    """What an error says before a row's number, such as `counts.csv line`."""
    form: str
    rows: list[list[str]]
    lines: Sequence[int]
    separator: str = ""
    sheet: str = ""
    other_sheets: Sequence[str] = ()
    doubt: str = ""
    """Why some of its text may be garbled."""


def too_large(name: str, limit: str) -> Refusal:
    return Refusal(
        f"{name} is over the limit of {limit}, far more than a weir's records need. "
        "Check that it is the right file, or split it by season.",
        "file",
    )


def check_shape(name: str, rows: int, columns: int) -> None:
    for size, limit, unit in (
        (rows, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (rows * columns, MAX_CELLS, "cells"),
    ):
        if size > limit:
            raise too_large(name, f"{limit:,} {unit}")
