"""The log of every change in a season."""

from functools import partial

from fastapi import APIRouter, Response

from fieldapp.office.pages.base.choices import chosen_season, seasons_listed
from fieldapp.office.pages.base.context import PageContext
from fieldapp.office.pages.base.guards import OpenStation, SignedIn
from fieldapp.reports.tables import Cell, Column, Table
from fieldapp.station.changes import Change, changes_of
from fieldapp.station.clock import local_time
from fieldapp.station.station import Station

router = APIRouter()

_SHOWN = 500


@router.get("/changes")
def changes_page(ctx: SignedIn, station: OpenStation) -> Response:
    year = chosen_season(ctx, station)
    found = _found(ctx, station, year)
    return ctx.page(
        "changes.html",
        year=year,
        years=seasons_listed(station, year),
        changes=found[:_SHOWN],
        more=len(found[_SHOWN:]),
        local=partial(local_time, zone=station.plan.zone),
    )


@router.get("/changes.csv")
def changes_file(ctx: SignedIn, station: OpenStation) -> Response:
    year, zone = chosen_season(ctx, station), station.plan.zone
    rows: list[list[Cell]] = [
        [
            f"{local_time(one.entry.time, zone):%Y-%m-%d %H:%M}",
            one.entry.author,
            one.day,
            one.was,
            one.now,
            one.entry.reason,
        ]
        for one in _found(ctx, station, year)
    ]
    table = Table("", "", [*map(Column, ("when", "who", "day", "was", "now", "why"))], rows)
    name = f"{station.id}-{station.calendar.label(year)}-changes.csv"
    return ctx.download(name, table.csv_file(), "text/csv")


def _found(ctx: PageContext, station: Station, year: int) -> list[Change]:
    wanted = ctx.text("find").casefold().split()
    return [
        one
        for one in changes_of(station, year)
        if all(
            word
            in f"{one.entry.author} {one.day} {one.was} {one.now} {one.entry.reason}".casefold()
            for word in wanted
        )
    ]
