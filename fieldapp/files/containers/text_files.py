"""CSV and its relatives, and the JSON of ADF&G's Fish Counts, in whatever encoding."""

import csv
import io
import json
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from fieldapp.files.containers.source import MAX_CELLS, Grid, Source, check_shape, too_large
from schemas.decoding import decoded
from schemas.errors import Refusal

# In order of preference: a file with semicolons or tabs often has commas inside its cells.
_SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas"}
_FENCE = re.compile(r"\A\s*```\w*|```\s*\Z")
_NUMERIC_DATE = re.compile(r"[0-9][-/.][0-9]")


def grids(source: Source) -> Iterator[Grid]:
    """The ways to split the file, likeliest first."""
    text, doubt = decoded(source.data)
    _refuse_binary(source, text)
    for grid in _grids(source, text):
        yield replace(grid, doubt=doubt)


def _grids(source: Source, text: str) -> Iterator[Grid]:
    if "```" in text[:100]:
        text = _FENCE.sub("", text)
    start = text[:2000].lstrip()
    if not text.strip():
        raise Refusal(f"{source.name} is empty. Save or export it again.", "file")
    if re.match(r"(//.*\n\s*)*\{|\[\s*[{\[]", start):
        yield _json_grid(source.name, text)
        return
    if re.match(r"<[?!a-zA-Z]", start):
        raise Refusal(
            f"{source.name} is a web page or XML, whatever its name says. "
            "Open it in Excel and save it as .xlsx or CSV.",
            "file",
        )
    check_shape(source.name, text.count("\n"), 1)
    if max(map(text.count, _SEPARATORS)) > MAX_CELLS:
        raise too_large(source.name, f"{MAX_CELLS:,} cells")
    for separator in _likely_separators(text):
        yield _split(source.name, text, separator, _SEPARATORS[separator])
    spaced = re.sub(r"(?m)^[ \t]+|(?<![ \t])[ \t]+$", "", text)
    if "  " in spaced:  # Aligned columns, whose names and dates may hold single spaces.
        aligned = _split(source.name, re.sub(r"[ \t]{2,}", "\t", spaced), "\t", "spaces")
        if _regularity(aligned.rows) >= 0.8:
            yield aligned
    yield _split(source.name, spaced.replace("\t", " "), " ", "spaces")


def _refuse_binary(source: Source, text: str) -> None:
    controls = len(re.findall("[\x01-\x08\x0e-\x1a\ufffd]", text[:4000]))
    if source.data.startswith((b"%PDF", b"SQLite format")) or controls > 2 + len(text[:4000]) / 50:
        raise Refusal(
            f"{source.name} is not text or a workbook. Export it as CSV or .xlsx.", "file"
        )


def _likely_separators(text: str) -> list[str]:
    head = text[:100_000].split("\n")[:300]
    shares = {
        separator: _regularity(list(csv.reader(head, delimiter=separator)))
        for separator in _SEPARATORS
    }
    return sorted((one for one in shares if shares[one]), key=lambda one: -shares[one])


def _regularity(rows: Sequence[Sequence[str]]) -> float:
    """The share of rows that have the commonest width, if that is over one."""
    widths = Counter(len(row) for row in rows if any(row))
    return max((n for width, n in widths.items() if width > 1), default=0) / (widths.total() or 1)


def _split(name: str, text: str, separator: str, between: str) -> Grid:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    rows: list[list[str]] = []
    lines = [1]
    try:
        for row in reader:
            if reader.line_num > lines[-1] and _swallows_rows(row, separator):
                raise csv.Error
            rows.append(row)
            lines.append(reader.line_num + 1)
    except csv.Error:
        raise Refusal(
            f"{name} line {lines[-1]}: a quotation mark is not closed, or a cell is "
            "impossibly long. Mend that line.",
            "file",
        ) from None
    check_shape(name, len(rows), max(map(len, rows), default=0))
    separator = " " if between == "spaces" else separator
    return Grid(f"{name} line", f"text separated by {between}", rows, lines, separator)


def _swallows_rows(row: list[str], separator: str) -> bool:
    """A cell of several lines is a stray quotation mark's doing if those lines look like rows."""
    inside = (line for cell in row for line in cell.split("\n")[1:])
    return any(
        line.count(separator) >= max(len(row) - 1, 1) and _NUMERIC_DATE.search(line)
        for line in inside
    )


def _json_grid(name: str, text: str) -> Grid:
    try:
        found = json.loads(text, parse_int=str, parse_float=str, parse_constant=str)
    except json.JSONDecodeError as error:
        raise Refusal(
            f"{name} line {error.lineno} is not valid JSON ({error.msg}). Download it again.",
            "file",
        ) from None
    except RecursionError:
        found = None
    header, records = _json_table(name, found)
    if not isinstance(header, list) or not isinstance(records, list):
        raise Refusal(
            f"{name} is JSON, but not a Fish Counts export: it has no COLUMNS and DATA.", "file"
        )
    check_shape(name, len(records), len(header))
    rows = [
        ["" if cell is None else str(cell) for cell in (row if isinstance(row, list) else [row])]
        for row in (header, *records)
    ]
    return Grid(f"{name} record", "JSON", rows, range(len(rows)), ",")


def _json_table(name: str, found: Any) -> tuple[Any, Any]:
    if isinstance(found, dict):
        parts = {key.upper(): value for key, value in found.items()}
        if "COLUMNS" in parts:
            return parts["COLUMNS"], parts.get("DATA")
        found = parts.get("DATA")
    if isinstance(found, list) and all(isinstance(record, dict) for record in found):
        names = list({key: None for record in found for key in record})
        check_shape(name, len(found), len(names))
        return names, [[record.get(key) for key in names] for record in found]
    return None, None
