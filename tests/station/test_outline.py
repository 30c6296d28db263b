"""A season that is read by its outlines is the season, and is read with less work."""

from datetime import date

import pytest

from fieldapp.demo import made_up
from fieldapp.reports.daily.formats import as_text
from fieldapp.reports.daily.report import daily_report
from fieldapp.station import history
from fieldapp.station.outline import OutlinedDay
from tests.stories import count
from tests.tui.driving import crew_at


@pytest.fixture
def season(clock, home):
    clock.set("2023-09-07 20:30")
    with made_up.start_made_up_station(home.camp_file) as station:
        made_up.add_crew_season(station, 2023, until=station.now())
        history.keep_outlines(station, 2023)
        yield station


def parsed(season):
    return [
        when
        for when, day in season.days.items()
        if not isinstance(day, OutlinedDay) or "records" in vars(day)
    ]


def test_reports_are_the_same_and_a_day_that_changed_since_is_read_again(season, home):
    count(season, date(2023, 6, 20), 1000)
    with home.open() as quick:
        history.read_quickly(quick, 2023)
        assert date(2023, 6, 20) in parsed(quick.season(2023))
        assert len(parsed(quick.season(2023))) < 10 < len(quick.season(2023).days)
        for day in list(season.season(2023).days)[::-9]:
            assert as_text(daily_report(quick, day)) == as_text(daily_report(season, day))


async def test_count_screen_is_drawn_without_parsing_the_season(season, home):
    async with crew_at(home) as crew:
        await crew.type("k")
        await crew.sees(f"{season.season(2023).cumulative('chinook'):,}")
        assert len(parsed(crew.app.writer.view.status.season)) < 10


@pytest.mark.parametrize("damage", [b"", b"[1]", None])
def test_cache_that_cannot_be_used_only_makes_it_slower(season, home, damage):
    cache = home.folder / "station.cache" / "outlines.json"
    cache.write_bytes(cache.read_bytes().replace(b"passages", b"x") if damage is None else damage)
    with home.open() as quick:
        history.read_quickly(quick, 2023)
        assert quick.season(2023).counts("chinook") == season.season(2023).counts("chinook")
