"""An open station: its plan and seasons as they stand, and the means to add entries."""

import getpass
import platform
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from datetime import date, datetime, timedelta
from itertools import groupby
from pathlib import Path
from typing import Any, Self

from fieldapp.station.clock import Clock, local_time
from fieldapp.station.day import Day, Records
from fieldapp.station.outline import Outline, OutlinedDay
from fieldapp.station.record import day_key, read_records
from fieldapp.station.season import BegunOutage, Season
from schemas.errors import Refusal
from schemas.hard_days import as_written
from schemas.plan import Plan, Tower
from schemas.records import Close, Outage, Setting
from schemas.seasons import YEARS, Calendar
from schemas.settings import Settings, usable_plan
from schemas.text import one_line
from sync import digest
from sync.entry import UNDATED, Entry, natural_record_id, write_entry
from sync.log import Log

OFFICE_FOLDER = "stations"
"""Where in its data folder an office keeps its copy of each station."""
_SEASONS_KEPT = 3
_STILL_AT_WORK = timedelta(days=45)
"""An open outage runs on into the next season, unless the camp had gone this long before it."""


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
        self._tower: Tower | None = None
        """By which the seasons that are kept were read."""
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
        """As people write them."""
        return as_written({one.name: one.value for one in self.undated().bodies(Setting)})

    def usable_settings(self) -> Settings:
        unusable = self.unusable_settings
        return {name: value for name, value in self.settings().items() if name not in unusable}

    def undated(self) -> Records:
        """Plan settings, notes to the crew and imports."""
        with self.log.reading():
            self._catch_up()
            if self._undated is None:
                self._undated = Records(read_records(self.log.entries(UNDATED)))
            return self._undated

    @property
    def calendar(self) -> Calendar:
        plan, _ = self._read_plan()
        return plan.calendar if plan else YEARS

    @property
    def tower(self) -> Tower | None:
        self._read_plan()
        return self._tower

    def season(self, year: int) -> Season:
        with self.log.reading():
            calendar = self.calendar
            if (known := self._seasons.get(year)) and known.calendar == calendar:
                return known
            entries = self._entries(calendar.first(year), calendar.last(year))
            carried = self._outages_into(year)
        if len(self._seasons) >= _SEASONS_KEPT:
            del self._seasons[next(iter(self._seasons))]
        self._seasons[year] = Season(year, _days(entries, self._tower), calendar, carried)
        return self._seasons[year]

    def season_of(self, day: date) -> Season:
        return self.season(self.calendar.season_of(day))

    def this_year(self) -> int:
        """That in which today's season began."""
        return self.calendar.season_of(self.today())

    def latest_year(self) -> int:
        """That of the latest season that has begun and has a record; else this one's."""
        now = self.this_year()
        return max((year for year in self.years() if year <= now), default=now)

    def read_in_outline(self, year: int, outlines: Mapping[str, Outline]) -> None:
        """Read a season, without parsing the days whose digests are among `outlines`."""
        with self.log.reading():
            calendar, digests, days = self.calendar, self.day_digests(year), dict[date, Day]()
            drafted = {entry.day for entry in self._drafts.values()}
            for key in digests.keys() | drafted:
                day = date.fromisoformat(key)
                if key not in drafted and (outline := outlines.get(digests[key])):
                    days[day] = OutlinedDay(day, self.log.unparsed(key), outline, self._tower)
                elif calendar.season_of(day) == year:
                    days[day] = Day(day, read_records(self._entries(day, day)), self._tower)
            self._seasons[year] = Season(year, days, calendar, self._outages_into(year))

    def day(self, day: date) -> Day:
        """One day, without reading its season."""
        with self.log.reading():
            tower = self.tower
            if known := next((one for one in self._seasons.values() if one.holds(day)), None):
                return known.day(day)
            return Day(day, read_records(self._entries(day, day)), tower)

    def records(self, day: date | None) -> Records:
        return self.undated() if day is None else self.day(day)

    def years(self) -> list[int]:
        """Those in which the seasons began that have a record."""
        return list(self.season_digests())

    def season_digests(self) -> dict[int, str]:
        """In order, each changing with whatever is entered in its season, drafts included."""
        with self.log.reading():
            calendar, found = self.calendar, dict[int, str]()
            if calendar.crosses_new_year:
                for key, one in self.log.day_digests().items():
                    year = calendar.season_of(date.fromisoformat(key))
                    found[year] = digest.add(found.get(year, digest.EMPTY), int(one, 16))
            else:  # The log keeps those sums.
                found = {int(y): d for y, d in self.log.digests_within(digest.WHOLE_LOG).items()}
            for draft in self._drafts.values():
                year = calendar.season_of(date.fromisoformat(draft.day))
                found[year] = found.get(year, "") + draft.id
        return {year: found[year] for year in sorted(found) if year}

    def day_digests(self, year: int) -> dict[str, str]:
        calendar = self.calendar
        return self.log.day_digests(day_key(calendar.first(year)), day_key(calendar.last(year)))

    def entries_of(self, year: int, *kinds: str) -> list[Entry]:
        """A season's entries of some kinds, without reading the others."""
        first, last = self.calendar.first(year), self.calendar.last(year)
        return self.log.between(day_key(first), day_key(last), kinds)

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

    def _entries(self, first: date, last: date) -> list[Entry]:
        keys = day_key(first), day_key(last)
        drafts = [entry for entry in self._drafts.values() if keys[0] <= entry.day <= keys[1]]
        return self.log.between(*keys) + drafts

    def _outages_into(self, year: int) -> list[BegunOutage]:
        if year <= 2:  # No date lies before it.
            return []
        first = self.calendar.first(year)
        lately = day_key(first - _STILL_AT_WORK), day_key(first - timedelta(days=1))
        return [
            (began, record)
            for began, day in _days(self.entries_of(year - 1, Outage.kind)).items()
            for record in day.outages
            if (
                record.body.resumed.date() >= first
                if record.body.resumed
                else self.log.between(*lately, (Outage.kind, Close.kind))
            )
        ]

    def _read_plan(self) -> tuple[Plan | None, list[str]]:
        self.undated()
        if self._plan is None:
            self._plan = plan, _ = usable_plan(self.settings())
            if (tower := plan.tower if plan else None) != self._tower:
                self._tower, self._seasons = tower, {}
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
            first, last = day_key(season.first), day_key(season.last)
            if any(f"{season.first.year - 1:04}" < key < first for key in stored):
                continue  # An outage that runs on from the season before may have changed.
            days = [date.fromisoformat(key) for key in stored | drafted if first <= key <= last]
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
        return Day(day.date, read_records(entries, day.records), self._tower)


def _days(entries: Iterable[Entry], tower: Tower | None = None) -> dict[date, Day]:
    by_day = groupby(sorted(entries, key=lambda entry: entry.day), lambda entry: entry.day)
    days = (Day(date.fromisoformat(day), read_records(found), tower) for day, found in by_day)
    return {day.date: day for day in days}


def _login_name() -> str:
    try:
        return one_line(getpass.getuser())[:32] or "unknown"
    except (OSError, KeyError, ImportError):
        return "unknown"
