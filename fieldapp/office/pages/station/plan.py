"""The station's plan, and the changes that a season brings: rate, forecast and hard date."""

import re
from collections.abc import Callable
from datetime import date

from fastapi import APIRouter, HTTPException, Response

from fieldapp.office.pages.base.choices import chosen_species, first_seasons, since_asked
from fieldapp.office.pages.base.context import PageContext
from fieldapp.office.pages.base.guards import OpenStation, SignedIn
from fieldapp.rules.targets import rate_on
from fieldapp.station.entering.recording import checked_reason
from fieldapp.station.plan import planning
from fieldapp.station.plan.forms import parts, saving, starting, words
from fieldapp.station.plan.plan_file import as_toml
from fieldapp.station.station import Station
from schemas import dates
from schemas.errors import Refusal
from schemas.fields import MAX_FISH
from schemas.seasons import read_season
from schemas.text import read_number

router = APIRouter()

_REACHES_CAMP = "The camp gets it with its next sync."
_DATED = re.compile(r"species\..+\.(rates\.[^.]+|write_offs\.[^.]+|preseason\.[0-9]+\.fish)")


@router.get("/plan")
def plan_page(ctx: SignedIn, station: OpenStation) -> Response:
    seen, today, scene = station.log.position(), station.today(), saving.scene_of(station)
    now = scene.plan.on(today)
    rates = {
        species: rate_on(own.sampling, own.preseason.get(scene.season), today, now.calendar)
        for species in now.species_ids
        if (own := now.of(species)).sampling and own.sampling.scheme == "proportional"
    }
    every = parts.every_part(scene)
    return ctx.page(
        "plan.html",
        seen=seen,
        today=today,
        year=scene.season,
        now=now,
        rates=rates,
        first_seasons=first_seasons(station),
        parts=every,
        words=words,
        dated=[
            (name, words.setting_words(every, name, value))
            for name, value in sorted(station.usable_settings().items())
            if _DATED.fullmatch(name)
        ],
        history=words.changes_made(station),
        toml=as_toml(scene.plan),
    )


@router.get("/plan/parts/{address}")
def part_page(ctx: SignedIn, station: OpenStation, address: str) -> Response:
    seen, part = station.log.position(), _part(station, address)
    return ctx.page(
        "plan_part.html",
        seen=seen,
        part=part,
        earlier=words.through_the_seasons(part),
        first_seasons=first_seasons(station),
        since=saving.offered_since(station),
    )


@router.post("/plan/parts/{address}")
def save_part(ctx: SignedIn, station: OpenStation, address: str) -> Response:
    part, seen = _part(station, address), ctx.seen_position
    names = (*(field.name for field in part.fields), saving.SINCE.name, "reason")
    try:
        typed = {name: ctx.text(name) for name in names}
        said = saving.save(station, part, typed, station.log.position() if seen is None else seen)
    except Refusal as refusal:
        return part_page(ctx.refused(refusal), station, address)
    return ctx.done(f"/stations/{station.id}/plan", f"{said} {_REACHES_CAMP}")


@router.post("/plan/species")
def add_species(ctx: SignedIn, station: OpenStation) -> Response:
    try:
        ctx.ask_once(starting.species_doubts(ctx.text("species"), station.plan))
        said = saving.add_species(station, ctx.text("species"))
    except Refusal as refusal:
        return plan_page(ctx.refused(refusal), station)
    return ctx.done(f"/stations/{station.id}/plan", f"{said} {_REACHES_CAMP}")


@router.post("/plan/take-back")
def take_back(ctx: SignedIn, station: OpenStation) -> Response:
    name = ctx.text("setting")
    try:
        with planning.unchanged(station, ctx.seen_position or 0, [name]):
            if not (_DATED.fullmatch(name) and name in station.settings()):
                raise Refusal("The plan has no such dated change.", "setting")
            gone = [name, *[name.removesuffix("fish") + "since"] * name.endswith(".fish")]
            planning.change_plan(station, dict.fromkeys(gone), _reason(ctx))
    except Refusal as refusal:
        return plan_page(ctx.refused(refusal), station)
    return ctx.done(f"/stations/{station.id}/plan", f"It is taken back. {_REACHES_CAMP}")


def _part(station: Station, address: str) -> parts.Part:
    if part := saving.part_at(station, address):
        return part
    raise HTTPException(404, "The plan has no such part.")


@router.post("/plan/{change}")
def change_plan(ctx: SignedIn, station: OpenStation, change: str) -> Response:
    if change not in _CHANGES:
        raise HTTPException(404)
    try:
        species = chosen_species(ctx, station)
        with ctx.plan_as_seen(station, species):
            said = (
                f"{station.plan.species_name(species)}: {_CHANGES[change](ctx, station, species)}"
            )
    except Refusal as refusal:
        return plan_page(ctx.refused(refusal), station)
    return ctx.done(f"/stations/{station.id}/plan", f"{said} {_REACHES_CAMP}")


def _rate(ctx: PageContext, station: Station, species: str) -> str:
    rate = _positive(re.sub(r"^1 ?(:|in) ?", "", ctx.text("rate")), "rate")
    since = _date(ctx.text("since"), station, "since")
    ctx.ask_once(planning.rate_doubts(station, species, since))
    planning.change_rate(station, species, rate, since, _reason(ctx))
    return f"1 in {rate:,} of the fish that pass from {dates.long(since)} on."


def _preseason(ctx: PageContext, station: Station, species: str) -> str:
    year, fish = read_season(ctx.text("season")), _positive(ctx.text("fish"), "fish")
    ctx.ask_once(planning.preseason_doubts(station, species, fish))
    planning.set_preseason(station, species, year, fish, _reason(ctx))
    return f"a preseason forecast of {fish:,} for {station.calendar.label(year)}."


def _hard_date(ctx: PageContext, station: Station, species: str) -> str:
    text, since, calendar = ctx.text("day"), since_asked(ctx, station), station.calendar
    if text.lower() == "none":
        if rule := station.plan.of(species).one_percent:
            # Its days are spelt out, so that a rule that had only a hard day is not lost with it.
            prefix = f"species.{species}.one_percent"
            changes = {f"{prefix}.hard_day": None, f"{prefix}.days": rule.days}
            planning.change_plan(station, changes, _reason(ctx), since)
        return "no hard date."
    if text.isdecimal():
        day = _positive(text, "day", 366)
    else:
        day = calendar.number(_date(text, station, "day"))
    planning.set_hard_day(station, species, day, _reason(ctx), since)
    when = calendar.date_of(day, station.this_year())
    return f"the hard date is {dates.short(when)} (day {day})."


def _write_off(ctx: PageContext, station: Station, species: str) -> str:
    day = _date(ctx.text("date"), station, "date")
    return planning.write_off(station, species, day, _reason(ctx))


def _holds(ctx: PageContext, station: Station, species: str) -> str:
    holds = ctx.text("holds") == "yes"
    planning.change_plan(station, {f"species.{species}.holds_weir": holds}, _reason(ctx))
    return f"the weir {'waits' if holds else 'does not wait'} for it."


_CHANGES: dict[str, Callable[[PageContext, Station, str], str]] = {
    "rate": _rate,
    "preseason": _preseason,
    "hard-date": _hard_date,
    "write-off": _write_off,
    "holds": _holds,
}


def _reason(ctx: PageContext) -> str:
    return checked_reason(ctx.text("reason"))


def _positive(text: str, field: str, most: int = MAX_FISH) -> int:
    if not 1 <= (number := read_number(text, field)) <= most:
        raise Refusal(f"{number:,} is impossible: it must be from 1 to {most:,}.", field)
    return number


def _date(text: str, station: Station, field: str) -> date:
    try:
        return station.calendar.read_near(text, station.today())
    except Refusal as refusal:
        raise Refusal(str(refusal), field) from None
