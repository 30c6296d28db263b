"""What the reader cannot settle by itself, in a form that a person can answer by choosing."""

from collections.abc import Sequence
from typing import NamedTuple

from schemas.errors import Refusal


class Question(Refusal):
    """Each of `answers` is options as they are typed. They are tried before they are offered.

    Where only a person can know, as with a species, the one answer is an `example`.
    """

    def __init__(
        self, message: str, answers: Sequence[str], field: str = "options", *, example: bool = False
    ) -> None:
        super().__init__(message, field)
        self.answers, self.example = answers, example


class Decision(str):
    """A notice that a person should act on, where the others only inform."""

    __slots__ = ()


class Label(NamedTuple):
    """A text in the file whose rows were left out or refused, or that --value explains."""

    text: str
    kind: str
    """What its column holds: species, type, sex or clarity."""
    amount: str = ""


class ColumnView(NamedTuple):
    letter: str
    heading: str
    name: str
    """What --column calls it."""
    read_as: str
    """Blank if it is left out."""
    first_cells: Sequence[str]
