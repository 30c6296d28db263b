"""The figures of a hard date analysis."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, MaxNLocator

from fieldapp.analysis.hard_date.analyse import HardDate, Season
from fieldapp.reports.figures import BLUE, INK, ORANGE, PALE, RED, Chart, thousands
from fieldapp.reports.hard_date.words import calendar_day, day_words, on
from schemas.text import plural

_ACROSS, _PANELS = 3, 12
_DASHES = (":", "-.", (0, (2, 1)), "--", (0, (6, 1)), (0, (1, 3)))


def every_chart(result: HardDate) -> list[Chart]:
    """In the order of their numbers in the report."""
    charts = (overall, risk, totals, support, left_out)
    return [*(chart(result) for chart in charts), *by_season(result)]


def overall(result: HardDate) -> Chart:
    def draw(figure: Figure) -> None:
        fish, percent = figure.subplots(2, sharex=True)
        for season in result.seasons:
            _curve(fish, result, season, 1, 0.8)
            _curve(percent, result, season, 100 / season.filled_total, 0.8)
        fish.set(ylabel="Cumulative escapement", title="A")
        percent.set(ylabel="Percent of the season's total", title="B")
        for axes in (fish, percent):
            _hard_line(axes, result)
            thousands(axes.yaxis)
        _date_axis(percent, result, 9)
        _legend(figure, result)

    return Chart(
        f"Cumulative escapement of each season, in fish (A) and percent (B). Circles mark the "
        f"last day with at most {result.options.share:g}% passed; the vertical line is the hard "
        f"date, {day_words(result, result.hard_day)}.",
        draw,
        5.6,
    )


def by_season(result: HardDate) -> list[Chart]:
    def draw(seasons: Sequence[Season], figure: Figure) -> None:
        rows = math.ceil(len(seasons) / _ACROSS)
        for place, season in enumerate(seasons, 1):
            axes = figure.add_subplot(rows, _ACROSS, place)
            _curve(axes, result, season, 1, 1.4)
            _hard_line(axes, result)
            axes.set_title(result.calendar.label(season.year), pad=3)
            axes.set_title(
                f"{season.filled_percent:z.0f}% filled in",
                loc="right",
                size=7,
                weight="normal",
                pad=3,
            )
            axes.yaxis.set_major_locator(MaxNLocator(3))
            thousands(axes.yaxis)
            _date_axis(axes, result, 4, numbered=False)
            axes.tick_params(labelsize=7)
        figure.supylabel("Cumulative escapement")
        _legend(figure, result)

    seasons = result.seasons
    pages = [seasons[start : start + _PANELS] for start in range(0, len(seasons), _PANELS)]
    return [
        Chart(
            f"Cumulative escapement by season, {result.calendar.label(page[0].year)} to "
            f"{result.calendar.label(page[-1].year)}. "
            "Each panel has its own scale.",
            partial(draw, page),
            0.4 + 1.45 * math.ceil(len(page) / _ACROSS),
        )
        for page in pages
    ]


def risk(result: HardDate) -> Chart:
    def draw(figure: Figure) -> None:
        axes, risks = figure.subplots(), np.linspace(1, 50, 99)
        for (length, rule), dashes in zip(result.rules.items(), _DASHES, strict=False):
            used = length == result.options.rule_days
            missed = [100 - rule.caught(100 - one) for one in risks]
            style = {"linestyle": "-", "color": INK} if used else {"linestyle": dashes}
            axes.plot(risks, missed, label=plural(length, "day"), **style)
        axes.set(xlabel="Risk, %", ylabel="Escapement missed, %", xlim=(0, 50))
        axes.set_ylim(bottom=min(0, axes.dataLim.y0))
        axes.grid()
        figure.legend(loc="outside upper center", ncols=len(result.rules), handlelength=3)

    chance = result.options.confidence
    return Chart(
        f"Percent of the escapement missed at each level of risk, by the length of the rule. "
        f"Under the {result.options.rule_days}-day rule, more than "
        f"{100 - result.rule.caught(chance):z.1f}% is missed in {100 - chance:g}% of seasons.",
        draw,
    )


def totals(result: HardDate) -> Chart:
    def draw(figure: Figure) -> None:
        fish, percent = figure.subplots(2, sharex=True, height_ratios=(2, 1))
        years = [one.year for one in result.seasons]
        raw = np.array([one.raw_total for one in result.seasons])
        added = np.array([one.filled_total for one in result.seasons]) - raw
        fish.bar(years, raw, color=BLUE, label="Counted")
        fish.bar(years, added, bottom=raw, color=ORANGE, label="Filled in")
        fish.set(
            ylabel="Escapement", title="A", ylim=(0, 1.05 * np.maximum(raw, raw + added).max())
        )
        thousands(fish.yaxis)
        percent.bar(years, [one.filled_percent for one in result.seasons], color=ORANGE)
        percent.set(ylabel="Filled in, %", xlabel=_season_axis(result), title="B")
        percent.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
        figure.legend(loc="outside upper center", ncols=2)

    return Chart(
        "Counted and filled-in escapement of each season (A), and the part filled in (B).",
        draw,
        4.2,
    )


def support(result: HardDate) -> Chart:
    def draw(figure: Figure) -> None:
        axes = figure.subplots()
        axes.bar(
            result.days,
            [len(years) for years in result.support.values()],
            1,
            color=BLUE,
            ec="white",
            lw=0.3,
        )
        _hard_line(axes, result)
        axes.set_ylabel("Seasons counted")
        axes.yaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
        axes.grid(axis="y")
        _date_axis(axes, result, 9)

    return Chart(
        "Number of seasons counted on each day. Where it is low, those few seasons set the timing "
        "of all the others. The vertical line is the hard date.",
        draw,
        2.6,
    )


def left_out(result: HardDate) -> Chart:
    def draw(figure: Figure) -> None:
        axes = figure.subplots()
        if interval := result.interval:
            axes.axhspan(
                interval.low,
                interval.high,
                color=PALE,
                alpha=0.6,
                lw=0,
                label="95% bootstrap interval",
            )
        axes.axhline(result.hard_day, color=RED, lw=1, ls="--", label="All seasons")
        days = {one.season: one.hard_day for one in result.left_out if one.hard_day is not None}
        axes.plot(
            list(days), list(days.values()), "o", ms=4, color=INK, label="One season left out"
        )
        low, high = axes.get_ylim()
        axes.set(
            xlabel=f"{_season_axis(result)} left out", ylabel="Hard date", ylim=(low - 1, high + 1)
        )
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_locator(MaxNLocator(7, integer=True, steps=[1, 2, 5, 10]))
        axes.yaxis.set_major_formatter(FuncFormatter(lambda day, _: f"{on(result, day)} ({day:g})"))
        figure.legend(loc="outside upper center", ncols=3)

    return Chart("The hard date with each season left out in turn.", draw, 2.8)


def _curve(axes: Axes, result: HardDate, season: Season, scale: float, width: float) -> None:
    cumulative = season.filled.cumsum() * scale
    counted = np.isfinite(season.counts)
    # A day's piece of the line runs from the day before, and takes that day's colour.
    steps = np.repeat(np.arange(len(counted)), 2)[1:-1].reshape(-1, 2)
    for wanted, colour, layer in ((counted, BLUE, 2), (~counted, ORANGE, 2.1)):
        pieces = steps[wanted[1:]]
        gap = np.full((len(pieces), 1), np.nan)
        x, y = (np.hstack([values[pieces], gap]).ravel() for values in (result.days, cumulative))
        axes.plot(x, y, color=colour, lw=width, zorder=layer, solid_capstyle="round")
    passed = np.interp(season.share_day, result.days, cumulative)
    axes.plot(season.share_day, passed, "o", color=INK, ms=4, mec="white", mew=0.4, zorder=4)


def _season_axis(result: HardDate) -> str:
    return "Season (by its first year)" if result.calendar.crosses_new_year else "Season"


def _hard_line(axes: Axes, result: HardDate) -> None:
    axes.axvline(result.hard_day, color=RED, lw=1, ls="--", zorder=3)


def _legend(figure: Figure, result: HardDate) -> None:
    keys = [
        Line2D([], [], color=BLUE, label="Counted"),
        Line2D([], [], color=ORANGE, label="Filled in"),
        Line2D([], [], color=INK, marker="o", ms=4, ls="", label=f"{result.options.share:g}% day"),
        Line2D([], [], color=RED, lw=1, ls="--", label=f"Hard date, {on(result, result.hard_day)}"),
    ]
    figure.legend(handles=keys, loc="outside upper center", ncols=4)


def _date_axis(axes: Axes, result: HardDate, most: int, numbered: bool = True) -> None:
    """Ticks on round days of the month, as many as fit."""
    first, last = int(result.days[0]), int(result.days[-1])
    for round_days in (range(1, 32), (1, 5, 10, 15, 20, 25), (1, 15), (1,)):
        ticks = [
            day for day in range(first, last + 1) if calendar_day(result, day).day in round_days
        ]
        if len(ticks) <= most:
            break
    ticks = ticks[:: math.ceil(len(ticks) / most) or 1]
    axes.set_xticks(
        ticks, [f"{on(result, day)}\n{day}" if numbered else on(result, day) for day in ticks]
    )
    axes.set_xlim(first - 2, last + 2)
    if numbered:
        axes.set_xlabel(f"Date and {result.calendar.day_name}")
