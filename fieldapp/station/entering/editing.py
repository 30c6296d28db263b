"""Records as labelled lines of text and back: the one form behind every front end's editing."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any, Literal, get_args

from fieldapp.station.entering.own_values import read_own
from fieldapp.station.entering.sampling import read_length, read_sex
from fieldapp.station.entering.tagging import tidied
from schemas import dates, records
from schemas.errors import Refusal
from schemas.own_fields import OwnField, value_text
from schemas.plan import Plan, Tower
from schemas.records import Body
from schemas.text import choose, read_number, read_yes_no

Reading = Literal[
    "text", "whole", "decimal", "species", "length", "sex", "time", "hour", "moment", "yes_no",
    "choice",
]  # fmt: skip


@dataclass(frozen=True)
class Field:
    name: str
    label: str
    reading: Reading = "text"
    hint: str = ""
    choices: tuple[str, ...] = ()
    may_be_blank: bool = False
    """Of a choice."""
    own: OwnField | None = None
    """For one of the river's own, which a body holds under `own`."""
    is_species: bool = False
    """For a species' count, which a body holds under `counts`."""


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
    records.Hour: (
        Field("hour", "Hour", "hour", "14, or 14:00"),
        Field("clarity", "Clarity", "whole", f"1 is clearest; {records.NO_COUNT} is no count"),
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
    records.Tag: (
        Field("code", "Tag number", hint="or a PIT code"),
        _SPECIES,
        Field("tag_kind", "Kind", hint="such as dart or spaghetti"),
        Field("colour", "Colour"),
        _NOTE,
    ),
    records.OwnReading: (Field("time", "Time", "time", "14:30 or 1430"),),
    records.Age: (Field("age", "Age", hint="such as 1.3"), Field("code", "Unreadable code")),
    records.Water: (
        Field("time", "Time", "time", "14:30 or 1430"),
        Field("temp_c", "Temperature, °C", "decimal"),
        Field("stage_cm", "Stage, cm", "decimal"),
        Field(
            "clarity",
            "Clarity",
            "choice",
            "excellent, acceptable, poor",
            get_args(records.Clarity),
            may_be_blank=True,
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


def fields_of(plan: Plan, of: Body | type[Body]) -> tuple[Field, ...]:
    """With the river's own."""
    kind = of if isinstance(of, type) else type(of)
    own: Mapping[str, OwnField] = {}
    if kind is records.Sample:
        asked = {*plan.fields_of_samples(getattr(of, "species", None)), *getattr(of, "own", ())}
        own = {name: one for name, one in plan.fields_of_samples().items() if name in asked}
    elif kind is records.OwnReading:
        own = plan.fields_of_readings()
    elif kind is records.Hour:
        hour, clarity = FIELDS[kind]
        everyone = sorted({*plan.species, *getattr(of, "counts", ())}, key=plan.rank)
        fish = (Field(one, plan.species_name(one), "whole", is_species=True) for one in everyone)
        return (hour, *fish, clarity)
    elif kind is records.Close and (plan.tower if of is kind else getattr(of, "tower", False)):
        return FIELDS[kind][1:]
    return (*FIELDS[kind], *(own_field(name, one) for name, one in own.items()))


def own_field(name: str, own: OwnField) -> Field:
    choices = {"choice": own.choices, "yes_no": ("yes", "no")}.get(own.kind, ())
    label = ", ".join(filter(None, (own.name(name), own.unit)))
    hint = ", ".join(choices) or "counts up by itself" * (own.kind == "counter")
    return Field(name, label, "choice" if choices else "text", hint, choices, True, own)


def as_text(plan: Plan, body: Body) -> dict[str, str]:
    values, shown = body.model_dump(), {}
    for field in fields_of(plan, body):
        value = _table_of(values, field).get(field.name)
        shown[field.name] = value_text(value) if field.own else _show(plan, field, value)
    return shown


def _table_of(values: dict[str, Any], field: Field) -> dict[str, Any]:
    table = "own" if field.own else "counts" if field.is_species else ""
    return values.setdefault(table, {}) if table else values


def _to_begin_with(plan: Plan, kind: type[Body]) -> dict[str, Any]:
    if kind is records.Hour:
        return {"counted_minutes": (plan.tower or Tower()).count_minutes}
    return {"status": "not_counted", "tower": True} if kind is records.Close and plan.tower else {}


def from_text(plan: Plan, start: Body | type[Body], day: date, typed: Mapping[str, str]) -> Body:
    """A new body of a kind, or `start` with the typed fields changed. A blank is the default.

    A refusal's `field` is the name of the field at fault.
    """
    kind = start if isinstance(start, type) else type(start)
    values = _to_begin_with(plan, kind) if isinstance(start, type) else start.model_dump()
    # A sample that becomes another species has that species' fields.
    for field in fields_of(plan, kind if kind is records.Sample else start):
        if field.name in typed:
            into = _table_of(values, field)
            into.pop(field.name, None)
            if text := typed[field.name].strip():
                into[field.name] = read_field(plan, field, day, text)
            elif kind is records.Total:
                into[field.name] = None
    body = kind.checked(**values)
    return tidied(body) if isinstance(body, records.Tag) else body


def read_field(plan: Plan, field: Field, day: date, text: str) -> Any:
    try:
        return _read(plan, field, day, text)
    except Refusal as refusal:
        raise Refusal(str(refusal), field.name) from None


def _read(plan: Plan, field: Field, day: date, text: str) -> Any:
    if field.own:
        return read_own(field.name, field.own, text)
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
        case "hour":
            return int(dates.read_time(f"{text}:00" if len(text) <= 2 else text)[:2])
        case "moment":
            on, _, time = text.replace("T", " ").rpartition(" ")
            when = plan.calendar.read_near(on, day) if on else day
            return datetime.fromisoformat(f"{when}T{dates.read_time(time)}")
        case "yes_no":
            return read_yes_no(text)
        case "choice":
            return choose(text, field.choices)
        case _:
            return text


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
