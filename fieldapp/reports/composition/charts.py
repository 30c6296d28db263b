"""The figures of a season's composition."""

from collections import Counter
from collections.abc import Mapping, Sequence
from datetime import date

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from fieldapp.analysis.composition.estimates import ALL
from fieldapp.analysis.composition.fish import Fish
from fieldapp.analysis.composition.proportions import Composition
from fieldapp.reports.composition.tables import SEX_NAMES
from fieldapp.reports.figures import BLUE, GREY, INK, ORANGE, Chart
from schemas import dates
from schemas.text import joined

_COLOURS = {"F": ORANGE, "M": BLUE, "U": GREY}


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
        return list(100 * running / running[-1])

    def draw(figure: Figure) -> None:
        axes, at = figure.subplots(), [day.toordinal() for day in days]
        axes.plot(at, percent(result.passage), color=BLUE, label=f"Passage ({passage:,.0f} fish)")
        axes.plot(at, percent(sampled), "--", color=INK, label=f"Samples ({len(result.fish):,})")
        for index, stratum in enumerate(strata[:-1]):
            label = None if index else "Between strata"
            axes.axvline(stratum.last.toordinal() + 0.5, color=GREY, lw=0.8, ls=":", label=label)
        axes.set(
            ylabel="Cumulative percent",
            xlabel=f"Date in {joined(sorted({str(day.year) for day in days}))}",
        )
        ticks = days[:: 1 + len(days) // 9 if len(days) < 28 else 7 * (1 + len(days) // 63)]
        axes.set_xticks([day.toordinal() for day in ticks], map(dates.short, ticks))
        figure.legend(loc="outside upper center", ncols=3)

    return Chart(
        "Cumulative samples against cumulative passage. "
        "Sampling in proportion to the run would lay one line on the other.",
        draw,
    )


def _ages(result: Composition) -> Chart | None:
    if (breakdown := result.age) is None:
        return None
    sexes = [sex for sex in _COLOURS if any(one.sex == sex for one in breakdown.estimates)]

    def draw(figure: Figure) -> None:
        axes, width = figure.subplots(), 0.7 / len(sexes)
        for index, sex in enumerate(sexes):
            shares = [
                one.proportion.times(100)
                for one in breakdown.estimates
                if one.sex == sex and one.age != ALL
            ]
            reach = [
                [0 if one.low is None else one.value - one.low for one in shares],
                [0 if one.high is None else one.high - one.value for one in shares],
            ]
            axes.bar(
                np.arange(len(shares)) + (index - (len(sexes) - 1) / 2) * width,
                [one.value for one in shares],
                width,
                yerr=np.abs(reach),
                error_kw={"lw": 0.8, "capsize": 2, "ecolor": INK},
                color=_COLOURS[sex],
                label=SEX_NAMES[sex],
            )
        axes.set_xticks(range(len(breakdown.classes)), breakdown.classes)
        axes.set(xlabel="Age", ylabel="Percent of the run")
        figure.legend(loc="outside upper center", ncols=len(sexes))

    level = 100 * result.design.confidence
    return Chart(f"Age and sex composition, with {level:g}% intervals.", draw, 3)


def _lengths_by_sex(result: Composition) -> Chart | None:
    panels = {SEX_NAMES[sex]: [one for one in result.fish if one.sex == sex] for sex in _COLOURS}
    return _histograms(result, "Lengths of the sampled fish by sex.", panels)


def _lengths_by_age(result: Composition) -> Chart | None:
    ages = result.age.classes if result.age else ()
    panels = {f"Age {age}": [one for one in result.fish if one.age == age] for age in ages}
    return _histograms(result, "Lengths of the sampled fish by age and sex.", panels)


def _histograms(
    result: Composition, description: str, panels: Mapping[str, Sequence[Fish]]
) -> Chart | None:
    measured = {name: fish for name, fish in panels.items() if _lengths(fish)}
    if not measured:
        return None
    every = _lengths(result.fish)
    low, high = min(every), max(every)
    # Multiples of 5 mm, or lengths measured to the half centimetre would make a comb.
    step = next(step for step in (10, 20, 25, 50, 100) if (high - low) / step <= 40)
    edges = np.arange(low // step, high // step + 2) * step

    def draw(figure: Figure) -> None:
        rows = figure.subplots(len(measured), sharex=True, sharey=True, squeeze=False)[:, 0]
        keys = {}
        for axes, (name, fish) in zip(rows, measured.items(), strict=True):
            below = np.zeros(len(edges) - 1)
            for sex, colour in _COLOURS.items():
                if lengths := _lengths([one for one in fish if one.sex == sex]):
                    counts = np.histogram(lengths, edges)[0]
                    keys[sex] = axes.bar(
                        edges[:-1],
                        counts,
                        step,
                        below,
                        align="edge",
                        color=colour,
                        ec="white",
                        lw=0.4,
                    )
                    below = below + counts
            axes.set_title(f"{name} (n = {below.sum():,.0f})", pad=3)
            axes.yaxis.set_major_locator(MaxNLocator(4, integer=True, steps=[1, 2, 5, 10]))
        rows[-1].set_xlabel(f"Length, mm ({result.length_kind})")
        rows[-1].set_ylim(0, 1.05 * max(axes.dataLim.y1 for axes in rows))
        figure.supylabel("Fish sampled")
        names = [SEX_NAMES[sex] for sex in keys]
        if names != list(measured):
            figure.legend(keys.values(), names, loc="outside upper center", ncols=len(keys))

    return Chart(
        f"{description} Bars are {step} mm wide.", draw, min(8.5, 0.8 + 1.2 * len(measured))
    )


def _lengths(fish: Sequence[Fish]) -> list[float]:
    return [one.length_mm for one in fish if one.length_mm is not None]
