"""Every page of the office, each behind the same check of who may read and who may change."""

from fastapi import Depends, FastAPI

from fieldapp.office.database import Office
from fieldapp.office.jobs.background import Background
from fieldapp.office.jobs.summary_cache import SummaryCache
from fieldapp.office.pages.analyses import composition, escapement, forecast, hard_date, years
from fieldapp.office.pages.base.context import Site
from fieldapp.office.pages.base.error_pages import add_error_pages
from fieldapp.office.pages.base.guards import only_editors_change
from fieldapp.office.pages.station import (
    ages,
    changes,
    conflicts,
    day,
    downloads,
    ending,
    entries,
    importing,
    notes,
    phoned,
    plan,
    samples,
    season,
)
from fieldapp.office.pages.whole_office import inbox, morning, sign_in, stations

_OF_THE_OFFICE = (morning, inbox, stations)
_OF_A_STATION = (
    season, day, entries, phoned, forecast, conflicts, notes, plan, ages, composition, hard_date,
    importing, downloads, years, escapement, ending, samples, changes,
)  # fmt: skip

_TABS = {
    "The run": {
        "": "Season",
        "/years": "Years",
        "/forecast": "Forecast",
        "/escapement": "Escapement",
    },
    "Sampling": {"/samples": "Samples", "/ages": "Scale ages", "/composition": "Composition"},
    "Checking": {
        "/conflicts": "Conflicts",
        "/changes": "Changes",
        "/notes": "Notes",
        "/ending": "End of season",
    },
    "Planning": {"/plan": "Plan", "/hard-date": "Hard date"},
    "Files": {"/downloads": "Downloads", "/import": "Import"},
}


def add_pages(app: FastAPI, office: Office, jobs: Background, summaries: SummaryCache) -> None:
    app.state.site = Site(office, jobs, summaries, _TABS)
    app.state.password_checker = sign_in.PasswordChecker()
    app.include_router(sign_in.public)
    app.include_router(sign_in.own_account)
    guarded = [Depends(only_editors_change)]
    for page in _OF_THE_OFFICE:
        app.include_router(page.router, dependencies=guarded)
    for page in _OF_A_STATION:
        app.include_router(page.router, prefix="/stations/{station_id}", dependencies=guarded)
    add_error_pages(app)
