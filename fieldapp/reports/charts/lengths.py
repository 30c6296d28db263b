"""Histograms of the lengths of sampled fish."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from fieldapp.reports.charts import chart
from fieldapp.reports.charts.chart import BLUE, GREY, ORANGE, Chart, Mark

SEX_NAMES = {"F": "Female", "M": "Male", "U": "Unsexed"}
SEX_LOOKS = {"F": (ORANGE, 0.45), "M": (BLUE, 1.0), "U": (GREY, 0.15)}
"""The colour and the fill."""


def histograms(
    description: str,
    panels: Mapping[str, Sequence[tuple[str, float]]],
    label: str,
    flagged: Sequence[Mark] = (),
) -> Chart | None:
    """A panel for each name that has any fish, each a sex and a length, all on one scale."""
    every = [length for fish in panels.values() for _, length in fish]
    if not every:
        return None
    low, high = min(every), max(every)
    # Multiples of 5 mm, or lengths measured to the half centimetre would make a comb.
    step = next(step for step in (10, 20, 25, 50, 100) if (high - low) / step <= 40)
    bins = range(int(low // step), int(high // step) + 1)
    axis = chart.numbers(step * (bins[0] - 1), step * (bins[-1] + 2), most=7)
    stacks = {name: _stacked(fish, bins, step) for name, fish in panels.items() if fish}
    top = max(max(marks[-1].ys) for marks in stacks.values())
    drawn = [
        chart.panel(
            [*marks, *flagged], axis, "Fish", f"{name} (n = {len(panels[name]):,})", top=top, most=4
        )
        for name, marks in stacks.items()
    ]
    drawn[-1] = replace(drawn[-1], x=replace(axis, label=label))
    return Chart(f"{description} Bars are {step} mm wide.", drawn, 1.2 if len(drawn) > 1 else 2)


def _stacked(fish: Sequence[tuple[str, float]], bins: range, step: int) -> list[Mark]:
    counts = Counter((sex, length // step) for sex, length in fish)
    middles, below, marks = [step * (one + 0.5) for one in bins], [0] * len(bins), []
    for sex, (colour, fill) in SEX_LOOKS.items():
        tops = [base + counts[sex, one] for base, one in zip(below, bins, strict=True)]
        if tops != below:
            marks.append(
                Mark(
                    "bars",
                    middles,
                    tops,
                    colour,
                    SEX_NAMES[sex],
                    base=below,
                    width=0.92 * step,
                    fill=fill,
                )
            )
        below = tops
    return marks
