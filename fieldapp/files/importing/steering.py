"""An import's options as choices over its columns and labels, for the screen and the page."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from fieldapp.files.containers.source import Source
from fieldapp.files.importing.apply import Outcome
from fieldapp.files.options import Options, pairs, shell_safe, written
from fieldapp.files.questions import ColumnView, Label
from fieldapp.files.read import Asked, Unclear
from fieldapp.files.values.words import folded, strictly_folded
from schemas.errors import Refusal
from schemas.plan import Plan
from schemas.species import BY_ID, look_up

Menu = Sequence[tuple[str, str]]
"""Each meaning as an option takes it, and in words. A blank one is the reader's own."""

NEW_SPECIES = "new species"
_COLUMN_MEANINGS = {
    "ignore": "Leave it out",
    "date": "Date",
    "count": "Count",
    "estimate": "Estimate of missed fish",
    "jacks": "Jacks, added to the count",
    "subtract": "Fish to take off the count",
    "cumulative": "Running total",
    "samples": "Number sampled",
    "species": "Species",
    "count-type": "Count type or method",
    "location": "Location",
    "year": "Year",
    "month": "Month",
    "day": "Day of the month",
    "day-of-year": "Day of the year",
    "time": "Time of day",
    "length-mm": "Length, mm",
    "length-cm": "Length, cm",
    "length-in": "Length, inches",
    "length-type": "Kind of length",
    "sex": "Sex",
    "age": "Age",
    "fw-age": "Freshwater age",
    "sw-age": "Ocean age",
    "age-error": "Unreadable-scale code",
    "card": "Scale card",
    "position": "Position on the card",
    "tag": "Tag",
    "sampler": "Sampler",
    "adipose-clip": "Adipose fin clipped",
    "adipose-present": "Adipose fin present",
    "note": "Note",
    "temp-c": "Water temperature, °C",
    "temp-f": "Water temperature, °F",
    "stage-cm": "Stage, cm",
    "stage-ft": "Stage, feet",
    "clarity": "Clarity",
}
_LABEL_MEANINGS = {
    "type": {
        "counted": "Counted: add them",
        "estimated": "Estimate of missed fish",
        "partial": "Part of a day's count",
        "jacks": "Jacks: add them",
        "subtract": "Take them off the count",
        "ignore": "Leave them out",
    },
    "sex": {"F": "Female", "M": "Male", "U": "Not sexed"},
    "clarity": {one: one.capitalize() for one in ("excellent", "acceptable", "poor")},
}


class Choice(NamedTuple):
    flag: str
    name: str
    """What the option calls the column or label."""
    chosen: str
    menu: Menu

    @property
    def words(self) -> str:
        return dict(self.menu)[self.chosen]


@dataclass(frozen=True)
class Steering:
    options: Options
    asked: Sequence[Asked]
    columns: Sequence[tuple[ColumnView, Choice]]
    labels: Sequence[tuple[Label, Choice]]


def steering(plan: Plan, options: Options, tried: Outcome | Refusal) -> Steering | None:
    """None for a file in which no table was found."""
    if not isinstance(tried, Outcome | Unclear):
        return None
    read = tried.reading if isinstance(tried, Outcome) else tried
    every = dict.fromkeys([*plan.species_ids, *BY_ID])
    species = {one: plan.species_name(one) for one in every}
    columns = [(one, _for_column(one, options, species)) for one in read.layout]
    labels = [
        (one, _for_label(one, options, species)) for one in _labels(plan, options, read.labels)
    ]
    asked = tried.asked if isinstance(tried, Unclear) else ()
    return Steering(options, asked, columns, labels) if columns or asked else None


def choose(options: Options, flag: str, name: str, meaning: str) -> Options:
    """The options with this meaning for a column or a label, in place of any that it had."""
    if meaning == _chosen(options, flag, name):
        return options
    given = options.columns if flag == "--column" else options.values
    kept = [
        text
        for text, (one, _) in zip(given, pairs(flag, given), strict=True)
        if not _same(flag, one, name)
    ]
    new = [one for one in options.new_species if folded(one) != folded(name)]
    if meaning == NEW_SPECIES:
        new.append(name)
    elif meaning:
        kept.append(f"{name}={meaning}")
    options = replace(options, new_species=new)
    return replace(options, columns=kept) if flag == "--column" else replace(options, values=kept)


def command_line(source: Source, options: Options, replacing: bool = False) -> str:
    name = shell_safe(source.name)
    file = name if re.fullmatch(r"\w[\w.-]*", name) else f'"{name}"'
    clarity = written("--clarity", source.clarity.name) if source.clarity else ""
    words = ("fieldapp import", file, clarity, options.line, "--replace" * replacing)
    return " ".join(filter(None, words))


def _for_column(column: ColumnView, options: Options, species: dict[str, str]) -> Choice:
    chosen = _chosen(options, "--column", column.name)
    understood = f"As read: {column.read_as}" if column.read_as else "Not read"
    menu = {"": "As its heading says" if chosen else understood, **_COLUMN_MEANINGS}
    menu |= {one: f"Count of {name}" for one, name in species.items()}
    if column.name == column.heading and (chosen or not column.read_as):
        menu[NEW_SPECIES] = "Count of a new species of this name"
    menu.setdefault(chosen, chosen)
    return Choice("--column", column.name, chosen, list(menu.items()))


def _for_label(label: Label, options: Options, species: dict[str, str]) -> Choice:
    chosen = _chosen(options, "--value", label.text)
    known = _LABEL_MEANINGS.get(label.kind) or {
        **species,
        NEW_SPECIES: "A new species of this name",
    }
    menu = {"": "No choice" if chosen else "Not read", **known}
    menu.setdefault(chosen, chosen)
    return Choice("--value", label.text, chosen, list(menu.items()))


def _labels(plan: Plan, options: Options, unread: Sequence[Label]) -> list[Label]:
    """One that has been explained stays, so that the choice can be changed."""
    found = {_key(one.text): one for one in unread}
    for text, meaning in pairs("--value", options.values):
        kinds = (kind for kind, menu in _LABEL_MEANINGS.items() if meaning in menu)
        usual = "species" if look_up(meaning, plan.local_species) else "type"
        found.setdefault(_key(text), Label(text, next(kinds, usual)))
    for name in options.new_species:
        found.setdefault(_key(name), Label(name, "species"))
    return sorted(found.values(), key=lambda one: one.text.casefold())


def _chosen(options: Options, flag: str, name: str) -> str:
    given = pairs(flag, options.columns if flag == "--column" else options.values)
    new = NEW_SPECIES * (folded(name) in map(folded, options.new_species))
    return next((meaning for one, meaning in reversed(given) if _same(flag, one, name)), new)


def _same(flag: str, one: str, other: str) -> bool:
    if flag == "--value":
        return _key(one) == _key(other)
    return folded(other) in (folded(one), folded(f"column {one}"))


def _key(text: str) -> str:
    return strictly_folded(shell_safe(text))
