"""A day that reaches the office by phone and from the camp is counted once, or is flagged."""

import re

import pytest

from fieldapp.office.access import laptops
from fieldapp.station.entering import recording
from fieldapp.station.entering.settling import settle
from fieldapp.station.history import all_problems
from fieldapp.station.link import office_link
from fieldapp.station.plan import planning
from schemas.errors import Refusal
from schemas.records import Close, Comment, Count, Harvest
from sync.entry import random_record_id
from tests.files.made_up import bring
from tests.stories import close, count, june, sample

DAY = "/stations/deshka/days/2023-06-19"
PHONED = f"{DAY}/phoned"


@pytest.fixture
def sync(clock, served, station, home):
    served.pair(home)
    office_link.sync_now(home)
    return lambda: office_link.sync_now(home)


@pytest.fixture
def theirs(sync, served):
    with served.home.open("deshka", "OF") as opened:
        yield opened


def chinook(station):
    return station.day(june(19)).passage("chinook")


def test_form_asks_in_the_order_of_the_daily_list(sync, editor):
    page = editor.get("/inbox/phoned?station=deshka")
    assert page.url.endswith(PHONED)
    shown = [name for name in page.form("phoned") if not name.startswith("was.")]
    asked = [name for name in shown if name.endswith(("chinook", "pike", "_c", "_cm"))]
    assert asked == [
        *("counts.chinook", "harvest.chinook", "sampled.chinook", "females.chinook", "counts.pike"),
        *("water.09:00.stage_cm", "water.09:00.temp_c", "water.18:00.temp_c"),
    ]
    assert shown[-6:] == [
        "boats",
        "rafts",
        "canoes",
        "status",
        "outage",
        "comment",
    ]


def test_phoned_report_stands_in_then_gives_way_and_lists_the_differences(
    sync, station, theirs, editor
):
    typed = {
        "counts.chinook": "100",
        "sampled.chinook": "3",
        "water.09:00.temp_c": "12",
        "boats": "6",
    }
    words = editor.submit(PHONED, "phoned", **typed, other="dolly", other_count="2").words
    assert "PROVISIONAL: from a phone call" in words and "6 boats" in words
    assert (chinook(theirs).count, chinook(theirs).provisional) == (100, True)
    assert theirs.day(june(19)).passage("coho").count == 0
    assert "19 Jun came by phone" in editor.get("/").words
    count(station, june(19), 60)
    sync()
    assert "the call said 100, the entries so far say 60" in editor.get(DAY).words
    assert chinook(theirs).count == 100
    count(station, june(19), 41)
    sync()
    assert chinook(theirs).count == chinook(station).count == 101
    close(station, june(19))
    sync()
    words = editor.get(DAY).words
    assert "Chinook count: the call said 100, the entries say 101." in words
    assert "Dolly Varden count: the call said 2, the entries say none." in words
    assert (chinook(theirs).provisional, all_problems(theirs)) == (False, [])


def test_call_overrules_a_slip_that_had_synced_and_keeps_what_it_does_not_name(
    sync, station, theirs, editor
):
    count(station, june(19), 330)
    sample(station, june(19))
    sync()
    editor.submit(PHONED, "phoned", **{"counts.chinook": "33"})
    assert (chinook(theirs).count, theirs.day(june(19)).sampled["chinook"]) == (33, 1)


def test_second_person_taking_down_the_same_day_is_shown_the_first(sync, theirs, editor):
    form = editor.get(PHONED).form("phoned")
    editor.send(form, **{"counts.chinook": "100"})
    page = editor.send(form, **{"counts.chinook": "110"})
    assert "Now: Day complete; Chinook count 100." in page.words
    assert (page.form("phoned")["counts.chinook"], chinook(theirs).count) == ("110", 100)
    editor.send(page.form("phoned"))
    assert editor.get(PHONED).form("phoned")["counts.chinook"] == "110"


@pytest.mark.parametrize(
    ("typed", "field"),
    [
        ({"counts.chinook": "1o4"}, "counts.chinook"),
        ({"harvest.coho": "-1"}, "harvest.coho"),
        ({"counts.chinook": "9", "females.chinook": "2"}, "females.chinook"),
        ({"counts.chinook": "9", "water.18:00.temp_c": "99"}, "water.18:00.temp_c"),
        ({"counts.chinook": "9", "status": "not counted"}, "status"),
        ({"other": "dolly"}, "other"),
    ],
)
def test_impossible_phoned_value_is_marked_and_nothing_is_lost(sync, theirs, editor, typed, field):
    page = editor.submit(PHONED, "phoned", **typed)
    assert (page.at_fault, theirs.day(june(19)).records) == ([field], [])
    assert typed.items() <= page.form("phoned").items()


@pytest.mark.parametrize(("choice", "left"), [(1, 100), (2, 101), (3, 201)])
def test_count_added_before_the_camps_is_flagged_at_both_ends(
    sync, station, theirs, editor, choice, left
):
    editor.submit(f"{DAY}/new/count", "new", species="king", n="100", reason="Phoned")
    count(station, june(19), 60)
    count(station, june(19), 41)
    count(station, june(19), 7, "coho")
    sync()
    (problem,) = all_problems(station)
    assert [one.id for one in all_problems(theirs)] == [problem.id]
    words = "from the office and the camp: +100 Chinook by edna AND 101 Chinook in 2 entries by AB"
    assert words in editor.get(DAY).words
    settle(station, problem, choice, "made up")
    sync()
    assert (chinook(theirs).count, all_problems(theirs)) == (left, [])


def test_count_added_to_the_camps_own_is_no_double(sync, station, theirs):
    count(station, june(19), 60)
    sync()
    count(theirs, june(19), 5)
    sync()
    assert all_problems(theirs) == all_problems(station) == []


def test_harvest_is_flagged_too_and_settling_what_has_grown_is_refused(sync, station, theirs):
    for end, n in ((theirs, 4), (station, 3)):
        recording.record(end, Harvest(species="chinook", n=n), june(19))
    sync()
    (seen,) = all_problems(theirs)
    recording.record(station, Harvest(species="chinook", n=2), june(19))
    sync()
    with pytest.raises(Refusal, match=r"Now: Possible double.* a harvest of 5 Chinook in 2"):
        settle(theirs, seen, 1, "made up")


@pytest.mark.parametrize(("office_first", "flagged"), [(True, 1), (False, 0)])
def test_count_stored_with_no_mark_is_told_by_when_it_came(
    sync, station, theirs, office_first, flagged
):
    count(station, june(19), 60)
    if not office_first:
        sync()
    body = Count(species="chinook", n=100).stored()
    theirs.log.add([theirs.entry(Count.kind, june(19), random_record_id(), body)])
    sync()
    assert len(all_problems(theirs)) == flagged


def test_one_key_given_to_two_species_is_a_conflict_that_blocks_nothing(
    sync, station, theirs, fieldapp, tmp_path
):
    planning.change_plan(station, {"species.dolly.key": "d"}, "made up")
    planning.change_plan(theirs, {"species.char.key": "d"}, "made up")
    assert "The key d now counts Arctic char, not Dolly Varden." in fieldapp("sync").stderr
    assert fieldapp.json("status", "--json")["conflicts"] == 1
    fieldapp("plan", "set", "report_deadline=09:00", "--reason", "made up")
    (tmp_path / "plan.toml").write_text(fieldapp("plan").stdout.replace("09:00", "07:00"), "utf-8")
    fieldapp("plan", "load", tmp_path / "plan.toml", "--reason", "made up")
    assert "already the key" in fieldapp.refused(
        "plan", "set", "species.coho.key=k", "--reason", "x"
    )
    settle(station, all_problems(station)[0], 2, "made up")
    assert (station.plan.species_of_key("d"), all_problems(station)) == ("dolly", [])


@pytest.mark.parametrize(
    ("address", "form", "typed", "doubt"),
    [
        (f"{DAY}/new/count", "new", {"species": "king", "n": "999,999"}, "upper goal is 18,000"),
        (f"{DAY}/new/count", "new", {"species": "chum", "n": "999,999"}, "no other day"),
        (f"{DAY}/new/harvest", "new", {"species": "king", "n": "99999"}, "unlikely"),
        (
            f"{DAY}/new/estimate",
            "new",
            {"species": "king", "fish": "-3", "method": "eye"},
            "downstream",
        ),
        (
            "/stations/deshka/days/1900-06-19/new/count",
            "new",
            {"species": "king", "n": "3"},
            "123 years ago",
        ),
        (PHONED, "phoned", {"counts.chinook": "999999"}, "upper goal"),
        ("/stations/deshka/plan", "preseason", {"fish": "999999"}, "unlikely"),
    ],
)
def test_unlikely_value_is_asked_about_once(theirs, editor, address, form, typed, doubt):
    before = theirs.log.position()
    page = editor.submit(address, form, **typed, reason="made up")
    assert doubt in page.words and theirs.log.position() == before
    tick = re.search(r'name="sure" value="(\w+)"', page.html)[1]
    assert editor.send(page.form(form), sure=tick).status == 200
    assert theirs.log.position() > before


def test_commands_save_unlikely_values_with_a_notice_and_say_what_they_replace(station, fieldapp):
    day = ("--date", "2023-06-19")
    assert fieldapp("count", "king", 157, *day).stderr == ""
    assert "unlikely" in fieldapp("count", "king", 999_999, *day).stderr
    assert "Check the year" in fieldapp("count", "king", 3, "--date", "1900-06-19").stderr
    close(station, june(19), "partial", "Breached")
    assert (
        "That replaces: Day closed as partial, Breached (AB" in fieldapp("close-day", *day).stderr
    )


def test_plan_form_that_was_open_while_the_plan_changed_says_what_stands(theirs, editor):
    form = editor.get("/stations/deshka/plan").form("hard-date")
    planning.set_hard_day(theirs, "chinook", 206, "analysis")
    page = editor.send(form, day="210", reason="")
    assert "hard_day = 206" in page.words
    editor.send(page.form("hard-date"), reason="By eye")
    assert theirs.plan.of("chinook").one_percent.hard_day == 210


def test_office_names_a_laptop_too_old_for_the_plan(clock, sync, served, theirs, editor):
    planning.set_hard_day(theirs, "chinook", 206, "made up")
    sync()
    assert "too old" not in editor.get("/").words
    (laptop,) = laptops.all_laptops(served.office)
    laptops.note_contact(served.office, laptop, int(clock()), int(clock()), edition=1)
    assert "too old for this plan: it can say that the weir may come out" in editor.get("/").words


def test_closing_a_day_that_only_a_call_has_fish_for_is_asked_about(sync, theirs, editor, served):
    editor.submit(PHONED, "phoned", **{"counts.chinook": "100"})
    page = editor.submit(f"{DAY}/new/close", "new", reason="made up")
    assert "has 100 Chinook, and the entries 0. Closing the day makes it 0" in page.words
    assert chinook(theirs).count == 100


def test_call_stands_beside_another_species_import_a_comment_and_a_voided_close(
    sync, station, theirs, editor
):
    close(station, june(19))
    recording.void(station, station.day(june(19)).first(Close), "too soon")
    recording.record(station, Comment(text="Hole in the weir"), june(19))
    sync()
    editor.submit(PHONED, "phoned", **{"counts.chinook": "100", "comment": "Muddy"})
    bring(theirs, "date,count\n2023-06-19,3\n", "--species coho")
    day = theirs.day(june(19))
    assert (chinook(theirs).count, day.passage("coho").count) == (100, 3)
    assert day.comments == ["Muddy", "Hole in the weir"]


@pytest.mark.parametrize(("corrected", "flagged"), [(100, 1), (6, 0)])
def test_open_days_count_corrected_upwards_is_flagged_when_more_come(
    sync, station, theirs, corrected, flagged
):
    count(station, june(19), 60)
    sync()
    wrong = theirs.day(june(19)).first(Count)
    recording.correct(theirs, wrong, wrong.body.changed(n=corrected), "phoned")
    count(station, june(19), 41)
    sync()
    assert len(all_problems(theirs)) == len(all_problems(station)) == flagged
