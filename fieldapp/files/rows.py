"""What the reader gives back: plain rows, and what it understood and left out."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple

from fieldapp.files.questions import ColumnView, Label
from schemas.own_fields import OwnValue
from schemas.records import Clarity, DayStatus


class CountRow(NamedTuple):
    """Everything that the file says of one species on one day."""

    day: date
    species: str
    line: int
    counted: int | None = None
    status: DayStatus | None = None
    """None where the file has no count, and does not say that the day was not counted."""
    status_stated: bool = False
    """The file says how its days were counted, so that complete is more than an assumption."""
    jacks: int = 0
    """Those of `counted` that are jacks."""
    expanded: bool = False
    estimate: float | None = None
    method: str = ""
    sampled: int | None = None


class Scale(NamedTuple):
    """An age, or the code that says why there is none."""

    age: str = ""
    code: str = ""


class SampleRow(NamedTuple):
    day: date
    species: str
    line: int
    fields: dict[str, Any]
    """Those fields of a `Sample` that the row fills."""
    scale: Scale | None


class AgeRow(NamedTuple):
    """A scale reading for a sample that the station holds."""

    card: str
    position: int
    scale: Scale
    line: int
    species: str | None
    day: date | None
    year: int | None


class WaterRow(NamedTuple):
    day: date
    time: str | None
    line: int
    temp_c: float | None = None
    stage_cm: float | None = None
    clarity: Clarity | None = None


class OwnRow(NamedTuple):
    """The river's own daily fields."""

    day: date
    time: str | None
    line: int
    own: dict[str, OwnValue]


class LoggerRow(NamedTuple):
    day: date
    line: int
    hourly_c: tuple[float | None, ...]


class HourRow(NamedTuple):
    """One cell of a tower's grid of counts, of its grid of clarity, or of both."""

    day: date
    hour: int
    species: str
    line: int
    n: int | None = None
    clarity: int | None = None
    not_counted: bool = False
    """The cell says so, where a blank would be zero."""

    @property
    def written(self) -> bool:
        return self.n is not None or self.clarity is not None


@dataclass(frozen=True)
class Reading:
    name: str
    place: str
    """What an error says before a row's `line`."""
    form: str
    columns: Sequence[tuple[str, str]]
    """Each column that was read, and as what."""
    ignored_totals: Sequence[tuple[str, str]]
    """Each other column, and in a file of counts what its numbers come to."""
    notices: Sequence[str]
    layout: Sequence[ColumnView]
    labels: Sequence[Label]
    counts: Sequence[CountRow] = ()
    samples: Sequence[SampleRow] = ()
    ages: Sequence[AgeRow] = ()
    water: Sequence[WaterRow] = ()
    own: Sequence[OwnRow] = ()
    logger: Sequence[LoggerRow] = ()
    hours: Sequence[HourRow] = ()

    @property
    def ignored(self) -> list[str]:
        return [heading for heading, _ in self.ignored_totals]
