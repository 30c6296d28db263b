"""One species' daily passage from a file of counts, for analyses that need no station."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path

from fieldapp.files.containers.source import Source
from fieldapp.files.layout.sheet import Setting
from fieldapp.files.options import Options
from fieldapp.files.read import ignored_notice, read
from fieldapp.files.values.words import listed
from fieldapp.rules.passage import Passage
from fieldapp.rules.zeros import suspect_zeros
from schemas.errors import Refusal
from schemas.seasons import YEARS, Calendar
from schemas.species import BY_ID


@dataclass(frozen=True)
class Series:
    species: str
    """Its id; empty if neither the file nor the options name one."""
    name: str
    passages: dict[date, Passage]
    notices: list[str]

    @property
    def days(self) -> dict[date, float]:
        """Counts, and estimates where there is no whole count. Other days are absent."""
        days = ((day, one.whole_day) for day, one in self.passages.items())
        return {day: fish for day, fish in days if fish is not None}


def read_series(
    file: Path | Source, options: Options | None = None, calendar: Calendar = YEARS
) -> Series:
    """For an analysis of whole days."""
    series = read_passages(file, options, calendar)
    if not series.days:
        raise Refusal(f"{file.name} has no complete days.", "file")
    if estimated := sum(series.passages[day].status != "complete" for day in series.days):
        series.notices.append(f"Estimates stand in for a whole count on {estimated:,} of the days.")
    return series


def read_passages(file: Path | Source, options: Options | None, calendar: Calendar) -> Series:
    source = Source.at(file) if isinstance(file, Path) else file
    # A day's grace, since the river may lie in a later time zone than this computer.
    setting = Setting(
        today=date.today() + timedelta(days=1), needs_species=False, calendar=calendar
    )
    reading = read(source, options or Options(), setting)
    held = sorted({row.species for row in reading.counts})
    if len(held) > 1:
        raise Refusal(
            f"{source.name} holds {listed(held, 20)}. Choose one, as with --species {held[0]}.",
            "species",
        )
    days = {
        row.day: Passage(row.counted, row.status or "not_counted", row.expanded, row.estimate)
        for row in sorted(reading.counts, key=lambda row: row.day)
    }
    if all(one.count is None and one.missed is None for one in days.values()):
        lines = [f"{source.name} has no daily counts.", *reading.notices]
        raise Refusal("\n".join(lines), "file")
    notices = list(reading.notices)
    if reading.ignored:
        notices.append(ignored_notice(reading))
    notices += _flood_zeros(days, calendar)
    return Series(held[0], BY_ID[held[0]].name if held[0] else "Fish", days, notices)


def _flood_zeros(days: Mapping[date, Passage], calendar: Calendar) -> list[str]:
    seasons: defaultdict[int, dict[date, int]] = defaultdict(dict)
    for day, one in days.items():
        if one.status == "complete" and one.count is not None:
            seasons[calendar.season_of(day)][day] = one.count
    found = [
        f"{first} to {last}"
        for counts in seasons.values()
        for first, last, _ in suspect_zeros(counts, ())
    ]
    return [
        f"Zeros in the thick of the run are believed: {listed(found, 30)}. If the weir was under "
        "water, blank those counts in the file, or import it and mark the days."
    ] * bool(found)
