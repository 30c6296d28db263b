"""A season's samples, to sort and to filter, with the lengths that stand out."""

import re
from dataclasses import dataclass
from datetime import date

from fastapi import APIRouter, Response

from fieldapp.office.pages.base.choices import seasons_listed, species_listed
from fieldapp.office.pages.base.context import PageContext
from fieldapp.office.pages.base.guards import OpenStation, SignedIn
from fieldapp.reports import recaptures
from fieldapp.reports.charts.chart import RED, Mark
from fieldapp.reports.charts.lengths import histograms
from fieldapp.station.day import Day
from fieldapp.station.record import Record
from fieldapp.station.studies import composition
from fieldapp.station.studies.odd_lengths import odd_lengths
from schemas import dates
from schemas.own_fields import value_text, with_those_held
from schemas.records import Sample
from schemas.seasons import read_season

router = APIRouter()

_HEADINGS = {
    "date": "Date", "length": "Length, mm", "sex": "Sex", "age": "Age", "card": "Card",
    "tag": "Tag", "sampler": "Sampler",
}  # fmt: skip
_FILTERS = ("sex", "age", "find", "only")


@dataclass(frozen=True)
class Row:
    id: str
    day: date
    fish: Sample
    cells: dict[str, str]
    odd: str


@router.get("/samples")
def samples_page(ctx: SignedIn, station: OpenStation) -> Response:
    asked = read_season(ctx.text("season")) if ctx.text("season") else None
    species, year = composition.chosen(station, ctx.text("species"), asked)
    plan, season = station.plan, station.season(year)
    odd = odd_lengths(plan, season, species)
    every = [
        Row(record.id, day.date, record.body, _cells(day, record), odd.get(record.id, ""))
        for day in season.days.values()
        for record in day.of(Sample)
        if record.body.species == species
    ]
    own = with_those_held(plan.fields_of_samples(species), (row.fish.own for row in every))
    headings = _HEADINGS | {name: one.heading(name) for name, one in own.items()} | {"note": "Note"}
    rows = _sorted([row for row in every if _is_wanted(ctx, row)], ctx.text("sort"))
    flagged = [row.fish.length_mm or 0 for row in rows if row.odd]
    measured = [(row.fish.sex, row.fish.length_mm) for row in rows if row.fish.length_mm]
    return ctx.page(
        "samples.html",
        asked={"species": species, "season": year}
        | {n: ctx.text(n) for n in _FILTERS if ctx.text(n)},
        everyone=species_listed(station, species, *season.species),
        years=seasons_listed(station, year),
        headings={
            name: words
            for name, words in headings.items()
            if any(row.cells.get(name) for row in every)
        },
        every=every,
        rows=rows,
        ages=sorted({row.cells["age"] for row in every} - {""}),
        chart=histograms(
            "Lengths of these fish.",
            {plan.species_name(species): measured},
            "Length, mm",
            [Mark("crosses", flagged, [0] * len(flagged), RED, "Stands out", width=6)],
        ),
        tagged=recaptures.tables(plan, season),
    )


def _cells(day: Day, record: Record[Sample]) -> dict[str, str]:
    fish, scale = record.body, day.ages.get(record.id)
    return {name: value_text(value) for name, value in fish.own.items()} | {
        "date": dates.short(day.date),
        "length": str(fish.length_mm or ""),
        "sex": fish.sex,
        "age": (scale.age or f"code {scale.code}") if scale else "",
        "card": f"{fish.card} #{fish.position or '?'}" if fish.card else "",
        "tag": fish.tag,
        "sampler": fish.sampler,
        "note": ", ".join(filter(None, ("adipose clip" * fish.adipose_clip, fish.note))),
    }


def _is_wanted(ctx: PageContext, row: Row) -> bool:
    text = " ".join(row.cells.values()).casefold()
    return (
        ctx.text("sex") in ("", row.fish.sex)
        and ctx.text("age") in ("", row.cells["age"] or "none")
        and bool(row.odd or not ctx.text("only"))
        and all(word in text for word in ctx.text("find").casefold().split())
    )


def _sorted(rows: list[Row], order: str) -> list[Row]:
    """By a column's name, falling if it has a minus. Blanks come last either way."""
    name, falling = order.removeprefix("-") or "date", order.startswith("-")

    def key(row: Row) -> list[tuple[float, str]]:
        text = str(row.day.toordinal()) if name == "date" else row.cells[name].casefold()
        parts = re.findall(r"(^-?[0-9]+\.?[0-9]*|[0-9]+)|([^0-9]+)", text)
        return [(float(number or "inf"), letters) for number, letters in parts]

    filled = sorted((row for row in rows if row.cells.get(name)), key=key, reverse=falling)
    return filled + [row for row in rows if not row.cells.get(name)]
