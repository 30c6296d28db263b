"""A station's escapement, and the tables of all its years."""

from fastapi import APIRouter, Response

from fieldapp.analysis.escapement.result import read_method
from fieldapp.office.pages.base.choices import METHODS_LISTED, chosen_season, species_listed
from fieldapp.office.pages.base.context import XLSX, PageContext
from fieldapp.office.pages.base.guards import OpenStation, SignedIn
from fieldapp.reports.escapement import report
from fieldapp.station.station import Station
from fieldapp.station.studies.escapement import study
from fieldapp.station.studies.outlook import chosen_species
from schemas.errors import Refusal

router = APIRouter()


@router.get("/escapement")
def page(ctx: SignedIn, station: OpenStation) -> Response:
    species, method = chosen_species(station, ctx.text("species")), read_method(ctx.text("method"))
    year, years, sections, lacking = chosen_season(ctx, station), [], [], ""
    try:
        found, year = _study(ctx, station)
    except Refusal as refusal:
        lacking = str(refusal)
    else:
        years, sections = sorted(found.seasons, reverse=True), report.sections(found, year)
        if ctx.text("season") and year != chosen_season(ctx, station):
            lacking = f"That season has no count of {found.dataset.species}. This is the latest."
    return ctx.page(
        "escapement_page.html",
        asked={"species": species, "season": year, "method": method},
        everyone=species_listed(station, species),
        years=[(one, station.calendar.label(one)) for one in years or [year]],
        methods=METHODS_LISTED,
        sections=sections,
        lacking=lacking,
    )


@router.get("/escapement/report.html")
def html(ctx: SignedIn, station: OpenStation) -> Response:
    found, year = _study(ctx, station)
    name = f"{station.id}-{found.species}-escapement.html"
    return ctx.download(name, report.document(found, year).html().encode(), "text/html")


@router.get("/escapement/report.xlsx")
def xlsx(ctx: SignedIn, station: OpenStation) -> Response:
    found, year = _study(ctx, station)
    name = f"{station.id}-{found.species}-escapement.xlsx"
    return ctx.download(name, report.document(found, year, every_day=True).xlsx(), XLSX)


def _study(ctx: PageContext, station: Station) -> tuple[study.Escapement, int]:
    species, year = chosen_species(station, ctx.text("species")), chosen_season(ctx, station)
    found = study.of_a_station(station, species, None, read_method(ctx.text("method")))
    return found, year if year in found.seasons else max(found.seasons)
