"""A new river's plan from a few answers, and more species by their names."""

import string
from collections.abc import Mapping
from dataclasses import replace

from fieldapp.station.entering.editing import Field
from fieldapp.station.home import refuse_reserved_id
from fieldapp.station.plan.forms import description, values
from fieldapp.station.plan.forms.parts import as_field, read_item
from fieldapp.station.plan.forms.values import Scene
from schemas import species as catalogue
from schemas.errors import Refusal
from schemas.plan import RESERVED_KEYS, Plan
from schemas.settings import Settings, checked_plan
from schemas.text import identifier

SPECIES = Field("species", "Species", hint="with commas: steelhead, coho")
_ITEMS = (description.NAME, description.TIME_ZONE, description.SEASON_START, description.MADE_UP)
FIELDS = (*map(as_field, _ITEMS[:2]), SPECIES, *map(as_field, _ITEMS[2:]))

_USUAL_KEYS = {"chinook": "k", "coho": "c", "sockeye": "s", "chum": "m", "pink": "p"}
_USUAL_LENGTHS = {
    "chinook": [300, 1200], "coho": [250, 800], "sockeye": [280, 750], "chum": [400, 850],
    "pink": [300, 650], "steelhead": [300, 1100],
}  # fmt: skip
"""This project's own, in mm. They only decide when a length is questioned."""
_BARE = Plan.model_construct(species={})


def offered() -> dict[str, str]:
    return {item.name: item.offered for item in _ITEMS} | {"time_zone": values.likely_zone()}


def new_plan(typed: Mapping[str, str], identity: str = "") -> Settings:
    """From a form of `FIELDS`. Unless one is given, the id is made from the name."""
    read = {item.name: read_item(item, typed[item.name], Scene(_BARE, 0)) for item in _ITEMS}
    defaults = {name: field.default for name, field in Plan.model_fields.items()}
    settings = {name: value for name, value in read.items() if value not in (None, defaults[name])}
    settings["id"] = identity or station_id(read["name"])
    settings |= more_species(_BARE, typed["species"])
    try:
        checked_plan(settings)
    except Refusal as refusal:
        raise Refusal(str(refusal), "station" if refusal.field == "id" else refusal.field) from None
    return settings


def station_id(name: str) -> str:
    """Short, since every text message carries it: `example-creek` for Example Creek weir."""
    words = identifier(f"x {name}", 200).split("_")[1:]
    identity = "-".join([word for word in words if word not in ("weir", "river", "the")] or words)
    identity = identity[:24].strip("-") or "weir"
    try:
        refuse_reserved_id(identity)
    except Refusal:
        return f"{identity}-weir"
    return identity


def more_species(plan: Plan, text: str) -> Settings:
    """The settings that add them, each with a key that is free."""
    named = {one.id: one for one in (_species(plan, name) for name in _names(text))}
    if held := [plan.species_name(one) for one in named if one in plan.species]:
        raise Refusal(f"{held[0]} is in the plan already.", "species")
    taken = {*RESERVED_KEYS, *(own.key for own in plan.species.values())}
    keys = {one: key for one, key in _USUAL_KEYS.items() if one in named and key not in taken}
    last = max((own.order for own in plan.species.values()), default=0)
    settings: Settings = {}
    for place, one in enumerate(named.values(), last + 1):
        letters = [*identifier(one.name).replace("_", ""), *string.ascii_lowercase]
        free = (key for key in letters if key.isalpha() and key not in {*taken, *keys.values()})
        keys[one.id] = keys.get(one.id) or next(free, "")
        own = {"order": place, "key": keys[one.id], "length_mm": _USUAL_LENGTHS.get(one.id)}
        own |= {} if one.id in catalogue.BY_ID else {"name": one.name}
        settings |= {f"species.{one.id}.{name}": value for name, value in own.items() if value}
    return settings


def species_doubts(text: str, plan: Plan = _BARE) -> list[str]:
    """A name that is not known may be a new species, or a slip."""
    unknown = (name for name in _names(text) if not catalogue.look_up(name, plan.local_species))
    return [
        f'"{name}" is not a known species, and would be added as a new one.'
        + (f" Did you mean {near.name}?" if (near := catalogue.nearest(name)) else "")
        for name in unknown
    ]


def _names(text: str) -> list[str]:
    if names := values.listed(text.replace(" and ", ",")):
        return names
    raise Refusal("Name at least one species, such as steelhead.", "species")


def _species(plan: Plan, name: str) -> catalogue.Species:
    try:
        found = catalogue.look_up(name, plan.local_species) or catalogue.new_species(name)
    except Refusal as refusal:
        raise Refusal(str(refusal), "species") from None
    return replace(found, name=found.name[0].upper() + found.name[1:])
