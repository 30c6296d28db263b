"""What comes without a link: a call to take down, a text message to paste, a bundle to upload."""

from fastapi import APIRouter, Response

from fieldapp.office.inbox import receive_bundle, receive_text
from fieldapp.office.pages.access import Visiting, open_station
from schemas import dates
from schemas.errors import Refusal
from schemas.text import plural

router = APIRouter()


@router.get("/inbox")
def inbox_page(visit: Visiting) -> Response:
    return visit.page("inbox.html", stations=visit.office.home.office_stations())


@router.get("/inbox/phoned")
def go_to_phoned_report(visit: Visiting) -> Response:
    """Unless a day is given, the station's yesterday."""
    with open_station(visit.office, visit.text("station")) as station:
        today, asked = station.today(), visit.text("date")
        day = dates.read_date(asked, today.year) if asked else today - dates.ONE_DAY
        address = f"/stations/{station.id}/days/{day}/phoned"
    return Response(status_code=303, headers={"Location": address})


@router.post("/inbox/message")
def take_message(visit: Visiting) -> Response:
    try:
        outcomes = receive_text(visit.office, visit.text("text"), visit.by)
    except Refusal as refusal:
        return inbox_page(visit.refused(refusal))
    for station in {station for station, _ in outcomes}:
        visit.site.clerk.notice(station)
    return visit.done("/inbox", "\n".join(outcome for _, outcome in outcomes))


@router.post("/inbox/bundle")
def take_bundle(visit: Visiting) -> Response:
    try:
        name, data = visit.upload()
        station, entries, new = receive_bundle(visit.office, data, name)
    except Refusal as refusal:
        return inbox_page(visit.refused(refusal))
    visit.site.clerk.notice(station)
    said = f"{name}: read {plural(entries, 'entry', 'entries')} of {station}; {new:,} new."
    return visit.done("/inbox", said)
