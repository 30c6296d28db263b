"""Commands that write the station's data out."""

import click

from fieldapp.cli.context import SEASON, CliContext, notice, pass_cli
from fieldapp.cli.files.documents import archive, season_report, worksheet
from fieldapp.cli.output import csv_result, output_option
from schemas.spreadsheet_text import csv_text

_species_option = click.option("--species", help="Default: all of them.")
_season_option = click.option("--season", type=SEASON, help="Default: all of them.")


@click.group(commands=[worksheet, season_report, archive])
def export() -> None:
    """Write records as CSV, the worksheet, a report or an archive."""


@export.command()
@_species_option
@_season_option
@click.option("--all", "every_day", is_flag=True, help="Every day, with status and estimates.")
@output_option
@pass_cli
def counts(cli: CliContext, species: str | None, season: int | None, every_day: bool) -> None:
    """Daily counts of complete days, as CSV.

    Example: fieldapp export counts --species chinook --output chinook.csv
    """
    from fieldapp.files.exporting import counts_csv

    station = cli.open()
    chosen = station.plan.find_species(species) if species else None
    _print(
        counts_csv(station, chosen, season, every_day),
        "days" if every_day else "complete days; --all gives the others",
    )


@export.command()
@_species_option
@_season_option
@output_option
@pass_cli
def samples(cli: CliContext, species: str | None, season: int | None) -> None:
    """Sampled fish with their ages, as CSV.

    Example: fieldapp export samples --season 2023 --output samples.csv
    """
    from fieldapp.files.exporting import samples_csv

    station = cli.open()
    chosen = station.plan.find_species(species) if species else None
    _print(samples_csv(station, chosen, season), "samples")


@export.command()
@_season_option
@output_option
@pass_cli
def water(cli: CliContext, season: int | None) -> None:
    """Daily readings and a logger's hours, as CSV.

    Example: fieldapp export water --season 2023 --output water.csv
    """
    from fieldapp.files.exporting import water_rows

    _print(csv_text(water_rows(cli.open(), season)), "readings")


@export.command()
@_species_option
@_season_option
@click.option("--by-day", is_flag=True, help="A row for each day, with or without a recapture.")
@output_option
@pass_cli
def tags(cli: CliContext, species: str | None, season: int | None, by_day: bool) -> None:
    """Recaptures, with the fish examined, as CSV.

    Example: fieldapp export tags --season 2023 --output recaptures.csv
    """
    from fieldapp.files.exporting import examined_rows, tag_rows

    station = cli.open()
    chosen = station.plan.find_species(species) if species else None
    _print(csv_text((examined_rows if by_day else tag_rows)(station, chosen, season)), "tags")


def _print(csv: str, what: str) -> None:
    csv_result(csv)
    if csv.count("\n") == 1:
        notice(f"The station has no such {what}.")
