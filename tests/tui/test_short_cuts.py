"""What is done for speed must show and do the same as the long way round."""

import asyncio

import pytest

from fieldapp.station.planning import change_plan
from fieldapp.tui import pace
from fieldapp.tui.panel import Steady
from tests.tui.driving import crew_at


def painted(crew):
    return [list(strip.simplify()) for strip in crew.app.screen._compositor.render_strips()]


@pytest.mark.parametrize("size", [(80, 24), (140, 40), (60, 12)])
@pytest.mark.parametrize("name", ["Chinook", "Łuk'ece'e", "大鱗"])
async def test_rows_repainted_for_a_key_look_as_if_drawn_anew(clock, station, home, size, name):
    change_plan(station, {"species.chinook.name": name}, "test")
    async with crew_at(home, size) as crew:
        for keys in ("k", "8k", "k", "990k", "-1001k", "u", "c", "cs"):
            await crew.type(keys)
        await crew.until(lambda: not crew.app.desk.view.counts_only)
        await crew.settled()
        assert "1,000     1,000" in crew.screen
        quick = painted(crew)
        for widget in crew.app.screen.query(Steady):
            widget.notify_style_update()
            widget.refresh()
        await crew.settled()
        assert painted(crew) == quick


async def test_row_can_still_be_clicked_after_its_figures_have_moved(clock, station, home):
    async with crew_at(home) as crew:
        await crew.type("c")
        await crew.pilot.click("#counts", offset=(5, 2))
        await crew.settled()
    assert station.day(station.today()).counted("coho") == 2


async def test_page_that_was_hidden_takes_on_a_new_theme(clock, station, home):
    async with crew_at(home) as crew:
        await crew.type("k<f5>")
        await crew.app.action_switch("daylight")
        await crew.type("<f2>k")
        grounds = {part.style.bgcolor.get_truecolor() for row in painted(crew) for part in row}
    assert min(min(colour) for colour in grounds) > 128


async def test_sync_gives_way_to_fish_and_not_to_other_keys(clock, station, home, monkeypatch):
    for name, seconds in (("_COUNTING", 600), ("_HELD", 0), ("_LONGEST_FOR_A_FISH", 0)):
        monkeypatch.setattr(pace, name, seconds)
    async with crew_at(home) as crew:
        assert not crew.app.pace.give_way()
        await crew.type("k")
        assert crew.app.pace.give_way()
        await crew.type("<f8>")
        assert not crew.app.pace.give_way()


async def test_under_a_long_count_a_sync_goes_on_after_a_fish(clock, station, home, monkeypatch):
    for name, seconds in (("_COUNTING", 600), ("_HELD", 0), ("_LONGEST_FOR_A_FISH", 60)):
        monkeypatch.setattr(pace, name, seconds)
    async with crew_at(home) as crew:
        await crew.type("k")  # An earlier fish says nothing of when the next key comes.
        held = asyncio.create_task(asyncio.to_thread(crew.app.pace.give_way))
        await asyncio.sleep(0.2)
        assert not held.done()
        for _ in range(200):
            await crew.type("k")
            if (await asyncio.wait([held], timeout=0.1))[0]:
                break
        assert held.result()
