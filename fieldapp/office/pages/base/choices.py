"""The season, species and day that an address asks for."""

import re
from datetime import date

from fastapi import HTTPException

from fieldapp.office.pages.base.context import PageContext
from fieldapp.station.station import Station
from schemas import dates
from schemas.errors import Refusal
from schemas.text import one_line


def read_year(text: str) -> int:
    if not re.fullmatch("[0-9]{4}", text) or not dates.EARLIEST_YEAR <= int(text) <= 2999:
        raise Refusal(f'"{one_line(text)}" is not a season. Give its year, such as 2023.', "season")
    return int(text)


def chosen_season(ctx: PageContext, station: Station) -> int:
    """`season`; else the latest that has begun and has a record."""
    if text := ctx.text("season"):
        return read_year(text)
    this_year = station.today().year
    return max((year for year in station.years() if year <= this_year), default=this_year)


def chosen_species(ctx: PageContext, station: Station, usual: str | None = None) -> str:
    """`species`, by any of its names; else `usual`; else the plan's first."""
    text = ctx.text("species")
    return station.plan.find_species(text) if text else usual or station.plan.species_ids[0]


def day_of_address(text: str) -> date:
    try:
        return dates.read_date(text)
    except Refusal as refusal:
        raise HTTPException(404, str(refusal)) from None
