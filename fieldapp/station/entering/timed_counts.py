"""The taps of a timed count, from the first until its period is saved.

They are as durable as the tally, but are no draft: part of a minute must never be scaled up as a
whole one. So they are in no figure, and a count that missed its bell waits for a person's word.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

from fieldapp.station.entering import recording
from fieldapp.station.record import AnyRecord
from fieldapp.station.station import Station
from schemas import dates
from schemas.errors import Refusal
from schemas.records import Count, Period
from schemas.text import plural

TAPS = "timed_counts"


@dataclass(frozen=True)
class TimedCount:
    day: date
    period: Period
    """Its `n` is the taps, as of when it was read."""

    @property
    def key(self) -> str:
        return f"{self.day} {self.period.species} {self.period.start}"

    @property
    def words(self) -> str:
        return (
            f"The timed count of {dates.short(self.day)} {self.period.start} was interrupted "
            f"after {plural(self.period.n, 'tap')}"
        )


def tap(station: Station, timed: TimedCount, fish: int) -> int:
    """Returns the taps so far."""
    with station.writing():
        held = _held(station).get(timed.key) or {"period": timed.period.stored() | {"n": 0}}
        period = Period.checked(**held["period"] | {"n": held["period"]["n"] + fish})
        _hold(station, timed, held | {"period": period.stored()})
    return period.n


def untap(station: Station, timed: TimedCount, fish: int) -> int:
    if timed.key not in _held(station):
        if station.plan.tower:
            raise Refusal("That count is over. Enter on its hour corrects it.")
        saved = recording.standing(station, timed.period, timed.day)
        way = "F4, u takes its period back" if saved else "Correct its fish on the Day screen, F6"
        raise Refusal(f"That timed count is over. {way}.")
    return tap(station, timed, -fish)


def taps(station: Station, timed: TimedCount) -> int:
    return int(_held(station).get(timed.key, {"period": {"n": 0}})["period"]["n"])


def break_off(station: Station, timed: TimedCount) -> int:
    """It missed its bell. Returns its taps, which now wait to be settled."""
    with station.writing():
        tapped = taps(station, timed)
        _hold(station, timed, _held(station)[timed.key] | {"broken": True} if tapped else None)
    return tapped


def interrupted(station: Station) -> list[TimedCount]:
    """Those that were broken off, and those whose clock is gone, as after a crash."""
    tapped = {key: held for key, held in sorted(_held(station).items()) if held["period"]["n"]}
    running = bool(tapped) and _clock_runs(station.log.path)
    return [_timed(key, held) for key, held in tapped.items() if held.get("broken") or not running]


def under_way(station: Station) -> list[TimedCount]:
    """Those that nobody has broken off."""
    return [_timed(key, held) for key, held in _held(station).items() if not held.get("broken")]


def save_period(station: Station, timed: TimedCount, fish: int) -> AnyRecord:
    """`fish` is the count of the whole time, in place of the taps."""
    with settling(station, timed):
        return recording.record(station, timed.period.changed(n=fish), timed.day)


def keep_singly(station: Station, timed: TimedCount) -> None:
    """The taps were fish, but stand for no others."""
    with settling(station, timed):
        count = Count(species=timed.period.species, n=timed.period.n)
        recording.record(station, count, timed.day)


def discard(station: Station, timed: TimedCount) -> None:
    with settling(station, timed):
        pass


@contextmanager
def only_clock(station_file: Path) -> Iterator[None]:
    """Held by the window whose clock is running. The system lets go of it in a crash."""
    from filelock import FileLock, Timeout

    lock = FileLock(station_file.with_name(".timed-count.lock"), thread_local=False)
    try:
        lock.acquire(timeout=0)
    except Timeout:
        raise _ClockRuns("The clock is running in another window. Use that one.") from None
    try:
        yield
    finally:
        lock.release()


class _ClockRuns(Refusal):
    pass


def _clock_runs(station_file: Path) -> bool:
    try:
        with only_clock(station_file):
            return False
    except _ClockRuns:
        return True
    except OSError:  # A folder that cannot be written to has no clock running.
        return False


@contextmanager
def settling(station: Station, *counts: TimedCount) -> Iterator[None]:
    """One commit with whatever is written in place of their taps."""
    with station.writing():
        if any(taps(station, timed) != timed.period.n for timed in counts):
            raise recording.Changed(
                "Nothing was changed: those taps have been settled or undone meanwhile."
            )
        yield
        for timed in counts:
            _hold(station, timed, None)


def _timed(key: str, held: dict[str, Any]) -> TimedCount:
    return TimedCount(date.fromisoformat(key[:10]), Period.checked(**held["period"]))


def _held(station: Station) -> dict[str, Any]:
    return dict(station.log.recall(TAPS, {}))


def _hold(station: Station, timed: TimedCount, held: dict[str, Any] | None) -> None:
    others = {key: one for key, one in _held(station).items() if key != timed.key}
    station.log.remember(TAPS, others | ({timed.key: held} if held else {}))
