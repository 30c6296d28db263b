"""What a chart shows, in plain numbers."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Literal

from schemas import dates

# Okabe and Ito's colours, which stay apart for colour-blind readers.
PALETTE = ("#0072b2", "#e69f00", "#009e73", "#d55e00", "#cc79a7", "#56b4e9")
BLUE, ORANGE, GREEN, RED = PALETTE[:4]
INK, GREY, PALE = "#1a1a1a", "#8c8c8c", "#dcdcdc"
EARLIER = "#b4bfc6"
DASHES: tuple[tuple[float, ...], ...] = (
    (),
    (5, 3),
    (1.5, 2.5),
    (7, 2.5, 1.5, 2.5),
    (10, 3),
    (3, 5),
)
"""In line widths. Lines that must be told apart differ in these as well as in colour."""
DASHED, DOTTED = DASHES[1:3]

PAGE_WIDTH = 6.5
"""Inches between the margins of a letter page."""

Numbers = Sequence[float]


@dataclass(frozen=True)
class Mark:
    kind: Literal["line", "dots", "crosses", "bars", "band", "level", "upright"]
    """A level lies across the panel at one of `ys` or between two. An upright stands at each x."""
    xs: Numbers = ()
    ys: Numbers = ()
    """NaN breaks a line."""
    colour: str = BLUE
    label: str = ""
    """In the legend, once however many marks have it."""
    name: str = ""
    """Said with the value where a reader points at it."""
    base: Numbers = ()
    """What a bar stands on, or a band's lower edge. `ys` are the tops."""
    width: float = 0
    """Of a line in points, or of a bar along the axis."""
    dashes: tuple[float, ...] = ()
    fill: float = 1
    """Bars under 1 are paler and outlined, which also tells them apart in black and white."""


@dataclass(frozen=True)
class Axis:
    low: float
    high: float
    ticks: Mapping[float, str]
    label: str = ""
    name: Callable[[int], str] = str
    """Of a place on it, for a reader who points there."""


@dataclass(frozen=True)
class Panel:
    marks: Sequence[Mark]
    x: Axis
    y: Axis
    title: str = ""
    note: str = ""


@dataclass(frozen=True)
class Chart:
    description: str
    """What it shows, for a reader who cannot see it."""
    panels: Sequence[Panel]
    height: float = 2.9
    """Of each panel, in inches."""
    across: int = 1
    legend: list[Mark] = field(init=False)

    def __post_init__(self) -> None:
        marks = [
            mark
            for panel in self.panels
            for mark in panel.marks
            if mark.label and (mark.xs or mark.ys)
        ]
        first = {mark.label: mark for mark in reversed(marks)}
        object.__setattr__(
            self, "legend", [first[one] for one in dict.fromkeys(m.label for m in marks)]
        )


def panel(
    marks: Sequence[Mark],
    x: Axis,
    unit: str,
    title: str = "",
    *,
    top: float | None = None,
    from_zero: bool = True,
    most: int = 5,
    note: str = "",
) -> Panel:
    """With an upright axis that holds all the marks, or reaches to `top`."""
    values = [y for mark in marks for y in (*mark.ys, *mark.base) if not math.isnan(y)] or [0]
    low, high = min(values + [0] * from_zero), max(values) if top is None else top
    room = 0.05 * (high - low) or 1
    return Panel(marks, x, numbers(low - room * bool(low), high + room, unit, most), title, note)


def numbers(low: float, high: float, label: str = "", most: int = 6, form: str = ",.10g") -> Axis:
    """Ticks at whole, round numbers."""
    step = next(one for one in _round_steps() if (high - low) / one <= most)
    ticks = range(math.ceil(low / step) * step, math.floor(high) + 1, step)
    return Axis(low, high, {tick: format(tick, form) for tick in ticks}, label)


def days(first: date, last: date, most: int = 6, label: str = "") -> Axis:
    """A day's place is its ordinal."""
    last = max(last, first + 6 * dates.ONE_DAY)
    ticks: dict[float, str] = {
        day.toordinal(): dates.short(day) for day in date_ticks(first, last, most)
    }
    span = first.toordinal() - 1, last.toordinal() + 1
    return Axis(*span, ticks, label, lambda x: dates.short(date.fromordinal(x)))


def date_ticks(first: date, last: date, most: int) -> list[date]:
    """Round dates, as many as fit."""
    for days_of_month in (range(1, 32), range(1, 30, 5), (1, 10, 20), (1, 15), (1,)):
        ticks = [day for day in dates.each_day(first, last) if day.day in days_of_month]
        if len(ticks) <= most:
            break
    return ticks[:: 1 + (len(ticks) - 1) // most] if ticks else []


def by_day(values: Mapping[date, float], *, broken: bool = False) -> tuple[list[int], list[float]]:
    """As `xs` and `ys`. A `broken` line does not pretend to know the days between."""
    listed = dates.each_day(min(values), max(values)) if broken and values else sorted(values)
    return [day.toordinal() for day in listed], [values.get(day, math.nan) for day in listed]


def _round_steps() -> Iterator[int]:
    for power in range(20):
        yield from (step * 10**power for step in (1, 2, 5))
