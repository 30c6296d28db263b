"""Importing a file: upload it, see what was understood, confirm; and undo."""

import secrets
import threading
from dataclasses import replace
from urllib.parse import quote

from fastapi import APIRouter, Response
from fastapi.responses import RedirectResponse
from starlette.datastructures import FormData

from fieldapp.files.containers.source import MAX_BYTES, Source
from fieldapp.files.importing.apply import Outcome, import_source
from fieldapp.files.importing.changes import Progress
from fieldapp.files.importing.remembering import RECALLED, recalled, remember
from fieldapp.files.importing.steering import choose, command_line, steering
from fieldapp.files.importing.undoing import past_imports, undo
from fieldapp.files.options import Options
from fieldapp.files.read import Unclear
from fieldapp.office.pages.base.context import PageContext
from fieldapp.office.pages.base.guards import OpenStation, SignedIn, open_station
from fieldapp.office.pages.station.import_jobs import ImportJob, ImportJobs
from fieldapp.station.station import Station
from schemas.errors import Refusal

router = APIRouter()

_UPLOADS_KEPT = 20
_PATIENCE_SECONDS = 2.0
"""After this long the person is shown how far the import has got."""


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
                or sum(one.size for one in self._held.values()) > 2 * MAX_BYTES
            ):
                del self._held[next(iter(self._held))]
        return token

    def get(self, ctx: PageContext, token: str) -> Source:
        if source := self._held.get((ctx.secret, token)):
            return source
        raise Refusal("The office no longer has that file. Choose it again.", "file")


_uploads, _jobs = _Uploads(), ImportJobs()


@router.get("/import")
def import_page(ctx: SignedIn, station: OpenStation) -> Response:
    return _page(ctx, station)


@router.post("/import")
def preview(ctx: SignedIn, station: OpenStation) -> Response:
    """Of a file just chosen, or else of the one that is held, with other options."""
    token, source, last = ctx.text("upload"), None, None
    try:
        if is_new := bool(not token or getattr(ctx.typed.get("file"), "filename", None)):
            token = _uploads.keep(ctx, Source(*ctx.upload("file")))
        if getattr(ctx.typed.get("clarity"), "filename", None):
            both = replace(_uploads.get(ctx, token), clarity=Source(*ctx.upload("clarity")))
            token = _uploads.keep(ctx, both)
        source, options = _uploads.get(ctx, token), _options(ctx)
    except Refusal as refusal:
        return _page(ctx.refused(refusal), station, token, source)
    if is_new and not options.line:
        last = recalled(station, source)
    _show(ctx, last or options)
    return _attempt(ctx, station, token, source, dry_run=True, note=RECALLED * bool(last))


@router.post("/import/confirm")
def confirm(ctx: SignedIn, station: OpenStation) -> Response:
    try:
        source = _uploads.get(ctx, token := ctx.text("upload"))
        _show(ctx, _options(ctx))
    except Refusal as refusal:
        return _page(ctx.refused(refusal), station)
    return _attempt(ctx, station, token, source, dry_run=False)


@router.get("/import/progress")
def progress_page(ctx: SignedIn, station_id: str) -> Response:
    """It opens the station only at the end, since a long commit keeps readers out."""
    if not (job := _jobs.find(ctx.secret, station_id, ctx.text("job"))):
        return RedirectResponse(f"/stations/{quote(station_id)}/import", 303)
    if not job.ends_within(_PATIENCE_SECONDS / 4):
        return ctx.page("import_progress.html", job=job)
    _jobs.forget(ctx.secret, station_id, job.id)
    with open_station(ctx.office, station_id, ctx.by) as station:
        ctx.station, ctx.typed = station, job.typed
        try:
            return _answer(ctx, station, job)
        finally:
            ctx.station = None


@router.post("/import/undo")
def undo_import(ctx: SignedIn, station: OpenStation) -> Response:
    try:
        done, notices = undo(station, ctx.text("batch"))
    except Refusal as refusal:
        return _page(ctx.refused(refusal), station)
    return ctx.done(f"/stations/{station.id}/import", " ".join([done, *notices]))


def _options(ctx: PageContext) -> Options:
    """Those in the fields, with whatever was chosen from a list or by an answer's button."""
    species, sheet = ctx.text("species") or None, ctx.text("sheet") or None
    options = Options.typed(ctx.text("options"), species=species, sheet=sheet)
    for field in ctx.typed:
        flag, _, name = field.partition(" ")
        if flag in ("--column", "--value") and ctx.text(field) != ctx.text(f"was{field}"):
            options = choose(options, flag, name, ctx.text(field))
    return options.plus(ctx.text("answer"))


def _show(ctx: PageContext, options: Options) -> None:
    """The fields come back with what is in force, however it was chosen."""
    rest = replace(options, species=None, sheet=None)
    now = {"species": options.species or "", "sheet": options.sheet or "", "options": rest.line}
    kept = {name: ctx.text(name) for name in ("form", "page", "replace", "seen")}
    ctx.typed = FormData(kept | now)


def _attempt(
    ctx: PageContext, station: Station, token: str, source: Source, *, dry_run: bool, note: str = ""
) -> Response:
    options, replacing = _options(ctx), bool(ctx.text("replace"))
    seen = None if dry_run else ctx.text("seen") or None
    office, name, by, jobs = ctx.office, station.id, ctx.by, ctx.site.jobs

    def work(progress: Progress) -> Outcome:
        with office.home.open(name, by) as own:
            outcome = import_source(
                own,
                source,
                options,
                replace=replacing,
                dry_run=dry_run,
                progress=progress,
                seen=seen,
            )
            if not (dry_run or outcome.blocked):
                remember(own, source, options)
                jobs.notice(name)
            return outcome

    job = ImportJob(source, token, ctx.typed, dry_run, note)
    job.start(work)
    if job.ends_within(_PATIENCE_SECONDS):
        return _answer(ctx, station, job)
    _jobs.keep(ctx.secret, name, job)
    return RedirectResponse(f"/stations/{name}/import/progress?job={job.id}", 303)


def _answer(ctx: PageContext, station: Station, job: ImportJob) -> Response:
    options, replacing = _options(ctx), bool(ctx.text("replace"))
    token, source, dry_run, note = job.upload, job.source, job.dry_run, job.note
    tried: Outcome | Refusal
    try:
        tried = job.outcome.result()
    except Unclear as unclear:  # Its questions have a place of their own, but for the species.
        tried = unclear
        if about := next((one for one in unclear.asked if one.field == "species"), None):
            ctx.refused(Refusal(about.words, about.field))
    except Refusal as refusal:
        return _page(ctx.refused(refusal), station, token, source)
    if isinstance(tried, Outcome) and not (dry_run or tried.blocked):
        said = " ".join([f"{source.name}:", *tried.effect])
        return ctx.done(f"/stations/{station.id}/import", said)
    return _page(
        ctx,
        station,
        token,
        source,
        None if isinstance(tried, Outcome) else 422,
        outcome=tried if isinstance(tried, Outcome) else None,
        steering=steering(station.plan, options, tried),
        command=command_line(source, options, replacing),
        note=note,
    )


def _page(
    ctx: PageContext,
    station: Station,
    token: str = "",
    source: Source | None = None,
    status: int | None = None,
    **preview: object,
) -> Response:
    return ctx.page(
        "import.html",
        status,
        imports=past_imports(station) if station.has_plan else [],
        upload=token if source else "",
        held=source.names if source else "",
        **dict.fromkeys(("outcome", "steering", "note")) | preview,
    )
