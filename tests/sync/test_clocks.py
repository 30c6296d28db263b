from datetime import date

import pytest

from fieldapp.station.entering import tally
from schemas.records import Count
from tests.processes import clock_ahead
from tests.stories import ALASKA, count, june

YEAR = 365 * 86_400


@pytest.mark.parametrize("years", [-20, 7])
def test_clock_years_out_syncs_and_then_the_date_is_asked_for(world, years):
    wrong, command, today = (
        {"before": clock_ahead(years * YEAR)},
        world.laptop.command,
        world.camp.today(),
    )
    count(world.camp, june(20), 157)
    assert "but by the office it is" in command("sync", **wrong).stderr
    world.agree()
    assert "confirm-date" in command.refused("count", "king", 3, **wrong)
    assert world.camp.unsent() == 0
    command("confirm-date", today, **wrong)
    command("count", "king", 3, **wrong)
    assert world.camp.day(today).counted("chinook") == 3
    assert "by the office" not in command("sync", **wrong).stderr


def test_clock_that_steps_back_is_doubted_but_a_named_day_is_taken(clock, station):
    count(station, june(20), 1)
    clock.set("2001-01-01 00:05")
    assert "last entry was made on Tue 20 Jun 2023" in station.clock.doubt(ALASKA)
    count(station, june(21), 2)
    assert station.clock.doubt(ALASKA)
    assert station.clock.best_guess(ALASKA) == june(20)


def test_small_nudge_and_a_long_winter_are_not_questioned(clock, station):
    count(station, june(20), 1)
    for when in ("2023-06-20 11:57", "2024-05-20 08:00"):
        clock.set(when)
        assert station.clock.doubt(ALASKA) is None


def test_confirmed_date_is_not_added_to_a_clock_that_has_been_mended(clock, station):
    station.clock.confirm(june(21), ALASKA)
    assert (station.today(), station.clock.doubt(ALASKA)) == (june(21), None)
    clock.set("2023-06-21 12:10")
    assert station.today() == june(21)


@pytest.mark.parametrize(
    "day", ["2023-06-20", "2023-03-12", "2023-11-04", "2023-11-05", "2023-12-31"]
)
def test_entry_at_2350_in_alaska_is_that_days_at_an_office_in_tokyo(world, clock, day):
    clock.set(f"{day} 23:50")
    tally.Tally().add(world.camp, Count(species="chinook", n=9), world.camp.today())
    world.laptop.sync()
    listed = world.office.command(
        "--station", world.id, "entries", "--date", day, env={"TZ": "Asia/Tokyo"}
    )
    assert "+9 Chinook" in listed.stdout
    assert f"{date.fromisoformat(day):%b %Y} 23:50" in listed.stdout
