"""A tower's clock: it calls the crew to each hour's count, and then asks for the clarity."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date, datetime, timedelta

from fieldapp.station import clock
from fieldapp.station.describe import describe
from fieldapp.station.entering import recording, timed_counts, tower_hours
from fieldapp.station.entering.timed_counts import TimedCount
from fieldapp.station.station import Station
from fieldapp.tui.sounds import Sound
from fieldapp.tui.view import View
from fieldapp.tui.workers.guided_clock import BELL_IN_TIME, GuidedClock
from fieldapp.tui.workers.host import Host
from fieldapp.tui.workers.tally import Tally
from schemas.errors import Refusal
from schemas.records import Count, Hour, Period
from schemas.text import plural
from sync.storage import StorageFailure

_AN_HOUR = timedelta(hours=1)


@dataclass
class Watch:
    """One hour's count."""

    began: datetime
    minutes: int
    counting: bool = True
    ended: bool = False
    """The bell has rung, and what was tapped has been dealt with."""
    timed: dict[str, TimedCount] = field(default_factory=dict)
    """By species."""
    carried: dict[str, int] = field(default_factory=dict)
    """Taps from before the app was opened again."""

    @property
    def day(self) -> date:
        return self.began.date()

    @property
    def ends(self) -> datetime:
        return self.began + timedelta(minutes=self.minutes)

    @property
    def blank(self) -> Hour:
        return Hour(hour=self.began.hour, counted_minutes=self.minutes)

    def of(self, species: str) -> TimedCount:
        start = f"{self.began:%H:%M}"
        period = Period(species=species, start=start, minutes=60, n=0, counted_minutes=self.minutes)
        return self.timed.setdefault(species, TimedCount(self.day, period))


class TowerClock(GuidedClock):
    def __init__(self, host: Host, tally: Tally) -> None:
        super().__init__(host, tally)
        self.watch: Watch | None = None
        self.elsewhere = False
        """Another window has the clock."""
        self._started = self._has_lock = False
        self._called: datetime | None = None
        self._shown, self._doubt = "", False

    @property
    def running(self) -> bool:
        return self._started and self._host.writer.view.plan.tower is not None

    @property
    def counting(self) -> bool:
        return bool(self.watch and self.watch.counting) and not self._slept

    @property
    def awaits_clarity(self) -> Watch | None:
        return self.watch if self.watch and self.watch.ended else None

    @property
    def still_fits(self) -> bool:
        """A whole count that began now would end within the hour."""
        now = self._now()
        return now.minute + now.second / 60 + self._minutes <= 60

    def taps(self, species: str) -> int:
        watch = self.watch
        if not (watch and species in watch.timed):
            return 0
        return watch.carried.get(species, 0) + self._tally.taps_in(watch.timed[species])

    def brief(self, view: View) -> str:
        if self.counting:
            return f"COUNT NOW {self.countdown}"
        return "CLARITY: F2" if self.running and self.awaits_clarity else ""

    @property
    def unsaved(self) -> str:
        if not (self.watch and self.counting):
            return ""
        return (
            f"The count from {self.watch.began:%H:%M} is under way. Its keys are kept, and it goes "
            f"on if fieldapp is open again by {self.watch.ends:%H:%M}."
        )

    async def start(self) -> None:
        self._started = True
        try:
            with suppress(StorageFailure):
                await self._set_by_the_station()
                await self._tick()
            await self._run()
        finally:
            self._started, self._has_lock, self.watch = False, False, None
            self.let_go()

    def tap(self, count: Count, held: int) -> None:
        if not (self.watch and self.counting):
            raise Refusal(f"Not counted: {self._why_not_counting()}")
        self._tally.add(count, held, self.watch.of(count.species))

    def undo(self, held: int) -> None:
        if not (self.watch and self.counting):
            raise Refusal("Nothing to undo outside a count. Enter on an hour corrects it.")
        if not self.watch.timed:
            raise Refusal("Nothing to undo in this count.")
        self._tally.undo(held, next(iter(self.watch.timed.values())))

    async def start_late(self) -> str:
        """This hour's count, for its whole minutes from now."""
        now, minutes = self._now(), self._minutes
        if self.elsewhere or self._host.writer.view.doubt:
            raise Refusal(f"Not started: {self._why_not_counting()}")
        if self.counting and any(map(self.taps, self.watch.timed if self.watch else ())):
            raise Refusal("The count is under way, and has fish. It ends at the bell.")
        if not self.still_fits:
            raise Refusal("Too little of this hour is left for a count. Wait for the bells.")
        if not await self._begin(now.replace(microsecond=0)):
            raise Refusal(f"{now:%H}:00 has its count already. Enter on that hour corrects it.")
        return f"Counting from {now:%H:%M}, for {plural(minutes, 'minute')}."

    async def take_clarity(self, clarity: int) -> str:
        """With no key pressed, this is what says that somebody watched, and the count is zero."""
        watch = self.awaits_clarity
        if watch is None:
            raise Refusal("No count is waiting for its clarity. Enter on an hour changes it.")

        def save(station: Station) -> str:
            held = recording.standing(station, watch.blank, watch.day)
            hour = (held.body if held and held.body else watch.blank).changed(clarity=clarity)
            assert isinstance(hour, Hour)
            tower_hours.save(station, watch.day, hour, held, "clarity typed again")
            return f"Saved. {describe(station.plan, hour)}."

        said = await self._host.writer.do(save)
        self.settled(watch.day, watch.began.hour)
        return said

    def settled(self, day: date, hour: int) -> None:
        if (watch := self.awaits_clarity) and (watch.day, watch.began.hour) == (day, hour):
            self.watch = None

    @property
    def _minutes(self) -> int:
        tower = self._host.writer.view.plan.tower
        return tower.count_minutes if tower else 0

    @property
    def _bell(self) -> datetime:
        if self.watch and self.watch.counting:
            return self.watch.ends
        return _on_the_hour(self._now()) + _AN_HOUR

    def _why_not_counting(self) -> str:
        if self.elsewhere:
            return "the clock is running in another window. Use that one."
        if self._host.writer.view.doubt:
            return "confirm the date with F9."
        if watch := self.awaits_clarity:
            return f"the count ended at {watch.ends:%H:%M}. Enter on its hour corrects it."
        return "no count is running. Space starts this hour's late, and Enter types one in."

    async def _tick(self) -> None:
        view = self._host.writer.view
        if not self._has_lock:
            await self._take_over()
        if self._doubt != bool(view.doubt):  # Confirming the date may have set the station's clock.
            self._doubt = bool(view.doubt)
            await self._set_by_the_station()
        watch, now = self.watch, self._now()
        if watch and watch.counting and self._slept:
            await self._break_off(watch, "The laptop slept or its clock was set in mid-count.")
        self._ticked = clock.system_time()
        if (watch := self.watch) and watch.counting and now >= watch.ends:
            watch.counting = False
            self._host.ring(Sound.END)
        if watch and not (watch.counting or watch.ended):
            await self._end(watch)
        due = _on_the_hour(now)
        if self._has_lock and not view.doubt and due != self._called and (not watch or watch.ended):
            self._called = due
            if now - due < BELL_IN_TIME:
                await self._begin(due)
        if self._shown != self.countdown:
            self._shown = self.countdown
            self._host.redraw()

    async def _take_over(self) -> None:
        """A count that the app was closed in goes on, if its minutes are not over."""
        try:
            self._take_the_lock()
        except Refusal:
            self.elsewhere = True
            return
        self.elsewhere, self._has_lock, now = False, True, self._now()
        left = await self._host.writer.do(timed_counts.under_way)
        if not left:
            return
        first = left[0]
        began = datetime.fromisoformat(f"{first.day}T{first.period.start}").replace(
            tzinfo=now.tzinfo
        )
        watch = Watch(began, first.period.counted_minutes)
        watch.carried = tower_hours.taps_by_species(left)
        watch.timed = {
            one.period.species: replace(one, period=one.period.changed(n=0)) for one in left
        }
        if began <= now < watch.ends:
            self.watch, self._ticked, self._called = watch, clock.system_time(), _on_the_hour(now)
            self._host.warn(
                f"The count from {began:%H:%M} goes on, with its keys. Key any fish that passed "
                "while fieldapp was closed."
            )
        else:
            await self._break_off(watch, "fieldapp was closed in mid-count.")

    async def _begin(self, began: datetime) -> bool:
        """False if the hour has its count already, from paper or from another laptop."""
        watch, last = Watch(began, self._minutes), self.awaits_clarity

        def held(station: Station, one: Watch) -> bool:
            return one.began.hour in station.day(one.day).hours

        writer = self._host.writer
        if await writer.do(lambda station: held(station, watch)):
            return False
        self.watch, self._ticked = watch, clock.system_time()
        self._host.ring(Sound.START)
        if (
            last
            and last.began.hour != began.hour
            and not await writer.do(lambda one: held(one, last))
        ):
            self._host.say(
                f"{last.began:%H}:00 had no key and no clarity, so it is missed. If you watched "
                "and no fish passed, type it in after this count."
            )
        else:
            self._host.say("")
        return True

    async def _end(self, watch: Watch) -> None:
        await self._tally.saved()
        if self._tally.held_words:  # Some taps are not on the disk yet.
            return

        def save(station: Station) -> None:
            if tapped := tower_hours.with_taps(station, watch.timed):
                tower_hours.save_taps(station, watch.day, watch.blank, tapped)

        try:
            await self._host.writer.do(save)
        except StorageFailure:
            raise
        except Refusal as refusal:
            await self._break_off(watch, str(refusal))
            return
        watch.ended = True
        self._host.say("Time. How clear was the water? On the Count screen, type it and Enter.")

    async def _break_off(self, watch: Watch, why: str) -> None:
        self.watch = None
        await self._tally.saved()
        kept = await self._host.writer.do(
            lambda station: [timed_counts.break_off(station, one) for one in watch.timed.values()]
        )
        way = (
            "Its keys are kept, and wait for your word"
            if any(kept)
            else "Type it in if you counted"
        )
        self._host.warn(f"{why} The count from {watch.began:%H:%M} is not saved. {way}.")


def _on_the_hour(moment: datetime) -> datetime:
    return moment.replace(minute=0, second=0, microsecond=0)
