"""A forecast in plain values. Front ends can import this without loading NumPy."""

from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import Generic, Literal, TypeVar

from schemas.errors import Refusal
from schemas.seasons import YEARS, Calendar
from schemas.text import one_line

Method = Literal["average", "realtime", "best"]
METHODS: tuple[Method, ...] = ("average", "realtime", "best")
MILESTONES = (10, 50, 90, 95)

T = TypeVar("T", float, date)


def read_method(text: str) -> Method:
    """Blank is the default."""
    for method in METHODS:
        if method == (text.strip().lower() or "best"):
            return method
    raise Refusal(f'"{one_line(text)}" is not a method. Use {", ".join(METHODS)}.', "method")


@dataclass(frozen=True)
class Interval(Generic[T]):
    """The likely value and its 80% interval."""

    likely: T
    low: T
    high: T


@dataclass(frozen=True)
class LeftOut:
    year: int
    reason: str
    cut_short: bool = False
    """At either end, as opposed to in the middle."""


@dataclass(frozen=True)
class GoalChances:
    goal: tuple[int, int]
    below: float
    within: float
    above: float


@dataclass(frozen=True)
class Figures:
    share: Interval[float]
    run: Interval[float]
    unseen: float
    """Fish estimated to have passed uncounted. They are part of `run`."""
    unseen_before: float
    """Those of them from before counting began."""
    dates: dict[int, Interval[date]]
    """By percent passed."""
    goal: GoalChances | None
    weir_out: Interval[date] | None
    """The first morning after this species' 1% rule is met, on or after any hard date."""


@dataclass(frozen=True)
class Forecast:
    day: date
    method: Method
    counted: float
    gaps: tuple[date, ...]
    """Days since counting began that were not fully counted."""
    first_counted: date | None
    last_counted: date | None
    seasons: tuple[int, ...]
    left_out: tuple[LeftOut, ...]
    figures: Figures | None
    too_early: str | None = None
    """Why there are no `figures`."""
    calendar: Calendar = YEARS


@dataclass(frozen=True)
class PastForecast:
    day: date
    counted: float
    share: Interval[float]
    run: Interval[float]


@dataclass(frozen=True)
class Curves:
    """Cumulative fish by date, for a chart. Earlier seasons are moved to this season's dates."""

    counted: dict[date, float]
    """Absent on days not counted."""
    ahead: dict[date, Interval[float]] = field(default_factory=dict)
    earlier: dict[int, dict[date, float]] = field(default_factory=dict)

    def top(self, goal: tuple[int, int] | None) -> float:
        """A chart's height in fish: enough for this season, and the goal if that is near."""
        own = max([1.0, *self.counted.values(), *(one.high for one in self.ahead.values())])
        if not self.ahead:
            latest = list(self.earlier.values())[-5:]
            own = max([own, *(fish for season in latest for fish in season.values())])
        near = goal[0] if goal and goal[0] <= 3 * own else 0
        return 1.15 * max(own, near)

    def span(self) -> tuple[date, date] | None:
        """A chart's dates: this season's, and the body of each earlier run."""
        days = [*(day for day, fish in self.counted.items() if fish), *self.ahead]
        for season in self.earlier.values():
            total = max(season.values())
            days += (day for day, fish in season.items() if 0.01 * total < fish < 0.95 * total)
        return (min(days) - timedelta(1), max(days) + timedelta(1)) if days else None


@dataclass(frozen=True)
class Advice:
    goal: int
    heading_for: Interval[float]
    """Samples by the season's end if the rate in force stays."""
    in_force: int
    rate: int
    """One fish in this many, for fish that pass from `since` on."""
    since: date
    would_give: float
    """Samples by the season's end at `rate`."""
    at_most: Interval[float]
    """Samples by the season's end if every fish still to come were sampled."""
    to_come: float

    @property
    def out_of_reach(self) -> bool:
        return round(self.at_most.likely) < self.goal

    @property
    def is_change(self) -> bool:
        return self.rate != self.in_force
