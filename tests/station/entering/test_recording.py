import shutil
import sqlite3

import pytest

from fieldapp.station.entering import editing, recording, sampling, tally
from fieldapp.station.entering.checks import doubts
from fieldapp.station.entering.own_values import counted_on
from fieldapp.station.station import Station
from schemas.errors import Refusal
from schemas.records import Age, Count, Sample, Water
from tests.stories import count, ids, june, sample

KING = Count(species="chinook", n=1)


def fish(station, day=1):
    return station.day(june(day)).passage("chinook").count


def test_correction_says_who_and_why_and_keeps_the_old_version(station):
    wrong = count(station, june(1), 175)
    station.set_author("CD")
    right = recording.correct(station, wrong, wrong.body.changed(n=157), "swapped digits")
    assert fish(station) == 157
    told = [(e.body["n"], e.author, e.reason) for e in right.versions.history]
    assert told == [(175, "AB", ""), (157, "CD", "swapped digits")]


def test_correction_needs_a_reason(station):
    with pytest.raises(Refusal, match="Give a reason"):
        recording.void(station, count(station, june(1), 5), "  ")
    assert fish(station) == 5


def test_correction_of_a_version_that_has_changed_meanwhile_is_refused(station):
    seen = count(station, june(1), 5)
    recording.correct(station, seen, seen.body.changed(n=6), "first")
    with pytest.raises(Refusal, match="not as you last saw it\\. Now: \\+6 Chinook"):
        recording.correct(station, seen, seen.body.changed(n=7), "second")
    assert fish(station) == 6


def test_moved_sample_takes_its_age_along(station):
    wrong = sample(station, june(1))
    recording.record(station, Age(sample=wrong.id, age="1.3"), june(1))
    moved = recording.correct(station, wrong, wrong.body, "wrong page", june(2))
    assert station.season(2023).sampled("chinook") == {june(2): 1}
    assert station.day(june(2)).ages[moved.id].age == "1.3"


def test_refused_move_leaves_nothing_half_done(station):
    recording.record(station, Water(time="09:00", temp_c=11), june(2))
    wrong = recording.record(station, Water(time="09:00", temp_c=12), june(1))
    before = ids(station.log)
    with pytest.raises(Refusal, match="already has that entry"):
        recording.correct(station, wrong, wrong.body, "wrong page", june(2))
    assert ids(station.log) == before


def test_figures_forget_what_was_rolled_back(station):
    station.season(2023)
    with pytest.raises(ZeroDivisionError), station.writing():
        count(station, june(1), 5)
        raise ZeroDivisionError
    count(station, june(2), 1)
    assert station.season(2023).counts("chinook") == {june(2): 1}


def test_correction_keeps_a_newer_releases_fields(station):
    station.log.add(
        [station.entry("count", june(1), "abcd", {"species": "chinook", "n": 5, "chute": 2})]
    )
    (wrong,) = station.day(june(1)).records
    body = editing.from_text(station.plan, wrong.body, june(1), {"n": "6"})
    assert recording.correct(station, wrong, body, "recount").entry.body["chute"] == 2


@pytest.mark.parametrize("sql", ["DELETE FROM entries", "UPDATE entries SET data = x'00'"])
def test_the_file_itself_refuses_to_overwrite(station, sql):
    with pytest.raises(sqlite3.IntegrityError):
        station.log.db.execute(sql)


def test_log_grows_with_the_work_and_not_with_the_fish(station):
    before = len(ids(station.log))
    keys = tally.Tally()
    with station.writing():
        for _ in range(300):
            keys.add(station, KING, june(1))
    assert fish(station) == 300
    station.log.seal()
    assert (fish(station), len(ids(station.log))) == (300, before + 1)


def test_undo_reaches_into_sealed_drafts(station):
    keys = tally.Tally()
    for n in (25, -25, 3):
        keys.add(station, KING.changed(n=n), june(1))
    station.log.seal()
    keys.add(station, KING, june(1))
    left = []
    for _ in range(4):
        keys.undo(station, june(1))
        left.append(fish(station))
    assert left == [3, 0, 25, None]


def test_draft_in_a_copied_folder_is_not_counted_twice(station, home, tmp_path):
    tally.Tally().add(station, KING.changed(n=5), june(1))
    with Station(shutil.copytree(home.folder, tmp_path / "copy") / "station.db") as copy:
        copy.log.seal()
        station.log.seal()
        station.log.merge(copy.log.entries())
    assert fish(station) == 5


def test_another_programs_entry_is_seen(station, home):
    assert station.season(2023).cumulative("chinook") == 0
    with home.open() as other:
        count(other, june(1), 9)
    assert station.season(2023).cumulative("chinook") == 9


def test_card_advances_when_full_and_with_the_day(station):
    places = []
    for day in [1] * 11 + [2]:
        blank = sampling.next_sample(station.plan, station.season(2023), "chinook", june(day), "AB")
        recording.record(station, blank, june(day))
        places.append((blank.card, blank.position))
    assert places[8:] == [("1", 9), ("1", 10), ("2", 1), ("3", 1)]


def test_card_keeps_the_crews_own_numbering():
    assert [counted_on(card) for card in ("K009", "9", "12b")] == ["K010", "10", "13b"]


@pytest.mark.parametrize(
    ("line", "read"),
    [
        ("785 f", (785, "F", "", False, "")),
        ("785F", (785, "F", "", False, "")),
        (" 1,010 mm male ", (1010, "M", "", False, "")),
        ("600 u ad #00123 bad clip", (600, "U", "00123", True, "bad clip")),
    ],
)
def test_sample_line_is_read(line, read):
    one = sampling.read_line(line, Sample(species="chinook"))
    assert (one.length_mm, one.sex, one.tag, one.adipose_clip, one.note) == read


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("785", "sex is missing"),
        ("78.5 f", "whole mm"),
        ("78500 f", "at most 2,000"),
        ("785 x", '"x" is not a sex'),
        ("f 785", "like 785 f"),
    ],
)
def test_bad_sample_line_names_its_cause(line, cause):
    with pytest.raises(Refusal, match=cause):
        sampling.read_line(line, Sample(species="chinook"))


def test_25_degrees_after_12_is_doubted_but_14_is_not(station):
    recording.record(station, Water(time="18:00", temp_c=12), june(1))
    assert doubts(station, Water(time="09:00", temp_c=25), june(2)) == [
        "25 °C is a big change from 12 °C."
    ]
    assert doubts(station, Water(time="09:00", temp_c=14), june(2)) == []
