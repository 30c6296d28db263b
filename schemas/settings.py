"""A plan as a flat set of dotted settings, which is how the log holds it, and back."""

import re
from collections.abc import Mapping
from datetime import date, time
from typing import Any

from pydantic import ValidationError

from schemas import species as catalogue
from schemas.errors import Refusal
from schemas.fields import explain
from schemas.own_fields import TAKEN
from schemas.plan import Plan
from schemas.text import one_line

Settings = dict[str, Any]


def flatten(tables: Mapping[str, Any], prefix: str = "") -> Settings:
    settings: Settings = {}
    for name, value in tables.items():
        if isinstance(value, Mapping):
            settings |= flatten(value, f"{prefix}{name}.")
        else:
            settings[prefix + name] = as_json(value)
    return settings


def as_json(value: Any) -> Any:
    """TOML's dates and times as the text that the log stores."""
    if isinstance(value, list | tuple):
        return [as_json(item) for item in value]
    if isinstance(value, time):
        return f"{value:%H:%M}"
    if isinstance(value, str) and re.fullmatch(r"[0-9]:[0-5][0-9]", value):
        return f"0{value}"
    return value.isoformat() if isinstance(value, date) else value


def nest(settings: Mapping[str, Any]) -> dict[str, Any]:
    tables: dict[str, Any] = {}
    for name in sorted(settings):
        *path, last = name.split(".")
        table = tables
        for part in path:
            if not isinstance(table.get(part), dict):
                table[part] = {}
            table = table[part]
        table[last] = as_json(settings[name])
    return tables


def checked_plan(settings: Mapping[str, Any], earlier: Plan | None = None) -> Plan:
    """The plan that a person wrote, or a refusal that lists what is wrong with it.

    A clash that `earlier` has already came of a sync, and must not block other changes.
    """
    try:
        plan = Plan.model_validate(nest(settings))
    except ValidationError as failure:
        problems = [f"{_name(error['loc'])} {explain(error)}" for error in failure.errors()]
    else:
        problems = [one for one in _clashes(plan) if not (earlier and one in _clashes(earlier))]
    if problems:
        raise Refusal(one_line("; ".join(problems[:8])) + ".", problems[0].partition(" ")[0])
    return plan


def usable_plan(settings: Mapping[str, Any]) -> tuple[Plan | None, list[str]]:
    """The plan in a log, and the names of the settings that had to be left out of it.

    Settings arrive one by one, some from newer releases. A bad one must not stop the count.
    """
    kept = dict(settings)
    while True:
        try:
            return Plan.model_validate(nest(kept)), sorted(set(settings) - set(kept))
        except ValidationError as failure:
            path = _name(failure.errors()[0]["loc"])
        while path and not (bad := [n for n in kept if f"{n}.".startswith(f"{path}.")]):
            path = path.rpartition(".")[0]
        if not path:
            return None, sorted(set(settings) - set(kept))
        for name in bad:
            del kept[name]


def _name(location: tuple[int | str, ...]) -> str:
    """Without a place in a list."""
    return ".".join(part for part in location if isinstance(part, str) and part != "[key]")


def _clashes(plan: Plan) -> list[str]:
    problems = []
    owners: dict[str, str] = {}
    for species in plan.species_ids:
        own = plan.species[species]
        if own.key and owners.setdefault(own.key, species) != species:
            problems.append(
                f'species.{species}.key "{own.key}" is already the key of {owners[own.key]}'
            )
        known = catalogue.look_up(species)
        # A plan may have given a name of its own to a fish that the catalogue gained later.
        if known and known.id != species and (known.codes or not own.name):
            problems.append(f"species.{species} must be written species.{known.id}")
        elif not known and not own.name:
            problems.append(
                f"species.{species} is not in the catalogue: mend its spelling or give it a name"
            )
    for table, fields in (
        ("sample_fields", plan.sample_fields),
        ("reading_fields", plan.reading_fields),
    ):
        problems += [
            f"{table}.{name} has a name that is taken: use another"
            for name in TAKEN & fields.keys()
        ]
    named = {
        f"sample_fields.{name}.species": one.species for name, one in plan.sample_fields.items()
    }
    named["tags.species"] = (plan.tags.species,) if plan.tags and plan.tags.species else ()
    for name, ids in named.items():
        unknown = set(ids) - plan.species.keys() - catalogue.BY_ID.keys()
        problems += [f'{name} "{one}" is not a species\' id' for one in sorted(unknown)]
    return problems
