"""What a tired technician does by mistake must not change a figure unseen."""

import asyncio
import shutil
import threading

import pytest

from fieldapp.station.home import Home
from fieldapp.station.plan import planning
from fieldapp.tui.workers import guided_clock
from schemas.records import Outage
from sync.bundle import write_bundle
from tests.stories import count, june
from tests.tui.driving import crew_at


@pytest.fixture
def quick_bell(monkeypatch):
    monkeypatch.setattr(guided_clock, "TICK_SECONDS", 0.02)


def periods(station, day=20):
    return [(one.start, one.n) for one in station.day(june(day)).periods("pink")]


@pytest.mark.parametrize(
    ("keys", "fish"),
    [
        ("785<f3>785 f<enter><f2>k", {"chinook": 1}),
        ("785<f2>k", {"chinook": 1}),
        ("1,200p", {"pink": 1200}),
        ("1,20p", {}),
        ("12.5k", {}),
        ("610 m<enter>", {}),
        ("k k", {"chinook": 2}),
    ],
)
async def test_stray_numbers_are_not_counted(clock, station, home, keys, fish):
    async with crew_at(home) as crew:
        await crew.type(keys)
    day = station.day(june(20))
    assert {one: day.counted(one) for one in day.species if day.counted(one)} == fish


async def test_undo_goes_back_through_taps_and_other_fish_in_order(
    quick_bell, clock, station, home
):
    async with crew_at(home) as crew:
        await crew.type("k<f4>s")
        await crew.sees("COUNT PINK")
        await crew.type("PPu<f2>pppkuu")
        await crew.wait_until(clock, "2023-06-20 12:01")
        await crew.sees("Saved Pink period 12:00")
        await crew.type("u")
        await crew.sees("That timed count is over")
    assert (periods(station), station.day(june(20)).counted("chinook")) == ([("12:00", 3)], 1)


async def test_timed_count_that_runs_over_midnight_is_saved(quick_bell, clock, station, home):
    clock.set("2023-06-20 23:59:30")
    async with crew_at(home) as crew:
        await crew.type("<f4>s")
        await crew.sees("COUNT PINK")
        await crew.type("ppp")
        await crew.wait_until(clock, "2023-06-21 00:00:10")
        await crew.sees("COUNT PINK 0:20")
        await crew.type("p")
        await crew.wait_until(clock, "2023-06-21 00:00:30")
        await crew.until(lambda: periods(station))
    assert periods(station) == [("23:59", 4)]


@pytest.mark.parametrize(
    ("keys", "warning"), [("<f4>s|ppp", "3 were tapped"), ("<f5>|11<enter><f2>", "Water screen")]
)
async def test_quitting_asks_about_what_is_not_saved(clock, station, home, keys, warning):
    async with crew_at(home) as crew:
        for burst in (*keys.split("|"), "<ctrl+q>"):
            await crew.type(burst)
        await crew.sees(warning)


async def test_count_alone_follows_the_period_just_typed(clock, station, home):
    async with crew_at(home) as crew:
        await crew.type("<f4>1100 41<enter>0900 10<enter>20<enter>")
    assert periods(station) == [("09:00", 10), ("09:15", 20), ("11:00", 41)]


async def test_last_nights_outage_typed_into_today_is_questioned(clock, station, home):
    async with crew_at(home) as crew:
        await crew.type("<f6>o2330<enter><enter><enter><enter>")
        await crew.sees("23:30 has not come yet today")
    assert station.day(june(20)).of(Outage) == []


async def test_closing_just_after_midnight_points_to_yesterday(clock, station, home):
    count(station, june(20), 300)
    clock.set("2023-06-21 00:01")
    async with crew_at(home) as crew:
        await crew.type("<f6>c<enter><enter>")
        await crew.sees("For 20 Jun, which is still open")
        await crew.type("<escape><left>c<enter><enter>")
    assert (station.day(june(20)).status, station.day(june(21)).close) == ("complete", None)


async def test_undo_does_not_reach_into_another_day_that_is_closed(clock, station, home):
    async with crew_at(home) as crew:
        await crew.type("<f9>6/3<enter>100k<f6>c<enter><enter><enter><f2>u")
        await crew.sees("Not undone")
        await crew.type("<f9>6/3<enter>k")
        await crew.sees("this changes its report")
    assert station.day(june(3)).counted("chinook") == 101


async def test_water_screen_follows_a_change_of_the_plan(clock, station, home):
    async with crew_at(home) as crew:
        await crew.type("<f5><f2>")
        planning.change_plan(station, {"readings.temperature": ["07:00"]}, "made up")
        await crew.sees("07:00 temperature")
        await crew.type("<f5>")
        await crew.sees("─ 07:00 ─")


async def test_bundles_are_found_in_the_folder_that_they_were_written_to(station, home, tmp_path):
    write_bundle(station.log, tmp_path / "any name.bundle", from_office=True)
    async with crew_at(home) as crew:
        await crew.type(f"<f8>r{tmp_path}<enter>")
        await crew.sees("from 1 bundle; 0 new")


async def test_folder_with_a_damaged_bundle_is_refused_before_any_is_read(station, home, tmp_path):
    (stick := tmp_path / "stick").mkdir()
    with Home(shutil.copytree(home.folder, tmp_path / "other")).open() as other:
        count(other, june(19), 273)
        write_bundle(other.log, stick / "a.bundle", from_office=True)
    (stick / "b.bundle").write_bytes(b"cut short")
    async with crew_at(home) as crew:
        await crew.type(f"<f8>r{stick}<enter>")
        await crew.sees("Nothing was read")
    assert station.day(june(19)).counted("chinook") is None


async def test_job_that_ends_while_the_app_is_closing_is_no_error(clock, station, home):
    async with crew_at(home) as crew:
        await crew.type("k")
        let_go = threading.Event()
        job = asyncio.create_task(crew.app.writer.do(lambda _: let_go.wait(60)))
        await asyncio.sleep(0)
        close = crew.app.writer.close
        crew.app.writer.close = lambda: (let_go.set(), close())
    assert await job


@pytest.mark.parametrize("size", [(25, 24), (8, 3)])
async def test_tiny_window_still_counts(clock, station, home, size):
    async with crew_at(home, size) as crew:
        await crew.type("k<f3><f4><f5><f6><f7><f8><f2>k")
    assert station.day(june(20)).counted("chinook") == 2


async def test_commands_asked_for_again_under_their_help_do_not_stop_the_app(clock, station, home):
    async with crew_at(home) as crew:
        await crew.type("<ctrl+p><f1><ctrl+p><f2>k")
    assert station.day(june(20)).counted("chinook") == 1
