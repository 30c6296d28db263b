"""What an import would write, and where the file and the station disagree."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from datetime import date
from functools import cache
from typing import Any, NamedTuple, Protocol, TypeVar

from fieldapp.files.faults import Faults
from fieldapp.station.day import Day
from fieldapp.station.record import AnyRecord
from fieldapp.station.station import Station
from sync.entry import natural_record_id

Progress = Callable[[str, int, int], None]
"""Told what is being done, how much of it is done, and how much there is."""

StoredBody = dict[str, Any]
"""As `Body.stored` gives it. Built by hand, as the reader has checked it, and pydantic is slow."""


class _Dated(Protocol):
    @property
    def day(self) -> date: ...


Row = TypeVar("Row", bound=_Dated)

_NO_RECORDS = Day(date.min)


class Write(NamedTuple):
    kind: str
    day: str
    record: str
    body: StoredBody | None
    replaces: Sequence[str]
    completes: bool
    """It only fills in blanks, and so is no correction."""


class Changes:
    def __init__(self, station: Station, place: str, replace: bool, progress: Progress) -> None:
        self.station, self.plan, self.replace = station, station.plan, replace
        self.writes: list[Write] = []
        self.added: Counter[str] = Counter()
        self.same: Counter[str] = Counter()
        self.completed: Counter[str] = Counter()
        self.replaced: Counter[str] = Counter()
        self.voided: Counter[str] = Counter()
        """These five count records by kind."""
        self.differences: list[tuple[int, str]] = []
        """Each with its line in the file. They stop an import that may not replace."""
        self.lacking: Counter[str] = Counter()
        """What the station has on the file's days and the file has not: replacing voids it."""
        self.notices: list[str] = []
        self.faults = Faults(place)
        self.years = set(station.years())
        self.season_of = cache(station.calendar.season_of)
        self._progress = progress

    def beside_held(self, rows: Sequence[Row]) -> Iterator[tuple[Row, Day]]:
        """Each row with what the station holds of its day, reading each season once."""
        by_year: defaultdict[int, list[Row]] = defaultdict(list)
        for row in rows:
            by_year[self.season_of(row.day)].append(row)
        done = 0
        for year, of_year in sorted(by_year.items()):
            self._progress("Comparing", done, len(rows))
            days = self.station.season(year).days if year in self.years else {}
            for row in of_year:
                yield row, days.get(row.day, _NO_RECORDS)
            done += len(of_year)

    def put(
        self, kind: str, day: date, key: str, body: StoredBody, held: Day, completes: bool = False
    ) -> None:
        """The next version of a thing that exists once, such as a species' total for a day."""
        when = day.isoformat()
        identity = natural_record_id(kind, when, *([] if kind == "logger" else [key]))
        earlier = held.find(identity) if held.records else None
        self.write(kind, when, identity, body, earlier, completes)

    def write(
        self,
        kind: str,
        day: str,
        identity: str,
        body: StoredBody | None,
        held: AnyRecord | None,
        completes: bool = False,
    ) -> None:
        replaces = held.versions.open_ids if held else ()
        self.writes.append(Write(kind, day, identity, body, replaces, completes))

    def void(self, record: AnyRecord) -> None:
        self.write(record.kind, record.entry.day, record.id, None, record)
        self.voided[record.kind] += 1

    def differ(self, kind: str, line: int, what: str, in_file: str, held: str) -> None:
        self.differences.append((line, f"{what} is {in_file} in the file, {held} in the station."))
        self.replaced[kind] += 1
