"""The command that starts a station."""

import click

from fieldapp.cli.context import CliContext, by_option, notice, pass_cli, result
from fieldapp.station.link.backups import cloud_warning
from fieldapp.station.plan import plan_file, planning
from fieldapp.station.station import checked_initials


@click.command()
@click.option(
    "--plan",
    "source",
    required=True,
    metavar="deshka|situk|salcha|FILE",
    help="A preset or a TOML plan.",
)
@by_option
@pass_cli
def init(cli: CliContext, source: str) -> None:
    """Create the station from a preset or a plan file.

    Example: fieldapp init --plan deshka --by AB
    """
    settings, home = plan_file.read_plan(source), cli.home
    by = None if cli.by is None else checked_initials(cli.by)
    path = home.locate(cli.station) if cli.station else home.camp_file
    with planning.start_station(path, settings, by) as station:
        result(f"Created {station.plan.name} in {home.folder}. Run `fieldapp` to start counting.")
    if warning := cloud_warning(home.folder):
        notice(warning)
