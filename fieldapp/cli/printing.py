"""An analysis's sentences and tables on the terminal, and its reports in files."""

import textwrap
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

import click

from fieldapp.cli.context import result
from fieldapp.cli.output import write_file
from fieldapp.reports.tables import Table
from schemas.errors import Refusal


def report_option(ending: str, what: str) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """`--html FILE.html`. The ending is required, so that a slip cannot overwrite a data file."""

    def check(_: click.Context, __: click.Parameter, path: Path | None) -> Path | None:
        if path and path.suffix.lower() != f".{ending}":
            raise Refusal(f"--{ending} takes the name of the file to write, ending in .{ending}.")
        return path

    return click.option(
        f"--{ending}",
        metavar=f"FILE.{ending}",
        type=click.Path(dir_okay=False, path_type=Path),
        callback=check,
        help=f"Also write {what}.",
    )


def print_sentences(sentences: Iterable[str]) -> None:
    for sentence in sentences:
        result(textwrap.fill(sentence, 79, subsequent_indent="  "))


def print_tables(tables: Iterable[Table]) -> None:
    for table in tables:
        result(f"\n{textwrap.fill(table.caption, 79)}\n{table.text()}")
        print_sentences(table.notes)


def write_files(files: Mapping[Path, bytes], source: Path | None = None) -> None:
    for path in files:
        if source and path.exists() and path.samefile(source):
            raise Refusal(f"Writing {path} would overwrite the counts. Choose another name.")
    for path, content in files.items():
        write_file(path, content)
