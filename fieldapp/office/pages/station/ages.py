"""The grid in which scale ages are entered."""

from collections import Counter

from fastapi import APIRouter, Response

from fieldapp.office.ageing import CODES, Misread, cards, save_ages
from fieldapp.office.pages.base.choices import chosen_season, chosen_species, seasons_listed
from fieldapp.office.pages.base.guards import OpenStation, SignedIn
from schemas.errors import Refusal
from schemas.text import plural

router = APIRouter()


@router.get("/ages")
def ages_page(ctx: SignedIn, station: OpenStation) -> Response:
    plan, year = station.plan, chosen_season(ctx, station)
    season = station.season(year)
    sampled = sorted({record.body.species for record in season.samples()}, key=plan.rank)
    species = chosen_species(ctx, station, next(iter(sampled), None))
    grid = cards(season, species)
    readings = (one.reading.body if one.reading else None for card in grid.values() for one in card)
    tally = Counter(
        "aged" if getattr(r, "age", "") else "unreadable" if r else "to read" for r in readings
    )
    return ctx.page(
        "ages.html",
        year=year,
        years=seasons_listed(station, year),
        species=species,
        everyone=[(one, plan.species_name(one)) for one in dict.fromkeys([*sampled, species])],
        grid=grid,
        tally=tally,
        codes=CODES,
        faults=ctx.refusal.faults if isinstance(ctx.refusal, Misread) else {},
        told=ctx.refusal.told if isinstance(ctx.refusal, Misread) else (),
    )


@router.post("/ages")
def save(ctx: SignedIn, station: OpenStation) -> Response:
    year, species = chosen_season(ctx, station), chosen_species(ctx, station)
    samples = (name.removeprefix("age-") for name in ctx.typed if name.startswith("age-"))
    cells = {one: (ctx.text(f"was-{one}"), ctx.text(f"age-{one}")) for one in samples}
    try:
        saved = save_ages(station, year, species, cells, ctx.text("reason"))
    except Refusal as refusal:
        return ages_page(ctx.refused(refusal), station)
    address = f"/stations/{station.id}/ages?season={year}&species={species}"
    if (resume := ctx.text("resume")) in cells and resume.isalnum():
        address += f"#scale-{resume}"
    return ctx.done(address, f"Saved {plural(saved, 'scale')}.")
