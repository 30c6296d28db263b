"""Each check of `doctor` passes where it should, and can fail."""

import os
import re
import socket
from datetime import date
from importlib import metadata
from types import SimpleNamespace

import psutil
import pytest

from fieldapp.doctor import camp, examination, folder, software
from fieldapp.station.link import backups, office_link
from sync.pairing import Pairing, load_pairing
from tests.processes import NOT_AS_ROOT, clock_ahead
from tests.stories import closed_day, count, june

# Loading every library takes seconds, and one test of the whole command does it.
FEW_LIBRARIES = "import importlib.metadata as m; m.requires = lambda _: ['click>=8']\n"


def said(check):
    return "\n".join(f"{one.verdict} {one.topic}: {one.words}" for one in check)


@pytest.fixture
def needs(monkeypatch):
    """What fieldapp is taken to need."""
    monkeypatch.setattr(metadata, "requires", lambda _: listed)
    return (listed := ["click>=8", "absent; extra == 'test'"])


def test_new_laptop_passes_with_warnings_and_is_left_as_it_was(fieldapp, home, tmp_path):
    report = fieldapp("doctor", "--output", file := tmp_path / "laptop.txt").stdout
    assert "warning Pairing    Not paired" in report
    assert "warning Backups    No backup yet" in report
    for topic in ("Python", "Libraries", "Folder", "Commit", "Space", "Time zone", "Clock"):
        assert f" {topic} " in report
    assert "No check failed." in report
    assert file.read_text("utf-8") == report
    assert list(tmp_path.iterdir()) == [file]


def test_paired_laptop_is_proved_and_no_secret_is_told(office, station, fieldapp, home, tmp_path):
    token = office.pair(home).token
    backups.set_second_folder(station.log, tmp_path)
    backups.back_up_camp(station.log, home.backups)
    waiting = station.unsent()
    done = fieldapp("doctor", before=FEW_LIBRARIES)
    assert f"ok      Pairing    {office.url} knows this laptop" in done.stdout
    assert "ok      Backups    1 backup on this laptop; 1 also in" in done.stdout
    assert token not in done.stdout + done.stderr
    assert station.unsent() == waiting > 0

    late = fieldapp.run("doctor", before=FEW_LIBRARIES + clock_ahead(2 * 3600 + 30))
    assert late.returncode == 1
    assert "FAILED  Clock      It is 120 minutes ahead of the office's" in late.stdout
    assert "NOT READY: see Clock." in late.stdout

    office.command("office", "revoke", 1)
    assert "FAILED Pairing: The office has revoked this laptop" in said(camp.pairing(home))
    office.kill()
    assert said(camp.pairing(home)).startswith("warning Pairing: The office at")


def test_another_office_at_the_same_address_fails(office, station, home):
    office.pair(home)
    load_pairing(home.pairing_file).model_copy(update={"office": "x"}).save(home.pairing_file)
    assert "FAILED Pairing: Another office answers" in said(camp.pairing(home))


def test_proxy_is_named_without_its_password(station, home, monkeypatch):
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        proxy = f"127.0.0.1:{deaf.getsockname()[1]}"
        monkeypatch.setenv("HTTPS_PROXY", f"http://weirs:sesame@{proxy}")
        Pairing(url="https://office.invalid", station="deshka", token="t").save(home.pairing_file)
        words = said(camp.pairing(home))
    assert f"the proxy {proxy}. F8, n goes without it." in words
    assert "sesame" not in words
    assert "without the proxy" in office_link.go_direct(home)


def test_damaged_files_fail_and_the_other_checks_still_run(needs, station, home):
    (copy,) = backups.back_up_camp(station.log, home.backups).made
    copy.write_bytes(b"rubbish" * 1000)
    assert f"FAILED Backups: The latest, {copy}, is" in said(camp.backup_copies(home, station))
    station.close()
    home.camp_file.write_bytes(b"rubbish" * 1000)
    home.pairing_file.write_text('{"token": "secret-token"', "utf-8")
    words = said(examination.examine(home, is_office=False))
    assert f"FAILED Station: {home.camp_file} is damaged" in words
    assert f"FAILED Pairing: {home.pairing_file} is damaged" in words
    assert "ok Libraries" in words
    assert "secret-token" not in words


def test_backups_on_the_laptop_alone_are_a_warning(clock, station, home):
    closed_day(station, june(19), 5)
    backups.back_up_camp(station.log, home.backups)
    assert "warning Backups: 1 backup on this laptop" in said(camp.backup_copies(home, station))


def test_clock_that_has_gone_back_fails(clock, station):
    count(station, june(20), 5)
    assert said(camp.laptop_clock(station, date(2023, 5, 1))).startswith("ok")
    clock.set("2023-01-01 12:00")
    assert "FAILED Clock: This laptop says that it is Sun 1 Jan" in said(
        camp.laptop_clock(station, None)
    )
    assert "before its kit was made" in said(camp.laptop_clock(None, date(2023, 5, 1)))
    station.clock.confirm(june(20), station.plan.zone)
    assert "but the crew has said that today is Tue 20" in said(camp.laptop_clock(station, None))


@pytest.mark.skipif(os.name != "posix", reason="needs TZ")
@pytest.mark.parametrize(("zone", "verdict"), [("America/Juneau", "ok"), ("Asia/Tokyo", "warning")])
def test_another_time_zone_is_only_a_warning(station, fieldapp, zone, verdict):
    report = fieldapp("doctor", before=FEW_LIBRARIES, env={"TZ": zone}).stdout
    assert f"{verdict:<8}Time zone" in report


def test_library_that_is_missing_old_or_unloadable_fails(needs, tmp_path, monkeypatch):
    assert said(software.libraries()).startswith("ok Libraries: All 1 ")
    needs[:] = ["click>=999", "made-up"]
    assert "and must be >=999. made-up is missing." in said(software.libraries())
    needs[:] = ["jinja2", "tomli-w"]
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    (tmp_path / "tomli_w.py").write_text("raise ImportError('DLL load failed')", "utf-8")
    assert "tomli_w does not load (ImportError: DLL load failed)" in said(software.libraries())
    (tmp_path / "jinja2.py").write_text("import os; os._exit(29)", "utf-8")
    assert "jinja2 does not load (it ended Python with code 29)" in said(software.libraries())


@pytest.mark.parametrize(
    ("kind", "options", "expected"),
    [
        ("NTFS", "rw,fixed", "ok .* is writable, local and not synced"),
        ("NTFS", "rw,remote", "FAILED .* is on the network"),
        ("cifs", "rw", "FAILED .* is on the network"),
        ("FAT32", "rw,removable", "warning .* is on a stick"),
        ("tmpfs", "rw", "warning .* is in memory"),
    ],
)
def test_folder_must_be_on_the_laptops_own_disk(tmp_path, monkeypatch, kind, options, expected):
    drives = [
        SimpleNamespace(mountpoint=str(tmp_path.resolve()), fstype=kind, opts=options),
        SimpleNamespace(mountpoint=tmp_path.anchor, fstype="nfs", opts="rw"),
    ]
    monkeypatch.setattr(psutil, "disk_partitions", lambda all: drives)
    assert re.match(expected, said(folder.data_folder(tmp_path / "camp")))


def test_synced_full_or_slow_folder_is_told(tmp_path, monkeypatch):
    monkeypatch.setattr(folder, "SLOW_MS", 0)
    monkeypatch.setattr(folder.shutil, "disk_usage", lambda _: SimpleNamespace(free=40 * 10**6))
    words = said(folder.data_folder(tmp_path / "OneDrive - Agency" / "camp"))
    assert "FAILED Folder: The data folder" in words
    assert "is inside OneDrive" in words
    assert "FAILED Space: Only 40 MB is free" in words
    assert "warning Commit" in words


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX permissions")
def test_read_only_folder_fails(fieldapp, home):
    home.folder.mkdir(mode=0o555)
    done = fieldapp.run("doctor", before=NOT_AS_ROOT + FEW_LIBRARIES)
    assert done.returncode == 1
    assert "cannot be written" in " ".join(done.stdout.split())
