"""A season's escapement in plain values. Front ends can import this without loading NumPy."""

import math
from dataclasses import dataclass
from datetime import date
from typing import Literal, get_args

from schemas.errors import Refusal
from schemas.records import DayStatus, Quality
from schemas.text import one_line

Method = Literal["best", "linear", "mean_timing"]
METHODS: tuple[Method, ...] = get_args(Method)
FEWEST_SEASONS = 3
_Z90 = 1.6448536269514722


def read_method(text: str) -> Method:
    """Blank is the default."""
    typed = "_".join(text.lower().replace("-", " ").split())
    if method := next((one for one in METHODS if one.startswith(typed)), None):
        return method
    raise Refusal(f'"{one_line(text)}" is not a method. Use best, linear or mean-timing.', "method")


@dataclass(frozen=True)
class Interval:
    """The likely number of fish, and its 90% interval."""

    likely: float
    low: float
    high: float

    def plus(self, fish: float) -> "Interval":
        return Interval(self.likely + fish, self.low + fish, self.high + fish)

    def widened(self, variance: float) -> "Interval":
        """By an independent error. A negative variance takes one out again."""
        if not variance:
            return self
        below, above = (
            math.sqrt(max(0, (end - self.likely) ** 2 + _Z90**2 * variance))
            for end in (self.low, self.high)
        )
        return Interval(self.likely, self.likely - below, self.likely + above)


@dataclass(frozen=True)
class DayTotal:
    date: date
    status: DayStatus
    count: float | None
    se: float | None
    """The sampling error of its timed counts."""
    missed: float
    stated: bool = False
    """`missed` is a person's estimate."""


@dataclass(frozen=True)
class Gap:
    first_day: date
    last_day: date
    fish: Interval
    """Beyond those counted in it."""


@dataclass(frozen=True)
class SeasonTotal:
    year: int
    days: tuple[DayTotal, ...]
    gaps: tuple[Gap, ...]
    total: Interval
    quality: Quality
    method: str
    """That which filled the gaps."""
    notes: tuple[str, ...]
    """What a reader must know of this season's figure."""
    under_way: bool = False

    @property
    def counted(self) -> float:
        return sum(day.count or 0 for day in self.days)

    @property
    def missed(self) -> float:
        return sum(gap.fish.likely for gap in self.gaps)

    @property
    def missed_interval(self) -> Interval:
        """Without the error of timed counts, which is one of the fish that were counted."""
        return self.total.plus(-self.counted).widened(-((self.se or 0) ** 2))

    @property
    def has_estimates(self) -> bool:
        """The gaps of a run that never showed a fish are nothing to decide about."""
        return bool(self.gaps and (self.counted or self.missed >= 0.5))

    @property
    def se(self) -> float | None:
        """Of the timed counts in `counted`. Days are independent."""
        errors = [day.se for day in self.days if day.se is not None]
        return sum(one**2 for one in errors) ** 0.5 if errors else None

    @property
    def first_day(self) -> date:
        return self.days[0].date

    @property
    def last_day(self) -> date:
        return self.days[-1].date

    def within(self, gap: Gap) -> list[DayTotal]:
        return [day for day in self.days if gap.first_day <= day.date <= gap.last_day]

    def met(self, goal: tuple[int, int] | None) -> bool | None:
        """None with no goal, or while more fish than these may have passed or may yet."""
        if goal is None:
            return None
        reached = round(self.total.likely) >= goal[0]
        return reached or (None if self.under_way or self.quality == "minimum" else False)
