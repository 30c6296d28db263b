"""This season and its forecast against earlier ones, and how the forecast has moved."""

from collections.abc import Iterable
from datetime import date

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fieldapp.analysis.forecast.result import Interval
from fieldapp.reports.figures import BLUE, GREEN, GREY, ORANGE, RED, Chart, thousands
from fieldapp.reports.forecast.words import date_ticks
from fieldapp.station.studies.outlook import Outlook
from schemas.dates import each_day, short


def season(outlook: Outlook) -> Chart:
    curves, year = outlook.curves(), outlook.label
    goal = outlook.goal

    def draw(figure: Figure) -> None:
        axes = figure.subplots()
        for number, earlier in enumerate(curves.earlier.values()):
            label = None if number else "Earlier seasons"
            days, fish = _numbered(list(earlier)), list(earlier.values())
            axes.plot(days, fish, color=GREY, linewidth=0.6, alpha=0.6, label=label)
        if goal and goal[0] < curves.top(goal):
            axes.axhspan(*goal, color=GREEN, alpha=0.1, linewidth=0, label="Escapement goal")
        if curves.counted:
            span = each_day(min(curves.counted), max(curves.counted))
            fish = [curves.counted.get(day, float("nan")) for day in span]  # a gap breaks the line
            axes.plot(_numbered(span), fish, color=BLUE, linewidth=2.2, label=f"{year}, counted")
        if curves.ahead:
            _band(axes, curves.ahead, "Forecast", "--")
        axes.set_ylim(0, curves.top(goal))
        if shown := curves.span():
            axes.set_xlim(*_numbered(shown))
        _finish(figure, axes, "Cumulative fish")

    return Chart(
        f"{outlook.dataset}: the count of {year} through {short(outlook.forecast.day)} and its "
        "forecast, against earlier seasons. Much larger seasons run off the top.",
        draw,
    )


def record(outlook: Outlook) -> Chart:
    past = outlook.record()

    def draw(figure: Figure) -> None:
        axes = figure.subplots()
        _band(axes, {one.day: one.run for one in past}, "Final run as forecast that day", ".-")
        days = _numbered([one.day for one in past])
        axes.plot(days, [one.counted for one in past], color=BLUE, label="Counted")
        axes.set_xlim(days[0] - 3, days[-1] + 3)
        axes.set_ylim(bottom=0)
        _finish(figure, axes, "Fish")

    return Chart("The final run as it was forecast on each day.", draw, 2.6)


def _band(axes: Axes, fish: dict[date, Interval[float]], label: str, style: str) -> None:
    days = _numbered(list(fish))
    axes.plot(days, [one.likely for one in fish.values()], style, color=RED, label=label)
    low, high = [one.low for one in fish.values()], [one.high for one in fish.values()]
    axes.fill_between(days, low, high, color=ORANGE, alpha=0.3, linewidth=0, label="80% interval")


def _finish(figure: Figure, axes: Axes, label: str) -> None:
    axes.set_ylabel(label)
    axes.grid(axis="y")
    thousands(axes.yaxis)
    first, last = (date.fromordinal(max(1, round(day))) for day in axes.get_xlim())
    ticks = date_ticks(first, last, 8)
    axes.set_xticks(_numbered(ticks), [short(day) for day in ticks])
    if axes.get_legend_handles_labels()[0]:
        figure.legend(loc="outside upper center", ncols=5, columnspacing=1.2)


def _numbered(days: Iterable[date]) -> list[int]:
    return [day.toordinal() for day in days]
