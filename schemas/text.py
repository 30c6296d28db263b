"""Users' text, kept as text wherever it is shown."""

import re
import unicodedata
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


def read_decimal(text: str, field: str) -> float:
    """`4.2`, `-3` or `1,200.5`. `4,2` could be a slip for either, and is refused."""
    if not re.fullmatch(
        r"[+-]?(([0-9]{1,15}|[0-9]{1,3}(,[0-9]{3}){1,4})(\.[0-9]*)?|\.[0-9]+)", text.strip()
    ):
        raise Refusal(f'"{one_line(text)}" is not a number, such as 4.2.', field)
    return float(text.replace(",", ""))


def identifier(name: str, longest: int = 32) -> str:
    """`air_temperature` for Air temperature; blank unless it begins with a Latin letter."""
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode().lower()
    identity = "_".join(re.findall(r"[a-z0-9]+", plain))[:longest]
    return identity if identity[:1].isalpha() else ""


def joined(words: Sequence[str], last: str = "and") -> str:
    """`a, b and c`."""
    return f" {last} ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))


def read_yes_no(text: str) -> bool:
    return choose(text, ("yes", "no", "true", "false")) in ("yes", "true")


def choose(text: str, choices: tuple[str, ...]) -> str:
    """The first letters are enough, if they are those of only one."""
    typed = text.casefold().replace(" ", "_")
    spelt = {choice.casefold().replace(" ", "_"): choice for choice in choices}
    meant = [spelt[typed]] if typed in spelt else [spelt[s] for s in spelt if s.startswith(typed)]
    if len(meant) == 1:
        return meant[0]
    if meant:
        raise Refusal(f'"{one_line(text)}" could be {" or ".join(meant)}. Type more of it.')
    words = ", ".join(
        choice.replace("_", " ") for choice in choices if choice not in ("true", "false")
    )
    raise Refusal(f'"{one_line(text)}" is not one of: {words}. Its first letter is enough.')
