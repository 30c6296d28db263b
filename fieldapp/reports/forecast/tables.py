"""The record of forecasts, scores and the replay of advice, as tables."""

from collections.abc import Mapping, Sequence
from dataclasses import astuple
from typing import TYPE_CHECKING

from fieldapp.analysis.forecast.result import METHODS, PastForecast
from fieldapp.reports.forecast import words
from fieldapp.reports.tables import Cell, Column, Table
from fieldapp.station.studies.sampling_advice import Replay
from schemas.dates import short
from schemas.plan import Sampling

if TYPE_CHECKING:
    from fieldapp.analysis.forecast.backtest import Backtest, Score

_MAD = "MAD is the mean error of the share passed, in percentage points."
_HELD = "Held is the percent of days between 5% and 95% passage inside the 80% interval."


def record(past: Sequence[PastForecast]) -> Table:
    """Latest first."""
    return Table(
        "forecasts",
        "Each day's forecast, from the counts through that day",
        [
            Column("Day"),
            Column("Counted", 0),
            *(Column(name, 1) for name in ("Passed, %", "Low", "High")),
            *(Column(name, 0) for name in ("Final run", "Low", "High")),
        ],
        [
            [
                short(one.day),
                one.counted,
                *(100 * share for share in astuple(one.share)),
                *(words.rounded(fish, one.counted) for fish in astuple(one.run)),
            ]
            for one in reversed(past)
        ],
        ["Low and high are the ends of the 80% interval."],
    )


def scores(what: str, by_name: Mapping[str, "Score"]) -> Table:
    columns = [Column(name, 2) for name in ("MAD", "First half", "Last half")]
    return Table(
        "scores",
        "Scores",
        [Column(what), *columns, Column("Held", 0)],
        [
            [name, one.mad, one.first_half, one.last_half, one.coverage and 100 * one.coverage]
            for name, one in by_name.items()
        ],
        [_MAD, _HELD],
    )


def methods(result: "Backtest") -> Table:
    overall = {str(method): result.overall(method) for method in METHODS}
    table, plans = scores("Method", overall), overall["average"].mad
    ratios = (one.mad / plans if plans else None for one in overall.values())
    return Table(
        table.name,
        table.caption,
        [*table.columns, Column("Of average", 2)],
        [[*row, ratio] for row, ratio in zip(table.rows, ratios, strict=True)],
        table.notes,
    )


def seasons(result: "Backtest") -> Table:
    return Table(
        "seasons",
        "MAD by season",
        [Column("Season"), *(Column(method, 2) for method in METHODS)],
        [
            [result.calendar.cell(year), *(one[method].mad for method in METHODS)]
            for year, one in result.scores.items()
        ],
    )


def predictions(result: "Backtest") -> Table:
    return Table(
        "predictions",
        "",
        [Column(name) for name in ("date", "method", "share", "share_low", "share_high")],
        [
            [day, method, *(round(x, 6) for x in (share.likely, share.low, share.high))]
            for day, method, share in result.predictions()
        ],
    )


def replays(sampling: Sampling, replayed: Sequence[Replay]) -> Table:
    rows: list[list[Cell]] = [
        [one.season, one.run, one.fixed, one.advised, ", ".join(map(str, one.rates.values()))]
        for one in replayed
    ]
    fixed = sum(one.fixed >= sampling.goal for one in replayed)
    advised = sum(one.advised >= sampling.goal for one in replayed)
    return Table(
        "replay",
        "Samples, had the crew met each day's target as far as that day's fish allowed",
        [
            Column("Season"),
            *(Column(name, 0) for name in ("Run", f"At 1 in {sampling.rate}", "With advice")),
            Column("Rates advised"),
        ],
        rows,
        [
            f"The advice reaches {sampling.goal:,} in {advised} of {len(replayed)} seasons; "
            f"1 in {sampling.rate} does in {fixed}."
        ],
    )
