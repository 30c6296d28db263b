"""Saving one of the plan's forms to a station."""

from collections.abc import Mapping

from fieldapp.station.entering.editing import Field
from fieldapp.station.entering.recording import checked_reason
from fieldapp.station.plan import planning
from fieldapp.station.plan.effects import side_effects
from fieldapp.station.plan.forms import starting, words
from fieldapp.station.plan.forms.parts import Part, every_part
from fieldapp.station.plan.forms.values import Scene
from fieldapp.station.station import Station
from schemas.errors import Refusal
from schemas.seasons import read_season
from schemas.text import joined

ALL = "all"
SINCE = Field("from_season", "From season", hint="its year; all: earlier ones too")


def scene_of(station: Station) -> Scene:
    return Scene(station.plan, station.this_year())


def part_at(station: Station, address: str) -> Part | None:
    return next((one for one in every_part(scene_of(station)) if one.address == address), None)


def offered_since(station: Station) -> str:
    """Blank where a person must choose, since there is a past that could change."""
    has_history = any(own.before for own in station.plan.species.values())
    return "" if station.years() or has_history else ALL


def read_since(station: Station, text: str) -> int | None:
    """None for all seasons."""
    if not text.strip():
        now, label = station.this_year(), station.calendar.label
        raise Refusal(
            f"Do earlier seasons change too? Say {ALL} if so, or else the first season that "
            f"changes: this one is {label(now)}, and the next {label(now + 1)}.",
            SINCE.name,
        )
    return None if ALL.startswith(text.strip().lower()) else read_season(text, SINCE.name)


def since_words(station: Station, since: int | None) -> str:
    return "in all seasons" if since is None else f"from {station.calendar.label(since)} on"


def save(station: Station, part: Part, typed: Mapping[str, str], seen: int) -> str:
    """`part` is as it was shown, when the log stood at `seen`. Says what it now is."""
    prefixes = [part.prefix + item.name for item in part.group.items] + [part.prefix or "id"]
    with planning.unchanged(station, seen, prefixes), part.in_its_words():
        changes = part.changes(typed, station.usable_settings())
        if not changes:
            raise Refusal("Nothing was changed, so there is nothing to save.")
        since = read_since(station, typed[SINCE.name]) if part.group.by_season else None
        before = station.plan
        planning.change_plan(station, changes, checked_reason(typed["reason"]), since)
        now = part_at(station, part.address) if part.owner or not part.group.optional else None
    when = f", {since_words(station, since)}" if part.group.by_season else ""
    said = f"{part.title}: {words.summary(now)}{when}." if now else f"{part.title}: saved."
    return " ".join([said, *side_effects(before, station.plan)])


def add_species(station: Station, names: str) -> str:
    with station.writing():
        before = station.plan
        planning.change_plan(station, starting.more_species(before, names), "species added")
        plan = station.plan
    added = (one for one in plan.species_ids if one not in before.species)
    each = [f"{plan.species_name(one)} (key {plan.key_of(one) or 'o'})" for one in added]
    return f"Added {joined(each)}."
