"""An open station: its plan and seasons as they stand, and the means to add entries."""

import getpass
import platform
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from datetime import date, datetime
from itertools import groupby
from pathlib import Path
from typing import Any, Self

from fieldapp.station.clock import Clock, local_time
from fieldapp.station.day import Day, Records
from fieldapp.station.outline import Outline, OutlinedDay
from fieldapp.station.record import day_key, read_records
from fieldapp.station.season import Season
from schemas.errors import Refusal
from schemas.plan import Plan
from schemas.records import Setting
from schemas.settings import Settings, usable_plan
from schemas.text import one_line
from sync.digest import WHOLE_LOG
from sync.entry import UNDATED, Entry, natural_record_id, write_entry
from sync.log import Log

OFFICE_FOLDER = "stations"
"""Where in its data folder an office keeps its copy of each station."""
_SEASONS_KEPT = 3


class NoPlan(Refusal):
    """The log has no plan yet, as after pairing with an office that has none."""


def checked_initials(text: str) -> str:
    name = one_line(text)
    if not 1 <= len(name) <= 32:
        raise Refusal("Give initials or a short name, such as AB.", "initials")
    return name


class Station:
    """Every read sees what other programs have committed. Use it from one thread at a time."""

    def __init__(self, path: Path, by: str | None = None) -> None:
        self._by = None if by is None else checked_initials(by)
        self.log = Log(path)
        self.id = self.log.station
        self.clock = Clock(self.log)
        # By machine and place, not stored, so that a copied folder is a different origin.
        self.origin = natural_record_id(platform.node(), path.resolve())[:6]
        self.at_office = (path.parent.name, path.stem) == (OFFICE_FOLDER, self.id)
        self._position = self.log.position()
        self._looked: object = None
        self._drafts: dict[str, Entry] = {}
        self._seasons: dict[int, Season] = {}
        self._undated: Records | None = None
        self._plan: tuple[Plan | None, list[str]] | None = None

    def close(self) -> None:
        self.log.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    # Reading

    @property
    def plan(self) -> Plan:
        plan, _ = self._read_plan()
        if plan is None:
            raise NoPlan(
                f"Station {self.id} has no plan yet. At the camp, run `fieldapp init --plan "
                "PRESET_OR_FILE` or sync again; the office gets the plan with the camp's "
                "first sync."
            )
        return plan

    @property
    def has_plan(self) -> bool:
        return self._read_plan()[0] is not None

    @property
    def unusable_settings(self) -> list[str]:
        return self._read_plan()[1]

    def settings(self) -> Settings:
        return {one.name: one.value for one in self.undated().bodies(Setting)}

    def undated(self) -> Records:
        """Plan settings, notes to the crew and imports."""
        with self.log.reading():
            self._catch_up()
            if self._undated is None:
                self._undated = Records(read_records(self.log.entries(UNDATED)))
            return self._undated

    def season(self, year: int) -> Season:
        with self.log.reading():
            self._catch_up()
            if year in self._seasons:
                return self._seasons[year]
            entries = self._entries(f"{year:04}")
        if len(self._seasons) >= _SEASONS_KEPT:
            del self._seasons[next(iter(self._seasons))]
        self._seasons[year] = Season(year, _days(entries))
        return self._seasons[year]

    def read_in_outline(self, year: int, outlines: Mapping[str, Outline]) -> None:
        """Read a season, without parsing the days whose digests are among `outlines`."""
        with self.log.reading():
            self._catch_up()
            drafted = {entry.day for entry in self._drafts.values() if int(entry.day[:4]) == year}
            digests, days = self.log.digests_within(f"{year:04}"), dict[date, Day]()
            for key in digests.keys() | drafted:
                day = date.fromisoformat(key)
                if key not in drafted and (outline := outlines.get(digests[key])):
                    days[day] = OutlinedDay(day, self.log.unparsed(key), outline)
                else:
                    days[day] = Day(day, read_records(self._entries(key)))
        self._seasons[year] = Season(year, days)

    def day(self, day: date) -> Day:
        """One day, without reading its season."""
        with self.log.reading():
            self._catch_up()
            if day.year in self._seasons:
                return self._seasons[day.year].day(day)
            return Day(day, read_records(self._entries(day_key(day))))

    def records(self, day: date | None) -> Records:
        return self.undated() if day is None else self.day(day)

    def years(self) -> list[int]:
        scopes = {*self.log.digests_within(WHOLE_LOG), *(e.day for e in self.log.drafts().values())}
        return sorted({int(scope[:4]) for scope in scopes} - {0})

    def now(self) -> datetime:
        return local_time(self.clock.seconds(), self.plan.zone)

    def today(self) -> date:
        return self.now().date()

    def unsent(self) -> int:
        return self.log.unsent() + len(self.log.drafts())

    # Writing. Front ends use `recording` and `tally`, which check what they are given.

    @property
    def author(self) -> str:
        return self._by or self.log.recall("author") or _login_name()

    def set_author(self, initials: str) -> None:
        """From now on, and for later programs on this laptop."""
        name = checked_initials(initials)
        self.log.remember("author", name)
        self._by = name

    def keep_author(self) -> None:
        """Initials that another window or a command gives later are theirs alone."""
        self._by = self.author

    def signature(self) -> dict[str, Any]:
        """Who, when and where, as arguments for `write_entry`."""
        return {"author": self.author, "time": self.clock.seconds(), "origin": self.origin}

    def entry(self, kind: str, day: date | None, record: str, body: Any, **more: Any) -> Entry:
        return write_entry(kind, day_key(day), record, body, **self.signature(), **more)

    @contextmanager
    def writing(self) -> Iterator[None]:
        """One commit. What is read inside cannot change before it ends."""
        try:
            with self.log.writing():
                yield
                self.clock.note_entry(self.clock.seconds())
                if self._by:
                    self.log.remember("author", self._by)
        except BaseException:
            # What was read inside may never have been committed.
            self._seasons, self._undated, self._plan, self._position = {}, None, None, -1
            self._looked = None
            raise

    def _entries(self, scope: str) -> list[Entry]:
        drafts = [entry for entry in self._drafts.values() if entry.day.startswith(scope)]
        return self.log.entries(scope) + drafts

    def _read_plan(self) -> tuple[Plan | None, list[str]]:
        self.undated()
        if self._plan is None:
            self._plan = usable_plan(self.settings())
        return self._plan

    def _catch_up(self) -> None:
        if self._looked == self.log.moment:
            return
        position, drafts = self.log.position(), self.log.drafts()
        stored = (
            self.log.days_changed_since(self._position) if 0 <= self._position < position else set()
        )
        drafted = {
            entry.day
            for ours, theirs in ((drafts, self._drafts), (self._drafts, drafts))
            for slot, entry in ours.items()
            if theirs.get(slot) != entry
        }
        seasons = {}
        for year, season in self._seasons.items():
            days = [date.fromisoformat(key) for key in stored | drafted if int(key[:4]) == year]
            fresh = {
                day: self._read_again(season.day(day), day_key(day) in stored, drafts)
                for day in days
            }
            seasons[year] = season.changed(fresh) if fresh else season
        if UNDATED in stored:
            self._undated = self._plan = None
        self._seasons, self._position, self._drafts = seasons, position, drafts
        self._looked = self.log.moment

    def _read_again(self, day: Day, from_log: bool, drafts: dict[str, Entry]) -> Day:
        """A keystroke changes only a draft, so the rest of the day need not be fetched for it."""
        key, earlier = day_key(day.date), {entry.id for entry in self._drafts.values()}
        if from_log or self.log.held(list(earlier)):
            entries = self.log.entries(key)
        else:
            entries = [
                e for one in day.records for e in one.versions.history if e.id not in earlier
            ]
        entries += [entry for entry in drafts.values() if entry.day == key]
        return Day(day.date, read_records(entries, day.records))


def _days(entries: Iterable[Entry]) -> dict[date, Day]:
    by_day = groupby(sorted(entries, key=lambda entry: entry.day), lambda entry: entry.day)
    days = (Day(date.fromisoformat(day), read_records(found)) for day, found in by_day)
    return {day.date: day for day in days}


def _login_name() -> str:
    try:
        return one_line(getpass.getuser())[:32] or "unknown"
    except (OSError, KeyError, ImportError):
        return "unknown"
