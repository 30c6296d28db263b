"""A station's forecast, and the scores of the methods."""

from __future__ import annotations

import json
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

import click

from fieldapp.analysis.forecast.result import METHODS, Method
from fieldapp.cli.context import (
    CliContext,
    by_option,
    date_option,
    day_to_read,
    day_to_write,
    json_option,
    notice,
    pass_cli,
    result,
)
from fieldapp.cli.file_options import file_options, refuse_without_a_file, season_start_option
from fieldapp.cli.output import output_option
from fieldapp.cli.printing import print_sentences, print_tables, report_option, write_files
from fieldapp.files.options import Options
from schemas.errors import Refusal
from schemas.seasons import YEARS, Calendar

if TYPE_CHECKING:
    from fieldapp.analysis.forecast.backtest import Backtest
    from fieldapp.station.station import Station

_PATH = click.Path(dir_okay=False, path_type=Path)


@click.command()
@click.option("--species", help="Default: the plan's first with any counts.")
@date_option
@click.option("--method", type=click.Choice(METHODS), default="best", show_default=True)
@json_option
@output_option
@click.option("--record", is_flag=True, help="Also list the forecasts of earlier days.")
@report_option("html", "the forecast with its charts and record")
@click.option("--accept", is_flag=True, help="Record the advised sampling rate in the plan.")
@by_option
@pass_cli
def forecast(
    cli: CliContext,
    species: str | None,
    day: date | None,
    method: Method,
    as_json: bool,
    record: bool,
    html: Path | None,
    accept: bool,
) -> None:
    """Forecast a run's timing and size, and advise a sampling rate.

    Example: fieldapp forecast --species chinook --date 2023-06-20 --record
    """
    from fieldapp.reports.forecast import as_json as forecast_json
    from fieldapp.reports.forecast import tables as forecast_tables
    from fieldapp.reports.forecast import words
    from fieldapp.station.studies import outlook

    station = cli.open()
    species = outlook.chosen_species(station, species)
    day = day_to_read(station, day_to_write(station, day) if accept else day)
    if accept:
        if method != "best":
            raise Refusal("Sampling advice comes from the default method. Leave out --method.")
        advice = outlook.change_advised(station, species, day)
        outlook.accept_advice(station, species, advice)
        notice(words.accepted(advice))
    seen = outlook.outlook(station, species, day, method)
    if html:
        from fieldapp.reports.forecast.report import page

        write_files({html: page(seen).encode()}, None)
    if as_json:
        result(json.dumps(forecast_json.outlook_json(seen), indent=2))
        return
    result(f"{words.heading(seen)}\n\n")
    if seen.forecast.too_early:
        print_sentences([words.too_early(seen.forecast)])
    print_sentences(words.aligned(words.facts(seen)))
    if seen.advice:
        print_sentences(["", f"Sampling: {' '.join(words.advice_sentences(seen.advice))}"])
    if notes := words.notes(seen):
        print_sentences(["", *notes])
    if record and (past := seen.record()):
        print_tables([forecast_tables.record(past)])
    if seen.advice and seen.advice.is_change:
        notice("\nNothing changes until the advice is accepted: run this again with --accept.")
    elif not seen.forecast.last_counted and seen.forecast.seasons:
        notice(
            f"\nThere is no count yet in {seen.label}. --date gives an earlier season's forecast."
        )


@click.command()
@click.argument("file", required=False, type=click.Path(path_type=Path))
@click.option("--species", help="Default: the file's only one, or the plan's first with counts.")
@click.option("--predictions", metavar="OUT.csv", type=_PATH, help="Write each day's forecast.")
@click.option(
    "--warm-up",
    type=click.IntRange(3, 1000),
    default=10,
    metavar="SEASONS",
    help="How many serve only as history. Default: 10.",
)
@season_start_option
@file_options
@pass_cli
def backtest(
    cli: CliContext,
    /,
    file: Path | None,
    species: str | None,
    predictions: Path | None,
    warm_up: int,
    calendar: Calendar | None,
    options: Options,
) -> None:
    """Score the forecast methods on past seasons.

    It reads FILE, which has daily counts of many seasons, or without one the station's own seasons.
    For a station it also replays the sampling advice.

    Example: fieldapp backtest counts.csv --species chinook --predictions out.csv
    """
    from fieldapp.analysis.forecast import backtest as scoring
    from fieldapp.analysis.forecast.seasons import Passage
    from fieldapp.files.series import read_series
    from fieldapp.reports.forecast import tables as forecast_tables
    from fieldapp.reports.forecast import words as forecast_words
    from fieldapp.station.studies import outlook
    from fieldapp.station.studies.dataset import Dataset

    station = None
    if file:
        series = read_series(file, replace(options, species=species), calendar or YEARS)
        dataset = Dataset(file.name, series.name if series.species else "")
        passage = Passage(series.days, calendar=calendar or YEARS)
        for line in series.notices:
            notice(line)
    else:
        refuse_without_a_file(options, calendar)
        station = cli.open()
        plan, species = station.plan, outlook.chosen_species(station, species)
        dataset = Dataset(plan.name, plan.species_name(species), made_up=plan.made_up)
        passage = outlook.passage_of(station, species)
    today = station.today() if station else date.today()
    found = scoring.backtest(passage, warm_up, _progress, outlook.season_under_way(passage, today))
    if predictions:
        write_files({predictions: forecast_tables.predictions(found).csv_file()}, file)
    years = list(map(passage.calendar.label, found.scores))
    result(f"{dataset}: backtest of {len(years)} of the seasons {years[0]} to {years[-1]}")
    print_tables([forecast_tables.methods(found), forecast_tables.seasons(found)])
    print_sentences(
        ["", forecast_words.left_out(found.left_out, found.calendar) or "No season was left out."]
    )
    if station and species:
        _replay(station, species, found)


def _replay(station: Station, species: str, found: Backtest) -> None:
    from fieldapp.reports.forecast.tables import replays
    from fieldapp.station.studies.outlook import passage_of
    from fieldapp.station.studies.sampling_advice import replay, sampled_at_a_rate

    if sampling := sampled_at_a_rate(station.plan.of(species)):
        passage = passage_of(station, species)
        print_tables([replays(sampling, [replay(passage, y, sampling) for y in found.scores])])


def _progress(done: int, of: int) -> None:
    """One line that grows, so that it also reads well in a log."""
    click.echo(f"Scoring {of} seasons ." if done == 1 else ".", nl=done == of, err=True)
