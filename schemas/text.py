"""Users' text, kept as text wherever it is shown."""

import re
from collections.abc import Sequence

from schemas.errors import Refusal

# Control characters (escape codes among them), direction overrides and lone surrogates.
_UNPRINTABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def printable(text: str) -> str:
    """The text with everything that a terminal would act on made visible. Line feeds stay."""
    return _UNPRINTABLE.sub("\ufffd", text.replace("\r\n", "\n").replace("\t", " "))


def one_line(text: str) -> str:
    """`printable`, on a single line and trimmed."""
    return " ".join(printable(text).split())


def plural(number: int, noun: str, nouns: str | None = None) -> str:
    """`1 entry`, `1,200 entries`."""
    return f"{number:,} {noun if number == 1 else nouns or noun + 's'}"


def read_number(text: str, field: str) -> int:
    """A whole number as a person types it: `25`, `-3`, `2,146`."""
    if not re.fullmatch(r"[+-]?([0-9]{1,15}|[0-9]{1,3}(,[0-9]{3}){1,4})", text.strip()):
        problem = f'"{one_line(text)}" is not' if text.strip() else "Type"
        raise Refusal(f"{problem} a whole number, such as 25.", field)
    return int(text.replace(",", ""))


def joined(words: Sequence[str]) -> str:
    """`a, b and c`."""
    return " and ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))
