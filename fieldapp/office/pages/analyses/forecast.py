"""A station's forecast, and accepting its sampling advice."""

from fastapi import APIRouter, Response

from fieldapp.analysis.forecast.result import METHODS, read_method
from fieldapp.office.pages.base.choices import chosen_season, seasons_listed
from fieldapp.office.pages.base.context import PageContext
from fieldapp.office.pages.base.guards import OpenStation, SignedIn
from fieldapp.reports.forecast import words
from fieldapp.station.station import Station
from fieldapp.station.studies import outlook as outlooks
from schemas import dates

router = APIRouter()


@router.get("/forecast")
def page(ctx: SignedIn, station: OpenStation) -> Response:
    from fieldapp.reports.forecast.report import context

    position, plan, seen = station.log.position(), station.plan, _outlook(ctx, station)
    species = seen.species
    return ctx.page(
        "forecast_page.html",
        position=position,
        seen=seen,
        heading=words.heading(seen),
        to_accept=outlooks.open_to_accept(station, seen),
        species_names=[
            (one, plan.species_name(one)) for one in dict.fromkeys([*plan.species_ids, species])
        ],
        years=seasons_listed(station, seen.year),
        methods=[(method, method) for method in METHODS],
        **context(seen),
    )


@router.get("/forecast/report.html")
def html(ctx: SignedIn, station: OpenStation) -> Response:
    from fieldapp.reports.forecast import report as forecast_page

    seen = _outlook(ctx, station)
    name = f"{station.id}-{seen.species}-forecast-{seen.day}.html"
    return ctx.download(name, forecast_page.page(seen).encode(), "text/html")


@router.post("/forecast/accept")
def accept(ctx: SignedIn, station: OpenStation) -> Response:
    species = outlooks.chosen_species(station, ctx.text("species"))
    with ctx.plan_as_seen(station, species):
        advice = outlooks.accept_as_shown(station, species, ctx.text("rate"), ctx.text("since"))
    return ctx.done(
        f"/stations/{station.id}/forecast?species={species}",
        f"{words.accepted(advice)} The camp gets it with its next sync.",
    )


def _outlook(ctx: PageContext, station: Station) -> outlooks.Outlook:
    species = outlooks.chosen_species(station, ctx.text("species"))
    asked = dates.read_date(ctx.text("date")) if ctx.text("date") else None
    year = chosen_season(ctx, station)
    if asked and ctx.text("season") and station.calendar.season_of(asked) != year:
        asked = None  # Another season was chosen from the list.
    day = outlooks.day_to_show(station, species, year, asked)
    return outlooks.outlook(station, species, day, read_method(ctx.text("method")))
