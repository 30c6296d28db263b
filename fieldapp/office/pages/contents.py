"""Every page of the office, each behind the same check of who may read and who may change."""

from fastapi import Depends, FastAPI

from fieldapp.office.board import Board
from fieldapp.office.clerk import Clerk
from fieldapp.office.database import Office
from fieldapp.office.pages import (
    ages,
    composition,
    conflicts,
    day,
    downloads,
    entries,
    forecast,
    hard_date,
    importing,
    inbox,
    morning,
    notes,
    phoned,
    plan,
    season,
    sign_in,
    stations,
)
from fieldapp.office.pages.access import only_editors_change
from fieldapp.office.pages.trouble import explain_trouble
from fieldapp.office.pages.visit import Site

_OF_THE_OFFICE = (morning, inbox, stations)
_OF_A_STATION = (
    season, day, entries, phoned, forecast, conflicts, notes, plan, ages, composition, hard_date,
    importing, downloads,
)  # fmt: skip

_TABS = {
    "": "Season",
    "/forecast": "Forecast",
    "/conflicts": "Conflicts",
    "/notes": "Notes",
    "/plan": "Plan",
    "/ages": "Scale ages",
    "/composition": "Composition",
    "/hard-date": "Hard date",
    "/import": "Import",
    "/downloads": "Downloads",
}


def add_pages(app: FastAPI, office: Office, clerk: Clerk, board: Board) -> None:
    app.state.site = Site(office, clerk, board, _TABS)
    app.state.doorkeeper = sign_in.Doorkeeper()
    app.include_router(sign_in.public)
    app.include_router(sign_in.own_account)
    guarded = [Depends(only_editors_change)]
    for page in _OF_THE_OFFICE:
        app.include_router(page.router, dependencies=guarded)
    for page in _OF_A_STATION:
        app.include_router(page.router, prefix="/stations/{station_id}", dependencies=guarded)
    explain_trouble(app)
