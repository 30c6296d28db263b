"""Signing in and out, and changing one's own password."""

import asyncio
import math
import re
import secrets

from fastapi import APIRouter, HTTPException, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import RedirectResponse

from fieldapp.office.access import accounts
from fieldapp.office.access.throttle import Throttle
from fieldapp.office.pages.base.context import PageContext
from fieldapp.office.pages.base.guards import (
    SignedIn,
    cookie_name,
    form_is_ours,
    read_form,
    set_cookie,
)
from fieldapp.office.pages.base.templating import STATIC_TYPES, static_file
from fieldapp.office.pages.base.unsent_forms import own_page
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


class PasswordChecker:
    """Checks one password at a time: guesses cannot outrun the limits, nor fill the memory."""

    def __init__(self) -> None:
        self._turn = asyncio.Lock()
        # The limit on a name alone is the widest, so that a stranger cannot easily lock it.
        self._limits = Throttle(TRIES, 300), Throttle(4 * TRIES, 300), Throttle(10 * TRIES, 900)

    async def check(self, ctx: PageContext, name: str, field: str, wrong: str) -> None:
        address = ctx.request.client.host if ctx.request.client else ""
        name = accounts.folded(name)[:40]
        limits = list(zip(self._limits, (f"{address} {name}", address, name), strict=True))
        async with self._turn:
            if seconds := max(limit.wait(who) for limit, who in limits):
                raise TooManyTries(seconds)
            password = str(ctx.typed.get(field, ""))
            if not await run_in_threadpool(accounts.password_fits, ctx.office, name, password):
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
    ctx = PageContext(request, secret=request.cookies.get(cookie_name(request), ""))
    if accounts.signed_in(ctx.office, ctx.secret):
        return RedirectResponse(_next(ctx), 303)
    return _sign_in_form(ctx)


@public.post("/sign-in")
async def sign_in(request: Request) -> Response:
    ctx = PageContext(request, secret=request.cookies.get(cookie_name(request), ""))
    await read_form(ctx, _FORM_BYTES)
    try:
        if not form_is_ours(ctx):
            raise Refusal("That form had expired, or cookies are off. Please sign in again.")
        wrong = "The name or the password is wrong."
        await request.app.state.password_checker.check(ctx, ctx.text("name"), "password", wrong)
    except Refusal as refusal:
        return await run_in_threadpool(_sign_in_form, ctx.refused(refusal))
    return await run_in_threadpool(_let_in, ctx, ctx.text("name"), _next(ctx))


@own_account.post("/sign-out")
def sign_out(ctx: SignedIn) -> Response:
    accounts.sign_out(ctx.office, ctx.secret)
    response = RedirectResponse("/sign-in", 303)
    set_cookie(ctx.request, response, "")
    return response


@own_account.get("/account")
def account_page(ctx: SignedIn) -> Response:
    return ctx.page("account.html", shortest=accounts.SHORTEST_PASSWORD)


@own_account.post("/account")
async def change_password(ctx: SignedIn) -> Response:
    def change() -> Response:
        if (password := str(ctx.typed.get("password", ""))) != ctx.typed.get("again"):
            raise Refusal("The two new passwords differ. Type them again.", "password")
        accounts.set_password(ctx.office, accounts.find_account(ctx.office, ctx.by), password)
        response = _let_in(ctx, ctx.by, "/")
        ctx.confirm("Your password is changed, and other browsers are signed out.")
        return response

    try:
        wrong = "That is not your present password."
        await ctx.request.app.state.password_checker.check(ctx, ctx.by, "present", wrong)
        return await run_in_threadpool(change)
    except Refusal as refusal:
        return account_page(ctx.refused(refusal))


def _sign_in_form(ctx: PageContext) -> Response:
    # Until the sign-in, the cookie holds a secret that opens nothing and only vouches for the form.
    if not re.fullmatch(r"[\w-]{43}", ctx.secret, re.ASCII):
        ctx.secret = secrets.token_urlsafe(32)
    response = ctx.page("sign_in.html", first=not accounts.all_accounts(ctx.office))
    if isinstance(ctx.refusal, TooManyTries):
        response.status_code, response.headers["Retry-After"] = 429, str(ctx.refusal.seconds)
    set_cookie(ctx.request, response, ctx.secret)
    return response


def _let_in(ctx: PageContext, name: str, address: str) -> Response:
    ctx.secret = accounts.sign_in(ctx.office, name)
    response = RedirectResponse(address, 303)
    set_cookie(ctx.request, response, ctx.secret)
    return response


def _next(ctx: PageContext) -> str:
    return own_page(ctx.text("next"))
