"""The morning page."""

from fastapi import APIRouter, Response

from fieldapp.office.morning import overview
from fieldapp.office.pages.base.guards import SignedIn

router = APIRouter()


@router.get("/")
def morning_page(ctx: SignedIn) -> Response:
    return ctx.page("morning.html", overview=overview(ctx.office, ctx.site.summaries))
