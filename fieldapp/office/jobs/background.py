"""Starting and stopping the office's background work, and telling it of news."""

import logging
import threading
from collections.abc import Callable
from pathlib import Path
from queue import SimpleQueue

from fieldapp.office.arrivals import note_arrivals
from fieldapp.office.database import Office
from fieldapp.office.jobs.email.delivery import deliver
from fieldapp.office.jobs.runner import JobRunner, logging_failure
from fieldapp.station.home import Home
from fieldapp.station.worker_process import WorkerProcess

EMAIL_SECONDS = 3.0
_RESTART_SECONDS = 10
_log = logging.getLogger(__name__)


class Background:
    """The jobs have a process of their own, so that years of reports slow no sync and no page.

    Email has a thread, since it mostly waits for another machine, and should not be cut off.
    """

    def __init__(self, office: Office) -> None:
        self._office = office
        self._stopping = threading.Event()
        self._process: WorkerProcess | None = None
        self._threads = [
            threading.Thread(target=work, daemon=True)
            for work in (self._run_jobs, self._send_email)
        ]

    def start(self) -> None:
        for thread in self._threads:
            thread.start()

    def stop(self) -> None:
        self._stopping.set()
        self._tell(None)
        for thread in filter(threading.Thread.is_alive, self._threads):
            thread.join(timeout=10)

    def notice(self, station: str) -> None:
        """A sync or a change of the station has ended. Its news goes ahead of any backlog."""
        logging_failure(note_arrivals, self._office, station)
        self._tell(station)

    def _tell(self, station: str | None) -> None:
        if self._process and station:
            self._process.tell(station)
        elif self._process:
            self._process.stop()

    def _run_jobs(self) -> None:
        while not self._stopping.is_set():
            logging_failure(self._watch_a_process)
            if not self._stopping.wait(_RESTART_SECONDS):
                _log.error("The background jobs had stopped, and are being started again.")

    def _watch_a_process(self) -> None:
        self._process = WorkerProcess(f"{__name__}:work", self._office.home.folder)
        if self._stopping.is_set():
            self._process.stop()
        for level, message in self._process.reports():
            _log.log(level, "%s", message)

    def _send_email(self) -> None:
        while not self._stopping.wait(EMAIL_SECONDS):
            logging_failure(deliver, self._office)


def work(news: "SimpleQueue[str | None]", report: Callable[[object], None], folder: str) -> None:
    """In the worker process."""

    class ToTheOffice(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            report((record.levelno, self.format(record)))

    logging.getLogger().addHandler(ToTheOffice())
    logging_failure(lambda: JobRunner(Office(Home(Path(folder)))).run(news))
