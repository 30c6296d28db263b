"""Notes to the crew, which their Count screen shows until they have read them."""

from fastapi import APIRouter, Response

from fieldapp.office.pages.access import Opened, Visiting
from fieldapp.station import recording
from fieldapp.station.notes import send_note, unread_notes
from schemas.errors import Refusal
from schemas.records import CrewNote

router = APIRouter()


@router.get("/notes")
def notes_page(visit: Visiting, station: Opened) -> Response:
    notes = station.undated().of(CrewNote)[::-1]
    return visit.page("notes.html", notes=notes, unread={one.id for one in unread_notes(station)})


@router.post("/notes")
def send(visit: Visiting, station: Opened) -> Response:
    try:
        if not visit.text("text"):
            raise Refusal("Type the note first.", "text")
        with visit.once():
            send_note(station, visit.text("text"))
    except Refusal as refusal:
        return notes_page(visit.refused(refusal), station)
    return visit.done(f"/stations/{station.id}/notes", "The note goes with the camp's next sync.")


@router.post("/notes/withdraw")
def withdraw(visit: Visiting, station: Opened) -> Response:
    said = "That note had been withdrawn already."
    for note in station.undated().of(CrewNote):
        if note.id == visit.text("note"):
            read = note not in unread_notes(station)
            recording.void(station, note, "withdrawn")
            said = f"The note is withdrawn{', but the crew has read it' * read}."
    return visit.done(f"/stations/{station.id}/notes", said)
