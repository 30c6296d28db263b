"""This season and its forecast against earlier ones, and how the forecast has moved."""

from datetime import date

from fieldapp.analysis.forecast.result import Interval
from fieldapp.reports.charts import chart
from fieldapp.reports.charts.chart import (
    BLUE,
    DASHED,
    EARLIER,
    GREEN,
    ORANGE,
    RED,
    Chart,
    Mark,
    by_day,
)
from fieldapp.station.studies.outlook import Outlook
from schemas.dates import short


def season(outlook: Outlook) -> Chart:
    curves, goal, label = outlook.curves(), outlook.goal, outlook.forecast.calendar.label
    marks = [
        Mark("line", *by_day(fish), EARLIER, "Earlier seasons", label(year), width=0.7)
        for year, fish in curves.earlier.items()
    ]
    if goal and goal[0] < curves.top(goal):
        marks.insert(0, Mark("level", ys=goal, colour=GREEN, label="Escapement goal", fill=0.12))
    marks += _band(curves.ahead, "Forecast")
    counted = by_day(curves.counted, broken=True)
    marks.append(
        Mark("line", *counted, BLUE, f"{outlook.label}, counted", outlook.label, width=2.2)
    )
    axis = chart.days(*curves.span() or (outlook.day, outlook.day))
    return Chart(
        f"{outlook.dataset}: the count of {outlook.label} through {short(outlook.forecast.day)} "
        "and its forecast, against earlier seasons. Much larger seasons run off the top.",
        [chart.panel(marks, axis, "Cumulative fish", top=curves.top(goal))],
    )


def record(outlook: Outlook) -> Chart:
    past = outlook.record()
    marks = _band({one.day: one.run for one in past}, "Final run as forecast that day")
    marks.append(Mark("dots", marks[-1].xs, marks[-1].ys, RED, width=1.5))
    marks.append(
        Mark("line", *by_day({one.day: one.counted for one in past}), BLUE, "Counted", "Counted")
    )
    panel = chart.panel(marks, chart.days(past[0].day, past[-1].day), "Fish")
    return Chart("The final run as it was forecast on each day.", [panel], 2.2)


def _band(fish: dict[date, Interval[float]], label: str) -> list[Mark]:
    days, likely = by_day({day: one.likely for day, one in fish.items()})
    low, high = [one.low for one in fish.values()], [one.high for one in fish.values()]
    return [
        Mark("band", days, high, ORANGE, "80% interval", base=low, fill=0.3),
        Mark("line", days, [round(one) for one in likely], RED, label, "Forecast", dashes=DASHED),
    ]
