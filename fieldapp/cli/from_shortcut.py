"""What a desktop shortcut runs. Its window closes with it, so a last message must be waited on."""

import os
import sys
from contextlib import suppress
from pathlib import Path

import click

from fieldapp.cli.context import CliContext
from fieldapp.cli.main import main
from schemas.errors import Refusal


def _succeeds(*arguments: str) -> bool:
    sys.argv[1:] = arguments
    try:
        main()
    except SystemExit as ending:
        if isinstance(ending.code, str):
            click.echo(ending.code, err=True)
        return not ending.code
    return True


def _is_damaged() -> bool:
    from fieldapp.station.link.backups import is_damaged
    from sync.soundness import check_log

    folder = os.environ.get("FIELDAPP_HOME")
    with suppress(Refusal, OSError):
        return is_damaged(CliContext(Path(folder) if folder else None).home.camp_file, check_log)
    return False


def run(*arguments: str) -> None:
    """With no arguments, the screens."""
    if _succeeds(*arguments) and not arguments:
        return
    with suppress(click.Abort):
        # There is no command line here on which to follow the message's advice.
        if not arguments and _is_damaged() and click.confirm("Restore it now?", default=True):
            _succeeds("restore")
        click.prompt("Press Enter to close this window", "", show_default=False, prompt_suffix=".")


if __name__ == "__main__":
    run(*sys.argv[1:])
