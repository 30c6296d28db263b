"""Stations and their laptops: pairing codes, tokens and last contact. Secrets are kept hashed."""

import hashlib
import secrets
from dataclasses import dataclass

from fieldapp.office.database import Office
from fieldapp.station import clock
from fieldapp.station.home import refuse_reserved_id
from schemas.errors import Refusal
from schemas.text import one_line
from sync.log import Log
from sync.pairing import SECRET_BYTES, PairingCode, checked_url
from sync.wire import PairRequest

CODE_DAYS = 30
_SELECT = (
    "SELECT id, station, name, paired, revoked, last_contact, clock_ahead, coalesce(edition, 1) "
    "FROM laptops LEFT JOIN laptop_editions ON id = laptop"
)


@dataclass(frozen=True)
class Laptop:
    """Times are seconds since 1970, by the office's clock."""

    id: int
    station: str
    name: str
    paired: int
    revoked: int | None
    last_contact: int | None
    clock_ahead: int | None
    """Seconds by which its clock was ahead of the office's."""
    edition: int
    """Of the meanings that its release knows: see `station.editions`."""


def hashed(secret: str) -> str:
    """For long random secrets, which need no slow hash."""
    return hashlib.sha256(secret.encode()).hexdigest()


def add_station(office: Office, station: str, url: str, pin: str = "") -> PairingCode:
    """Add the station if it is new, and give a code that pairs one laptop with it."""
    code = PairingCode(checked_url(url), station, secrets.token_hex(SECRET_BYTES), pin)
    path = office.home.station_file(station)
    if not (path.exists() or station in addresses(office)):
        refuse_reserved_id(station)
    Log.create(path, station).close()
    with office.writing() as db:
        db.execute("INSERT OR REPLACE INTO stations VALUES (?, ?, ?)", (station, code.url, pin))
        expires = int(clock.system_time()) + CODE_DAYS * 86_400
        db.execute(
            "INSERT INTO codes VALUES (?, ?, ?, NULL)", (hashed(code.secret), station, expires)
        )
    return code


def addresses(office: Office) -> dict[str, tuple[str, str]]:
    """By station, the URL and the pin of its latest pairing code."""
    with office.reading() as db:
        return {row["id"]: (row["url"], row["pin"]) for row in db.execute("SELECT * FROM stations")}


def pair(office: Office, request: PairRequest) -> bool:
    """Spend a code on a token. The same laptop may repeat this if the reply was lost."""
    secret, token, now = hashed(request.secret), hashed(request.token), int(clock.system_time())
    with office.writing() as db:
        code = db.execute("SELECT * FROM codes WHERE secret_hash = ?", (secret,)).fetchone()
        known = db.execute("SELECT revoked FROM laptops WHERE token_hash = ?", (token,)).fetchone()
        if code is None or code["station"] != request.station:
            return False
        if known or code["token_hash"]:
            return bool(known and code["token_hash"] == token and not known["revoked"])
        if code["expires"] < now:
            return False
        db.execute("UPDATE codes SET token_hash = ? WHERE secret_hash = ?", (token, secret))
        db.execute(
            "INSERT INTO laptops (station, name, token_hash, paired) VALUES (?, ?, ?, ?)",
            (request.station, one_line(request.name), token, now),
        )
    return True


def by_token(office: Office, token: str) -> Laptop | None:
    with office.reading() as db:
        sql = f"{_SELECT} WHERE token_hash = ?"
        row = db.execute(sql, (hashed(token),)).fetchone()
    return Laptop(*row) if row else None


def all_laptops(office: Office) -> list[Laptop]:
    with office.reading() as db:
        return [Laptop(*row) for row in db.execute(f"{_SELECT} ORDER BY station, id")]


def note_contact(office: Office, laptop: Laptop, now: int, its_clock: int, edition: int) -> None:
    ahead = its_clock - now
    as_before = abs(ahead - (laptop.clock_ahead or 0)) < 120 and edition == laptop.edition
    if as_before and now - (laptop.last_contact or 0) < 10:
        return  # The pieces of one sync need not each cost a commit.
    with office.writing() as db:
        sql = "UPDATE laptops SET last_contact = ?, clock_ahead = ? WHERE id = ?"
        db.execute(sql, (now, ahead, laptop.id))
        db.execute("INSERT OR REPLACE INTO laptop_editions VALUES (?, ?)", (laptop.id, edition))


def revoke(office: Office, laptop: int) -> None:
    with office.writing() as db:
        sql = "UPDATE laptops SET revoked = coalesce(revoked, ?) WHERE id = ?"
        if (
            not 0 < laptop < 2**63
            or not db.execute(sql, (int(clock.system_time()), laptop)).rowcount
        ):
            raise Refusal(f"There is no laptop {laptop}. `fieldapp office laptops` lists them.")
