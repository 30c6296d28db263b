"""A station's hard date: the analysis, its downloads, and adopting it."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any
from urllib.parse import urlencode

from fastapi import APIRouter, HTTPException, Response

from fieldapp.analysis.hard_date.options import TYPED
from fieldapp.office.pages.base.choices import first_seasons, since_asked
from fieldapp.office.pages.base.context import XLSX, Form, PageContext
from fieldapp.office.pages.base.guards import OpenStation, SignedIn
from fieldapp.station.station import Station
from fieldapp.station.studies import hard_date
from fieldapp.station.studies.dataset import Dataset
from schemas.errors import Refusal

if TYPE_CHECKING:
    from fieldapp.analysis.hard_date.analyse import HardDate

router = APIRouter()

_KEPT = 6
_studied: dict[object, tuple[Dataset, HardDate, dict[str, Any]]] = {}
"""With what the page says of each."""


@router.get("/hard-date")
def page(ctx: SignedIn, station: OpenStation) -> Response:
    from fieldapp.reports.hard_date import words

    position = station.log.position()
    plan, species, typed = station.plan, _species(ctx, station), _typed(ctx, station)
    found: dict[str, Any] = {"result": None}
    refusal = None
    try:
        dataset, result, said = _study_and_words(ctx, station)
    except Refusal as why:
        refusal = why
    else:
        rule = plan.of(species).one_percent
        found = said | {
            "heading": words.heading(dataset, result),
            "day": words.day_words(result, result.hard_day),
            "in_plan": hard_date.plan_sentence(plan, species, result.hard_day, "adopting this"),
            "adopted": rule is not None and rule.hard_day == result.hard_day,
        }
    return ctx.page(
        "hard_date_page.html",
        position=position,
        first_seasons=first_seasons(station),
        typed=typed,
        usual=hard_date.plan_options(plan, species),
        options_form=Form("options", None, refusal),
        species_names=[
            (one, plan.species_name(one)) for one in dict.fromkeys([*plan.species_ids, species])
        ],
        **found,
    )


@router.get("/hard-date/figure.png")
def figure(ctx: SignedIn, station: OpenStation) -> Response:
    from fieldapp.reports.charts.as_png import png

    charts = {str(n): one for n, one in enumerate(_study_and_words(ctx, station)[2]["charts"], 1)}
    if (number := ctx.text("number") or "1") not in charts:
        raise HTTPException(404, "The report has no such figure.")
    return Response(png(charts[number]), media_type="image/png")


@router.get("/hard-date/report.html")
def html(ctx: SignedIn, station: OpenStation) -> Response:
    from fieldapp.reports.hard_date import report

    name = f"{station.id}-{_species(ctx, station)}-hard-date.html"
    return ctx.download(name, report.html(*_study(ctx, station)).encode(), "text/html")


@router.get("/hard-date/report.xlsx")
def xlsx(ctx: SignedIn, station: OpenStation) -> Response:
    from fieldapp.reports.hard_date import report

    name = f"{station.id}-{_species(ctx, station)}-hard-date.xlsx"
    return ctx.download(name, report.xlsx(*_study(ctx, station)), XLSX)


@router.post("/hard-date/adopt")
def adopt(ctx: SignedIn, station: OpenStation) -> Response:
    try:
        dataset, result = _study(ctx, station)
        if ctx.text("hard_day") != str(result.hard_day):
            raise Refusal(
                "The counts have changed since that page was drawn, and so has the hard date. "
                "Nothing was adopted. Look at the new one first."
            )
        with ctx.plan_as_seen(station, species := _species(ctx, station)):
            hard_date.adopt(station, species, dataset, result, since_asked(ctx, station))
    except Refusal as refusal:
        return page(ctx.refused(refusal), station)
    return ctx.done(
        f"/stations/{station.id}/hard-date?{urlencode(_typed(ctx, station))}",
        "The hard date is in the plan. The camp gets it with its next sync.",
    )


def _species(ctx: PageContext, station: Station) -> str:
    return hard_date.chosen_species(station.plan, ctx.text("species"))


def _typed(ctx: PageContext, station: Station) -> dict[str, str]:
    options = {name: ctx.text(name) for name in TYPED if ctx.text(name)}
    return {"species": _species(ctx, station), **options}


def _study(ctx: PageContext, station: Station) -> tuple[Dataset, HardDate]:
    return _study_and_words(ctx, station)[:2]


def _study_and_words(
    ctx: PageContext, station: Station
) -> tuple[Dataset, HardDate, dict[str, Any]]:
    from fieldapp.reports.hard_date.report import context

    typed = _typed(ctx, station)
    key = (station.log.path, station.log.digest(), station.today(), *typed.items())
    if (found := _studied.get(key)) is None:
        options = hard_date.plan_options(station.plan, typed["species"]).typed(typed)
        dataset, result = hard_date.study(station, typed["species"], options)
        if len(_studied) >= _KEPT:
            _studied.clear()
        found = _studied[key] = dataset, result, context(dataset, result)
    return found
