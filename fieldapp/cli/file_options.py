"""The options of every command that reads a crew's file."""

from collections.abc import Callable
from dataclasses import fields
from functools import wraps
from typing import Any

import click

from fieldapp.cli.context import SEASON
from fieldapp.files.options import DATE_ORDERS, DECIMAL_MARKS, Options
from schemas.errors import Refusal
from schemas.seasons import Calendar

_NOT_SHARED = ("species", "new_species", "skip_faulty")
_OPTIONS = (
    click.option("--sheet", metavar="NAME", help="A workbook's sheet, by name or number."),
    click.option(
        "--column",
        "columns",
        metavar="NAME=MEANING",
        multiple=True,
        help="What a column holds, by heading or letter: sock_pass=sockeye, C=count. Repeatable.",
    ),
    click.option(
        "--value",
        "values",
        metavar="TEXT=MEANING",
        multiple=True,
        help="What a label means, such as KS=chinook or Video=counted. Repeatable.",
    ),
    click.option("--year", type=SEASON, help="For dates written without one."),
    click.option("--location", metavar="NAME", help="The one to read, or all to add them up."),
    click.option(
        "--counted-by", metavar="NAME", help="Of several that counted the same days; or all."
    ),
    click.option("--table", metavar="NUMBER", help="Of several, one below the other; or all."),
    click.option("--date-order", type=click.Choice(DATE_ORDERS), help="If 6/7/2023 is ambiguous."),
    click.option("--decimal", type=click.Choice(DECIMAL_MARKS), help="If 2,146 is ambiguous."),
)


def _calendar(_: click.Context, __: click.Parameter, text: str | None) -> Calendar | None:
    return None if text is None else Calendar.starting(text)


season_start_option = click.option(
    "--season-start",
    "calendar",
    metavar="MM-DD",
    callback=_calendar,
    help="The day on which a FILE's seasons start. Default: 01-01.",
)


def refuse_without_a_file(options: Options, calendar: Calendar | None) -> None:
    if options != Options():
        raise Refusal("Options such as --sheet and --year are for a FILE. Name one.")
    if calendar:
        raise Refusal("--season-start is for a FILE. A station's is season_start in its plan.")


def file_options(command: Callable[..., None]) -> Callable[..., None]:
    """Adds all but --species and the import's own, and hands them to the command as `options`."""

    @wraps(command)
    def gathered(*context: Any, **given: Any) -> None:
        names = (field.name for field in fields(Options) if field.name not in _NOT_SHARED)
        options = Options(**{name: given.pop(name) for name in names})
        command(*context, options=options, **given)

    for option in reversed(_OPTIONS):
        gathered = option(gathered)
    return gathered
