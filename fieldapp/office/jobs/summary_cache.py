"""Every station's summary, kept ready so that the morning page need read no season.

A summary is believed only while its station's file is unchanged, and it holds tomorrow's view
beside today's, so that midnight costs nothing. It is stored, so that a restart costs nothing.
When many are due, each is first made in brief, since comparing years takes ten times as long.
"""

import threading
import time
from contextlib import suppress
from datetime import date
from pathlib import Path
from zoneinfo import ZoneInfo

from fieldapp.office.jobs import summary
from fieldapp.station import clock
from fieldapp.station.error_messages import explain_os_error, log_unexpected
from fieldapp.station.home import Home
from fieldapp.station.plan.editions import relied_on
from fieldapp.station.station import Station
from schemas.dates import ONE_DAY
from schemas.errors import Refusal
from schemas.fields import Model
from sync.files import write_whole
from sync.log import Log

_COARSEST_FILE_CLOCK = 2.5
"""Seconds. A second write this soon after the first may leave the file's time as it was."""
_FEW, _WAIT_FOR_FEW, _WAIT_FOR_MANY = 3, 5.0, 0.4
"""Seconds that the page waits for stale stations. A few usually take a fraction of one."""
_EDITION = 4  # Raise it when a release sums up the same entries differently.


class Summary(Model):
    edition: int = 0
    stamp: tuple[int, int, int] = (0, 0, 0)
    """The file's identity, time and size."""
    position: int = 0
    name: str
    error: summary.Concern | None = None
    """Why there are no figures."""
    brief: bool = False
    """It still lacks other years, the projection and missed fish."""
    made_up: bool = False
    unused: bool = False
    """It has no entry on any day."""
    time_zone: str = "UTC"
    deadline: str = ""
    season_start: str = "01-01"
    too_new: dict[int, list[str]] = {}
    """By the edition that first understood it, what the plan and the season rely on."""
    mornings: dict[date, summary.Morning] = {}
    conflicts: list[summary.Concern] = []
    corrected: dict[date, summary.Corrected] = {}

    def today(self) -> date:
        return clock.local_time(clock.system_time(), ZoneInfo(self.time_zone)).date()


class SummaryCache:
    """Threads and processes may share it: at worst two of them work out the same summary."""

    def __init__(self, home: Home) -> None:
        self._home = home
        self._reading = threading.Lock()
        self._held: dict[str, Summary] = {}
        self._written: dict[str, int] = {}
        self._settled: dict[str, tuple[int, int, int]] = {}

    def summaries(self) -> dict[str, Summary | None]:
        """None for a station that there was no time to read. Never one that is out of date."""
        found = {name: self._current(name) for name in self._home.office_stations()}
        wanting = [name for name, one in found.items() if one is None or one.brief]
        few = len(wanting) <= _FEW
        due = wanting if few else [name for name in wanting if found[name] is None]
        until = time.monotonic() + (_WAIT_FOR_FEW if len(due) <= _FEW else _WAIT_FOR_MANY)
        if due and self._reading.acquire(timeout=until - time.monotonic()):
            work = (until, due, not few, found)
            reader = threading.Thread(target=self._read_until, args=work, daemon=True)
            reader.start()
            reader.join(max(0, until - time.monotonic()))
        return dict(found)

    def _read_until(
        self, until: float, due: list[str], brief: bool, found: dict[str, Summary | None]
    ) -> None:
        """A station that is begun in time is finished for the next visit."""
        try:
            for name in reversed(due):  # The job runner starts from the other end.
                if time.monotonic() < until:
                    found[name] = self.keep_up(name, brief)
        finally:
            self._reading.release()

    def keep_up(self, name: str, brief: bool = False) -> Summary:
        held = self._current(name)
        lasts = held and (held.error or held.today() + ONE_DAY in held.mornings)
        return held if held and lasts and (brief or not held.brief) else self._read(name, brief)

    def _current(self, name: str) -> Summary | None:
        path = self._home.station_file(name)
        try:
            known = self._held.get(name)
            if known is None or known.stamp != _stamp(path) or self._outdone(name, known):
                self._settled.pop(name, None)
                self._held[name] = Summary.model_validate_json(_cache(path).read_bytes())
            held, now = self._held[name], time.time()
            if (held.edition, held.stamp) != (_EDITION, _stamp(path)):
                return None
            if self._settled.get(name) != held.stamp:
                with Log(path) as log:
                    if log.position() != held.position:
                        return None
                if abs(now - held.stamp[1] / 1e9) > _COARSEST_FILE_CLOCK:
                    self._settled[name] = held.stamp
        except (OSError, ValueError, Refusal):
            return None
        return held if held.error or held.today() in held.mornings else None

    def _outdone(self, name: str, known: Summary) -> bool:
        """Another process may have finished a brief one."""
        if not known.brief:
            return False
        written = _cache(self._home.station_file(name)).stat().st_mtime_ns
        before, self._written[name] = self._written.get(name), written
        return written != before

    def _read(self, name: str, brief: bool) -> Summary:
        path = self._home.station_file(name)
        try:
            stamp = _stamp(path)  # Before reading, so that a write meanwhile makes it stale.
            with self._home.open(name) as station:
                fresh = _summarise(station, stamp, self._held.get(name), brief)
        except Refusal as refusal:
            return _unreadable(name, str(refusal))
        except OSError as error:
            return _unreadable(name, explain_os_error(error))
        except Exception as error:  # One station must not take the others' morning with it.
            return _unreadable(name, log_unexpected(self._home, error))
        self._settled.pop(name, None)
        self._held[name] = fresh
        with suppress(OSError):
            _cache(path).parent.mkdir(exist_ok=True)
            write_whole(_cache(path), fresh.model_dump_json().encode(), durable=False)
        return fresh


def _summarise(
    station: Station, stamp: tuple[int, int, int], earlier: Summary | None, brief: bool
) -> Summary:
    position = station.log.position()
    bare = Summary(
        edition=_EDITION,
        stamp=stamp,
        position=position,
        name=station.id,
        unused=not station.years(),
    )
    if not station.has_plan:
        words = (
            "It has no plan yet. The camp's first sync brings it. If its id is a slip, remove it."
        )
        return bare.model_copy(update={"error": summary.Concern(topic="No plan", words=words)})
    same_file = earlier and not earlier.error and earlier.stamp[0] == stamp[0]
    if earlier and same_file and earlier.edition == _EDITION and earlier.position <= position:
        days = station.log.days_changed_since(earlier.position) | set(map(str, earlier.corrected))
    else:
        days = station.log.days_changed_since(0)
    plan = station.plan
    today = clock.local_time(clock.system_time(), plan.zone).date()
    figures = {
        "name": plan.name,
        "brief": brief,
        "made_up": plan.made_up,
        "time_zone": plan.time_zone,
        "deadline": plan.report_deadline,
        "season_start": plan.season_start,
        "mornings": {
            day: summary.morning_of(station, day, brief) for day in (today, today + ONE_DAY)
        },
        "too_new": relied_on(station),
        "conflicts": summary.conflicts(station),
        "corrected": summary.corrected(station, days),
    }
    return bare.model_copy(update=figures)


def _unreadable(name: str, words: str) -> Summary:
    return Summary(name=name, error=summary.Concern(topic="Cannot be read", words=words))


def _stamp(path: Path) -> tuple[int, int, int]:
    found = path.stat()
    return found.st_ino, found.st_mtime_ns, found.st_size


def _cache(path: Path) -> Path:
    return path.with_suffix(".cache") / "morning.json"
