"""The form for a whole report that a camp phones in."""

from fastapi import APIRouter, Response

from fieldapp.office.pages.base.choices import day_of_address
from fieldapp.office.pages.base.guards import OpenStation, SignedIn
from fieldapp.station.entering import checks
from fieldapp.station.link import phoning, relayed
from schemas.errors import Refusal

router = APIRouter()


@router.get("/days/{day}/phoned")
def form_page(ctx: SignedIn, station: OpenStation, day: str) -> Response:
    checks.refuse_future(station, when := day_of_address(day))
    held = station.day(when)
    entered = relayed.named_figures(station.plan, held.entered) if held.entered.records else {}
    return ctx.page(
        "phoned.html",
        day=held,
        sections=phoning.sections(station.plan, held),
        values=phoning.as_text(held),
        seen=phoning.version(held),
        entered=entered,
    )


@router.post("/days/{day}/phoned")
def take_down(ctx: SignedIn, station: OpenStation, day: str) -> Response:
    when = day_of_address(day)
    try:
        typed = {name: ctx.text(name) for name in ctx.typed}
        report = phoning.from_text(station.plan, station.day(when), typed)
        ctx.ask_once(phoning.doubts(station, report, when))
        said = phoning.take_down(station, when, report, ctx.text("seen"))
    except Refusal as refusal:
        return form_page(ctx.refused(refusal), station, day)
    return ctx.done(f"/stations/{station.id}/days/{when}", said)
