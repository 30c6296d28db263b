"""The one thread through which the screens reach the station, and what it gives them to show."""

import asyncio
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from datetime import date
from typing import TypeVar

from fieldapp.station import history
from fieldapp.station.entering.notes import unread_notes
from fieldapp.station.entering.recording import Changed
from fieldapp.station.entering.timed_counts import interrupted
from fieldapp.station.error_messages import explain_os_error
from fieldapp.station.home import Home
from fieldapp.station.link.replaced_file import mark_of, put_back, was_replaced
from fieldapp.station.link.sync_state import sync_state
from fieldapp.station.plan.key_changes import key_changes, note_new_keys
from fieldapp.station.problems import season_problems
from fieldapp.station.station import Station
from fieldapp.station.status import day_status, recounted
from fieldapp.tui.view import View
from schemas.errors import Refusal
from sync.storage import Busy, StorageFailure

T = TypeVar("T")


class Writer:
    def __init__(
        self,
        home: Home,
        station: Station,
        on_view: Callable[[View], None],
        on_alarm: Callable[[str], None],
    ) -> None:
        self.home = home
        self._on_alarm, self._alarm = on_alarm, ""
        self.chosen_day: date | None = None
        """The past day that is being entered from the notebook; None follows today."""
        self.browsed_day: date | None = None
        """The day that the Day screen has turned to. It is forgotten on leaving that screen."""
        self._station, self._on_view = station, on_view
        station.keep_author()
        self._thread, self._closed = ThreadPoolExecutor(1, "writer"), False
        self._file_state = self._stat()
        with suppress(StorageFailure):  # A full disk must not keep the figures from being read.
            station.log.seal()
            note_new_keys(station)
        history.read_quickly(station, station.this_year())
        self.view = self._latest = self._look()
        self._undated = station.undated()
        self._mark, self._marked_state = mark_of(station.log), self._stat()

    async def do(self, job: Callable[[Station], T], *, counts_only: bool = False) -> T:
        """Run a short job, in its turn; then every screen shows what has been committed."""
        self._drop_if_closed()
        try:
            return await asyncio.wrap_future(self._thread.submit(self._run, job, counts_only))
        finally:
            if self.view is not self._latest:
                self.view = self._latest
                self._on_view(self.view)
            if self._alarm:
                self._on_alarm(self._alarm)
                self._alarm = ""

    async def refresh(self) -> None:
        with suppress(StorageFailure):  # The view then says what is wrong with the file.
            await self.do(lambda _: None)

    async def aside(self, job: Callable[[Station], T]) -> T:
        """Run a slow job on a station of its own, so that the tally does not wait for it."""
        self._drop_if_closed()

        def run() -> T:
            with Station(self.home.camp_file, self.view.author) as station:
                return job(station)

        return await in_background(run)

    def changed_elsewhere(self) -> bool:
        """Whether another program or thread has written since the last look. Opens nothing."""
        return self._stat() != self._file_state

    def close(self) -> None:
        self._closed = True
        self._thread.shutdown()
        with suppress(Refusal, OSError):  # A draft that is not sealed now is at the next start.
            self._follow_the_file(self._station)
            self._station.log.seal()
        self._station.close()

    def _drop_if_closed(self) -> None:
        """Quitting cancels the workers that are running. One that starts later ends as they did."""
        if self._closed:
            raise asyncio.CancelledError

    def _run(self, job: Callable[[Station], T], counts_only: bool) -> T:
        _explained(self._follow_the_file, self._station)
        try:
            result = _explained(job, self._station)
        except Changed:  # Whoever is told of a change is shown it too.
            self._look_again(counts_only)
            raise
        self._look_again(counts_only)
        return result

    def _look_again(self, counts_only: bool) -> None:
        station, known = self._station, self._latest.whole_plan
        try:
            if not counts_only and station.plan is not known:
                note_new_keys(station)
            state = self._stat()
            with station.log.reading():
                if counts_only:
                    status = self._latest.status
                    status = recounted(status, station.season(status.season.year))
                    self._latest = replace(
                        self._latest, status=status, file_error="", counts_only=True
                    )
                else:
                    self._latest, self._undated = self._look(), station.undated()
                self._mark, self._marked_state = mark_of(station.log), state
            self._file_state = None if counts_only else state
        except (Refusal, OSError):
            # The job is committed, and must not be reported as failed. Look again soon.
            self._file_state = None

    def _follow_the_file(self, station: Station) -> None:
        if self._stat() == self._marked_state:
            return
        try:
            if was_replaced(self.home.camp_file, station.id, self._mark):
                fresh = Station(self.home.camp_file, self._latest.author)
                try:
                    shown = (self._undated, *self._latest.status.season.days.values())
                    self._alarm = put_back(fresh, shown, self._mark)
                except BaseException:
                    fresh.close()
                    raise
                station.close()
                self._station = fresh
        except Busy:
            raise
        except StorageFailure as failure:
            self._latest = replace(self._latest, file_error=str(failure))
            raise

    def _look(self) -> View:
        station = self._station
        with station.log.reading():
            now = station.now()
            day = self.browsed_day or self.chosen_day or now.date()
            return View(
                day_status(station, day),
                station.plan,
                now,
                station.author,
                sync_state(self.home, station),
                unread_notes(station),
                season_problems(station, station.calendar.season_of(day)),
                station.clock.doubt(station.plan.zone),
                station.log.position(),
                interrupted(station),
                key_changes(station),
            )

    def _stat(self) -> tuple[int, int, int] | None:
        try:
            stat = self.home.camp_file.stat()
        except OSError:
            return None
        return stat.st_ino, stat.st_mtime_ns, stat.st_size


async def in_background(job: Callable[[], T]) -> T:
    """In a thread that quitting does not wait for: every job is safe to cut off."""
    future: Future[T] = Future()

    def run() -> None:
        if future.set_running_or_notify_cancel():
            try:
                future.set_result(job())
            except OSError as error:
                future.set_exception(Refusal(explain_os_error(error)))
            except BaseException as error:
                future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return await asyncio.wrap_future(future)


def _explained(job: Callable[[Station], T], station: Station) -> T:
    try:
        return job(station)
    except OSError as error:
        raise Refusal(explain_os_error(error)) from error
