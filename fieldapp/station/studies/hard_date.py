"""The hard date of a station's own seasons, and putting it into the plan."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date, timedelta
from typing import TYPE_CHECKING

from fieldapp.analysis.hard_date.options import FEWEST_SEASONS, Options
from fieldapp.station import history
from fieldapp.station.plan.planning import set_hard_day
from fieldapp.station.station import Station
from fieldapp.station.studies.dataset import Dataset
from schemas.errors import Refusal
from schemas.plan import OnePercent, Plan
from schemas.seasons import Calendar
from schemas.text import plural

if TYPE_CHECKING:
    from fieldapp.analysis.hard_date.analyse import HardDate

_STILL_RUNNING = timedelta(days=14)
"""A season with a count this recent is not over: it may only be flooded."""


def chosen_species(plan: Plan, name: str | None) -> str:
    """The one named, else the first with a 1% rule."""
    if name:
        return plan.find_species(name)
    return next((one for one in plan.species_ids if plan.of(one).one_percent), plan.species_ids[0])


def plan_options(plan: Plan, species: str) -> Options:
    rule = plan.of(species).one_percent or OnePercent()
    return Options(threshold=rule.threshold_percent, rule_days=rule.days, calendar=plan.calendar)


def study(station: Station, species: str, options: Options) -> tuple[Dataset, "HardDate"]:
    plan, counts = station.plan, history.whole_days(station, species)
    if not counts:
        raise Refusal(
            f"{plan.name} has no complete days of {plan.species_name(species)}, and a hard date "
            f"needs at least {FEWEST_SEASONS} seasons. Bring in earlier seasons with "
            "`fieldapp import FILE`."
        )
    dataset = Dataset(plan.name, plan.species_name(species), made_up=plan.made_up)
    dataset, result = study_counts(dataset, counts, options, station.today())
    days = history.passages(station, species).items()
    used, notices = (
        {day: one for day, one in days if plan.calendar.season_of(day) in result.filled_from},
        [],
    )
    estimated = sum(day in counts and one.status != "complete" for day, one in used.items())
    unfinished = sum(day not in counts and one.count is not None for day, one in used.items())
    if estimated:
        notices.append(f"Estimates stand in for a whole count on {plural(estimated, 'day')}.")
    if unfinished:
        notices.append(f"Treated as not counted: {plural(unfinished, 'partial or open day')}.")
    return replace(dataset, notices=(*notices, *dataset.notices)), result


def study_counts(
    dataset: Dataset, counts: Mapping[date, float], options: Options, today: date
) -> tuple[Dataset, "HardDate"]:
    """The analysis of every season that is over, or that `until` asks for."""
    from fieldapp.analysis.hard_date.analyse import (
        analyse,  # NumPy stays off the way to the Count screen
    )

    calendar = options.calendar
    latest = calendar.season_of(max(counts))
    if not _running(counts, today, calendar) or latest in {*options.without, options.until}:
        return dataset, analyse(counts, options)
    notice = f"{calendar.label(latest)} is left out because its run may not be over."
    over = {day: fish for day, fish in counts.items() if day < calendar.first(latest)}
    try:
        return replace(dataset, notices=(*dataset.notices, notice)), analyse(over, options)
    except Refusal as refusal:
        raise Refusal(f"{notice} {refusal}", refusal.field) from None


def _running(counts: Mapping[date, float], today: date, calendar: Calendar) -> bool:
    latest = max(counts)
    now = calendar.number(today)
    to_come = any(fish > 0 and calendar.number(day) >= now for day, fish in counts.items())
    this_season = calendar.season_of(latest) == calendar.season_of(today)
    return today - latest <= _STILL_RUNNING or (this_season and to_come)


def adopt(
    station: Station, species: str, dataset: Dataset, result: "HardDate", since: int | None = None
) -> None:
    """The plan's history then says where its hard date came from."""
    options, seasons = result.options, result.seasons
    if result.hard_day < 1:
        raise Refusal("That hard date is before the season's start, so a plan cannot hold it.")
    # A file's seasons may start on another day than the station's.
    day, label = (
        station.calendar.renumbered(result.hard_day, options.calendar),
        options.calendar.label,
    )
    reason = (
        f"1% rule analysis of {dataset.place}: {len(seasons)} seasons, {label(seasons[0].year)} to "
        f"{label(seasons[-1].year)}, {options.share:g}% of the run in {options.confidence:g}% of "
        "seasons"
    )
    set_hard_day(station, species, day, reason, since)


def plan_sentence(plan: Plan, species: str, hard_day: int, action: str) -> str:
    """How the plan stands to a result. `action` is what adopts it in this front end."""
    rule, name = plan.of(species).one_percent, plan.species_name(species)
    planned = rule.hard_day if rule else None
    if planned == hard_day:
        return f"The plan has this hard date for {name}, day {hard_day}."
    has = f"day {planned}" if planned else "no hard date"
    return f"The plan has {has} for {name}; {action} makes it day {hard_day}."


def could_have_hard_date(station: Station, species: str) -> bool:
    """The species has a 1% rule with no hard date, and enough earlier seasons to work one out."""
    rule, this_year = station.plan.on(station.today()).of(species).one_percent, station.this_year()
    if rule is None or rule.hard_day:
        return False
    with_fish = 0
    for year in reversed(station.years()):
        with_fish += year < this_year and station.season(year).cumulative(species) > 0
        if with_fish == FEWEST_SEASONS:
            return True
    return False
