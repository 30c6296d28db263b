"""Choosing any species by name, local name or ADF&G code."""

from collections.abc import Callable

from fieldapp.station.plan.forms.saving import add_species
from fieldapp.tui.dialogs.base import Pick
from fieldapp.tui.page import Page
from schemas.species import BY_ID, look_up, nearest
from schemas.text import identifier, one_line


def pick_species(page: Page, title: str, chosen: Callable[[str], object], first: str = "") -> None:
    """Species without a key of their own come first, after `first`."""
    plan = page.view.plan
    species = sorted(
        dict.fromkeys([*BY_ID, *plan.species]),
        key=lambda one: (one != first, bool(plan.of(one).key)),
    )
    labels: list[str] = []
    new: list[str] = []
    for one in species:
        known = BY_ID.get(one)
        others = [*known.other_names, *map(str, known.codes)] if known else []
        labels.append(plan.species_name(one) + (f" ({', '.join(others)})" if others else ""))

    def search(typed: str) -> list[int]:
        exact = look_up(typed, plan.local_species)
        found = [
            n
            for n, label in enumerate(labels[: len(species)])
            if typed.strip().lower() in label.lower()
        ]
        places = list(dict.fromkeys([*([species.index(exact.id)] if exact else []), *found]))
        if not places and (near := nearest(typed, plan.local_species)):
            places.append(species.index(near.id))
        new[:] = [one_line(typed)] * (not (exact or found) and bool(identifier(typed)))
        labels[len(species) :] = [f'A new species, "{name}": add it to the plan' for name in new]
        return places + [len(species)] * len(new)

    async def pick(place: int) -> None:
        if place < len(species):
            chosen(species[place])
        elif await page.save(lambda station: add_species(station, new[0])):
            chosen(page.view.plan.find_species(new[0]))

    page.app.push_screen(Pick(title, labels, pick, search=search))
