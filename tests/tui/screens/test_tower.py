import pytest

from fieldapp.station.entering import timed_counts
from fieldapp.station.plan.planning import change_plan
from fieldapp.tui.workers import guided_clock
from tests.stories import hours, june
from tests.tui.driving import crew_at


@pytest.fixture(autouse=True)
def quick_ticks(monkeypatch):
    monkeypatch.setattr(guided_clock, "TICK_SECONDS", 0.02)


def saved(station, day=20):
    found = station.day(june(day)).hours.items()
    return {hour: ({s: n for s, n in one.counts.items() if n}, one.clarity) for hour, one in found}


async def test_clock_calls_takes_every_key_and_asks_for_clarity(clock, home, tower):
    async with crew_at(home) as crew:
        await crew.sees("COUNT NOW 20:00")
        assert "Pinks" not in crew.screen
        await crew.type("kkk12m-mkuopike<enter>")
        await crew.sees("k Chinook 3")
        await crew.type("#778<enter>")
        await crew.sees("at a tower, give it its key")
        assert saved(tower) == {}
        await crew.wait_until(clock, "2023-06-20 12:20")
        await crew.sees("CLARITY OF 12:00?")
        fish = {"chinook": 3, "chum": 11, "pike": 1}
        assert saved(tower) == {12: (fish, None)}
        await crew.type("3k")
        await crew.sees("Not counted: the count ended at 12:20")
        await crew.type("7<enter>")
        await crew.sees("Clarity runs from 1 to 5")
        await crew.type("2<enter>")
        await crew.sees("Saved. Count of 12:00")
    assert saved(tower) == {12: (fish, 2)}
    assert len(tower.log.entries("2023-06-20", ["hour"])) == 1


async def test_hour_with_no_fish_is_zero_and_one_that_nobody_answered_is_missed(clock, home, tower):
    async with crew_at(home) as crew:
        await crew.sees("COUNT NOW")
        await crew.wait_until(clock, "2023-06-20 12:20")
        await crew.sees("CLARITY OF 12:00?")
        await crew.type("1<enter>")
        await crew.sees("no fish, clarity 1")
        await crew.wait_until(clock, "2023-06-20 13:00")
        await crew.sees("COUNT NOW")
        await crew.wait_until(clock, "2023-06-20 13:20")
        await crew.sees("CLARITY OF 13:00?")
        await crew.wait_until(clock, "2023-06-20 14:00")
        await crew.sees("13:00 had no key and no clarity, so it is missed")
    assert saved(tower) == {12: ({}, 1)}


async def test_late_start_counts_the_whole_minutes_and_midnight_begins_a_new_day(
    clock, home, tower
):
    clock.set("2023-06-20 23:35")
    async with crew_at(home) as crew:
        await crew.sees("Space: count 23:00 now")
        await crew.type("k")
        await crew.sees("no count is running")
        await crew.type(" ")
        await crew.sees("COUNT NOW 20:00")
        await crew.type("k")
        await crew.wait_until(clock, "2023-06-20 23:55")
        await crew.sees("CLARITY OF 23:00?")
        await crew.wait_until(clock, "2023-06-21 00:00")
        await crew.sees("COUNT NOW")
        await crew.type("2m")
        await crew.wait_until(clock, "2023-06-21 00:20")
        await crew.sees("Close 20 Jun")
        await crew.sees("CLARITY OF 00:00?")
    assert (saved(tower), saved(tower, 21)) == (
        {23: ({"chinook": 1}, None)},
        {0: ({"chum": 2}, None)},
    )


async def test_count_goes_on_with_its_keys_when_the_app_is_opened_again_in_time(clock, home, tower):
    async with crew_at(home) as crew:
        await crew.sees("COUNT NOW")
        await crew.type("kk5m")
    clock.set("2023-06-20 12:05")
    async with crew_at(home) as crew:
        await crew.sees("The count from 12:00 goes on")
        await crew.type("k")
        await crew.sees("k Chinook 3")
        await crew.wait_until(clock, "2023-06-20 12:20")
        await crew.sees("CLARITY OF")
    assert saved(tower) == {12: ({"chinook": 3, "chum": 5}, None)}


@pytest.mark.parametrize("reopened", [False, True])
async def test_keys_of_a_count_that_missed_its_bell_wait_for_a_word(clock, home, tower, reopened):
    async def settle(crew):
        await crew.sees("The count from 12:00 is not saved")
        assert saved(tower) == {}
        await crew.type("<enter>")
        await crew.sees("interrupted after 2 Chinook, 5 Chum")
        await crew.type("4<enter><enter>2<enter>")
        await crew.sees("Saved. Count of 12:00")

    async with crew_at(home) as crew:
        await crew.sees("COUNT NOW")
        await crew.type("kk5m")
        if not reopened:
            clock.set("2023-06-20 12:45")
            await settle(crew)
    if reopened:
        clock.set("2023-06-20 12:45")
        async with crew_at(home) as crew:
            await settle(crew)
    assert saved(tower) == {12: ({"chinook": 4, "chum": 5}, 2)}
    assert timed_counts.interrupted(tower) == []


async def test_hour_that_another_window_typed_meanwhile_is_not_overwritten(clock, home, tower):
    async with crew_at(home) as crew:
        await crew.sees("COUNT NOW")
        await crew.type("kk")
        hours(tower, june(20), {12: 9})
        await crew.wait_until(clock, "2023-06-20 12:20")
        await crew.sees("Its keys are kept")
        await crew.type("<enter>")
        await crew.sees("interrupted after 2 Chinook")
        await crew.type("<enter><enter><enter><enter>")
        await crew.sees("The hour stays as it was")
    assert saved(tower) == {12: ({"chinook": 9}, 2)}


async def test_second_window_has_no_clock_of_its_own(clock, home, tower):
    with timed_counts.only_clock(home.camp_file):
        async with crew_at(home) as crew:
            await crew.sees("another window")
            await crew.type("k")
            await crew.sees("Not counted: the clock is running in another window")


async def test_day_from_paper_is_typed_corrected_and_closed(clock, home, tower):
    clock.set("2023-06-20 12:30")
    hours(tower, june(19), dict.fromkeys(range(2, 23), 1))
    async with crew_at(home) as crew:
        await crew.type("<f9>6/19<enter>")
        await crew.sees("missed missed 1k")
        await crew.type("<enter>")
        await crew.sees("A blank is zero")
        await crew.type("1<enter>2<enter>1<enter>")
        await crew.sees("1k 2m missed")
        await crew.type("<enter>")
        await crew.sees("01:00, Mon 19 Jun")
        await crew.type("<enter><enter>5<enter>")
        await crew.sees("1k 2m murky")
        await crew.type("<enter>")
        await crew.sees("Reason")
        await crew.type("8<enter><enter><enter><enter>")
        await crew.sees("Give a reason")
        await crew.type("Misread<enter>")
        await crew.sees("murky 8k")
        await crew.sees("k Chinook ~96")  # 24 / 7 × 14, and 24 in each of the others.
        await crew.type("<f6>c")
        await crew.sees("Missed: 23:00")
        await crew.type("<enter>")
        await crew.sees("Complete, closed by AB")


async def test_screen_follows_a_plan_that_makes_a_tower_and_unmakes_it(clock, home, station):
    clock.set("2023-06-20 12:30")
    async with crew_at(home) as crew:
        change_plan(station, {"tower.count_minutes": 10}, "made up")
        await crew.sees("Until the next count")
        await crew.type(" ")
        await crew.sees("COUNT NOW 10:00")
        change_plan(station, {"tower.count_minutes": None}, "made up")
        await crew.sees("Nothing counted yet")
        await crew.type("k")
    assert station.day(june(20)).counted("chinook") == 1
