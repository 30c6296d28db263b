"""The command that sets up daily reports by email."""

from typing import Any

import click

from fieldapp.cli.context import CliContext, pass_cli, result
from fieldapp.office.database import Office
from schemas.errors import Refusal


@click.command()
@click.option("--host", help="The SMTP server.")
@click.option("--port", type=click.IntRange(1, 65535), help="Default: 587, 465 or 25.")
@click.option(
    "--security", type=click.Choice(["starttls", "tls", "none"]), help="Default: starttls."
)
@click.option("--user", help="Its password goes in FIELDAPP_SMTP_PASSWORD, where the office runs.")
@click.option("--from", "sender", metavar="ADDRESS")
@click.option("--to", "recipients", metavar="ADDRESS", multiple=True, help="Repeat for each.")
@click.option("--test", is_flag=True, help="Send each recipient a test now.")
@click.option("--off", is_flag=True, help="Stop sending.")
@pass_cli
def email(cli: CliContext, /, test: bool, off: bool, **given: Any) -> None:
    """Send each daily report by email; with no options, show how it is set.

    Options that are not given stay as they are.

    Example: fieldapp office email --host smtp.example.org --from weirs@example.org
    --to manager@example.org --test
    """
    from fieldapp.office.jobs.email import delivery, outbox

    office = Office(cli.home)
    changes = {name: value for name, value in given.items() if value not in (None, ())}
    if off and (changes or test):
        raise Refusal("--off goes with no other option.")
    settings = None if off else outbox.mailing(office)
    if changes or (test and not settings):
        settings = outbox.changed_mailing(settings, **changes)
    if test and settings:
        delivery.send_test(settings)
        result("The server accepted the test.")
    if changes or off:
        outbox.set_mailing(office, settings)
    if settings is None:
        result("Email is off.")
        return
    result(
        f"Daily reports go from {settings.sender} to {', '.join(settings.recipients)}, through "
        f"{settings.host} port {settings.port} (security: {settings.security})."
    )
    for station, words in outbox.undelivered(office).items():
        result(f"{station}: {words}")
