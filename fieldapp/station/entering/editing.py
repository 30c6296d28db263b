"""Records as labelled lines of text and back: the one form behind every front end's editing."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any, Literal, get_args

from fieldapp.station.entering.sampling import read_length, read_sex
from schemas import dates, records
from schemas.errors import Refusal
from schemas.plan import Plan
from schemas.records import Body
from schemas.text import one_line, read_number

Reading = Literal[
    "text", "whole", "decimal", "species", "length", "sex", "time", "moment", "yes_no", "choice"
]


@dataclass(frozen=True)
class Field:
    name: str
    label: str
    reading: Reading = "text"
    hint: str = ""
    choices: tuple[str, ...] = ()


_SPECIES = Field("species", "Species", "species", "a name, such as king")
_NOTE = Field("note", "Note")

FIELDS: dict[type[Body], tuple[Field, ...]] = {
    records.Count: (
        _SPECIES,
        Field("n", "Fish", "whole", "minus is downstream"),
        Field("jacks", "Jacks", "yes_no", "yes or no"),
    ),
    records.Total: (
        Field("n", "Fish", "whole", "blank if not counted"),
        Field(
            "status", "Day", "choice", "complete, partial, not counted", get_args(records.DayStatus)
        ),
    ),
    records.Estimate: (
        _SPECIES,
        Field("fish", "Fish missed", "decimal"),
        Field("method", "Method"),
    ),
    records.SampleTally: (Field("n", "Fish sampled", "whole"),),
    records.Period: (
        Field("start", "Start", "time", "14:30 or 1430"),
        Field("n", "Fish counted", "whole", "in the timed count"),
        Field("minutes", "Period, minutes", "whole"),
    ),
    records.Sample: (
        _SPECIES,
        Field("length_mm", "Length, mm", "length"),
        Field("sex", "Sex", "sex", "f, m or u"),
        Field("sampler", "Sampler"),
        Field("card", "Scale card"),
        Field("position", "Position", "whole"),
        Field("tag", "Tag number"),
        Field("adipose_clip", "Adipose clip", "yes_no", "yes or no"),
        _NOTE,
    ),
    records.Age: (Field("age", "Age", hint="such as 1.3"), Field("code", "Unreadable code")),
    records.Water: (
        Field("time", "Time", "time", "14:30 or 1430"),
        Field("temp_c", "Temperature, °C", "decimal"),
        Field("stage_cm", "Stage, cm", "decimal"),
        Field(
            "clarity", "Clarity", "choice", "excellent, acceptable, poor", get_args(records.Clarity)
        ),
    ),
    records.Harvest: (_SPECIES, Field("n", "Fish harvested", "whole", "above the weir")),
    records.Boats: (
        Field("boats", "Boats", "whole", "going upstream"),
        Field("rafts", "Rafts", "whole"),
        Field("canoes", "Canoes", "whole"),
    ),
    records.Inspection: (
        Field("time", "Time", "time", "14:30 or 1430"),
        Field("fish_tight", "Fish tight", "yes_no", "yes or no"),
        _NOTE,
    ),
    records.Outage: (
        Field("start", "Began at", "time", "14:30 or 1430"),
        Field("submerged_percent", "Submerged, %", "whole", "how much of the weir"),
        Field("resumed", "Counting resumed", "moment", "6/21 08:00; blank if not yet"),
        _NOTE,
    ),
    records.Comment: (Field("text", "Comment"),),
    records.Close: (
        Field(
            "status",
            "Closed as",
            "choice",
            "complete, partial, not counted",
            get_args(records.CloseStatus),
        ),
        Field("comment", "Comment"),
    ),
}
"""Kinds that are absent can be voided, but not edited by hand."""


def as_text(plan: Plan, body: Body) -> dict[str, str]:
    return {
        field.name: _show(plan, field, getattr(body, field.name)) for field in FIELDS[type(body)]
    }


def from_text(plan: Plan, start: Body | type[Body], day: date, typed: Mapping[str, str]) -> Body:
    """A new body of a kind, or `start` with the typed fields changed. A blank is the default.

    A refusal's `field` is the name of the field at fault.
    """
    kind = start if isinstance(start, type) else type(start)
    values = {} if isinstance(start, type) else start.model_dump()
    for field in FIELDS[kind]:
        if field.name in typed:
            values.pop(field.name, None)
            if text := typed[field.name].strip():
                values[field.name] = read_field(plan, field, day, text)
            elif kind is records.Total:
                values[field.name] = None
    return kind.checked(**values)


def read_field(plan: Plan, field: Field, day: date, text: str) -> Any:
    try:
        return _read(plan, field, day, text)
    except Refusal as refusal:
        raise Refusal(str(refusal), field.name) from None


def _read(plan: Plan, field: Field, day: date, text: str) -> Any:
    match field.reading:
        case "whole":
            return read_number(text.removesuffix("%"), field.name)
        case "species":
            return plan.species_of_key(text.lower()) or plan.find_species(text)
        case "length":
            return read_length(text)
        case "sex":
            return read_sex(text)
        case "time":
            return dates.read_time(text)
        case "moment":
            on, _, time = text.replace("T", " ").rpartition(" ")
            when = dates.read_date(on, day.year) if on else day
            return datetime.fromisoformat(f"{when}T{dates.read_time(time)}")
        case "yes_no":
            return _choose(text, ("yes", "no", "true", "false")) in ("yes", "true")
        case "choice":
            return _choose(text, field.choices)
        case _:
            return text


def _choose(text: str, choices: tuple[str, ...]) -> str:
    """The first letters are enough."""
    for choice in choices:
        if choice.startswith(text.lower().replace(" ", "_")):
            return choice
    words = ", ".join(
        choice.replace("_", " ") for choice in choices if choice not in ("true", "false")
    )
    raise Refusal(f'"{one_line(text)}" is not one of: {words}. Its first letter is enough.')


def _show(plan: Plan, field: Field, value: Any) -> str:
    if value is None:
        return ""
    match field.reading:
        case "species":
            return plan.species_name(value)
        case "yes_no":
            return "yes" if value else "no"
        case "moment":
            return f"{value:%Y-%m-%d %H:%M}"
        case "decimal":
            return f"{value:.15g}"
        case "choice":
            return str(value).replace("_", " ")
        case _:
            return str(value)
