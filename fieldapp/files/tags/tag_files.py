"""Files of tag detections at a dam, of numbers tagged, and of spill."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from fieldapp.analysis.forecast.methods.tags import Stream
from fieldapp.files.options import Options
from fieldapp.files.tags.named_columns import TagFile
from fieldapp.files.values.numbers import Unreadable
from fieldapp.files.values.words import folded, listed, quoted
from schemas.errors import Refusal

POOLED = "All sites"
_STREAM = ("release_site", "stream", "site")


@dataclass(frozen=True)
class Choice:
    """Which rows to read."""

    group: str | None = None
    detectors: Sequence[str] = ()
    streams: Sequence[str] = ()
    """Each is kept apart. With none, all sites are pooled."""


def read_streams(
    detections: Path, tagged: Path | None, choice: Choice, options: Options
) -> dict[str, Stream]:
    file = TagFile(detections, options, ("date",), ("fish", "detections", "count"))
    file.keep(("detector",), choice.detectors, "--detector")
    names = _choose(file, choice)
    days, counts = file.days(), file.numbers(file.figures, _whole_fish)
    broods = file.numbers(file.column("brood_year"), _year)
    file.refuse_blanks(file.figures)
    fish: dict[str, dict[date, float]] = {name: {} for name in choice.streams or [POOLED]}
    for name, day, count in zip(names, days, counts, strict=True):
        if name and day and count:
            fish[name][day] = fish[name].get(day, 0) + count
    if empty := [quoted(name) for name, found in fish.items() if not found]:
        sites = sorted(column.values) if (column := file.column(*_STREAM)) else []
        known = f" Its sites are {listed(sites, 20)}." if sites and choice.streams else ""
        raise Refusal(f"{file.name} has no detections for {listed(empty)}.{known}", "file")

    releases: dict[str, Counter[int]] = defaultdict(Counter)
    if tagged:
        ages = Counter(d.year - int(b) for d, b in zip(days, broods, strict=True) if d and b)
        watched = {day.year for day in days if day}
        for name, year, count in _releases(tagged, choice, options, ages):
            # A year without any detection is missing from the file; its fish were not all lost.
            if year in watched or year > max(watched):
                releases[name][year] += count
    return {name: Stream(found, dict(releases[name])) for name, found in fish.items()}


def read_spill(path: Path, options: Options) -> dict[date, float]:
    """The share of the river that went over the spillway each day, from 0 to 1."""
    file = TagFile(path, options, ("date",), ("spill_percent", "percent_spill", "spill_pct"))
    rows = zip(file.sheet.lines, file.days(), file.numbers(file.figures, _percent), strict=True)
    spill: dict[date, float] = {}
    for line, day, percent in rows:
        if day and percent is not None and spill.setdefault(day, percent / 100) != percent / 100:
            file.sheet.faults.add(line, f"{day} already has a different spill. Keep one of them.")
    file.sheet.faults.refuse()
    if 0 < max(spill.values(), default=0) <= 0.01:
        raise Refusal(
            f"No spill in {file.name} is over 1, so it seems to hold fractions. Give percents, "
            "from 0 to 100.",
            "file",
        )
    return spill


def _releases(
    path: Path, choice: Choice, options: Options, ages: Counter[int]
) -> list[tuple[str, int, int]]:
    """Stream, year of migration and number. `ages` counts detections by years since the brood."""
    file = TagFile(path, options, ("migration_year", "year", "brood_year"), ("tagged", "released"))
    names, age = _choose(file, choice), 0
    if folded(file.key.heading) == "broodyear":
        if not ages:
            raise Refusal(
                f"{file.name} gives brood years, but the detections have no column brood_year to "
                "match them by. Add one, or give this file a column migration_year.",
                "file",
            )
        age = ages.most_common(1)[0][0]
    years, counts = file.numbers(file.key, _year), file.numbers(file.figures, _whole_fish)
    file.refuse_blanks(file.figures)
    rows = zip(names, years, counts, strict=True)
    return [(name, int(year) + age, int(n)) for name, year, n in rows if name and year and n]


def _choose(file: TagFile, choice: Choice) -> list[str | None]:
    """Keep the chosen group's rows, and give each one's stream; None if it was not chosen."""
    groups = sorted(column.values) if (column := file.column("group")) else []
    if choice.group and groups:
        file.keep(("group",), [choice.group], "--group")
    elif len(set(map(folded, groups))) > 1:
        raise Refusal(
            f"{file.name} has the groups {listed([quoted(one) for one in groups])}, which may "
            "share fish and are never added. Choose one with --group.",
            "group",
        )
    if not choice.streams:
        return [POOLED] * len(file.sheet.lines)
    if not (sites := file.column(*_STREAM)):
        raise Refusal(f"{file.name} has no column {_STREAM[0]}, which --stream needs.", "file")
    chosen = {folded(name): name for name in choice.streams}
    return [chosen.get(folded(site)) for site in sites.cells]


def _whole_fish(value: float) -> None:
    if not 0 <= value < 1e9 or value != math.floor(value):
        raise Unreadable("is not a whole number of fish.")


def _year(value: float) -> None:
    if not 1850 <= value < 3000 or value != math.floor(value):
        raise Unreadable("is not a year.")


def _percent(value: float) -> None:
    if not 0 <= value <= 100:
        raise Unreadable("is not a percent from 0 to 100.")
