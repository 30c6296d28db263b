"""A station's file that was replaced under an open window, as by copying a backup over it."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from fieldapp.station.day import Records
from fieldapp.station.entering.timed_counts import TAPS
from fieldapp.station.link.backups import SECOND_FOLDER
from fieldapp.station.station import Station
from schemas.errors import Refusal
from schemas.text import plural
from sync.log import Log
from sync.storage import StorageFailure

_WORTH_KEEPING = (TAPS, SECOND_FOLDER)


@dataclass(frozen=True)
class FileMark:
    """How far a file had got. The same file never goes back from there."""

    inode: int
    position: int
    last_entry: list[tuple[str]]
    local_writes: int
    remembered: dict[str, Any]


def mark_of(log: Log) -> FileMark:
    with log.reading():
        position = log.position()
        inode = log.path.stat().st_ino
        remembered = {key: log.recall(key) for key in _WORTH_KEEPING}
        return FileMark(inode, position, _entry_at(log, position), log.local_writes(), remembered)


def was_replaced(path: Path, station: str, mark: FileMark) -> bool:
    """Raises StorageFailure if no file of that station is there."""
    if not path.exists():
        raise StorageFailure(
            f"{path} is gone, so nothing can be saved. Put it back, or run `fieldapp restore`."
        )
    try:
        log = Log(path)  # A new connection: an open one may still be reading the earlier file.
    except Refusal as refusal:
        raise (
            refusal if isinstance(refusal, StorageFailure) else StorageFailure(str(refusal))
        ) from None
    with log, log.reading():
        if log.station != station:
            raise StorageFailure(
                f"{path} now holds the station {log.station}, so nothing can be saved. Put "
                f"{station}'s own file back."
            )
        same = (path.stat().st_ino, _entry_at(log, mark.position)) == (mark.inode, mark.last_entry)
        return not same or log.local_writes() < mark.local_writes


def put_back(station: Station, shown: Iterable[Records], mark: FileMark) -> str:
    """Add to the new file what the window was showing. Returns what to tell the person."""
    entries = [entry for some in shown for one in some.records for entry in one.versions.history]
    known = {entry.record for entry in entries}
    with station.writing():
        for key, value in mark.remembered.items():
            if value is not None:
                station.log.remember(key, value)
        held = set()
        for slot, draft in station.log.drafts().items():
            if draft.record in known:  # It is an earlier state of one of the entries, or the same.
                station.log.put_draft(slot, None)
                held.add(draft.id)
        lacked = [entry for entry in station.log.add(entries) if entry.id not in held]
    said = f"{station.log.path.name} was replaced while this window was open."
    if not lacked:
        return f"{said} The new one has all of this season that was shown here."
    return (
        f"{said} It lacked {plural(len(lacked), 'entry', 'entries')} of this season, now put "
        "back. For other seasons, sync or restore: F8."
    )


def _entry_at(log: Log, position: int) -> list[tuple[str]]:
    return log.rows("SELECT id FROM entries WHERE seq = ?", position)
