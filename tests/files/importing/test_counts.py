import pytest

from fieldapp.files.importing import apply as importing
from fieldapp.station.entering import recording
from fieldapp.station.problems import season_problems
from schemas.errors import Refusal
from schemas.records import Logger, Total, Water
from tests.files.made_up import bring
from tests.stories import closed_day, count, ids, june

TWO_DAYS = "date,count\n2023-06-19,273\n2023-06-20,157\n"


def counts(station, species="chinook"):
    return {day.day: n for day, n in station.season(2023).counts(species).items()}


def test_imported_total_is_complete_and_says_nothing_of_other_species(station):
    bring(station, TWO_DAYS)
    assert counts(station) == {19: 273, 20: 157}
    assert station.day(june(20)).passage("chinook").status == "complete"
    assert station.day(june(20)).passage("coho").count is None


def test_importing_again_writes_nothing(station):
    bring(station, TWO_DAYS)
    before = ids(station.log)
    assert bring(station, TWO_DAYS).effect[0] == "Nothing to add."
    assert ids(station.log) == before


def test_second_file_adds_only_missing_days_and_its_blank_replaces_nothing(station):
    bring(station, TWO_DAYS)
    later = "date,count\n2023-06-19,NA\n2023-06-20,157\n2023-06-21,9\n"
    assert bring(station, later, replace=True).effect[0] == "Added 1 daily count."
    bring(station, "date,count,status\n2023-06-19,,not counted\n", replace=True)
    assert counts(station) == {19: 273, 20: 157, 21: 9}
    assert station.day(june(19)).passage("chinook").status == "complete"


def test_differing_value_blocks_the_whole_file_until_it_may_replace(station):
    bring(station, TWO_DAYS)
    corrected = "date,count\n2023-06-20,175\n2023-06-21,9\n"
    outcome = bring(station, corrected)
    assert outcome.blocked
    assert outcome.differences == [
        "file.csv line 2: the Chinook count of 2023-06-20 is 175 in the file, 157 in the station."
    ]
    assert counts(station) == {19: 273, 20: 157}
    bring(station, corrected, replace=True)
    assert counts(station) == {19: 273, 20: 175, 21: 9}
    (record,) = station.day(june(20)).of(Total)
    assert [version.body["n"] for version in record.versions.history] == [157, 175]


def test_total_never_adds_to_the_crews_count(station):
    closed_day(station, june(20), 157)
    bring(station, TWO_DAYS)
    assert counts(station) == {19: 273, 20: 157}


@pytest.mark.parametrize(
    "crew",
    [
        lambda station: count(station, june(20), 150),
        lambda station: closed_day(station, june(20), 150),
        lambda station: closed_day(station, june(20), 3, "coho"),
        lambda station: recording.close_day(station, june(20), "not_counted"),
    ],
    ids=["open", "closed", "closed with none", "not counted"],
)
def test_crews_day_gives_way_only_to_replace_and_leaves_no_conflict(station, crew):
    crew(station)
    assert bring(station, TWO_DAYS).blocked
    bring(station, TWO_DAYS, replace=True)
    assert counts(station) == {19: 273, 20: 157}
    assert season_problems(station, 2023) == []
    assert bring(station, TWO_DAYS).writes == 0


def test_plain_file_does_not_turn_a_partial_day_complete(station):
    bring(station, "date,count,status\n2023-06-20,157,partial\n")
    bring(station, TWO_DAYS, replace=True)
    assert station.day(june(20)).passage("chinook").status == "partial"
    assert bring(station, "date,count,status\n2023-06-20,157,complete\n").blocked


def test_estimate_stands_beside_the_count_and_never_in_it(station):
    bring(station, "date,count\n2023-06-19,273\n2023-06-20,12.5\n")
    assert counts(station) == {19: 273}
    assert station.day(june(20)).passage("chinook").whole_day == 12.5
    assert bring(station, "date,count\n2023-06-20,13.5\n").blocked


def test_dry_run_and_faulty_file_write_nothing(station):
    before = ids(station.log)
    outcome = bring(station, TWO_DAYS, dry_run=True)
    assert outcome.contents == ["Chinook: 430 fish counted on 2 days, 2023-06-19 to 2023-06-20."]
    with pytest.raises(Refusal, match=r'(?s)line 4: "1o4" .*Nothing was imported\.'):
        bring(station, TWO_DAYS + "2023-06-21,1o4\n")
    assert ids(station.log) == before


def test_import_that_is_cut_off_while_saving_leaves_nothing(station, monkeypatch):
    def interrupt(doing, done, total):
        if doing == "Saving" and done:
            raise KeyboardInterrupt

    monkeypatch.setattr(importing, "_ENTRIES_AT_A_TIME", 1)
    before = ids(station.log)
    with pytest.raises(KeyboardInterrupt):
        bring(station, TWO_DAYS, progress=interrupt)
    assert ids(station.log) == before


def test_same_file_on_two_laptops_meets_instead_of_doubling(station, other):
    samples = ["2023-06-20,700,F,1.3", "2023-06-20,700,F,1.3", "2023-06-20,500,M,1.1"]
    for copy, rows in ((station, samples), (other, samples[::-1])):
        bring(copy, TWO_DAYS)
        bring(copy, "\n".join(["date,length,sex,age", *rows]))
    station.log.merge(other.log.entries())
    assert counts(station) == {19: 273, 20: 157}
    assert station.day(june(20)).sampled["chinook"] == 3
    assert season_problems(station, 2023) == []


def test_water_fills_in_the_crews_reading_but_does_not_overrule_it(station):
    recording.record(station, Water(time="09:00", temp_c=12), june(20))
    bring(station, "date,time,temp,stage\n2023-06-20,900,12,45\n")
    assert station.day(june(20)).bodies(Water) == [Water(time="09:00", temp_c=12, stage_cm=45)]
    assert bring(station, "date,time,temp\n2023-06-20,900,13\n").blocked


def test_two_logger_downloads_share_a_day(station):
    heading = '"Date Time, GMT-08:00","Temp, °C"\n'
    bring(station, heading + "2023-06-20 01:00,10\n")
    bring(station, heading + "2023-06-20 02:00,11\n")
    (day,) = station.day(june(20)).bodies(Logger)
    assert day.hourly_c[:4] == (None, 10, 11, None)
    assert bring(station, heading + "2023-06-20 02:00,12\n").blocked
