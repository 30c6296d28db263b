import shutil
import sqlite3
from contextlib import closing

import pytest

from fieldapp.demo import made_up
from fieldapp.office.access import laptops
from fieldapp.office.access.certificate import certificate_file, own_certificate
from fieldapp.office.database import Office, office_id
from fieldapp.office.jobs import backups as office_backups
from fieldapp.station.home import Home
from fieldapp.station.link import backups
from sync.soundness import check_log
from sync.storage import Damaged
from tests.processes import Command
from tests.stories import closed_day, count, ids, june


def cumulative(home):
    with home.open() as station:
        return station.season(2023).cumulative("chinook")


def test_closing_a_day_backs_up_here_and_on_the_stick(fieldapp, station, home, tmp_path):
    (stick := tmp_path / "stick").mkdir()
    fieldapp("backup", "--also-to", stick)
    count(station, june(20), 157)
    fieldapp("close-day", "--date", "2023-06-20")
    for folder in (home.backups, stick):
        assert check_log(backups.copies(folder, "deshka")[-1]) == len(ids(station.log))
    new = Command(tmp_path / "new laptop")
    new("restore", stick)
    assert cumulative(Home(new.folder)) == 157


def test_missing_stick_is_a_warning_and_the_day_still_closes(fieldapp, station, home, tmp_path):
    (stick := tmp_path / "stick").mkdir()
    backups.set_second_folder(station.log, stick)
    stick.rmdir()
    assert "Plug the stick in" in fieldapp("close-day", "--date", "2023-06-20").stderr
    assert station.day(june(20)).close
    assert len(backups.copies(home.backups, "deshka")) == 1


def test_oldest_backups_go_even_when_the_clock_runs_backwards(clock, station, home):
    for _ in range(16):
        clock.seconds -= 86_400
        backups.back_up_camp(station.log, home.backups)
    assert [
        int(path.name.split(".")[1]) for path in backups.copies(home.backups, "deshka")
    ] == list(range(3, 17))


def test_restore_merges_so_newer_entries_stay(fieldapp, station, home):
    count(station, june(1), 10)
    backups.back_up_camp(station.log, home.backups)
    count(station, june(2), 20)
    fieldapp("restore")
    assert cumulative(home) == 30


def overwrite(path, at, data):
    with path.open("r+b") as file:
        file.seek(at)
        file.write(data)


DAMAGE = {
    "header": lambda path: overwrite(path, 0, b"x" * 200),
    "emptied": lambda path: path.write_bytes(b""),
    "cut short": lambda path: path.write_bytes(path.read_bytes()[:50_000]),
    "a page": lambda path: overwrite(path, 4096 * 30, b"\xff" * 4096),
    "one digit": lambda path: path.write_bytes(
        path.read_bytes().replace(b'"n":15700', b'"n":95700')
    ),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_damaged_file_is_named_kept_and_rebuilt(fieldapp, station, home, damage):
    closed_day(station, june(1), 15700)
    made_up.add_totals(station, 2022)
    backups.back_up_camp(station.log, home.backups)
    held = ids(station.log)
    station.close()
    DAMAGE[damage](home.camp_file)
    spoilt = home.camp_file.read_bytes()
    assert "fieldapp restore" in fieldapp.refused("check")
    assert "fieldapp restore" in fieldapp.refused("backup")
    assert len(backups.copies(home.backups, "deshka")) == 1
    assert "station.db.damaged-1" in fieldapp("restore").stdout
    assert (home.folder / "station.db.damaged-1").read_bytes() == spoilt
    with home.open() as rebuilt:
        assert ids(rebuilt.log) == held


def test_entry_that_rotted_never_reaches_a_figure(station, home):
    count(station, june(1), 15700)
    station.close()
    DAMAGE["one digit"](home.camp_file)
    with pytest.raises(Damaged):
        cumulative(home)


def test_entries_newer_than_the_backup_are_saved_from_beyond_a_bad_page(station, home):
    made_up.add_totals(station, 2022)
    backups.back_up_camp(station.log, home.backups)
    made_up.add_totals(station, 2021)
    count(station, june(2), 20)
    station.close()
    data = home.camp_file.read_bytes()
    overwrite(home.camp_file, data.index(b'"d":"2022-07-01"') // 4096 * 4096, b"\xff" * 4096)
    assert backups.restore(home.camp_file, backups.copies(home.backups, "deshka")).set_aside
    assert cumulative(home) == 20


def test_wrong_digest_is_found(station, home):
    station.log.db.execute("UPDATE digests SET digest = ? WHERE scope = '0000'", ("1" * 32,))
    with pytest.raises(Damaged, match="digests"):
        check_log(home.camp_file)


def test_file_from_a_newer_format_is_refused_untouched(fieldapp, station, home):
    backups.back_up_camp(station.log, home.backups)
    with closing(sqlite3.connect(home.camp_file)) as db:
        db.execute("PRAGMA user_version=99")
    station.close()
    before = home.camp_file.read_bytes()
    for command in (("count", "king", 1), ("restore",), ("init", "--plan", "deshka")):
        assert "newer fieldapp" in fieldapp.refused(*command)
    assert home.camp_file.read_bytes() == before


def test_another_stations_backup_is_refused(fieldapp, station, tmp_path):
    Command(tmp_path / "situk")("init", "--plan", "situk")
    assert "Nothing was restored" in fieldapp.refused("restore", tmp_path / "situk" / "station.db")


def test_whole_office_comes_back_from_its_second_folder(station, tmp_path):
    office, stick = Command(tmp_path / "office"), tmp_path / "stick"
    stick.mkdir()
    office("office", "add-station", "deshka", "--url", "https://127.0.0.1:1")
    home = Home(office.folder)
    with home.open("deshka") as theirs:
        theirs.log.merge(station.log.entries())
    known = (
        Office(home).id,
        laptops.addresses(Office(home)),
        (home.folder / "office-certificate.pem").read_bytes(),
    )
    office("backup", "--also-to", stick)
    shutil.rmtree(office.folder)
    assert "Repeat every revocation" in office("restore", stick).stdout
    assert office("check").stdout.count("sound") == 2
    assert (
        Office(home).id,
        laptops.addresses(Office(home)),
        (home.folder / "office-certificate.pem").read_bytes(),
    ) == known
    with home.open("deshka") as theirs:
        assert ids(theirs.log) == ids(station.log)


@pytest.mark.parametrize("folder", ["OneDrive - State of Alaska", "Dropbox"])
def test_data_folder_in_a_file_syncer_is_warned_of(tmp_path, folder):
    done = Command(tmp_path / folder / "weir")("init", "--plan", "situk")
    assert f"is inside {folder.split()[0]}" in done.stderr
    assert backups.cloud_warning(tmp_path / "weir") is None


def test_damaged_backup_with_entries_that_the_station_lacks_is_kept(station, home, tmp_path):
    empty = shutil.copyfile(home.camp_file, tmp_path / "empty.db")
    count(station, june(19), 273)
    (copy,) = backups.back_up_camp(station.log, home.backups).made
    with closing(sqlite3.connect(copy)) as db:
        db.execute("PRAGMA application_id=0")
    assert backups.holding_more(empty, [copy]) == [copy]
    assert backups.holding_more(home.camp_file, [copy]) == []


def test_office_set_up_afresh_keeps_the_earlier_offices_backups_and_certificate(tmp_path):
    (disk := tmp_path / "disk").mkdir()
    for name, times in (("dead", 1), ("fresh", backups.KEPT + 1)):
        office = Office(Home(tmp_path / name), create=True)
        own_certificate(office.home.folder)
        office_backups.set_second_folder(office, disk)
        for _ in range(times):
            office_backups.back_up_office(office)
    assert office_id(backups.copies(disk, "_office")[0]) == Office(Home(tmp_path / "dead")).id
    assert certificate_file(disk).read_bytes() == certificate_file(tmp_path / "dead").read_bytes()
