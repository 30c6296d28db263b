"""What a row says about its fish: their species, and whether they are upstream passage."""

import re
from typing import NamedTuple

from fieldapp.files.layout.sheet import Column, Sheet
from fieldapp.files.values.numbers import Unreadable
from fieldapp.files.values.words import quoted, species_among, words
from schemas.errors import Refusal
from schemas.species import find, look_up

UNNAMED = ""
"""The species of a file that names none, where none is needed."""

_ADFG_CHINOOK_JACK = "411"
_BESIDE_A_SPECIES = {"jack", "jacks", "adult", "adults", "early", "late", "run", "summer", "fall"}
_BESIDE_A_SPECIES |= {"spring", "winter", "large", "small", "wild", "hatchery"}

# The first that one of a label's words matches wins: "Counted dead" is not passage.
_TYPES = {
    "ignore": "ignore|dead|morts?|mortalit(y|ies)|carcass(es)?|kelts?|smolts?|fry|juveniles?|parr"
    "|down|downstream|ds|d|harvest(ed)?|killed|outmigrants?|emigrants?|cumulative",
    "subtract": "subtract",
    "not_counted": "notcounted|nocount|uncounted",
    "estimated": "est|e|estimated?|estimates|interpolated|interpolation|interp|missed|imputed"
    "|modell?ed|extrapolated",
    "partial": "partial|partly|incomplete",
    "open": "open",
    "expanded": "expanded|expansion",
    "jacks": "jacks?|minijacks?",
    "counted": "counted|counts?|c|observed|obs|actual|complete|full|live|alive|up|upstream|us|u"
    "|adults?|passed|passage|escapement|daily|total|weir|video|sonar|tower|visual"
    "|final|preliminary|fish",
}
_TYPE_FILLERS = "day|of|the|ocean|age|linear|bayesian|[0-9]"
_YES = ("y", "yes", "true", "t", "1", "x", "e", "*")
_NO = ("n", "no", "false", "f", "0", "none")


class Named(NamedTuple):
    species: str | None
    """None if `text` is no species that is known."""
    text: str = ""
    jacks: bool = False


def chosen_species(sheet: Sheet) -> str | None:
    wanted = sheet.options.species
    return find(wanted, sheet.setting.local_species).id if wanted else None


def default_species(sheet: Sheet) -> str:
    """For a file with no column of species."""
    if chosen := chosen_species(sheet):
        return chosen
    if not sheet.setting.needs_species:
        return UNNAMED
    about = words(" ".join((sheet.name, sheet.table.grid.sheet, *sheet.table.title)))
    likely = species_among(about, sheet.setting.local_species)[0] or "chinook"
    sheet.faults.refuse()
    raise Refusal(
        f"{sheet.name} does not say which species it holds. Give the species, as with "
        f"--species {likely}.",
        "species",
    )


def row_species(sheet: Sheet) -> list[Named] | None:
    """None for a file with no column of species."""
    columns = [column for column in sheet.all("species", "species-code") if column.values]
    if not columns:
        return None
    blank = Named(chosen_species(sheet))
    found = [
        sheet.read(column, "species", lambda text: _named(sheet, text)) for column in columns[:2]
    ]
    if len(found) == 1:
        return [one or blank for one in found[0]]
    return [
        code if code and code.species and not (name and name.species) else name or code or blank
        for name, code in zip(*found, strict=True)
    ]


def row_types(sheet: Sheet, column: Column) -> list[str | None]:
    """For each row a key of `_TYPES`, or "unknown"."""

    def kind(text: str) -> str:
        if told := sheet.told(text):
            if found := _type(told):
                return found
            if not look_up(told, sheet.setting.local_species):
                raise Refusal(
                    f"{quoted(told)} is not a meaning for a count type. Use counted, estimated, "
                    "partial, jacks, subtract or ignore.",
                    "options",
                )
        if flag := _flag(column):
            return flag if yes_or_no(text) else "counted"
        if words(column.heading) == ["maturity"] and text.lower() in ("unknown", "unspecified"):
            return "counted"
        return _type(text) or "unknown"

    return sheet.read(column, "count type", kind)


def yes_or_no(text: str) -> bool:
    if text.lower() not in (*_YES, *_NO):
        raise Unreadable("is not yes or no.")
    return text.lower() in _YES


def _flag(column: Column) -> str | None:
    """What a yes means, in a column of yes and no."""
    if column.meaning.role == "expanded" or column.meaning.detail == "jacks":
        return column.meaning.detail or "expanded"
    return "estimated" if column.meaning.detail or words(column.heading)[:1] == ["is"] else None


def _type(text: str) -> str | None:
    found = [word for word in words(text) if not re.fullmatch(_TYPE_FILLERS, word)]
    if re.fullmatch(_TYPES["not_counted"], "".join(found)):
        return "not_counted"
    kinds = [next((k for k, its in _TYPES.items() if re.fullmatch(its, w)), None) for w in found]
    if "ignore" not in kinds and None in kinds:
        return None
    return next((kind for kind in _TYPES if kind in kinds), None)


def _named(sheet: Sheet, text: str) -> Named:
    name = re.sub(r"^([0-9]+)\.0$", r"\1", sheet.told(text) or text)
    if name == _ADFG_CHINOOK_JACK:
        return Named("chinook", text, jacks=True)
    local = sheet.setting.local_species
    if known := look_up(" ".join(words(name)), local) or look_up(name, local):
        return Named(known.id, text)
    species, rest = species_among(words(name), local)
    also_named = (look_up(word, local) for word in rest if word not in _BESIDE_A_SPECIES)
    if species and all(other and other.id == species for other in also_named):
        return Named(species, text, jacks=bool({"jack", "jacks"} & set(rest)))
    if sheet.told(text) and name != "ignore" and not _type(name):
        find(name, local)  # Refuses, with the nearest name.
    return Named(None, text)
