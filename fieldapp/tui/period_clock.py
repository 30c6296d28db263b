"""The guided clock for timed counts. It keeps running, and ringing, on every screen."""

from __future__ import annotations

import asyncio
import math
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from typing import TYPE_CHECKING

from fieldapp.rules.expansion import span
from fieldapp.station import clock, recording
from fieldapp.station.describe import describe
from fieldapp.station.record import CUT_SHORT, record_id
from fieldapp.station.station import Station
from fieldapp.tui.desk import View
from schemas import dates
from schemas.errors import Refusal
from schemas.plan import Expansion
from schemas.records import Period

if TYPE_CHECKING:
    from fieldapp.tui.shell import Shell

TICK_SECONDS = 0.5
_MINUTES_A_DAY = 24 * 60


@dataclass
class Turn:
    """One period of a running clock."""

    began: datetime
    counting: bool = True
    saved: bool = False
    keys: list[int | None] = field(default_factory=list)
    """The fish of each tap; None for a key of another species. Undo goes back through them."""

    @property
    def taps(self) -> int:
        return sum(filter(None, self.keys))


class PeriodClock:
    _rule: Expansion

    def __init__(self, shell: Shell) -> None:
        self._shell = shell
        self.species = ""
        self.turn: Turn | None = None
        self._next: datetime | None = None
        self._shift = 0.0

    @property
    def running(self) -> bool:
        return self._next is not None

    @property
    def counting(self) -> bool:
        return bool(self.turn and self.turn.counting)

    @property
    def awaits_count(self) -> bool:
        return bool(self.turn and not self.turn.counting and not self.turn.saved)

    @property
    def countdown(self) -> str:
        """To the next bell."""
        bell = self._next or self._now()
        if self.turn and self.turn.counting:
            bell = self.turn.began + timedelta(minutes=self._rule.count_minutes)
        minutes, seconds = divmod(max(0, math.ceil((bell - self._now()).total_seconds())), 60)
        return f"{minutes}:{seconds:02}"

    def brief(self, view: View) -> str:
        if not self.running:
            return ""
        if self.counting:
            return f"COUNT {view.plan.species_name(self.species).upper()} {self.countdown}"
        return "TYPE THE COUNT: F4" if self.awaits_count else f"Timed count in {self.countdown}"

    async def start(self, species: str, rule: Expansion) -> None:
        """Now; or, if a saved period is still running, when that one ends."""
        desk = self._shell.desk
        self._shift = await desk.do(
            lambda station: station.clock.seconds() - int(clock.system_time())
        )
        self.species, self._rule, self.turn = species, rule, None
        now = self._now()
        midnight = now.replace(hour=0, minute=0, second=0, microsecond=0)
        ends = (span(period).end for period in desk.view.status.day.periods(species))
        self._next = max([now, *(midnight + timedelta(minutes=end) for end in ends)])
        await self._tick()
        self._shell.run_worker(self._run(), group="period clock", exclusive=True)

    def tap(self, fish: int) -> None:
        if self.turn:
            self.turn.keys.append(fish)
            self._shell.redraw()

    def note_other_fish(self) -> None:
        if self.turn:
            self.turn.keys.append(None)

    def undo_key(self) -> bool:
        """True if the last key was a tap, and so is not the tally's to undo."""
        if self.turn and self.turn.keys[-1:] == [None]:
            self.turn.keys.pop()
            return False
        return self.undo_tap()

    def undo_tap(self) -> bool:
        """The last tap, whatever was keyed after it. False if there is none."""
        turn = self.turn
        if not (turn and (taps := [n for n, fish in enumerate(turn.keys) if fish is not None])):
            return False
        if turn.counting:
            del turn.keys[taps[-1]]
            self._shell.say(f"Undone: {turn.taps} so far in this timed count.")
        else:
            self._shell.refuse("That timed count is over. F4, u takes its period back.")
        return True

    @property
    def unsaved(self) -> str:
        turn = self.turn
        if turn is None or turn.saved or (turn.counting and not turn.taps):
            return ""
        tapped = f" {turn.taps} were tapped." if turn.taps else ""
        return f"The timed count from {turn.began:%H:%M} is not saved.{tapped}"

    async def enter(self, fish: int) -> str:
        """Save the count of the period that is running."""
        turn = self.turn
        if turn is None or turn.counting:
            raise Refusal("Wait for the bell at the end of the count, then press Enter.")
        day, body = turn.began.date(), self._period(turn, fish)
        said = await self._shell.desk.do(lambda station: save_period(station, body, day))
        turn.saved = True
        return said

    async def stop(self) -> str:
        """The period that is running is cut short to the minutes that it has lasted."""
        turn, said = self.turn, "The clock is stopped."
        if turn and turn.saved:
            lasted = round((self._now() - turn.began).total_seconds() / 60)
            day, whole = turn.began.date(), self._period(turn, 0)
            said += await self._shell.desk.do(lambda station: _cut(station, whole, day, lasted))
        elif turn:
            tapped = f" ({turn.taps} tapped before the bell)" if turn.taps else ""
            said += (
                f" The period from {turn.began:%H:%M} has no count{tapped}: type it in if you "
                "have one."
            )
        self.turn = self._next = None
        return said

    def _now(self) -> datetime:
        return clock.local_time(clock.system_time() + self._shift, self._shell.desk.view.plan.zone)

    def _period(self, turn: Turn, fish: int) -> Period:
        start = f"{turn.began:%H:%M}"
        minutes = min(self._rule.period_minutes, _MINUTES_A_DAY - dates.minute_of_day(start))
        counted = self._rule.count_minutes
        return Period.checked(
            species=self.species, start=start, minutes=minutes, n=fish, counted_minutes=counted
        )

    async def _run(self) -> None:
        while self.running:
            await asyncio.sleep(TICK_SECONDS)
            await self._tick()

    async def _tick(self) -> None:
        shell, now, turn = self._shell, self._now(), self.turn
        if (
            turn
            and turn.counting
            and now >= turn.began + timedelta(minutes=self._rule.count_minutes)
        ):
            turn.counting = False
            shell.ring(2)
            try:
                shell.say(
                    await self.enter(turn.taps)
                    if turn.taps
                    else "Time. Type the count on the Pinks screen, F4."
                )
            except Refusal as refusal:
                shell.refuse(f"{refusal} The count was {turn.taps}.")
        if self._next and now >= self._next and not self.counting:  # Midnight waits for the bell.
            if turn and not turn.saved:
                shell.say(
                    f"The period from {turn.began:%H:%M} has no count, and is a gap until it "
                    "is typed in."
                )
            # A laptop that slept has missed its bell, so its period begins now.
            began = self._next if now - self._next < timedelta(seconds=5) else now
            self.turn = Turn(began)
            midnight = began.replace(hour=0, minute=0, second=0) + dates.ONE_DAY
            self._next = min(began + timedelta(minutes=self._rule.period_minutes), midnight)
            shell.ring(2)
        shell.redraw()


def save_period(station: Station, period: Period, day: date) -> str:
    recording.record(station, period, day)
    return f"Saved {describe(station.plan, period)}."


def _cut(station: Station, whole: Period, day: date, lasted: int) -> str:
    record = station.day(day).find(record_id(whole, day))
    minutes = max(lasted, whole.counted_minutes)
    if not (record and isinstance(record.body, Period) and minutes < record.body.minutes):
        return ""
    shorter = record.body.changed(minutes=minutes)
    recording.correct(station, record, shorter, CUT_SHORT)
    return f" Last {describe(station.plan, shorter)}."
