"""Commands that back up, check and restore, at camp and at the office."""

from pathlib import Path

import click

from fieldapp.cli.context import CliContext, notice, pass_cli, result
from fieldapp.office.database import Office, check_office_file
from fieldapp.office.jobs import backups as office_backups
from fieldapp.station.link import backups
from schemas.errors import Refusal
from schemas.text import plural
from sync.soundness import check_log


@click.command()
@click.option(
    "--also-to", type=click.Path(path_type=Path), help="From now on, copy to this folder too."
)
@click.option("--only-here", is_flag=True, help="Stop copying to a second folder.")
@pass_cli
def backup(cli: CliContext, also_to: Path | None, only_here: bool) -> None:
    """Make a verified copy now.

    Example: fieldapp backup --also-to E:/
    """
    if cli.is_office:
        office = Office(cli.home)
        if also_to or only_here:
            office_backups.set_second_folder(office, also_to)
        done = office_backups.back_up_office(office)
    else:
        log = cli.open().log
        if also_to or only_here:
            backups.set_second_folder(log, also_to)
        done = backups.back_up_camp(log, cli.home.backups)
    for path in done.made:
        result(f"Backed up and verified: {path}")
    if done.warnings:
        raise Refusal("\n".join(done.notices))
    for line in done.notices:
        notice(line)


@click.command()
@click.argument("source", required=False, type=click.Path(exists=True, path_type=Path))
@pass_cli
def restore(cli: CliContext, source: Path | None) -> None:
    """Merge backups back in. Newer entries stay.

    SOURCE is a backup or a folder of them; without it, the data folder's own backups.

    Example: fieldapp restore E:/
    """
    home = cli.home
    where = source or home.backups
    files = [where] if where.is_file() else sorted(where.glob("*.db"))
    if source and not files:
        raise Refusal(f"There are no backups (.db files) in {source}. Nothing was restored.")
    from_an_office = not home.camp_file.exists() and any(
        f.name.startswith("_office.") for f in files
    )
    if cli.is_office or from_an_office:
        result("\n".join(office_backups.restore_office(home, files, cli.station)))
    else:
        result(str(backups.restore(home.camp_file, backups.own_copies(home.camp_file, files))))


@click.command()
@pass_cli
def check(cli: CliContext) -> None:
    """Verify SQLite's integrity, every hash and every digest."""
    home = cli.home
    if warning := backups.cloud_warning(home.folder):
        notice(warning)
    whole_office = cli.is_office and cli.station is None
    files = (
        list(map(home.station_file, home.office_stations()))
        if whole_office
        else [home.locate(cli.station)]
    )
    faults = []
    for path in [home.office_file] * whole_office + files:
        try:
            entries = (check_office_file if path == home.office_file else check_log)(path)
        except Refusal as refusal:
            faults.append(str(refusal))
        else:
            result(
                f"{path}: sound" + (f", {plural(entries, 'entry', 'entries')}." if entries else ".")
            )
    if faults:
        raise Refusal("\n".join(faults))
