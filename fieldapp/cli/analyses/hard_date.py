"""The 1% rule analysis."""

from __future__ import annotations

import json
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

import click

from fieldapp.cli.context import (
    CliContext,
    from_season_option,
    json_option,
    notice,
    pass_cli,
    result,
)
from fieldapp.cli.file_options import file_options, refuse_without_a_file, season_start_option
from fieldapp.cli.output import output_option
from fieldapp.cli.printing import print_sentences, print_tables, report_option, write_files
from fieldapp.files.options import Options as FileOptions
from schemas.errors import Refusal
from schemas.seasons import YEARS, Calendar

if TYPE_CHECKING:
    from fieldapp.analysis.hard_date.analyse import HardDate
    from fieldapp.station.studies.dataset import Dataset


@click.command("hard-date")
@click.argument("file", required=False, type=click.Path(path_type=Path))
@click.option("--species", help="Default: the file's only one, or the first with a 1% rule.")
@click.option("--since", metavar="YEAR", help="Summarise from this season; all fill the gaps.")
@click.option("--until", metavar="YEAR", help="Summarise up to this season.")
@click.option("--without", metavar="YEAR,YEAR", multiple=True, help="Leave these out altogether.")
@click.option("--share", metavar="PERCENT", help="Of the run, to be counted. Default: 95.")
@click.option("--confidence", metavar="PERCENT", help="Of seasons, in which it is. Default: 95.")
@click.option("--threshold", metavar="PERCENT", help="Of the rule. Default: the plan's, else 1.")
@json_option
@output_option
@report_option("html", "the report, with its figures")
@report_option("xlsx", "the tables as a workbook")
@click.option(
    "--tables",
    metavar="FOLDER",
    type=click.Path(file_okay=False, path_type=Path),
    help="Also write each table as a CSV file.",
)
@click.option("--adopt", is_flag=True, help="Put the hard date in the station's plan.")
@from_season_option
@season_start_option
@file_options
@pass_cli
def hard_date(
    cli: CliContext,
    /,
    file: Path | None,
    species: str | None,
    without: tuple[str, ...],
    as_json: bool,
    html: Path | None,
    xlsx: Path | None,
    tables: Path | None,
    adopt: bool,
    since_season: int | None,
    calendar: Calendar | None,
    options: FileOptions,
    **typed: str | None,
) -> None:
    """Work out the date through which the weir must stay in.

    This is the 1% rule analysis of FILE, which has daily counts of several seasons, or without
    one of the station's own seasons.

    Example: fieldapp hard-date counts.csv --since 2012 --html report.html
    """
    from fieldapp.analysis.hard_date.options import Options
    from fieldapp.files.series import read_series
    from fieldapp.station.studies import hard_date as studies
    from fieldapp.station.studies.dataset import Dataset

    if since_season and not adopt:
        raise Refusal("--from-season goes with --adopt. --since chooses the seasons to sum up.")
    typed["without"] = ",".join(without)
    station = cli.open() if adopt or not file else None
    try:
        if file:
            calendar = calendar or (station.calendar if station else YEARS)
            series = read_series(file, replace(options, species=species), calendar)
            species = series.species
            dataset = Dataset(file.name, series.name if species else "", tuple(series.notices))
            dataset, found = studies.study_counts(
                dataset, series.days, Options(calendar=calendar).typed(typed), date.today()
            )
        elif station:
            refuse_without_a_file(options, calendar)
            species = studies.chosen_species(station.plan, species)
            choices = studies.plan_options(station.plan, species).typed(typed)
            dataset, found = studies.study(station, species, choices)
    except Refusal as refusal:
        if refusal.field != "without" or without:
            raise
        raise Refusal(f"{refusal} The option for that is --without YEAR.") from None
    if adopt and not species:
        raise Refusal(f"{dataset.place} does not name its species. Give --species to adopt.")
    write_files(_reports(dataset, found, html, xlsx, tables), file)
    _print(dataset, found, as_json)
    if station and species:
        if adopt:
            studies.adopt(station, species, dataset, found, since_season)
        day = station.calendar.renumbered(found.hard_day, found.calendar)
        notice(studies.plan_sentence(station.plan, species, day, "--adopt"))


def _reports(
    dataset: Dataset, found: HardDate, html: Path | None, xlsx: Path | None, folder: Path | None
) -> dict[Path, bytes]:
    if not (html or xlsx or folder):
        return {}
    from fieldapp.reports.hard_date import report
    from fieldapp.reports.hard_date.tables import every_table

    files = {}
    if html:
        files[html] = report.html(dataset, found).encode()
    if xlsx:
        files[xlsx] = report.xlsx(dataset, found)
    if folder:
        files |= {folder / f"{one.name}.csv": one.csv_file() for one in every_table(found)}
    return files


def _print(dataset: Dataset, found: HardDate, as_json: bool) -> None:
    from fieldapp.reports.hard_date import as_json as hard_date_json
    from fieldapp.reports.hard_date import tables as hard_date_tables
    from fieldapp.reports.hard_date import words

    if as_json:
        result(json.dumps(hard_date_json.as_json(dataset, found), indent=2))
    else:
        result(f"{words.heading(dataset, found)}\n\n{words.headline(found)}")
        print_sentences(words.findings(found))
        print_tables([hard_date_tables.caught(found), hard_date_tables.end_days(found)])
        result("")
    for caution in words.cautions(dataset, found):
        notice(caution)
