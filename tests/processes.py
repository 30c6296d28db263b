"""fieldapp as real processes."""

import json
import os
import re
import subprocess
import sys
import time
from pathlib import Path

from fieldapp.office.access import laptops
from fieldapp.office.database import Office
from fieldapp.station.home import Home
from fieldapp.station.link import office_link
from tests import forking

_FIRST_PATH = os.environ.get("PYTHONPATH")
_SETS_THE_CLOCK = re.compile(r"import time, fieldapp.station.clock as c; c.pretend\([^;\n]*\)")


def command_line(folder, *arguments, before="", python=None):
    """`before` is Python that runs first in the process, to set its clock or its limits.

    `python` is that of another release's environment, which must not see this checkout.
    """
    start = (
        ["-c", f"{before}\nfrom fieldapp.cli.main import main; main()"]
        if before
        else ["-m", "fieldapp"]
    )
    return [
        *([str(python), "-I"] if python else [sys.executable]),
        *start,
        "--home",
        str(folder),
        *map(str, arguments),
    ]


def clock_at(seconds):
    """For `before`: the process starts at this time."""
    return f"import time, fieldapp.station.clock as c; c.pretend({seconds} - time.time())"


class Command:
    def __init__(self, folder, python=None):
        self.folder, self.python = folder, python

    def run(self, *arguments, before="", env=None):
        """With `env`, or a `before` that does more than set the clock, it starts from nothing."""
        usual = not (env or self.python) and os.environ.get("PYTHONPATH") == _FIRST_PATH
        plain = usual and (not before or _SETS_THE_CLOCK.fullmatch(before))
        if forking.AVAILABLE and plain:
            done = forking.run(["--home", str(self.folder), *map(str, arguments)], 240, before)
        else:
            done = subprocess.run(
                command_line(self.folder, *arguments, before=before, python=self.python),
                capture_output=True,
                encoding="utf-8",
                stdin=subprocess.DEVNULL,
                env=os.environ | (env or {}),
                timeout=240,
            )
        assert "Traceback" not in done.stderr, done.stderr
        assert "unexpected error" not in done.stderr, (self.folder / "errors.log").read_text(
            "utf-8"
        )
        return done

    def __call__(self, *arguments, **options):
        done = self.run(*arguments, **options)
        assert done.returncode == 0, done.stderr
        return done

    def refused(self, *arguments, **options):
        """The message of a command that must fail."""
        done = self.run(*arguments, **options)
        assert done.returncode != 0, done.stdout
        return done.stderr

    def json(self, *arguments, **options):
        return json.loads(self(*arguments, **options).stdout)


class RunningOffice:
    """`office serve` on a free loopback port, which it keeps when it is started again."""

    def __init__(self, folder, python=None):
        self.home = Home(folder)
        self.command = Command(folder, python)
        self.process = None
        self.port = 0

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.kill()

    def start(self, *arguments, before="", env=None):
        self.home.folder.mkdir(parents=True, exist_ok=True)
        self.output = self.home.folder.with_suffix(".stderr")
        with self.output.open("ab") as errors:
            self.process = subprocess.Popen(
                command_line(
                    self.home.folder,
                    "office",
                    "serve",
                    "--port",
                    self.port,
                    *arguments,
                    before=before,
                    python=self.command.python,
                ),
                stdout=subprocess.PIPE,
                stderr=errors,
                encoding="utf-8",
                env=os.environ | (env or {}),
            )
        line = self.process.stdout.readline()
        assert line, self.output.read_text("utf-8")
        self.url = line.split()[-1]
        self.port = int(self.url.rpartition(":")[2])

    def kill(self):
        if self.process:
            self.process.kill()
            self.process.wait()
            self.process.stdout.close()
            self.process = None

    def code(self, station="deshka", url=None, pin=""):
        return str(laptops.add_station(Office(self.home), station, url or self.url, pin))

    def pair(self, home, station="deshka", url=None):
        return office_link.pair(home, self.code(station, url))

    def open(self, station="deshka", by="OF"):
        return self.home.open(station, by)


def eventually(check, seconds=60, every=0.05):
    """Wait for what another process does in its own time. Returns what `check` last gave."""
    deadline = time.monotonic() + seconds
    while not (found := check()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(every)
    return found


def disk_full_at(size):
    """For `before`: no file can grow past `size` bytes, which is how a full disk looks."""
    return f"import resource; resource.setrlimit(resource.RLIMIT_FSIZE, ({size}, -1))"


def clock_ahead(seconds):
    """For `before`: the process's clock is wrong."""
    return f"import time; true = time.time; time.time = lambda: true() + {seconds}"


NOT_AS_ROOT = """
import os, ctypes
if os.getuid() == 0:  # Root may write anywhere, until it gives up its capabilities.
    ctypes.CDLL(None).capset((ctypes.c_uint32 * 2)(0x20080522, 0), (ctypes.c_uint32 * 6)())
"""


def with_children(pid):
    """A process and its workers. Linux only."""
    lists = Path(f"/proc/{pid}/task").glob("*/children")
    return [pid, *(int(child) for one in lists for child in one.read_text("ascii").split())]
