"""What a row says about its fish: their species, and whether they are upstream passage."""

import re
from typing import NamedTuple

from fieldapp.files.layout.sheet import Column, Sheet
from fieldapp.files.options import written
from fieldapp.files.questions import Question
from fieldapp.files.values.numbers import Unreadable
from fieldapp.files.values.words import (
    BLANKS,
    folded,
    quoted,
    species_among,
    strictly_folded,
    words,
)
from schemas.errors import Refusal
from schemas.species import find, look_up
from schemas.text import plural

UNNAMED = ""
"""The species of a file that names none, where none is needed."""

_JACKS_OR_EARLY_RUN, _LATE_RUN = ("411", "411.0"), ("412", "412.0")
_BESIDE_A_SPECIES = {"jack", "jacks", "adult", "adults", "early", "late", "run", "summer", "fall"}
_BESIDE_A_SPECIES |= {"spring", "winter", "large", "small", "wild", "hatchery", "american"}
_BESIDE_A_SPECIES |= {"natural", "clipped", "unclipped", "marked", "unmarked"}
BLANK = "blank"
"""What --value calls a cell with no species in it."""
JUVENILES = "smolts?|fry|juveniles?|parr|outmigrants?|emigrants?|yearlings?|fingerlings?"
DOWNSTREAM = "down|downstream|ds|d|kelts?"

# The first that one of a label's words matches wins: "Counted dead" is not passage.
_TYPES = {
    "ignore": "ignore|dead|morts?|mortalit(y|ies)|carcass(es)?|harvest(ed)?|killed|cumulative"
    f"|{JUVENILES}|{DOWNSTREAM}",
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
    "|fence|ladder|fishway|bank|final|preliminary|fish",
}
_TYPE_FILLERS = "day|of|the|ocean|age|linear|bayesian|north|south|east|west|left|right|[0-9]"
_YES = ("y", "yes", "true", "t", "1", "x", "e", "*")
_NO = ("n", "no", "false", "f", "0", "none")


class Named(NamedTuple):
    species: str | None
    """None if `text` is no species that is known."""
    text: str = ""
    jacks: bool = False


def chosen_species(sheet: Sheet) -> str | None:
    wanted = sheet.options.species
    return _find(sheet, wanted) if wanted else None


def _find(sheet: Sheet, name: str) -> str:
    try:
        return find(name, sheet.setting.local_species).id
    except Refusal as refusal:
        way = f" If it is none of those, add {written('--new-species', name)}."
        raise Refusal(str(refusal) + way * sheet.setting.needs_species, refusal.field) from None


def default_species(sheet: Sheet) -> str:
    """For a file with no column of species."""
    if chosen := chosen_species(sheet):
        return chosen
    if not sheet.setting.needs_species:
        return UNNAMED
    about = words(" ".join((sheet.name, sheet.table.grid.sheet, *sheet.table.title)))
    likely = species_among(about, sheet.setting.local_species)[0] or "chinook"
    raise Question(
        f"{sheet.name} does not say which species it holds. Give the species, as with "
        f"--species {likely}.",
        [f"--species {likely}"],
        "species",
        example=True,
    )


def row_species(sheet: Sheet) -> list[Named] | None:
    """None for a file with no column of species."""
    columns = [column for column in sheet.all("species", "species-code") if column.values]
    if not columns:
        return None
    named, *codes = (
        sheet.read(column, "species", lambda text: named_species(sheet, text))
        for column in columns[:2]
    )
    if codes:
        named = [
            code if code and code.species and not (name and name.species) else name or code
            for name, code in zip(named, codes[0], strict=True)
        ]
    # A blank is the file's own species only if it has just one.
    held = {one.species or one.text for one in set(named) if one}
    only = next(filter(None, named)) if len(held) == 1 else Named(None)
    blank = named_species(sheet, BLANK) if sheet.told(BLANK) else only._replace(jacks=False)
    if len(held) == 1 and None in named and not sheet.told(BLANK):
        sheet.notices.append(
            f"{plural(named.count(None), 'row')} with no species: taken as {quoted(only.text)}, "
            "the only one in the file."
        )
    return _with_coded_jacks(sheet, [one or blank for one in named])


def _with_coded_jacks(sheet: Sheet, rows: list[Named]) -> list[Named]:
    """ADF&G's 411 is a Chinook jack among landing codes, and the early run in Fish Counts."""
    texts = {one.text for one in set(rows) if one.species == "chinook"}
    coded = {text for text in texts if text in _JACKS_OR_EARLY_RUN and not sheet.told(text)}
    if not coded or texts == coded or texts & set(_LATE_RUN):
        return rows
    sheet.notices.append(
        "Code 411 stands beside other Chinook, so it was read as jacks. If it is the early run, "
        "add --value 411=chinook. The total is the same."
    )
    return [one._replace(jacks=True) if one.text in coded else one for one in rows]


def excuse_undated(sheet: Sheet) -> None:
    """A row with no date stops nothing if its species is left out anyway."""
    chosen = chosen_species(sheet)
    for line, cells in sheet.undated.items():
        if (text := cells.get("species", "")).lower() not in BLANKS:
            species = named_species(sheet, text).species
            if species is None or chosen not in (None, species):
                sheet.faults.excuse([line])


def row_types(sheet: Sheet, column: Column) -> list[str | None]:
    """For each row a key of `_TYPES`, or "unknown"."""

    def kind(text: str) -> str:
        if told := sheet.told(text):
            if found := type_of(told):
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
        chosen = folded(text) == folded(sheet.options.counted_by or "")
        return type_of(text) or ("counted" if chosen else "unknown")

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


def type_of(text: str) -> str | None:
    if "?" in text:
        return None
    found = [word for word in words(text) if not re.fullmatch(_TYPE_FILLERS, word)]
    if re.fullmatch(_TYPES["not_counted"], "".join(found)):
        return "not_counted"
    kinds = [next((k for k, its in _TYPES.items() if re.fullmatch(its, w)), None) for w in found]
    if "ignore" not in kinds and None in kinds:
        return None
    return next((kind for kind in _TYPES if kind in kinds), None)


def named_species(sheet: Sheet, text: str) -> Named:
    name = re.sub(r"^([0-9]+)\.0$", r"\1", sheet.told(text) or text)
    local = sheet.setting.local_species
    if strictly_folded(name) != folded(name):  # Chinook? is a doubt, and -410 is no code.
        return Named(None, text)
    if known := look_up(" ".join(words(name)), local) or look_up(name, local):
        return Named(known.id, text)
    species, rest = species_among(words(name), local)
    also_named = (look_up(word, local) for word in rest if word not in _BESIDE_A_SPECIES)
    if species and all(other and other.id == species for other in also_named):
        return Named(species, text, jacks=bool({"jack", "jacks"} & set(rest)))
    if sheet.told(text) and name != "ignore" and not type_of(name):
        _find(sheet, name)  # Refuses, with the nearest name.
    return Named(None, text)
