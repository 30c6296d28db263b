"""What comes without a link: a call to take down, a text message to paste, a bundle to upload."""

from fastapi import APIRouter, Response

from fieldapp.office.inbox import receive_bundle, receive_text
from fieldapp.office.pages.base.guards import SignedIn, open_station
from schemas import dates
from schemas.errors import Refusal
from schemas.text import plural

router = APIRouter()


@router.get("/inbox")
def inbox_page(ctx: SignedIn) -> Response:
    return ctx.page("inbox.html", stations=ctx.office.home.office_stations())


@router.get("/inbox/phoned")
def go_to_phoned_report(ctx: SignedIn) -> Response:
    """Unless a day is given, the station's yesterday."""
    with open_station(ctx.office, ctx.text("station")) as station:
        today, asked = station.today(), ctx.text("date")
        day = station.calendar.read_near(asked, today) if asked else today - dates.ONE_DAY
        address = f"/stations/{station.id}/days/{day}/phoned"
    return Response(status_code=303, headers={"Location": address})


@router.post("/inbox/message")
def take_message(ctx: SignedIn) -> Response:
    try:
        outcomes = receive_text(ctx.office, ctx.text("text"), ctx.by)
    except Refusal as refusal:
        return inbox_page(ctx.refused(refusal))
    for station in {station for station, _ in outcomes}:
        ctx.site.jobs.notice(station)
    return ctx.done("/inbox", "\n".join(outcome for _, outcome in outcomes))


@router.post("/inbox/bundle")
def take_bundle(ctx: SignedIn) -> Response:
    try:
        name, data = ctx.upload()
        station, entries, new = receive_bundle(ctx.office, data, name)
    except Refusal as refusal:
        return inbox_page(ctx.refused(refusal))
    ctx.site.jobs.notice(station)
    said = f"{name}: read {plural(entries, 'entry', 'entries')} of {station}; {new:,} new."
    return ctx.done("/inbox", said)
