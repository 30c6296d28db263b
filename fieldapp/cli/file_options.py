"""The options of every command that reads a crew's file."""

from collections.abc import Callable
from dataclasses import fields
from functools import wraps
from typing import Any

import click

from fieldapp.files.options import DATE_ORDERS, DECIMAL_MARKS, Options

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
    click.option("--year", type=int, metavar="YEAR", help="For dates written without one."),
    click.option("--location", metavar="NAME", help="The one to read, or all to add them up."),
    click.option(
        "--counted-by", metavar="NAME", help="Of several that counted the same days; or all."
    ),
    click.option("--table", metavar="NUMBER", help="Of several, one below the other; or all."),
    click.option("--date-order", type=click.Choice(DATE_ORDERS), help="If 6/7/2023 is ambiguous."),
    click.option("--decimal", type=click.Choice(DECIMAL_MARKS), help="If 2,146 is ambiguous."),
)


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
