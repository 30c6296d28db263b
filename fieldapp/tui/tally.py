"""Tally keys on their way to the disk: none lost, none reordered, none shown before its commit."""

from __future__ import annotations

import asyncio
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import partial
from typing import TYPE_CHECKING

from fieldapp.station import tally
from fieldapp.station.describe import describe
from fieldapp.station.station import Station
from fieldapp.station.tally import Stroke
from schemas import dates
from schemas.errors import Refusal
from schemas.records import Count
from sync.storage import StorageFailure

if TYPE_CHECKING:
    from fieldapp.tui.shell import Shell

PAUSE_SECONDS = 120
"""So long without a key, and the drafts are sealed."""
LULL_SECONDS = 0.15
"""So long without a key, and the rest of the screen catches up with the counts."""
_RETRY_SECONDS = 2


@dataclass(frozen=True)
class _Key:
    count: Count | None
    """None is undo."""
    day: date | None = None
    """None is today."""


class _DateInDoubt(Refusal):
    pass


class Tally:
    def __init__(self, shell: Shell) -> None:
        self._shell = shell
        self.strokes: list[Stroke] = []
        """Saved since the app was opened, and not undone."""
        self._waiting: list[_Key] = []
        self._held_by = ""
        self._wanted, self._idle = asyncio.Event(), asyncio.Event()
        self._idle.set()
        self._next: asyncio.TimerHandle | None = None

    @property
    def held_words(self) -> str:
        """Says so while keys cannot be saved. They are kept, and must not be typed again."""
        fish: Counter[str] = Counter()
        for key in self._waiting if self._held_by else ():
            if key.count:
                fish[self._shell.desk.view.plan.species_name(key.count.species)] += key.count.n
        held = ", ".join(f"{n:+,} {name}" for name, n in fish.items())
        return held and f"{self._held_by} Holding {held}: do not key them again, and do not quit."

    def add(self, count: Count) -> None:
        self._waiting.append(_Key(count, self._shell.desk.chosen_day))
        self.save()

    def undo(self) -> None:
        if self._held_by and self._waiting and self._idle.is_set():
            self._waiting.pop()
            self._shell.say("Undone: the last key that was being held.")
        else:
            self._waiting.append(_Key(None, self._shell.desk.chosen_day))
            self.save()

    def save(self) -> None:
        if self._waiting:
            self._idle.clear()
            self._wanted.set()

    async def saved(self) -> None:
        """Returns when every key so far is committed, refused or held."""
        await self._idle.wait()

    async def run(self) -> None:
        while await self._wanted.wait():
            await self._save_waiting()
            self._wanted.clear()
            self._idle.set()

    async def _save_waiting(self) -> None:
        shell = self._shell
        try:
            while keys := list(self._waiting):
                job = partial(_commit, keys, list(self.strokes))
                strokes, outcome = await shell.desk.do(job, counts_only=True)
                del self._waiting[: len(keys)]
                self.strokes, self._held_by = strokes, ""
                if isinstance(outcome, Refusal):
                    shell.refuse(outcome)
                else:
                    shell.say(outcome, saved=True)
            shell.pace.note_fish_saved()
            self._then(LULL_SECONDS, self._lull)
        except (StorageFailure, _DateInDoubt) as failure:
            if not self._held_by:
                shell.ring(3)
            self._held_by = str(failure)
            shell.redraw()
            shell.run_worker(shell.desk.refresh())
            self._then(_RETRY_SECONDS, self.save)

    def _then(self, seconds: float, step: Callable[[], None]) -> None:
        if self._next:
            self._next.cancel()
        self._next = asyncio.get_running_loop().call_later(seconds, step)

    def _lull(self) -> None:
        self._shell.run_worker(self._shell.desk.refresh())
        self._then(PAUSE_SECONDS, self._seal)

    def _seal(self) -> None:
        sealing = self._shell.desk.do(lambda station: station.log.seal())
        self._shell.run_worker(sealing, exit_on_error=False)  # If it fails, the drafts still count.


def _commit(
    keys: list[_Key], strokes: list[Stroke], station: Station
) -> tuple[list[Stroke], str | Refusal]:
    """Keys that came together share a commit. Returns the strokes, and what to say."""
    said, refused = "", None
    with station.writing():
        plan, today = station.plan, station.today()
        if any(key.count and not key.day for key in keys) and station.clock.doubt(plan.zone):
            raise _DateInDoubt("Confirm the date with F9.")
        closed = {day for day in {key.day or today for key in keys} if station.day(day).close}
        for key in keys:
            day = key.day or today
            try:
                if key.count:
                    strokes.append(tally.add(station, key.count, day))
                    late = " The day is closed, so this changes its report." * (day in closed)
                    said = f"Saved {describe(plan, key.count)}.{late}"
                elif strokes and strokes[-1].day != day and station.day(strokes[-1].day).close:
                    raise Refusal(
                        f"Not undone: the last key was for {dates.short(strokes[-1].day)}, which "
                        "is closed. Correct it on the Day screen, F6."
                    )
                elif strokes:
                    tally.take_back(station, last := strokes.pop())
                    on = "" if last.day == today else f" on {dates.short(last.day)}"
                    said = f"Undone: {describe(plan, last.count)}{on}."
                else:
                    raise Refusal(
                        "Nothing to undo. Older counts are corrected on the Day screen, F6."
                    )
            except StorageFailure:
                raise
            except Refusal as refusal:
                refused = refusal
    return strokes, refused or said
