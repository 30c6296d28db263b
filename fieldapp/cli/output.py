"""`--output FILE`, since Windows PowerShell 5.1 re-encodes whatever is redirected with `>`."""

from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any

import click

from fieldapp.cli.context import KEPT, CliContext, notice, result
from schemas.errors import Refusal
from schemas.spreadsheet_text import marked_for_excel

_IS_CSV = "fieldapp.csv"


def output_option(command: Callable[..., None]) -> Callable[..., None]:
    """What the command would print goes to the file instead, whole, if the command succeeds."""

    @click.option(
        "--output",
        metavar="FILE",
        type=click.Path(dir_okay=False, readable=False, path_type=Path),
        help="Write to this file, in UTF-8, instead of printing.",
    )
    @wraps(command)
    def redirected(*arguments: Any, output: Path | None, **given: Any) -> None:
        if output is None or str(output) == "-":
            command(*arguments, **given)
            return
        context = click.get_current_context()
        if context.invoked_subcommand:
            raise Refusal(f"--output does not go with `{context.invoked_subcommand}`.")
        check_output(output)
        lines = context.meta[KEPT] = list[str]()
        command(*arguments, **given)
        del context.meta[KEPT]
        text = "".join(f"{line}\n" for line in lines)
        write_file(output, (marked_for_excel(text) if _IS_CSV in context.meta else text).encode())

    return redirected


def csv_result(text: str) -> None:
    """Printed, it has no byte-order mark, which a script would take for part of a heading."""
    click.get_current_context().meta[_IS_CSV] = True
    result(text)


def check_output(path: Path) -> None:
    """Before any work is done: a slip must not overwrite what cannot be made again."""
    if path.suffix.lower() in (".xlsx", ".xls"):
        raise Refusal(
            f"This writes text, which Excel would not open under the name {path}. End the name in "
            ".csv, .txt or the like."
        )
    if not path.is_file():
        return
    context = click.get_current_context()
    for name, given in context.params.items():
        sources = given if isinstance(given, tuple) else (given,)
        files = (Path(one) for one in sources if isinstance(one, Path) or name == "runs")
        if name != "output" and any(one.exists() and one.samefile(path) for one in files):
            raise Refusal(f"{path} is named twice, and would be overwritten. Choose another name.")
    with path.open("rb") as file:
        is_database = file.read(16) == b"SQLite format 3\0"
    home = context.ensure_object(CliContext).home
    keys = (home.pairing_file, *home.folder.glob("*.pem"))
    if is_database or any(key.exists() and key.samefile(path) for key in keys):
        raise Refusal(f"{path} holds a database or a key, and is kept. Choose another name.")


def write_file(path: Path, content: bytes) -> None:
    from sync.files import write_whole

    if path.exists() and not path.is_file():
        path.write_bytes(content)  # A device or a pipe, which must not be replaced.
    else:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            write_whole(path.resolve(), content)
        except OSError as error:
            raise OSError(error.errno, error.strerror, str(path)) from None
    notice(f"Wrote {path}")
