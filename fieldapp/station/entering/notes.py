"""Notes from the office to the crew."""

from fieldapp.station.entering import recording
from fieldapp.station.record import Record
from fieldapp.station.station import Station
from schemas.records import CrewNote, Seen


def send_note(station: Station, text: str) -> None:
    recording.record(station, CrewNote.checked(text=text.strip(), on=station.today()), None)


def unread_notes(station: Station) -> list[Record[CrewNote]]:
    """Oldest first. A note that is reworded is unread again."""
    undated = station.undated()
    seen = {one for mark in undated.bodies(Seen) for one in mark.records}
    return [note for note in undated.of(CrewNote) if note.entry.id not in seen]


def mark_read(station: Station, note: Record[CrewNote]) -> None:
    recording.record(station, Seen(records=(note.entry.id,)), None)
