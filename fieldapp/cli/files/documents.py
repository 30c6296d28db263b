"""The exports that are not text: the worksheet, the season report and the archive."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from fieldapp.cli.context import SEASON, CliContext, pass_cli, result
from schemas.errors import Refusal
from schemas.text import joined
from sync.files import write_whole

_latest_season = click.option("--season", type=SEASON, help="Default: the latest.")


def _output(*endings: str) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    def check(_: click.Context, __: click.Parameter, path: Path) -> Path:
        if path.suffix.lower() not in endings:
            opens = "Excel would not open it" if endings == (".xlsx",) else "it would not open"
            raise Refusal(f"{path} does not end in {joined(endings, 'or')}, so {opens}. Rename it.")
        return path

    return click.option(
        "--output",
        required=True,
        type=click.Path(dir_okay=False, path_type=Path),
        metavar="|".join(f"F{one}" for one in endings),
        callback=check,
    )


@click.command()
@click.option("--season", type=SEASON, help="Default: all of them.")
@_output(".xlsx")
@pass_cli
def worksheet(cli: CliContext, season: int | None, output: Path) -> None:
    """The in-season worksheet, for Excel.

    Example: fieldapp export worksheet --season 2023 --output deshka-2023.xlsx
    """
    from fieldapp.reports.worksheet.sheets import worksheet_file

    _write(output, worksheet_file(cli.open(), season))


@click.command("season-report")
@_latest_season
@_output(".html", ".xlsx")
@pass_cli
def season_report(cli: CliContext, season: int | None, output: Path) -> None:
    """The report of a whole season, as a page or for Excel.

    Example: fieldapp export season-report --season 2023 --output deshka-2023.html
    """
    from fieldapp.reports.season_report import report

    station = cli.open()
    document = report.season_report(station, season or station.latest_year())
    _write(
        output, document.xlsx() if output.suffix.lower() == ".xlsx" else document.html().encode()
    )


@click.command()
@_latest_season
@_output(".zip")
@pass_cli
def archive(cli: CliContext, season: int | None, output: Path) -> None:
    """Everything in a season, as CSV files that describe themselves.

    Example: fieldapp export archive --season 2023 --output deshka-2023.zip
    """
    from fieldapp.files.exporting import every_export
    from fieldapp.reports.archive import package

    station = cli.open()
    year = season or station.latest_year()
    _write(output, package.archive(station, year, every_export(station, year)))


def _write(output: Path, content: bytes) -> None:
    write_whole(output, content)
    result(f"Wrote {output}.")
