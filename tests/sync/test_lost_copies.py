import shutil
import subprocess
import sys
import time
from contextlib import suppress

import pytest

from fieldapp.demo import made_up
from fieldapp.station.entering import tally
from fieldapp.station.home import Home
from fieldapp.station.link import office_link
from fieldapp.station.plan.plan_file import read_plan
from fieldapp.station.plan.planning import start_station
from schemas.records import Count
from sync.failures import NotPaired, SyncFailure
from sync.pairing import load_pairing
from sync.soundness import check_log
from tests.processes import command_line, disk_full_at, eventually
from tests.stories import count, ids, june

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on file size")


def test_office_restored_from_backup_gets_its_entries_back(own_world, tmp_path):
    world, office = own_world, own_world.office
    count(world.camp, june(1), 10)
    world.laptop.sync()
    office.kill()
    last_week = shutil.copytree(office.home.folder, tmp_path / "last week")
    office.start()
    count(world.camp, june(1), 5)
    count(world.camp, june(8), 20)
    world.laptop.sync()
    later = world.new_laptop("later").pair()
    later.sync()
    count(later.open(), june(9), 7)
    later.sync()

    office.kill()
    shutil.rmtree(office.home.folder)
    shutil.copytree(last_week, office.home.folder)
    with world.at_office() as theirs:  # So that the office's numbering is used again, differently.
        count(theirs, june(2), 1)
    office.start()
    assert world.camp.unsent() == 0
    world.laptop.sync()
    world.agree()
    assert "fieldapp pair" in later.command.refused("sync")
    later.pair().sync()
    world.laptop.sync()
    world.agree(world.camp, later.open())
    assert world.camp.season(2023).cumulative("chinook") == 43


def test_office_that_lost_the_stations_file_gets_it_all_back(world):
    made_up.add_totals(world.camp, 2021)
    count(world.camp, june(20), 157)
    world.laptop.sync()
    path = world.office.home.station_file(world.id)
    eventually(lambda: removed(path))
    world.laptop.sync()
    world.agree()


def removed(path):
    with suppress(PermissionError):  # Windows keeps a file that the office still has open.
        path.unlink()
    return not path.exists()


def test_laptop_restored_from_backup_gets_its_later_entries_back(world):
    count(world.camp, june(1), 10)
    restored = world.laptop.copy("restored")
    count(world.camp, june(2), 20)
    world.laptop.sync()
    count(restored.open(), june(3), 30)
    restored.sync()
    world.agree(restored.open())
    assert restored.open().season(2023).counts("chinook") == {june(1): 10, june(2): 20, june(3): 30}


def test_copied_folder_and_its_original_both_go_on_working(world):
    tally.Tally().add(world.camp, Count(species="chinook", n=5), june(1))
    twin = world.laptop.copy("twin")
    count(world.camp, june(1), 20)
    count(twin.open(), june(1), 300)
    for laptop in (world.laptop, twin, world.laptop):
        laptop.sync()
    world.agree(world.camp, twin.open())
    assert world.camp.season(2023).cumulative("chinook") == 325


def test_new_laptop_pairs_from_an_empty_folder_and_gets_every_season(world):
    for year in (2020, 2021, 2022):
        made_up.add_totals(world.camp, year)
    world.laptop.sync()
    new = world.new_laptop("new")
    new.command("pair", world.office.code(world.id))
    world.agree(new.open())
    assert (new.open().years(), new.open().plan) == ([2020, 2021, 2022], world.camp.plan)


def test_code_for_another_station_is_refused_before_any_contact(world):
    code = world.office.code("elsewhere", world.proxy.url)
    assert "Nothing was merged" in world.laptop.command.refused("pair", code)
    assert world.proxy.requests == []


def test_token_of_another_station_is_refused_before_anything_merges(world, tmp_path):
    other = Home(tmp_path / "situk")
    start_station(other.camp_file, read_plan("situk")).close()
    before = ids(world.camp.log)
    pairing = load_pairing(world.laptop.home.pairing_file)
    for claimed in (pairing.station, "situk"):  # The laptop's own check, and then the office's.
        pairing.model_copy(update={"station": claimed}).save(other.pairing_file)
        with pytest.raises(NotPaired, match="Nothing was merged"):
            office_link.sync_now(other)
    world.agree()
    assert ids(world.camp.log) == before


@pytest.mark.parametrize("victim", ["office", "laptop"])
def test_process_killed_in_the_middle_of_a_backlog_loses_nothing(own_world, victim):
    world, office = own_world, own_world.office
    for year in (2021, 2022):
        made_up.add_crew_season(world.camp, year)
    with world.at_office() as theirs:
        made_up.add_totals(theirs, 2020)
        expected = sorted({*ids(theirs.log), *ids(world.camp.log)})
    for moment in (0.0, 0.012, 0.03):
        world.proxy.forget()
        line = command_line(world.laptop.home.folder, "sync")
        with subprocess.Popen(line, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as sync:
            eventually(lambda: world.proxy.requests, every=0.001)
            time.sleep(moment)
            if victim == "office":
                office.kill()
            sync.kill()
        if victim == "office":
            office.start()
    assert world.camp.unsent() > 0
    world.laptop.sync()
    world.agree()
    assert ids(world.camp.log) == expected
    assert check_log(world.camp.log.path) == check_log(office.home.station_file(world.id))


@posix_only
def test_office_with_a_full_disk_says_so_and_catches_up_later(own_world):
    world, office = own_world, own_world.office
    made_up.add_crew_season(world.camp, 2022)
    office.kill()
    office.start(before=disk_full_at(200_000))
    with pytest.raises(SyncFailure, match="its disk is full"):
        world.laptop.sync()
    assert world.camp.unsent() > 0
    office.kill()
    office.start()
    world.laptop.sync()
    world.agree()


@posix_only
def test_laptop_with_a_full_disk_says_so_and_catches_up_later(world):
    with world.at_office() as theirs:
        made_up.add_crew_season(theirs, 2022)
    assert "is full" in world.laptop.command.refused("sync", before=disk_full_at(200_000))
    check_log(world.camp.log.path)
    world.laptop.sync()
    world.agree()
