"""Charts in the terminal, with dates along the bottom and round numbers up the side."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Literal

from textual_plotext import PlotextPlot

from schemas import dates

# Mid tones, which can be read on the night theme and on the daylight one.
_COLOURS = {
    "blue": (58, 140, 210),
    "orange": (214, 124, 20),
    "green": (46, 160, 96),
    "red": (226, 76, 66),
}


@dataclass(frozen=True)
class Series:
    """Each has a marker of its own, so that colour never tells them apart alone."""

    values: Mapping[date, float]
    marker: str = "braille"
    colour: str = "blue"
    shape: Literal["line", "bars", "points"] = "line"


class DayChart(PlotextPlot):
    DEFAULT_CSS = "DayChart { height: 1fr; }"
    _drawn: object = None

    def draw(self, series: Sequence[Series], levels: Sequence[float] = ()) -> None:
        """`levels` are ruled across, such as an escapement goal."""
        if (series, levels) == self._drawn:
            return
        self._drawn, plot = (series, levels), self.plt
        plot.clear_figure()
        days = sorted({day.toordinal() for one in series for day in one.values})
        if days:
            for level in levels:
                # In dots, which are placed more finely than the line that must reach them.
                ends = [days[0] - 1, days[-1] + 1]
                plot.plot(ends, [level, level], marker="braille", color=_COLOURS["green"])
            for one in filter(lambda one: one.values, series):
                # A bar fills its day's whole width, or the columns between would look like zeros.
                across = [n / 10 for n in range(-4, 5)] if one.shape == "bars" else [0]
                points = [
                    (day.toordinal() + dx, n)
                    for day, n in sorted(one.values.items())
                    for dx in across
                ]
                x, y = zip(*points, strict=True)
                add = plot.plot if one.shape == "line" else plot.scatter
                add(
                    x,
                    y,
                    marker=one.marker,
                    color=_COLOURS.get(one.colour, one.colour),
                    fillx=one.shape == "bars",
                )
            step = max(1, math.ceil((days[-1] - days[0]) / 6))
            ticks = list(range(days[0], days[-1] + 1, step))
            plot.xlim(days[0] - 1, days[-1] + 1)
            plot.xticks([*ticks], [dates.short(date.fromordinal(tick)) for tick in ticks])
            marks = round_ticks([0, *levels, *(v for one in series for v in one.values.values())])
            plot.ylim(marks[0], marks[-1])
            plot.yticks(marks, [f"{mark:,.10g}" for mark in marks])
        self.refresh()


def round_ticks(values: Sequence[float]) -> list[float]:
    """About four round steps that cover `values`."""
    low, high = min(values), max(*values, min(values) + 4)
    magnitude = 10 ** math.floor(math.log10((high - low) / 4))
    step = next(m * magnitude for m in (1, 2, 5, 10) if m * magnitude * 5 >= high - low)
    return [n * step for n in range(math.floor(low / step), math.ceil(high / step) + 1)]
