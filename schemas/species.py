"""The catalogue of species, with ADF&G codes and the names that crews use."""

import difflib
import re
from collections.abc import Iterable
from dataclasses import dataclass

from schemas.errors import Refusal
from schemas.text import one_line


@dataclass(frozen=True)
class Species:
    id: str
    name: str
    adfg_code: int | None = None
    other_names: tuple[str, ...] = ()
    salmon: bool = False


CATALOGUE = (
    Species("chinook", "Chinook", 410, ("king", "tyee", "chin"), salmon=True),
    Species("sockeye", "Sockeye", 420, ("red", "blueback", "sock"), salmon=True),
    Species("coho", "Coho", 430, ("silver",), salmon=True),
    Species("pink", "Pink", 440, ("humpy", "humpie", "humpback"), salmon=True),
    Species("chum", "Chum", 450, ("dog", "keta"), salmon=True),
    Species("pike", "Northern pike", 500),
    Species("rainbow", "Rainbow trout", 541),
    Species("steelhead", "Steelhead", 540, ("steelhead trout",)),
    Species("cutthroat", "Cutthroat trout", 560, ("coastal cutthroat", "cutt")),
    Species("dolly", "Dolly Varden", 530, ("dollies", "dolly varden char")),
    Species("char", "Arctic char", 520),
    Species("lake_trout", "Lake trout", 550, ("laker",)),
    Species("sheefish", "Sheefish", 570, ("inconnu",)),
    Species("whitefish", "Whitefish", 580, ("humpback whitefish",)),
    Species("burbot", "Burbot", 590, ("lush",)),
    Species("lamprey", "Lamprey", 600, ("pacific lamprey",)),
    Species("grayling", "Arctic grayling", 610),
    Species("sucker", "Longnose sucker", 640),
    Species("eulachon", "Eulachon", 511, ("hooligan",)),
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
        for name in (one.id, one.name, str(one.adfg_code or one.id), *one.other_names)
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
    names = _NAMES | _index(local)
    near = difflib.get_close_matches(_fold(name), names, n=1, cutoff=0.7)
    way_out = (
        f"Did you mean {names[near[0]].id}?"
        if near
        else "Use a name, a local name such as king, or an ADF&G code; "
        "`fieldapp species` lists them."
    )
    raise Refusal(f'"{one_line(name)}" is not a known species. {way_out}', "species")


def is_salmon(species: str) -> bool:
    return species in BY_ID and BY_ID[species].salmon
