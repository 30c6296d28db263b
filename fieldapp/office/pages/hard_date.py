"""A station's hard date: the analysis, its downloads, and adopting it."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any
from urllib.parse import urlencode

from fastapi import APIRouter, HTTPException, Response

from fieldapp.analysis.hard_date_options import TYPED
from fieldapp.office.pages.access import Opened, Visiting
from fieldapp.office.pages.visit import XLSX, Form, Visit
from fieldapp.station import hard_date
from fieldapp.station.station import Station
from fieldapp.station.subject import Subject
from schemas.errors import Refusal

if TYPE_CHECKING:
    from fieldapp.analysis.hard_date import HardDate

router = APIRouter()

_FIGURES_KEPT = 40
_drawn: dict[object, bytes] = {}


@router.get("/hard-date")
def page(visit: Visiting, station: Opened) -> Response:
    from fieldapp.reports import hard_date_report as report
    from fieldapp.reports import hard_date_words as words

    position = station.log.position()
    plan, species, typed = station.plan, _species(visit, station), _typed(visit, station)
    found: dict[str, Any] = {"result": None}
    refusal = None
    try:
        subject, result = _study(visit, station)
    except Refusal as why:
        refusal = why
    else:
        rule = plan.of(species).one_percent
        # Drawing takes seconds, so the figures follow the page.
        address = f"/stations/{station.id}/hard-date/figure.png?{urlencode(typed)}"
        found = report.context(subject, result, address) | {
            "heading": words.heading(subject, result),
            "day": words.day_words(result.hard_day),
            "in_plan": hard_date.plan_sentence(plan, species, result.hard_day, "adopting this"),
            "adopted": rule is not None and rule.hard_day == result.hard_day,
        }
    return visit.page(
        "hard_date_page.html",
        position=position,
        typed=typed,
        usual=hard_date.plan_options(plan, species),
        options_form=Form("options", None, refusal),
        species_names=[
            (one, plan.species_name(one)) for one in dict.fromkeys([*plan.species_ids, species])
        ],
        **found,
    )


@router.get("/hard-date/figure.png")
def figure(visit: Visiting, station: Opened) -> Response:
    from fieldapp.reports.hard_date_charts import every_chart

    number, typed = visit.text("number") or "1", tuple(_typed(visit, station).items())
    key = (station.log.path, station.log.digest(), station.today(), typed, number)
    if (png := _drawn.get(key)) is None:
        charts = {str(n): one for n, one in enumerate(every_chart(_study(visit, station)[1]), 1)}
        if number not in charts:
            raise HTTPException(404, "The report has no such figure.")
        if len(_drawn) >= _FIGURES_KEPT:
            _drawn.clear()
        png = _drawn[key] = charts[number].png(dpi=200)
    return Response(png, media_type="image/png")


@router.get("/hard-date/report.html")
def html(visit: Visiting, station: Opened) -> Response:
    from fieldapp.reports import hard_date_report as report

    name = f"{station.id}-{_species(visit, station)}-hard-date.html"
    return visit.download(name, report.html(*_study(visit, station)).encode(), "text/html")


@router.get("/hard-date/report.xlsx")
def xlsx(visit: Visiting, station: Opened) -> Response:
    from fieldapp.reports import hard_date_report as report

    name = f"{station.id}-{_species(visit, station)}-hard-date.xlsx"
    return visit.download(name, report.xlsx(*_study(visit, station)), XLSX)


@router.post("/hard-date/adopt")
def adopt(visit: Visiting, station: Opened) -> Response:
    try:
        subject, result = _study(visit, station)
        if visit.text("hard_day") != str(result.hard_day):
            raise Refusal(
                "The counts have changed since that page was drawn, and so has the hard date. "
                "Nothing was adopted. Look at the new one first."
            )
        with visit.plan_as_seen(station, species := _species(visit, station)):
            hard_date.adopt(station, species, subject, result)
    except Refusal as refusal:
        return page(visit.refused(refusal), station)
    return visit.done(
        f"/stations/{station.id}/hard-date?{urlencode(_typed(visit, station))}",
        "The hard date is in the plan. The camp gets it with its next sync.",
    )


def _species(visit: Visit, station: Station) -> str:
    return hard_date.chosen_species(station.plan, visit.text("species"))


def _typed(visit: Visit, station: Station) -> dict[str, str]:
    options = {name: visit.text(name) for name in TYPED if visit.text(name)}
    return {"species": _species(visit, station), **options}


def _study(visit: Visit, station: Station) -> tuple[Subject, HardDate]:
    typed = _typed(visit, station)
    options = hard_date.plan_options(station.plan, typed["species"]).typed(typed)
    return hard_date.study(station, typed["species"], options)
