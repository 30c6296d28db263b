"""Commands that bring files in, list what was brought in, and take it back."""

import gc
import sys
import time
from dataclasses import replace
from pathlib import Path

import click

from fieldapp.cli.context import CliContext, by_option, is_terminal, notice, pass_cli, result
from fieldapp.cli.file_options import file_options
from fieldapp.files.options import Options
from schemas.errors import Refusal

_QUIET_SECONDS = 1.0
_SECONDS_BETWEEN_LINES = 2.0


class _Progress:
    """On standard error, once an import is long: one line on a terminal, a few in a log."""

    def __init__(self) -> None:
        self._due = time.monotonic() + _QUIET_SECONDS
        self._shown = ""

    def __call__(self, doing: str, done: int, total: int) -> None:
        if time.monotonic() < self._due:
            return
        line = f"{doing} {done:,} of {total:,}..." if total else f"{doing}..."
        if is_terminal(sys.stderr):
            click.echo(f"\r{line:{len(self._shown) or 1}}", err=True, nl=False)
            self._shown = line
        else:
            notice(line)
            self._due = time.monotonic() + _SECONDS_BETWEEN_LINES

    def clear(self) -> None:
        if self._shown:
            click.echo(f"\r{' ' * len(self._shown)}\r", err=True, nl=False)


@click.command("import")
@click.argument("file", type=click.Path(readable=False, path_type=Path))
@click.option("--species", help="Of a file that names none; or the only one to read.")
@click.option(
    "--clarity",
    type=click.Path(readable=False, path_type=Path),
    metavar="FILE",
    help="With a tower's grid of counts, its grid of clarity.",
)
@click.option("--dry-run", is_flag=True, help="Print what was understood, and save nothing.")
@click.option(
    "--replace", "replacing", is_flag=True, help="Take the file's values where they differ."
)
@click.option("--skip-faulty", is_flag=True, help="Import what can be read, and list the rest.")
@click.option(
    "--new-species",
    metavar="NAME",
    multiple=True,
    help="Add a species that no catalogue has, as the file names it. Repeatable.",
)
@file_options
@by_option
@pass_cli
def import_file(
    cli: CliContext,
    file: Path,
    species: str | None,
    clarity: Path | None,
    dry_run: bool,
    replacing: bool,
    skip_faulty: bool,
    new_species: tuple[str, ...],
    options: Options,
) -> None:
    """Import counts, samples, ages or water: all or nothing.

    FILE is CSV or other text, an Excel workbook, or a Fish Counts JSON export.

    Example: fieldapp import weir_2023.csv --species chinook --dry-run
    """
    from fieldapp.files.containers.source import Source
    from fieldapp.files.importing.apply import import_source
    from fieldapp.files.importing.summary import by_season, columns_read
    from fieldapp.files.importing.undoing import SHORT_ID

    station, progress = cli.open(), _Progress()
    gc.disable()  # Rows hold no cycles, and looking for some takes a quarter of a long import.
    try:
        outcome = import_source(
            station,
            Source.at(file, clarity),
            replace(options, species=species, skip_faulty=skip_faulty, new_species=new_species),
            replace=replacing,
            dry_run=dry_run,
            progress=progress,
        )
    finally:
        gc.freeze()
        gc.enable()
        progress.clear()
    if dry_run:
        result(f"{outcome.reading.name}: {outcome.reading.form}.")
    result("\n".join([columns_read(outcome.reading), *outcome.contents]))
    for line in by_season(outcome.seasons):
        result(line)
    for line in (*outcome.remarks, *(f"Check: {one}" for one in outcome.decisions)):
        notice(line)
    for line in outcome.differences:
        notice(line)
    if outcome.blocked:
        raise Refusal(
            f"{outcome.effect[0]} If the file is right, add --replace: the station's values stay "
            "in the history."
        )
    result("\n".join(outcome.effect))
    if dry_run:
        result("This was a dry run: nothing was saved.")
    elif outcome.batch:
        result(f"To take it back: fieldapp undo-import {outcome.batch[:SHORT_ID]}")


@click.command()
@pass_cli
def imports(cli: CliContext) -> None:
    """List the imports, the latest first.

    Example: fieldapp imports
    """
    from fieldapp.files.importing.undoing import SHORT_ID, past_imports

    found = past_imports(cli.open())
    for one in found:
        result(f"{one.id[:SHORT_ID]}  {one.file} ({one.signed}){'  UNDONE' * one.undone}")
        result(f"{' ' * SHORT_ID}  {one.summary}")
    if not found:
        notice("Nothing has been imported.")


@click.command("undo-import")
@click.argument("reference", metavar="[ID]", required=False)
@by_option
@pass_cli
def undo_import(cli: CliContext, reference: str | None) -> None:
    """Take back a whole import: the latest, or the one with ID.

    What it replaced stands again, and everything stays in the history.

    Example: fieldapp undo-import 3fa91c
    """
    from fieldapp.files.importing.undoing import undo

    done, notices = undo(cli.open(), reference)
    result(done)
    for line in notices:
        notice(line)
