"""Age, sex and length: the season's estimates, and how many fish to sample for them."""

import json
from pathlib import Path

import click

from fieldapp.cli.context import SEASON, CliContext, json_option, notice, pass_cli, result
from fieldapp.cli.output import csv_result, output_option
from fieldapp.cli.printing import print_sentences, print_tables, report_option, write_files


@click.command()
@click.option("--species", help="Default: the first that was sampled.")
@click.option("--season", type=SEASON, help="Default: the latest sampled.")
@click.option(
    "--strata",
    metavar="DATE,DATE",
    help="The last day of each stratum but the final one. "
    "Default: the plan's sampling periods, else quarters of the passage.",
)
@click.option(
    "--method",
    type=click.Choice(["auto", "pooled", "stratified"]),
    default="auto",
    help="auto, the default, pools where the G-test finds no difference.",
)
@click.option("--length-kind", metavar="KIND", help="If they are mixed. Default: the commonest.")
@click.option(
    "--weights",
    type=click.Choice(["counted", "total"]),
    help="total adds the fish missed in gaps to each stratum's passage. Default: counted.",
)
@click.option("--csv", "as_csv", is_flag=True, help="Print every estimate as CSV.")
@report_option("html", "the report, with its figures")
@report_option("xlsx", "the tables as a workbook")
@output_option
@pass_cli
def asl(
    cli: CliContext,
    /,
    species: str | None,
    season: int | None,
    as_csv: bool,
    html: Path | None,
    xlsx: Path | None,
    **typed: str | None,
) -> None:
    """Estimate a season's age, sex and length composition.

    Example: fieldapp asl --species chinook --season 2023 --html report.html
    """
    from fieldapp.reports.composition import tables, words
    from fieldapp.station.studies import composition

    station = cli.open()
    species, season = composition.chosen(station, species, season)
    choices = composition.Choices.typed(typed, season, station.calendar)
    dataset, found = composition.study(station, species, season, choices)
    if html or xlsx:
        from fieldapp.reports.composition import report

        files = {html: report.html(dataset, found).encode()} if html else {}
        write_files(files | ({xlsx: report.xlsx(dataset, found)} if xlsx else {}))
    notices = words.cautions(dataset, found)
    if as_csv:
        table = tables.estimates(found)
        csv_result(table.csv())
        notices = [words.heading(dataset, found), *words.findings(found), *notices, *table.notes]
    else:
        result(f"{words.heading(dataset, found)}\n\n")
        print_sentences(words.findings(found))
        print_tables(tables.every_table(found))
    for line in notices:
        notice(line)


@click.command("sample-size")
@click.option("--species", help="Start from its objective in the station's plan.")
@click.option("--precision", type=float, metavar="POINTS", help="Percentage points. Default: 7.")
@click.option("--confidence", type=float, metavar="PERCENT", help="Default: 95.")
@click.option("--readable", type=float, metavar="PERCENT", default=80, help="Scales. Default: 80.")
@click.option(
    "--forecast", type=click.IntRange(1, 10**8), metavar="FISH", help="The preseason forecast."
)
@json_option
@output_option
@pass_cli
def sample_size(
    cli: CliContext,
    species: str | None,
    precision: float | None,
    confidence: float | None,
    readable: float,
    forecast: int | None,
    as_json: bool,
) -> None:
    """Plan how many fish to sample, and at what rate.

    Example: fieldapp sample-size --species chinook --forecast 6500
    """
    from fieldapp.station.studies.sample_planning import plan_samples

    sampling = None
    if species or cli.station or cli.home.camp_file.exists():
        station = cli.open()
        plan = station.plan.on(station.today())
        schemes = {one: plan.of(one).sampling for one in plan.species_ids if plan.of(one).sampling}
        species = plan.find_species(species) if species else next(iter(schemes), None)
        if species:
            sampling, name = schemes.get(species), plan.species_name(species)
            notice(
                f"Starting from the plan for {name}."
                if sampling
                else f"The plan does not sample {name}."
            )
    planned = plan_samples(sampling, precision, confidence, readable, forecast)
    if as_json:
        keys = ("aged", "for_ages", "for_sex", "goal", "rate")
        result(json.dumps({key: getattr(planned, key) for key in keys}, indent=2))
    else:
        print_sentences(planned.arithmetic)
