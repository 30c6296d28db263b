"""A season's counted and estimated days, and every season's total against its goal."""

from dataclasses import replace
from math import nan

from fieldapp.reports.charts import chart, of_a_season
from fieldapp.reports.charts.chart import BLUE, DASHED, GREEN, INK, RED, Chart, Mark
from fieldapp.rules.passage import Passage
from fieldapp.station.studies.escapement.study import Escapement


def season(found: Escapement, year: int) -> Chart:
    days = found.seasons[year].days
    passages = {
        day.date: Passage(
            None if day.count is None else round(day.count), day.status, day.se is not None
        )
        for day in days
    }
    drawn = of_a_season.daily_chart("", passages, {d.date: d.missed for d in days if d.missed})
    assert drawn
    name, label = found.dataset.species or "Fish", found.calendar.label(year)
    return Chart(f"{name} counted and estimated on each day of {label}.", drawn.panels)


def all_years(found: Escapement) -> Chart:
    years, seasons = list(found.seasons), list(found.seasons.values())
    counted, totals = (
        [round(one.counted) for one in seasons],
        [round(one.total.likely) for one in seasons],
    )
    short = [one for one in seasons if one.quality == "minimum"]
    marks = [
        Mark("bars", years, counted, BLUE, "Counted", "Counted"),
        Mark("bars", years, totals, RED, "Missed (estimate)", "Total", counted, fill=0.08),
        *(
            Mark(
                "line",
                (one.year, one.year),
                (one.total.low, one.total.high),
                INK,
                "90% interval",
                width=0.8,
            )
            for one in seasons
            if one.total.high - one.total.low >= 0.01 * one.total.likely > 0
        ),
        Mark(
            "crosses",
            [one.year for one in short],
            [one.total.likely for one in short],
            INK,
            "A minimum",
        ),
    ]
    edges = [year + side for year in years for side in (-0.5, 0.5)]
    for end, dashes in enumerate(((), DASHED)):
        goals = [
            goal[end] if (goal := found.goal(round(x + 0.5 - n % 2))) else nan
            for n, x in enumerate(edges)
        ]
        if any(map(found.goal, years)):
            marks.append(
                Mark(
                    "line",
                    edges,
                    goals,
                    GREEN,
                    f"{('Lower', 'Upper')[end]} goal",
                    width=1.2,
                    dashes=dashes,
                )
            )
    axis = chart.numbers(
        years[0] - 1, years[-1] + 1, "Season", 5 if found.calendar.crosses_new_year else 7
    )
    label = found.calendar.label
    axis = replace(axis, ticks={year: label(int(year)) for year in axis.ticks}, name=label)
    top = max(max(totals), *(goal[0] for year in years if (goal := found.goal(year))), 1) * 1.15
    return Chart(
        f"{found.dataset.species or 'Fish'} escapement by season. A long interval runs off the "
        "top.",
        [chart.panel(marks, axis, "Fish", top=top)],
    )
