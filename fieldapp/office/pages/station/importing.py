"""Importing a file: upload it, see what was understood, confirm; and undo."""

import secrets
import threading

from fastapi import APIRouter, Response

from fieldapp.files.containers.source import MAX_BYTES, Source
from fieldapp.files.importing.apply import Outcome, import_source
from fieldapp.files.importing.undoing import past_imports, undo
from fieldapp.files.options import Options
from fieldapp.office.pages.base.context import PageContext
from fieldapp.office.pages.base.guards import OpenStation, SignedIn
from fieldapp.station.station import Station
from schemas.errors import Refusal

router = APIRouter()

_UPLOADS_KEPT = 20


class _Uploads:
    """Files between their preview and their import. In memory, and only the latest few."""

    def __init__(self) -> None:
        self._held: dict[tuple[str, str], Source] = {}
        self._lock = threading.Lock()

    def keep(self, ctx: PageContext, source: Source) -> str:
        token = secrets.token_hex(8)
        with self._lock:
            self._held[ctx.secret, token] = source
            while (
                len(self._held) > _UPLOADS_KEPT
                or sum(len(one.data) for one in self._held.values()) > 2 * MAX_BYTES
            ):
                del self._held[next(iter(self._held))]
        return token

    def get(self, ctx: PageContext, token: str) -> Source:
        if source := self._held.get((ctx.secret, token)):
            return source
        raise Refusal("The office no longer has that file. Choose it again.", "file")


_uploads = _Uploads()


@router.get("/import")
def import_page(ctx: SignedIn, station: OpenStation) -> Response:
    return _page(ctx, station)


@router.post("/import")
def preview(ctx: SignedIn, station: OpenStation) -> Response:
    """Of a file just chosen, or else of the one that is held, with other options."""
    token, source = ctx.text("upload"), None
    try:
        if not token or getattr(ctx.typed.get("file"), "filename", None):
            token = _uploads.keep(ctx, Source(*ctx.upload("file")))
        source = _uploads.get(ctx, token)
        outcome = _import(ctx, station, source, dry_run=True)
    except Refusal as refusal:
        return _page(ctx.refused(refusal), station, token, source)
    return _page(ctx, station, token, source, outcome)


@router.post("/import/confirm")
def confirm(ctx: SignedIn, station: OpenStation) -> Response:
    token, source = ctx.text("upload"), None
    try:
        source = _uploads.get(ctx, token)
        outcome = _import(ctx, station, source, dry_run=False)
    except Refusal as refusal:
        return _page(ctx.refused(refusal), station, token, source)
    if outcome.blocked:  # The station has changed since the preview.
        return _page(ctx, station, token, source, outcome)
    return ctx.done(
        f"/stations/{station.id}/import", " ".join([f"{source.name}:", *outcome.effect])
    )


@router.post("/import/undo")
def undo_import(ctx: SignedIn, station: OpenStation) -> Response:
    try:
        done, notices = undo(station, ctx.text("batch"))
    except Refusal as refusal:
        return _page(ctx.refused(refusal), station)
    return ctx.done(f"/stations/{station.id}/import", " ".join([done, *notices]))


def _import(ctx: PageContext, station: Station, source: Source, *, dry_run: bool) -> Outcome:
    species, sheet = ctx.text("species") or None, ctx.text("sheet") or None
    options = Options.typed(ctx.text("options"), species=species, sheet=sheet)
    replace = bool(ctx.text("replace"))
    seen = None if dry_run else ctx.text("seen") or None
    return import_source(station, source, options, replace=replace, dry_run=dry_run, seen=seen)


def _page(
    ctx: PageContext,
    station: Station,
    token: str = "",
    source: Source | None = None,
    outcome: Outcome | None = None,
) -> Response:
    return ctx.page(
        "import.html",
        imports=past_imports(station) if station.has_plan else [],
        upload=token if source else "",
        held=source.name if source else "",
        outcome=outcome,
    )
