"""The fields that a river's plan adds to samples and to daily readings."""

from collections.abc import Iterable, Mapping
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from schemas.fields import ClockTime, Label, Section, SpeciesId

FieldId = Annotated[str, Field(pattern=r"^[a-z][a-z0-9_]{0,31}$")]
FieldKind = Literal["number", "choice", "yes_no", "text", "counter"]
OwnValue = bool | float | Label
OwnValues = Mapping[str, OwnValue]

TAKEN = frozenset({
    "id", "date", "time", "year", "season", "species", "sex", "length", "length_mm", "length_kind",
    "age", "age_code", "card", "position", "sampler", "tag", "adipose_clip", "note", "temp",
    "temp_c", "temperature", "stage", "stage_cm", "clarity", "logger_temp_c", "count", "own",
    "reason", "form", "page", "nonce", "csrf", "seen", "sure",
})  # fmt: skip
"""Names that a record, a file's column or a form already has."""


class OwnField(Section):
    order: int = 1000
    kind: FieldKind
    label: Label = ""
    unit: Label = ""
    range: tuple[float, float] | None = None
    """Plausible numbers. Others are questioned once, not refused."""
    choices: tuple[Label, ...] = ()
    first: Label = Field(default="1", min_length=1)
    """Where a counter starts in each season."""

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if self.kind == "choice" and len({one.casefold() for one in self.choices} - {""}) < 2:
            raise ValueError("needs at least two choices")
        if self.range and self.range[0] > self.range[1]:
            raise ValueError("needs a range of a low number and then a high one")
        return self

    def name(self, identity: str) -> str:
        return self.label or identity.replace("_", " ").capitalize()

    def heading(self, identity: str) -> str:
        """`Weight (kg)`"""
        return self.name(identity) + (f" ({self.unit})" if self.unit else "")


class SampleField(OwnField):
    species: tuple[SpeciesId, ...] = ()
    """Empty for all."""
    carries_on: bool = False
    """The next fish has the same value, as with a tray."""


class ReadingField(OwnField):
    times: tuple[ClockTime, ...] = ("09:00",)


def value_text(value: OwnValue | None) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value:.15g}" if isinstance(value, int | float) else value or ""


def value_cell(value: OwnValue | None) -> str | float | None:
    """For a file or a table: a number stays a number."""
    if isinstance(value, bool):
        return value_text(value)
    return int(value) if isinstance(value, float) and value.is_integer() else value


def in_words(fields: Mapping[str, OwnField], values: OwnValues) -> str:
    """`vial 12, weight 4.2 kg`, in the plan's order."""
    said = (
        f"{one.name(name).lower()} {value_text(values[name])} {one.unit}".strip()
        for name, one in with_those_held(fields, [values]).items()
        if name in values
    )
    return ", ".join(said)


def with_those_held(
    fields: Mapping[str, OwnField], held: Iterable[OwnValues]
) -> dict[str, OwnField]:
    """A field that was taken out of the plan keeps its values."""
    gone = sorted({name for values in held for name in values} - fields.keys())
    return {**fields, **{name: OwnField(kind="text") for name in gone}}
