"""A station's forecast, and accepting its sampling advice."""

from fastapi import APIRouter, Response

from fieldapp.analysis.forecast.result import METHODS, read_method
from fieldapp.office.pages.access import Opened, Visiting
from fieldapp.office.pages.choices import chosen_season
from fieldapp.office.pages.visit import Visit
from fieldapp.reports import forecast_words as words
from fieldapp.station import outlook as outlooks
from fieldapp.station.station import Station
from schemas import dates

router = APIRouter()


@router.get("/forecast")
def page(visit: Visiting, station: Opened) -> Response:
    from fieldapp.reports.forecast_page import context

    position, plan, seen = station.log.position(), station.plan, _outlook(visit, station)
    species, years = seen.species, sorted({*station.years(), seen.day.year}, reverse=True)
    return visit.page(
        "forecast_page.html",
        position=position,
        seen=seen,
        heading=words.heading(seen),
        to_accept=outlooks.open_to_accept(station, seen),
        species_names=[
            (one, plan.species_name(one)) for one in dict.fromkeys([*plan.species_ids, species])
        ],
        years=[(year, year) for year in years],
        methods=[(method, method) for method in METHODS],
        **context(seen),
    )


@router.get("/forecast/report.html")
def html(visit: Visiting, station: Opened) -> Response:
    from fieldapp.reports import forecast_page

    seen = _outlook(visit, station)
    name = f"{station.id}-{seen.species}-forecast-{seen.day}.html"
    return visit.download(name, forecast_page.page(seen).encode(), "text/html")


@router.post("/forecast/accept")
def accept(visit: Visiting, station: Opened) -> Response:
    species = outlooks.chosen_species(station, visit.text("species"))
    with visit.plan_as_seen(station, species):
        advice = outlooks.accept_as_shown(station, species, visit.text("rate"), visit.text("since"))
    return visit.done(
        f"/stations/{station.id}/forecast?species={species}",
        f"{words.accepted(advice)} The camp gets it with its next sync.",
    )


def _outlook(visit: Visit, station: Station) -> outlooks.Outlook:
    species = outlooks.chosen_species(station, visit.text("species"))
    asked = dates.read_date(visit.text("date")) if visit.text("date") else None
    day = outlooks.day_to_show(station, species, chosen_season(visit, station), asked)
    return outlooks.outlook(station, species, day, read_method(visit.text("method")))
