"""A station's samples and passage, made ready for the composition estimates."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import TYPE_CHECKING, Self

from fieldapp.analysis.composition.fish import Fish
from fieldapp.rules.passage import Passage
from fieldapp.rules.targets import sampling_periods
from fieldapp.station.season import Season
from fieldapp.station.station import Station
from fieldapp.station.studies.dataset import Dataset
from fieldapp.station.studies.escapement.study import of_a_station
from schemas import dates
from schemas.errors import Refusal
from schemas.plan import Plan
from schemas.records import Sample
from schemas.seasons import YEARS, Calendar
from schemas.text import choose, one_line, plural

if TYPE_CHECKING:
    from fieldapp.analysis.composition.proportions import Composition, Method

TYPED = ("method", "strata", "length_kind", "weights")
METHODS: "tuple[Method, ...]" = ("auto", "pooled", "stratified")


@dataclass(frozen=True)
class Choices:
    method: "Method" = "auto"
    ends: Sequence[date] | None = None
    length_kind: str | None = None
    with_missed: bool = False

    @classmethod
    def typed(cls, texts: Mapping[str, str | None], year: int, calendar: Calendar = YEARS) -> Self:
        """From a person's `method`, `length_kind` and `strata` (`2023-06-19,6/22`)."""
        method, strata, kind, weights = (one_line(texts.get(name) or "") for name in TYPED)
        meant = [one for one in METHODS if one.startswith(method.lower())]
        if not meant:
            raise Refusal(
                f'"{method[:40]}" is not a method. Use auto, pooled or stratified.', "method"
            )
        try:
            ends = [calendar.read_in(part, year) for part in re.split("[,; ]+", strata) if part]
        except Refusal as refusal:
            raise Refusal(str(refusal), "strata") from None
        try:
            with_missed = bool(weights) and choose(weights, ("counted", "total")) == "total"
        except Refusal as refusal:
            raise Refusal(str(refusal), "weights") from None
        return cls(meant[0], ends or None, kind or None, with_missed)


def sampled_species(plan: Plan, season: Season) -> list[str]:
    return sorted({record.body.species for record in season.samples()}, key=plan.rank)


def chosen(station: Station, name: str | None, year: int | None) -> tuple[str, int]:
    """The species and season named; for what is not, the latest season's first one sampled."""
    plan = station.plan
    species = plan.find_species(name) if name else None
    for season in [year] if year else reversed(station.years()):
        sampled = sampled_species(plan, station.season(season))
        if sampled and (species is None or species in sampled):
            return species or sampled[0], season
    return species or plan.species_ids[0], year or station.this_year()


def study(
    station: Station, species: str, year: int, choices: Choices
) -> tuple[Dataset, "Composition"]:
    from fieldapp.analysis.composition.proportions import (
        Design,  # SciPy is slow to load
        compose,  # SciPy is slow to load
    )

    plan, season = station.plan.in_season(year), station.season(year)
    name, fish, counts = plan.species_name(species), _fish(season, species), season.counts(species)
    if not fish:
        others = ", ".join(map(plan.species_name, sampled_species(plan, season)))
        raise Refusal(
            f"There are no {name} samples in {season.label}. "
            + (f"That season has samples of {others}." if others else "Enter or import some first.")
        )
    ends = choices.ends
    _check_ends(ends or (), [*counts, *(one.day for one in fish)])
    design = Design(
        choices.method, ends, length_kind=choices.length_kind, with_missed=choices.with_missed
    )
    if sampling := plan.of(species).sampling:
        if ends is None and sampling.scheme == "per_period":
            ends = [last for _, last in sampling_periods(sampling, year, plan.calendar)[:-1]]
        design = replace(
            design,
            ends=ends,
            confidence=sampling.confidence,
            precision=sampling.precision,
            scales=sampling.scales,
        )
    notices = _about_passage(season.passages(species), choices.with_missed)
    passage: Mapping[date, float] = counts
    if choices.with_missed and counts:
        days = of_a_station(station, species, year).seasons[year].days
        passage = {day.date: (day.count or 0) + day.missed for day in days}
    return Dataset(plan.name, name, notices, plan.made_up, season.label), compose(
        passage, fish, design
    )


def _fish(season: Season, species: str) -> list[Fish]:
    fish = []
    for when, day in season.days.items():
        for record in day.of(Sample):
            sample, scale = record.body, day.ages.get(record.id)
            if sample.species == species:
                age, code = (scale.age, scale.code) if scale else ("", "")
                fish.append(Fish(when, sample.sex, sample.length_mm, age, code, sample.length_kind))
    return fish


def _check_ends(ends: Sequence[date], days: Sequence[date]) -> None:
    first, last = min(days), max(days)
    for end in ends:
        if not first <= end < last:
            raise Refusal(
                f"A stratum cannot end on {end}: the season runs from {first} to {last}. "
                "Name the last day of each stratum but the final one.",
                "strata",
            )
    if list(ends) != sorted(set(ends)):
        listed = ", ".join(map(str, ends))
        raise Refusal(
            f"Give the strata's last days once each and in order, not {listed}.", "strata"
        )


def _about_passage(passages: Mapping[date, Passage], with_missed: bool) -> tuple[str, ...]:
    with_fish = [day for day, passage in passages.items() if passage.count]
    if not with_fish:
        return ()
    run = [passages.get(day, Passage()) for day in dates.each_day(with_fish[0], with_fish[-1])]
    notices = []
    if short := sum(one.status == "partial" or one.count is None for one in run):
        which = (
            "include missed fish, whose error is not in the SE"
            if with_missed
            else "are of counted passage only"
        )
        notices.append(
            f"Numbers of fish {which}; during the run {plural(short, 'day')} "
            f"{'was' if short == 1 else 'were'} partly counted or not counted."
        )
    if any(one.expanded for one in run):
        notices.append("Part of the passage is from timed counts; their error is not in the SE.")
    return tuple(notices)
