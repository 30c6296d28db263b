import pytest

from fieldapp.files.exporting import counts_csv, samples_csv
from fieldapp.station.entering import recording
from schemas.records import Age, Count, Estimate, Period, Water
from tests.files.made_up import bring, exported
from tests.stories import closed_day, count, june, sample


@pytest.fixture
def season(station):
    """A made-up day of every sort."""
    recording.record(station, Count(species="chinook", n=2, jacks=True), june(1))
    recording.record(station, Period(species="pink", start="10:00", minutes=15, n=41), june(1))
    closed_day(station, june(1), 10)
    closed_day(station, june(2), -3)
    closed_day(station, june(3), 4, status="partial")
    recording.record(station, Estimate(species="chinook", fish=6.25, method="=mean"), june(3))
    recording.close_day(station, june(4), "not_counted")
    recording.record(station, Estimate(species="chinook", fish=8), june(5))
    count(station, june(6), 7)
    recording.record(station, Water(time="09:00", temp_c=12), june(7))
    return station


def test_plain_export_has_complete_days_only(season):
    assert counts_csv(season, "chinook") == (
        "date,count,species,year\n2023-06-01,12,chinook,2023\n2023-06-02,-3,chinook,2023\n"
    )
    assert [row["count"] for row in exported(counts_csv(season, "coho"))] == ["0", "0"]
    assert exported(counts_csv(season, year=2022)) == []


def test_every_day_keeps_zero_not_counted_partial_and_estimated_apart(season):
    assert counts_csv(season, "chinook", every_day=True).splitlines()[1:] == [
        "2023-06-01,12,chinook,2023,complete,,,,2",
        "2023-06-02,-3,chinook,2023,complete,,,,",
        "2023-06-03,4,chinook,2023,partial,6.25,'=mean,,",
        "2023-06-04,,chinook,2023,not_counted,,,,",
        "2023-06-05,,chinook,2023,not_counted,8,,,",
        "2023-06-06,7,chinook,2023,open,,,,",
        "2023-06-07,,chinook,2023,open,,,,",
    ]
    assert "2023-06-01,615,pink,2023,complete,,,yes," in counts_csv(season, every_day=True)


def test_every_day_imports_back_the_same(season, other):
    text = counts_csv(season, every_day=True)
    bring(other, text, "")
    assert counts_csv(other, every_day=True) == text
    assert other.season(2023).passages("chinook") == season.season(2023).passages("chinook")
    assert bring(season, text, "").writes == bring(other, text, "").writes == 0


def test_days_with_no_count_at_all_import_back(station, other):
    recording.close_day(station, june(4), "not_counted")
    text = counts_csv(station, every_day=True)
    bring(other, text, "")
    assert counts_csv(other, every_day=True) == text


def test_samples_import_back_the_same_and_hold_no_formula(station, other):
    notes = ['=HYPERLINK("x")', "-", "missing", "Total, of sorts"]
    fish = [
        sample(station, june(20), 785, "F", card="01", position=n, tag=f"0012{n}", note=note)
        for n, note in enumerate(notes, 1)
    ]
    sample(station, june(20), None, "U", "coho")
    sample(station, june(21), 60, "M", length_kind="FL", adipose_clip=True, sampler="@AB")
    for one, scale in zip(fish, ({"age": "1.0"}, {"age": "5.0"}, {"code": "3"}), strict=False):
        recording.record(station, Age(sample=one.id, **scale), june(20))
    text = samples_csv(station)
    assert not any(cell[:1] in set("=+-@") for row in exported(text) for cell in row.values())
    bring(other, text, "")
    assert samples_csv(other) == text
    assert {r.body.note for r in other.season(2023).samples()} == {*notes, ""}
    assert bring(station, text, "").writes == 0
