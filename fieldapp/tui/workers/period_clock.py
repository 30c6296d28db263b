"""The clock for one species' timed counts at a weir, which the crew starts and stops."""

from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta

from fieldapp.rules.expansion import span
from fieldapp.station import clock
from fieldapp.station.describe import describe, describe_record
from fieldapp.station.entering import recording, timed_counts
from fieldapp.station.entering.own_entries import OwnEntries
from fieldapp.station.entering.timed_counts import TimedCount
from fieldapp.station.record import CUT_SHORT, AnyRecord
from fieldapp.station.station import Station
from fieldapp.tui.sounds import Sound
from fieldapp.tui.view import View
from fieldapp.tui.workers.guided_clock import BELL_IN_TIME, GuidedClock
from fieldapp.tui.workers.host import Host
from fieldapp.tui.workers.tally import Tally
from schemas import dates
from schemas.errors import Refusal
from schemas.plan import Expansion
from schemas.records import Count, Period
from sync.storage import StorageFailure

_MINUTES_A_DAY = 24 * 60


@dataclass
class Turn:
    """One period of a running clock."""

    began: datetime
    timed: TimedCount
    counting: bool = True
    ended: bool = False
    """The bell has rung, and what was tapped has been dealt with."""
    saved: AnyRecord | None = None


class PeriodClock(GuidedClock):
    _rule: Expansion

    def __init__(self, host: Host, tally: Tally) -> None:
        super().__init__(host, tally)
        self.species = ""
        self.turn: Turn | None = None
        self.periods = OwnEntries("periods")
        self._next: datetime | None = None

    @property
    def running(self) -> bool:
        return self._next is not None

    @property
    def counting(self) -> bool:
        """Not after a sleep, even before the next tick has found it."""
        return bool(self.turn and self.turn.counting) and not self._slept

    @property
    def taps(self) -> int:
        return self._tally.taps_in(self.turn.timed) if self.turn else 0

    @property
    def takes_its_species(self) -> bool:
        """Its fish must not be counted singly: a period stands for them, or is about to."""
        return self.running and not (self.turn and self.turn.counting and self._slept)

    @property
    def awaits_count(self) -> bool:
        return bool(self.turn and not self.turn.counting and not self.turn.saved)

    @property
    def _bell(self) -> datetime:
        if self.turn and self.turn.counting:
            return self.turn.began + timedelta(minutes=self._rule.count_minutes)
        return self._next or self._now()

    def brief(self, view: View) -> str:
        if not self.running:
            return ""
        if self.counting:
            return f"COUNT {view.plan.species_name(self.species).upper()} {self.countdown}"
        return "TYPE THE COUNT: F4" if self.awaits_count else f"Timed count in {self.countdown}"

    async def start(self, species: str, rule: Expansion) -> None:
        """Now; or, if a saved period is still running, when that one ends."""
        writer = self._host.writer
        await self._set_by_the_station()
        self._take_the_lock()
        self.species, self._rule, self.turn = species, rule, None
        now = self._now()
        midnight = now.replace(hour=0, minute=0, second=0, microsecond=0)
        ends = (span(period).end for period in writer.view.status.day.periods(species))
        self._next = max([now, *(midnight + timedelta(minutes=end) for end in ends)])
        await self._tick()
        self._host.run_worker(self._run(), group="period clock", exclusive=True)

    def tap(self, fish: int, held: int) -> None:
        if self.turn:
            self._tally.add(Count(species=self.species, n=fish), held, self.turn.timed)

    @property
    def unsaved(self) -> str:
        turn, taps = self.turn, self.taps
        if turn is None or turn.saved or (turn.counting and not taps):
            return ""
        tapped = f" {taps} were tapped, and you will be asked about them." if taps else ""
        return f"The timed count from {turn.began:%H:%M} is not saved.{tapped}"

    async def enter(self, fish: int | None) -> str:
        """Save the count of the period that is running. None is what was tapped."""
        turn = self.turn
        if turn is None or turn.counting:
            raise Refusal("Wait for the bell at the end of the count, then press Enter.")

        def save(station: Station) -> AnyRecord:
            taps = timed_counts.taps(station, turn.timed)
            tapped = replace(turn.timed, period=turn.timed.period.changed(n=taps))
            return timed_counts.save_period(station, tapped, taps if fish is None else fish)

        turn.saved = await self._host.writer.do(save)
        self.periods.add(turn.saved)
        return f"Saved {describe_record(self._host.writer.view.plan, turn.saved)}."

    async def take_back(self, day: date) -> str:
        def take_back(station: Station) -> str:
            said, turn = self.periods.take_back(station, day), self.turn
            if (
                turn
                and turn.saved
                and not recording.standing(station, turn.timed.period, turn.timed.day)
            ):
                turn.saved = None
            return said

        return await self._host.writer.do(take_back)

    async def stop(self) -> str:
        """The period that is running is cut short to the minutes that it has lasted."""
        turn, host, said = self.turn, self._host, "The clock is stopped."
        self.turn = self._next = None
        await self._tally.saved()
        self.let_go()
        if turn and (saved := turn.saved):
            lasted = round((self._now() - turn.began).total_seconds() / 60)
            return said + await host.writer.do(lambda station: self._cut(station, saved, lasted))
        if turn is None:
            return said
        if await host.writer.do(lambda station: timed_counts.break_off(station, turn.timed)):
            return f"{said} Its taps are kept, but are in no figure until you settle them on F4."
        return (
            f"{said} The period from {turn.began:%H:%M} has no count: type it in if you counted "
            "the whole time."
        )

    def _cut(self, station: Station, saved: AnyRecord, lasted: int) -> str:
        assert isinstance(saved.body, Period)
        minutes = max(lasted, saved.body.counted_minutes)
        if minutes >= saved.body.minutes:
            return ""
        shorter = saved.body.changed(minutes=minutes)
        try:
            self.periods.add(recording.correct(station, saved, shorter, CUT_SHORT))
        except recording.Changed as changed:
            return f" Its last period was not cut short. {changed}"
        return f" Last {describe(station.plan, shorter)}."

    def _turn(self, began: datetime) -> Turn:
        start = f"{began:%H:%M}"
        counted = self._rule.count_minutes
        minutes = min(self._rule.period_minutes, _MINUTES_A_DAY - dates.minute_of_day(start))
        period = Period(
            species=self.species,
            start=start,
            minutes=max(minutes, counted),
            n=0,
            counted_minutes=counted,
        )
        return Turn(began, TimedCount(began.date(), period))

    async def _tick(self) -> None:
        host, now, turn = self._host, self._now(), self.turn
        if turn and turn.counting and self._slept:
            host.warn(f"The laptop slept or its clock was set in mid-count. {await self.stop()}")
            return
        self._ticked = clock.system_time()
        if (
            turn
            and turn.counting
            and now >= turn.began + timedelta(minutes=self._rule.count_minutes)
        ):
            turn.counting = False
            host.ring(Sound.END)
        if turn and not (turn.counting or turn.ended):
            await self._end(turn)
        if self._next and now >= self._next and (not turn or turn.ended):  # Midnight waits too.
            if turn and not turn.saved:
                host.say(
                    f"The period from {turn.began:%H:%M} has no count, and is a gap until it "
                    "is typed in."
                )
            # A laptop that slept has missed its bell, so its period begins now.
            began = self._next if now - self._next < BELL_IN_TIME else now
            self.turn, self._ticked = self._turn(began), clock.system_time()
            midnight = began.replace(hour=0, minute=0, second=0) + dates.ONE_DAY
            self._next = min(began + timedelta(minutes=self._rule.period_minutes), midnight)
            host.ring(Sound.START)
        host.redraw()

    async def _end(self, turn: Turn) -> None:
        host = self._host
        await self._tally.saved()
        if self._tally.held_words or self.turn is not turn:  # Some taps are not on the disk yet.
            return
        try:
            typed = "Time. Type the count on the Pinks screen, F4."
            host.say(await self.enter(None) if self.taps else typed)
        except StorageFailure:
            raise
        except Refusal as refusal:
            await host.writer.do(lambda station: timed_counts.break_off(station, turn.timed))
            host.refuse(f"{refusal} The {self.taps} taps are kept: settle them on F4.")
        turn.ended = True
