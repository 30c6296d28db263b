"""An import in words, the same in the terminal, on the screen and at the office."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from itertools import groupby
from typing import Any, NamedTuple

from fieldapp.files.importing.compare_hours import estimates
from fieldapp.files.rows import CountRow, HourRow, Reading, SampleRow
from fieldapp.files.values.words import listed, quoted
from fieldapp.station.station import Station
from schemas.plan import Plan, Tower
from schemas.text import plural

_NOUNS = {
    "total": ("daily count",),
    "estimate": ("estimate",),
    "sample_tally": ("sample tally", "sample tallies"),
    "sample": ("sample",),
    "age": ("scale reading",),
    "water": ("water reading",),
    "own_reading": ("other reading",),
    "logger": ("logger day",),
    "count": ("count of the crew's", "counts of the crew's"),
    "hour": ("hourly count",),
    "period": ("timed period",),
    "close": ("close as not counted", "closes as not counted"),
}


def amounts(by_kind: Mapping[str, int]) -> str:
    """`86 daily counts, 1 estimate`"""
    return ", ".join(plural(by_kind[k], *noun) for k, noun in _NOUNS.items() if by_kind.get(k))


def columns_read(reading: Reading) -> str:
    each = [
        quoted(heading) + ("" if heading.lower() == meaning else f" as {meaning}")
        for heading, meaning in reading.columns
    ]
    return f"Columns read: {listed(each, 16)}."


def contents(station: Station, reading: Reading) -> list[str]:
    """What the file holds, in figures that a person can check against their own."""
    plan, lines = station.plan, []
    for rows, words in ((reading.counts, _counts), (reading.samples, _samples)):
        by_species: defaultdict[str, list[Any]] = defaultdict(list)
        for row in rows:
            by_species[row.species].append(row)
        for species in sorted(by_species, key=plan.rank):
            its = by_species[species]
            lines.append(
                f"{plan.species_name(species)}: {words(its)}, {_span(r.day for r in its)}."
            )
    if reading.hours and plan.tower:
        lines.append(_hours(station, plan.tower, reading.hours))
    if reading.ages:
        aged = sum(bool(row.scale.age) for row in reading.ages)
        lines.append(f"Ages: {plural(len(reading.ages), 'scale')}, {aged:,} readable.")
    if reading.water:
        days = {row.day for row in reading.water}
        ranges = _range((r.temp_c for r in reading.water), "°C")
        ranges += _range((r.stage_cm for r in reading.water), "cm of stage")
        lines.append(
            f"Water: {plural(len(reading.water), 'reading')} on {plural(len(days), 'day')}"
            f"{ranges}, {_span(days)}."
        )
    if reading.own:
        read = {name for row in reading.own for name in row.own}
        names = [one.name(n) for n, one in plan.fields_of_readings().items() if n in read]
        span = _span(row.day for row in reading.own)
        lines.append(f"{listed(names)}: {plural(len(reading.own), 'reading')}, {span}.")
    if reading.logger:
        degrees = _range((c for row in reading.logger for c in row.hourly_c), "°C")
        lines.append(
            f"Logger: {plural(len(reading.logger), 'day')}{degrees}, "
            f"{_span(row.day for row in reading.logger)}."
        )
    return lines


class SeasonTotal(NamedTuple):
    species: str
    season: str
    counted: int
    estimated: int
    samples: int

    @property
    def words(self) -> str:
        figures = (self.estimated, "estimated"), (self.samples, "sampled")
        counted = [f"{self.counted:,}"] * bool(self.counted or not self.samples)
        return " + ".join([*counted, *(f"{n:,} {what}" for n, what in figures if n)])


def seasons(plan: Plan, reading: Reading) -> list[SeasonTotal]:
    sums: defaultdict[tuple[str, int], list[float]] = defaultdict(lambda: [0, 0, 0])
    season_of = plan.calendar.season_of
    for row in reading.counts:
        its = sums[row.species, season_of(row.day)]
        its[0] += row.counted or 0
        its[1] += row.estimate or 0
    for sample in reading.samples:
        sums[sample.species, season_of(sample.day)][2] += 1
    return [
        SeasonTotal(
            plan.species_name(species), plan.calendar.label(year), *map(round, sums[species, year])
        )
        for species, year in sorted(sums, key=lambda key: (plan.rank(key[0]), key[1]))
    ]


def by_season(totals: Sequence[SeasonTotal]) -> list[str]:
    """A line for each species that has several seasons."""
    each = ((name, list(its)) for name, its in groupby(totals, lambda one: one.species))
    return [
        f"{name} by season: {'; '.join(f'{one.season}: {one.words}' for one in its)}."
        for name, its in each
        if len(its) > 1
    ]


def _counts(rows: list[CountRow]) -> str:
    counted = [row.counted for row in rows if row.counted is not None]
    estimated = [row.estimate for row in rows if row.estimate is not None]
    words = f"{sum(counted):,} fish counted on {plural(len(counted), 'day')}"
    if partial := sum(row.status == "partial" for row in rows):
        words += f" ({partial:,} partial)"
    if estimated:
        words += f", {round(sum(estimated), 1):,.10g} estimated on {plural(len(estimated), 'day')}"
    return words


def _hours(station: Station, tower: Tower, rows: Sequence[HourRow]) -> str:
    expanded, days = estimates(station, tower, rows), {row.day for row in rows if row.written}
    fish = sum(one.unrounded for one in expanded.values())
    error = sum(one.variance for one in expanded.values()) ** 0.5
    name, seen = station.plan.species_name(rows[0].species), sum(row.n or 0 for row in rows)
    too_little = sorted(days - expanded.keys())
    return (
        f"{name}: {seen:,} seen in counts of {plural(tower.count_minutes, 'minute')}, which stand "
        f"for {fish:,.0f} (SE {error:,.0f}) on {plural(len(expanded), 'day')}, {_span(days)}."
    ) + f" Too little was counted on {listed(too_little)}." * bool(too_little)


def _samples(rows: list[SampleRow]) -> str:
    sexes = Counter(row.fields.get("sex") for row in rows)
    aged = sum(bool(row.scale and row.scale.age) for row in rows)
    lengths = _range((int(row.fields.get("length_mm", 0)) or None for row in rows), "mm")
    return (
        f"{plural(len(rows), 'sample')} ({sexes['F']:,} female, {sexes['M']:,} male, "
        f"{aged:,} aged){lengths}"
    )


def _span(days: Iterable[date]) -> str:
    first, last = min(every := set(days)), max(every)
    return str(first) if first == last else f"{first} to {last}"


def _range(values: Iterable[float | None], unit: str) -> str:
    known = [value for value in values if value is not None]
    if not known:
        return ""
    low, high = (f"{round(value, 1):,g}" for value in (min(known), max(known)))
    return f", {low} {unit}" if low == high else f", {low} to {high} {unit}"
