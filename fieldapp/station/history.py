"""Figures over every season, without reading every season each time.

What is worked out from a season is cached beside the station's file under that season's digest.
The cache can be deleted at any time, and a folder that cannot hold it only makes this slower.
"""

import json
from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

from fieldapp.rules.passage import Passage
from fieldapp.station.day import UNNAMED
from fieldapp.station.outline import outline_of
from fieldapp.station.problems import Problem, problems_in, problems_of
from fieldapp.station.season import Season
from fieldapp.station.station import Station
from schemas.records import Sample
from sync.files import write_whole

_EDITION = 4  # Raise it when a release reads the same entries differently.
_OUTLINES = "outlines.json"


def passages(station: Station, species: str, before: int = 10_000) -> dict[date, Passage]:
    """Every day of every season that has a record, in order; or of those before one."""
    found: dict[date, Passage] = {}
    for _, table in _season_tables(station, before):
        rows = table["days"].get(species) or table["days"][UNNAMED]
        found |= {date.fromisoformat(day): Passage(*row) for day, row in rows.items()}
    return found


class SampleTotals(NamedTuple):
    taken: int
    aged: int
    unreadable: int


def sample_totals(station: Station, species: str) -> dict[int, SampleTotals]:
    """For each season with any."""
    return {
        year: SampleTotals(*table["samples"][species])
        for year, table in _season_tables(station)
        if species in table["samples"]
    }


class Operation(NamedTuple):
    first: date
    last: date
    """Of the days with a count of any species, or on which this one was down."""
    down: list[date]


def operations(station: Station, species: str) -> dict[int, Operation]:
    """For each season with any such day."""
    found = {}
    for year, table in _season_tables(station):
        down = table["down"].get(species, table["down"][UNNAMED])
        counted = (
            day for rows in table["days"].values() for day in rows if rows[day][0] is not None
        )
        if days := [*down, *counted]:
            first, last, *each = map(date.fromisoformat, (min(days), max(days), *down))
            found[year] = Operation(first, last, each)
    return found


def whole_days(station: Station, species: str) -> dict[date, float]:
    """For analyses: complete counts, and estimates where there is none. Other days are gaps."""
    days = ((day, passage.whole_day) for day, passage in passages(station, species).items())
    return {day: fish for day, fish in days if fish is not None}


def all_problems(station: Station) -> list[Problem]:
    """Of the plan and of every season, oldest first."""

    def days_with_problems(season: Season) -> list[str]:
        return [str(when) for when, day in season.days.items() if problems_in(station, day)]

    unsettled = _cached(station, "problems.json", _digests(station), days_with_problems)
    days = (date.fromisoformat(day) for year in unsettled.values() for day in year)
    return problems_of(station, [station.undated(), *map(station.day, days)])


def read_quickly(station: Station, year: int) -> None:
    """Have the station read a season by the outlines that were last kept, where they still hold."""
    held = _load(_path(station, _OUTLINES))
    if held.pop("edition", None) == _edition(station):
        with suppress(ValueError, TypeError, KeyError, AttributeError):  # It is only a cache.
            station.read_in_outline(year, held)


def keep_outlines(station: Station, year: int) -> None:
    outlines: dict[str, Any] = {"edition": _edition(station)}
    station.season(year)  # Parsed with no lock held; the second reading only catches up.
    with station.log.reading():
        days, digests = station.season(year).days, station.day_digests(year)
        drafted = {draft.day for draft in station.log.drafts().values()}
    for when, day in days.items():
        if str(when) not in drafted and not problems_in(station, day) and (one := outline_of(day)):
            outlines[digests[str(when)]] = one
    _store(_path(station, _OUTLINES), outlines)


def _season_tables(station: Station, before: int = 10_000) -> Iterator[tuple[int, Any]]:
    """Each season's year and `_season_table`, in order."""
    for year, digest in _digests(station).items():
        if year < before:
            yield year, _cached(station, f"{year}.json", {year: digest}, _season_table)[year]


def _season_table(season: Season) -> dict[str, Any]:
    samples: dict[str, list[int]] = {}
    for day in season.days.values():
        for record in day.of(Sample):
            scale, sums = (
                day.ages.get(record.id),
                samples.setdefault(record.body.species, [0, 0, 0]),
            )
            sums[0] += 1
            if scale:
                sums[1 if scale.age else 2] += 1
    days = {
        species: {day.isoformat(): one.as_row() for day, one in season.passages(species).items()}
        for species in (UNNAMED, *season.species)
    }
    down = {
        species: [str(day) for day in season.days if season.is_down(species, day)]
        for species in days
    }
    return {"days": days, "samples": samples, "down": down}


def _digests(station: Station) -> dict[int, str]:
    edition = _edition(station)
    return {year: f"{edition}:{one}" for year, one in station.season_digests().items()}


def _edition(station: Station) -> str:
    """All that the figures depend on, beside a season's own entries."""
    return f"{_EDITION}{station.tower or ''}"


def _cached(
    station: Station, name: str, digests: dict[int, str], work_out: Callable[[Season], Any]
) -> dict[int, Any]:
    held = _load(path := _path(station, name))
    missing = [year for year, digest in digests.items() if digest not in held]
    held |= {digests[year]: work_out(station.season(year)) for year in missing}
    if missing:
        current = set(_digests(station).values())  # A season may have grown meanwhile.
        _store(path, {digest: held[digest] for digest in digests.values() if digest in current})
    return {year: held[digest] for year, digest in digests.items()}


def _path(station: Station, name: str) -> Path:
    return station.log.path.with_suffix(".cache") / name


def _load(path: Path) -> dict[str, Any]:
    try:
        return dict(json.loads(path.read_bytes()))
    except (OSError, ValueError, TypeError):
        return {}


def _store(path: Path, values: dict[str, Any]) -> None:
    with suppress(OSError):
        path.parent.mkdir(exist_ok=True)
        write_whole(path, json.dumps(values, separators=(",", ":")).encode(), durable=False)
