"""Field types that records and the plan share, and their errors in plain words."""

from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, ValidationError

from schemas.errors import Refusal
from schemas.text import one_line

MAX_FISH = 10_000_000
AGE = r"^([0-9]\.[0-9])?$"
_CLOCK_TIME = r"^([01][0-9]|2[0-3]):[0-5][0-9]$"
_FORMS = {AGE: "an age such as 1.3", _CLOCK_TIME: "a time such as 09:00"}

SpeciesId = Annotated[str, Field(pattern=r"^[a-z][a-z0-9_]{0,31}$")]
ClockTime = Annotated[str, Field(pattern=_CLOCK_TIME)]
Label = Annotated[str, Field(max_length=80), AfterValidator(one_line)]
Prose = Annotated[str, Field(max_length=4000), AfterValidator(one_line)]
NetFish = Annotated[int, Field(ge=-MAX_FISH, le=MAX_FISH)]
Tally = Annotated[int, Field(ge=0, le=MAX_FISH)]


class Model(BaseModel):
    # Built on first use, to keep start-up short.
    model_config = ConfigDict(frozen=True, allow_inf_nan=False, defer_build=True)


class Section(Model):
    """A table of the plan, where a misspelt name is an error."""

    model_config = ConfigDict(extra="forbid")


def explain(error: Any) -> str:
    """One of pydantic's errors as the rest of a sentence about the field."""
    kind, limits = error["type"], error.get("ctx", {})
    value = one_line(str(error["input"]))[:60]
    if kind == "missing":
        return "is missing"
    if kind == "extra_forbidden":
        return "is not a known setting"
    if kind == "value_error":
        return str(limits["error"])
    if kind == "string_too_long":
        return f"is over {limits['max_length']:,} characters long"
    if kind == "string_too_short":
        return "is empty"
    if kind == "string_pattern_mismatch":
        return f'"{value}" is not {_FORMS.get(limits["pattern"], "in small letters, digits and _")}'
    if kind == "literal_error":
        return f'"{value}" is not one of {limits["expected"]}'
    for limit, words in (("ge", "at least"), ("le", "at most"), ("gt", "over"), ("lt", "under")):
        if limit in limits:
            return f"{value} is impossible: it must be {words} {limits[limit]:,.10g}"
    for prefix, wanted in (("int_", "a whole number"), ("float_", "a number"), ("date", "a date")):
        if kind.startswith(prefix):
            return f'"{value}" is not {wanted}'
    return f'"{value}": {error["msg"].lower()}'


def refusal(failure: ValidationError) -> Refusal:
    error = failure.errors()[0]
    field = str(error["loc"][0]) if error["loc"] else None
    name = {"n": "number", "temp_c": "temperature"}.get(field or "", field or "")
    name = name.removesuffix("_mm").removesuffix("_cm").replace("_", " ")
    sentence = f"{name} {explain(error)}".strip()
    return Refusal(f"{sentence[0].upper()}{sentence[1:]}.", field)
