"""Notes to the crew, which their Count screen shows until they have read them."""

from fastapi import APIRouter, Response

from fieldapp.office.pages.base.guards import OpenStation, SignedIn
from fieldapp.station.entering import recording
from fieldapp.station.entering.notes import send_note, unread_notes
from schemas.errors import Refusal
from schemas.records import CrewNote

router = APIRouter()


@router.get("/notes")
def notes_page(ctx: SignedIn, station: OpenStation) -> Response:
    notes = station.undated().of(CrewNote)[::-1]
    return ctx.page("notes.html", notes=notes, unread={one.id for one in unread_notes(station)})


@router.post("/notes")
def send(ctx: SignedIn, station: OpenStation) -> Response:
    try:
        if not ctx.text("text"):
            raise Refusal("Type the note first.", "text")
        with ctx.once():
            send_note(station, ctx.text("text"))
    except Refusal as refusal:
        return notes_page(ctx.refused(refusal), station)
    return ctx.done(f"/stations/{station.id}/notes", "The note goes with the camp's next sync.")


@router.post("/notes/withdraw")
def withdraw(ctx: SignedIn, station: OpenStation) -> Response:
    said = "That note had been withdrawn already."
    for note in station.undated().of(CrewNote):
        if note.id == ctx.text("note"):
            read = note not in unread_notes(station)
            recording.void(station, note, "withdrawn")
            said = f"The note is withdrawn{', but the crew has read it' * read}."
    return ctx.done(f"/stations/{station.id}/notes", said)
