"""The grid in which scale ages are entered."""

from collections import Counter

from fastapi import APIRouter, Response

from fieldapp.office.ageing import CODES, Misread, cards, save_ages
from fieldapp.office.pages.access import Opened, Visiting
from fieldapp.office.pages.choices import chosen_season, chosen_species
from schemas.errors import Refusal
from schemas.text import plural

router = APIRouter()


@router.get("/ages")
def ages_page(visit: Visiting, station: Opened) -> Response:
    plan, year = station.plan, chosen_season(visit, station)
    season = station.season(year)
    sampled = sorted({record.body.species for record in season.samples()}, key=plan.rank)
    species = chosen_species(visit, station, next(iter(sampled), None))
    grid = cards(season, species)
    readings = (one.reading.body if one.reading else None for card in grid.values() for one in card)
    tally = Counter(
        "aged" if getattr(r, "age", "") else "unreadable" if r else "to read" for r in readings
    )
    return visit.page(
        "ages.html",
        year=year,
        years=sorted({*station.years(), year}, reverse=True),
        species=species,
        everyone=[(one, plan.species_name(one)) for one in dict.fromkeys([*sampled, species])],
        grid=grid,
        tally=tally,
        codes=CODES,
        faults=visit.refusal.faults if isinstance(visit.refusal, Misread) else {},
        told=visit.refusal.told if isinstance(visit.refusal, Misread) else (),
    )


@router.post("/ages")
def save(visit: Visiting, station: Opened) -> Response:
    year, species = chosen_season(visit, station), chosen_species(visit, station)
    samples = (name.removeprefix("age-") for name in visit.typed if name.startswith("age-"))
    cells = {one: (visit.text(f"was-{one}"), visit.text(f"age-{one}")) for one in samples}
    try:
        saved = save_ages(station, year, species, cells, visit.text("reason"))
    except Refusal as refusal:
        return ages_page(visit.refused(refusal), station)
    address = f"/stations/{station.id}/ages?season={year}&species={species}"
    if (resume := visit.text("resume")) in cells and resume.isalnum():
        address += f"#scale-{resume}"
    return visit.done(address, f"Saved {plural(saved, 'scale')}.")
