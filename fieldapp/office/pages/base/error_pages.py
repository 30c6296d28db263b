"""When a request cannot be met: a page that says why, or JSON for a script."""

from http import HTTPStatus

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse, PlainTextResponse
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from fieldapp.office.headers import LAPTOP_PATHS, SAFE_HEADERS
from fieldapp.office.pages.base.context import PageContext
from fieldapp.station.error_messages import explain_os_error, log_unexpected
from fieldapp.station.station import NoPlan
from schemas.errors import Refusal
from sync.storage import Busy, StorageFailure

_HEADINGS = {
    403: "Not allowed",
    404: "Not found",
    409: "No plan yet",
    500: "Something is wrong at the office",
    503: "The office is busy",
}
_NO_SUCH_PAGE = "There is no such page. Check the address."
_FOR_STRANGERS = "The office cannot answer just now. Tell whoever looks after it."


def add_error_pages(app: FastAPI) -> None:
    expected = (HTTPException, RequestValidationError, ClientDisconnect, Refusal, OSError)
    for kind in (*expected, Exception):
        app.add_exception_handler(kind, _answer)


def _answer(request: Request, error: Exception) -> Response:
    headers = dict(error.headers or {}) if isinstance(error, HTTPException) else {}
    status, sentence = _cause(request, error)
    if request.url.path.startswith(LAPTOP_PATHS):
        return PlainTextResponse(HTTPStatus(status).phrase, status)
    headers |= SAFE_HEADERS  # An unexpected error is answered outside the middleware.
    ctx: PageContext = getattr(request.state, "ctx", None) or PageContext(request)
    if status >= 500 and not (ctx.account or hasattr(request.state, "has_token")):
        sentence = _FOR_STRANGERS  # The cause names files.
    if status == 303:
        return Response(status_code=status, headers=headers)
    if request.url.path.startswith("/api/"):
        return JSONResponse({"error": sentence}, status, headers)
    ctx.station = ctx.refusal = None
    heading = _HEADINGS.get(status, "That cannot be done")
    response = ctx.page(
        "error.html",
        status,
        heading=heading,
        sentence=sentence,
        way_back=getattr(request.state, "way_back", ""),
    )
    response.headers.update(headers)
    return response


def _cause(request: Request, error: Exception) -> tuple[int, str]:
    match error:
        case HTTPException(status_code=404 | 405 as status, detail=detail):
            return status, _NO_SUCH_PAGE if detail == HTTPStatus(status).phrase else detail
        case HTTPException():
            return error.status_code, error.detail
        case RequestValidationError() | ClientDisconnect():
            return 400, "The address or the form was not whole. Go back and try again."
        case NoPlan():
            return 409, str(error)
        case StorageFailure():
            return 503 if isinstance(error, Busy) else 500, str(error)
        case Refusal():
            return 400, str(error)
        case OSError():
            return 500, explain_os_error(error)
        case _:
            return 500, log_unexpected(request.app.state.site.office.home, error)
