"""The two routes that laptops use: pair and sync."""

import logging
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from fastapi import APIRouter, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import JSONResponse
from starlette.requests import ClientDisconnect

from fieldapp.office.access import laptops
from fieldapp.office.access.throttle import Throttle
from fieldapp.office.database import Office
from fieldapp.office.jobs.background import Background
from fieldapp.station import clock
from schemas.errors import Refusal
from sync import wire
from sync.answer import answer
from sync.log import Log
from sync.storage import Busy, Damaged, StorageFailure

T = TypeVar("T")

_log = logging.getLogger(__name__)
FAILURES_A_MINUTE = 10
_PAIRING_BYTES = 2048
_PAIR_AGAIN = "Ask the office for a new code and run `fieldapp pair CODE`. Nothing here is lost."


class _Refused(Exception):
    def __init__(self, status: int, sentence: str, retry_after: int | None = None) -> None:
        headers = {} if retry_after is None else {"Retry-After": str(retry_after)}
        self.response = JSONResponse({"office_says": sentence}, status, headers)


def sync_router(office: Office, jobs: Background) -> APIRouter:
    router = APIRouter()
    throttle = Throttle(FAILURES_A_MINUTE, 60)

    def check_throttle(request: Request) -> None:
        if seconds := throttle.wait(_address(request)):
            raise _Refused(429, "There were too many failed attempts.", seconds)

    def failed(request: Request, sentence: str) -> _Refused:
        check_throttle(request)
        throttle.failed(_address(request))
        return _Refused(401, sentence)

    def signed_in(request: Request) -> laptops.Laptop:
        # A good token is never throttled: camps may share an address with a stranger.
        token = request.headers.get("Authorization", "").removeprefix("Bearer ")
        laptop = laptops.by_token(office, token)
        if laptop is None:
            raise failed(
                request,
                "The office does not know this laptop; it may have been restored from a "
                f"backup. {_PAIR_AGAIN}",
            )
        if laptop.revoked:
            raise failed(request, f"The office has revoked this laptop. {_PAIR_AGAIN}")
        return laptop

    def exchange(laptop: laptops.Laptop, body: bytes) -> bytes:
        request, entries = wire.unpack(body, wire.Request)
        now = int(clock.system_time())
        with Log.create(office.home.station_file(laptop.station), laptop.station) as log:
            if not request.station == laptop.station == log.station:
                raise _Refused(
                    403,
                    f'This laptop is paired with the station "{laptop.station}", not with its '
                    f"own. Nothing was merged. {_PAIR_AGAIN}",
                )
            reply, back = answer(log, request, entries, office.id, now)
        with suppress(StorageFailure):  # The entries are safe, and the reply must say so.
            laptops.note_contact(office, laptop, now, request.clock, request.edition)
        if reply.digest == request.digest or back:
            jobs.notice(laptop.station)
        return wire.pack(reply, back)

    def pairing(request: Request, body: bytes) -> bytes:
        asked, _ = wire.unpack(body, wire.PairRequest, _PAIRING_BYTES, 0)
        check_throttle(request)
        if not laptops.pair(office, asked):
            raise failed(
                request,
                f"That code has been used, is over {laptops.CODE_DAYS} days old, or is not "
                "this office's. Ask for a new one.",
            )
        return wire.pack(wire.PairReply(office=office.id, station=asked.station))

    @router.post(wire.SYNC_PATH)
    async def sync(request: Request) -> Response:
        try:
            laptop = await _explained(lambda: signed_in(request))
            body = await _body(request, wire.MAX_PACKED_BYTES)
            return _packed(await _explained(lambda: exchange(laptop, body)))
        except _Refused as refused:
            return refused.response

    @router.post(wire.PAIR_PATH)
    async def pair(request: Request) -> Response:
        try:
            check_throttle(request)
            body = await _body(request, _PAIRING_BYTES)
            return _packed(await _explained(lambda: pairing(request, body)))
        except _Refused as refused:
            return refused.response

    return router


def _address(request: Request) -> str:
    return request.client.host if request.client else ""


def _packed(data: bytes) -> Response:
    return Response(data, media_type=wire.CONTENT_TYPE)


async def _body(request: Request, limit: int) -> bytes:
    too_large = _Refused(413, f"The request is over {limit:,} bytes.")
    if int(request.headers.get("Content-Length", 0)) > limit:
        raise too_large
    body = bytearray()
    try:
        async for chunk in request.stream():
            body += chunk
            if len(body) > limit:
                raise too_large
    except ClientDisconnect:
        raise _Refused(400, "The request was cut short.") from None
    return bytes(body)


async def _explained(work: Callable[[], T]) -> T:
    """The office's own log gets the paths and details; the camp gets what it can act on."""
    try:
        return await run_in_threadpool(work)
    except wire.Malformed as malformed:
        status = 413 if isinstance(malformed, wire.TooLarge) else 400
        raise _Refused(status, f"The office refused the request. {malformed}") from None
    except Busy:
        raise _Refused(503, "The office is busy.", 15) from None
    except (Refusal, OSError) as failure:
        _log.error("%s", failure)
        if isinstance(failure, Damaged):
            status, cause = 500, "its file is damaged and needs `fieldapp restore`"
        elif isinstance(failure, StorageFailure | OSError):
            status, cause = 507, "its disk is full or cannot be written"
        else:
            status, cause = 500, "its file is from a newer fieldapp"
        raise _Refused(
            status,
            f"The office could not store this: {cause}. Tell the office. Nothing here is lost.",
        ) from None
