"""The station's plan, and the changes that a season brings: rate, forecast and hard date."""

import json
import re
from collections.abc import Callable
from datetime import date
from functools import partial

from fastapi import APIRouter, HTTPException, Response

from fieldapp.office.pages.base.choices import chosen_species, read_year
from fieldapp.office.pages.base.context import PageContext
from fieldapp.office.pages.base.guards import OpenStation, SignedIn
from fieldapp.rules.targets import rate_on
from fieldapp.station.describe import signed
from fieldapp.station.entering import checks
from fieldapp.station.entering.recording import checked_reason
from fieldapp.station.plan import planning
from fieldapp.station.plan.plan_file import as_toml
from fieldapp.station.station import Station
from schemas import dates
from schemas.errors import Refusal
from schemas.fields import MAX_FISH
from schemas.plan import Plan
from schemas.records import Setting
from schemas.text import one_line, read_number
from sync.entry import Entry

router = APIRouter()

_TIMES_THE_GOAL = 10


@router.get("/plan")
def plan_page(ctx: SignedIn, station: OpenStation) -> Response:
    seen, plan, today = station.log.position(), station.plan, station.today()
    rates = {
        species: rate_on(own.sampling, own.preseason.get(today.year), today)
        for species in plan.species_ids
        if (own := plan.of(species)).sampling and own.sampling.scheme == "proportional"
    }
    return ctx.page(
        "plan.html",
        seen=seen,
        today=today,
        rates=rates,
        hard_date=partial(dates.from_day_of_year, today.year),
        history=[(words, signed(plan, entry)) for entry, words in _history(station)],
        toml=as_toml(plan),
    )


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
    return ctx.done(f"/stations/{station.id}/plan", f"{said} The camp gets it with its next sync.")


def _rate(ctx: PageContext, station: Station, species: str) -> str:
    rate = _positive(re.sub(r"^1 ?(:|in) ?", "", ctx.text("rate")), "rate")
    since, today = _date(ctx.text("since"), station, "since"), station.today()
    given = [day for day in station.season(today.year).counts(species) if since <= day]
    if since.year == today.year and given and given[0] < today - dates.ONE_DAY:
        past = (
            f"That date is past: it would change the targets that the crew has had since "
            f"{dates.short(given[0] + dates.ONE_DAY)}. Yesterday's date or a later one would not."
        )
        ctx.ask_once([past])
    ctx.ask_once(checks.date_doubts(station, since))
    planning.change_rate(station, species, rate, since, _reason(ctx))
    return f"1 in {rate:,} of the fish that pass from {dates.long(since)} on."


def _preseason(ctx: PageContext, station: Station, species: str) -> str:
    year, fish = read_year(ctx.text("season")), _positive(ctx.text("fish"), "fish")
    goal = station.plan.of(species).escapement_goal
    if goal and fish > _TIMES_THE_GOAL * goal[1]:
        ctx.ask_once([f"{fish:,} is unlikely for a run whose upper goal is {goal[1]:,}."])
    planning.set_preseason(station, species, year, fish, _reason(ctx))
    return f"a preseason forecast of {fish:,} for {year}."


def _hard_date(ctx: PageContext, station: Station, species: str) -> str:
    text = ctx.text("day")
    if text.lower() == "none":
        if rule := station.plan.of(species).one_percent:
            # Its days are spelt out, so that a rule that had only a hard day is not lost with it.
            prefix = f"species.{species}.one_percent"
            changes = {f"{prefix}.hard_day": None, f"{prefix}.days": rule.days}
            planning.change_plan(station, changes, _reason(ctx))
        return "no hard date."
    if text.isdecimal():
        day = _positive(text, "day", 366)
    else:
        day = _date(text, station, "day").timetuple().tm_yday
    planning.set_hard_day(station, species, day, _reason(ctx))
    when = dates.from_day_of_year(station.today().year, day)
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
        return dates.read_date(text, station.today().year)
    except Refusal as refusal:
        raise Refusal(str(refusal), field) from None


def _history(station: Station) -> list[tuple[Entry, str]]:
    """The changes that people made, newest first. The starting plan is unsigned."""
    found = []
    for record in (one for one in station.undated().records if one.kind == Setting.kind):
        bodies = (entry.body for entry in record.versions.history if isinstance(entry.body, dict))
        name = one_line(str(next(bodies, {}).get("name", "a setting")))
        for entry in (one for one in record.versions.history if one.author):
            value = entry.body.get("value") if isinstance(entry.body, dict) else None
            found.append((entry, _in_words(station.plan, name, value)))
    return sorted(found, key=lambda one: one[0].time, reverse=True)


def _in_words(plan: Plan, name: str, value: object) -> str:
    shown = f"{value:,}" if type(value) is int else json.dumps(value, ensure_ascii=False).strip('"')
    match name.split("."):
        case ["species", species, "sampling", "rates", since]:
            name, shown = f"{plan.species_name(species)} sampling from {since}", f"1 in {shown}"
        case ["species", species, "sampling", "write_offs", day]:
            name = f"{plan.species_name(species)} backlog of samples written off on {day}"
        case ["species", species, "holds_weir"]:
            name, shown = (
                f"The weir waits for {plan.species_name(species)}",
                "yes" if value else "no",
            )
        case ["species", species, "preseason", year, part]:
            name = f"{plan.species_name(species)} preseason forecast for {year}"
            shown = f"{shown} fish" if part == "fish" else f"in force from {shown}"
        case ["species", species, "one_percent", "hard_day"]:
            name, shown = f"{plan.species_name(species)} hard date", f"day {shown}"
    return one_line(f"{name}: {'removed' if value is None else shown}")
