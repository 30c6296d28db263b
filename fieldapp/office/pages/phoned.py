"""The form for a whole report that a camp phones in."""

from fastapi import APIRouter, Response

from fieldapp.office.pages.access import Opened, Visiting
from fieldapp.office.pages.choices import day_of_address
from fieldapp.station import checks, phoning, relayed
from schemas.errors import Refusal

router = APIRouter()


@router.get("/days/{day}/phoned")
def form_page(visit: Visiting, station: Opened, day: str) -> Response:
    checks.refuse_future(station, when := day_of_address(day))
    held = station.day(when)
    entered = relayed.named_figures(station.plan, held.entered) if held.entered.records else {}
    return visit.page(
        "phoned.html",
        day=held,
        sections=phoning.sections(station.plan, held),
        values=phoning.as_text(held),
        seen=phoning.version(held),
        entered=entered,
    )


@router.post("/days/{day}/phoned")
def take_down(visit: Visiting, station: Opened, day: str) -> Response:
    when = day_of_address(day)
    try:
        typed = {name: visit.text(name) for name in visit.typed}
        report = phoning.from_text(station.plan, station.day(when), typed)
        visit.ask_once(phoning.doubts(station, report, when))
        said = phoning.take_down(station, when, report, visit.text("seen"))
    except Refusal as refusal:
        return form_page(visit.refused(refusal), station, day)
    return visit.done(f"/stations/{station.id}/days/{when}", said)
