"""Headings and labels as plain words, however they were spelled, and the species among them."""

import re
import unicodedata
from collections.abc import Sequence

from fieldapp.files.values.numbers import Unreadable
from schemas.species import Species, look_up
from schemas.spreadsheet_text import unguarded
from schemas.text import one_line

NOT_COUNTED = frozenset({"nd", "n/d", "nc", "no data", "no count", "not counted", "missing"})
"""What a person writes on purpose. The other blanks may be a program's for an empty cell."""
BLANKS = NOT_COUNTED.union(
    ("", "na", "n/a", "#n/a", "<na>", "n.a.", "nan", "null", "-", "--", "---", "–", "—", ".")
)

_LONGEST_NAME = 3


def words(text: str) -> list[str]:
    """`Water_TempC (1)` as water, temp, c, 1."""
    text = unicodedata.normalize("NFKC", text[:300].replace("º", "°"))
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).replace("%", " percent ")
    return re.findall(r"[^\W\d_]+|\d+", text.casefold())


def folded(text: str) -> str:
    """For comparing two spellings of a name."""
    return "".join(words(text)) or text.strip()


def quoted(text: str) -> str:
    line = one_line(text[:400])
    return f'"{line}"' if len(line) <= 60 else f'"{line[:57]}..."'


def listed(items: Sequence[object], most: int = 6) -> str:
    """`a, b, c and 12 more`"""
    shown = ", ".join(map(str, items[:most]))
    return shown if len(items) <= most else f"{shown} and {len(items) - most:,} more"


def species_among(found: Sequence[str], local: Sequence[Species]) -> tuple[str | None, list[str]]:
    """The id of the first species that the words name, and the other words."""
    named = [word for word in found if word != "salmon"]
    for length in range(_LONGEST_NAME, 0, -1):
        for start in range(min(len(named), 12) - length + 1):
            name = " ".join(named[start : start + length])
            if not name.isdigit() and (species := look_up(name, local)):
                return species.id, named[:start] + named[start + length :]
    return None, named


def strictly_folded(text: str) -> str:
    """As `folded`, but for the signs that change what a value says: -1 is not 1, nor F? F."""
    return (
        "-" * text.lstrip().startswith(("-", "−"))
        + folded(text)
        + "".join(re.findall("[?<>~]", text))
    )


def label_text(text: str, longest: int = 80) -> str:
    if len(line := one_line(unguarded(text))) > longest:
        raise Unreadable(f"is over {longest:,} characters long.")
    return line
