"""The season, species and day that an address asks for."""

from datetime import date

from fastapi import HTTPException

from fieldapp.office.pages.base.context import PageContext
from fieldapp.station.plan.forms import saving
from fieldapp.station.station import Station
from schemas import dates
from schemas.errors import Refusal
from schemas.seasons import read_season

METHODS_LISTED = [("best", "Best"), ("linear", "Linear"), ("mean_timing", "Mean timing")]
"""Of filling a gap."""


def chosen_season(ctx: PageContext, station: Station) -> int:
    """`season`; else the latest that has begun and has a record."""
    if text := ctx.text("season"):
        return read_season(text)
    return station.latest_year()


def seasons_listed(station: Station, *also: int) -> list[tuple[int, str]]:
    """For a drop-down list: newest first, each with its label."""
    years = sorted({*station.years(), *also}, reverse=True)
    return [(year, station.calendar.label(year)) for year in years]


def species_listed(station: Station, *also: str) -> list[tuple[str, str]]:
    plan = station.plan
    return [(one, plan.species_name(one)) for one in sorted({*plan.species, *also}, key=plan.rank)]


def first_seasons(station: Station) -> list[tuple[int | str, str]]:
    """For a drop-down list of the season from which a change holds."""
    now, label = station.this_year(), station.calendar.label
    years = range(now + 1, min([now - 30, *station.years()]) - 1, -1)
    names = {now + 1: " (next season)", now: " (this season)"}
    return [
        ("", "Choose…"),
        (saving.ALL, "All seasons, earlier ones too"),
        *((year, f"From {label(year)}{names.get(year, '')}") for year in years),
    ]


def since_asked(ctx: PageContext, station: Station) -> int | None:
    """A form without the field, as a script may send, means all seasons."""
    name = saving.SINCE.name
    return saving.read_since(station, ctx.text(name)) if name in ctx.typed else None


def chosen_species(ctx: PageContext, station: Station, usual: str | None = None) -> str:
    """`species`, by any of its names; else `usual`; else the plan's first."""
    text = ctx.text("species")
    return station.plan.find_species(text) if text else usual or station.plan.species_ids[0]


def day_of_address(text: str) -> date:
    try:
        return dates.read_date(text)
    except Refusal as refusal:
        raise HTTPException(404, str(refusal)) from None
