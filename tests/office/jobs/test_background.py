"""The office's jobs in their own process."""

import os
import signal
from pathlib import Path

import pytest

from fieldapp.station.link import office_link
from tests.processes import eventually, with_children
from tests.stories import closed_day, june

pytestmark = pytest.mark.skipif(not Path("/proc/self/task").exists(), reason="reads Linux's /proc")


def worker_of(office):
    return next(iter(with_children(office.process.pid)[1:]), None)


def running(pid):
    stat = Path(f"/proc/{pid}/stat")
    return stat.exists() and stat.read_text("ascii").rpartition(")")[2].split()[0] != "Z"


def test_worker_that_dies_is_started_again_and_none_outlives_the_office(station, home, office):
    office.kill()
    office.start(before="import fieldapp.office.jobs.background as b; b._RESTART_SECONDS = 0.1")
    os.kill(first := eventually(lambda: worker_of(office)), signal.SIGKILL)
    second = eventually(lambda: (found := worker_of(office)) != first and found)
    closed_day(station, june(19), 157)
    office.pair(home)
    office_link.sync_now(home)
    eventually((office.home.folder / "reports" / "deshka" / "2023-06-19.txt").exists)
    assert "being started again" in office.output.read_text("utf-8")
    office.kill()
    eventually(lambda: not running(second))
