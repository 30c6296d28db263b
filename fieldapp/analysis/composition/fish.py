"""A sampled fish, as the composition estimates see it."""

from dataclasses import dataclass
from datetime import date

from schemas.records import MID_EYE_TO_FORK, Sex


@dataclass(frozen=True)
class Fish:
    day: date
    sex: Sex = "U"
    length_mm: float | None = None
    age: str = ""
    """European notation; empty until the scale is aged."""
    code: str = ""
    """Why the scale could not be read."""
    length_kind: str = MID_EYE_TO_FORK
