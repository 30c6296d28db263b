import importlib
import os
import subprocess
import sys
from types import SimpleNamespace

import pyshortcuts
import pytest

from fieldapp.kit import installer, shortcuts
from fieldapp.kit.making import finish_kit
from fieldapp.kit.systems import SYSTEMS
from fieldapp.station.link import backups
from tests.kit.made_up import wheel
from tests.stories import closed_day, june
from tests.tui.terminal import Terminal, needs_a_terminal
from tests.windows import as_windows

HERE = next(system for system in SYSTEMS.values() if system.sys_platform == sys.platform)
PYTHON = f"{sys.version_info.major}.{sys.version_info.minor}"


def kit(folder, says, system=HERE, python=PYTHON, last_step=""):
    """Of a fieldapp that only prints. Its version never changes, as between two commits."""
    files = {"fieldapp/__main__.py": f"print({says!r})", "fieldapp/kit/shortcuts.py": last_step}
    wheel(folder / says / "wheels", "fieldapp", files=files)
    finish_kit(folder / says, system, python)
    return folder / says


def test_newer_kit_takes_over_and_one_that_does_not_work_changes_nothing(tmp_path):
    programs = tmp_path / "Weir Crew" / "programs"
    for earlier in ("8", "9", "10"):
        (programs / earlier).mkdir(parents=True)
    for whole in ("8", "9"):  # The tenth was cut off.
        (programs / whole / "kit.json").touch()
    command = installer.install(kit(tmp_path, "newer"), programs)
    assert {path.name for path in programs.iterdir()} == {"9", "11", command.name}
    with pytest.raises(installer.NotInstalled, match="does not work:\nnumpy does not load"):
        broken = "raise SystemExit('numpy does not load')"
        installer.install(kit(tmp_path, "broken", last_step=broken), programs)
    assert {path.name for path in programs.iterdir()} == {"9", "11", command.name}
    assert subprocess.check_output([command], text=True) == "newer\n"


def test_wrong_or_damaged_kit_says_so_and_installs_nothing(tmp_path):
    def refusal(folder):
        done = subprocess.run(
            [sys.executable, "-I", "-S", folder / "installer.py"],
            env=os.environ
            | {"HOME": str(tmp_path / "user"), "LOCALAPPDATA": str(tmp_path / "user")},
            capture_output=True,
            text=True,
        )
        assert done.returncode == 1
        assert "fieldapp was NOT installed" in done.stderr
        return done.stderr

    other = next(system for system in SYSTEMS.values() if system != HERE)
    assert f"This kit is for {other.words}" in refusal(kit(tmp_path, "a", system=other))
    assert "needs 64-bit Python 3.99, and found" in refusal(kit(tmp_path, "b", python="3.99"))
    (cut,) = (kit(tmp_path, "c") / "wheels").iterdir()
    cut.write_bytes(cut.read_bytes()[:-1])
    assert f"{cut.name} is missing or damaged" in refusal(tmp_path / "c")
    assert not (tmp_path / "user").exists()


@pytest.mark.parametrize("terminal", [None, "C:/WindowsApps/wt.exe"])
def test_windows_shortcut_survives_a_space_in_the_users_name(tmp_path, monkeypatch, terminal):
    """Through pyshortcuts' own code for Windows, down to what it asks of the shell's COM object."""
    links = {}

    def create(path):
        return links.setdefault(path, SimpleNamespace(save=lambda: None))

    shell = SimpleNamespace(SpecialFolders=lambda _: tmp_path, CreateShortCut=create)
    com = SimpleNamespace(client=SimpleNamespace(Dispatch=lambda _: shell), shell=0, shellcon=0)
    for name in ("win32com", "win32com.client", "win32com.shell"):
        monkeypatch.setitem(sys.modules, name, com)
    monkeypatch.delitem(sys.modules, "pyshortcuts.windows", raising=False)
    windows = importlib.import_module("pyshortcuts.windows")
    monkeypatch.setattr(pyshortcuts, "make_shortcut", windows.make_shortcut)
    monkeypatch.setattr(pyshortcuts, "get_desktop", windows.get_desktop)
    monkeypatch.setenv("PATHEXT", os.pathsep.join((".EXE", ".BAT")))
    monkeypatch.setattr(sys, "executable", python := "C:/Users/Weir Crew/1/Scripts/python.exe")
    monkeypatch.setattr(shortcuts.shutil, "which", lambda _: terminal)
    as_windows("fieldapp.kit.shortcuts", monkeypatch.setattr)
    shortcuts.make_shortcuts()
    doctor, app = (f"{link.Targetpath} {link.Arguments}" for link in links.values())
    start = f'"{terminal}" new-tab "{python}"' if terminal else f'"{python}"'
    assert app == f"{start} -I -m fieldapp.cli.from_shortcut"
    assert doctor == f'{app} doctor --output "{tmp_path.resolve().as_posix()}/fieldapp-doctor.txt"'


@needs_a_terminal
def test_shortcuts_window_waits_on_an_error_and_offers_to_restore(clock, station, home):
    closed_day(station, june(19), 157)
    backups.back_up_camp(station.log, home.backups)
    station.close()
    home.camp_file.write_bytes(b"rubbish" * 1000)
    shortcut = [sys.executable, "-m", "fieldapp.cli.from_shortcut"]
    with Terminal(shortcut, {"FIELDAPP_HOME": str(home.folder)}) as terminal:
        terminal.wait_for("(?s)is damaged.*Restore it now")
        terminal.type("\n")
        terminal.wait_for("(?s)entries restored.*Press Enter to close")
        assert terminal.process.poll() is None
        terminal.type("\n")
        assert terminal.process.wait(60) == 0
    with home.open() as restored:
        assert restored.day(june(19)).counted("chinook") == 157
