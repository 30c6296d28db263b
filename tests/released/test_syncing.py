"""The release and today's code sync with each other, whichever of them is the office."""

import json
import subprocess

import pytest

from fieldapp.office.access import accounts
from fieldapp.office.database import Office
from fieldapp.station.entering import recording
from fieldapp.station.home import Home
from fieldapp.station.link import phoning
from fieldapp.station.plan import planning
from fieldapp.station.plan.planning import start_station
from schemas.records import Phoned, Sample, Tag
from tests.office.staff import PASSWORD, Visitor
from tests.processes import Command, RunningOffice, eventually
from tests.stories import SALCHA_18_JULY, hours, ids, june, sample, winter_weir

DAY = ("--date", "2023-06-20")


@pytest.mark.parametrize("old_end", ["camp", "office"])
def test_both_ends_hold_the_same_and_the_release_passes_on_what_it_cannot_read(
    old_python, tmp_path, old_end
):
    camp = Command(tmp_path / "camp", old_python if old_end == "camp" else None)
    with RunningOffice(tmp_path / "office", old_python if old_end == "office" else None) as office:
        office.start()

        def at_office(*arguments):
            return office.command("--station", "deshka", *arguments)

        def code():
            return office.command(
                "office", "add-station", "deshka", "--url", office.url
            ).stdout.split()[-1]

        camp("init", "--plan", "deshka", "--by", "AB")
        camp("count", "king", 3000, "--date", "2023-06-17")
        camp("count", "king", 157, *DAY)
        camp("close-day", *DAY)
        camp("pair", code())
        camp("sync")
        entry = next(
            line[:8] for line in at_office("entries", *DAY).stdout.splitlines() if "157" in line
        )
        at_office("correct", entry, "n=175", "--reason", "made up")
        with office.open() if old_end == "camp" else Home(camp.folder).open() as new:
            phoning.take_down(new, june(18), Phoned(status="complete", counts={"chinook": 100}), "")
            planning.write_off(new, "chinook", june(20), "made up")
            planning.change_plan(new, {"species.coho.holds_weir": False}, "made up")
        camp("sync")
        with office.open() as theirs, Home(camp.folder).open() as ours:
            assert ids(ours.log) == ids(theirs.log)

        ends = {"camp": camp, "office": at_office}
        old = json.loads(ends[old_end]("status", "--json", *DAY).stdout)
        chinook = old["species"]["chinook"]
        assert (chinook["count"], chinook["cumulative"], chinook["sample_target"]) == (
            175,
            3175,
            100,
        )
        assert (old["conflicts"], old["invalid"]) == (0, 0)

        # What passed through the release, by a link or by a stick, has lost nothing.
        ends[old_end]("bundle", "write", tmp_path / "old.bundle")
        by_stick, by_link = Command(tmp_path / "stick"), Command(tmp_path / "link")
        by_stick("bundle", "read", tmp_path / "old.bundle")
        by_link("pair", code())
        for spare in (by_stick, by_link):
            chinook = spare.json("status", "--json", *DAY)["species"]["chinook"]
            assert (chinook["count"], chinook["cumulative"], chinook["sample_target"]) == (
                175,
                3275,
                0,
            )
        by_link("bundle", "write", tmp_path / "new.bundle")
        assert "; 0 new" in ends[old_end]("bundle", "read", tmp_path / "new.bundle").stdout


def test_office_says_that_the_released_laptop_is_too_old_for_its_plan(old_python, tmp_path, office):
    camp = Command(tmp_path / "camp", old_python)
    camp("init", "--plan", "deshka")
    camp("plan", "set", "species.chinook.one_percent.hard_day=206", "--reason", "made up")
    camp("pair", office.code())
    camp("sync")
    accounts.add_account(Office(office.home), "edna", "editor", PASSWORD)
    edna = Visitor(office.url)
    edna.sign_in("edna")
    eventually(lambda: "too old for this plan" in edna.get("/").words)


def test_released_office_gives_no_total_for_a_towers_day_and_reads_its_message(
    old_python, tmp_path, tower, fieldapp
):
    hours(tower, june(20), SALCHA_18_JULY)
    fieldapp("close-day", *DAY)
    hours(tower, june(21), SALCHA_18_JULY)
    fieldapp("close-day", "--date", "2023-06-21")
    text = fieldapp("report", "--date", "2023-06-21", "--format", "message").stdout.strip()
    with RunningOffice(tmp_path / "office", old_python) as office:
        office.start()
        code = office.command("office", "add-station", "salcha", "--url", office.url).stdout
        fieldapp("pair", code.split()[-1])
        fieldapp("sync")
        old = office.command.json("--station", "salcha", "status", "--json", *DAY)
        chinook = old["species"]["chinook"]
        assert (chinook["count"], chinook["status"], old["conflicts"]) == (None, "not_counted", 0)
        office.command("--station", "salcha", "bundle", "write", tmp_path / "old.bundle")
    spare = Command(tmp_path / "spare")
    spare("bundle", "read", tmp_path / "old.bundle")
    assert spare.json("status", "--json", *DAY)["species"]["chinook"]["count"] == 99
    read = "from fieldapp.reports.message_reading import *; import sys; "
    read += "print(read_messages(sys.argv[1])[0].part.counts)"
    said = subprocess.run([old_python, "-I", "-c", read, text], capture_output=True, text=True)
    assert said.stdout.strip() == "{'chinook': 99, 'chum': 0}", said.stderr


def test_released_laptop_counts_on_under_a_plan_with_everything_new(old_python, tmp_path, office):
    settings = winter_weir(
        species__steelhead__escapement_goal=[100, 200],
        species__steelhead__before__2020__escapement_goal=[50, 90],
        sample_fields__vial__kind="counter",
        tags__reader=False,
    )
    start_station(office.home.station_file("winter"), settings).close()
    with office.open("winter") as new:
        fish = sample(new, june(20), species="steelhead", own={"vial": "7"})
        recording.record(new, Tag(species="steelhead", code="0042"), june(20))
    camp = Command(tmp_path / "camp", old_python)
    camp("pair", office.code("winter"))
    camp("sync")
    camp("count", "steelhead", 3, "--date", "2023-12-31")
    camp("count", "steelhead", 4, "--date", "2024-01-01")
    camp("correct", fish.id[:8], "length_mm=700", "--reason", "made up")
    camp("sync")
    with office.open("winter") as new, Home(camp.folder).open() as old:
        assert ids(new.log) == ids(old.log)
        assert new.season(2023).cumulative("steelhead") == 7
        (corrected,) = new.day(june(20)).bodies(Sample)
        assert (corrected.length_mm, corrected.own) == (700, {"vial": "7"})
