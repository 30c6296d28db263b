"""The columns of the in-season worksheet, in the order of the Deshka operational plan.

Lescanec (2022), ADF&G Regional Operational Plan ROP.SF.2A.2022.10, "Data Reduction and Analysis".
"""

from collections.abc import Callable, Iterator, Mapping
from datetime import date
from functools import partial

from fieldapp.reports.tables import Cell, Column, Marked
from fieldapp.rules.passage import STATUS_WORDS
from fieldapp.station.day import Day
from fieldapp.station.describe import outage_words
from fieldapp.station.hours import coverage
from fieldapp.station.season import Season
from schemas.own_fields import value_cell
from schemas.plan import Plan
from schemas.records import Inspection

Filled = tuple[Column, Callable[[Day], Cell]]
"""A heading, and its cell on a day."""

MARKS = {
    "e": "an estimate, expanded from timed counts",
    "p": "a partial count: the weir was submerged or breached for part of the day",
    "o": "the day is still open, so the count may grow",
    "t": "provisional, from a text message or a phone call",
    "d": "disputed: the crew's count and an imported total differ",
    "u": "a reading with no time of day",
}
_NOON = "12:00"


def is_projected(plan: Plan, species: str) -> bool:
    own = plan.of(species)
    return species == plan.species_ids[0] or bool(own.sampling or own.escapement_goal)


def columns(
    plan: Plan, species: list[str], season: Season, runs: Mapping[str, Mapping[date, float]]
) -> Iterator[Filled]:
    """`runs` holds the projections of each species that `is_projected`."""
    yield Column("Date"), lambda day: day.date
    for one in species:
        yield from _of_species(plan, season, one, runs.get(one, {}))
        if plan.tower:
            yield Column(f"{plan.species_name(one)} standard error", 1), partial(_error, one)
    yield Column("Water stage (cm)"), _stage
    yield Column("Morning water temperature (°C)"), lambda day: _temperature(day, morning=True)
    yield Column("Evening water temperature (°C)"), lambda day: _temperature(day, morning=False)
    yield Column("Water clarity"), _clarity
    for name, own in plan.fields_of_readings().items():
        yield Column(own.heading(name)), partial(_own, name)
    yield Column("Boats", 0), lambda day: day.boats.boats if day.boats else None
    yield Column("Rafts", 0), lambda day: day.boats.rafts if day.boats else None
    yield Column("Canoes", 0), lambda day: day.boats.canoes if day.boats else None
    yield Column("Comments"), lambda day: " ".join(_comments(plan, species, season, day))


def _of_species(
    plan: Plan, season: Season, species: str, run: Mapping[date, float]
) -> list[Filled]:
    name, counts, sampled = (
        plan.species_name(species),
        season.counts(species),
        season.sampled(species),
    )

    def cumulative(day: Day) -> int | None:
        begun = min(counts, default=date.max) <= day.date
        return season.cumulative(species, day.date) if begun else None

    def taken(day: Day) -> int | None:
        return day.sampled[species] or (0 if day.date in counts else None)

    def female(day: Day) -> float | None:
        return 100 * day.females[species] / day.sampled[species] if day.sampled[species] else None

    def ratio(day: Day) -> float | None:
        so_far, fish = sum(n for when, n in sampled.items() if when <= day.date), cumulative(day)
        return fish / so_far if so_far and fish is not None else None

    def projected(day: Day) -> int | None:
        finished = day.reportable and day.date in counts
        return round(run[day.date]) if finished and day.date in run else None

    daily: Filled = Column(f"{name} daily count", 0), lambda day: _count(day, species)
    if not is_projected(plan, species):
        return [daily]
    total: Filled = Column(f"{name} cumulative count", 0), cumulative
    harvest: Filled = Column(f"{name} harvest above weir", 0), lambda day: day.harvest.get(species)
    projection: Filled = Column(f"{name} run projection", 0, remark=" (average method)"), projected
    sample: Filled = Column(f"{name} daily sample", 0), taken
    sampling = plan.of(species).sampling
    if species != plan.species_ids[0] and not (sampling and sampling.scheme == "proportional"):
        return [daily, total, projection, sample, harvest]  # As the plan has it for coho.
    return [
        *(daily, total, harvest, projection, sample),
        (Column(f"{name} sample percent female", 1), female),
        (Column(f"{name} sample ratio (1 in)", 1), ratio),
    ]


def _count(day: Day, species: str) -> Cell:
    one = day.passage(species)
    applies = (one.expanded, one.status == "partial", one.status == "open", one.provisional)
    marks = [mark for mark, on in zip("epotd", (*applies, one.disputed), strict=True) if on]
    return (
        Marked(one.count, f" {' '.join(marks)}") if marks and one.count is not None else one.count
    )


def _error(species: str, day: Day) -> Cell:
    return day.passage(species).se


def _stage(day: Day) -> Cell:
    return next((one.stage_cm for one in day.water if one.stage_cm is not None), None)


def _temperature(day: Day, *, morning: bool) -> Cell:
    read = {one.time or "": one.temp_c for one in day.water if one.temp_c is not None}
    times = [time for time in read if time and (time < _NOON) == morning]
    if times:
        return read[times[0] if morning else times[-1]]
    return Marked(read[""], " u") if morning and "" in read else None


def _own(name: str, day: Day) -> Cell:
    """The day's first."""
    return value_cell(next((own[name] for _, own in day.readings.values() if name in own), None))


def _clarity(day: Day) -> Cell:
    return ", then ".join(dict.fromkeys(one.clarity for one in day.water if one.clarity))


def _comments(plan: Plan, species: list[str], season: Season, day: Day) -> Iterator[str]:
    """Whatever a mark says is also said here, where it survives a paste as values."""
    passages = {plan.species_name(one): day.passage(one) for one in species}
    if day.provisional:
        yield f"Provisional, from a {'phone call' if day.phoned else 'text message'}."
    if day.status != "complete":
        yield f"{STATUS_WORDS[day.status].capitalize()}."
    if plan.tower and day.hours:
        yield from (f"{line}." for line in coverage(plan.tower, day))
    for name, one in passages.items():
        if one.expanded and not day.hours:
            yield f"{name} is an estimate from timed counts."
        if one.missed is not None:
            yield f"{name}: an estimated {one.missed:,.10g} missed, not in the count."
        if one.disputed:
            yield f"{name} is disputed."
    if any(record.disputed for record in day.records):
        yield "An entry is in conflict."
    yield from (f"{outage_words(one.body, began)}." for began, one in season.outages(day.date))
    if any(not one.fish_tight for one in day.bodies(Inspection)):
        yield "Weir not fish tight."
    yield from day.comments
