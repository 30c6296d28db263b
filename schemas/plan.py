"""The station plan: everything that is particular to a river."""

import re
from datetime import date
from functools import cache
from typing import Annotated, Any, Literal, Self
from zoneinfo import ZoneInfo

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from schemas import species as catalogue
from schemas.errors import Refusal
from schemas.fields import ClockTime, Label, Prose, Section, SpeciesId
from schemas.own_fields import FieldId, ReadingField, SampleField
from schemas.seasons import Calendar
from schemas.species import Species
from schemas.text import one_line

STATION_ID = r"^[a-z0-9][a-z0-9_-]{0,31}$"
KEY_SETTING = re.compile(r"species\.([^.]+)\.key")
RESERVED_KEYS = "jou"
"""The Count screen's own: jack, other species, undo."""
BY_SEASON = ("escapement_goal", "sampling", "one_percent")
"""A species' settings that may have been different in earlier seasons."""
NONE = "none"
"""As one of those in an earlier season: there was no such thing."""
_calendar = cache(Calendar.starting)


def _zone(name: str) -> str:
    try:
        ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise ValueError(
            f'"{one_line(name)}" is not a time zone such as America/Anchorage'
        ) from None
    return name


def _month_day(text: str) -> str:
    try:
        date.fromisoformat(f"2001-{text}")
    except ValueError:
        raise ValueError(f'"{one_line(text)}" is not a month and day such as "07-16"') from None
    return text


def _season_start(text: str) -> str:
    try:
        return str(_calendar(text))
    except Refusal as refusal:
        raise ValueError(str(refusal).removesuffix(".")) from None


def _unless_none(value: Any) -> Any:
    return None if value == NONE else value


def _key(key: str) -> str:
    if key and (len(key) != 1 or not "a" <= key <= "z" or key in RESERVED_KEYS):
        raise ValueError(f'"{one_line(key)}" is not one small letter other than j, o and u')
    return key


def _rising(pair: tuple[int, int]) -> tuple[int, int]:
    if not 0 <= pair[0] <= pair[1]:
        raise ValueError(f"{list(pair)} must be a low number and then a high one")
    return pair


Range = Annotated[tuple[int, int], AfterValidator(_rising)]
Positive = Annotated[int, Field(ge=1, le=100_000_000)]


class Sampling(Section):
    scheme: Literal["proportional", "per_period"]
    goal: Positive
    """Samples in a season."""
    scales: bool = True
    precision: float = Field(default=0.07, gt=0, lt=1)
    confidence: float = Field(default=0.95, gt=0, lt=1)

    rate: Positive | None = None
    """One fish in this many, at the start of each season."""
    rates: dict[date, Positive] = {}
    """Rates for fish that pass from a date to the end of its season."""
    write_offs: dict[date, Prose] = {}
    """Days on which nothing is carried from before, each with its reason."""
    low_run: Positive | None = None
    """A preseason forecast under this sets the starting rate."""

    per_period: Positive | None = None
    first_day: Annotated[str, AfterValidator(_month_day)] | None = None
    periods: int = Field(default=1, ge=1, le=52)
    period_days: int = Field(default=7, ge=1, le=120)
    daily_minimum: int = Field(default=0, ge=0)

    @model_validator(mode="after")
    def _scheme_is_whole(self) -> Self:
        needs = ["rate"] if self.scheme == "proportional" else ["per_period", "first_day"]
        if missing := [name for name in needs if getattr(self, name) is None]:
            raise ValueError(f"needs {' and '.join(missing)} for the scheme {self.scheme}")
        return self


class Preseason(Section):
    fish: Positive
    since: date | None = None
    """Set when the forecast arrives in mid-season, so that earlier targets stay as they were."""


class Expansion(Section):
    period_minutes: int = Field(default=15, ge=1, le=240)
    count_minutes: int = Field(default=1, ge=1, le=240)
    above: Positive = 30_000
    """Fish a day past which the crew switches to timed counts."""
    counting_hours: int = Field(default=16, ge=1, le=24)

    @model_validator(mode="after")
    def _count_fits(self) -> Self:
        if self.count_minutes > self.period_minutes:
            raise ValueError("has count_minutes longer than period_minutes")
        return self


class Tower(Section):
    """Every species is counted for the first part of each hour, in equal shifts from midnight."""

    count_minutes: int = Field(default=20, ge=1, le=60)
    shifts: int = Field(default=3, ge=1, le=12)
    clarity_scale: int = Field(default=5, ge=1, le=99)
    """Clarity runs from 1, the clearest, to this."""
    clarity_limit: int = Field(default=3, ge=1, le=99)
    """The murkiest water in which a count is valid."""
    least_periods: int = Field(default=4, ge=2, le=24)
    least_shifts: int = Field(default=2, ge=1, le=12)

    @model_validator(mode="after")
    def _can_be_met(self) -> Self:
        faults = {
            "needs shifts that divide 24 hours evenly": 24 % self.shifts,
            "has clarity_limit above clarity_scale": self.clarity_limit > self.clarity_scale,
            "has least_periods above the hours of a shift": self.least_periods > self.shift_hours,
            "has least_shifts above shifts": self.least_shifts > self.shifts,
        }
        if fault := next(filter(faults.get, faults), None):
            raise ValueError(fault)
        return self

    @property
    def shift_hours(self) -> int:
        return 24 // self.shifts

    def has_clarity(self, code: float) -> bool:
        return code in range(1, self.clarity_scale + 1)


class OnePercent(Section):
    days: int = Field(default=5, ge=1, le=30)
    threshold_percent: float = Field(default=1, gt=0, le=100)
    hard_day: int | None = Field(default=None, ge=1, le=366)
    """Counted from the plan's `season_start`."""


class Earlier(Section):
    """What held before a season. What is not set was as in that season."""

    escapement_goal: Annotated[Range | None, BeforeValidator(_unless_none)] = None
    sampling: Annotated[Sampling | None, BeforeValidator(_unless_none)] = None
    one_percent: Annotated[OnePercent | None, BeforeValidator(_unless_none)] = None


class SpeciesPlan(Section):
    order: int = 1000
    name: Label = ""
    key: Annotated[str, AfterValidator(_key)] = ""
    length_mm: Range | None = None
    """Plausible lengths. Others are questioned once, not refused."""
    escapement_goal: Range | None = None
    sampling: Sampling | None = None
    expansion: Expansion | None = None
    one_percent: OnePercent | None = None
    holds_weir: bool | None = None
    """Whether the weir waits for this species. Unless this says, it does for a managed one."""
    fish_per_card: int | None = Field(default=None, ge=1, le=1000)
    before: dict[Annotated[int, Field(ge=1850, le=2999)], Earlier] = {}
    """The settings above are the latest, which is all that an older release reads."""
    preseason: dict[int, Preseason] = {}
    incomplete_seasons: tuple[int, ...] = ()
    complete_seasons: tuple[int, ...] = ()
    """These two overrule the forecast's own finding of which seasons were cut short."""

    @property
    def managed(self) -> bool:
        return bool(self.escapement_goal or self.sampling or self.one_percent)

    def in_season(self, season: int) -> "SpeciesPlan":
        held: dict[str, Any] = {}
        for year in sorted((year for year in self.before if year > season), reverse=True):
            earlier = self.before[year]
            held |= {name: getattr(earlier, name) for name in earlier.model_fields_set}
        if (then := held.get("sampling")) and (now := self.sampling):
            # These carry their own dates, and so stand with the latest scheme.
            dated = {
                "rates": then.rates | now.rates,
                "write_offs": then.write_offs | now.write_offs,
            }
            held["sampling"] = then.model_copy(update=dated)
        return self.model_copy(update=held) if held else self


class Readings(Section):
    temperature: tuple[ClockTime, ...] = ("09:00", "18:00")
    stage: tuple[ClockTime, ...] = ("09:00",)
    clarity: tuple[ClockTime, ...] = ("09:00",)
    whole_degrees: bool = True

    @property
    def times(self) -> list[str]:
        return sorted({*self.temperature, *self.stage, *self.clarity})


class Tags(Section):
    """What a tag that is seen on a passing fish usually is."""

    kind: Label = ""
    colour: Label = ""
    species: SpeciesId | None = None
    reader: bool = False
    """A PIT reader is attached, and types its codes like a keyboard."""
    reader_counts: bool = False
    """A code from the reader also counts its fish."""


class Plan(Section):
    id: str = Field(pattern=STATION_ID)
    name: Label = Field(min_length=1)
    time_zone: Annotated[str, AfterValidator(_zone)]
    season_start: Annotated[str, AfterValidator(_season_start)] = "01-01"
    report_deadline: ClockTime = "08:00"
    auto_sync: bool = True
    made_up: bool = False
    fish_per_card: int = Field(default=10, ge=1, le=1000)
    readings: Readings = Field(default_factory=Readings)
    species: dict[SpeciesId, SpeciesPlan] = Field(min_length=1)
    sample_fields: dict[FieldId, SampleField] = {}
    reading_fields: dict[FieldId, ReadingField] = {}
    tags: Tags | None = None
    tower: Tower | None = None

    @property
    def calendar(self) -> Calendar:
        return _calendar(self.season_start)

    def in_season(self, season: int) -> "Plan":
        """With the goals, sampling and 1% rules that held then."""
        then = {one: own.in_season(season) for one, own in self.species.items()}
        same = all(then[one] is own for one, own in self.species.items())
        return self if same else self.model_copy(update={"species": then})

    def on(self, day: date) -> "Plan":
        return self.in_season(self.calendar.season_of(day))

    def fields_of_samples(self, species: str | None = None) -> dict[str, SampleField]:
        """In the plan's order."""
        fields = sorted(self.sample_fields.items(), key=lambda one: (one[1].order, one[0]))
        return {name: one for name, one in fields if species in (None, *(one.species or [species]))}

    def fields_of_readings(self) -> dict[str, ReadingField]:
        return dict(sorted(self.reading_fields.items(), key=lambda one: (one[1].order, one[0])))

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)

    @property
    def species_ids(self) -> list[str]:
        return sorted(self.species, key=self.rank)

    def species_of_key(self, key: str) -> str | None:
        """Two copies may give away one key. Then it is the first species' in the plan's order."""
        owners = (one for one, own in self.species.items() if own.key and own.key == key)
        return min(owners, key=self.rank, default=None)

    def key_of(self, species: str) -> str:
        """Blank if it has none, or if that key counts another species."""
        key = self.of(species).key
        return key if self.species_of_key(key) == species else ""

    @property
    def holding_the_weir(self) -> list[str]:
        plans = ((one, self.of(one)) for one in self.species_ids)
        return [
            one for one, own in plans if (own.managed if own.holds_weir is None else own.holds_weir)
        ]

    def rank(self, species: str) -> tuple[int, str]:
        """Sorts species in the plan's order, with any others after them."""
        return self.of(species).order, species

    def of(self, species: str) -> SpeciesPlan:
        return self.species.get(species) or SpeciesPlan()

    def species_name(self, species: str) -> str:
        known = catalogue.BY_ID.get(species)
        return self.of(species).name or (
            known.name if known else species.replace("_", " ").capitalize()
        )

    @property
    def local_species(self) -> list[Species]:
        """The plan's own species and names, for looking up beside the catalogue."""
        return [Species(one, self.species_name(one)) for one in self.species_ids]

    def find_species(self, name: str) -> str:
        """The id of the species meant by any of its names; refuses an unknown one."""
        return catalogue.find(name, self.local_species).id
