"""Checking a log file, copying it safely, and saving what can be read from a damaged one."""

import secrets
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from pathlib import Path

from schemas.errors import Refusal
from sync import digest, outbox
from sync.entry import Entry, entry_id, read_entry
from sync.log import Log
from sync.storage import Damaged, connect, damaged, explained

_ROWS_AT_ONCE = 2000
_BLIND_STEPS = 20_000
"""How far past the last readable row of a damaged file to look for more."""


def check_database(db: sqlite3.Connection, path: Path) -> None:
    with explained(path):
        (verdict,) = db.execute("PRAGMA integrity_check(1)").fetchone()
    if verdict != "ok":
        raise damaged(path, f"SQLite's check says: {' '.join(verdict.split())}")


def check_log(path: Path) -> int:
    """SQLite's integrity, every hash and every digest. Returns the number of entries."""
    with Log(path) as log, log.reading():
        check_database(log.db, path)
        pairs = []
        for identity, day, data in log.db.execute(
            "SELECT id, day, CAST(data AS BLOB) FROM entries"
        ):
            if entry_id(data or b"") != identity:
                raise damaged(path, f"an entry of {day} no longer matches its hash")
            pairs.append((identity, day))
        sums = digest.sums_by_scope(pairs)
        expected = {scope: digest.add(digest.EMPTY, amount) for scope, amount in sums.items()}
        if expected != dict(log.rows("SELECT scope, digest FROM digests")):
            raise damaged(path, "its digests do not match its entries")
    return len(pairs)


def verified_copy(source: Path, target: Path, check: Callable[[Path], object]) -> None:
    """Copy a database that may be in use. `target` appears only once it has passed `check`."""
    new = target.with_name(f".{secrets.token_hex(4)}.tmp")
    new.touch(mode=0o600)
    try:
        with closing(connect(source)) as ours, closing(connect(new)) as copy, explained(target):
            ours.backup(copy)
        check(new)
        new.replace(target)
    except Damaged:
        check(source)  # Names the source if the fault is there.
        raise
    finally:
        new.unlink(missing_ok=True)


def absorb(log: Log, source: Path) -> int:
    """Merge every entry of another file that still matches its hash. Returns how many were new."""
    new = 0
    with closing(_open_to_salvage(source)) as db:
        for rows in _readable_rows(db):
            sound = [(data, sent) for i, data, sent in rows if entry_id(data) == i]
            held = log.held([entry_id(data) for data, _ in sound])
            for flag in (False, True):
                fresh = (d for d, sent in sound if bool(sent) == flag and entry_id(d) not in held)
                new += len(log.merge([read_entry(data) for data in fresh], sent=flag))
        with suppress(sqlite3.DatabaseError):
            drafts = db.execute("SELECT CAST(data AS BLOB) FROM drafts").fetchall()
            new += len(log.add(_never_sealed(log, [read_entry(data or b"") for (data,) in drafts])))
        with suppress(sqlite3.DatabaseError):
            local = db.execute("SELECT key, value FROM local WHERE json_valid(value)").fetchall()
            with log.writing():
                log.db.executemany("INSERT OR IGNORE INTO local VALUES (?, ?)", local)
    return new


def lacks_any_of(log: Log, other: Path) -> bool:
    """Whether another file of the station has an entry that can be read and is not in `log`."""
    try:
        with Log(other) as theirs:
            return any(
                set(outbox.ids_of_day(theirs, day)) - set(outbox.ids_of_day(log, day))
                for season, whole in theirs.digests_within(digest.WHOLE_LOG).items()
                if whole != log.digest(season)
                for day, its_own in theirs.digests_within(season).items()
                if its_own != log.digest(day)
            )
    except Damaged:
        with closing(_open_to_salvage(other)) as db:
            sound = (
                {i for i, data, _ in rows if entry_id(data) == i} for rows in _readable_rows(db)
            )
            return any(ids - log.held(list(ids)) for ids in sound)
    except Refusal:  # Of a newer format, or not to be read just now: it may hold anything.
        return True


def station_of(path: Path) -> str | None:
    """The station that a file belongs to, if that much of it can be read."""
    with closing(_open_to_salvage(path)) as db, suppress(sqlite3.DatabaseError, TypeError):
        return str(db.execute("SELECT id FROM station").fetchone()[0])
    return None


def _open_to_salvage(path: Path) -> sqlite3.Connection:
    db = sqlite3.connect(path)
    with suppress(sqlite3.DatabaseError):
        db.execute("PRAGMA query_only=ON")
        db.execute("PRAGMA writable_schema=ON")  # Lets a file that was cut short be read at all.
    return db


def _never_sealed(log: Log, drafts: list[Entry]) -> list[Entry]:
    """An old copy's draft is only an earlier state of the entry that it later became."""
    later = {entry.record for entry in log.drafts().values()}
    later |= {entry.record for draft in drafts for entry in log.entries(draft.day)}
    return [draft for draft in drafts if draft.kind and draft.record not in later]


def _readable_rows(db: sqlite3.Connection) -> Iterator[list[tuple[str, bytes, int]]]:
    """In runs; where a page is bad, row by row, so that what lies beyond it is still reached."""
    sql = "SELECT seq, id, CAST(data AS BLOB), sent FROM entries WHERE seq > ? ORDER BY seq LIMIT ?"
    position = blind = 0
    while blind < _BLIND_STEPS:
        for most in (_ROWS_AT_ONCE, 50, 1):
            with suppress(sqlite3.DatabaseError):
                rows = db.execute(sql, (position, most)).fetchall()
                break
        else:
            position, blind = position + 1, blind + 1
            continue
        if not rows:
            return
        position, blind = max(rows[-1][0], position + 1), 0
        yield [(identity, data or b"", sent) for _, identity, data, sent in rows]
