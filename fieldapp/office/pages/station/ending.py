"""The end of a season: what is unfinished, each estimate, and marking the figures final."""

from functools import partial

from fastapi import APIRouter, Response
from starlette.datastructures import FormData

from fieldapp.analysis.escapement.result import read_method
from fieldapp.office.morning import end_season
from fieldapp.office.pages.base.choices import METHODS_LISTED, chosen_season, seasons_listed
from fieldapp.office.pages.base.context import PageContext
from fieldapp.office.pages.base.guards import OpenStation, SignedIn
from fieldapp.office.unfinished import unfinished
from fieldapp.reports.escapement import words
from fieldapp.station.describe import describe_version, signed
from fieldapp.station.entering.checks import doubts
from fieldapp.station.entering.recording import Changed, checked_reason
from fieldapp.station.station import Station
from fieldapp.station.studies.escapement import ending, final
from schemas.errors import Refusal
from schemas.records import Estimate
from schemas.text import one_line, plural, read_decimal

router = APIRouter()


@router.get("/ending")
def ending_page(ctx: SignedIn, station: OpenStation) -> Response:
    year, plan = chosen_season(ctx, station), station.plan
    marked = final.final_of(station, year)
    method = read_method(ctx.text("method") or (marked.mark.body.method if marked else ""))
    digest = station.season_digests().get(year, "")  # Before the figures that it vouches for.
    totals = ending.proposed(station, year, method)
    return ctx.page(
        "ending.html",
        year=year,
        years=seasons_listed(station, year),
        method=method,
        methods=METHODS_LISTED,
        tasks=unfinished(ctx.office, station, year),
        totals=totals,
        version=ending.version(digest, totals),
        final=marked,
        since=final.entries_since(station, marked) if marked else [],
        words=words,
        describe=partial(describe_version, plan),
        signed=partial(signed, plan),
    )


@router.post("/ending/replace")
def replace_estimates(ctx: SignedIn, station: OpenStation) -> Response:
    year, method = chosen_season(ctx, station), read_method(ctx.text("method"))
    try:
        with station.writing():
            totals, replaced = ending.as_seen(station, year, method, ctx.text("seen")), []
            for species, total in totals.items():
                for gap in total.gaps:
                    if text := ctx.text(name := f"{species}.{gap.first_day}"):
                        replaced.append((species, total, gap, _fish(text, name)))
            if not replaced:
                raise Refusal("Type a figure beside each estimate that is to be replaced.")
            if not (how := one_line(ctx.text("how"))):
                raise Refusal("Say how the figures were made: it is shown beside them.", "how")
            bodies = ((Estimate.checked(species=s, fish=n), g.first_day) for s, _, g, n in replaced)
            ctx.ask_once([doubt for body, day in bodies for doubt in doubts(station, body, day)])
            for one in replaced:
                ending.replace_estimate(station, *one, how)
    except Refusal as refusal:
        return ending_page(ctx.refused(refusal), station)
    return _done(ctx, station, year, f"Replaced {plural(len(replaced), 'estimate')}.")


@router.post("/ending/final")
def mark_final(ctx: SignedIn, station: OpenStation) -> Response:
    year, method = chosen_season(ctx, station), read_method(ctx.text("method"))
    try:
        tasks = unfinished(ctx.office, station, year)
        with station.writing():
            totals = ending.as_seen(station, year, method, ctx.text("seen"))
            for species in (
                one for one in totals if totals[one].has_estimates and not ctx.text(f"accept.{one}")
            ):
                raise Refusal(
                    f"Accept the estimates of {station.plan.species_name(species)}, or replace "
                    "them first."
                )
            reason = checked_reason(ctx.text("reason"))
            ctx.ask_once(
                [
                    f"{one.words}, which may move a total."
                    for one in tasks
                    if one.words and one.moves_the_total
                ]
            )
            final.store(station, year, method, totals, reason)
    except Refusal as refusal:
        if isinstance(refusal, Changed):  # What was accepted is not what would now be shown.
            kept = (one for one in ctx.typed.multi_items() if not one[0].startswith("accept."))
            ctx.typed = FormData(list(kept))
        return ending_page(ctx.refused(refusal), station)
    if year == station.latest_year():
        end_season(ctx.office, station.id, max(station.season(year).days))
    return _done(ctx, station, year, f"Season {station.calendar.label(year)} is final.")


@router.post("/ending/reopen")
def reopen(ctx: SignedIn, station: OpenStation) -> Response:
    year = chosen_season(ctx, station)
    try:
        final.reopen(station, year, ctx.text("seen"), checked_reason(ctx.text("reason")))
    except Refusal as refusal:
        return ending_page(ctx.refused(refusal), station)
    return _done(ctx, station, year, f"Season {station.calendar.label(year)} is no longer final.")


def _fish(text: str, field: str) -> float:
    if (fish := read_decimal(text, field)) < 0:
        raise Refusal("Give the fish that passed upstream uncounted: none, or more.", field)
    return fish


def _done(ctx: PageContext, station: Station, year: int, said: str) -> Response:
    method = read_method(ctx.text("method"))
    return ctx.done(f"/stations/{station.id}/ending?season={year}&method={method}", said)
