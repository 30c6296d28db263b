"""Tally keys on their way to the disk: none lost, none reordered, none shown before its commit."""

import asyncio
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date
from functools import partial

from fieldapp.station.entering import tally
from fieldapp.station.entering.tally import Said, Stroke
from fieldapp.station.entering.timed_counts import TimedCount
from fieldapp.station.plan.key_changes import key_changes
from fieldapp.station.station import Station
from fieldapp.tui.sounds import Sound
from fieldapp.tui.workers.host import Host
from schemas.errors import Refusal
from schemas.plan import Plan
from schemas.records import Count, Tag
from sync.storage import StorageFailure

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
    held: int = 1
    timed: TimedCount | None = None
    """Makes a count a tap, and an undo one of taps alone."""
    tag: Tag | None = None
    by_reader: bool = False


class _Refused(Said):
    """Nothing was done for this key."""


class _DateInDoubt(Refusal):
    pass


class Tally:
    def __init__(self, host: Host) -> None:
        self._host = host
        self._saved = tally.Tally()
        self._undone: list[Count | None] = []
        """By the latest presses of u in a row."""
        self._waiting: list[_Key] = []
        self._held_by = ""
        self._wanted, self._idle = asyncio.Event(), asyncio.Event()
        self._idle.set()
        self._next: asyncio.TimerHandle | None = None

    @property
    def strokes(self) -> list[Stroke]:
        """Saved since the app was opened, and not undone."""
        return self._saved.strokes

    @property
    def last_species(self) -> str:
        return self.strokes[-1].count.species if self.strokes else ""

    def taps_in(self, timed: TimedCount) -> int:
        return sum(stroke.count.n for stroke in self.strokes if stroke.tapped_in == timed)

    @property
    def held_words(self) -> str:
        """Says so while keys cannot be saved. They are kept, and must not be typed again."""
        counts = [key.count for key in self._waiting if key.count] if self._held_by else []
        held = _by_species(self._host.writer.view.plan, counts)
        tags = [f"tag {key.tag.code}" for key in self._waiting if key.tag and self._held_by]
        held = ", ".join(filter(None, (held, *tags)))
        return held and f"{self._held_by} Holding {held}: do not key them again, and do not quit."

    def add(self, count: Count, held: int = 1, timed: TimedCount | None = None) -> None:
        self._waiting.append(_Key(count, self._host.writer.chosen_day, held, timed))
        self.save()

    def tag(self, tag: Tag, *, by_reader: bool = False) -> None:
        fish = Count(species=tag.species, n=int(tag.counted))
        self._waiting.append(_Key(fish, self._host.writer.chosen_day, tag=tag, by_reader=by_reader))
        self.save()

    def undo(self, held: int = 1, timed: TimedCount | None = None) -> None:
        if self._held_by and self._waiting and self._idle.is_set():
            self._waiting.pop()
            self._host.say("Undone: the last key that was being held.")
        else:
            self._waiting.append(_Key(None, self._host.writer.chosen_day, held, timed))
            self.save()

    def save(self) -> None:
        if self._waiting:
            self._idle.clear()
            self._wanted.set()

    async def saved(self) -> None:
        """Returns when every key so far is committed, refused or held."""
        await self._idle.wait()

    async def run(self) -> None:
        try:
            while await self._wanted.wait():
                await self._save_waiting()
                self._wanted.clear()
                self._idle.set()
        finally:  # Textual stops its own timers on quitting, but not the event loop's.
            if self._next:
                self._next.cancel()

    async def _save_waiting(self) -> None:
        host = self._host
        try:
            while keys := list(self._waiting):
                saved, undone = self._saved.copy(), list(self._undone)
                said = await host.writer.do(partial(_commit, keys, saved, undone), counts_only=True)
                del self._waiting[: len(keys)]
                self._saved, self._undone, self._held_by = saved, undone, ""
                if isinstance(said, _Refused):
                    host.refuse(said.words)
                elif said.loud:
                    host.warn(said.words)
                else:
                    host.say(said.words, saved=True)
            self._then(LULL_SECONDS, self._lull)
        except (StorageFailure, _DateInDoubt) as failure:
            if not self._held_by:
                host.ring(Sound.REFUSED)
            self._held_by = str(failure)
            host.redraw()
            host.run_worker(host.writer.refresh)
            self._then(_RETRY_SECONDS, self.save)

    def _then(self, seconds: float, step: Callable[[], None]) -> None:
        if self._next:
            self._next.cancel()
        self._next = asyncio.get_running_loop().call_later(seconds, step)

    def _lull(self) -> None:
        self._host.run_worker(self._host.writer.refresh)
        self._then(PAUSE_SECONDS, self._seal)

    def _seal(self) -> None:
        sealing = self._host.writer.do(lambda station: station.log.seal())
        self._host.run_worker(sealing, exit_on_error=False)  # If it fails, the drafts still count.


def _commit(
    keys: list[_Key], saved: tally.Tally, undone: list[Count | None], station: Station
) -> Said:
    """Keys that came together share a commit. A refusal among them is what is said."""
    said, loud = Said(""), None
    with station.writing():
        plan, today = station.plan, station.today()
        if any(key.count and not (key.day or key.timed) for key in keys) and station.clock.doubt(
            plan.zone
        ):
            raise _DateInDoubt("Confirm the date with F9.")
        for key in keys:
            try:
                said = _press(station, key, key.day or today, saved, undone)
            except StorageFailure:
                raise
            except Refusal as refusal:
                said = _Refused(str(refusal), loud=True)
            if not key.count and key.held > 1 and undone:
                said = Said(_held_undo(station, undone[-key.held :]), loud=True)
            # Once a held run has been undone, its warning is out of date.
            loud = said if said.loud else loud if key.count else None
    return loud or said


def _press(
    station: Station, key: _Key, day: date, saved: tally.Tally, undone: list[Count | None]
) -> Said:
    if key.count is None:
        undone.append(None)  # In case it is refused.
        said, undone[-1] = saved.undo(station, day, tap_only=key.timed is not None)
        return said
    undone.clear()
    if key.tag:
        return saved.tag(station, key.tag, day, by_reader=key.by_reader)
    if key.timed:
        return saved.tap(station, key.timed, key.count.n, key.held)
    said = saved.add(station, key.count, day, key.held)
    if change := key_changes(station).get(station.plan.key_of(key.count.species)):
        return Said(f"{said.words} {change}", loud=True)
    return said


def _held_undo(station: Station, undone: list[Count | None]) -> str:
    fish = _by_species(station.plan, filter(None, undone))
    return (
        f"u WAS HELD DOWN, and took back {fish or 'nothing'}."
        + " If that is wrong, key them again." * bool(fish)
    )


def _by_species(plan: Plan, counts: Iterable[Count]) -> str:
    fish: Counter[str] = Counter()
    for count in counts:
        fish[plan.species_name(count.species)] += count.n
    return ", ".join(f"{n:+,} {name}" for name, n in fish.items() if n)
