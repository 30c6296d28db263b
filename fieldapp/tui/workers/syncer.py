"""Sync in the background: by itself when there is news, and never in the way of a key."""

import asyncio
import time
from collections.abc import Callable
from contextlib import suppress

from fieldapp.tui.view import View
from fieldapp.tui.workers.host import Host
from fieldapp.tui.workers.writer import in_background
from schemas.errors import Refusal
from sync.failures import NotPaired, pause_after

AT_START = 1.5
AFTER_NEWS = 20.0
"""Seconds from an entry to its sync, so that those made together travel together."""
WHEN_IDLE = 600.0
"""Seconds between syncs that only look for the office's corrections and notes."""
FIRST_RETRY, LONGEST_RETRY = 10.0, 600.0


class Syncer:
    def __init__(self, host: Host) -> None:
        self._host = host
        self.progress = ""
        """Empty unless a sync is running."""
        self.last_error: Refusal | None = None
        self.failures = 0
        self._due = time.monotonic() + AT_START
        self._asked = False
        self._wake = asyncio.Event()
        self._stop: Callable[[], None] = lambda: None

    @property
    def brief(self) -> str:
        """For the header, when there is more to say than what is waiting."""
        if self.progress:
            return "Syncing..."
        return "Pair again: F8" if isinstance(self.last_error, NotPaired) else ""

    @property
    def next_try(self) -> float:
        """Seconds from now."""
        return max(0.0, self._due - time.monotonic())

    def now(self) -> None:
        """A person asked: go at once, even on a metered link, and say how it went."""
        self._asked = True
        self._wake.set()

    def stop(self) -> None:
        self._stop()

    def notice(self, view: View) -> None:
        # The tally's drafts are no news until it pauses, or every sync would split them.
        news = view.sync.unsent > view.sync.drafts
        if news and not (self.failures or self.progress) and self.next_try > AFTER_NEWS:
            self._due = time.monotonic() + AFTER_NEWS
            self._wake.set()

    async def run(self) -> None:
        while True:
            with suppress(TimeoutError):
                await asyncio.wait_for(self._wake.wait(), self.next_try)
            self._wake.clear()
            view, asked = self._host.writer.view, self._asked
            if asked or (not self.next_try and view.sync.paired and view.plan.auto_sync):
                self._asked = False
                await self._sync(asked)
            elif not self.next_try:
                self._due = time.monotonic() + AFTER_NEWS  # It may be paired by then.

    async def _sync(self, asked: bool) -> None:
        host, loop = self._host, asyncio.get_running_loop()

        def sync() -> str:
            from fieldapp.station.link import sync_process

            process = sync_process.start(host.home)
            self._stop = process.stop
            return sync_process.follow(
                process, lambda done: loop.call_soon_threadsafe(self._show, done)
            )

        self._show("Connecting")
        try:
            done = await in_background(sync)
        except Refusal as failure:
            self.last_error, self.failures = failure, self.failures + 1
            pause = pause_after(failure, self.failures, FIRST_RETRY, LONGEST_RETRY)
            self._due = time.monotonic() + pause
        else:
            self.last_error, self.failures, self._due = None, 0, time.monotonic() + WHEN_IDLE
        self.progress = ""
        await host.writer.refresh()
        if asked and self.last_error:
            host.warn(str(self.last_error))
        elif asked:
            host.say(f"The office is up to date: {done}.", saved=True)

    def _show(self, progress: str) -> None:
        self.progress = progress
        self._host.redraw()
