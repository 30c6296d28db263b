"""A station's pages with 31 real Deshka seasons, in units of `python -c "import pandas"`."""

import os
import re
import statistics
import sys
import tempfile
import time
from datetime import datetime
from pathlib import Path

from fieldapp.office.access import accounts
from fieldapp.office.database import Office
from fieldapp.office.pages import routes
from fieldapp.station.plan.plan_file import read_plan
from fieldapp.station.plan.planning import start_station
from tests.benchmarks.importing import pandas_starts
from tests.benchmarks.office import set_clock, timed
from tests.office.staff import PASSWORD, Visitor
from tests.processes import RunningOffice, with_children
from tests.real_data import FOLDER
from tests.stories import ALASKA

FILES = {"counts_1995-2025.csv": "", "chinook_2023_asl.csv": "chinook"}
NOW = datetime(2026, 1, 15, 9, tzinfo=ALASKA)
QUERY = "?species=chinook&season=2023"
FIRST, LATER, BACKGROUND = 4, 1, 100
QUIET_SECONDS = 15


def processor_seconds(office):
    """Of the office and its worker. Linux only."""
    states = (
        Path(f"/proc/{pid}/stat").read_text("ascii") for pid in with_children(office.process.pid)
    )
    ticks = sum(int(n) for state in states for n in state.rpartition(")")[2].split()[11:15])
    return ticks / os.sysconf("SC_CLK_TCK")


def until_idle(office):
    """Seconds until it last did any work to speak of."""
    began = busy = time.monotonic()
    while time.monotonic() - busy < QUIET_SECONDS:
        before = processor_seconds(office)
        time.sleep(0.5)
        if processor_seconds(office) - before > 0.05:
            busy = time.monotonic()
    return busy - began


def import_history(staff):
    for name, species in FILES.items():
        upload = {"file": (name, (FOLDER / "deshka" / name).read_bytes())}
        preview = staff.submit("/stations/deshka/import", "preview", upload, species=species)
        said = staff.send(preview.form("/confirm")).words
        assert "Added" in said, said


def visit(staff, address):
    """The page and every picture on it."""
    page = staff.http.get(staff.url + address)
    assert page.status_code == 200, address
    for picture in re.findall(r'<img[^>]* src="(/[^"]+)"', page.text):
        assert staff.http.get(staff.url + picture).status_code == 200


def main():
    if not all((FOLDER / "deshka" / name).exists() for name in FILES):
        sys.exit(f"This benchmark needs the real files in {FOLDER}.")
    unit = pandas_starts()
    print(f"A unit is {unit:.2f} s")
    with tempfile.TemporaryDirectory() as scratch, RunningOffice(Path(scratch) / "o") as office:
        accounts.add_account(Office(office.home, create=True), "staff", "editor", PASSWORD)
        start_station(office.home.station_file("deshka"), read_plan("deshka")).close()
        office.start(before=set_clock(NOW))
        staff = Visitor(office.url)
        staff.sign_in("staff")
        import_history(staff)
        background = until_idle(office) / unit
        written = sum(one.stat().st_size for one in office.home.folder.glob("reports/*/*")) / 1e6
        print(
            f"Background work after the import: {background:.0f} (target {BACKGROUND}), "
            f"{written:.1f} MB"
        )
        print(f"{'':<16}{'first':>7}{'later':>7}")
        firsts, laters = [], []
        for tab, name in (one for group in routes._TABS.values() for one in group.items()):
            address = f"/stations/deshka{tab}{QUERY}"
            first, *later = (timed(visit, staff, address)[1] / unit for _ in range(6))
            firsts.append(first)
            laters.append(statistics.median(later))
            print(f"{name:<16}{first:7.2f}{laters[-1]:7.2f}")
    print(f"{'Slowest':<16}{max(firsts):7.2f}{max(laters):7.2f} (targets {FIRST} and {LATER})")
    sys.exit(max(firsts) > FIRST or max(laters) > LATER or background > BACKGROUND)


if __name__ == "__main__":
    main()
