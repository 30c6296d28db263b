"""What travels: a JSON header and entries, a line each, compressed. See docs/protocol.md."""

import zlib
from collections.abc import Iterable
from typing import Annotated, TypeVar

from pydantic import Field

from schemas.errors import Refusal
from schemas.fields import Model
from sync.entry import MAX_ENTRY_BYTES, Entry, read_entry, read_json

SYNC_PATH = "/sync/1"
PAIR_PATH = "/sync/1/pair"
CONTENT_TYPE = "application/x-fieldapp"

MAX_PACKED_BYTES = 4 * 2**20
MAX_UNPACKED_BYTES = 16 * 2**20
MAX_ENTRIES = 20_000
MAX_PIECE_BYTES = 2**20
"""Of entries, before compression, that either end puts in one message."""
MAX_DAYS_COMPARED = 400
SHORT_ID = 16
"""Hexadecimal digits that tell one day's entries apart."""

Digest = Annotated[str, Field(pattern=r"^[0-9a-f]{32}$")]
Scope = Annotated[str, Field(pattern=r"^([0-9]{4}(-[0-9]{2}-[0-9]{2})?)?$")]
DayScope = Annotated[str, Field(pattern=r"^[0-9]{4}-[0-9]{2}-[0-9]{2}$")]
Whole = Annotated[int, Field(ge=-(2**53), le=2**53)]
Word = Annotated[str, Field(max_length=80)]


class Malformed(Refusal):
    """The bytes are not a whole, valid message."""


class TooLarge(Malformed):
    """The message is past one of the stated limits."""


class Request(Model):
    station: Word
    nonce: Word
    digest: Digest
    clock: Whole
    cursor: Whole = 0
    room: int = Field(default=24_000, ge=1)
    edition: int = Field(default=1, ge=1, le=1_000_000)
    """Of the meanings that the laptop knows. The sync itself makes nothing of it."""
    list: Scope | None = None
    have: dict[DayScope, tuple[Word, ...]] = Field(default={}, max_length=MAX_DAYS_COMPARED)


class Reply(Model):
    office: Word
    nonce: Word
    digest: Digest
    clock: Whole
    cursor: Whole
    digests: dict[Scope, Digest] = {}
    want: tuple[Word, ...] = ()
    more: bool = False


class PairRequest(Model):
    station: Word
    secret: Word
    token: str = Field(pattern=r"^[A-Za-z0-9_-]{22,80}$")
    name: Word


class PairReply(Model):
    office: Word
    station: Word


H = TypeVar("H", bound=Model)


def pack(header: Model, entries: Iterable[Entry] = ()) -> bytes:
    lines = [header.model_dump_json(exclude_defaults=True).encode(), *(e.data for e in entries)]
    return zlib.compress(b"\n".join(lines), 9)


def unpack(
    data: bytes, kind: type[H], max_bytes: int = MAX_UNPACKED_BYTES, max_entries: int = MAX_ENTRIES
) -> tuple[H, list[Entry]]:
    inflater = zlib.decompressobj()
    try:
        text = inflater.decompress(data, max_bytes + 1)
    except zlib.error:
        raise Malformed("It is damaged, or is not from fieldapp.") from None
    if len(text) > max_bytes or text.count(b"\n") > max_entries:
        raise TooLarge(f"It unpacks to more than {max_bytes:,} bytes or {max_entries:,} entries.")
    if not inflater.eof or inflater.unused_data:
        raise Malformed("It is cut short, or has something after its end.")
    first, *lines = text.split(b"\n")
    if any(len(line) > MAX_ENTRY_BYTES for line in lines):
        raise TooLarge(f"It has an entry of more than {MAX_ENTRY_BYTES:,} bytes.")
    try:
        header = kind.model_validate(read_json(first))
    except ValueError as error:
        cause = str(error) if "nested" in str(error)[:6] else "not valid"
        raise Malformed(f"Its header is {cause}.") from None
    return header, [read_entry(line) for line in lines if line]


def within(entries: Iterable[Entry], room: int) -> list[Entry]:
    """As many of the first entries as fit in `room` bytes, and always at least one."""
    taken: list[Entry] = []
    for entry in entries:
        room -= len(entry.data)
        if taken and (room < 0 or len(taken) == MAX_ENTRIES):
            break
        taken.append(entry)
    return taken
