"""Commands that write the station's data out."""

import click

from fieldapp.cli.context import CliContext, notice, pass_cli
from fieldapp.cli.files.worksheet import worksheet
from fieldapp.cli.output import csv_result, output_option

_species_option = click.option("--species", help="Default: all of them.")
_season_option = click.option("--season", type=int, metavar="YEAR", help="Default: all of them.")


@click.group(commands=[worksheet])
def export() -> None:
    """Write counts, samples or the season worksheet."""


export.add_command(worksheet)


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


def _print(csv: str, what: str) -> None:
    csv_result(csv)
    if csv.count("\n") == 1:
        notice(f"The station has no such {what}.")
