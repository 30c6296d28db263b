"""office.db: what the office knows besides the stations' logs."""

import secrets
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from fieldapp.station.home import Home
from schemas.errors import Refusal
from sync.layout import check_format, create_file
from sync.soundness import check_database
from sync.storage import connect, transaction

_APPLICATION_ID = 0x4F464643  # "OFFC"
FORMAT_VERSION = 1
_OPTIONAL_TABLES = {
    "laptop_editions": "laptop INTEGER PRIMARY KEY, edition INTEGER",
    "retired": "station TEXT PRIMARY KEY, last_day TEXT",
    "emailed": "station TEXT, day TEXT, recipient TEXT, digest TEXT, figures TEXT, "
    "corrections INTEGER, PRIMARY KEY (station, day, recipient)",
}
"""A file may lack these, and a release that does not know them leaves them be."""


class Office:
    """Safe to share between threads: each transaction has a connection of its own."""

    def __init__(self, home: Home, *, create: bool = False) -> None:
        self.home = home
        self._turn = threading.Lock()  # Queues this process's work better than SQLite's retries.
        if not home.office_file.exists():
            if not create:
                raise Refusal(
                    f"There is no office in {home.folder}. Start one with `fieldapp office "
                    "add-station ID --url URL`, or name its folder with --home."
                )
            create_file(home.office_file, _tables)
        with self.reading() as db:
            check_format(db, home.office_file, _APPLICATION_ID, FORMAT_VERSION)
            self.id: str = db.execute("SELECT id FROM office").fetchone()["id"]
            held = {row["name"] for row in db.execute("SELECT name FROM sqlite_master")}
        for name in _OPTIONAL_TABLES.keys() - held:
            with self.writing() as db:
                db.execute(f"CREATE TABLE IF NOT EXISTS {name} ({_OPTIONAL_TABLES[name]})")

    @contextmanager
    def reading(self) -> Iterator[sqlite3.Connection]:
        with self._transaction(write=False) as db:
            yield db

    @contextmanager
    def writing(self) -> Iterator[sqlite3.Connection]:
        """One commit. Open no other transaction of this office inside it."""
        with self._transaction(write=True) as db:
            yield db

    @contextmanager
    def _transaction(self, *, write: bool) -> Iterator[sqlite3.Connection]:
        path = self.home.office_file
        with self._turn, closing(connect(path)) as db, transaction(db, path, write=write):
            db.row_factory = sqlite3.Row
            yield db


def check_office_file(path: Path) -> None:
    with closing(connect(path)) as db:
        check_format(db, path, _APPLICATION_ID, FORMAT_VERSION)
        check_database(db, path)


def office_id(path: Path) -> str | None:
    """None if the file cannot be read."""
    with suppress(Refusal, sqlite3.DatabaseError, TypeError), closing(connect(path)) as db:
        return str(db.execute("SELECT id FROM office").fetchone()[0])
    return None


def _tables(connection: sqlite3.Connection) -> None:
    import sqlite_utils  # Loads pandas, so only when the file is made.

    db = sqlite_utils.Database(connection)
    with db.atomic():
        db.create_table("office", {"id": str}).insert({"id": secrets.token_hex(4)})
        db.create_table("settings", {"name": str, "value": str}, pk="name")
        db.create_table("stations", {"id": str, "url": str, "pin": str}, pk="id")
        codes = {"secret_hash": str, "station": str, "expires": int, "token_hash": str}
        db.create_table("codes", codes, pk="secret_hash")
        laptops = {"id": int, "station": str, "name": str, "token_hash": str, "paired": int}
        contact = {"revoked": int, "last_contact": int, "clock_ahead": int}
        db.create_table("laptops", laptops | contact, pk="id").create_index(
            ["token_hash"], unique=True
        )
        accounts = {"name": str, "role": str, "password_hash": str}
        db.create_table("accounts", accounts, pk="name")
        sign_ins = {"secret_hash": str, "account": str, "expires": int}
        db.create_table("sign_ins", sign_ins, pk="secret_hash")
        db.create_table("api_tokens", {"name": str, "token_hash": str, "made": int}, pk="name")
        reviews = {"station": str, "day": str, "edition": str, "account": str, "time": int}
        db.create_table("reviews", reviews, pk=("station", "day"))
        db.create_table("season_ends", {"station": str, "last_day": str}, pk="station")
        email = {"station": str, "day": str, "provisional": int, "recipient": str}
        delivery = {"due": int, "tries": int, "failure": str, "sent": int}
        db.create_table("emails", email | delivery, pk=tuple(email)).create_index(["sent", "due"])
        db.execute(f"PRAGMA application_id={_APPLICATION_ID}")
        db.execute(f"PRAGMA user_version={FORMAT_VERSION}")
