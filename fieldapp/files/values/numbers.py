"""Numbers as people write them, with the decimal mark settled by the whole file."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence

LIKELY_POINT = "likely point"
"""Enough to read 2,146 as thousands, but not to read 2.146 as a fraction."""

_PLAIN = re.compile(r"[+-]?(?:[0-9]{1,20}(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]{1,2})?")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}(?:[, '’][0-9]{3})+(?:\.[0-9]*)?")
_EITHER = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_SWAPPED = str.maketrans(".,", ",.")


class Unreadable(Exception):
    """A cell's fault, as the rest of a sentence that begins with its value and column."""


def number(text: str, mark: str | None) -> float:
    """`mark` is the decimal mark: "point", "comma", `LIKELY_POINT`, or None if it is unknown."""
    if text.isascii() and text.isdigit() and len(text) < 16:
        return int(text)
    if not any(sign in text for sign in "⁰¹²³⁴⁵⁶⁷⁸⁹"):  # A footnote is no digit.
        text = unicodedata.normalize("NFKC", text).replace("−", "-").removeprefix("'")
    if (mark is None or (mark == LIKELY_POINT and "." in text)) and _EITHER.fullmatch(text):
        raise Unreadable(
            "may be thousands or a decimal fraction. Add --decimal point or --decimal comma "
            "to say which mark the file uses for decimals."
        )
    found = _with_point(text.translate(_SWAPPED) if mark == "comma" else text)
    if found is None:
        raise Unreadable("is not a number.")
    return found


def small_number(text: str) -> float:
    """A measure that never reaches 1,000, so that a comma in it can only be a decimal mark."""
    return number(text.replace(",", "."), "point")


def is_number(text: str) -> bool:
    return _with_point(text) is not None or _with_point(text.translate(_SWAPPED)) is not None


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The mark that most of the cells which can be read in only one way use."""
    votes = 0
    for cell in cells:
        if "," in cell or "." in cell:
            as_point, as_comma = _with_point(cell), _with_point(cell.translate(_SWAPPED))
            votes += (as_point is not None) - (as_comma is not None)
    return "point" if votes > 0 else "comma" if votes < 0 else None


def _with_point(text: str) -> float | None:
    if _GROUPED.fullmatch(text):
        text = re.sub("[, '’]", "", text)
    return float(text) if _PLAIN.fullmatch(text) else None


def without_unit(text: str, units: Mapping[str, str]) -> tuple[str, str]:
    """`29 cm` as 29 and cm. `units` has each unit's spellings, as a pattern."""
    for unit, spellings in units.items():
        if found := re.fullmatch(rf"(?i)(.*[0-9.]) ?(?:[°º] ?)?(?:{spellings})\.?", text[:40]):
            return found[1], unit
    return text, ""


def is_running_sum(sums: Sequence[float | None], daily: Sequence[float | None]) -> bool:
    """In either order of days, allowing for a slip, rounding and a new start with each season."""
    return _runs_up(sums, daily) or _runs_up(sums[::-1], daily[::-1])


def _runs_up(sums: Sequence[float | None], daily: Sequence[float | None]) -> bool:
    rises = misses = 0
    before = 0.0
    for so_far, fish in zip(sums, daily, strict=True):
        if so_far is None:
            before += fish or 0
            continue
        if so_far != (fish or 0):
            rounding = 1 if so_far > 50 and so_far != before else 0
            fits = abs(so_far - before - (fish or 0)) <= rounding
            rises, misses = rises + (fits and bool(fish)), misses + (not fits)
        if misses > 3 + rises:
            return False
        before = so_far
    return rises >= 2 and misses <= rises // 4


def plain_whole(text: str) -> str:
    """`02` and `2.0` as `2`."""
    return re.sub(r"^0*([0-9]+?)([.,]0+)?$", r"\1", text)
