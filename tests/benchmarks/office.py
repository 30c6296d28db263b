"""One office for all of Alaska's camps: `python -m tests.benchmarks.office [STATIONS]`.

Every station has ten made-up seasons as a crew enters them. The office is a real process, and it
starts with none of its report files or backups written, so its jobs are at work throughout.
Earlier seasons have already been searched for conflicts, as they would have been in their day.
"""

import shutil
import statistics
import sys
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import date, datetime, timedelta
from pathlib import Path

from fieldapp.demo import made_up
from fieldapp.office.access import accounts
from fieldapp.office.arrivals import note_arrivals
from fieldapp.office.database import Office
from fieldapp.station import clock, history
from fieldapp.station.entering import recording
from fieldapp.station.home import Home
from fieldapp.station.link import office_link
from fieldapp.station.plan.plan_file import read_plan
from fieldapp.station.plan.planning import start_station
from schemas.records import Count
from sync.log import Log
from tests.office.staff import PASSWORD, Visitor
from tests.processes import RunningOffice, eventually, with_children
from tests.stories import ALASKA, ids

SEASONS, AT_ONCE, COUNTS_A_DAY = 10, 50, 40
NOW = datetime(2023, 7, 20, 7, 30, tzinfo=ALASKA)
DAY = date(2023, 7, 19)
NO_JOBS = "; from fieldapp.office.jobs.background import Background as B; B.start = lambda _: None"


def set_clock(when):
    """Here, and as code for the office's process to run first."""
    shift = when.timestamp() - time.time()
    clock.system_time = lambda: time.time() + shift
    return (
        "import time; from fieldapp.station import clock; "
        f"clock.system_time = lambda: time.time() + {shift}"
    )


def seasons_file(folder, seasons):
    """A log with the seasons and no plan, as it is after their syncs, to be copied."""
    home = Home(folder)
    with made_up.start_made_up_station(home.camp_file) as station:
        for year in range(NOW.year - seasons + 1, NOW.year):
            made_up.add_crew_season(station, year)
        made_up.add_crew_season(station, NOW.year, datetime(2023, 7, 19, tzinfo=ALASKA))
        history.all_problems(station)
        with Log.create(path := home.station_file("seasons"), "seasons") as log:
            log.add((one for one in station.log.entries() if one.day > "1"), sent=True)
    note_arrivals(Office(home, create=True), "seasons")
    return path, home.camp_file.with_suffix(".cache")


def copy_station(seasons, path, name):
    path.parent.mkdir(parents=True, exist_ok=True)
    shutil.copy(seasons[0], path)
    shutil.copytree(seasons[1], path.with_suffix(".cache"))
    with Log(path) as log:
        log.db.execute("UPDATE station SET id = ?", (name,))
    own = {"id": name, "name": f"Made-up weir {name}", "made_up": True}
    start_station(path, read_plan("deshka") | own).close()


def fill(office, folder, stations, seasons, camps):
    template, names = (
        seasons_file(folder / "template", seasons),
        [f"s{n:03}" for n in range(stations)],
    )
    for name in names:
        copy_station(template, office.home.station_file(name), name)
    accounts.add_account(Office(office.home, create=True), "staff", "viewer", PASSWORD)
    office.start(before=set_clock(NOW))
    homes = {name: Home(folder / name) for name in names[:camps]}
    for name, home in homes.items():
        copy_station(template, home.camp_file, name)
        office.pair(home, name)
        office_link.sync_now(home)
    return homes


def count_a_day(home, close):
    with home.open(by="AB") as station, station.writing():
        for n in range(1, COUNTS_A_DAY + 1):
            recording.record(station, Count(species="chinook", n=n), DAY)
        if close:
            recording.close_day(station, DAY, "complete")


def timed(work, *arguments):
    began = time.perf_counter()
    return work(*arguments), time.perf_counter() - began


def usual_sync(home):
    count_a_day(home, close=False)
    time.sleep(0.5)  # For what the other office does after its sync.
    return timed(office_link.sync_now, home)[1]


def compare_syncs(when, alone, homes):
    # One laptop at each office, since a laptop's first request in a while costs a commit more.
    pairs = [(usual_sync(alone), usual_sync(homes["s000"])) for _ in range(25)]
    few, many = (statistics.median(times) * 1000 for times in zip(*pairs, strict=True))
    print(f"a sync, {when}: median {many:.0f} ms (one station of one season {few:.0f} ms)")


def morning(staff):
    """Seconds for the page, and whether every station was on it."""
    response, seconds = timed(staff.http.get, staff.url + "/")
    assert response.status_code == 200 and "Needs attention" in response.text
    return seconds, "Still reading" not in response.text


def until_whole(staff):
    """The slowest load of the page, and the seconds until it had every station."""
    loads = []

    def load():
        loads.append(morning(staff))
        time.sleep(0 if loads[-1][1] else 2)  # As the page itself does.
        return loads[-1][1]

    seconds = timed(eventually, load, 1800)[1]
    return max(one for one, _ in loads), seconds


def until_compared(staff):
    def load():
        return "being worked out" not in staff.http.get(staff.url + "/").text

    return timed(eventually, load, 1800, 2)[1]


def all_at_once(office, homes, staff):
    for home in homes.values():
        count_a_day(home, close=True)
    start = threading.Barrier(len(homes) + 1)

    def sync(home):
        start.wait()
        office_link.sync_now(home)

    with ThreadPoolExecutor(len(homes)) as pool:
        syncs = [pool.submit(sync, home) for home in homes.values()]
        start.wait()
        _, seconds = timed(lambda: [one.result() for one in syncs])
    slowest, whole = until_whole(staff)
    lost = doubled = 0
    for name, home in homes.items():
        with Log(home.camp_file) as camp, Log(office.home.station_file(name)) as ours:
            here = ids(ours)
            lost += len(set(ids(camp)) - set(here))
            doubled += len(here) - len(set(ids(camp)) & set(here))
    print(f"{len(homes)} syncs at once: {seconds:.1f} s, {lost} lost, {doubled} doubled (target 0)")
    print(f"  morning page straight after: {slowest:.2f} s; every station in by {whole:.1f} s")
    print(f"  with other years and projections {until_compared(staff):.0f} s after that")


def peak_megabytes(office):
    """Of the office and its worker together."""
    if not Path("/proc/self/task").exists():
        return float("nan")  # Only Linux says.
    states = (
        Path(f"/proc/{pid}/status").read_text("ascii") for pid in with_children(office.process.pid)
    )
    return sum(int(state.split("VmHWM:")[1].split()[0]) for state in states) / 1024


def signed_in(office):
    staff = Visitor(office.url)
    staff.sign_in("staff")
    return staff


def main():
    stations = int(sys.argv[1]) if len(sys.argv) > 1 else 200
    with (
        tempfile.TemporaryDirectory() as scratch,
        RunningOffice(Path(scratch) / "small") as small,
        RunningOffice(Path(scratch) / "large") as large,
    ):
        (alone,) = fill(small, Path(scratch) / "one", 1, 1, 1).values()
        homes = fill(large, Path(scratch) / "many", stations, SEASONS, AT_ONCE)
        with Log(large.home.station_file("s000")) as log:
            print(f"{stations} stations of {SEASONS} seasons and {log.position():,} entries each")
        visitor, staff = signed_in(small), signed_in(large)
        slowest, whole = until_whole(staff)
        print(f"first reading: slowest page {slowest:.2f} s; the last station in by {whole:.0f} s")

        print(f"  with other years and projections {until_compared(staff):.0f} s after that")
        loads = [(morning(visitor)[0], morning(staff)[0]) for _ in range(15)]
        few, many = zip(*loads, strict=True)
        print(
            f"morning page: median {statistics.median(many):.2f} s, slowest {max(many):.2f} s "
            f"(target 1 s; one station {statistics.median(few):.3f} s)"
        )
        compare_syncs("with the jobs' backlog", alone, homes)
        all_at_once(large, homes, staff)
        for page in ("", "/days/2023-07-19", "/downloads/worksheet.xlsx?season=2023"):
            shown, seconds = timed(staff.http.get, f"{staff.url}/stations/s000{page}")
            assert shown.status_code == 200
            print(f"/stations/s000{page}: {seconds:.2f} s")
        print(
            f"peak memory: {peak_megabytes(large):.0f} MB "
            f"(target 500 MB; one station {peak_megabytes(small):.0f} MB)"
        )

        large.kill()
        large.start(before=set_clock(NOW + timedelta(hours=17)))
        staff.get("/static/icon.svg")
        slowest, whole = until_whole(staff)
        print(f"after a restart and midnight: {slowest:.2f} s; every station in by {whole:.1f} s")

        for office in (small, large):
            office.kill()
            office.start(before=set_clock(NOW + timedelta(hours=18)) + NO_JOBS)
        compare_syncs("with no background work (target: the same)", alone, homes)


if __name__ == "__main__":
    main()
