import re
import shutil
import socket

import pytest
import requests

from fieldapp.demo import made_up
from fieldapp.station.home import Home
from fieldapp.station.link import office_link
from fieldapp.station.plan.planning import change_plan
from fieldapp.tui.workers import syncer
from tests.processes import command_line, eventually
from tests.stories import closed_day, count, ids, june
from tests.tui.driving import crew_at
from tests.tui.terminal import Terminal, needs_a_terminal


@pytest.fixture
def eager(monkeypatch):
    for name in ("AT_START", "AFTER_NEWS", "FIRST_RETRY", "LONGEST_RETRY"):
        monkeypatch.setattr(syncer, name, 0.2)


async def test_day_entered_by_keys_with_the_office_down_arrives_once(eager, station, home, office):
    office.pair(home)
    office.kill()
    today = station.today()
    async with crew_at(home) as crew:
        await crew.type("175k<f3>785 f<enter>640 m<enter><f4>0000 41<enter>55<enter>")
        await crew.type("<f5>" + "<up>" * 3 * (station.now().strftime("%H%M") >= "1630"))
        await crew.type("12<enter>45<enter>e<enter>14<enter><f2>3c")
        await crew.type("<f6>h<enter>2<enter>b4<enter><enter>1<enter>i<enter><enter><enter>")
        await crew.type("f+175<enter><enter>157<enter><enter><enter>swapped digits<enter>")
        await crew.type("c<enter>Good visibility<enter>")
        await crew.sees("Complete, closed by AB; 1 correction")
        await crew.type("<f8>")
        await crew.sees("cannot be reached")
        await crew.sees("Waiting for the office: 13 entries")
        office.start()
        await crew.sees("Nothing is waiting for the office. It last had everything on")
    with office.open() as theirs:
        assert ids(theirs.log) == ids(station.log)
        day = theirs.day(today)
    assert [day.passage(one).count for one in ("chinook", "coho", "pink", "chum")] == [
        157,
        3,
        1440,
        0,
    ]
    assert (day.sampled, day.females, day.harvest) == (
        {"chinook": 2},
        {"chinook": 1},
        {"chinook": 2},
    )
    assert ([one.temp_c for one in day.water], day.boats.canoes) == ([12, 14], 1)
    filed = office.home.folder / "reports" / "deshka" / f"{today}.txt"
    eventually(lambda: filed.exists() and "Good visibility" in filed.read_text("utf-8"))
    assert list(home.backups.glob("deshka.0001.*.db"))


async def test_metered_link_sends_nothing_until_asked(eager, station, home, office):
    change_plan(station, {"auto_sync": False}, "metered")
    async with crew_at(home) as crew:
        await crew.type("<f8>")
        office.pair(home)
        await crew.type("<f2>k<f8>")
        await crew.pilot.pause(1)
        assert not station.log.recall("contact")["complete_at"]
        await crew.type("s")
        await crew.sees("The office is up to date")


async def test_new_laptop_pairs_on_its_first_screen(station, home, office, tmp_path):
    count(station, station.today(), 157)
    office.pair(home)
    office_link.sync_now(home)
    async with crew_at(Home(tmp_path / "new")) as crew:
        await crew.type(f"<up><enter>{office.code()}<enter>CD<enter>k")
        await crew.sees("k Chinook 158 158")


async def test_bundle_is_written_and_read_on_the_sync_screen(clock, station, home, tmp_path):
    other = Home(shutil.copytree(home.folder, tmp_path / "other"))
    async with crew_at(home) as crew:
        await crew.type(f"25k<f8>w{tmp_path}<enter>")
    async with crew_at(other) as crew:
        await crew.type(f"<f8>r{tmp_path / 'nothing'}<enter>")
        await crew.sees("no such file")
        await crew.type(f"<ctrl+u>{tmp_path / 'deshka-2023-06-20.bundle'}<enter><f2>")
        await crew.sees("k Chinook 25 25")


async def test_season_screen_has_goals_charts_the_rule_and_open_days(clock, station, home):
    made_up.add_totals(station, 2022)
    closed_day(station, june(16), 4490)
    closed_day(station, june(17), 10)
    count(station, june(19), 0)
    async with crew_at(home) as crew:
        await crew.type("<f7>")
        await crew.sees("Chinook 2023: 4,500 fish, 50% of the lower goal")
        await crew.sees("Not closed: 18 Jun, 19 Jun")
        await crew.type("2")
        await crew.sees("lower escapement goal")
        await crew.type("3564")
        await crew.sees("17 Jun complete 10 4,500 0/149 44 yes 1")
        await crew.sees("18 Jun not counted - 4,500")
        await crew.type("<left>s")
        await crew.sees("Coho 2022")


@pytest.mark.parametrize("size", [(80, 24), (160, 50), (40, 10)])
async def test_every_screen_and_its_help_open_at_any_size(clock, station, home, size):
    async with crew_at(home, size) as crew:
        helps = set()
        for key in range(2, 9):
            await crew.type(f"<f{key}>")
            assert ("Enlarge the window" in crew.screen) == (size[0] < 80)
            await crew.type("<f1>")
            helps.add(crew.screen)
        await crew.type("<f2>k")
    assert (len(helps), station.day(june(20)).counted("chinook")) == (7, 1)


async def test_daylight_theme_is_in_the_palette_and_is_remembered(station, home):
    async with crew_at(home) as crew:
        await crew.type("<ctrl+p>daylight")
        await crew.until(lambda: "Black on white" in crew.screen and "Pinks\n" not in crew.screen)
        await crew.type("<enter>")
        await crew.until(lambda: station.log.recall("daylight"))
    async with crew_at(home) as crew:
        assert not crew.app.current_theme.dark


@needs_a_terminal
def test_killed_in_the_middle_of_a_tally_every_fish_shown_is_there(station, home):
    with Terminal(command_line(home.folder)) as terminal:
        terminal.wait_for("Chinook")
        for _ in range(60):
            terminal.type("k")
            terminal.read(0.004)
        terminal.wait_for(r"Chinook +[0-9]")
        terminal.type("k" * 200)
        terminal.read(0.03)
        terminal.kill()
        shown = max(map(int, re.findall(r"Chinook +([0-9]+) +[0-9]", terminal.text)))
    kept = station.day(station.today()).counted("chinook")
    assert 0 < shown <= kept <= 260
    with Terminal(command_line(home.folder)) as terminal:
        terminal.wait_for(rf"Chinook +{kept} +{kept}")
        assert not station.log.drafts()


@needs_a_terminal
def test_unexpected_error_keeps_the_draft_and_says_where_its_log_is(station, home):
    bug = "from fieldapp.tui.screens.water import WaterScreen; WaterScreen.show = None"
    with Terminal(command_line(home.folder, before=bug)) as terminal:
        terminal.wait_for("Chinook")
        terminal.type("7k\x1b[15~")
        terminal.wait_for("errors.log")
        assert terminal.process.wait(30) == 1
        assert "Traceback" not in terminal.text
    assert "TypeError" in (home.folder / "errors.log").read_text("utf-8")
    assert station.day(station.today()).counted("chinook") == 7


@needs_a_terminal
def test_terminal_is_rung_once_for_a_saved_fish_and_three_times_for_a_refusal(station, home):
    with Terminal(command_line(home.folder)) as terminal:
        terminal.wait_for("Chinook")
        for key, bells in (("k", 1), ("z", 3)):
            terminal.forget()
            terminal.type(key)
            terminal.wait_for(rf"(?s)(\a.*){{{bells}}}")
            terminal.read(0.5)
            assert terminal.text.count("\a") == bells


@needs_a_terminal
def test_no_color_draws_no_colour(station, home):
    with Terminal(command_line(home.folder), {"NO_COLOR": "1"}) as terminal:
        terminal.wait_for("Still to do")
        terminal.type("7k")
        terminal.wait_for("Saved")
        # A read can end in the middle of a number, so only whole codes are taken.
        colours = re.findall(r"[34]8;2;([0-9]+);([0-9]+);([0-9]+)[;m]", terminal.raw)
        assert colours
        assert all(red == green == blue for red, green, blue in colours)


@needs_a_terminal
@pytest.mark.parametrize("ending", ["quit", "kill"])
def test_demo_is_marked_serves_its_office_and_leaves_nothing(home, tmp_path, ending):
    (scratch := tmp_path / "scratch").mkdir()
    with (
        Terminal(command_line(home.folder, "demo"), {"TMPDIR": str(scratch)}) as terminal,
        requests.Session() as web,
    ):
        url = terminal.wait_for(r"Office: (http://127\.0\.0\.1:[0-9]+) +sign in: trainer")[1]
        terminal.wait_for("MADE UP")
        terminal.wait_for("Weir stays in for Coho")
        web.trust_env = False
        assert "Sign in" in web.get(url).text
        if ending == "quit":
            terminal.type("\x11")
            terminal.wait_for("are gone")
        else:
            terminal.kill()
        eventually(lambda: not list(scratch.iterdir()))
        eventually(lambda: refuses(url))
    assert not home.folder.exists()


def refuses(url):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", int(url.rpartition(":")[2]))) != 0
