"""Each season's escapement."""

import json
from dataclasses import replace
from pathlib import Path

import click

from fieldapp.analysis.escapement.result import read_method
from fieldapp.cli.context import SEASON, CliContext, json_option, notice, pass_cli, result
from fieldapp.cli.file_options import file_options, refuse_without_a_file, season_start_option
from fieldapp.cli.output import output_option
from fieldapp.cli.printing import print_sentences, print_tables, report_option, write_files
from fieldapp.files.options import Options
from schemas.seasons import YEARS, Calendar


@click.command()
@click.argument("file", required=False, type=click.Path(path_type=Path))
@click.option("--species", help="Default: the file's only one, or the plan's first with counts.")
@click.option("--season", type=SEASON, help="Only this one, with its gaps. Default: all.")
@click.option("--method", default="best", metavar="best|linear|mean-timing", help="For the gaps.")
@json_option
@output_option
@report_option("html", "the report, with the tables of all years")
@report_option("xlsx", "those tables, and every gap and day, as a workbook")
@season_start_option
@file_options
@pass_cli
def escapement(
    cli: CliContext,
    /,
    file: Path | None,
    species: str | None,
    season: int | None,
    method: str,
    as_json: bool,
    html: Path | None,
    xlsx: Path | None,
    calendar: Calendar | None,
    options: Options,
) -> None:
    """Each season's total, with the fish missed in its gaps.

    It reads FILE, which has daily counts, or without one the station's own seasons.

    Example: fieldapp escapement --species coho --season 2011
    """
    from fieldapp.reports.escapement import as_json as escapement_json
    from fieldapp.reports.escapement import tables, words
    from fieldapp.station.studies.dataset import Dataset
    from fieldapp.station.studies.escapement import study

    filling = read_method(method)
    if file:
        from fieldapp.files.series import read_passages

        series = read_passages(file, replace(options, species=species), calendar or YEARS)
        dataset = Dataset(file.name, series.name if series.species else "")
        found = study.of_a_file(
            dataset, series.species, series.passages, calendar or YEARS, season, filling
        )
        for line in series.notices:
            notice(line)
    else:
        from fieldapp.station.studies.outlook import chosen_species

        refuse_without_a_file(options, calendar)
        station = cli.open()
        found = study.of_a_station(station, chosen_species(station, species), season, filling)
    if html or xlsx:
        from fieldapp.reports.escapement.report import document

        files = {html: document(found).html().encode()} if html else {}
        write_files(files | ({xlsx: document(found, every_day=True).xlsx()} if xlsx else {}), file)
    if as_json:
        result(json.dumps(escapement_json.as_json(found), indent=2))
        return
    latest = max(found.seasons)
    result(words.heading(found))
    if len(found.seasons) > 1:
        print_tables([tables.totals(found)])
    print_sentences(["", words.headline(found, latest), *words.findings(found, latest)])
    if (gaps := tables.gaps(found, season)).rows:
        print_tables([gaps])
        print_sentences([words.REAL_FLOODS])
