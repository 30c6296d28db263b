import asyncio
import sqlite3
import threading
from contextlib import closing

from textual.app import active_app

from fieldapp.station.entering import notes
from fieldapp.tui.keyboard import prefix
from fieldapp.tui.sounds import Sound
from fieldapp.tui.workers import tally
from sync import storage
from tests.stories import closed_day, count, ids, june
from tests.tui.driving import crew_at


def counted(station, species="chinook", day=20):
    return station.day(june(day)).counted(species)


async def test_first_run_is_a_preset_and_initials_and_then_fish(clock, home):
    async with crew_at(home) as crew:
        await crew.type("<enter>AB<enter>kkk")
        await crew.sees("Deshka River weir Tue 20 Jun 2023 AB")
    with home.open() as station:
        assert [(r.body.n, r.entry.author) for r in station.day(june(20)).records] == [(3, "AB")]


async def test_first_run_with_a_broken_plan_file_says_why_and_keeps_the_path(home, tmp_path):
    (tmp_path / "plan.toml").write_text('id = "x"', encoding="utf-8")
    async with crew_at(home) as crew:
        await crew.type(
            f'<down><down><down><down><enter>"{tmp_path / "plan.toml"}"<enter>AB<enter>'
        )
        await crew.sees("time_zone is missing")
        assert crew.app.focused.value.endswith('plan.toml"')
    assert not home.camp_file.exists()


async def test_keys_numbers_minus_jacks_and_undo(clock, station, home):
    async with crew_at(home) as crew:
        await crew.type("k25K-3kjk9<backspace>c40p7<escape>pu")
        assert [counted(station, one) for one in ("chinook", "coho", "pink")] == [24, 1, 40]
        assert station.day(june(20)).jacks("chinook") == 1
        await crew.sees("k Chinook 24 24")
        await crew.sees("Undone: +1 Pink")


async def test_number_that_was_left_lying_is_not_used(clock, station, home, monkeypatch):
    async with crew_at(home) as crew:
        await crew.type("55")
        monkeypatch.setattr(prefix, "PREFIX_SECONDS", 0)
        await crew.type("k")
    assert counted(station) == 1


async def test_other_species_typed_ahead_is_not_tallied_as_letters(clock, station, home):
    async with crew_at(home) as crew:
        await crew.type("4odolly<enter>o<enter>o450<enter>k")
    assert station.day(june(20)).species == {"dolly", "chum", "chinook"}
    assert counted(station, "dolly") == 5


async def test_burst_of_500_keys_keeps_every_one_in_order(clock, station, home):
    keys = "kcpsm" * 100
    async with crew_at(home) as crew:
        await crew.type(keys)
        assert "".join(station.plan.of(s.count.species).key for s in crew.app.tally.strokes) == keys
    assert [record.body.n for record in station.day(june(20)).records] == [100] * 5


async def test_accepted_and_refused_sound_different(clock, station, home):
    async with crew_at(home) as crew:
        rings = []
        crew.app.ring = rings.append
        await crew.type("k")
        await crew.type("z")
        await crew.sees("nothing was counted")
    assert rings == [Sound.SAVED, Sound.REFUSED]


async def test_screen_shows_target_rule_and_what_is_left(clock, station, home):
    closed_day(station, june(17), 868)
    count(station, june(18), 0)
    closed_day(station, june(19), 273)
    async with crew_at(home) as crew:
        for words in (
            "0 of 38",
            "273 yesterday / 30, 28.93 carried",
            "Today qualifies at 11 or fewer",
            "Close 18 Jun",
            "18:00 temperature",
        ):
            await crew.sees(words)


async def test_command_line_entry_appears_while_the_screen_is_open(station, home, fieldapp):
    async with crew_at(home) as crew:
        await crew.type("k")
        fieldapp("count", "king", 41)
        await crew.sees("k Chinook 42 42")


async def test_keys_that_cannot_be_saved_are_held_not_shown_and_saved_later(
    clock, station, home, monkeypatch
):
    monkeypatch.setattr(storage, "BUSY_SECONDS", 0.05)
    monkeypatch.setattr(tally, "_RETRY_SECONDS", 0.1)
    async with crew_at(home) as crew:
        with closing(sqlite3.connect(home.camp_file, isolation_level=None)) as importer:
            importer.execute("BEGIN EXCLUSIVE")
            await crew.type("kk5k")
            await crew.sees("Holding +7 Chinook")
            await crew.sees("k Chinook - 0")
        await crew.sees("k Chinook 7 7")
    assert counted(station) == 7


async def test_pause_seals_the_draft(clock, station, home, monkeypatch):
    monkeypatch.setattr(tally, "PAUSE_SECONDS", 0.05)
    before = len(ids(station.log))
    async with crew_at(home) as crew:
        await crew.type("kkk")
        await crew.until(lambda: not station.log.drafts())
        assert len(ids(station.log)) == before + 1


async def test_changing_who_is_at_the_keyboard_is_one_step(clock, station, home):
    async with crew_at(home) as crew:
        await crew.type("k<f10>CD<enter>kk")
    assert {r.entry.author: r.body.n for r in station.day(june(20)).records} == {"AB": 1, "CD": 2}


async def test_past_day_is_entered_from_the_notebook_and_closing_it_returns_to_today(
    clock, station, home
):
    async with crew_at(home) as crew:
        await crew.type("<f9>6/3<enter>17k")
        await crew.sees("NOT TODAY: Sat 3 Jun 2023")
        await crew.type("<f6>c<enter><enter><enter><f2>k")
    assert (counted(station, day=3), station.day(june(3)).status, counted(station)) == (
        17,
        "complete",
        1,
    )


async def test_looking_at_yesterday_does_not_send_fish_there(clock, station, home):
    async with crew_at(home) as crew:
        await crew.type("<f6><left><f2>k")
    assert (counted(station, day=19), counted(station)) == (None, 1)


async def test_fish_after_midnight_go_to_the_new_day(clock, station, home):
    clock.set("2023-06-20 23:59:59")
    async with crew_at(home) as crew:
        await crew.type("k")
        clock.set("2023-06-21 00:00:01")
        await crew.type("kk")
        await crew.sees("Wed 21 Jun 2023")
    assert (counted(station), counted(station, day=21)) == (1, 2)


async def test_fish_keyed_as_the_clock_falls_back_wait_for_the_date(clock, station, home):
    async with crew_at(home) as crew:
        await crew.type("k")
        clock.set("2001-01-01 00:00")
        await crew.type("c")
        await crew.sees("Holding +1 Coho")
        await crew.type("25cu")
        await crew.type("<f3>")
        await crew.sees("What is today's date?")
        await crew.type("<escape><f2>")
        await crew.sees("Give today's date first")
        await crew.type("<enter>")
        await crew.sees("c Coho 1 1")
    assert (station.years(), counted(station, "coho")) == ([2023], 1)


async def test_offices_note_is_plain_text_until_it_has_been_read(clock, station, home):
    notes.send_note(station, "[bold red]Boat[/] at \x1b[2J noon [@click=app.quit]")
    async with crew_at(home) as crew:
        await crew.sees("[bold red]Boat[/] at \ufffd[2J noon [@click=app.quit]")
        await crew.type("<enter>")
    assert notes.unread_notes(station) == []


async def test_click_on_a_species_adds_one(clock, station, home):
    async with crew_at(home) as crew:
        await crew.pilot.click("#counts", offset=(5, 2))
        await crew.settled()
    assert counted(station, "coho") == 1


async def test_redraw_asked_for_from_a_background_thread_has_its_app(clock, station, home):
    async with crew_at(home) as crew:
        found, loop = [], asyncio.get_running_loop()
        crew.app.screen.draw = lambda: found.append(active_app.get(None))
        thread = threading.Thread(target=loop.call_soon_threadsafe, args=(crew.app.redraw,))
        thread.start()
        await crew.until(lambda: found)
        assert all(app is crew.app for app in found)
