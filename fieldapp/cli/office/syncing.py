"""Commands that carry entries between a camp and its office."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from fieldapp.cli.context import SEASON, CliContext, notice, pass_cli, result
from fieldapp.station.history import all_problems
from fieldapp.station.link import office_link
from fieldapp.station.plan.key_changes import key_changes, note_new_keys
from schemas.errors import Refusal
from schemas.text import plural
from sync.bundle import MAX_BUNDLE_BYTES, write_bundle
from sync.client import Progress
from sync.failures import SyncFailure


@click.command()
@click.argument("code", nargs=-1, required=True)
@click.option(
    "--private-link", is_flag=True, help="Allow plain HTTP: the link is a VPN or the camp's own."
)
@click.option("--ca", type=click.Path(path_type=Path), help="Trust this agency's CA certificate.")
@click.option("--no-proxy", is_flag=True, help="Go without this laptop's proxy, from now on.")
@pass_cli
def pair(
    cli: CliContext, code: tuple[str, ...], private_link: bool, ca: Path | None, no_proxy: bool
) -> None:
    """Join an office with its code. An empty folder also gets every season.

    Example: fieldapp pair FA1-ABCD...
    """
    _refuse_at_office(cli)
    with _offering("Run this again with --no-proxy", "Run this again without --no-proxy"):
        pairing = office_link.pair(cli.home, "".join(code), private_link, ca, no_proxy)
    result(f"Paired with the office at {pairing.url} as {pairing.station}.")
    if not cli.open().has_plan:
        try:
            _sync(cli)
        except SyncFailure as failure:
            notice(f"{failure} Run `fieldapp sync` to get the station.")


@click.command()
@click.option(
    "--no-proxy/--use-proxy",
    default=None,
    help="From now on go without this laptop's proxy, or through it again.",
)
@pass_cli
def sync(cli: CliContext, no_proxy: bool | None) -> None:
    """Sync once. Success means that both ends hold the same entries."""
    _refuse_at_office(cli)
    if no_proxy is not None:
        notice(office_link.go_direct(cli.home, no_proxy))
    _sync(cli)


@contextmanager
def _offering(without: str, through: str) -> Iterator[None]:
    """Adds the way out to a failure that a proxy, or the want of it, may have caused."""
    try:
        yield
    except SyncFailure as failure:
        if not failure.proxy:
            raise
        offer = f"{through} to go through it" if failure.direct else f"{without} to go without it"
        raise SyncFailure(f"{failure} {offer}.") from None


def _sync(cli: CliContext) -> None:
    shown = time.monotonic()

    def show(progress: Progress) -> None:
        nonlocal shown
        if progress.waiting or time.monotonic() - shown > 2:
            notice(f"{progress}...")
            shown = time.monotonic()

    _note_keys(cli)
    with _offering("Run `fieldapp sync --no-proxy`", "Run `fieldapp sync --use-proxy`"):
        result(f"The office is up to date: {office_link.sync_now(cli.home, show)}.")
    _mention_what_came(cli)


def _note_keys(cli: CliContext) -> None:
    if cli.home.camp_file.exists() and (station := cli.open()).has_plan:
        note_new_keys(station)


def _mention_what_came(cli: CliContext) -> None:
    station = cli.open()
    if not station.has_plan:
        notice("The station has no plan yet. Run `fieldapp init --plan PRESET_OR_FILE`.")
        return
    if doubt := station.clock.doubt(station.plan.zone):
        notice(f"{doubt} Set the clock, or run `fieldapp confirm-date`.")
    for words in key_changes(station).values():
        notice(words)
    if problems := all_problems(station):
        notice(f"{plural(len(problems), 'thing')} to settle: see `fieldapp conflicts`.")


def _refuse_at_office(cli: CliContext) -> None:
    if cli.is_office:
        raise Refusal(
            f"{cli.home.folder} is an office's folder. Run this on the camp's laptop, or "
            "name the camp's folder with --home."
        )


@click.group()
def bundle() -> None:
    """Sync by file, on a USB stick."""


@bundle.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
@click.option("--season", type=SEASON, help="Only this season, and the plan.")
@pass_cli
def write(cli: CliContext, file: Path, season: int | None) -> None:
    """Write the station's entries to FILE.

    Example: fieldapp bundle write E:/deshka.bundle
    """
    station = cli.open()
    years = station.calendar.years_of(season) if season else ()
    entries = write_bundle(station.log, file, from_office=cli.is_office, years=years)
    result(f"Wrote {plural(entries, 'entry', 'entries')} to {file}.")


@bundle.command()
@click.argument("file", type=click.Path(path_type=Path))
@pass_cli
def read(cli: CliContext, file: Path) -> None:
    """Merge the entries in FILE. Reading it twice is harmless.

    Example: fieldapp bundle read E:/deshka.bundle
    """
    if cli.is_office:
        from fieldapp.office.database import Office
        from fieldapp.office.inbox import receive_bundle
        from fieldapp.office.jobs.report_folder import write_all_reports

        office = Office(cli.home)
        with file.open("rb") as opened:
            data = opened.read(MAX_BUNDLE_BYTES + 1)
        cli.station, entries, new = receive_bundle(office, data, str(file), cli.station)
        write_all_reports(office, cli.open())
    else:
        _note_keys(cli)
        entries, new = office_link.take_bundle(cli.home, file)
    result(f"Read {plural(entries, 'entry', 'entries')}; {new:,} new.")
    _mention_what_came(cli)
