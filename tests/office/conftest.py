import argon2
import pytest

from fieldapp.office.access import accounts
from tests.office.staff import ServedOffice


@pytest.fixture
def served(tmp_path, monkeypatch):
    """An office with no station and no account. Its passwords are hashed cheaply."""
    monkeypatch.setattr(accounts, "_hasher", argon2.PasswordHasher(1, 8, 1))
    office = ServedOffice(tmp_path / "office")
    office.start()
    yield office
    office.stop()
    errors = office.home.folder / "errors.log"
    assert not errors.exists(), errors.read_text("utf-8")


@pytest.fixture
def deshka(served):
    """The office's own copy of an empty Deshka station."""
    with served.add_station() as station:
        yield station


@pytest.fixture
def editor(served):
    return served.staff("edna", "editor")


@pytest.fixture
def viewer(served):
    return served.staff("vic", "viewer")
