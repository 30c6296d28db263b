"""The figures of a season's composition."""

from collections import Counter
from collections.abc import Mapping, Sequence
from datetime import date

import numpy as np

from fieldapp.analysis.composition.estimates import ALL
from fieldapp.analysis.composition.fish import Fish
from fieldapp.analysis.composition.proportions import Composition
from fieldapp.reports.charts import chart
from fieldapp.reports.charts.chart import BLUE, DASHED, DOTTED, GREY, INK, Axis, Chart, Mark
from fieldapp.reports.charts.lengths import SEX_LOOKS, histograms
from fieldapp.reports.composition.tables import SEX_NAMES
from schemas import dates
from schemas.text import joined


def every_chart(result: Composition) -> list[Chart]:
    charts = (_sampling(result), _ages(result), _lengths_by_sex(result), _lengths_by_age(result))
    return [chart for chart in charts if chart]


def _sampling(result: Composition) -> Chart | None:
    passage = sum(result.passage.values())
    if passage <= 0:
        return None
    strata = result.breakdowns[0].strata
    days = dates.each_day(strata[0].first, strata[-1].last)
    sampled = Counter(one.day for one in result.fish)

    def percent(daily: Mapping[date, float]) -> list[float]:
        running = np.cumsum([daily.get(day, 0) for day in days])
        return [float(one) for one in 100 * running / running[-1]]

    at, years = [day.toordinal() for day in days], joined(sorted({str(d.year) for d in days}))
    between = [stratum.last.toordinal() + 0.5 for stratum in strata[:-1]]
    marks = [
        Mark(
            "line",
            at,
            percent(result.passage),
            BLUE,
            f"Passage ({passage:,.0f} fish)",
            "Passage, %",
        ),
        Mark(
            "line",
            at,
            percent(sampled),
            INK,
            f"Samples ({len(result.fish):,})",
            "Samples, %",
            dashes=DASHED,
        ),
        Mark("upright", between, (), GREY, "Between strata", width=0.8, dashes=DOTTED),
    ]
    axis = chart.days(days[0], days[-1], label=f"Date in {years}")
    return Chart(
        "Cumulative samples against cumulative passage. "
        "Sampling in proportion to the run would lay one line on the other.",
        [chart.panel(marks, axis, "Cumulative percent", most=6)],
    )


def _ages(result: Composition) -> Chart | None:
    if (breakdown := result.age) is None:
        return None
    sexes = [sex for sex in SEX_LOOKS if any(one.sex == sex for one in breakdown.estimates)]
    width, marks = 0.7 / len(sexes), []
    for index, sex in enumerate(sexes):
        own = (one for one in breakdown.estimates if one.sex == sex and one.age != ALL)
        shares, (colour, fill) = [one.proportion.times(100) for one in own], SEX_LOOKS[sex]
        at = [n + (index - (len(sexes) - 1) / 2) * width for n in range(len(shares))]
        tops = [one.value for one in shares]
        marks.append(Mark("bars", at, tops, colour, SEX_NAMES[sex], width=width, fill=fill))
        marks += [
            Mark("line", (x, x), (one.low, one.high), INK, width=0.8)
            for x, one in zip(at, shares, strict=True)
            if one.low is not None and one.high is not None
        ]
    axis = Axis(
        -0.6,
        len(breakdown.classes) - 0.4,
        dict(enumerate(breakdown.classes)),
        "Age",
    )
    return Chart(
        f"Age and sex composition, with {100 * result.design.confidence:g}% intervals.",
        [chart.panel(marks, axis, "Percent of the run")],
        2.5,
    )


def _lengths_by_sex(result: Composition) -> Chart | None:
    panels = {SEX_NAMES[sex]: [one for one in result.fish if one.sex == sex] for sex in SEX_LOOKS}
    return _histograms(result, "Lengths of the sampled fish by sex.", panels)


def _lengths_by_age(result: Composition) -> Chart | None:
    ages = result.age.classes if result.age else ()
    panels = {f"Age {age}": [one for one in result.fish if one.age == age] for age in ages}
    return _histograms(result, "Lengths of the sampled fish by age and sex.", panels)


def _histograms(
    result: Composition, description: str, panels: Mapping[str, Sequence[Fish]]
) -> Chart | None:
    measured = {
        name: [(one.sex, one.length_mm) for one in fish if one.length_mm is not None]
        for name, fish in panels.items()
    }
    return histograms(description, measured, f"Length, mm ({result.length_kind})")
