"""Accounts and tokens from the command line, against a real office process."""

import subprocess

from tests.office.staff import Visitor
from tests.processes import command_line


def with_password(office, password, *arguments):
    line = command_line(office.home.folder, "office", *arguments)
    return subprocess.run(line, input=password, capture_output=True, timeout=120)


def test_account_lives_from_its_command_to_its_removal(office):
    weak = with_password(office, b"short\n", "add-account", "Edna", "--role", "viewer")
    assert (weak.returncode, b"from 10 to" in weak.stderr) == (1, True)
    typed = "\ufeffsalmón in the river\r\n".encode()  # As PowerShell pipes it.
    assert with_password(office, typed, "add-account", "Edna", "--role", "viewer").returncode == 0
    stored = office.home.office_file.read_bytes()
    assert b"$argon2id$" in stored and b"in the river" not in stored

    edna = Visitor(office.url)
    assert "no station yet" in edna.sign_in("edna", "salmo\u0301n in the river").words
    assert "Only an editor" in edna.get("/inbox").words
    office.command("office", "set-role", "edna", "editor")
    assert edna.get("/inbox").form("message")
    assert office.command("office", "accounts").stdout.split() == ["edna", "editor"]

    assert with_password(office, b"a different one\n", "set-password", "edna").returncode == 0
    assert "/sign-in" in edna.get("/").url
    assert "/sign-in" not in edna.sign_in("edna", "a different one").url
    office.command("office", "remove-account", "edna")
    assert "/sign-in" in edna.get("/").url


def test_token_works_until_it_is_revoked_and_is_not_stored(office):
    token = office.command("office", "add-token", "r-script").stdout.strip()
    script, headers = Visitor(office.url), {"Authorization": f"Bearer {token}"}
    assert script.get("/api/v1/stations", headers=headers).response.json() == []
    assert token.encode() not in office.home.office_file.read_bytes()
    assert office.command("office", "tokens").stdout.startswith("r-script")
    office.command("office", "revoke-token", "r-script")
    assert script.get("/api/v1/stations", headers=headers).status == 401
