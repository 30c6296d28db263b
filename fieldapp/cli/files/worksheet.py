"""The command that writes the in-season worksheet."""

from pathlib import Path

import click

from fieldapp.cli.context import SEASON, CliContext, pass_cli, result
from schemas.errors import Refusal
from sync.files import write_whole


@click.command()
@click.option("--season", type=SEASON, help="Default: all of them.")
@click.option(
    "--output", required=True, type=click.Path(dir_okay=False, path_type=Path), metavar="F.xlsx"
)
@pass_cli
def worksheet(cli: CliContext, season: int | None, output: Path) -> None:
    """The in-season worksheet, for Excel.

    Example: fieldapp export worksheet --season 2023 --output deshka-2023.xlsx
    """
    from fieldapp.reports.worksheet.sheets import worksheet_file

    if output.suffix.lower() != ".xlsx":
        raise Refusal(f"{output} does not end in .xlsx, so Excel would not open it. Rename it.")
    write_whole(output, worksheet_file(cli.open(), season))
    result(f"Wrote {output}.")
