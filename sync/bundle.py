"""Sync by file: a station's entries on a USB stick."""

from collections.abc import Collection, Sequence
from pathlib import Path

from schemas.errors import Refusal
from schemas.fields import Model
from sync import digest, outbox, wire
from sync.entry import Entry
from sync.files import write_whole
from sync.log import Log

_MAGIC = b"fieldapp bundle "
_VERSION = 1
MAX_BUNDLE_BYTES = 64 * 2**20
_MAX_UNPACKED_BYTES = 256 * 2**20
_MAX_ENTRIES = 1_500_000


class Label(Model):
    station: wire.Word
    digest: wire.Digest
    """Of the entries in the bundle."""
    from_office: bool = False


def pack_bundle(log: Log, *, from_office: bool, years: Collection[int] = ()) -> tuple[bytes, int]:
    """The whole log, or the plan and some calendar years; and the number of entries.

    Everything, and not only what is unsent: nothing says what the other end has lost.
    """
    log.seal()
    scopes = digest.newest_first(log.digests_within(digest.WHOLE_LOG))
    wanted = [one for one in scopes if not years or int(one) in (0, *years)]
    entries = [entry for scope in wanted for entry in log.entries(scope)]
    label = Label(station=log.station, digest=_digest(entries), from_office=from_office)
    return _MAGIC + b"%d\n" % _VERSION + wire.pack(label, entries), len(entries)


def write_bundle(log: Log, path: Path, *, from_office: bool, years: Collection[int] = ()) -> int:
    """Replaces an older bundle, but no other file. Returns the number of entries."""
    if path.exists():
        with path.open("rb") as file:
            if file.read(len(_MAGIC)) not in (b"", _MAGIC):
                raise Refusal(
                    f"{path} is there already and is not a bundle. Choose another name.", "file"
                )
    data, entries = pack_bundle(log, from_office=from_office, years=years)
    write_whole(path, data)
    return entries


def unpack_bundle(data: bytes, name: str) -> tuple[Label, list[Entry]]:
    """Checks all of it. `name` is for messages."""
    first, _, packed = data.partition(b"\n")
    version = first.removeprefix(_MAGIC)
    try:
        if len(data) > MAX_BUNDLE_BYTES:
            raise wire.TooLarge("It is over 64 MB; write it a season at a time.")
        if version == first or not version.isdigit() or len(version) > 9:
            raise wire.Malformed("It is not a bundle from `fieldapp bundle write`.")
        if int(version) > _VERSION:
            raise wire.Malformed("It is from a newer fieldapp; upgrade this one.")
        label, entries = wire.unpack(packed, Label, _MAX_UNPACKED_BYTES, _MAX_ENTRIES)
        if _digest(entries) != label.digest:
            raise wire.Malformed("Its entries do not add up to its digest, so it is damaged.")
    except wire.Malformed as malformed:
        raise Refusal(f"{name}: {malformed} Nothing was read from it.", "file") from None
    return label, entries


def read_bundle(path: Path) -> tuple[Label, list[Entry]]:
    with path.open("rb") as file:
        return unpack_bundle(file.read(MAX_BUNDLE_BYTES + 1), str(path))


def bundles_in(folder: Path, station: str) -> list[Path]:
    """A supply boat's stick may hold those of several camps.

    Every file is checked before any is merged, and none is kept: each holds a whole log.
    """
    files = sorted(folder.glob("[!.]*.bundle"))  # macOS leaves hidden companions on a stick.
    if own := [file for file in files if read_bundle(file)[0].station == station]:
        return own
    raise Refusal(f"{folder} has no .bundle file of the station {station!r}.", "file")


def merge_bundle(log: Log, label: Label, entries: Sequence[Entry], *, at_office: bool) -> int:
    """The same merge as a sync's. Returns how many entries were new."""
    if label.station != log.station:
        raise Refusal(
            f"That bundle is from the station {label.station!r}, and this is {log.station!r}. "
            "Nothing was read from it.",
            "file",
        )
    new = log.merge(entries, sent=at_office or label.from_office)
    if label.from_office:
        outbox.mark(log, (entry.id for entry in entries), sent=True)
    return len(new)


def _digest(entries: Sequence[Entry]) -> str:
    return digest.add(digest.EMPTY, sum(int(entry.id, 16) for entry in entries))
