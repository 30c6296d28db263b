"""A throwaway camp and office with made-up data."""

import logging
import multiprocessing
import os
import secrets
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import date, datetime
from multiprocessing.connection import Connection
from pathlib import Path
from subprocess import PIPE
from zoneinfo import ZoneInfo

from fieldapp.station import clock
from fieldapp.station.home import Home

_NOW = datetime(2026, 7, 24, 14, 5, tzinfo=ZoneInfo("America/Anchorage"))
_PHONED = date(2026, 7, 23)
"""The crew has phoned this day in, and not yet closed it."""
_HARD_DAYS = {"species.chinook.one_percent.hard_day": 200, "species.coho.one_percent.hard_day": 245}
"""The Chinook count may end, and the weir waits for coho."""
_EARLIER_SEASONS = 11
_ACCOUNT = "trainer"
_TIDY_UP = "import shutil, sys; sys.stdin.read(); shutil.rmtree(sys.argv[1], ignore_errors=True)"


@contextmanager
def made_up_camp() -> Iterator[tuple[Home, str]]:
    """The camp's folder, paired with a running office; and how to reach that office."""
    folder, ahead = Path(tempfile.mkdtemp(prefix="fieldapp-demo-")), _NOW.timestamp() - time.time()
    camp, office = Home(folder / "camp"), Home(folder / "office")
    password = f"salmon-{secrets.randbelow(10**6):06}"
    # A process of its own, so that its pages do not slow the tally.
    spawn = multiprocessing.get_context("spawn")
    ours, theirs = spawn.Pipe()
    server = spawn.Process(target=_run_office, args=(office, password, ahead, theirs), daemon=True)
    clock.pretend(ahead)
    server.start()
    theirs.close()
    try:
        _make_up(camp, office)
        ours.send("ready")
        url, code = ours.recv()
        from fieldapp.station.link.office_link import pair, sync_now

        pair(camp, code)
        sync_now(camp)
        yield camp, f"Made-up demo. Office: {url}  sign in: {_ACCOUNT}  {password}"
    finally:
        ours.close()
        server.join(10)  # It stops its own worker, which may be writing reports.
        server.kill()
        server.join()
        clock.pretend(0)
        shutil.rmtree(folder, ignore_errors=True)


def _make_up(camp: Home, office: Home) -> None:
    from fieldapp.demo import made_up
    from fieldapp.station.link.phoning import take_down
    from fieldapp.station.plan.planning import change_plan
    from schemas.records import Phoned
    from sync import outbox
    from sync.log import Log

    with made_up.start_made_up_station(camp.camp_file) as station:
        with station.log.writing():
            for year in range(_NOW.year - _EARLIER_SEASONS, _NOW.year - 1):
                made_up.add_totals(station, year)
            made_up.add_crew_season(station, _NOW.year - 1)
            made_up.add_crew_season(station, _NOW.year, until=_NOW, left_open=_PHONED)
            change_plan(station, _HARD_DAYS, "made up")
        with Log.create(office.station_file(station.id), station.id) as theirs:
            theirs.add(station.log.entries(), sent=True)
        outbox.settle(station.log, station.log.digest())
    with office.open(station.id, _ACCOUNT) as theirs_too:
        day = theirs_too.day(_PHONED)
        counts = {one: fish for one in day.species if (fish := day.passage(one).count)}
        timed = tuple(one for one in counts if day.passage(one).expanded)
        call = Phoned(status="complete", counts=counts, expanded=timed, comment="Phoned at 07:40.")
        take_down(theirs_too, _PHONED, call, "")


def _run_office(
    home: Home, password: str, ahead: float, camp: "Connection[object, object]"
) -> None:
    from fieldapp.office.access import accounts, laptops
    from fieldapp.office.database import Office
    from fieldapp.office.serving import Listening, Server

    for name in ("SIGINT", "SIGHUP"):  # It outlives a closed terminal just long enough to tidy up.
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), signal.SIG_IGN)
    logging.disable()  # The terminal is the camp's.
    clock.pretend(ahead)
    office = Office(home, create=True)
    accounts.add_account(office, _ACCOUNT, "editor", password)
    server = Server(office, Listening(port=0))
    with suppress(EOFError, OSError):
        camp.recv()
        threading.Thread(target=server.run, daemon=True).start()
        camp.send((server.url, str(laptops.add_station(office, "demo", server.url))))
        camp.recv()  # Ends only when the camp is done, or its process has gone.

    server.jobs.stop()
    # Its threads may still be writing, so another process tidies up when this one has gone.
    with subprocess.Popen([sys.executable, "-c", _TIDY_UP, home.folder.parent], stdin=PIPE):
        os._exit(0)
