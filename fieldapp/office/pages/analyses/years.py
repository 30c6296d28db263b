"""A station's seasons side by side."""

from fastapi import APIRouter, Response

from fieldapp.office.pages.base.choices import chosen_season, species_listed
from fieldapp.office.pages.base.context import PageContext
from fieldapp.office.pages.base.guards import OpenStation, SignedIn
from fieldapp.reports.years import SideBySide
from fieldapp.station import history
from fieldapp.station.station import Station
from fieldapp.station.studies.outlook import chosen_species
from fieldapp.station.studies.years import Years
from schemas.errors import Refusal
from schemas.seasons import read_season

router = APIRouter()

_AT_FIRST = 3


@router.get("/years")
def page(ctx: SignedIn, station: OpenStation) -> Response:
    species = chosen_species(station, ctx.text("species"))
    found = _side_by_side(ctx, station, species)
    return ctx.page(
        "years.html", species=species, everyone=species_listed(station, species), found=found
    )


@router.get("/years/counts.csv")
def csv(ctx: SignedIn, station: OpenStation) -> Response:
    species = chosen_species(station, ctx.text("species"))
    if not (found := _side_by_side(ctx, station, species)):
        raise Refusal(f"There is no count of {station.plan.species_name(species)} yet.")
    return ctx.download(f"{station.id}-{species}-years.csv", found.table().csv_file(), "text/csv")


def _side_by_side(ctx: PageContext, station: Station, species: str) -> SideBySide | None:
    years = Years.of(history.passages(station, species), station.calendar)
    ticked = {read_season(one) for one in ctx.request.query_params.getlist("year")}
    latest = chosen_season(ctx, station)
    usual = [one for one in years.counts if one <= latest] or list(years.counts)
    chosen = sorted(ticked & years.counts.keys() or usual[-_AT_FIRST:], reverse=True)
    if not chosen:
        return None
    goal = station.plan.in_season(chosen[0]).of(species).escapement_goal
    return SideBySide(station.plan.species_name(species), years, chosen, goal)
