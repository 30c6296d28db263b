"""A station's season: where it stands, its charts and its days."""

from dataclasses import dataclass

from fastapi import APIRouter, Response

from fieldapp.office.arrivals import arrival, edition
from fieldapp.office.morning import end_season, season_ends
from fieldapp.office.pages.access import Opened, Visiting
from fieldapp.office.pages.choices import chosen_season, chosen_species
from fieldapp.office.reviews import reviews
from fieldapp.office.summary import SILENCE, last_day
from fieldapp.reports.season_days import days_of
from fieldapp.rules.passage import Passage
from fieldapp.rules.targets import Target
from fieldapp.station import history
from fieldapp.station.day import Day
from fieldapp.station.problems import season_problems
from fieldapp.station.season import Season
from fieldapp.station.station import Station
from fieldapp.station.status import day_status, shown_target

router = APIRouter()


@dataclass(frozen=True)
class Row:
    day: Day
    passage: Passage
    cumulative: int
    target: Target | None
    tags: list[tuple[str, str]]
    """Words, and how grave they are."""


@router.get("")
def season_page(visit: Visiting, station: Opened) -> Response:
    from fieldapp.reports import season_charts as charts  # matplotlib is slow to load.

    plan, today, year = station.plan, station.today(), chosen_season(visit, station)
    season = station.season(year)
    everyone = sorted({*plan.species, *season.species}, key=plan.rank)
    species = chosen_species(visit, station, next(filter(season.cumulative, everyone), None))
    name, rows = plan.species_name(species), _rows(visit, station, season, species)
    counted = [day for day in season.counts(species) if day <= today]
    goal = plan.of(species).escapement_goal
    drawn = (
        charts.daily_chart(name, season.passages(species)),
        charts.cumulative_chart(name, year, history.passages(station, species), goal),
        charts.temperature_chart(season),
        charts.stage_chart(season),
    )
    latest, ended = last_day(station, today), season_ends(visit.office).get(station.id)
    counting = latest if latest and today - latest <= SILENCE and latest.year == year else None
    return visit.page(
        "season.html",
        year=year,
        years=sorted({*station.years(), year, today.year}, reverse=True),
        species=species,
        everyone=[(one, plan.species_name(one)) for one in dict.fromkeys([*everyone, species])],
        through=counted[-1] if counted else None,
        standing=day_status(station, counted[-1]).species.get(species) if counted else None,
        missed=sum(row.passage.missed or 0 for row in rows),
        charts=[chart for chart in drawn if chart],
        rows=rows[::-1],
        counting=counting,
        removal=day_status(station, today).removal.sentences if counting else [],
        ended=bool(latest and ended and latest <= ended),
    )


@router.post("/season-end")
def set_season_end(visit: Visiting, station: Opened) -> Response:
    ended = visit.text("ended") == "yes"
    end_season(visit.office, station.id, last_day(station, station.today()) if ended else None)
    said = "no longer expected, until the camp records a later day" if ended else "expected again"
    return visit.done(f"/stations/{station.id}", f"Daily reports are {said}.")


def _rows(visit: Visiting, station: Station, season: Season, species: str) -> list[Row]:
    own, days, rows = station.plan.of(species), days_of(season), []
    marks = reviews(visit.office, ((station.id, day.date) for day in days))
    troubled = {problem.day for problem in season_problems(station, season.year)}
    for day in days:
        mark = marks.get((station.id, day.date))
        reviewed = mark is not None and mark.edition == edition(day)
        tags = {
            ("Outage", "warn"): bool(season.outages(day.date)),
            ("Conflict", "bad"): day.date in troubled,
            ("Corrected", "" if reviewed else "warn"): arrival(station.log, day.date).corrections,
            ("Reviewed", "good"): reviewed,
            ("Reopened", "warn"): mark and not reviewed,
        }
        figures = season.cumulative(species, day.date), shown_target(own, season, species, day.date)
        rows.append(Row(day, day.passage(species), *figures, [tag for tag in tags if tags[tag]]))
    return rows
