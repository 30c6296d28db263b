"""Nothing typed, tapped or backed up vanishes without a word."""

import os
import shutil

import pytest
from textual import events

from fieldapp.station.entering import timed_counts
from fieldapp.station.home import Home
from fieldapp.station.link import backups, phoning
from fieldapp.station.plan.plan_file import read_plan
from fieldapp.station.plan.planning import start_station
from fieldapp.tui.keyboard.terminal import Repeats
from fieldapp.tui.workers import guided_clock
from schemas.records import Phoned, Sample
from tests.processes import clock_at, command_line
from tests.stories import closed_day, count, june
from tests.tui.driving import crew_at
from tests.tui.terminal import Terminal

posix = pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
F4, SHIFT, CAPS_LOCK = "\x1bOS", "\x1b[57441;2u", "\x1b[57358;65u"


@pytest.fixture(autouse=True)
def quick_bell(monkeypatch):
    monkeypatch.setattr(guided_clock, "TICK_SECONDS", 0.02)


def today(station, species="chinook"):
    return station.day(june(20)).passage(species).count


@posix
async def test_taps_outlive_a_crash_and_are_asked_about(clock, station, home, fieldapp):
    with Terminal(command_line(home.folder, before=clock_at(clock()))) as terminal:
        terminal.wait_for("Still to do")
        terminal.type(f"{F4}s")
        terminal.wait_for("COUNT NOW")
        terminal.type("pppppp")
        terminal.wait_for("Tapped 6")
        assert timed_counts.interrupted(station) == []
        with (
            pytest.raises(timed_counts.Refusal, match="another window"),
            timed_counts.only_clock(home.camp_file),
        ):
            pass
    assert "interrupted after 6 taps" in fieldapp("status").stderr
    assert today(station, "pink") is None
    async with crew_at(home) as crew:
        await crew.sees("20 Jun 12:00 was interrupted after 6 taps")
        await crew.type("<f6>c")
        await crew.sees("settle it on F4")
        await crew.type("<escape><f4>")
        await crew.sees("6 would stand for 90 Pink")
        await crew.type("7<enter>")
    assert (today(station, "pink"), timed_counts.interrupted(station)) == (105, [])


@pytest.mark.parametrize(("answer", "pinks"), [("keep", 6), ("drop", None), ("6", 90)])
async def test_count_that_the_laptop_slept_through_is_asked_about(
    clock, station, home, answer, pinks
):
    async with crew_at(home) as crew:
        await crew.type("<f4>s")
        await crew.sees("COUNT PINK")
        await crew.type("pppppp")
        clock.set("2023-06-20 12:09")
        await crew.sees("An interrupted timed count")
        await crew.type("<enter>")
        await crew.sees("Type the count of the whole time, or keep, or drop")
        assert today(station, "pink") is None
        await crew.type(f"{answer}<enter>")
    assert (today(station, "pink"), timed_counts.interrupted(station)) == (pinks, [])


async def test_paste_keeps_every_line(clock, station, home):
    async with crew_at(home) as crew:
        await crew.paste("25k")
        await crew.sees("Nothing was entered")
        await crew.type("<f6>m")
        await crew.paste("Bear at the trap.\r\nIt left at noon.\n")
        await crew.type("<enter><f3>")
        await crew.paste("785 f\nnet marks\r610 m\n700 x\n650 f\n")
        await crew.type("<enter>")
        await crew.sees('2 saved. Then: "x" is not a sex')
        assert crew.app.focused.value == "700 x ¶ 650 f"
    day = station.day(june(20))
    assert day.comments == ["Bear at the trap. It left at noon."]
    fish = [(one.length_mm, one.position, one.note) for one in day.bodies(Sample)]
    assert fish == [(785, 1, "net marks"), (610, 2, "")]


async def test_pairing_code_that_an_email_wrapped_is_pasted_whole(station, home, office):
    code = office.code()
    async with crew_at(home) as crew:
        await crew.type("<f8>p")
        await crew.paste(f"{code[:30]}\r\n{code[30:]}\r\n")
        await crew.type("<enter>")
        await crew.until(home.pairing_file.exists)


@posix
def test_modifier_keys_capitals_and_stray_bytes_in_a_real_terminal(clock, station, home):
    with Terminal(command_line(home.folder, before=clock_at(clock()))) as terminal:
        terminal.wait_for("Still to do")
        terminal.type(f"25{SHIFT}\x1b[107;2;75u3{CAPS_LOCK}\x1b[107;2u")
        terminal.wait_for(r"Chinook +28 +28")
        terminal.type(b"\xe9k")
        terminal.wait_for(r"Chinook +29 +29")
        terminal.type("\x1b[17~M")
        terminal.wait_for("Comment, Tue 20 Jun")
        terminal.type(b"\x1b[200~Caf\xe9 OK\x1b[201~\r\x1b[19~W")
        terminal.wait_for("Folder or file")
    assert station.day(june(20)).comments == ["Caf\ufffd OK"]


async def test_input_that_cannot_be_read_ends_with_a_sentence_and_a_failure(station, home):
    async with crew_at(home) as crew:
        crew.app.panic()
    assert "What it had saved is safe" in crew.app.failure


async def test_held_key_is_kept_and_one_undo_takes_back_just_its_run(clock, station, home):
    async with crew_at(home) as crew:
        await crew.type("5kc" + "k" * 40)
        station.log.seal()  # As a sync would, in the middle of it.
        for _ in range(50):
            key = events.Key("k", "k")
            key.time = crew.app.repeats._at + 0.03
            crew.app.post_message(key)
        await crew.sees("! A KEY WAS HELD DOWN, and counted +90 Chinook")
        assert today(station) == 95
        await crew.type("u")
        await crew.sees("Undone: +90 Chinook")
    assert (today(station), today(station, "coho")) == (5, 1)


async def test_held_undo_and_held_taps_are_loud_too(clock, station, home):
    async with crew_at(home) as crew:
        await crew.type("kc" * 10 + "u" * 30)
        await crew.sees("u WAS HELD DOWN, and took back +10 Coho, +10 Chinook")
        await crew.type("<f4>s")
        await crew.sees("COUNT PINK")
        await crew.type("pp" + " " * 30)
        await crew.sees("HELD DOWN, and counted +30 Pink")
        await crew.type("u")
        await crew.sees("Undone: 2 so far")


@pytest.mark.parametrize(
    ("gaps", "held"),
    [([0.5] + [0.033] * 88, 90), ([3] + [0.033] * 20, 21), ([0.15] * 90, 1), ([0.03] * 5, 1)],
)
def test_a_held_key_is_told_from_fast_tapping_and_includes_its_first_press(gaps, held):
    repeats, at = Repeats(), 100.0
    for gap in (0, *gaps):
        repeats.note("k", at := at + gap)
    assert repeats.held == held


async def test_number_that_waited_too_long_is_dropped_with_a_word(
    clock, station, home, monkeypatch
):
    async with crew_at(home) as crew:
        await crew.type("55")
        monkeypatch.setattr("fieldapp.tui.keyboard.prefix.PREFIX_SECONDS", 0)
        await crew.type("k")
        await crew.sees('"55" had waited too long, and was not used.')


@pytest.mark.parametrize(("choice", "day"), [("", 20), ("<down>", 21)])
async def test_reading_typed_across_midnight_is_kept_and_its_day_asked(
    clock, station, home, choice, day
):
    clock.set("2023-06-20 23:59:50")
    async with crew_at(home) as crew:
        await crew.type("<f5>")
        await crew.type("14")
        clock.set("2023-06-21 00:00:10")
        await crew.sees("NOT SAVED YET (typed for 20 Jun)")
        await crew.type("<enter>")
        await crew.type(f"{choice}<enter>")
        await crew.sees("Saved Water 18:00: 14 °C")
    assert station.day(june(day)).water[0].temp_c == 14


async def test_comment_waits_while_a_fish_is_counted(clock, station, home):
    async with crew_at(home) as crew:
        await crew.type("<f6>mBear at<f2>")
        await crew.sees("is not saved. F6 goes back to it.")
        await crew.type("k<f3>785<ctrl+q>")
        await crew.sees('"785" on the Sample screen is not saved.')
        await crew.sees('"Comment, Tue 20 Jun 2023" is not saved.')
        await crew.type("<enter><f6><end> the trap<enter>")
    assert (station.day(june(20)).comments, today(station)) == (["Bear at the trap"], 1)


@pytest.mark.parametrize("replace", [shutil.copyfile, os.replace])
@pytest.mark.parametrize("sealed", [False, True])
async def test_file_replaced_under_the_app_gets_back_what_was_shown(
    clock, station, home, tmp_path, replace, sealed
):
    async with crew_at(home) as crew:
        await crew.type("5k")
        older = shutil.copyfile(home.camp_file, tmp_path / "older.db")
        await crew.type("20k")
        if sealed:
            await crew.type("<f6>c<enter><enter><enter><f2>")
            await crew.until(lambda: backups.copies(home.backups, "deshka"))
        replace(older, home.camp_file)
        await crew.sees("station.db was replaced while this window was open. It lacked")
        await crew.type("k")
        await crew.sees("k Chinook 26 26")
        with home.open() as on_disk:
            assert today(on_disk) == 26


async def test_file_that_is_gone_holds_the_keys_until_it_is_back(
    clock, station, home, tmp_path, monkeypatch
):
    monkeypatch.setattr("fieldapp.tui.workers.tally._RETRY_SECONDS", 0.05)
    async with crew_at(home) as crew:
        await crew.type("5k")
        home.camp_file.rename(tmp_path / "away.db")
        await crew.sees("is gone, so nothing can be saved")
        await crew.type("k")
        await crew.sees("Holding +1 Chinook")
        (tmp_path / "away.db").rename(home.camp_file)
        await crew.sees("k Chinook 6 6")


async def test_spare_laptop_keeps_the_dead_ones_backups_and_restores_them(
    clock, station, home, tmp_path
):
    (stick := tmp_path / "stick").mkdir()
    backups.set_second_folder(station.log, stick)
    closed_day(station, june(19), 273)
    (precious,) = (
        one for one in backups.back_up_camp(station.log, home.backups).made if one.parent == stick
    )
    spare = Home(tmp_path / "spare")
    with start_station(spare.camp_file, read_plan("deshka"), "CD") as fresh:
        backups.set_second_folder(fresh.log, stick)
        count(fresh, june(20), 5)
        for _ in range(backups.KEPT + 2):
            (notice,) = backups.back_up_camp(fresh.log, spare.backups).notices
        assert f'fieldapp restore "{stick}"' in notice
        assert (precious.exists(), len(backups.copies(stick, "deshka"))) == (True, backups.KEPT + 1)
        async with crew_at(spare) as crew:
            await crew.type("<f8>")
            await crew.sees("this laptop lacks: e restores them")
            await crew.type("E")
            await crew.sees("2 entries restored")
            stick.rename(tmp_path / "unplugged")
            await crew.sees("NONE elsewhere")
            assert "also in" not in crew.screen
        assert fresh.season(2023).cumulative("chinook") == 278


async def test_file_replaced_in_a_timed_count_keeps_its_taps(clock, station, home, tmp_path):
    async with crew_at(home) as crew:
        await crew.type("<f4>s")
        await crew.sees("COUNT PINK")
        older = shutil.copyfile(home.camp_file, tmp_path / "older.db")
        await crew.type("ppp")
        shutil.copyfile(older, home.camp_file)
        await crew.wait_until(clock, "2023-06-20 12:01")
        await crew.sees("3 counted, 45 estimated")


async def test_close_asks_before_it_drops_fish_that_were_only_phoned(clock, station, home):
    phoning.take_down(station, june(20), Phoned(status="complete", counts={"chinook": 100}), "")
    async with crew_at(home) as crew:
        await crew.type("<f6>c<enter><enter>")
        await crew.sees("The report by phone has 100 Chinook, and the entries 0.")
    assert today(station) == 100
