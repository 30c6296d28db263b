"""Importing a file: upload it, see what was understood, confirm; and undo."""

import secrets
import threading

from fastapi import APIRouter, Response

from fieldapp.files.importing import Outcome, import_source
from fieldapp.files.options import Options
from fieldapp.files.reader.source import MAX_BYTES, Source
from fieldapp.files.undoing import past_imports, undo
from fieldapp.office.pages.access import Opened, Visiting
from fieldapp.office.pages.visit import Visit
from fieldapp.station.station import Station
from schemas.errors import Refusal

router = APIRouter()

_UPLOADS_KEPT = 20


class _Uploads:
    """Files between their preview and their import. In memory, and only the latest few."""

    def __init__(self) -> None:
        self._held: dict[tuple[str, str], Source] = {}
        self._lock = threading.Lock()

    def keep(self, visit: Visit, source: Source) -> str:
        token = secrets.token_hex(8)
        with self._lock:
            self._held[visit.secret, token] = source
            while (
                len(self._held) > _UPLOADS_KEPT
                or sum(len(one.data) for one in self._held.values()) > 2 * MAX_BYTES
            ):
                del self._held[next(iter(self._held))]
        return token

    def get(self, visit: Visit, token: str) -> Source:
        if source := self._held.get((visit.secret, token)):
            return source
        raise Refusal("The office no longer has that file. Choose it again.", "file")


_uploads = _Uploads()


@router.get("/import")
def import_page(visit: Visiting, station: Opened) -> Response:
    return _page(visit, station)


@router.post("/import")
def preview(visit: Visiting, station: Opened) -> Response:
    """Of a file just chosen, or else of the one that is held, with other options."""
    token, source = visit.text("upload"), None
    try:
        if not token or getattr(visit.typed.get("file"), "filename", None):
            token = _uploads.keep(visit, Source(*visit.upload("file")))
        source = _uploads.get(visit, token)
        outcome = _import(visit, station, source, dry_run=True)
    except Refusal as refusal:
        return _page(visit.refused(refusal), station, token, source)
    return _page(visit, station, token, source, outcome)


@router.post("/import/confirm")
def confirm(visit: Visiting, station: Opened) -> Response:
    token, source = visit.text("upload"), None
    try:
        source = _uploads.get(visit, token)
        outcome = _import(visit, station, source, dry_run=False)
    except Refusal as refusal:
        return _page(visit.refused(refusal), station, token, source)
    if outcome.blocked:  # The station has changed since the preview.
        return _page(visit, station, token, source, outcome)
    return visit.done(
        f"/stations/{station.id}/import", " ".join([f"{source.name}:", *outcome.effect])
    )


@router.post("/import/undo")
def undo_import(visit: Visiting, station: Opened) -> Response:
    try:
        done, notices = undo(station, visit.text("batch"))
    except Refusal as refusal:
        return _page(visit.refused(refusal), station)
    return visit.done(f"/stations/{station.id}/import", " ".join([done, *notices]))


def _import(visit: Visit, station: Station, source: Source, *, dry_run: bool) -> Outcome:
    species, sheet = visit.text("species") or None, visit.text("sheet") or None
    options = Options.typed(visit.text("options"), species=species, sheet=sheet)
    replace = bool(visit.text("replace"))
    seen = None if dry_run else visit.text("seen") or None
    return import_source(station, source, options, replace=replace, dry_run=dry_run, seen=seen)


def _page(
    visit: Visit,
    station: Station,
    token: str = "",
    source: Source | None = None,
    outcome: Outcome | None = None,
) -> Response:
    return visit.page(
        "import.html",
        imports=past_imports(station) if station.has_plan else [],
        upload=token if source else "",
        held=source.name if source else "",
        outcome=outcome,
    )
