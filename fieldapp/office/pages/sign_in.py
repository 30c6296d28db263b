"""Signing in and out, and changing one's own password."""

import asyncio
import math
import re
import secrets

from fastapi import APIRouter, HTTPException, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import RedirectResponse

from fieldapp.office import accounts
from fieldapp.office.pages.access import Visiting, cookie_name, form_is_ours, read_form, set_cookie
from fieldapp.office.pages.templating import STATIC_TYPES, static_file
from fieldapp.office.pages.unsent_forms import own_page
from fieldapp.office.pages.visit import Visit
from fieldapp.office.throttle import Throttle
from schemas.errors import Refusal
from schemas.text import plural

TRIES = 5
_FORM_BYTES = 16_384

public = APIRouter()
"""All that opens without credentials."""
own_account = APIRouter()
"""The only forms that a viewer may send."""


class TooManyTries(Refusal):
    def __init__(self, seconds: int) -> None:
        minutes = plural(math.ceil(seconds / 60), "minute")
        super().__init__(f"There were too many wrong passwords. Try again in {minutes}.")
        self.seconds = seconds


class Doorkeeper:
    """Checks one password at a time: guesses cannot outrun the limits, nor fill the memory."""

    def __init__(self) -> None:
        self._turn = asyncio.Lock()
        # The limit on a name alone is the widest, so that a stranger cannot easily lock it.
        self._limits = Throttle(TRIES, 300), Throttle(4 * TRIES, 300), Throttle(10 * TRIES, 900)

    async def check(self, visit: Visit, name: str, field: str, wrong: str) -> None:
        address = visit.request.client.host if visit.request.client else ""
        name = accounts.folded(name)[:40]
        limits = list(zip(self._limits, (f"{address} {name}", address, name), strict=True))
        async with self._turn:
            if seconds := max(limit.wait(who) for limit, who in limits):
                raise TooManyTries(seconds)
            password = str(visit.typed.get(field, ""))
            if not await run_in_threadpool(accounts.password_fits, visit.office, name, password):
                for limit, who in limits:
                    limit.failed(who)
                raise Refusal(wrong, field)


@public.get("/static/{name}")
async def static(name: str) -> Response:
    if name not in STATIC_TYPES:
        raise HTTPException(404)
    kept = {"Cache-Control": "max-age=31536000, immutable"}
    return Response(static_file(name), media_type=STATIC_TYPES[name], headers=kept)


@public.get("/sign-in")
def sign_in_page(request: Request) -> Response:
    visit = Visit(request, secret=request.cookies.get(cookie_name(request), ""))
    if accounts.signed_in(visit.office, visit.secret):
        return RedirectResponse(_next(visit), 303)
    return _sign_in_form(visit)


@public.post("/sign-in")
async def sign_in(request: Request) -> Response:
    visit = Visit(request, secret=request.cookies.get(cookie_name(request), ""))
    await read_form(visit, _FORM_BYTES)
    try:
        if not form_is_ours(visit):
            raise Refusal("That form had expired, or cookies are off. Please sign in again.")
        wrong = "The name or the password is wrong."
        await request.app.state.doorkeeper.check(visit, visit.text("name"), "password", wrong)
    except Refusal as refusal:
        return await run_in_threadpool(_sign_in_form, visit.refused(refusal))
    return await run_in_threadpool(_let_in, visit, visit.text("name"), _next(visit))


@own_account.post("/sign-out")
def sign_out(visit: Visiting) -> Response:
    accounts.sign_out(visit.office, visit.secret)
    response = RedirectResponse("/sign-in", 303)
    set_cookie(visit.request, response, "")
    return response


@own_account.get("/account")
def account_page(visit: Visiting) -> Response:
    return visit.page("account.html", shortest=accounts.SHORTEST_PASSWORD)


@own_account.post("/account")
async def change_password(visit: Visiting) -> Response:
    def change() -> Response:
        if (password := str(visit.typed.get("password", ""))) != visit.typed.get("again"):
            raise Refusal("The two new passwords differ. Type them again.", "password")
        accounts.set_password(visit.office, accounts.find_account(visit.office, visit.by), password)
        response = _let_in(visit, visit.by, "/")
        visit.confirm("Your password is changed, and other browsers are signed out.")
        return response

    try:
        wrong = "That is not your present password."
        await visit.request.app.state.doorkeeper.check(visit, visit.by, "present", wrong)
        return await run_in_threadpool(change)
    except Refusal as refusal:
        return account_page(visit.refused(refusal))


def _sign_in_form(visit: Visit) -> Response:
    # Until the sign-in, the cookie holds a secret that opens nothing and only vouches for the form.
    if not re.fullmatch(r"[\w-]{43}", visit.secret, re.ASCII):
        visit.secret = secrets.token_urlsafe(32)
    response = visit.page("sign_in.html", first=not accounts.all_accounts(visit.office))
    if isinstance(visit.refusal, TooManyTries):
        response.status_code, response.headers["Retry-After"] = 429, str(visit.refusal.seconds)
    set_cookie(visit.request, response, visit.secret)
    return response


def _let_in(visit: Visit, name: str, address: str) -> Response:
    visit.secret = accounts.sign_in(visit.office, name)
    response = RedirectResponse(address, 303)
    set_cookie(visit.request, response, visit.secret)
    return response


def _next(visit: Visit) -> str:
    return own_page(visit.text("next"))
