"""Forecasts of several runs together: stations, files of counts, or tagged streams."""

from __future__ import annotations

import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from fieldapp.analysis.forecast.result import METHODS, Method
from fieldapp.cli.context import DATE, CliContext, json_option, notice, pass_cli, result
from fieldapp.cli.file_options import file_options, season_start_option
from fieldapp.cli.output import output_option
from fieldapp.cli.printing import print_sentences, print_tables
from fieldapp.files.options import DATE_ORDERS, DECIMAL_MARKS, Options
from schemas import dates
from schemas.errors import Refusal
from schemas.seasons import YEARS, Calendar
from schemas.text import one_line, plural

if TYPE_CHECKING:
    from fieldapp.analysis.forecast.methods.tags import Release
    from fieldapp.analysis.forecast.seasons import Passage

_FILE = click.Path(path_type=Path)
_weight_option = click.option(
    "--weight", "weights", metavar="NAME=WEIGHT", multiple=True, help="Default: 1. Repeatable."
)
_score_option = click.option(
    "--score", is_flag=True, help="Also score the forecasts against the season as it turned out."
)


@click.command()
@click.argument("runs", nargs=-1, required=True, metavar="RUN...")
@click.option("--species", help="Default: each station's first with counts, each file's only one.")
@click.option("--date", "day", type=DATE, help="Default: the latest day that any of them counted.")
@click.option("--method", type=click.Choice(METHODS), default="best", show_default=True)
@_weight_option
@_score_option
@json_option
@output_option
@season_start_option
@file_options
@pass_cli
def composite(
    cli: CliContext,
    /,
    runs: tuple[str, ...],
    species: str | None,
    day: date | None,
    calendar: Calendar | None,
    options: Options,
    **shown: Any,
) -> None:
    """Forecast the timing of several runs together.

    Each RUN is the id of a station in the data folder, or a file of daily counts.

    Example: fieldapp composite deshka willow.csv --species chinook --weight deshka=2
    """
    from fieldapp.analysis.forecast.seasons import Passage
    from fieldapp.files.series import read_series
    from fieldapp.station.studies.outlook import chosen_species, last_finished, passage_of

    passages, finished, kinds = {}, [], set()
    files = [run for run in runs if Path(run).suffix or Path(run).is_file()]
    calendar = _shared_calendar(cli, [run for run in runs if run not in files], calendar)
    for run in runs:
        if run in files:
            series = read_series(Path(run), replace(options, species=species), calendar)
            passages[run] = Passage(series.days, calendar=calendar)
            finished.append(max(series.days))
            kinds.add(series.species)
            for line in series.notices:
                notice(f"{run}: {line}")
            continue
        with cli.home.open(run) as station:
            kinds.add(own := chosen_species(station, species))
            passages[run] = passage_of(station, own)
            if counts := passages[run].counts:
                finished.append(last_finished(station, own, max(counts)))
    if len(kinds - {""}) > 1:
        notice(f"This composite mixes {', '.join(sorted(kinds - {''}))}. --species chooses one.")
    _forecast(passages, day or max(finished, default=date.today()), None, **shown)


def _shared_calendar(cli: CliContext, stations: Sequence[str], given: Calendar | None) -> Calendar:
    starts = {"--season-start": given} if given else {}
    for name in stations:
        with cli.home.open(name) as station:
            starts[name] = station.calendar
    if len(set(starts.values())) > 1:
        each = ", ".join(f"{name} {start}" for name, start in starts.items())
        raise Refusal(f"A composite needs seasons that start on the same day, not: {each}.")
    return next(iter(starts.values()), YEARS)


@click.command("tag-forecast")
@click.argument("detections", type=_FILE)
@click.option("--tagged", type=_FILE, metavar="FILE", help="Numbers tagged, by year.")
@click.option("--spill", type=_FILE, metavar="FILE", help="Percent of the river spilled, by day.")
@click.option("--group", help="The one to read, of files with a column of groups.")
@click.option("--detector", "detectors", multiple=True, help="Default: all. Repeatable.")
@click.option(
    "--stream",
    "streams",
    metavar="SITE",
    multiple=True,
    help="A release site; several make a composite. Default: all sites pooled.",
)
@click.option("--date", "day", type=DATE, help="Default: the day of the latest detection.")
@click.option("--method", type=click.Choice(METHODS), default="realtime", show_default=True)
@_weight_option
@_score_option
@json_option
@output_option
@click.option("--date-order", type=click.Choice(DATE_ORDERS), help="If 6/7/2023 is ambiguous.")
@click.option("--decimal", type=click.Choice(DECIMAL_MARKS), help="If 2,146 is ambiguous.")
def tag_forecast(
    detections: Path,
    tagged: Path | None,
    spill: Path | None,
    group: str | None,
    detectors: tuple[str, ...],
    streams: tuple[str, ...],
    day: date | None,
    date_order: str | None,
    decimal: str | None,
    **shown: Any,
) -> None:
    """Forecast a smolt migration from tag detections at a dam.

    Example: fieldapp tag-forecast detections.csv --tagged tagged.csv --spill spill.csv
    """
    from fieldapp.analysis.forecast.methods.tags import release, tag_passage
    from fieldapp.files.tags.tag_files import Choice, read_spill, read_streams

    options = Options(date_order=date_order, decimal=decimal)
    found = read_streams(detections, tagged, Choice(group, detectors, streams), options)
    spilled = read_spill(spill, options) if spill else {}
    days = {when for stream in found.values() for when in stream.detections}
    day = day or max(days)
    if spill and (dry := sorted(when for when in days if when <= day and when not in spilled)):
        years = ", ".join(map(str, sorted({when.year for when in dry})))
        notice(f"Not adjusted, for want of a spill figure: {plural(len(dry), 'day')} of {years}.")
    passages = {name: tag_passage(stream, spilled, day.year) for name, stream in found.items()}
    releases = {name: release(stream, day.year) for name, stream in found.items()}
    _forecast(passages, day, releases, **shown)
    if spill and not shown["as_json"]:
        print_sentences(["Detected and Final run are adjusted for spill; Expected is not."])


def _forecast(
    passages: Mapping[str, Passage],
    day: date,
    releases: Mapping[str, Release | None] | None,
    method: Method,
    weights: Sequence[str],
    score: bool,
    as_json: bool,
) -> None:
    from fieldapp.analysis.forecast.composite import Composite
    from fieldapp.analysis.forecast.forecaster import Forecaster
    from fieldapp.reports.forecast import as_json as forecast_json
    from fieldapp.reports.forecast import composite as report
    from fieldapp.reports.forecast import tables as forecast_tables
    from fieldapp.reports.forecast.words import aligned

    members = {
        name: Forecaster(passage, passage.calendar.season_of(day), method)
        for name, passage in passages.items()
    }
    together = Composite(members, _weights(weights, list(members)))
    seen, scores = together.on(day), together.scores() if score else None
    if as_json:
        figures = forecast_json.composite_json(seen, scores)
        for name, one in (releases or {}).items():
            figures["members"][name]["release"] = report.release_json(one)
        result(json.dumps(figures, indent=2))
        return
    title = "Composite" if len(members) > 1 else one_line(*members)
    result(f"{title}: forecast through {dates.long(day)}, method {method}\n\n")
    if not seen.share:
        print_sentences(["Too early to forecast: too little of the run has passed."])
    print_sentences(aligned(report.facts(seen)))
    what, counted = ("Stream", "Detected") if releases else ("Run", "Counted")
    print_tables([report.members(seen, what, counted)])
    if releases and any(releases.values()):
        print_tables([report.releases(releases)])
    elif releases:
        print_sentences(report.releases(releases).notes)
    if scores:
        each, whole = scores
        print_tables([forecast_tables.scores(what, each | {title: whole})])


def _weights(typed: Sequence[str], names: Sequence[str]) -> dict[str, float]:
    weights = dict.fromkeys(names, 1.0)
    for text in typed:
        name, _, number = text.rpartition("=")
        try:
            weight = float(number)
        except ValueError:
            weight = math.nan
        if name not in weights or not 0 < weight < 1e12:
            raise Refusal(
                f'--weight "{one_line(text)}" is not one of {", ".join(names)} with a number over '
                f"0, such as {names[0]}=2."
            )
        weights[name] = weight
    return weights
