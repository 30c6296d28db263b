"""A station's season: where it stands, its charts and its days."""

from dataclasses import dataclass
from urllib.parse import urlencode

from fastapi import APIRouter, Response

from fieldapp.office.arrivals import arrival, edition
from fieldapp.office.jobs.summary import SILENCE, last_day
from fieldapp.office.morning import end_season, season_ends
from fieldapp.office.pages.base.choices import chosen_season, chosen_species, seasons_listed
from fieldapp.office.pages.base.guards import OpenStation, SignedIn
from fieldapp.office.reviews import review_state, reviews
from fieldapp.reports.charts import of_a_season as charts
from fieldapp.reports.escapement.words import between
from fieldapp.reports.season_days import days_of
from fieldapp.rules.passage import Passage
from fieldapp.rules.targets import Target
from fieldapp.station import history
from fieldapp.station.day import Day
from fieldapp.station.entering import marking
from fieldapp.station.problems import season_problems
from fieldapp.station.season import Season
from fieldapp.station.station import Station
from fieldapp.station.status import day_status, shown_target
from fieldapp.station.studies.escapement import study
from schemas.errors import Refusal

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
def season_page(ctx: SignedIn, station: OpenStation) -> Response:
    plan, today, year = station.plan, station.today(), chosen_season(ctx, station)
    position, season = station.log.position(), station.season(year)
    everyone = sorted({*plan.species, *season.species}, key=plan.rank)
    species = chosen_species(ctx, station, next(filter(season.cumulative, everyone), None))
    name, rows = plan.species_name(species), _rows(ctx, station, season, species)
    counted = [day for day in season.counts(species) if day <= today]
    goal = plan.in_season(year).of(species).escapement_goal
    found = study.of_a_station(station, species, year) if counted else None
    total = found.seasons[year] if found else None
    missed = {day.date: day.missed for day in total.days if day.missed} if total else {}
    drawn = (
        charts.daily_chart(name, season.passages(species), missed),
        charts.cumulative_chart(
            name, year, history.passages(station, species), goal, plan.calendar
        ),
        charts.temperature_chart(season),
        charts.stage_chart(season),
    )
    latest, ended = last_day(station, today), season_ends(ctx.office).get(station.id)
    counting = latest if latest and today - latest <= SILENCE and season.holds(latest) else None
    return ctx.page(
        "season.html",
        year=year,
        position=position,
        years=seasons_listed(station, year, station.this_year()),
        species=species,
        everyone=[(one, plan.species_name(one)) for one in dict.fromkeys([*everyone, species])],
        through=counted[-1] if counted else None,
        standing=day_status(station, counted[-1]).species.get(species) if counted else None,
        total=total,
        unused=sum(row.passage.missed or 0 for row in rows if row.passage.status == "complete"),
        final=found.final(year) if found else None,
        between=between,
        charts=[chart for chart in drawn if chart],
        rows=rows[::-1],
        counting=counting,
        removal=day_status(station, today).removal.sentences if counting else [],
        ended=bool(latest and ended and latest <= ended),
    )


@router.post("/season-end")
def set_season_end(ctx: SignedIn, station: OpenStation) -> Response:
    ended = ctx.text("ended") == "yes"
    end_season(ctx.office, station.id, last_day(station, station.today()) if ended else None)
    said = "no longer expected, until the camp records a later day" if ended else "expected again"
    return ctx.done(f"/stations/{station.id}", f"Daily reports are {said}.")


@router.post("/mark-days")
def mark_days(ctx: SignedIn, station: OpenStation) -> Response:
    typed = {name: ctx.text(name) for name in ("first", "last", "status", "reason")}
    typed["species"] = ctx.text("only")
    year = chosen_season(ctx, station)
    try:
        with ctx.once():
            said = marking.mark_typed(station, typed, year, ctx.seen_position)
    except Refusal as refusal:
        return season_page(ctx.refused(refusal), station)
    query = urlencode({"season": year, "species": chosen_species(ctx, station)})
    return ctx.done(f"/stations/{station.id}?{query}", " ".join(said))


def _rows(ctx: SignedIn, station: Station, season: Season, species: str) -> list[Row]:
    own, days, rows = station.plan.in_season(season.year).of(species), days_of(season), []
    marks = reviews(ctx.office, ((station.id, day.date) for day in days))
    unsettled = {problem.day for problem in season_problems(station, season.year)}
    for day in days:
        state = review_state(marks.get((station.id, day.date)), edition(day))
        reviewed = state == "Reviewed"
        tags = {
            ("Outage", "warn"): bool(season.outages(day.date)),
            ("Conflict", "bad"): day.date in unsettled,
            ("Corrected", "" if reviewed else "warn"): arrival(station.log, day.date).corrections,
            ("Reviewed", "good"): reviewed,
            ("Reopened", "warn"): state == "Reopened",
        }
        figures = season.cumulative(species, day.date), shown_target(own, season, species, day.date)
        rows.append(Row(day, day.passage(species), *figures, [tag for tag in tags if tags[tag]]))
    return rows
