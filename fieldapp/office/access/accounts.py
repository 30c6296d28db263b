"""Who may open the office's pages: named accounts, their passwords and their sign-ins."""

import re
import secrets
import time
import unicodedata
from dataclasses import dataclass
from functools import cache
from typing import Literal

from argon2 import PasswordHasher
from argon2.exceptions import InvalidHashError, VerificationError

from fieldapp.office.access.laptops import hashed
from fieldapp.office.database import Office
from schemas.errors import Refusal
from schemas.text import one_line

Role = Literal["viewer", "editor"]

SHORTEST_PASSWORD, _LONGEST_PASSWORD = 10, 1000
SIGN_IN_SECONDS = 7 * 86_400
_hasher = PasswordHasher()  # Argon2id, with the library's current costs.


@dataclass(frozen=True)
class Account:
    name: str
    """Also the author of the entries that it writes."""
    role: Role

    @property
    def edits(self) -> bool:
        return self.role == "editor"


def folded(name: str) -> str:
    """Names are the same in any case: phones capitalise the first letter."""
    return name.strip().lower()


def checked_name(name: str) -> str:
    if not re.fullmatch(r"[a-z0-9][a-z0-9._-]{0,31}", folded(name)):
        raise Refusal(
            f'"{one_line(name)}" cannot be a name. Use up to 32 letters, digits, dots, - and _.',
            "name",
        )
    return folded(name)


def add_account(office: Office, name: str, role: Role, password: str) -> Account:
    account, password_hash = Account(checked_name(name), role), _hash(password)
    with office.writing() as db:
        sql = "INSERT OR IGNORE INTO accounts VALUES (?, ?, ?)"
        if not db.execute(sql, (account.name, role, password_hash)).rowcount:
            raise Refusal(
                f"There is already an account {account.name}. Change it with `fieldapp office "
                "set-password` or `set-role`.",
                "name",
            )
    return account


def all_accounts(office: Office) -> list[Account]:
    with office.reading() as db:
        return [Account(*row) for row in db.execute("SELECT name, role FROM accounts ORDER BY 1")]


def find_account(office: Office, name: str) -> Account:
    for account in all_accounts(office):
        if account.name == folded(name):
            return account
    raise Refusal(f'There is no account "{one_line(name)}". `fieldapp office accounts` lists them.')


def set_password(office: Office, account: Account, password: str) -> None:
    """Signs the account out everywhere."""
    password_hash = _hash(password)
    with office.writing() as db:
        sql = "UPDATE accounts SET password_hash = ? WHERE name = ?"
        db.execute(sql, (password_hash, account.name))
        db.execute("DELETE FROM sign_ins WHERE account = ?", (account.name,))


def set_role(office: Office, account: Account, role: Role) -> None:
    with office.writing() as db:
        db.execute("UPDATE accounts SET role = ? WHERE name = ?", (role, account.name))


def remove_account(office: Office, account: Account) -> None:
    with office.writing() as db:
        db.execute("DELETE FROM accounts WHERE name = ?", (account.name,))
        db.execute("DELETE FROM sign_ins WHERE account = ?", (account.name,))


def password_fits(office: Office, name: str, password: str) -> bool:
    """Takes as long for a name that does not exist."""
    with office.reading() as db:
        sql = "SELECT password_hash FROM accounts WHERE name = ?"
        row = db.execute(sql, (one_line(folded(name)),)).fetchone()
    try:
        return _hasher.verify(row[0] if row else _nobodys_hash(), _typed(password))
    except (VerificationError, InvalidHashError):
        return False


def sign_in(office: Office, name: str) -> str:
    """The secret for the browser's cookie."""
    secret, now = secrets.token_urlsafe(32), int(time.time())
    with office.writing() as db:
        db.execute("DELETE FROM sign_ins WHERE expires < ?", (now,))
        row = (hashed(secret), folded(name), now + SIGN_IN_SECONDS)
        db.execute("INSERT INTO sign_ins VALUES (?, ?, ?)", row)
    return secret


def signed_in(office: Office, secret: str) -> Account | None:
    with office.reading() as db:
        row = db.execute(
            "SELECT name, role FROM sign_ins JOIN accounts ON name = account "
            "WHERE secret_hash = ? AND expires > ?",
            (hashed(secret), time.time()),
        ).fetchone()
    return Account(*row) if row else None


def sign_out(office: Office, secret: str) -> None:
    with office.writing() as db:
        db.execute("DELETE FROM sign_ins WHERE secret_hash = ?", (hashed(secret),))


def _hash(password: str) -> str:
    if not SHORTEST_PASSWORD <= len(password) <= _LONGEST_PASSWORD:
        raise Refusal(
            f"A password has from {SHORTEST_PASSWORD} to {_LONGEST_PASSWORD:,} characters. "
            "A few unrelated words make a good one.",
            "password",
        )
    return _hasher.hash(_typed(password))


def _typed(password: str) -> bytes:
    """The same bytes however a keyboard composes its accents."""
    return unicodedata.normalize("NFKC", password).encode(errors="replace")


@cache
def _nobodys_hash() -> str:
    return _hasher.hash(secrets.token_bytes())
