"""A station's log: a set of entries that only grows, in one SQLite file."""

import json
import sqlite3
from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager, nullcontext
from functools import lru_cache
from pathlib import Path
from typing import Any, Self

from sync import digest
from sync.entry import Entry, entry_id, read_entry
from sync.layout import check_format, create_file, log_tables
from sync.storage import connect, damaged, explained, transaction

_PIECE = 250
"""Entries in one commit of a merge: few enough that the tally never waits long."""
_read_draft = lru_cache(maxsize=64)(read_entry)  # A keystroke reads them all three times.


class Log:
    """One connection to the file. Each thread opens its own."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.db = connect(path)
        self._transactions = 0
        self._local: tuple[object, dict[str, list[Any]]] = (None, {})
        try:
            check_format(self.db, path)
            self.station: str = self.rows("SELECT id FROM station")[0][0]
        except BaseException:
            self.db.close()
            raise

    @classmethod
    def create(cls, path: Path, station: str) -> Self:
        """Open the log at `path`, making an empty one for `station` if there is none."""
        if not path.exists():
            create_file(path, lambda db: log_tables(db, station))
        return cls(path)

    def close(self) -> None:
        self.db.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def writing(self) -> AbstractContextManager[object]:
        """Everything inside commits together, and no other writer comes between."""
        return self._transaction(write=True)

    def reading(self) -> AbstractContextManager[object]:
        """Everything inside sees the same log. Writers wait, so keep it short."""
        return self._transaction(write=False)

    def _transaction(self, *, write: bool) -> AbstractContextManager[object]:
        if self.db.in_transaction:
            return nullcontext()
        self._transactions += 1
        return transaction(self.db, self.path, write=write)

    @property
    def moment(self) -> tuple[int, int]:
        """Inside a transaction: the same for as long as nothing in the file can have changed."""
        return self._transactions, self.db.total_changes

    def rows(self, sql: str, *values: object) -> list[Any]:
        try:
            return self.db.execute(sql, values).fetchall()
        except sqlite3.DatabaseError:
            with explained(self.path):
                raise

    # Entries

    def add(self, entries: Iterable[Entry], *, sent: bool = False) -> list[Entry]:
        """Store, in one commit, the entries that are not here yet, and return those."""
        fresh = {entry.id: entry for entry in entries}
        with self.writing():
            for held in self.held(list(fresh)):
                del fresh[held]
            self.db.executemany(
                "INSERT INTO entries (id, day, kind, batch, sent, data) VALUES (?, ?, ?, ?, ?, ?)",
                ((e.id, e.day, e.kind, e.batch or None, int(sent), e.data) for e in fresh.values()),
            )
            sums = digest.sums_by_scope((entry.id, entry.day) for entry in fresh.values())
            self.db.executemany(
                "INSERT OR REPLACE INTO digests VALUES (?, ?)",
                [(scope, digest.add(self.digest(scope), n)) for scope, n in sums.items()],
            )
        return list(fresh.values())

    def merge(self, entries: Sequence[Entry], *, sent: bool = False) -> list[Entry]:
        """As `add`, for entries from another copy: in small commits, each of which stands alone."""
        return [
            entry
            for start in range(0, len(entries), _PIECE)
            for entry in self.add(entries[start : start + _PIECE], sent=sent)
        ]

    def held(self, ids: Sequence[str]) -> set[str]:
        """Those of `ids` that are in the log."""
        held: set[str] = set()
        for start in range(0, len(ids), 900):  # Old SQLite builds take 999 values at most.
            some = ids[start : start + 900]
            sql = f"SELECT id FROM entries WHERE id IN ({','.join('?' * len(some))})"
            held.update(row[0] for row in self.rows(sql, *some))
        return held

    def entries(self, scope: str = digest.WHOLE_LOG, kinds: Sequence[str] = ()) -> list[Entry]:
        """The entries of the whole log, a year or a day, by day and then as they came."""
        return self.between(scope, scope + "~", kinds)

    def between(self, first: str, last: str, kinds: Sequence[str] = ()) -> list[Entry]:
        only = f"AND kind IN ({','.join('?' * len(kinds))})" if kinds else ""
        return self.select(f"day BETWEEN ? AND ? {only} ORDER BY day, seq", first, last, *kinds)

    def select(self, where: str, *values: object) -> list[Entry]:
        """Entries by SQL. Bytes that no longer match their hash never reach a figure or a peer."""
        rows = self.rows(f"SELECT id, CAST(data AS BLOB) FROM entries WHERE {where}", *values)
        entries = [read_entry(data or b"") for _, data in rows]
        self._refuse_unless(all(row[0] == one.id for row, one in zip(rows, entries, strict=True)))
        return entries

    def unparsed(self, day: str) -> list[bytes]:
        """A day's entries as they came, checked in the same way."""
        sql = "SELECT id, CAST(data AS BLOB) FROM entries WHERE day = ? ORDER BY seq"
        rows = self.rows(sql, day)
        self._refuse_unless(all(entry_id(data or b"") == stored for stored, data in rows))
        return [data for _, data in rows]

    def _refuse_unless(self, sound: bool) -> None:
        if not sound:
            raise damaged(self.path, "an entry no longer matches its hash")

    def batch_days(self, batch: str) -> list[str]:
        """The days to which an import wrote."""
        sql = "SELECT DISTINCT day FROM entries WHERE batch = ? ORDER BY day"
        return [day for (day,) in self.rows(sql, batch)]

    def days_holding(self, text: str) -> set[str]:
        """The days with an entry or a draft whose bytes contain `text`. Reads the whole log."""
        found = self.rows("SELECT DISTINCT day FROM entries WHERE instr(data, ?)", text.encode())
        drafts = (entry.day for entry in self.drafts().values() if text.encode() in entry.data)
        return {day for (day,) in found}.union(drafts)

    def position(self) -> int:
        """How far this copy has got: entries are numbered as they are stored here."""
        return int(self.rows("SELECT coalesce(max(seq), 0) FROM entries")[0][0])

    def days_changed_since(self, position: int) -> set[str]:
        return {day for (day,) in self.rows("SELECT day FROM entries WHERE seq > ?", position)}

    def unsent(self) -> int:
        """Entries that the office is not known to hold. A hint: digests have the last word."""
        return int(self.rows("SELECT count(*) FROM entries WHERE sent = 0")[0][0])

    def unsent_by_day(self) -> dict[str, int]:
        return dict(self.rows("SELECT day, count(*) FROM entries WHERE sent = 0 GROUP BY day"))

    # Digests

    def digest(self, scope: str = digest.WHOLE_LOG) -> str:
        found = self.rows("SELECT digest FROM digests WHERE scope = ?", scope)
        return str(found[0][0]) if found else digest.EMPTY

    def digests_within(self, scope: str) -> dict[str, str]:
        """The digest of each year of the whole log, or of each day of a year."""
        if scope == digest.WHOLE_LOG:
            # Steps from year to year, so that the days between them are never read.
            sql = """
                WITH RECURSIVE seasons(scope) AS (
                    SELECT min(scope) FROM digests WHERE scope > ''
                    UNION ALL
                    SELECT (SELECT min(scope) FROM digests WHERE scope > seasons.scope || '~')
                    FROM seasons WHERE scope IS NOT NULL
                ) SELECT scope, digest FROM seasons JOIN digests USING (scope)"""
            return dict(self.rows(sql))
        sql = "SELECT scope, digest FROM digests WHERE scope > ? AND scope < ?"
        return dict(self.rows(sql, scope, scope + "~"))

    def day_digests(self, first: str = "0001", last: str = "9999") -> dict[str, str]:
        sql = "SELECT scope, digest FROM digests WHERE scope BETWEEN ? AND ? AND length(scope) > 4"
        return dict(self.rows(sql, first, last))

    # Drafts: entries that are still being typed. Durable, local, and in no digest.

    def drafts(self) -> dict[str, Entry]:
        rows = self.rows("SELECT slot, data FROM drafts ORDER BY slot")
        return {slot: _read_draft(data) for slot, data in rows}

    def put_draft(self, slot: str, entry: Entry | None) -> None:
        with self.writing():
            if entry is None:
                self.db.execute("DELETE FROM drafts WHERE slot = ?", (slot,))
            else:
                self.db.execute("INSERT OR REPLACE INTO drafts VALUES (?, ?)", (slot, entry.data))
            self._count_local_write()

    def seal(self) -> list[Entry]:
        """Turn every draft into an entry."""
        if not self.drafts():
            return []
        with self.writing():
            sealed = self.add(sorted(self.drafts().values(), key=lambda entry: entry.time))
            self.db.execute("DELETE FROM drafts")
        return sealed

    # What this copy alone remembers: never synced, and never a secret, since backups hold it.

    def recall(self, key: str, default: Any = None) -> Any:
        # A keystroke asks a dozen times in one transaction, during which nobody else can write.
        if not (self.db.in_transaction and self._local[0] == self.moment):
            self._local = self.moment, {}
        known = self._local[1]
        if key not in known:
            known[key] = self.rows("SELECT value FROM local WHERE key = ?", key)
        return json.loads(known[key][0][0]) if known[key] else default

    def remember(self, key: str, value: Any) -> None:
        if self.recall(key) != value:
            with self.writing():
                sql = "INSERT OR REPLACE INTO local VALUES (?, ?)"
                self.db.execute(sql, (key, json.dumps(value)))
                self._count_local_write()

    def local_writes(self) -> int:
        """Only grows, so it tells this file from an earlier copy that has the same entries."""
        return int(self.recall("writes", 0))

    def _count_local_write(self) -> None:
        sql = "INSERT OR REPLACE INTO local VALUES ('writes', ?)"
        self.db.execute(sql, (json.dumps(self.local_writes() + 1),))
