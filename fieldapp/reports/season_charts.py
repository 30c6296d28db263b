"""A season in four charts: daily counts, the run against earlier ones, temperature and stage."""

from collections.abc import Mapping
from datetime import date, timedelta
from itertools import accumulate
from math import nan

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from fieldapp.reports.figures import BLUE, GREEN, GREY, INK, ORANGE, RED, Chart, thousands
from fieldapp.rules.passage import Passage
from fieldapp.station.season import Season
from schemas import dates
from schemas.records import Logger
from schemas.seasons import Calendar

_SIZE = {"width": 4.3, "height": 2.5}
"""Two abreast on a desk, and still legible alone on a phone."""
_EARLIER = "#c3ccd1"


def daily_chart(name: str, passages: Mapping[date, Passage]) -> Chart | None:
    known = [day for day, one in passages.items() if one.count is not None or one.missed]
    if not known:
        return None
    days = {day: passages.get(day, Passage()) for day in dates.each_day(known[0], known[-1])}

    def draw(figure: Figure) -> None:
        axes = _axes(figure, "Fish", _at(known[0]), _at(known[-1]))
        counts = {_at(day): one for day, one in days.items() if one.count}
        sure = {x: p for x, p in counts.items() if p.status == "complete" and not p.expanded}
        sure = {x: one for x, one in sure.items() if not one.provisional}
        unsure = {x: one for x, one in counts.items() if x not in sure}
        for some, label, look in (
            (sure, "Counted", {"color": BLUE}),
            (unsure, "Partial, open or estimated", {"color": ORANGE, "hatch": "////"}),
        ):
            if some:
                heights = [one.count or 0 for one in some.values()]
                axes.bar(list(some), heights, 0.8, label=label, lw=0, **look)  # type: ignore[arg-type]
        if missed := {_at(day): one for day, one in days.items() if one.missed}:
            axes.bar(
                list(missed),
                [one.missed or 0 for one in missed.values()],
                0.8,
                [one.count or 0 for one in missed.values()],
                label="Missed (estimate)", fill=False, edgecolor=INK, lw=0.6,
            )  # fmt: skip
        if gaps := [_at(day) for day, one in days.items() if one.count is None]:
            axes.plot(gaps, [0] * len(gaps), "x", c=RED, ms=4, clip_on=False, label="Not counted")
        _finish(figure, axes, whole=True)

    return Chart(f"{name} by day", draw, **_SIZE)


def cumulative_chart(
    name: str,
    year: int,
    history: Mapping[date, Passage],
    goal: tuple[int, int] | None,
    calendar: Calendar,
) -> Chart | None:
    seasons: dict[int, dict[int, int]] = {}
    for day, one in history.items():
        if one.count is not None and (season := calendar.season_of(day)) <= year:
            place = _at(calendar.first(year)) + calendar.number(day) - 1
            seasons.setdefault(season, {})[place] = one.count
    seasons = {y: counts for y, counts in seasons.items() if y == year or any(counts.values())}
    if year not in seasons:
        return None
    earlier = [one for one in seasons if one < year]

    def draw(figure: Figure) -> None:
        with_fish = [x for counts in seasons.values() for x, n in counts.items() if n]
        span = [*with_fish, *seasons[year]]
        axes = _axes(figure, "Fish so far", min(span), max(span))
        if goal:
            axes.axhspan(*goal, color=GREEN, alpha=0.13, lw=0, label="Goal")
        for one, counts in seasons.items():
            line = list(counts), list(accumulate(counts.values()))
            if one == year:
                axes.plot(
                    *line,
                    c=BLUE,
                    lw=2.2,
                    marker="o",
                    ms=4,
                    markevery=[-1],
                    label=calendar.label(year),
                )
            elif one == earlier[-1]:
                axes.plot(*line, c=INK, lw=1, ls="--", label=calendar.label(one))
            else:
                years = " to ".join(dict.fromkeys(map(calendar.label, (earlier[0], earlier[-2]))))
                axes.plot(*line, c=_EARLIER, lw=0.7, label=years if one == earlier[0] else None)
        _finish(figure, axes, whole=True)

    return Chart(f"{name} so far{', against earlier seasons' * bool(earlier)}", draw, **_SIZE)


def temperature_chart(season: Season) -> Chart | None:
    read: dict[str, dict[int, float]] = {"Morning": {}, "Evening": {}, "No time": {}}
    logged: dict[float, float] = {}
    for when, day in season.days.items():
        for one in day.water:
            if one.temp_c is not None:
                part = "No time" if not one.time else "Morning" if one.time < "12:00" else "Evening"
                read[part][_at(when)] = one.temp_c
        for logger in day.bodies(Logger):
            hours = enumerate(logger.hourly_c)
            logged |= {_at(when) + (h - 12) / 24: nan if t is None else t for h, t in hours}
    span = [*map(round, logged), *(x for series in read.values() for x in series)]
    if not span:
        return None

    def draw(figure: Figure) -> None:
        axes = _axes(figure, "°C", min(span), max(span))
        if logged:
            axes.plot(*_broken(logged, 0.1), c=GREY, lw=0.6, label="Logger")
        for (label, series), colour, mark in zip(
            read.items(), (BLUE, ORANGE, GREEN), "o^s", strict=True
        ):
            if series:
                axes.plot(*_broken(series, 1), c=colour, lw=1, marker=mark, ms=2.5, label=label)
        _finish(figure, axes)

    return Chart("Water temperature", draw, **_SIZE)


def stage_chart(season: Season) -> Chart | None:
    stages = {
        _at(when) + dates.minute_of_day(one.time or "12:00") / 1440 - 0.5: one.stage_cm
        for when, day in season.days.items()
        for one in day.water
        if one.stage_cm is not None
    }
    if not stages:
        return None

    def draw(figure: Figure) -> None:
        axes = _axes(figure, "cm", round(min(stages)), round(max(stages)))
        axes.plot(*_broken(stages, 1.6), c=BLUE, lw=1, marker="o", ms=2.5, label="Stage")
        _finish(figure, axes)

    return Chart("Stage", draw, **_SIZE)


def _at(day: date) -> int:
    """A place on the axis of days."""
    return day.toordinal()


def _broken(
    series: Mapping[float, float] | Mapping[int, float], widest: float
) -> tuple[list[float], list[float]]:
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


def _axes(figure: Figure, unit: str, first: int, last: int) -> Axes:
    axes = figure.subplots()
    last = max(last, first + 6)
    days = dates.each_day(date.fromordinal(first), date.fromordinal(last))
    if len(days) <= 45:
        ticks = days[:: -(-len(days) // 6)]
    else:
        ticks = [day for day in days if day.day == 1 or (day.day == 15 and len(days) <= 100)]
        ticks = ticks[:: 1 + (days[-1] - days[0] > timedelta(days=210))]
    axes.set_xticks([day.toordinal() for day in ticks], map(dates.short, ticks))
    axes.set(xlim=(first - 1, last + 1), ylabel=unit)
    axes.grid(axis="y")
    thousands(axes.yaxis)
    return axes


def _finish(figure: Figure, axes: Axes, *, whole: bool = False) -> None:
    axes.yaxis.set_major_locator(MaxNLocator(5, integer=whole, steps=[1, 2, 5, 10]))
    if labels := axes.get_legend_handles_labels()[1]:
        columns = 4 if sum(map(len, labels)) < 45 else 2
        figure.legend(loc="outside lower center", ncols=columns, handlelength=1.5)
