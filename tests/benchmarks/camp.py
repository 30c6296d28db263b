"""The camp's speed, in real processes and a real pseudo-terminal, on made-up seasons."""

import compileall
import os
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from datetime import datetime
from pathlib import Path

from fieldapp.demo import made_up
from fieldapp.station import history
from fieldapp.station.home import Home
from fieldapp.station.plan.planning import change_plan
from tests.processes import RunningOffice, clock_at, command_line, with_children
from tests.stories import ALASKA
from tests.tui.terminal import Terminal

NOW = datetime(2026, 9, 7, 20, 30, tzinfo=ALASKA)  # The end of a full day of a full season.
AT_NOW = clock_at(NOW.timestamp())
ROUNDS, KEYS = 25, 30

BARE_APP = """
import sys
from textual.app import App
from textual.widgets import Static

class Bare(App):
    fish = 0

    def compose(self):
        yield Static("Lamprey 0 0")

    def on_key(self):
        self.fish += 1
        if db:
            db.execute("UPDATE tally SET fish = ?", (self.fish,))
        self.query_one(Static).update(f"Lamprey {self.fish} {self.fish}", layout=False)

db = None
if sys.argv[1:]:
    import sqlite3
    db = sqlite3.connect(sys.argv[1], isolation_level=None)
    db.executescript("PRAGMA synchronous=EXTRA; DROP TABLE IF EXISTS tally;"
                     "CREATE TABLE tally (fish); INSERT INTO tally VALUES (0)")
Bare().run()
"""


def make_camp(folder, seasons):
    home = Home(folder)
    with made_up.start_made_up_station(home.camp_file) as station:
        change_plan(station, {"auto_sync": False}, "benchmark")
        with station.log.writing():
            for year in range(NOW.year - seasons + 1, NOW.year):
                made_up.add_crew_season(station, year)
            station.log.db.execute("UPDATE entries SET sent = 1")
            made_up.add_crew_season(station, NOW.year, until=NOW)
            station.log.remember("last_entry", 0)
        history.all_problems(station)  # As after any first use: the caches are filled.
        history.keep_outlines(station, NOW.year)
        for species in station.plan.species:
            history.whole_days(station, species)
        print(
            f"  {seasons} seasons: {station.log.position():,} entries, "
            f"{home.camp_file.stat().st_size / 1e6:.0f} MB"
        )
    return home


class Tallying(Terminal):
    """Counts lamprey, of which the made-up seasons have none."""

    def __init__(self, command):
        began = time.perf_counter()
        super().__init__(command)
        self.fish = int(self.wait_for(r"Lamprey +(?:-|[0-9,]+) +([0-9,]+)")[1].replace(",", ""))
        self.key()
        self.launch = time.perf_counter() - began

    def key(self, times=1):
        """Seconds from the key until its fish is drawn."""
        self.forget()
        self.fish += times
        began = time.perf_counter()
        self.type("l" * times)
        self.wait_for(rf"Lamprey +[0-9,]+ +{self.fish:,}\b")
        return time.perf_counter() - began

    def keys(self, count):
        # At no fixed rhythm, which would fall into step with the screen's frames.
        return [(self.read(0.05 + n % 7 * 0.007), self.key())[1] for n in range(count)]


def p95(seconds):
    return statistics.quantiles(seconds, n=20)[-1]


def compare(what, ours, baseline, against, target):
    verdict = "met" if ours <= target * baseline else "MISSED"
    print(
        f"{what}: {ours * 1000:.1f} ms; {against}: {baseline * 1000:.1f} ms; "
        f"{ours / baseline:.2f} times, target {target}: {verdict}"
    )


def launches_and_keys(commands):
    """Taking turns, so that the machine's moods fall on all alike."""
    launches, keys = ({name: [] for name in commands} for _ in range(2))
    for _ in range(ROUNDS):
        for name, command in commands.items():
            with Tallying(command) as terminal:
                launches[name].append(terminal.launch)
                keys[name] += terminal.keys(0 if name == "bare" else KEYS)
    return {name: statistics.median(found) for name, found in launches.items()}, keys


def status_times(homes):
    times = [[] for _ in homes]
    for _ in range(ROUNDS):
        for home, found in zip(homes, times, strict=True):
            began = time.perf_counter()
            subprocess.run(
                command_line(home.folder, "status", "--json", before=AT_NOW),
                check=True,
                capture_output=True,
            )
            found.append(time.perf_counter() - began)
    return map(statistics.median, times)


def keys_during_a_sync(home, folder, baseline):
    """While all thirty seasons go to an empty office over loopback, in turns with the baseline."""
    with RunningOffice(folder) as office, Tallying(baseline) as bare:
        office.start(before=f"{AT_NOW}\nimport os; os.nice(19)")  # It is another machine, really.
        office.pair(home, "demo")
        with Tallying(command_line(home.folder, before=AT_NOW)) as terminal, home.open() as station:
            terminal.read(5)
            terminal.type("\x1b[19~s\x1bOQ")  # F8, s, F2
            terminal.wait_for("Syncing")
            terminal.read(0.3)
            ours, theirs = [], []
            for _ in range(ROUNDS):
                ours += terminal.keys(KEYS)
                app = with_children(terminal.process.pid)
                for pid in app:  # Or the sync would slow the baseline.
                    os.kill(pid, signal.SIGSTOP)
                theirs += bare.keys(KEYS)
                for pid in app:
                    os.kill(pid, signal.SIGCONT)
            assert not station.log.recall("contact")["complete_at"], "The sync ended too soon."
        with Home(folder).open("demo") as copy:
            print(f"  {copy.log.position():,} entries reached the office under {len(ours)} keys")
    return p95(ours), p95(theirs)


def burst(home):
    with Tallying(command_line(home.folder, before=AT_NOW)) as terminal, home.open() as station:
        before = station.day(NOW.date()).counted("grayling") or 0
        # The sum is right only if each digit reaches its own key: 50 x (1 + 2 + 34 - 5) grayling.
        terminal.type("g2g34g-5gl" * 50)
        terminal.fish += 50
        seconds = terminal.key()
        got = station.day(NOW.date()).counted("grayling") - before
    print(
        f"A burst of 500 keys: {got:,} of 1,600 fish, in {seconds:.2f} s: "
        f"{'met' if got == 1600 else 'MISSED'}"
    )


def idle(home, seconds=60):
    def used(pid):
        fields = Path(f"/proc/{pid}/stat").read_text("ascii").rpartition(")")[2].split()
        return (int(fields[11]) + int(fields[12])) / 100

    with Tallying(command_line(home.folder, before=AT_NOW)) as terminal:
        terminal.read(8)
        before = used(terminal.process.pid)
        terminal.read(seconds)
        share = (used(terminal.process.pid) - before) / seconds * 100
        state = Path(f"/proc/{terminal.process.pid}/status").read_text("ascii")
    peak = int(state.partition("VmHWM:")[2].split()[0]) / 1024
    verdict = "met" if share < 1 and peak < 150 else "MISSED"
    print(f"Idle: {share:.2f}% of a core, {peak:.0f} MB at most; targets 1% and 150 MB: {verdict}")


def main():
    if sys.platform != "linux":
        print(
            "The camp's benchmark reads /proc and needs a pseudo-terminal, so it runs on "
            "Linux only."
        )
        return
    for package in ("fieldapp", "schemas", "sync"):  # As pip does on installing.
        compileall.compile_dir(Path(__file__).parents[2] / package, quiet=1)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        usual, large = make_camp(folder / "30", 30), make_camp(folder / "300", 300)
        committing = [sys.executable, "-c", BARE_APP, folder / "bare.db"]
        launch, keys = launches_and_keys(
            {
                "bare": [sys.executable, "-c", BARE_APP],
                "commit": committing,
                "usual": command_line(usual.folder, before=AT_NOW),
                "large": command_line(large.folder, before=AT_NOW),
            }
        )
        bare = "a bare repaint and one commit"
        compare(
            "Launch to the first fish", launch["usual"], launch["bare"], "a minimal Textual app", 2
        )
        compare("Keystroke, 95th percentile", p95(keys["usual"]), p95(keys["commit"]), bare, 2)
        compare("Launch, 300 seasons", launch["large"], launch["usual"], "30 seasons", 1.2)
        compare("Keystroke, 300 seasons", p95(keys["large"]), p95(keys["usual"]), "30 seasons", 1.2)
        compare("status, 300 seasons", *status_times([large, usual]), "30 seasons", 1.2)
        burst(usual)
        idle(usual)
        during = keys_during_a_sync(usual, folder / "office", committing)
        compare("Keystroke during a sync", *during, bare, 2)


if __name__ == "__main__":
    main()
