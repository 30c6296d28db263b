"""The bodies of the log's entries, one class to a kind.

Stored bodies are read for ever: a field may be added with a default, but none may change its
meaning, its default or its name, and no range may narrow.
"""

from datetime import date, datetime
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import ConfigDict, Field, NaiveDatetime, ValidationError, model_validator

from schemas.fields import (
    AGE,
    MAX_FISH,
    ClockTime,
    Label,
    Model,
    NetFish,
    Prose,
    SpeciesId,
    Tally,
    refusal,
)
from schemas.own_fields import FieldId, OwnValue

Sex = Literal["F", "M", "U"]
Clarity = Literal["excellent", "acceptable", "poor"]
CloseStatus = Literal["complete", "partial", "not_counted"]
MarkStatus = Literal["partial", "not_counted"]
DayStatus = Literal["complete", "partial", "not_counted", "open"]
Quality = Literal["complete", "estimated", "minimum"]
Celsius = Annotated[float, Field(ge=-5, le=45)]
MID_EYE_TO_FORK = "METF"
PIT = "PIT"
NO_COUNT = -1
"""As the clarity of a tower's hour."""


class Body(Model):
    # Fields from a newer release are kept, so that a correction made here does not drop them.
    model_config = ConfigDict(extra="allow")

    kind: ClassVar[str]
    dated: ClassVar[bool] = True

    @classmethod
    def checked(cls, /, **fields: Any) -> Self:
        """Build from what a person gave; raises a Refusal that names the field."""
        try:
            return cls.model_validate(fields)
        except ValidationError as failure:
            raise refusal(failure) from None

    def changed(self, /, **fields: Any) -> Self:
        return self.checked(**(self.model_dump() | fields))

    def stored(self) -> dict[str, Any]:
        return self.model_dump(mode="json", exclude_defaults=True)

    def natural_key(self) -> tuple[object, ...] | None:
        """What, with its kind and day, names a thing that exists once. None for the others."""
        return None


class Count(Body):
    """Fish counted one by one. Negative is downstream."""

    kind = "count"
    species: SpeciesId
    n: NetFish
    jacks: bool = False


class _OfSpecies(Body):
    """Exists once for a species and a day."""

    species: SpeciesId

    def natural_key(self) -> tuple[object, ...]:
        return (self.species,)


class Total(_OfSpecies):
    """An imported daily total. It says nothing of other species."""

    kind = "total"
    n: NetFish | None
    status: DayStatus = "complete"
    expanded: bool = False
    jacks: NetFish = 0

    @model_validator(mode="after")
    def _counted_means_a_number(self) -> Self:
        if self.status != "open" and (self.n is None) != (self.status == "not_counted"):
            raise ValueError("a total has a number unless its day was not counted")
        return self


class Mark(_OfSpecies):
    """One species was not fully counted on a day, whatever the day's close says of the others."""

    kind = "mark"
    status: MarkStatus


class Estimate(_OfSpecies):
    """Passage that was missed. It stands beside the count and never in it."""

    kind = "estimate"
    fish: float = Field(ge=-MAX_FISH, le=MAX_FISH)
    method: Prose = ""


class SampleTally(_OfSpecies):
    """How many fish a daily file says were sampled, kept to check the samples against."""

    kind = "sample_tally"
    n: Tally


class Period(Body):
    """A timed count that stands for a longer period."""

    kind = "period"
    species: SpeciesId
    start: ClockTime
    minutes: int = Field(ge=1, le=240)
    n: NetFish
    counted_minutes: int = Field(default=1, ge=1, le=240)

    @model_validator(mode="after")
    def _count_fits(self) -> Self:
        if self.counted_minutes > self.minutes:
            raise ValueError("a period cannot be shorter than its count")
        return self

    def natural_key(self) -> tuple[object, ...]:
        return (self.species, self.start)


class Hour(Body):
    """A tower's timed count of every species in one hour.

    Not `Period`s, which an older release would add up with no regard to shifts or clarity.
    """

    kind = "hour"
    hour: int = Field(ge=0, le=23)
    counted_minutes: int = Field(ge=1, le=60)
    clarity: int | None = Field(default=None, ge=NO_COUNT, le=99)
    counts: dict[SpeciesId, NetFish] = {}
    only_named: bool = False
    """Nothing is known of species that `counts` does not name. Otherwise they were zero."""

    def natural_key(self) -> tuple[object, ...]:
        return (self.hour,)

    def count_of(self, species: str) -> int | None:
        return self.counts.get(species, None if self.only_named else 0)

    def overrules(self, earlier: "Hour") -> bool:
        """Whether it changes a figure of `earlier`, and does not only fill in its blanks."""
        named = {*earlier.counts, *self.counts}
        recounted = any(earlier.count_of(one) not in (None, self.count_of(one)) for one in named)
        retimed = earlier.counted_minutes != self.counted_minutes
        return recounted or retimed or earlier.clarity not in (None, self.clarity)

    def joined(self, other: "Hour") -> "Hour | None":
        """None unless each only fills in the other's blanks."""
        both = self.changed(
            counts=other.counts | self.counts,
            clarity=other.clarity if self.clarity is None else self.clarity,
            only_named=self.only_named and other.only_named,
        )
        return None if both.overrules(self) or both.overrules(other) else both


class Sample(Body):
    kind = "sample"
    species: SpeciesId
    length_mm: int | None = Field(default=None, ge=20, le=2000)
    length_kind: Label = MID_EYE_TO_FORK
    sex: Sex = "U"
    sampler: Label = ""
    card: Label = ""
    position: int | None = Field(default=None, ge=1, le=100_000)
    tag: Label = ""
    adipose_clip: bool = False
    note: Prose = ""
    own: dict[FieldId, OwnValue] = {}
    """The river's own fields."""


class Tag(Body):
    """A tag seen on a passing fish. It is in no count."""

    kind = "tag"
    species: SpeciesId
    code: Label = Field(min_length=1)
    tag_kind: Label = ""
    colour: Label = ""
    counted: bool = False
    """A count of its fish was entered with it."""
    note: Prose = ""


class Age(Body):
    """A scale reading, on its sample's day: an age in European notation, or why there is none."""

    kind = "age"
    sample: Label
    age: str = Field(default="", pattern=AGE)
    code: Label = ""

    @model_validator(mode="after")
    def _age_or_code(self) -> Self:
        if bool(self.age) == bool(self.code):
            raise ValueError("a scale has either an age or an unreadable-scale code")
        return self

    def natural_key(self) -> tuple[object, ...]:
        return (self.sample,)


class Water(Body):
    kind = "water"
    time: ClockTime | None = None
    temp_c: Celsius | None = None
    stage_cm: float | None = Field(default=None, ge=-1000, le=100_000)
    clarity: Clarity | None = None

    @model_validator(mode="after")
    def _says_something(self) -> Self:
        if self.temp_c is None and self.stage_cm is None and self.clarity is None:
            raise ValueError("a reading needs a temperature, a stage or a clarity")
        return self

    def natural_key(self) -> tuple[object, ...]:
        return (self.time or "",)


class OwnReading(Body):
    """The river's own daily fields. To an older release a `Water` of only these is invalid."""

    kind = "own_reading"
    time: ClockTime | None = None
    own: dict[FieldId, OwnValue] = {}

    @model_validator(mode="after")
    def _says_something(self) -> Self:
        if not self.own:
            raise ValueError("a reading needs a value")
        return self

    def natural_key(self) -> tuple[object, ...]:
        return (self.time or "",)


class Logger(Body):
    """A temperature logger's day: the mean of each hour from 00 to 23."""

    kind = "logger"
    hourly_c: tuple[Celsius | None, ...] = Field(min_length=24, max_length=24)

    def natural_key(self) -> tuple[object, ...]:
        return ()


class Harvest(Body):
    """Fish that anglers took above the weir."""

    kind = "harvest"
    species: SpeciesId
    n: Tally


class Boats(Body):
    kind = "boats"
    boats: Tally = 0
    rafts: Tally = 0
    canoes: Tally = 0


class Inspection(Body):
    kind = "inspection"
    time: ClockTime
    fish_tight: bool
    note: Prose = ""


class Outage(Body):
    """The weir submerged or breached, on the day that it began. Times are the station's."""

    kind = "outage"
    start: ClockTime
    submerged_percent: int | None = Field(default=None, ge=0, le=100)
    resumed: NaiveDatetime | None = None
    note: Prose = ""

    def began(self, day: date) -> datetime:
        return datetime.fromisoformat(f"{day}T{self.start}")


class Comment(Body):
    kind = "comment"
    text: Prose = Field(min_length=1)


class Close(Body):
    kind = "close"
    status: CloseStatus
    comment: Prose = ""
    tower: bool = False
    """The day's hours decide its status. `status` is then not_counted: an older release, which
    cannot read hours, must not take the day for zero."""

    def natural_key(self) -> tuple[object, ...]:
        return ()


class Final(Body):
    """The office has marked a season final. It lies on the last day that was counted."""

    kind = "final"
    season: int
    start: Label
    """The plan's `season_start` then."""
    days: dict[date, Label]
    """The beginning of each day's digest, by which any copy can tell what has changed since."""
    method: Label = "best"

    def natural_key(self) -> tuple[object, ...]:
        return (self.season,)


class FinalRun(Body):
    """One species' escapement as it was made final. Days are numbered from `first_day`, as 0."""

    kind = "final_run"
    season: int
    of: SpeciesId
    first_day: date
    counts: tuple[float | None, ...] = Field(min_length=1)
    statuses: str = Field(pattern="^[cpno]+$")
    errors: dict[int, float] = {}
    missed: dict[int, float] = {}
    stated: tuple[int, ...] = ()
    gaps: tuple[tuple[int, int, float, float, float], ...] = ()
    total: tuple[float, float, float]
    quality: Quality
    method: Label
    notes: tuple[Prose, ...] = ()
    goal: tuple[int, int] | None = None

    @model_validator(mode="after")
    def _a_status_for_each_day(self) -> Self:
        if len(self.statuses) != len(self.counts):
            raise ValueError("each day needs a count and a status")
        return self

    def natural_key(self) -> tuple[object, ...]:
        return (self.season, self.of)


class CrewNote(Body):
    """From the office, shown on the Count screen until the crew has read it."""

    kind = "note"
    dated = False
    text: Prose = Field(min_length=1)
    on: date


class Seen(Body):
    """A person has looked at these notes or problems, by their ids, and let them be."""

    kind = "seen"
    dated = False
    records: tuple[Label, ...]

    def natural_key(self) -> tuple[object, ...]:
        return tuple(sorted(self.records))


class Relayed(Body):
    """One part of a day's report that reached the office as a text message."""

    kind = "relayed"
    part: int = Field(default=1, ge=1, le=99)
    parts: int = Field(default=1, ge=1, le=99)
    edition: Label = ""
    """The same in all parts of one report, and different once the report is corrected."""
    text: Prose = ""
    status: DayStatus
    counts: dict[SpeciesId, NetFish] = {}
    only_named: bool = False
    """Species that `counts` does not name were not counted. Otherwise they were zero."""
    expanded: tuple[SpeciesId, ...] = ()
    errors: dict[SpeciesId, Tally] = {}
    """Standard errors of a tower's counts."""
    shift_missing: bool = False
    harvest: dict[SpeciesId, Tally] = {}
    sampled: dict[SpeciesId, Tally] = {}
    females: dict[SpeciesId, Tally] = {}
    water: tuple[Water, ...] = ()
    boats: Boats | None = None
    outage: bool = False
    comment: Prose = ""

    def natural_key(self) -> tuple[object, ...]:
        return (self.part,)


class Phoned(Relayed):
    """A day's report as the office took it down from a call.

    A kind of its own, since it gives way sooner than a text message: a crew that phones may not
    have closed the day.
    """

    kind = "phoned"
    held: dict[SpeciesId, NetFish] = {}
    """What the day's entries came to when the call was taken. The report overrules those."""


class Import(Body):
    """One import. Its record id is the batch id of the entries that it wrote."""

    kind = "import"
    dated = False
    file: Prose
    summary: Prose = ""


class Setting(Body):
    """One setting of the plan, by its dotted name."""

    kind = "setting"
    dated = False
    name: str = Field(pattern=r"^[a-z0-9_-]+(\.[a-z0-9_-]+){0,7}$")
    value: Any

    def natural_key(self) -> tuple[object, ...]:
        return (self.name,)


KINDS: dict[str, type[Body]] = {
    body.kind: body
    for body in (
        Count, Total, Estimate, SampleTally, Period, Sample, Age, Water, Logger, Harvest, Boats,
        Inspection, Outage, Comment, Close, CrewNote, Seen, Relayed, Phoned, Import, Setting, Mark,
        Tag, OwnReading, Final, FinalRun, Hour,
    )
}  # fmt: skip
