import pytest

from fieldapp.files.exporting import counts_csv, samples_csv
from fieldapp.files.importing.undoing import past_imports, undo
from fieldapp.station.entering import recording
from fieldapp.station.history import all_problems
from schemas.errors import Refusal
from schemas.records import Total
from tests.files.made_up import bring, exported
from tests.stories import closed_day, ids, june

FIRST = "date,count\n2023-06-19,273\n2023-06-20,157\n"
SECOND = "date,count\n2023-06-20,175\n2023-06-21,9\n"


def test_undo_takes_back_everything_and_erases_nothing(station):
    bring(station, FIRST)
    entries = set(ids(station.log))
    assert undo(station) == ("Undid the import of file.csv: 2 daily counts.", [])
    assert exported(counts_csv(station, every_day=True)) == []
    assert entries < set(ids(station.log))
    assert [one.undone for one in past_imports(station)] == [True]
    bring(station, FIRST)
    assert station.season(2023).cumulative("chinook") == 430


def test_undo_brings_back_what_was_replaced(station):
    closed_day(station, june(21), 4)
    empty_of_imports = counts_csv(station, every_day=True)
    first = bring(station, FIRST).batch
    before = counts_csv(station, every_day=True)
    bring(station, SECOND, name="second.csv", replace=True)
    with pytest.raises(Refusal, match=r"later import of second\.csv"):
        undo(station, first)
    undo(station)
    assert counts_csv(station, every_day=True) == before
    undo(station, first[:6])
    assert counts_csv(station, every_day=True) == empty_of_imports


def test_undo_leaves_what_a_person_has_corrected_since(station):
    bring(station, FIRST)
    (record,) = station.day(june(20)).of(Total)
    recording.correct(station, record, record.body.changed(n=160), "recount")
    _, (notice,) = undo(station)
    assert "160 Chinook" in notice
    assert station.season(2023).counts("chinook") == {june(20): 160}


def test_ages_of_undone_samples_do_not_pass_to_other_fish(station):
    heading = "date,card,position,length\n"
    samples = bring(station, heading + "2023-06-20,1,1,700\n").batch
    bring(station, "card,position,age\n1,1,1.3\n")
    undo(station, samples)
    bring(station, heading + "2023-06-20,1,1,450\n")
    assert [(r["length_mm"], r["age"]) for r in exported(samples_csv(station))] == [("450", "")]


def test_undo_leaves_another_laptops_import_standing(station, other):
    ours = bring(station, FIRST).batch
    bring(other, SECOND)
    station.log.merge(other.log.entries())
    undo(station, ours)
    assert station.season(2023).counts("chinook") == {june(20): 175, june(21): 9}


def test_undo_of_nothing_or_twice_is_refused(station):
    with pytest.raises(Refusal, match="no import to undo"):
        undo(station)
    batch = bring(station, FIRST).batch
    with pytest.raises(Refusal, match="not one import's id"):
        undo(station, "zz")
    undo(station)
    with pytest.raises(Refusal, match="already undone"):
        undo(station, batch)


@pytest.mark.parametrize("synced_between", [False, True])
def test_file_imported_at_both_ends_is_undone_at_both(station, other, synced_between):
    def sync():
        station.log.merge(other.log.entries())
        other.log.merge(station.log.entries())

    ours, theirs = bring(station, FIRST).batch, bring(other, FIRST).batch
    sync()
    done, (notice,) = undo(station, ours)
    assert (done[-15:], station.season(2023).counts("chinook")) == ("2 daily counts.", {})
    assert "they are gone too" in notice
    if synced_between:
        sync()
    assert ("nothing was left" in undo(other, theirs)[0]) == synced_between
    sync()
    assert (other.season(2023).counts("chinook"), all_problems(other)) == ({}, [])


def test_import_replaces_nothing_that_its_preview_did_not_show(station):
    closed_day(station, june(19), 4)
    seen = bring(station, FIRST, replace=True, dry_run=True).version
    closed_day(station, june(20), 9)
    with pytest.raises(Refusal, match=r"changed since the preview.*9 by the crew"):
        bring(station, FIRST, replace=True, seen=seen)
    assert station.season(2023).cumulative("chinook") == 13
