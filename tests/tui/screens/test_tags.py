import pytest

from fieldapp.files.exporting import examined_rows, tag_rows
from fieldapp.station.entering import recording
from fieldapp.station.plan import planning
from fieldapp.tui.keyboard import pit_reader
from schemas.records import Period, Tag
from tests.stories import count, june, sample
from tests.tui.driving import crew_at

pytestmark = pytest.mark.usefixtures("clock")


@pytest.fixture
def reader(station, monkeypatch):
    planning.change_plan(station, {"tags.reader": True}, "made up")
    monkeypatch.setattr(pit_reader, "PAUSE_SECONDS", 0.1)
    monkeypatch.setattr(pit_reader, "STALL_SECONDS", 0.1)
    return station


def fish(station):
    day = station.day(june(20))
    return {one: day.counted(one) for one in day.species if day.counted(one)}


def codes(station):
    return sorted(one.code for one in station.day(june(20)).bodies(Tag))


async def test_tag_asks_whether_it_counts_warns_of_one_seen_before_and_is_undone(station, home):
    sample(station, june(12), tag="0123")
    async with crew_at(home) as crew:
        await crew.type("#77<tab><tab>dart<tab>red<enter><down><enter>")
        await crew.sees("Saved Chinook with red dart tag 77. The fish is NOT counted by this.")
        await crew.type("#123<enter>")
        await crew.sees("Chinook, red dart tag 123.")
        await crew.sees("! Tag 0123 was seen before: Chinook on 12 Jun.")
        await crew.type("<enter>")
        assert (fish(station), codes(station)) == ({"chinook": 1}, ["123", "77"])
        await crew.type("u")
        assert (fish(station), codes(station)) == ({}, ["77"])


async def test_readers_code_is_a_tag_and_its_3c_is_never_three_coho(reader, home):
    async with crew_at(home) as crew:
        await crew.type("2c3C1.003E0k4BB2C<enter>")
        assert (fish(reader), codes(reader)) == ({"coho": 2, "chinook": 1}, ["3C1.003E04BB2C"])
        await crew.type("961.001040497452<enter>")
        await crew.sees("Tag 3C1.003E04BB2C was read again")
        await crew.type("3C1003E04BB2D<enter>3C1.003C")
        await crew.sees('"3C1.003C" is neither a whole PIT code nor a count')
        await crew.type("3c")
        await crew.type("25k<f6>3C1.003E04BBFF<enter>")
        assert fish(reader) == {"coho": 5, "chinook": 26}
        assert len(codes(reader)) == 3
        assert not crew.app.screen.is_modal


async def test_reader_counts_a_fish_once_where_the_plan_says_so(reader, home):
    planning.change_plan(reader, {"tags.reader_counts": True}, "made up")
    recording.record(reader, Tag(species="coho", code="3DD.0000000002"), june(18))
    async with crew_at(home) as crew:
        await crew.type("3DD.0000000001<enter>3DD.0000000001<enter>3DD.0000000002<enter>")
        await crew.sees("was seen before: Coho on 18 Jun")
    assert fish(reader) == {"chinook": 1}


def test_recaptures_are_listed_once_with_the_fish_examined(station, fieldapp):
    count(station, june(18), 40)
    count(station, june(19), 9)
    recording.record(station, Period(species="chinook", start="10:00", minutes=15, n=5), june(19))
    fieldapp("tag", "king", "989.001040497441", "--count", "--date", june(19))
    sample(station, june(19), tag="3dd.003e04bb21")
    assert "seen before" in fieldapp("tag", "king", "3DD003E04BB21", "--date", june(20)).stderr
    _, first, again = tag_rows(station)
    assert first[3:] == ("3DD.003E04BB21", "989.001040497441", "PIT", "", "yes", None, 15, 55, "")
    assert again[8] == june(19)
    assert [row[3:] for row in examined_rows(station)[1:]] == [(40, 0, 0), (15, 1, 1)]
    assert "Chinook 55 1 1" in " ".join(fieldapp("tags").stdout.split())
