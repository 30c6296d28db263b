"""A refusal can be neither misheard nor overlooked."""

import asyncio
import sys
import threading

import pytest

from fieldapp.tui import base_app
from fieldapp.tui.sounds import Sound, Speaker
from tests.stories import june
from tests.tui.driving import crew_at
from tests.windows import as_windows


class Winsound:
    """A beep lasts until the test lets it end."""

    def __init__(self):
        self.heard, self.threads, self.broken = [], set(), False
        self.may_end = threading.Event()

    def Beep(self, hertz, milliseconds):
        if self.broken:
            raise RuntimeError("Failed to beep")
        assert 37 <= hertz <= 32767
        self.threads.add(threading.current_thread())
        self.heard.append((hertz, milliseconds))
        self.may_end.wait(60)


@pytest.fixture
def winsound(monkeypatch):
    as_windows("fieldapp.tui.sounds", monkeypatch.setattr)
    monkeypatch.setitem(sys.modules, "winsound", stand_in := Winsound())
    yield stand_in
    stand_in.may_end.set()


async def test_windows_plays_tones_that_hold_up_no_key_and_build_no_backlog(
    winsound, clock, station, home
):
    async with crew_at(home) as crew:
        bells = []
        crew.app.bell = lambda: bells.append(1)
        await crew.type("k")
        await crew.until(lambda: winsound.heard)
        for key in "kkkzkk":
            await crew.type(key)
        assert station.day(june(20)).counted("chinook") == 6  # While the first beep still lasts.
        winsound.may_end.set()
        await crew.until(lambda: len(winsound.heard) >= 5)
    assert winsound.heard == [*Sound.SAVED.tones * 2, *Sound.REFUSED.tones]
    assert threading.current_thread() not in winsound.threads
    assert not bells


def test_no_two_sounds_have_the_same_tune():
    assert len({tuple(hertz for hertz, _ in sound.tones) for sound in Sound}) == 4


async def test_bell_rings_where_windows_cannot_beep(winsound):
    winsound.broken, bells = True, asyncio.Queue()
    Speaker(lambda: bells.put_nowait("ding")).play(Sound.REFUSED)
    assert [await asyncio.wait_for(bells.get(), 60) for _ in range(3)] == ["ding"] * 3


async def test_refusal_is_boxed_and_outlasts_the_next_fish(clock, station, home, monkeypatch):
    monkeypatch.setattr(base_app, "REFUSAL_SECONDS", 600)
    async with crew_at(home) as crew:
        await crew.type("z")
        await crew.sees("═ REFUSED ═")
        await crew.type("k")
        await crew.sees("═ REFUSED A MOMENT AGO ═")
        await crew.sees("nothing was counted")
        await crew.sees("Since then: Saved +1 Chinook")
        monkeypatch.setattr(base_app, "REFUSAL_SECONDS", 0)
        await crew.type("z")
        await crew.type("k")
        await crew.until(lambda: "═" not in crew.screen)
        await crew.sees("Saved +1 Chinook")


async def test_fish_that_were_kept_are_not_called_refused(clock, station, home):
    async with crew_at(home) as crew:
        await crew.type("k" * 40)
        await crew.sees("A KEY WAS HELD DOWN")
        assert "═ ATTENTION ═" in crew.screen
        assert "REFUSED" not in crew.screen


async def test_dialog_heads_its_refusal_too(clock, station, home):
    async with crew_at(home) as crew:
        await crew.type("<f9>never<enter>")
        await crew.sees("═ REFUSED ═")
