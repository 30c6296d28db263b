"""A season in four charts: daily counts, the run against earlier ones, temperature and stage."""

from collections.abc import Mapping
from datetime import date
from itertools import accumulate
from math import nan

from fieldapp.reports.charts import chart
from fieldapp.reports.charts.chart import (
    BLUE,
    DASHED,
    EARLIER,
    GREEN,
    GREY,
    INK,
    ORANGE,
    RED,
    Chart,
    Mark,
    by_day,
)
from fieldapp.rules.passage import Passage
from fieldapp.station.season import Season
from schemas import dates
from schemas.records import Logger
from schemas.seasons import Calendar

_HEIGHT = 2.3


def daily_chart(
    name: str, passages: Mapping[date, Passage], missed: Mapping[date, float]
) -> Chart | None:
    """`missed` are the estimates of fish beyond those counted."""
    known = sorted({*(day for day, one in passages.items() if one.count is not None), *missed})
    if not known:
        return None
    days = {day: passages.get(day, Passage()) for day in dates.each_day(known[0], known[-1])}
    counts: dict[date, float] = {day: one.count for day, one in days.items() if one.count}
    doubtful = {
        day
        for day, one in days.items()
        if one.status != "complete" or one.expanded or one.provisional
    }
    sure, unsure = (
        {day: n for day, n in counts.items() if (day in doubtful) == side} for side in (False, True)
    )
    added = {day: counts.get(day, 0) + fish for day, fish in sorted(missed.items()) if fish}
    blank = {day: 0.0 for day, one in days.items() if one.count is None and day not in added}
    marks = [
        Mark("bars", *by_day(sure), BLUE, "Counted", "Counted"),
        Mark("bars", *by_day(unsure), BLUE, "Partial, open or timed", "Counted", fill=0.4),
        Mark(
            "bars", *by_day(added), RED, "Missed (estimate)", "With the estimate",
            [counts.get(day, 0) for day in added], fill=0.08,
        ),
        Mark("crosses", *by_day(blank), RED, "Not counted"),
    ]  # fmt: skip
    return Chart(
        f"{name} by day", [chart.panel(marks, chart.days(known[0], known[-1]), "Fish")], _HEIGHT
    )


def cumulative_chart(
    name: str,
    year: int,
    history: Mapping[date, Passage],
    goal: tuple[int, int] | None,
    calendar: Calendar,
) -> Chart | None:
    seasons: dict[int, dict[date, int]] = {}
    for day, one in history.items():
        if one.count is not None and (season := calendar.season_of(day)) <= year:
            counts, moved = seasons.setdefault(season, {}), calendar.moved(day, year)
            counts[moved] = counts.get(moved, 0) + one.count
    seasons = {y: counts for y, counts in seasons.items() if y == year or any(counts.values())}
    if year not in seasons:
        return None
    earlier, label = [one for one in seasons if one < year], calendar.label
    marks = [Mark("level", ys=goal, colour=GREEN, label="Goal", fill=0.13)] if goal else []
    for season, counts in seasons.items():
        line = by_day(dict(zip(counts, accumulate(counts.values()), strict=True)))
        if season == year:
            marks.append(Mark("line", *line, BLUE, label(year), label(year), width=2.2))
            marks.append(Mark("dots", line[0][-1:], line[1][-1:], BLUE, width=3))
        elif season == earlier[-1]:
            marks.append(
                Mark("line", *line, INK, label(season), label(season), width=1, dashes=DASHED)
            )
        else:
            years = " to ".join(dict.fromkeys(map(label, (earlier[0], earlier[-2]))))
            marks.append(Mark("line", *line, EARLIER, years, label(season), width=0.7))
    span = [*(day for counts in seasons.values() for day, n in counts.items() if n), *seasons[year]]
    return Chart(
        f"{name} so far{', against earlier seasons' * bool(earlier)}",
        [chart.panel(marks, chart.days(min(span), max(span)), "Fish so far")],
        _HEIGHT,
    )


def temperature_chart(season: Season) -> Chart | None:
    read: dict[str, dict[date, float]] = {"Morning": {}, "Evening": {}, "No time": {}}
    logged: dict[float, float] = {}
    for when, day in season.days.items():
        for one in day.water:
            if one.temp_c is not None:
                part = "No time" if not one.time else "Morning" if one.time < "12:00" else "Evening"
                read[part][when] = one.temp_c
        for logger in day.bodies(Logger):
            hours = enumerate(logger.hourly_c)
            logged |= {when.toordinal() + (h - 12) / 24: nan if t is None else t for h, t in hours}
    span = [
        *(date.fromordinal(round(x)) for x in logged),
        *(d for one in read.values() for d in one),
    ]
    if not span:
        return None
    marks = [Mark("line", *_broken(logged, 0.1), GREY, "Logger", width=0.6)]
    for (label, series), colour, fill in zip(
        read.items(), (BLUE, ORANGE, GREEN), (1, 0, 1), strict=True
    ):
        marks.append(Mark("line", *by_day(series, broken=True), colour, name=label, width=1))
        marks.append(Mark("dots", *by_day(series), colour, label, width=1.8, fill=fill))
    panel = chart.panel(marks, chart.days(min(span), max(span)), "°C", from_zero=False)
    return Chart("Water temperature", [panel], _HEIGHT)


def stage_chart(season: Season) -> Chart | None:
    stages = {
        when.toordinal() + dates.minute_of_day(one.time or "12:00") / 1440 - 0.5: one.stage_cm
        for when, day in season.days.items()
        for one in day.water
        if one.stage_cm is not None
    }
    if not stages:
        return None
    line = _broken(stages, 1.6)
    marks = [Mark("line", *line, name="Stage", width=1), Mark("dots", *line, width=1.8)]
    axis = chart.days(date.fromordinal(round(min(stages))), date.fromordinal(round(max(stages))))
    return Chart("Stage", [chart.panel(marks, axis, "cm", from_zero=False)], _HEIGHT)


def _broken(series: Mapping[float, float], widest: float) -> tuple[list[float], list[float]]:
    """A line that does not pretend to know what lies in a gap."""
    xs: list[float] = []
    ys: list[float] = []
    for x, y in sorted(series.items()):
        if xs and x - xs[-1] > widest:
            xs.append(x)
            ys.append(nan)
        xs.append(x)
        ys.append(y)
    return xs, ys
