"""Commands that run an office."""

import logging
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import Any

import click

from fieldapp.cli.context import SEASON, CliContext, by_option, notice, pass_cli, result
from fieldapp.cli.office import access, email
from fieldapp.office.access import laptops as registry
from fieldapp.office.access.accounts import all_accounts
from fieldapp.office.access.certificate import fingerprint, own_certificate
from fieldapp.office.database import Office
from fieldapp.station.link.backups import cloud_warning
from fieldapp.station.plan import plan_file, planning
from schemas.errors import Refusal
from sync.pairing import checked_url, in_the_clear, is_loopback

_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)


@click.group(commands=[*access.COMMANDS, email.email])
def office() -> None:
    """Run an office: stations, laptops, accounts and the server."""


@office.command("add-station")
@click.argument("station")
@click.option("--url", required=True, help="The office's address, as the camp will reach it.")
@click.option(
    "--plan",
    "source",
    metavar="deshka|situk|salcha|FILE",
    help="Default: the camp's first sync brings it.",
)
@click.option("--cert", type=_FILE, help="Pin this certificate instead of the office's own.")
@click.option("--no-pin", is_flag=True, help="A CA vouches for the address, as behind a proxy.")
@pass_cli
def add_station(
    cli: CliContext, station: str, url: str, source: str | None, cert: Path | None, no_pin: bool
) -> None:
    """Add a station and print a code that pairs one laptop. Run it again for another.

    STATION is the id in the camp's plan.

    Example: fieldapp office add-station deshka --url https://office.example.org:8420
    """
    home, url = cli.home, checked_url(url)
    path, settings = home.station_file(station), plan_file.read_plan(source) if source else None
    if settings and settings["id"] != station:
        raise Refusal(f'That plan\'s id is "{settings["id"]}". Add the station under that id.')
    opened = Office(home, create=True)
    pinned = url.startswith("https") and not no_pin
    pin = fingerprint(cert or own_certificate(home.folder)) if pinned else ""
    if settings:
        planning.start_station(path, settings).close()
    code = registry.add_station(opened, station, url, pin)
    if in_the_clear(url):
        notice("That address is plain HTTP: the laptop must pair with --private-link.")
    notice(
        "On the camp's laptop, run `fieldapp pair` with this code. It works once, for "
        f"{registry.CODE_DAYS} days."
    )
    result(str(code))


@office.command()
@click.option(
    "--host", default="127.0.0.1", show_default=True, help="0.0.0.0 listens on every network."
)
@click.option("--port", default=8420, show_default=True, type=click.IntRange(0, 65535))
@click.option(
    "--tls/--no-tls", default=None, help="Default: TLS beyond loopback, or once a code pins it."
)
@click.option("--cert", type=_FILE, help="A PEM certificate. Default: the office makes its own.")
@click.option("--key", type=_FILE, help="Its private key, if in a file of its own.")
@click.option(
    "--behind-proxy", "proxy", metavar="ADDRESS", help="A proxy at this address or name ends TLS."
)
@pass_cli
def serve(cli: CliContext, /, **where: Any) -> None:
    """Run the office until Ctrl+C.

    Example: fieldapp office serve --host 0.0.0.0
    """
    from fieldapp.office.serving import Listening, Server

    logging.basicConfig(level=logging.WARNING, format="%(asctime)s %(levelname)s %(message)s")
    listening = Listening(**where)
    opened = Office(cli.home, create=True)
    server = Server(opened, listening)
    if not all_accounts(opened):
        notice("Nobody can sign in yet: run `fieldapp office add-account NAME --role editor`.")
    if warning := cloud_warning(cli.home.folder):
        notice(warning)
    if server.url.startswith("http:") and not (is_loopback(listening.host) or listening.proxy):
        notice("This is plain HTTP beyond this machine: use it only on a private link.")
    notice(f"Daily reports go to {cli.home.folder / 'reports'}. Ctrl+C stops the office.")
    result(f"The office is at {server.url}")
    with suppress(KeyboardInterrupt):
        server.run()


@office.command()
@pass_cli
def laptops(cli: CliContext) -> None:
    """List the paired laptops and their last contact."""
    for one in registry.all_laptops(Office(cli.home)):
        state = (
            f"revoked {_when(one.revoked)}"
            if one.revoked
            else f"last contact {_when(one.last_contact)}"
        )
        result(f"{one.id:>4}  {one.station:<14} {one.name:<20} {state}")


def _when(seconds: int | None) -> str:
    return f"{datetime.fromtimestamp(seconds):%Y-%m-%d %H:%M}" if seconds else "never"


@office.command()
@click.argument("laptop", type=int)
@pass_cli
def revoke(cli: CliContext, laptop: int) -> None:
    """Shut a laptop out, by its number in `laptops`. Its entries stay."""
    registry.revoke(Office(cli.home), laptop)
    result(f"Laptop {laptop} is revoked.")


@office.command("write-reports")
@click.argument("station")
@click.option("--season", type=SEASON, help="Default: every season, which may take minutes.")
@pass_cli
def write_reports(cli: CliContext, station: str, season: int | None) -> None:
    """Write the daily reports of imported past seasons too.

    Example: fieldapp office write-reports deshka --season 2019
    """
    from fieldapp.office.database import Office
    from fieldapp.office.jobs import report_folder

    opened = Office(cli.home)
    with cli.home.open(station) as held:
        if season and season not in held.years():
            raise Refusal(f"{station} has no records of {held.calendar.label(season)}.")
        for year in [season] if season else held.years():
            report_folder.write_reports(opened, held, year)
    result(f"The reports are in {report_folder.report_folder(cli.home, station)}.")


@office.command("remove-station")
@click.argument("station")
@pass_cli
def remove_station(cli: CliContext, station: str) -> None:
    """Remove a station that has no entries, such as a mistyped one.

    Example: fieldapp office remove-station dehska
    """
    from fieldapp.office import retiring
    from fieldapp.office.database import Office

    result(retiring.remove(Office(cli.home), station))


@office.command("retire-station")
@click.argument("station")
@click.option("--undo", is_flag=True, help="Bring it back.")
@pass_cli
def retire_station(cli: CliContext, station: str, undo: bool) -> None:
    """Take a station off the morning page, keeping all that it has.

    Example: fieldapp office retire-station deshka
    """
    from fieldapp.office import retiring
    from fieldapp.office.database import Office

    result((retiring.bring_back if undo else retiring.retire)(Office(cli.home), station))


@office.command()
@click.argument("text", nargs=-1, required=True)
@by_option
@pass_cli
def receive(cli: CliContext, text: tuple[str, ...]) -> None:
    """Take in a report that came as a text message or over the phone.

    Example: fieldapp office receive "DESHKA 20JUN2023 FULL KING 157 ... CK123"
    """
    from fieldapp.office.inbox import receive_text
    from fieldapp.office.jobs.report_folder import write_all_reports

    opened = Office(cli.home)
    for name, outcome in receive_text(opened, " ".join(text), cli.by):
        result(outcome)
        with cli.home.open(name) as station:
            write_all_reports(opened, station)
