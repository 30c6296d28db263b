"""A plan's parts, each a form: what it shows, and the changes that typing in it makes."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from fieldapp.station.entering.editing import Field, Reading
from fieldapp.station.plan.by_season import is_by_season
from fieldapp.station.plan.forms import description, values
from fieldapp.station.plan.forms.description import Group, Item
from fieldapp.station.plan.forms.values import Scene
from schemas.errors import Refusal
from schemas.own_fields import TAKEN
from schemas.settings import Settings, flatten
from schemas.text import identifier, one_line

_KEEP = Item("keep", "In the plan", values.YES_NO, "no takes it out")
_OWN_FIELDS = (description.SAMPLE_FIELD, description.READING_FIELD)


@dataclass(frozen=True)
class Part:
    scene: Scene
    group: Group
    owner: str = ""
    """The id of its species or its field. Blank for a field that is still to be added."""

    @property
    def address(self) -> str:
        return ".".join(filter(None, (self.group.id, self.owner)))

    @property
    def species(self) -> str:
        return self.owner if self.group in description.OF_A_SPECIES else ""

    @property
    def prefix(self) -> str:
        names = (self.group.table, self.owner)
        path = ("species", *reversed(names)) if self.species else names
        return "".join(f"{name}." for name in path if name)

    @property
    def title(self) -> str:
        if self.species:
            return f"{self.scene.plan.species_name(self.species)}: {self.short_title}"
        return f"{self.group.title}: {self._field_name}" if self.owner else self.group.title

    @property
    def short_title(self) -> str:
        return self.group.title[0].lower() + self.group.title[1:]

    @cached_property
    def held(self) -> Settings:
        """Its table, defaults included; empty if the plan has no such table."""
        table: Any = self.scene.plan.model_dump(mode="json")
        for name in self.prefix.split(".")[:-1]:
            table = (table or {}).get(name)
        return flatten(table or {})

    @property
    def exists(self) -> bool:
        if self.group in _OWN_FIELDS and not self.owner:
            return False
        mine = all(self.held.get(name) == value for name, value in self.group.fixed)
        return mine and any(self.held.get(item.name) is not None for item in self.group.items)

    @property
    def items(self) -> list[Item]:
        return [*self.group.items, *[_KEEP] * (self.group.optional and self.exists)]

    @property
    def fields(self) -> list[Field]:
        return [as_field(item) for item in self.items]

    @property
    def shown(self) -> dict[str, str]:
        if not self.exists:
            return {item.name: item.offered for item in self.items}
        held = self.held | {_KEEP.name: True}
        held |= {"label": self._field_name} if self.group in _OWN_FIELDS else {}
        return {item.name: self.text(item, held.get(item.name)) for item in self.items}

    def text(self, item: Item, value: Any) -> str:
        blank = value is None or (value == [] and item.value is not values.TIMES)
        return (
            ""
            if blank or (item.name, value) == ("order", 1000)
            else item.value.show(value, self.scene)
        )

    def changes(self, typed: Mapping[str, str], settings: Settings) -> Settings:
        """By dotted name, with None to remove. `settings` are those that the plan has."""
        shown = self.shown if self.exists else {}
        typed = {**shown, **typed}  # A form that was opened before its part existed lacks a field.
        edited = [item for item in self.items if typed[item.name].strip() != shown.get(item.name)]
        read = {item.name: read_item(item, typed[item.name], self.scene) for item in edited}
        ours = [name for name in settings if name.startswith(self.prefix)]
        if read.pop(_KEEP.name, True) is False:
            dated = (
                self.group.by_season
            )  # A scheme's dated rates stay with the seasons that had it.
            return dict.fromkeys(name for name in ours if is_by_season(name) or not dated)
        prefix = self.prefix
        if self.group in _OWN_FIELDS and not self.owner:
            prefix += f"{self._new_id(read['label'])}."
            read["order"] = read["order"] or len(self.scene.plan.model_dump()[self.group.table]) + 1
        elif self.group is description.SPECIES and "order" in read:
            read["order"] = read["order"] or 1000  # Its last setting must not go with it.
        elif self.group.fixed and not self.exists:  # The other scheme's settings go.
            read = {name.removeprefix(prefix): None for name in filter(is_by_season, ours)} | read
        if self.group is description.TAGS and not self.exists:
            read["reader"] = bool(read["reader"])
        read |= {} if self.exists else dict(self.group.fixed)
        return {prefix + name: value for name, value in read.items()}

    @contextmanager
    def in_its_words(self) -> Iterator[None]:
        """Around the check that a plan file gets: a refusal then names and marks the field."""
        try:
            yield
        except Refusal as refusal:
            name, words = refusal.field or "", str(refusal)
            if not (name and words.startswith(name)) or ".before." in name:
                raise
            table, _, last = name.rpartition(".")
            item = next((one for one in self.items if one.name == last), None)
            if item and f"{table}.".startswith(self.prefix):
                raise Refusal(item.label + words.removeprefix(name), item.name) from None
            said = words.removeprefix(name)
            labels = {one.name: one.label for one in self.items}
            meant = next((one for one in labels if f" {one}" in said), None)
            said = re.sub(r"\w+_\w+", lambda one: f'"{labels.get(one[0], one[0])}"', said)
            raise Refusal(
                f"{self.title}{said}" if name != "species" else "A plan needs a species.",
                meant,
            ) from None

    @property
    def _field_name(self) -> str:
        plan = self.scene.plan
        fields = plan.sample_fields if self.group is _OWN_FIELDS[0] else plan.reading_fields
        return fields[self.owner].name(self.owner) if self.owner in fields else self.owner

    def _new_id(self, label: str) -> str:
        identity = identifier(label)
        if not identity:
            raise Refusal("Begin the name with a Latin letter.", "label")
        if identity in TAKEN or replace(self, owner=identity).exists:
            raise Refusal(
                f'There is already a field "{one_line(label)}". Use another name.', "label"
            )
        return identity


def as_field(item: Item) -> Field:
    reading: Reading = "choice" if item.value.choices else "text"
    return Field(item.name, item.label, reading, item.hint, item.value.choices, not item.needed)


def read_item(item: Item, text: str, scene: Scene) -> Any:
    """None for a blank."""
    try:
        if text.strip():
            return item.value.read(text.strip(), scene)
    except Refusal as refusal:
        raise Refusal(str(refusal), item.name) from None
    if item.needed:
        raise Refusal(f"{item.label} is needed.", item.name)
    return None


def of_the_station(scene: Scene) -> list[Part]:
    return [Part(scene, one) for one in description.OF_THE_STATION]


def of_a_species(scene: Scene, species: str) -> list[Part]:
    return [Part(scene, group, species) for group in description.OF_A_SPECIES]


def own_fields(scene: Scene) -> list[Part]:
    """Those that the plan has, and then one to add of each kind."""
    held = list(scene.plan.fields_of_samples()), list(scene.plan.fields_of_readings())
    parts = (
        Part(scene, group, one) for group, ids in zip(_OWN_FIELDS, held, strict=True) for one in ids
    )
    return [*parts, *(Part(scene, group) for group in _OWN_FIELDS)]


def every_part(scene: Scene) -> list[Part]:
    species = (part for one in scene.plan.species_ids for part in of_a_species(scene, one))
    return [*of_the_station(scene), *species, *own_fields(scene)]
