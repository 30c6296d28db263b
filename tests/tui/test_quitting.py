"""Nothing that the app set going may outlast it, whenever the crew quits."""

import asyncio

import pytest
from textual.worker import WorkerFailed

from fieldapp.tui.app import WeirApp
from fieldapp.tui.workers import tally
from tests.stories import june
from tests.tui.driving import crew_at


async def test_quitting_straight_after_a_fish_is_no_error(clock, station, home, monkeypatch):
    monkeypatch.setattr(tally, "LULL_SECONDS", 0.5)
    async with crew_at(home) as crew:
        await crew.type("kk")
    await asyncio.sleep(tally.LULL_SECONDS + 0.1)
    assert crew.app.failure == ""
    assert station.day(june(20)).counted("chinook") == 2


@pytest.mark.parametrize("way", ["do", "aside"])
async def test_job_that_comes_after_quitting_is_dropped_and_is_no_error(clock, station, home, way):
    app, ran = WeirApp(home), []
    async with app.run_test():
        pass
    late = asyncio.create_task(getattr(app.writer, way)(ran.append))
    await asyncio.wait([late])
    assert late.cancelled()
    assert not ran


async def quit_during(home, late):
    """Do `late` with the Count screen, in a worker that goes on while the screens close."""
    app = WeirApp(home)

    async def work(screen):
        while app.screen_stack:
            await asyncio.sleep(0)
        late(screen)

    async with app.run_test():
        app.run_worker(work(app.screen))
    return app


@pytest.mark.parametrize(
    "late",
    [lambda screen: screen.query_one("#message"), lambda screen: screen.app.screen],
    ids=["widget", "screen"],
)
async def test_work_that_finds_its_screen_closed_by_quitting_is_no_error(
    clock, station, home, late
):
    assert (await quit_during(home, late)).failure == ""


async def test_any_other_error_while_quitting_is_still_reported(clock, station, home):
    with pytest.raises(WorkerFailed):
        await quit_during(home, lambda _: 1 / 0)
    assert "ZeroDivisionError" in (home.folder / "errors.log").read_text()


async def test_dialog_that_opens_as_the_app_exits_is_no_error(clock, station, home):
    async with crew_at(home) as crew:
        crew.app.action_ask("day")
        crew.app.exit()
        await crew.until(lambda: not crew.app.is_running)
    assert crew.app.failure == ""
