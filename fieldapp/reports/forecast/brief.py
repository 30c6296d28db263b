"""The forecast where there is little room: in the daily report, and beside the camp's figures."""

from dataclasses import dataclass
from datetime import date

from fieldapp.reports.forecast import words
from fieldapp.station.station import Station
from fieldapp.station.studies.outlook import Outlook, outlook
from schemas.dates import short
from schemas.species import is_salmon

_ALL_BUT_OVER = 0.99


def report_lines(station: Station, day: date) -> list[list[str]]:
    """Each species' lines. Of runs that have begun: in full if managed, other salmon briefly."""
    if not _has_earlier_season(station, day):
        return []
    plan, season, lines = station.plan.on(day), station.season_of(day), []
    for species in plan.species_ids:
        managed = plan.of(species).managed
        if (managed or is_salmon(species)) and season.cumulative(species, day) > 0:
            seen = outlook(station, species, day)
            if managed or seen.forecast.figures:
                lines.append(_lines(seen) if managed else _lines(seen)[:1])
    return lines


def _lines(seen: Outlook) -> list[str]:
    name, forecast = seen.dataset.species, seen.forecast
    if not (figures := forecast.figures):
        return [f"{name}: too early ({forecast.too_early})."]
    through = f" through {short(forecast.day)}" if forecast.day < seen.day else ""
    run = (
        f"{name}{through}: {words.percent(figures.share.likely)} passed, final run "
        f"{words.fish(figures.run.likely, forecast.counted)} (80% interval "
        f"{words.run_range(figures.run, forecast.counted)}; method {forecast.method}). "
        f"{words.gaps(forecast)}"
    )
    lines = [run.strip()]
    if figures.share.likely < _ALL_BUT_OVER:
        if figures.goal:
            lines.append(f"Escapement goal: {words.goal_chances(figures)}.")
        days = (f"{milestone}% {short(day.likely)}" for milestone, day in figures.dates.items())
        lines.append(f"Passage: {', '.join(days)}.")
    if rule := words.weir_out(seen):
        lines.append(f"1% rule: {rule}.")
    if seen.advice:
        lines.append(" ".join(words.advice_sentences(seen.advice)))
    return lines


@dataclass(frozen=True)
class Brief:
    forecast: str
    """At most 76 characters."""
    advice: list[str]
    """At most two lines of 35 characters."""


def brief(station: Station, species: str, day: date) -> Brief:
    if not _has_earlier_season(station, day):
        return Brief("Too early to forecast: no earlier seasons. Import at least 3.", [])
    seen = outlook(station, species, day)
    figures, counted = seen.forecast.figures, seen.forecast.counted
    if not figures:
        return Brief(words.too_early(seen.forecast), [])
    line = (
        f"Forecast: {words.percent(figures.share.likely)} passed, final run "
        f"{words.fish(figures.run.likely, counted)} ({words.run_range(figures.run, counted)})"
    )
    line += f", by {seen.forecast.method}"
    if not (advice := seen.advice):
        return Brief(line, [])
    lines = [f"Heading for {advice.heading_for.likely:,.0f} at 1 in {advice.in_force}"]
    if advice.out_of_reach:
        lines = [f"Goal out of reach: about {advice.at_most.likely:,.0f} at most"]
    if advice.is_change:
        lines.append(f"Advice: 1 in {advice.rate} (see Forecast)")
    return Brief(line, lines)


def _has_earlier_season(station: Station, day: date) -> bool:
    return any(year < station.calendar.season_of(day) for year in station.years())
