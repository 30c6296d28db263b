"""What stands before every page: a sign-in, the right role, and proof that the form is ours."""

import hmac
from collections.abc import AsyncIterator, Iterator
from typing import Annotated
from urllib.parse import urlencode

from fastapi import Depends, HTTPException, Request, Response
from fastapi.concurrency import run_in_threadpool

from fieldapp.office.access import accounts
from fieldapp.office.database import Office
from fieldapp.office.pages.base import unsent_forms
from fieldapp.office.pages.base.context import PageContext
from fieldapp.office.pages.base.unsent_forms import KEPT
from fieldapp.station.station import Station
from schemas.errors import Refusal
from schemas.text import one_line
from sync.bundle import MAX_BUNDLE_BYTES

_MOST_BYTES = MAX_BUNDLE_BYTES + 2**20
_MOST_FIELDS = 50_000  # Two for each scale of a season.
_STALE_FORM = "That form is from an earlier sign-in or from another site, so nothing was saved."
_NOT_YET = (
    "Your sign-in had lapsed, so this is not saved yet. Check what you typed, and save again."
)
_GONE = (
    "Your sign-in had lapsed, so that form was not saved, and the office no longer has it. Your "
    "browser's Back button may still lead to what you typed."
)


def cookie_name(request: Request) -> str:
    """Browsers share cookies between ports, so each office has its own name."""
    locked_to_host = "__Host-" if request.url.scheme == "https" else ""
    return f"{locked_to_host}fieldapp-{request.app.state.site.office.id}"


def set_cookie(request: Request, response: Response, secret: str) -> None:
    response.set_cookie(
        cookie_name(request),
        secret,
        max_age=accounts.SIGN_IN_SECONDS if secret else 0,
        secure=request.url.scheme == "https",
        httponly=True,
        samesite="lax",
    )


async def read_form(ctx: PageContext, most_bytes: int) -> None:
    request = ctx.request
    if "Transfer-Encoding" in request.headers:
        raise HTTPException(411, "A form must say how long it is.")
    if int(request.headers.get("Content-Length", 0)) > most_bytes:
        raise HTTPException(413, "That is too large, so nothing was saved. The limit is 64 MB.")
    ctx.typed = await request.form(max_files=4, max_fields=_MOST_FIELDS)


def form_is_ours(ctx: PageContext) -> bool:
    token = str(ctx.typed.get("csrf", "")).encode(errors="replace")
    matches = hmac.compare_digest(token, ctx.csrf.encode())
    return bool(ctx.secret) and matches and not _from_elsewhere(ctx.request)


def _from_elsewhere(request: Request) -> bool:
    return request.headers.get("Sec-Fetch-Site") in ("cross-site", "same-site")


async def _keep_form(ctx: PageContext) -> str:
    """Where what was typed can be had again; blank if it is no small form of one of our pages."""
    headers = ctx.request.headers
    plain = headers.get("Content-Type", "").startswith("application/x-www-form-urlencoded")
    if not plain or _from_elsewhere(ctx.request):
        return ""
    try:
        await read_form(ctx, unsent_forms.MOST_BYTES)
    except HTTPException:
        return ""
    return ctx.site.unsent.keep(ctx.typed)


async def signed_in(request: Request) -> AsyncIterator[PageContext]:
    """No file, and no large body, is read until its sender is known."""
    ctx = PageContext(request, secret=request.cookies.get(cookie_name(request), ""))
    if ctx.secret:
        ctx.account = await run_in_threadpool(accounts.signed_in, ctx.office, ctx.secret)
    if ctx.account is None:
        asked = request.url.path + (f"?{request.url.query}" if request.url.query else "")
        asked = asked if request.method == "GET" else await _keep_form(ctx)
        back = f"?{urlencode({'next': asked})}" if asked not in ("", "/") else ""
        raise HTTPException(303, headers={"Location": f"/sign-in{back}"})
    request.state.ctx = ctx
    try:
        if request.method != "GET":
            await read_form(ctx, _MOST_BYTES)
            if not form_is_ours(ctx):
                request.state.way_back = await _keep_form(ctx)
                raise HTTPException(403, _STALE_FORM)
        elif token := request.query_params.get(KEPT):
            kept = ctx.site.unsent.get(token)
            ctx.typed, ctx.refusal = kept or ctx.typed, Refusal(_NOT_YET if kept else _GONE)
        yield ctx
    finally:
        await ctx.typed.close()


SignedIn = Annotated[PageContext, Depends(signed_in)]


async def only_editors_change(ctx: SignedIn) -> None:
    if ctx.request.method != "GET" and not ctx.edits:
        raise HTTPException(403, "Your account can read, but not change. Ask an editor to do this.")


def open_station(office: Office, station_id: str, by: str | None = None) -> Station:
    if station_id not in office.home.office_stations():
        raise HTTPException(404, f'This office has no station "{one_line(station_id)[:40]}".')
    return office.home.open(station_id, by)


def _opened(ctx: SignedIn, station_id: str) -> Iterator[Station]:
    with open_station(ctx.office, station_id, ctx.by) as station:
        ctx.station = station
        try:
            yield station
        finally:
            ctx.station = None


OpenStation = Annotated[Station, Depends(_opened)]
"""The station of the address, writing in the account's name."""
