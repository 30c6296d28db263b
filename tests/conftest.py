"""Fixtures for every package. All data that tests enter is made up."""

import os
import re

import pytest
from hypothesis import settings

from fieldapp.station import clock as station_clock
from fieldapp.station.home import Home
from fieldapp.station.plan.plan_file import read_plan
from fieldapp.station.plan.planning import start_station
from tests.processes import Command, RunningOffice
from tests.stories import FakeClock

os.environ.setdefault("OMP_NUM_THREADS", "1")
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture
def clock(monkeypatch):
    """This process's clock, stopped at noon on 20 June 2023 in Alaska until it is `set`."""
    fake = FakeClock("2023-06-20 12:00")
    monkeypatch.setattr(station_clock, "system_time", fake)
    return fake


@pytest.fixture
def home(tmp_path):
    return Home(tmp_path / "camp")


@pytest.fixture
def station(home):
    """An empty Deshka station in `home`, with AB at the keyboard."""
    with start_station(home.camp_file, read_plan("deshka"), "AB") as opened:
        yield opened


@pytest.fixture
def tower(home):
    """An empty Salcha station in `home`."""
    with start_station(home.camp_file, read_plan("salcha"), "AB") as opened:
        yield opened


@pytest.fixture
def fieldapp(home):
    """The command as a real process, in `home`: `fieldapp("count", "king", 3).stdout`."""
    return Command(home.folder)


@pytest.fixture
def office(tmp_path):
    """A real office process on loopback."""
    with RunningOffice(tmp_path / "office") as running:
        running.start()
        yield running


def pytest_addoption(parser):
    parser.addoption(
        "--only-data-may-skip",
        action="store_true",
        help="Fail a test that skips for any reason but absent real data or history.",
    )


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    strict = item.config.getoption("--only-data-may-skip")
    if (
        strict
        and report.skipped
        and not re.search("real data|repository's history", str(report.longrepr))
    ):
        report.outcome = "failed"
    return report
