import pytest

from fieldapp.station.home import Home
from fieldapp.station.plan.plan_file import read_plan
from fieldapp.station.plan.planning import start_station


@pytest.fixture
def other(tmp_path):
    """A second, empty copy of the Deshka station."""
    with start_station(Home(tmp_path / "other").camp_file, read_plan("deshka"), "CD") as opened:
        yield opened
