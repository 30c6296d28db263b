"""The figures of a hard date analysis."""

import math
from dataclasses import replace

import numpy as np

from fieldapp.analysis.hard_date.analyse import HardDate, Season
from fieldapp.reports.charts import chart
from fieldapp.reports.charts.chart import (
    BLUE,
    DASHED,
    DASHES,
    GREY,
    INK,
    ORANGE,
    PALETTE,
    RED,
    Axis,
    Chart,
    Mark,
    Panel,
)
from fieldapp.reports.hard_date.words import calendar_day, day_words, on
from schemas.text import plural

_ACROSS, _PANELS = 3, 12


def every_chart(result: HardDate) -> list[Chart]:
    """In the order of their numbers in the report."""
    charts = (overall, risk, totals, support, left_out)
    return [*(draw(result) for draw in charts), *by_season(result)]


def overall(result: HardDate) -> Chart:
    fish = [mark for one in result.seasons for mark in _curve(result, one, 1, 0.8)]
    percent = [
        mark for one in result.seasons for mark in _curve(result, one, 100 / one.filled_total, 0.8)
    ]
    axis, hard = _date_axis(result, 6), _hard_line(result)
    return Chart(
        f"Cumulative escapement of each season, in fish (A) and percent (B). Circles mark the "
        f"last day with at most {result.options.share:g}% passed; the vertical line is the hard "
        f"date, {day_words(result, result.hard_day)}.",
        [
            chart.panel([*fish, hard], replace(axis, label=""), "Cumulative escapement", "A"),
            chart.panel([*percent, hard], axis, "Percent of the season's total", "B", most=6),
        ],
        2.6,
    )


def by_season(result: HardDate) -> list[Chart]:
    axis, label = _date_axis(result, 3, numbered=False), result.calendar.label
    panels = [
        chart.panel(
            [*(replace(mark, name="") for mark in _curve(result, one, 1, 1.4)), _hard_line(result)],
            axis,
            "",
            label(one.year),
            most=3,
            note=f"{one.filled_percent:z.0f}% filled in",
        )
        for one in result.seasons
    ]
    pages = [panels[start : start + _PANELS] for start in range(0, len(panels), _PANELS)]
    return [
        Chart(
            f"Cumulative escapement by season, {page[0].title} to {page[-1].title}. Each panel "
            "has its own scale.",
            page,
            1.3,
            _ACROSS,
        )
        for page in pages
    ]


def risk(result: HardDate) -> Chart:
    risks, marks = np.linspace(1, 50, 99).tolist(), []
    others = zip(PALETTE, DASHES[1:] * 2, strict=False)
    for length, rule in result.rules.items():
        colour, dashes = (INK, ()) if length == result.options.rule_days else next(others)
        missed, name = [100 - rule.caught(100 - one) for one in risks], plural(length, "day")
        marks.append(Mark("line", risks, missed, colour, name, name, dashes=dashes))
    chance, axis = result.options.confidence, chart.numbers(0, 50, "Risk, %")
    return Chart(
        f"Percent of the escapement missed at each level of risk, by the length of the rule. "
        f"Under the {result.options.rule_days}-day rule, more than "
        f"{100 - result.rule.caught(chance):z.1f}% is missed in {100 - chance:g}% of seasons.",
        [chart.panel(marks, replace(axis, name="{}% risk".format), "Escapement missed, %")],
        2.6,
    )


def totals(result: HardDate) -> Chart:
    seasons, axis = result.seasons, _season_axis(result, "Season")
    years, raw = [one.year for one in seasons], [one.raw_total for one in seasons]
    filled = [round(one.filled_total) for one in seasons]
    fish = [
        Mark("bars", years, raw, BLUE, "Counted", "Counted"),
        Mark("bars", years, filled, ORANGE, "Filled in", "With gaps filled", raw, fill=0.5),
    ]
    percent = [one.filled_percent for one in seasons]
    part = Mark("bars", years, percent, ORANGE, name="Filled in, %", fill=0.5)
    return Chart(
        "Counted and filled-in escapement of each season (A), and the part filled in (B).",
        [
            chart.panel(fish, replace(axis, label=""), "Escapement", "A"),
            chart.panel([part], axis, "Filled in, %", "B", most=4),
        ],
        1.8,
    )


def support(result: HardDate) -> Chart:
    counted = [len(years) for years in result.support.values()]
    marks = [
        Mark("bars", result.days.tolist(), counted, name="Seasons counted"),
        _hard_line(result),
    ]
    return Chart(
        "Number of seasons counted on each day. Where it is low, those few seasons set the timing "
        "of all the others. The vertical line is the hard date.",
        [chart.panel(marks, _date_axis(result, 6), "Seasons counted")],
        2,
    )


def left_out(result: HardDate) -> Chart:
    days = {one.season: one.hard_day for one in result.left_out if one.hard_day is not None}
    marks = [
        Mark(
            "level", ys=[result.hard_day], colour=RED, label="All seasons", width=1, dashes=DASHED
        ),
        Mark("dots", list(days), list(days.values()), INK, "One season left out", "Hard day"),
    ]
    if interval := result.interval:
        ends = interval.low, interval.high
        marks.insert(
            0, Mark("level", ys=ends, colour=GREY, label="95% bootstrap interval", fill=0.2)
        )
    shown = [day for mark in marks for day in mark.ys]
    axis = chart.numbers(min(shown) - 1, max(shown) + 1, "Hard date")
    dated = replace(axis, ticks={day: f"{on(result, day)} ({day:g})" for day in axis.ticks})
    panel = Panel(marks, _season_axis(result, "Season left out"), dated)
    return Chart("The hard date with each season left out in turn.", [panel], 2.2)


def _curve(result: HardDate, season: Season, scale: float, width: float) -> list[Mark]:
    cumulative, days = season.filled.cumsum() * scale, result.days.tolist()
    # A day's piece of the line runs from the day before, and takes that day's colour.
    counted, name = np.isfinite(season.counts), result.calendar.label(season.year)
    marks = []
    for wanted, colour, label in ((counted, BLUE, "Counted"), (~counted, ORANGE, "Filled in")):
        xs: list[float] = []
        ys: list[float] = []
        for end in (np.flatnonzero(wanted[1:]) + 1).tolist():
            if xs[-1:] != [days[end - 1]]:
                xs += [days[end - 1]] * 2
                ys += [math.nan, float(cumulative[end - 1])]
            xs.append(days[end])
            ys.append(float(cumulative[end]))
        marks.append(Mark("line", xs, ys, colour, label, name, width=width))
    passed = float(np.interp(season.share_day, result.days, cumulative))
    return [
        *marks,
        Mark("dots", [season.share_day], [passed], INK, f"{result.options.share:g}% day"),
    ]


def _hard_line(result: HardDate) -> Mark:
    label = f"Hard date, {on(result, result.hard_day)}"
    return Mark("upright", [result.hard_day], (), RED, label, width=1, dashes=DASHED)


def _season_axis(result: HardDate, label: str) -> Axis:
    years, calendar = result.filled_from, result.calendar
    axis = chart.numbers(years[0] - 1, years[-1] + 1, label, 5 if calendar.crosses_new_year else 7)
    ticks = {year: calendar.label(int(year)) for year in axis.ticks}
    return replace(axis, ticks=ticks, name=calendar.label)


def _date_axis(result: HardDate, most: int, *, numbered: bool = True) -> Axis:
    first, last = int(result.days[0]), int(result.days[-1])
    dates = chart.date_ticks(calendar_day(result, first), calendar_day(result, last), most)
    days = map(result.calendar.number, dates)
    return Axis(
        first - 2,
        last + 2,
        {day: on(result, day) + f"\n{day}" * numbered for day in days},
        f"Date and {result.calendar.day_name}" * numbered,
        lambda day: on(result, day),
    )
