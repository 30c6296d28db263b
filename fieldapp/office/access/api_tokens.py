"""Tokens that let a script read the JSON API, and nothing else."""

import secrets
import time

from fieldapp.office.access.accounts import checked_name, folded
from fieldapp.office.access.laptops import hashed
from fieldapp.office.database import Office
from schemas.errors import Refusal
from schemas.text import one_line


def add_token(office: Office, name: str) -> str:
    """The token itself, of which the office keeps only a hash."""
    token = f"fa_{secrets.token_hex(24)}"
    row = (checked_name(name), hashed(token), int(time.time()))
    with office.writing() as db:
        if not db.execute("INSERT OR IGNORE INTO api_tokens VALUES (?, ?, ?)", row).rowcount:
            raise Refusal(f"There is already a token {row[0]}. Revoke it, or use another name.")
    return token


def all_tokens(office: Office) -> dict[str, int]:
    """By name, when each was made."""
    with office.reading() as db:
        return {row["name"]: row["made"] for row in db.execute("SELECT * FROM api_tokens")}


def is_token(office: Office, token: str) -> bool:
    with office.reading() as db:
        sql = "SELECT 1 FROM api_tokens WHERE token_hash = ?"
        return db.execute(sql, (hashed(token),)).fetchone() is not None


def revoke_token(office: Office, name: str) -> None:
    name = one_line(folded(name))
    with office.writing() as db:
        if not db.execute("DELETE FROM api_tokens WHERE name = ?", (name,)).rowcount:
            raise Refusal(f'There is no token "{name}". `fieldapp office tokens` lists them.')
