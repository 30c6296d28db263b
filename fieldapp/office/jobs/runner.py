"""The order of the office's background jobs: news first, then a little of each backlog."""

import logging
import time
from collections import deque
from collections.abc import Callable
from queue import Empty, SimpleQueue
from typing import TypeVar

from fieldapp.office.arrivals import note_other_arrivals
from fieldapp.office.database import Office
from fieldapp.office.jobs.backups import back_up_own_files_daily, back_up_station_daily
from fieldapp.office.jobs.email.outbox import queue_reports
from fieldapp.office.jobs.report_folder import write_reports
from fieldapp.office.jobs.summary_cache import SummaryCache
from fieldapp.station.station import Station
from schemas.errors import Refusal

T = TypeVar("T")

Job = Callable[[Office, Station], bool | None]
"""Brings something up to date for a station: cheap when there is nothing to do, and safe to cut
off. It does a bounded share and returns False if more is left, so that one station's thirty
seasons do not hold up another's day; or None to be asked again at the next round."""

JOBS: tuple[Job, ...] = (note_other_arrivals, queue_reports, write_reports, back_up_station_daily)
"""These run for a station when its file has changed."""

_log = logging.getLogger(__name__)
_ROUND_SECONDS = 30


class JobRunner:
    def __init__(self, office: Office) -> None:
        self._office, self._summaries = office, SummaryCache(office.home)
        self._to_summarise: deque[str] = deque()
        self._to_finish: deque[str] = deque()
        self._waiting: deque[str] = deque()
        self._done_at: dict[str, int] = {}

    def run(self, news: "SimpleQueue[str | None]") -> None:
        """`news` brings the ids of stations that have just changed, and None to stop."""
        next_round = 0.0
        while True:
            if time.monotonic() >= next_round:
                logging_failure(self._look_for_changes)
                logging_failure(back_up_own_files_daily, self._office)
                next_round = time.monotonic() + _ROUND_SECONDS
            idle = not (self._to_summarise or self._to_finish or self._waiting)
            try:
                station = news.get(timeout=max(0, next_round - time.monotonic()) * idle)
            except Empty:
                self._take_a_turn()
                continue
            if station is None:
                return
            for queue in (self._to_summarise, self._waiting):
                if station in queue:
                    queue.remove(station)
                queue.appendleft(station)

    def _take_a_turn(self) -> None:
        if self._to_summarise:
            name, many = self._to_summarise.popleft(), bool(self._to_summarise)
            made = logging_failure(self._summaries.keep_up, name, many)
            if made and made.brief and name not in self._to_finish:
                self._to_finish.append(name)
        elif self._to_finish:
            logging_failure(self._summaries.keep_up, self._to_finish.popleft())
        elif self._waiting:
            logging_failure(self._run_jobs, self._waiting.popleft())

    def _look_for_changes(self) -> None:
        """Finds what commands and unfinished syncs wrote, and retries what failed."""
        home = self._office.home
        for station in home.office_stations():
            if station not in self._to_summarise:
                self._to_summarise.append(station)
            changed = self._done_at.get(station) != home.station_file(station).stat().st_mtime_ns
            if changed and station not in self._waiting:
                self._waiting.append(station)

    def _run_jobs(self, name: str) -> None:
        path = self._office.home.station_file(name)
        if not path.exists():  # It has been removed.
            return
        changed = path.stat().st_mtime_ns
        with Station(path) as station:
            finished = [logging_failure(job, self._office, station) for job in JOBS]
        if all(finished):
            self._done_at[name] = changed
        elif False in finished:
            self._waiting.append(name)


def logging_failure(task: Callable[..., T], *arguments: object) -> T | None:
    try:
        return task(*arguments)
    except (Refusal, OSError) as failure:
        _log.error("%s", failure)
    except Exception:
        _log.exception("A background task failed; it will be tried again.")
    return None
