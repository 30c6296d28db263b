"""What is done for speed must show and do the same as the long way round."""

import pytest

from fieldapp.station.plan.planning import change_plan
from fieldapp.tui.widgets.panel import Panel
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
        await crew.until(lambda: not crew.app.writer.view.counts_only)
        await crew.settled()
        assert "1,000     1,000" in crew.screen
        quick = painted(crew)
        for widget in crew.app.screen.query(Panel):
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
