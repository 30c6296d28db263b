"""What a person can tell the reader about a file that does not explain itself."""

import re
import shlex
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any, Self

from schemas.errors import Refusal
from schemas.seasons import season_named
from schemas.text import one_line

DATE_ORDERS = ("mdy", "dmy", "ymd")
DECIMAL_MARKS = ("point", "comma")
ALL = "all"
"""For --location, --counted-by and --table: add them together."""

SKIP_FAULTY = "--skip-faulty"

_REPEATED = {"--column": "columns", "--value": "values", "--new-species": "new_species"}
_SINGLE = (
    "--species", "--sheet", "--year", "--location", "--counted-by", "--table", "--date-order",
    "--decimal",
)  # fmt: skip


@dataclass(frozen=True)
class Options:
    species: str | None = None
    """Of a file that names none; or the only one to read from a file that does."""
    sheet: str | None = None
    columns: Sequence[str] = ()
    """Each is NAME=MEANING."""
    values: Sequence[str] = ()
    """Each is TEXT=MEANING."""
    year: int | None = None
    location: str | None = None
    date_order: str | None = None
    decimal: str | None = None
    counted_by: str | None = None
    table: str | None = None
    """By its number, of several that stand one below the other."""
    new_species: Sequence[str] = ()
    skip_faulty: bool = False

    def __post_init__(self) -> None:
        for flag, given, allowed in (
            ("--date-order", self.date_order, DATE_ORDERS),
            ("--decimal", self.decimal, DECIMAL_MARKS),
        ):
            if given not in (None, *allowed):
                raise Refusal(f"{flag} takes {' or '.join(allowed)}.", "options")
        if self.year is not None and not 1850 <= self.year <= 2999:
            raise Refusal("--year takes a year such as 2023.", "options")

    @classmethod
    def typed(cls, line: str, **given: Any) -> Self:
        """From a form's line of options, written as on the command line."""
        try:
            words = iter(shlex.split(line))
        except ValueError:
            raise Refusal("A quotation mark in the options is not closed.", "options") from None
        for word in words:
            flag, equals, value = word.partition("=")
            if word == SKIP_FAULTY:
                given["skip_faulty"] = True
                continue
            if flag not in (*_SINGLE, *_REPEATED):
                known = ", ".join((*_SINGLE, *_REPEATED, SKIP_FAULTY))
                raise Refusal(f'"{one_line(word)}" is not an option. Use {known}.', "options")
            if not (value := value if equals else next(words, "")):
                raise Refusal(f"{flag} needs a value after it.", "options")
            if name := _REPEATED.get(flag):
                given[name] = (*given.get(name, ()), value)
            elif flag == "--year":
                given["year"] = season_named(value) or 0
            else:
                given[flag[2:].replace("-", "_")] = value
        return cls(**given)

    def plus(self, line: str) -> Self:
        return self.typed(line, **asdict(self))

    @property
    def line(self) -> str:
        """As `typed` and the command line take them. Forms carry it, so it drops no sign."""
        single = ((flag, getattr(self, flag[2:].replace("-", "_"))) for flag in _SINGLE)
        given = [(flag, str(value)) for flag, value in single if value]
        given += [(flag, one) for flag, name in _REPEATED.items() for one in getattr(self, name)]
        return " ".join([*(_exactly(*one) for one in given), *[SKIP_FAULTY] * self.skip_faulty])


def pairs(flag: str, texts: Sequence[str]) -> list[tuple[str, str]]:
    """Each `NAME=MEANING` as its two halves."""
    halves = [text.rpartition("=") for text in texts]
    for text, (name, _, meaning) in zip(texts, halves, strict=True):
        if not (name.strip() and meaning.strip()):
            raise Refusal(f'{flag} takes NAME=MEANING, not "{one_line(text)}".', "options")
    return [(name.strip(), meaning.strip()) for name, _, meaning in halves]


def written(flag: str, value: str) -> str:
    """An option as a message suggests it, quoted so that it can be pasted into any shell."""
    # A name is matched by its words, so what a shell would act on can be dropped.
    value = shell_safe(value)
    return f"{flag} {value}" if re.fullmatch(r"[\w.=-]+", value) else f'{flag} "{value}"'


def _exactly(flag: str, value: str) -> str:
    return written(flag, value) if shell_safe(value) == value else f"{flag} {shlex.quote(value)}"


def shell_safe(text: str) -> str:
    return " ".join(re.sub(r"[\"$`\\!%]", " ", one_line(text)).split())
