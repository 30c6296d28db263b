"""Commands that record and list tagged fish."""

from datetime import date

import click

from fieldapp.cli.context import (
    SEASON,
    CliContext,
    by_option,
    date_option,
    day_to_write,
    notice,
    pass_cli,
    result,
)
from fieldapp.cli.output import output_option
from fieldapp.station.describe import describe
from fieldapp.station.entering import recording, tagging
from fieldapp.station.entering.checks import doubts
from schemas import dates
from schemas.records import Count, Tag


@click.command()
@click.argument("species")
@click.argument("code")
@click.option("--kind", "tag_kind", help="Default: the plan's, else the last tag's.")
@click.option("--colour", "--color", "colour", help="Default: the plan's, else the last tag's.")
@click.option("--count", "counted", is_flag=True, help="Also count the fish.")
@date_option
@by_option
@pass_cli
def tag(
    cli: CliContext, /, species: str, code: str, counted: bool, day: date | None, **more: str | None
) -> None:
    """Record a tag seen on a passing fish.

    Example: fieldapp tag king 00123 --kind dart --colour yellow --count
    """
    station = cli.open()
    plan, day = station.plan, day_to_write(station, day)
    fields = tagging.usual_tag(plan, station.season_of(day))
    fields |= {name: value for name, value in more.items() if value is not None}
    fields |= {"species": plan.find_species(species), "code": code}
    seen = tagging.tidied(Tag.checked(**fields, counted=counted))
    with station.writing():
        unlikely = doubts(station, seen, day)
        recording.record(station, seen, day)
        if counted:
            recording.record(station, Count(species=seen.species, n=1), day)
    effect = "The fish is counted too" if counted else "That does not count the fish; --count does"
    result(f"{dates.long(day)}: {describe(plan, seen)}. {effect}.")
    for line in unlikely:
        notice(f"{line} It is saved as given.")


@click.command()
@click.option("--season", type=SEASON, help="Default: the latest.")
@output_option
@pass_cli
def tags(cli: CliContext, season: int | None) -> None:
    """List a season's recaptures and the fish examined.

    Example: fieldapp tags --season 2023
    """
    from fieldapp.cli.printing import print_tables
    from fieldapp.reports.recaptures import tables

    station = cli.open()
    chosen = station.season(season or station.latest_year())
    print_tables(found := tables(station.plan, chosen))
    if not found:
        result(f"No tag was seen in {chosen.label}.")
