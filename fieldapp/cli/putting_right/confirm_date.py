"""The command that says what today is."""

from datetime import date

import click

from fieldapp.cli.context import DATE, CliContext, pass_cli, result
from schemas import dates


@click.command("confirm-date")
@click.argument("today", type=DATE)
@pass_cli
def confirm_date(cli: CliContext, today: date) -> None:
    """Say what today is, when the laptop's clock is in doubt.

    Example: fieldapp confirm-date 2023-06-20
    """
    station = cli.open()
    station.clock.confirm(today, station.plan.zone)
    result(f"Today is {dates.long(station.today())}.")
