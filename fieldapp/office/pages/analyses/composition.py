"""A season's age, sex and length, and their downloads."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from fastapi import APIRouter, Response

from fieldapp.office.pages.base.choices import seasons_listed
from fieldapp.office.pages.base.context import XLSX, Form, PageContext
from fieldapp.office.pages.base.guards import OpenStation, SignedIn
from fieldapp.station.station import Station
from fieldapp.station.studies import composition
from fieldapp.station.studies.dataset import Dataset
from schemas.errors import Refusal
from schemas.seasons import read_season

if TYPE_CHECKING:
    from fieldapp.analysis.composition.proportions import Composition

router = APIRouter()


@router.get("/composition")
def page(ctx: SignedIn, station: OpenStation) -> Response:
    from fieldapp.reports.composition import report

    plan, (species, year) = station.plan, _chosen(ctx, station)
    found: dict[str, Any] = {}
    refusal = None
    try:
        found = report.context(*_study(ctx, station, species, year))
    except Refusal as why:
        refusal = why
    sampled = composition.sampled_species(plan, station.season(year))
    planned = [one for one in plan.species_ids if plan.of(one).sampling]
    lengths = (one.body.length_kind for one in station.season(year).samples(species))
    return ctx.page(
        "composition_page.html",
        typed={"species": species, "season": year} | _typed(ctx),
        options_form=Form("options", None, refusal),
        species_names=[
            (one, plan.species_name(one))
            for one in sorted({*planned, *sampled, species}, key=plan.rank)
        ],
        years=seasons_listed(station, year),
        kinds=[(kind, kind) for kind in sorted(set(lengths))],
        **found,
    )


@router.get("/composition/report.html")
def html(ctx: SignedIn, station: OpenStation) -> Response:
    from fieldapp.reports.composition import report

    name, dataset, result = _for_download(ctx, station)
    return ctx.download(f"{name}.html", report.html(dataset, result).encode(), "text/html")


@router.get("/composition/report.xlsx")
def xlsx(ctx: SignedIn, station: OpenStation) -> Response:
    from fieldapp.reports.composition import report

    name, dataset, result = _for_download(ctx, station)
    return ctx.download(f"{name}.xlsx", report.xlsx(dataset, result), XLSX)


@router.get("/composition/estimates.csv")
def csv(ctx: SignedIn, station: OpenStation) -> Response:
    from fieldapp.reports.composition.tables import estimates

    name, _, result = _for_download(ctx, station)
    return ctx.download(f"{name}.csv", estimates(result).csv_file(), "text/csv")


def _chosen(ctx: PageContext, station: Station) -> tuple[str, int]:
    year = read_season(ctx.text("season")) if ctx.text("season") else None
    return composition.chosen(station, ctx.text("species"), year)


def _typed(ctx: PageContext) -> dict[str, str]:
    return {name: ctx.text(name) for name in composition.TYPED if ctx.text(name)}


def _study(
    ctx: PageContext, station: Station, species: str, year: int
) -> tuple[Dataset, Composition]:
    return composition.study(
        station, species, year, composition.Choices.typed(_typed(ctx), year, station.calendar)
    )


def _for_download(ctx: PageContext, station: Station) -> tuple[str, Dataset, Composition]:
    species, year = _chosen(ctx, station)
    return f"{station.id}-{species}-{station.calendar.label(year)}-asl", *_study(
        ctx, station, species, year
    )
