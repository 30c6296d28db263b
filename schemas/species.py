"""The catalogue of species, with ADF&G codes and the names that crews use."""

import difflib
import re
from collections.abc import Iterable
from dataclasses import dataclass

from schemas.errors import Refusal
from schemas.text import identifier, one_line


@dataclass(frozen=True)
class Species:
    id: str
    name: str
    adfg_code: int | None = None
    other_names: tuple[str, ...] = ()
    salmon: bool = False
    other_codes: tuple[int, ...] = ()

    @property
    def codes(self) -> tuple[int, ...]:
        return (self.adfg_code, *self.other_codes) if self.adfg_code else ()


UNVERIFIED_CODES = frozenset({500, 520, 530, 541, 550, 560, 590, 600, 610, 640})
"""Accepted, though they were not found in ADF&G's Fish Counts data or its landing codes."""

CATALOGUE = (
    Species(
        "chinook", "Chinook", 410, ("king", "tyee", "chin"), salmon=True, other_codes=(411, 412)
    ),
    Species(
        "sockeye", "Sockeye", 420, ("red", "blueback", "sock"), salmon=True, other_codes=(421, 422)
    ),
    Species("coho", "Coho", 430, ("silver",), salmon=True),
    Species("pink", "Pink", 440, ("humpy", "humpie", "humpback"), salmon=True),
    Species("chum", "Chum", 450, ("dog", "keta"), salmon=True),
    Species("pike", "Northern pike", 500),
    Species("rainbow", "Rainbow trout", 541),
    Species("steelhead", "Steelhead", 540, ("steelhead trout",)),
    Species("cutthroat", "Cutthroat trout", 560, ("coastal cutthroat", "cutt"), other_codes=(561,)),
    Species("dolly", "Dolly Varden", 530, ("dollies", "dolly varden char"), other_codes=(531,)),
    Species("char", "Arctic char", 520, other_codes=(521,)),
    Species("lake_trout", "Lake trout", 550, ("laker",)),
    Species("sheefish", "Sheefish", 570, ("inconnu",)),
    Species("whitefish", "Whitefish", 580, ("humpback whitefish",)),
    Species("burbot", "Burbot", 590, ("lush",)),
    Species("lamprey", "Lamprey", 600, ("pacific lamprey",)),
    Species("grayling", "Arctic grayling", 610),
    Species("sucker", "Longnose sucker", 640),
    Species("eulachon", "Eulachon", 511, ("hooligan",)),
    Species("bull_trout", "Bull trout"),
    Species("brook_trout", "Brook trout", None, ("brookie",)),
    Species("brown_trout", "Brown trout", None, ("sea trout",)),
    Species("kokanee", "Kokanee"),
    Species("shad", "Shad", None, ("american shad",)),
    Species("river_herring", "River herring"),
    Species("alewife", "Alewife", None, ("alewives", "gaspereau")),
    Species("blueback_herring", "Blueback herring"),
    Species("sea_lamprey", "Sea lamprey"),
    Species("american_eel", "American eel"),
    Species("atlantic", "Atlantic salmon"),
    Species("unidentified", "Unidentified fish"),
)
BY_ID = {species.id: species for species in CATALOGUE}


def _fold(name: str) -> str:
    words = re.findall(r"[^\W_]+", name.casefold())
    return " ".join(word for word in words if word != "salmon")


def _index(species: Iterable[Species]) -> dict[str, Species]:
    return {
        _fold(name): one
        for one in species
        for name in (one.id, one.name, *map(str, one.codes), *one.other_names)
    }


_NAMES = _index(CATALOGUE)


def look_up(name: str, local: Iterable[Species] = ()) -> Species | None:
    """The species meant by an id, a name, its plural or an ADF&G code. `local` ones come first."""
    folded = _fold(name)
    for names in (_index(local), _NAMES):
        found = names.get(folded) or names.get(folded.removesuffix("s"))
        if found:
            return found
    return None


def find(name: str, local: Iterable[Species] = ()) -> Species:
    """As `look_up`, but an unknown name is refused with the nearest known one."""
    local = tuple(local)
    if found := look_up(name, local):
        return found
    near = nearest(name, local)
    way_out = (
        f"Did you mean {near.id}?"
        if near
        else "Use a name, a local name such as king, or an ADF&G code; "
        "`fieldapp species` lists them."
    )
    raise Refusal(f'"{one_line(name)}" is not a known species. {way_out}', "species")


def nearest(name: str, local: Iterable[Species] = ()) -> Species | None:
    names = _NAMES | _index(local)
    near = difflib.get_close_matches(_fold(name), names, n=1, cutoff=0.7)
    return names[near[0]] if near else None


def is_salmon(species: str) -> bool:
    return species in BY_ID and BY_ID[species].salmon


def new_species(name: str) -> Species:
    """One that the catalogue lacks, with an id made from its name."""
    identity = identifier(name)
    if not identity or len(name) > 80:
        raise Refusal(
            f'"{one_line(name)[:80]}" cannot name a species. Begin with a Latin letter, and use at '
            "most 80 characters.",
            "options",
        )
    return Species(identity, one_line(name))
