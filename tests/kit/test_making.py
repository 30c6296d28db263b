import json
import os
from pathlib import Path

import pytest
from packaging.requirements import Requirement

from fieldapp.kit import making, wheels
from fieldapp.kit.systems import SYSTEMS
from schemas.errors import Refusal
from tests.kit.made_up import wheel

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture
def fetch(tmp_path, monkeypatch):
    """The real pip, with a folder for its index."""
    for name in [name for name in os.environ if name.startswith("PIP_")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("PIP_CONFIG_FILE", os.devnull)
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", (tmp_path / "index").as_uri())
    (pins := tmp_path / "constraints.txt").write_text("sums==1\n", "utf-8")

    def run(*needs, python="3.13"):
        wheel(kit := tmp_path / "kit", "app", needs=needs)
        wheels.fetch_needs(Requirement("app[shortcut]"), kit, SYSTEMS["windows"], python, pins)
        return sorted(path.name for path in kit.iterdir())

    return run


def test_kit_has_what_that_system_and_python_need_at_the_pinned_versions(fetch, tmp_path):
    index = tmp_path / "index"
    for version, tag in (("1", "cp313"), ("2", "cp313"), ("1", "cp311")):
        wheel(index, "sums", version, tag=f"{tag}-{tag}-win_amd64")
    wheel(index, "icons", needs=["com; platform_system == 'Windows'", "tty; os_name == 'posix'"])
    wheel(index, "com", tag="cp39-abi3-win_amd64")
    needs = ("icons; extra == 'shortcut'", "old; python_version < '3.13'", "x; extra == 'test'")
    assert fetch("sums", *needs) == [
        "app-1-py3-none-any.whl",
        "com-1-cp39-abi3-win_amd64.whl",
        "icons-1-py3-none-any.whl",
        "sums-1-cp313-cp313-win_amd64.whl",
    ]


def test_library_with_no_wheel_for_that_python_is_named(fetch, tmp_path):
    wheel(tmp_path / "index", "sums", tag="cp313-cp313-win_amd64")
    with pytest.raises(Refusal, match=r"Windows on x86-64 with Python 3\.14.*sums"):
        fetch("sums", python="3.14")


def test_pin_that_a_library_cannot_live_with_is_refused(fetch, tmp_path):
    wheel(tmp_path / "index", "sums")
    wheel(tmp_path / "index", "charts", needs=["sums>=2"])
    with pytest.raises(Refusal, match="needs sums>=2, but has sums-1"):
        fetch("sums", "charts")


def test_new_kit_replaces_an_old_one_and_nothing_else(tmp_path, monkeypatch):
    def gather(_, folder, system, python):
        if python == "3.99":
            raise Refusal("no such Python")
        wheel(folder, "fieldapp", python)

    monkeypatch.setattr(wheels, "gather", gather)
    making.make_kit(ROOT, kit := tmp_path / "kit", "linux", "3.11")
    (kit / "python-installer.exe").write_bytes(b"MZ")
    script = making.make_kit(ROOT, kit, "windows", "3.13")
    with pytest.raises(Refusal, match="no such Python"):
        making.make_kit(ROOT, kit, "windows", "3.99")
    assert {path.name for path in kit.rglob("*.*")} == {
        "README.txt", "fieldapp-3.13-py3-none-any.whl", "install.bat", "installer.py", "kit.json",
        "python-installer.exe",
    }  # fmt: skip
    assert json.loads((kit / "kit.json").read_bytes())["platform"] == "win32"
    assert b"py -3.13\r\n" in script.read_bytes()


def test_bad_requests_are_refused_before_anything_is_fetched(tmp_path):
    (tmp_path / "README.txt").write_text("Mine", "utf-8")
    with pytest.raises(Refusal, match=r"its README\.txt would be overwritten"):
        making.make_kit(ROOT, tmp_path, "windows", "3.13")
    with pytest.raises(Refusal, match="is not a checkout"):
        making.make_kit(tmp_path, tmp_path / "kit", "windows", "3.13")
    for python in ("3.9", "3.13.1", "3.13 & del"):
        with pytest.raises(Refusal, match=r"written like 3\.13"):
            making.make_kit(ROOT, tmp_path / "kit", "windows", python)
