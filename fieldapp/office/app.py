"""The office's web application."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from fastapi import FastAPI

from fieldapp.office.api import json_routes
from fieldapp.office.api.sync_routes import sync_router
from fieldapp.office.database import Office
from fieldapp.office.headers import SafeHeaders
from fieldapp.office.jobs.background import Background
from fieldapp.office.jobs.summary_cache import SummaryCache
from fieldapp.office.pages.routes import add_pages


def create_app(office: Office, jobs: Background) -> FastAPI:
    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        jobs.start()
        yield
        jobs.stop()

    app = FastAPI(lifespan=lifespan, openapi_url=None)
    app.include_router(sync_router(office, jobs))
    app.include_router(json_routes.router)
    add_pages(app, office, jobs, SummaryCache(office.home))
    app.add_middleware(SafeHeaders)
    return app
