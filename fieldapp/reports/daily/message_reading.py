"""Reading a text-message report back into figures."""

import re
from dataclasses import dataclass
from datetime import date
from typing import Any

from fieldapp.reports.daily.message import (
    CLARITIES,
    MONTHS,
    SHIFT_MISSING,
    SHORT_NAMES,
    STATUSES,
    check_code,
)
from schemas.errors import Refusal
from schemas.records import Relayed
from schemas.text import one_line

_HEAD = re.compile(
    rf"(\S+) ([0-9]{{1,2}})({'|'.join(MONTHS)})([0-9]{{4}}) ({'|'.join(STATUSES.values())})"
    r"( ONLY)?(?: ([0-9]+)/([0-9]+)-([0-9]{2}))?(.*?)(?: NOTE (.*))?"
)
_TABLES = {"H": "harvest", "S": "sampled", "F": "females", "SE": "errors"}
_NUMBER = r"-?[0-9]+(?:\.[0-9]+)?(?:E-[0-9]+)?"


@dataclass(frozen=True)
class Message:
    station: str
    day: date
    part: Relayed


def read_messages(text: str) -> list[Message]:
    """One or several messages, in any case and spacing. All are checked before any is used."""
    *pieces, rest = re.split(r"\b(CK[0-9]{3})\b", one_line(text).upper().strip("\"' "))
    if not pieces or rest.strip(" ."):
        raise Refusal(
            "A report ends with its check code, CK and three digits. Paste the whole message and "
            "nothing else.",
            "text",
        )
    return [_read(body.strip(), code) for body, code in zip(pieces[::2], pieces[1::2], strict=True)]


def _read(text: str, code: str) -> Message:
    if check_code(text) != code:
        raise Refusal(
            f'The check code {code} does not fit "{text}": something is mistyped, swapped or '
            "missing. Read it back to the camp. Nothing was taken in.",
            "text",
        )
    head = _HEAD.fullmatch(text)
    try:
        if head is None:
            raise ValueError(text)
        day = date(int(head[4]), MONTHS.index(head[3]) + 1, int(head[2]))
        figures = _figures(head[10].split())
    except (ValueError, IndexError):
        raise Refusal(f'"{text}" is not a report that this fieldapp can read.', "text") from None
    part = Relayed.checked(
        part=head[7] or 1,
        parts=head[8] or 1,
        edition=head[9] or "",
        text=f"{text} {code}",
        status=_key(STATUSES, head[5]),
        only_named=bool(head[6]),
        comment=head[11] or "",
        **figures,
    )
    return Message(head[1].lower(), day, part)


def _figures(words: list[str]) -> dict[str, Any]:
    found: dict[str, Any] = {"counts": {}, "expanded": [], "water": []}
    found |= {table: {} for table in _TABLES.values()}
    species = ""
    for word in words:
        if match := re.fullmatch(r"(-?[0-9]+)(E?)", word):
            found["counts"][species] = int(match[1])
            found["expanded"] += [species] * bool(match[2])
        elif match := re.fullmatch(r"([HSF]|SE)([0-9]+)", word):
            found[_TABLES[match[1]]][species] = int(match[2])
        elif match := re.fullmatch(r"([0-9]{1,2}|X)H([0-9]{2})?", word):
            time = None if match[1] == "X" else f"{int(match[1]):02}:{match[2] or '00'}"
            found["water"].append({"time": time})
        elif match := re.fullmatch(rf"({_NUMBER})(CM?)", word):
            found["water"][-1]["temp_c" if match[2] == "C" else "stage_cm"] = float(match[1])
        elif word in CLARITIES.values():
            found["water"][-1]["clarity"] = _key(CLARITIES, word)
        elif match := re.fullmatch(r"B([0-9]+)(?:/([0-9]+)/([0-9]+))?", word):
            found["boats"] = {"boats": match[1], "rafts": match[2] or 0, "canoes": match[3] or 0}
        elif word == "OUTAGE":
            found["outage"] = True
        elif word == SHIFT_MISSING:
            found["shift_missing"] = True
        else:
            species = _key(SHORT_NAMES, word)
    return found


def _key(table: dict[str, str], word: str) -> str:
    return next((key for key, value in table.items() if value == word), word.lower())
