"""An entry: one immutable version of one record, identified by the hash of its bytes."""

import hashlib
import json
import re
import secrets
from collections.abc import Iterable
from datetime import date
from functools import lru_cache
from typing import Any, NamedTuple

from schemas.errors import Refusal

UNDATED = "0000-00-00"
"""The day of entries that belong to no station day, such as plan settings."""

MAX_ENTRY_BYTES = 32_768
MAX_NESTING = 16

_encode = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), allow_nan=False).encode
_decode = json.JSONDecoder().decode
_STRING = re.compile(rb'"(?:[^"\\]|\\.)*+(?:"|\Z)', re.DOTALL)
_BRACKET = re.compile(rb"[\[\]{}]")
_NAME = re.compile(r"[0-9a-z_.-]{1,64}")
_DAY = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")


class Entry(NamedTuple):
    """Parsed from `data`, which is all that is stored or sent.

    Bytes that do not parse are an entry too, undated and of kind "", so that they can be kept
    and passed on instead of blocking every later sync.
    """

    id: str
    data: bytes
    kind: str = ""
    day: str = UNDATED
    record: str = ""
    body: Any = None
    """None voids the record."""
    replaces: tuple[str, ...] = ()
    author: str = ""
    time: int = 0
    """Seconds since 1970 by the writer's clock. Shown, never trusted."""
    origin: str = ""
    """Which copy of the station wrote it."""
    reason: str = ""
    batch: str = ""
    """The import that wrote it."""
    beside: tuple[str, ...] | None = None
    """For what the office adds to a camp's figure: the camp's records of it that the office had."""


def entry_id(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:32]


def random_record_id() -> str:
    return secrets.token_hex(8)


def natural_record_id(*key: object) -> str:
    """The id of a thing that exists once, the same on every copy."""
    return hashlib.sha256("|".join(map(str, key)).encode()).hexdigest()[:16]


def write_entry(
    kind: str,
    day: str,
    record: str,
    body: Any,
    *,
    replaces: Iterable[str] = (),
    author: str = "",
    time: int = 0,
    origin: str = "",
    reason: str = "",
    batch: str = "",
    beside: tuple[str, ...] | None = None,
) -> Entry:
    parents = tuple(sorted(replaces))
    fields = {"k": kind, "d": day, "a": author, "o": origin, "r": record, "t": time, "b": body}
    if parents:
        fields["p"] = parents
    if reason:
        fields["w"] = reason
    if batch:
        fields["i"] = batch
    if beside is not None:
        fields["s"] = beside
    data = _encode(fields).encode(errors="replace")
    if len(data) > MAX_ENTRY_BYTES:
        raise Refusal(f"That entry is over {MAX_ENTRY_BYTES:,} bytes. Shorten its text.")
    return Entry(
        entry_id(data), data, kind, day, record, body, parents, author, time, origin, reason,
        batch, beside,
    )  # fmt: skip


def read_entry(data: bytes) -> Entry:
    """Never fails: see `Entry`."""
    try:
        return _parse(data)
    except (ValueError, KeyError, TypeError):
        return Entry(entry_id(data), data, record=entry_id(data)[:16])


def read_json(data: bytes) -> Any:
    """UTF-8 JSON nested at most `MAX_NESTING` deep; raises ValueError otherwise."""
    if data.count(b"[") + data.count(b"{") > MAX_NESTING:
        depth = 0
        for bracket in _BRACKET.finditer(_STRING.sub(b"", data)):
            depth += 1 if bracket[0] in b"[{" else -1
            if depth > MAX_NESTING:
                raise ValueError(f"nested more than {MAX_NESTING} deep")
    return _decode(data.decode())


@lru_cache(maxsize=64)  # Entries are read day by day.
def _is_kind_and_day(kind: str, day: str) -> bool:
    well_formed = _NAME.fullmatch(kind) and _DAY.fullmatch(day)
    return bool(well_formed and (day == UNDATED or date.fromisoformat(day)))


def _parse(data: bytes) -> Entry:
    fields = read_json(data)
    kind, day, record, body = fields["k"], fields["d"], fields["r"], fields["b"]
    if not (_is_kind_and_day(kind, day) and _NAME.fullmatch(record)):
        raise ValueError("not an entry")
    parents, time, batch = fields.get("p", []), fields.get("t", 0), fields.get("i", "")
    author, origin, reason = fields.get("a", ""), fields.get("o", ""), fields.get("w", "")
    if (
        type(parents) is not list
        or type(time) is not int
        or not (batch == "" or _NAME.fullmatch(batch))
    ):
        raise ValueError("not an entry")
    # Fails unless each is text, and text that can be written out again.
    "".join((author, origin, reason, *parents)).encode()
    # Every release must agree on which lines are entries, so a malformed "s" is only ignored.
    beside = tuple(map(str, fields["s"])) if type(fields.get("s")) is list else None
    return Entry(
        entry_id(data), data, kind, day, record, body, tuple(parents), author, time, origin,
        reason, batch, beside,
    )  # fmt: skip
