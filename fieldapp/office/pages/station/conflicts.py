"""Conflicts and possible doubles, and choosing what stands."""

from fastapi import APIRouter, Response

from fieldapp.office.pages.base.guards import OpenStation, SignedIn
from fieldapp.station.entering import recording
from fieldapp.station.entering.settling import settle
from fieldapp.station.history import all_problems
from schemas.errors import Refusal
from schemas.text import read_number

router = APIRouter()

_SHOWN = 100
_HEADINGS = {
    "conflict": "two versions of one entry",
    "clash": "entries that cannot both be right",
    "possible_double": "possibly entered twice",
    "invalid": "an entry that cannot be read",
}


@router.get("/conflicts")
def conflicts_page(ctx: SignedIn, station: OpenStation) -> Response:
    problems = all_problems(station)[::-1]
    return ctx.page(
        "conflicts.html", problems=problems[:_SHOWN], total=len(problems), headings=_HEADINGS
    )


@router.post("/conflicts")
def resolve(ctx: SignedIn, station: OpenStation) -> Response:
    try:
        problem = next((one for one in all_problems(station) if one.id == ctx.text("form")), None)
        if problem is None:
            raise Refusal("That was settled or changed meanwhile, so nothing was saved.")
        if not ctx.text("choice"):
            raise Refusal("Choose what stands.", "choice")
        choice = read_number(ctx.text("choice"), "choice")
        settle(station, problem, choice, recording.checked_reason(ctx.text("reason")))
    except Refusal as refusal:
        return conflicts_page(ctx.refused(refusal), station)
    said = "Settled. The camp gets it with its next sync."
    return ctx.done(f"/stations/{station.id}/conflicts", said)
