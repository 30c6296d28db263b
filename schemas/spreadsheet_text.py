"""CSV that a spreadsheet can open safely: users' text is never run as a formula."""

import csv
import io
import re
from collections.abc import Iterable
from datetime import date
from decimal import Decimal

# Text that already starts with apostrophes gets one more, so that unguarding is exact.
_FORMULA = re.compile(r"'*\s*[=+\-@]")

Value = str | int | float | date | None


def guarded(text: str) -> str:
    return f"'{text}" if _FORMULA.match(text) else text


def unguarded(text: str) -> str:
    """Undoes `guarded`."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def marked_for_excel(text: str) -> str:
    """Excel needs the byte-order mark to read accents, and R's read.csv is better off without."""
    return text if text.isascii() else f"\ufeff{text}"


def csv_text(rows: Iterable[Iterable[Value | Decimal]]) -> str:
    """Text is guarded; numbers, negative ones too, stay numbers. Lines end in a line feed."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(
        [guarded(value) if isinstance(value, str) else value for value in row] for row in rows
    )
    return text.getvalue()
