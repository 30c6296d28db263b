"""An action applies to what stands now, whoever else has been at work."""

import pytest

from fieldapp.station.entering import recording, tally
from fieldapp.station.history import all_problems
from fieldapp.station.plan import planning
from schemas.records import Count, Outage, Period, Sample, Setting, Water
from tests.files.made_up import bring
from tests.stories import close, closed_day, count, june, record_again
from tests.tui.driving import crew_at


@pytest.fixture
def other(clock, station, home):
    """Whoever else writes to the file: a second window, or a sync."""
    with home.open(by="OF") as opened:
        yield opened


def correct(station, kind, **changes):
    record = station.day(june(20)).of(kind)[-1]
    recording.correct(station, record, record.body.changed(**changes), "misread")


def chinook(station):
    return station.day(june(20)).counted("chinook")


async def test_undo_of_a_corrected_count_says_what_stands_however_often_it_is_tried(other, home):
    async with crew_at(home) as crew:
        await crew.type("c330k")
        (slip,) = (one for one in other.day(june(20)).of(Count) if one.body.n == 330)
        recording.correct(other, slip, slip.body.changed(n=33), "misread")
        for _ in range(2):
            await crew.type("u")
            await crew.sees("Now: +33 Chinook (OF, 20 Jun 2023 12:00: misread)")
        await crew.until(lambda: "+330" not in crew.screen)
    assert (chinook(other), other.day(june(20)).counted("coho")) == (33, 1)


async def test_undo_after_a_correction_on_the_day_screen_is_refused(other, home):
    async with crew_at(home) as crew:
        await crew.type("330k<f6><enter><enter>33<enter><enter><enter>slip<enter><f2>u")
        await crew.sees("Not undone")
    assert chinook(other) == 33


async def test_undo_in_one_window_leaves_the_fish_of_another(other, home):
    async with crew_at(home) as first:
        await first.type("k")
        second = tally.Tally()
        with home.open(by="AB") as same_person:
            second.add(same_person, Count(species="chinook", n=40), june(20))
        await first.type("u")
        await first.sees("Undone: +1 Chinook")
    assert chinook(other) == 40


@pytest.mark.parametrize(
    ("keys", "again", "kind", "change"),
    [
        ("<f3>610 m<enter>785 f<enter>", "u<enter>", Sample, {"length_mm": 758}),
        ("<f4>1000 41<enter>1015 55<enter>", "u", Period, {"n": 5}),
    ],
)
async def test_take_back_of_a_corrected_entry_never_reaches_the_one_before(
    other, home, keys, again, kind, change
):
    async with crew_at(home) as crew:
        await crew.type(keys)
        (last,) = (
            r for r in other.day(june(20)).of(kind) if any(n in (785, 55) for _, n in r.body)
        )
        recording.correct(other, last, last.body.changed(**change), "misread")
        await crew.type(again + ("<enter>" if kind is Sample else again))
        await crew.sees("not as you last saw it")
    assert len(other.day(june(20)).of(kind)) == 2


async def test_take_back_leaves_a_period_that_someone_else_entered(other, home):
    recording.record(other, Period(species="pink", start="10:00", minutes=15, n=41), june(20))
    async with crew_at(home) as crew:
        await crew.type("<f4>u")
        await crew.sees("Nothing to take back")


async def test_close_dialog_shows_a_close_that_came_meanwhile_and_keeps_both_comments(other, home):
    async with crew_at(home) as crew:
        await crew.type("k<f6>c<enter>Bear")
        close(other, june(20), "partial", "Breached at 14:00.")
        await crew.type("<enter>")
        await crew.sees("Now: Day closed as partial, Breached at 14:00.")
        assert other.day(june(20)).close.comment == "Breached at 14:00."
        await crew.type("<enter><enter>")
    day = other.day(june(20))
    assert (day.status, day.comments) == ("partial", ["Breached at 14:00. Bear"])


async def test_close_dialog_shows_fish_that_came_meanwhile(other, home):
    async with crew_at(home) as crew:
        await crew.type("k<f6>c<enter>")
        count(other, june(20), 40)
        await crew.type("<enter>")
        await crew.sees("the day has changed. Counted: Chinook 41.")
        assert other.day(june(20)).close is None
        await crew.type("<enter><enter>")
    assert other.day(june(20)).status == "complete"


async def test_correction_goes_on_top_of_one_that_came_meanwhile_once_it_is_seen(other, home):
    async with crew_at(home) as crew:
        await crew.type("<f3>785 f<enter><f6><enter><enter>758" + "<enter>" * 9 + "slip")
        correct(other, Sample, sex="M")
        await crew.type("<enter>")
        await crew.sees("Now: Chinook sample 785 mm M")
        await crew.type("<enter>" * 11)
    (fish,) = other.day(june(20)).bodies(Sample)
    assert (fish.length_mm, fish.sex) == (758, "M")


async def test_end_of_an_outage_that_changed_meanwhile_is_shown_first(other, home):
    recording.record(other, Outage(start="08:00"), june(20))
    async with crew_at(home) as crew:
        await crew.type("<f6>o")
        correct(other, Outage, submerged_percent=40)
        await crew.type("<enter><enter>")
        await crew.sees("40% submerged")
        await crew.type("<enter><enter><enter>")
    (outage,) = other.day(june(20)).bodies(Outage)
    assert (outage.submerged_percent, outage.resumed.hour) == (40, 12)


async def test_reading_that_changes_behind_its_reason_dialog_is_not_replaced(other, home):
    recording.record(other, Water(time="18:00", temp_c=11), june(20))
    async with crew_at(home) as crew:
        await crew.type("<f5>")
        await crew.type("<down><down><down>12<enter>misread")
        correct(other, Water, temp_c=13)
        await crew.type("<enter>")
        await crew.sees("Water 18:00: 13 °C (OF")
    assert other.day(june(20)).water[0].temp_c == 13


async def test_typed_reading_joins_what_a_sync_brought_for_its_other_fields(other, home):
    async with crew_at(home) as crew:
        await crew.type("<f5>")
        await crew.type("12")
        record_again(other, Water(time="09:00", stage_cm=45), june(20))
        await crew.sees("45")
        await crew.type("<enter><enter><enter>")
    assert other.day(june(20)).water == [Water(time="09:00", temp_c=12, stage_cm=45)]


async def test_key_that_changes_its_meaning_is_announced_until_it_is_understood(other, home):
    planning.change_plan(other, {"species.dolly.key": "d"}, "made up")
    async with crew_at(home) as crew:
        for name, value in (("species.char.key", "d"), ("species.char.order", 50)):
            recording.record(other, Setting(name=name, value=value), None)
        await crew.sees("The key d now counts Arctic char, not Dolly Varden. (Enter: understood)")
        await crew.type("d")
        await crew.sees("! Saved +1 Arctic char. The key d now counts")
        await crew.type("<enter>d")
        await crew.until(lambda: "now counts" not in crew.screen)
    assert [problem.is_conflict for problem in all_problems(other)] == [True]


async def test_crew_leader_writes_off_the_backlog_of_a_season_begun_on_paper(other, home):
    bring(other, "date,count\n2023-06-17,9000\n2023-06-19,150\n")
    async with crew_at(home) as crew:
        assert "of 305" not in crew.screen
        await crew.type("k")
        await crew.sees("0 of 305")
        await crew.sees("F7, w writes it off")
        await crew.type("<f7>wBegan on paper<enter>")
        await crew.sees("That day's target was 305, and is now 5.")


async def test_count_screen_says_which_species_holds_the_weir(other, home):
    planning.set_hard_day(other, "chinook", 160, "made up")
    for day, n in zip(range(14, 20), (900, 0, 0, 0, 0, 0), strict=True):
        closed_day(other, june(day), n)
    async with crew_at(home) as crew:
        await crew.sees("Weir stays in for Coho")
        planning.change_plan(other, {"species.coho.holds_weir": False}, "made up")
        await crew.sees("WEIR MAY COME OUT TODAY")


async def test_initials_given_elsewhere_do_not_sign_this_windows_fish(other, home):
    other.set_author("AB")
    async with crew_at(home) as crew:
        other.set_author("OF")
        await crew.type("k")
    assert other.day(june(20)).records[0].entry.author == "AB"
