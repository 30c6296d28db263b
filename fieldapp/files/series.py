"""One species' daily passage from a file of counts, for analyses that need no station."""

from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path

from fieldapp.files.containers.source import Source
from fieldapp.files.layout.sheet import Setting
from fieldapp.files.options import Options
from fieldapp.files.read import ignored_notice, read
from fieldapp.files.values.words import listed
from fieldapp.rules.passage import Passage
from schemas.errors import Refusal
from schemas.seasons import YEARS, Calendar
from schemas.species import BY_ID


@dataclass(frozen=True)
class Series:
    species: str
    """Its id; empty if neither the file nor the options name one."""
    name: str
    days: dict[date, float]
    """Counts, and estimates where there is no whole count, by date. Other days are absent."""
    notices: list[str]


def read_series(
    file: Path | Source, options: Options | None = None, calendar: Calendar = YEARS
) -> Series:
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
    days: dict[date, float] = {}
    estimated = 0
    for row in sorted(reading.counts):
        fish = Passage(row.counted, row.status or "not_counted", missed=row.estimate).whole_day
        if fish is not None:
            days[row.day] = fish
            estimated += row.status != "complete"
    if not days:
        lines = [f"{source.name} has no daily counts.", *reading.notices]
        raise Refusal("\n".join(lines), "file")
    notices = list(reading.notices)
    if estimated:
        notices.append(f"Estimates stand in for a whole count on {estimated:,} of the days.")
    if reading.ignored:
        notices.append(ignored_notice(reading))
    return Series(held[0], BY_ID[held[0]].name if held[0] else "Fish", days, notices)
