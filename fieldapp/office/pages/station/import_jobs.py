"""Imports that outlast the request that began them, so that a page can show how far they are."""

import secrets
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from dataclasses import dataclass, field

from starlette.datastructures import FormData

from fieldapp.files.containers.source import Source
from fieldapp.files.importing.apply import Outcome
from fieldapp.files.importing.changes import Progress

_KEPT = 20


@dataclass
class ImportJob:
    source: Source
    upload: str
    typed: FormData
    dry_run: bool
    note: str
    id: str = field(default_factory=lambda: secrets.token_hex(8))
    progress: tuple[str, int, int] = ("Reading", 0, 0)
    outcome: Future[Outcome] = field(default_factory=Future)

    def start(self, work: Callable[[Progress], Outcome]) -> None:
        def note(doing: str, done: int, total: int) -> None:
            self.progress = doing, done, total

        def run() -> None:
            try:
                self.outcome.set_result(work(note))
            except BaseException as error:  # The page that waits for it raises it again.
                self.outcome.set_exception(error)

        threading.Thread(target=run, daemon=True).start()

    def ends_within(self, seconds: float) -> bool:
        return bool(wait([self.outcome], seconds).done)


class ImportJobs:
    """By browser and station. Only the latest few are kept."""

    def __init__(self) -> None:
        self._held: dict[tuple[str, str, str], ImportJob] = {}

    def keep(self, secret: str, station: str, job: ImportJob) -> None:
        self._held[secret, station, job.id] = job
        for old in list(self._held)[:-_KEPT]:
            self._held.pop(old, None)

    def find(self, secret: str, station: str, identity: str) -> ImportJob | None:
        return self._held.get((secret, station, identity))

    def forget(self, secret: str, station: str, identity: str) -> None:
        self._held.pop((secret, station, identity), None)
