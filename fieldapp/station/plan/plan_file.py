"""Plans as TOML: the presets, users' files, and the plan of a station written back out."""

import re
import tomllib
from collections.abc import Iterable
from importlib.resources import files
from pathlib import Path
from typing import Any

from schemas.decoding import decoded
from schemas.errors import Refusal
from schemas.plan import NONE, Plan
from schemas.settings import Settings, checked_plan, flatten, nest
from schemas.text import one_line

PRESETS = ("deshka", "situk", "salcha")
_ORDERED = ("species", "sample_fields", "reading_fields")
_MAX_BYTES = 1_000_000


def read_plan(source: str, replacing: Plan | None = None) -> Settings:
    """The checked settings of a preset, by its name, or of a plan file, by its path."""
    if source.lower() in PRESETS:
        text = (files(__package__) / "presets" / f"{source.lower()}.toml").read_text("utf-8")
    else:
        text = _text(Path(source).expanduser())
    try:
        settings = _with_order(flatten(_parse(text)))
        checked_plan(settings, replacing)
    except Refusal as refusal:
        raise Refusal(f"{source}: {refusal} The plan was not used.", "plan") from None
    return settings


def read_value(text: str) -> Any:
    """One setting's value as it is written in TOML; bare words are text."""
    try:
        return tomllib.loads(f"value = {text}")["value"]
    except tomllib.TOMLDecodeError:
        return text


def as_toml(plan: Plan) -> str:
    import tomli_w

    settings = flatten(plan.model_dump(mode="json", exclude_unset=True))
    tables = nest({name: NONE if value is None else value for name, value in settings.items()})
    species = {one: tables["species"].get(one, {}) for one in plan.species_ids}
    fields: dict[str, Iterable[str]] = {
        "sample_fields": plan.fields_of_samples(),
        "reading_fields": plan.fields_of_readings(),
    }
    ordered = {"species": species} | {
        name: {one: tables[name][one] for one in ids} for name, ids in fields.items() if ids
    }
    for own in (own for table in ordered.values() for own in table.values()):
        own.pop("order", None)
    return tomli_w.dumps(tables | ordered)


def _text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(_MAX_BYTES + 1)
    except OSError as error:
        raise Refusal(
            f'"{path}" is neither a preset ({", ".join(PRESETS)}) nor a plan file that can be '
            f"read: {error.strerror}.",
            "plan",
        ) from None
    if len(data) > _MAX_BYTES:
        raise Refusal(f"{path} is over 1 MB, so it is not a plan file.", "plan")
    text, doubt = decoded(data)
    if doubt:
        raise Refusal(f"{path}: {doubt} The plan was not used.", "plan")
    return text.replace("\u00a0", " ")  # As pasted from a web page or an email.


def _parse(text: str) -> dict[str, Any]:
    try:
        tables = tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        number = re.search(r"at line (\d+)", str(error))
        line = one_line(text.split("\n")[int(number[1]) - 1])[:60] if number else ""
        hint = ' Use straight quotes (").' if re.search("[\u201c\u201d\u2018\u2019]", line) else ""
        raise Refusal(f"not a TOML plan: {error}{f': {line}' if line else ''}.{hint}") from None
    for table in map(tables.get, _ORDERED):
        for own in table.values() if isinstance(table, dict) else ():
            if isinstance(own, dict):
                own.setdefault("order", 0)  # So that a species with no settings is still listed.
    if tables.get("tags") == {}:
        tables["tags"] = {"reader": False}
    return tables


def _with_order(settings: Settings) -> Settings:
    """Species and fields keep the order of the file, which separate settings would lose."""
    for table in _ORDERED:
        orders = [name for name in settings if re.fullmatch(rf"{table}\.[^.]+\.order", name)]
        settings = settings | {name: settings[name] or n for n, name in enumerate(orders, 1)}
    return settings
