"""Choosing any species by name, local name or ADF&G code."""

from collections.abc import Callable

from fieldapp.tui.dialogs.base import Pick
from fieldapp.tui.page import Page
from schemas.species import BY_ID, look_up


def pick_species(page: Page, title: str, chosen: Callable[[str], object], first: str = "") -> None:
    """Species without a key of their own come first, after `first`."""
    plan = page.view.plan
    species = sorted(
        dict.fromkeys([*BY_ID, *plan.species]),
        key=lambda one: (one != first, bool(plan.of(one).key)),
    )
    labels = []
    for one in species:
        known = BY_ID.get(one)
        others = [*known.other_names, *map(str, known.codes)] if known else []
        labels.append(plan.species_name(one) + (f" ({', '.join(others)})" if others else ""))

    def search(typed: str) -> list[int]:
        exact = look_up(typed, plan.local_species)
        found = [n for n, label in enumerate(labels) if typed.strip().lower() in label.lower()]
        return list(dict.fromkeys([*([species.index(exact.id)] if exact else []), *found]))

    page.app.push_screen(Pick(title, labels, lambda place: chosen(species[place]), search=search))
