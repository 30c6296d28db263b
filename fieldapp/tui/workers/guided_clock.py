"""What the clocks of timed counts share. One keeps running, and ringing, on every screen."""

import asyncio
import math
from abc import ABC, abstractmethod
from contextlib import ExitStack
from datetime import datetime, timedelta

from fieldapp.station import clock
from fieldapp.station.entering import timed_counts
from fieldapp.tui.view import View
from fieldapp.tui.workers.host import Host
from fieldapp.tui.workers.tally import Tally
from schemas.errors import Refusal

TICK_SECONDS = 0.5
ASLEEP_SECONDS = 5
"""So long with no tick, and the laptop has slept or its clock was set: no bell can be trusted."""
BELL_IN_TIME = timedelta(seconds=5)


class GuidedClock(ABC):
    def __init__(self, host: Host, tally: Tally) -> None:
        self._host, self._tally = host, tally
        self._shift = self._ticked = 0.0
        self._lock = ExitStack()

    @property
    @abstractmethod
    def running(self) -> bool: ...

    @property
    @abstractmethod
    def unsaved(self) -> str:
        """What quitting would leave unfinished."""

    @abstractmethod
    def brief(self, view: View) -> str:
        """For every screen's header."""

    @property
    def countdown(self) -> str:
        minutes, seconds = divmod(max(0, math.ceil((self._bell - self._now()).total_seconds())), 60)
        return f"{minutes}:{seconds:02}"

    def let_go(self) -> None:
        self._lock.close()

    @property
    @abstractmethod
    def _bell(self) -> datetime:
        """The next."""

    @abstractmethod
    async def _tick(self) -> None: ...

    @property
    def _slept(self) -> bool:
        return abs(clock.system_time() - self._ticked) > ASLEEP_SECONDS

    def _now(self) -> datetime:
        return clock.local_time(clock.system_time() + self._shift, self._host.writer.view.plan.zone)

    async def _set_by_the_station(self) -> None:
        self._shift = await self._host.writer.do(
            lambda station: station.clock.seconds() - int(clock.system_time())
        )

    def _take_the_lock(self) -> None:
        self._lock.enter_context(timed_counts.only_clock(self._host.writer.home.camp_file))

    async def _run(self) -> None:
        while self.running:
            await asyncio.sleep(TICK_SECONDS)
            try:
                await self._tick()
            except Refusal as refusal:
                self._host.refuse(refusal)
