"""The part of `doctor` that needs a person."""

import pytest
from textual.worker import WorkerFailed

from fieldapp.doctor.tryout import Tryout
from fieldapp.tui.sounds import Sound, Speaker
from fieldapp.tui.widgets.charts import DayChart
from tests.doctor.test_checks import FEW_LIBRARIES, said
from tests.processes import command_line
from tests.tui.terminal import Terminal, needs_a_terminal
from tests.tui.test_shells import WATCHED

KEYS = [f"f{n}" for n in range(1, 11)]
XTERM = [*(f"\x1bO{c}" for c in "PQRS"), *(f"\x1b[{n}~" for n in (15, 17, 18, 19, 20, 21))]


@needs_a_terminal
def test_every_key_is_asked_for_twice_in_a_real_terminal_and_no_shell_starts(home, tmp_path):
    log = tmp_path / "shells"
    before = WATCHED.format(log=str(log)) + FEW_LIBRARIES
    with Terminal(command_line(home.folder, "doctor", before=before)) as terminal:
        terminal.wait_for(r"Press F1 \(before a chart\)")
        log.unlink(missing_ok=True)  # One that ran before the screen opened did no harm.
        terminal.type("".join(XTERM))
        terminal.wait_for("Is there a hump")
        terminal.wait_for("[\u2801-\u28ff]")
        terminal.type("y" + "".join(XTERM))
        terminal.wait_for("\a")
        terminal.type("yyyyy")
        terminal.wait_for("Send this report")
        assert terminal.process.wait(60) == 0
    assert "ok      Keys       F1 to F10 all arrive, before a chart" in terminal.text
    assert "ok      Keys       F1 to F10 all arrive, after a chart" in terminal.text
    assert "ok      Sounds" in terminal.text
    assert not log.exists()


async def test_whatever_the_person_misses_is_reported(clock, monkeypatch):
    played = []
    monkeypatch.setattr(Speaker, "play", lambda _, sound: played.append(sound))
    async with Tryout().run_test(size=(70, 24)) as pilot:
        app = pilot.app
        await pilot.press(*KEYS, "n", "f2", "enter", *KEYS[1:9], "enter", *"yrnYyn")
        await app.workers.wait_for_complete()
    assert played == [Sound.SAVED, Sound.REFUSED, Sound.REFUSED, Sound.START, Sound.END]
    lines = said(app.findings).splitlines()
    assert [line.split(".")[0] for line in lines] == [
        "ok Keys: F1 to F10 all arrive, before a chart",
        "FAILED Chart: It is not drawn properly",
        "FAILED Keys: F1 and F10 did not arrive, after a chart",
        'FAILED Sounds: Not heard: "refused"',
        lines[4].split(".")[0],
        "FAILED Window: 70 columns by 24 rows",
    ]
    assert lines[4].startswith("FAILED Clock: It is not ")


async def test_chart_that_breaks_the_screen_fails(monkeypatch):
    monkeypatch.setattr(DayChart, "draw", None)
    with pytest.raises(WorkerFailed):
        async with (app := Tryout()).run_test() as pilot:
            await pilot.press(*KEYS)
            await app.workers.wait_for_complete()
    assert said(app.findings).endswith("FAILED By hand: The screen stopped with an error.")


async def test_stopping_early_is_not_taken_for_a_pass():
    async with Tryout().run_test() as pilot:
        await pilot.press("f1", "ctrl+q")
    assert said(pilot.app.findings).startswith("warning By hand: Stopped before")
