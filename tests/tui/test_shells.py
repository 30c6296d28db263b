"""On Windows a shell would share the screens' console, and reset the modes that give it keys."""

import subprocess
import sys

import pytest

from fieldapp.tui.keyboard.shells import no_shells
from tests.analysis.made_up import enter_counts, enter_fish, fish, june
from tests.processes import clock_at, command_line
from tests.tui.terminal import Terminal, needs_a_terminal

WATCHED = """
import sys, tests.windows
tests.windows.plotext_and_platform()
def note(event, about):
    if event == "os.system" or (event == "subprocess.Popen" and about[1][0] == "/bin/sh"):
        print(about[:2], file=open({log!r}, "a"), flush=True)
sys.addaudithook(note)
"""


@pytest.mark.skipif(sys.platform == "win32", reason="needs no stand-in")
def test_stand_in_starts_the_shells_that_windows_would(tmp_path):
    log = tmp_path / "shells"
    code = WATCHED.format(log=str(log)) + "import plotext, pandas"
    subprocess.run([sys.executable, "-c", code], check=True)
    assert "['/bin/sh', '-c', '']" in log.read_text("utf-8")
    assert "['/bin/sh', '-c', 'ver']" in log.read_text("utf-8")


@needs_a_terminal
def test_charts_and_analyses_start_no_shell(clock, station, home, tmp_path):
    enter_counts(station, {june(1): 100})
    enter_fish(station, fish(1, "FFFM", 700))
    log = tmp_path / "shells"
    before = WATCHED.format(log=str(log)) + clock_at(clock())
    with Terminal(command_line(home.folder, before=before)) as terminal:
        terminal.wait_for("Still to do")
        terminal.type("\x1b[18~")
        terminal.wait_for("hard date.*a ages")
        terminal.type("a")
        terminal.wait_for("No scale has been aged")
        terminal.type("\x1b[19~")
        terminal.wait_for("Safekeeping")
    assert not log.exists(), log.read_text("utf-8")


def test_other_programs_still_start_and_so_does_a_shell_once_the_screens_are_gone():
    with no_shells():
        assert subprocess.call([sys.executable, "-c", "raise SystemExit(3)"]) == 3
        assert subprocess.call("exit 4", shell=True) == 1
        with pytest.raises(OSError, match="shell"):
            subprocess.check_output("exit 4", shell=True)
    assert subprocess.call("exit 4", shell=True) == 4
