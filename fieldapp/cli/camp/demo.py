"""The command that opens the demo."""

import shutil
import tempfile

import click

from fieldapp.cli.context import need_terminal, notice
from fieldapp.demo.running import made_up_camp
from schemas.errors import Refusal


@click.command()
def demo() -> None:
    """Try a made-up camp and its office. Nothing is kept."""
    need_terminal()
    notice("Making up twelve seasons...")
    with made_up_camp() as (camp, greeting):
        from fieldapp.tui.app import open_app

        try:
            open_app(camp, greeting=greeting)
        except Refusal as failure:
            if not (log := camp.folder / "errors.log").exists():
                raise
            kept = shutil.copy(log, tempfile.mkdtemp(prefix="fieldapp-error-"))
            raise Refusal(str(failure).replace(str(log), str(kept))) from None
    notice("The demo is over, and its camp and office are gone.")
