"""Composite runs and tagged streams, in words and tables."""

from collections.abc import Mapping
from typing import Any

from fieldapp.analysis.forecast.composite import CompositeForecast
from fieldapp.analysis.forecast.history import FEWEST_SEASONS
from fieldapp.analysis.forecast.methods.tags import Release
from fieldapp.reports.forecast import words
from fieldapp.reports.tables import Cell, Column, Table


def facts(composite: CompositeForecast) -> list[tuple[str, str]]:
    if not (share := composite.share):
        return []
    return [
        ("Passed", f"{words.percent(share.likely)} ({words.share_range(share)})"),
        *((f"{milestone}% by", words.about(day)) for milestone, day in composite.dates.items()),
    ]


def members(composite: CompositeForecast, what: str, counted: str) -> Table:
    rows: list[list[Cell]] = []
    notes = []
    for name, member in composite.members.items():
        forecast, figures = member.forecast, member.forecast.figures
        shown = ["too early", "", ""]
        if figures:
            share, run = figures.share, words.fish(figures.run.likely, forecast.counted)
            shown = [words.percent(share.likely), words.share_range(share), run]
        rows.append([name, member.weight, len(forecast.seasons), forecast.counted, *shown])
        if not member.weight:
            few = len(forecast.seasons) < FEWEST_SEASONS
            notes.append(f"{name} is left out: {forecast.too_early if few else 'no count yet'}.")
        notes += [f"{name}: {gaps}"] if (gaps := words.gaps(forecast)) else []
    numbers = [Column("Weight", 2), Column("Seasons", 0), Column(counted, 0)]
    texts = map(Column, ("Passed", "80% interval", "Final run"))
    return Table("members", f"By {what.lower()}", [Column(what), *numbers, *texts], rows, notes)


def releases(by_stream: Mapping[str, Release | None]) -> Table:
    rows: list[list[Cell]] = [
        [
            name,
            one.tagged,
            100 * one.recapture.rate,
            "pooled" if one.recapture.pooled else "averaged",
            one.recapture.p,
            one.detections,
        ]
        for name, one in by_stream.items()
        if one
    ]
    notes = ["p is of the chi-square test that the earlier years had one recapture rate."] * bool(
        rows
    )
    if untagged := [name for name, one in by_stream.items() if not one]:
        notes.append(
            f"Without numbers tagged for this year and an earlier one, the mean of earlier totals "
            f"is expected: {', '.join(untagged)}."
        )
    columns = [Column("Stream"), Column("Tagged", 0), Column("Recapture %", 2), Column("Years")]
    return Table(
        "releases",
        "Expected detections",
        [*columns, Column("p", 4), Column("Expected", 1)],
        rows,
        notes,
    )


def release_json(release: Release | None) -> dict[str, Any] | None:
    if not release:
        return None
    recapture = release.recapture
    return {
        "tagged": release.tagged,
        "recapture_rate": round(recapture.rate, 5),
        "pooled": recapture.pooled,
        "p": recapture.p and round(recapture.p, 5),
        "expected": round(release.detections, 2),
    }
