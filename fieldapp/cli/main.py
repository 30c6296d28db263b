"""The `fieldapp` command. Each subcommand's module is loaded only when it is used."""

import gc
import importlib
import io
import os
import sys
from pathlib import Path

import click

from fieldapp.cli.place import Place, by_option, need_terminal
from fieldapp.cli.start_up import skip_pydantic_plugins
from schemas.errors import Refusal
from schemas.text import printable

SECTIONS = {
    "At camp": {
        "init": "setting_up:init",
        "count": "entering:count",
        "sample": "entering:sample",
        "water": "entering:water",
        "close-day": "entering:close_day",
        "status": "reading:status",
        "report": "reading:report",
        "demo": "demo:demo",
    },
    "Putting things right": {
        "entries": "correcting:entries",
        "correct": "correcting:correct",
        "void": "correcting:void",
        "conflicts": "correcting:conflicts",
        "resolve": "correcting:resolve",
        "write-off": "entering:write_off",
        "confirm-date": "setting_up:confirm_date",
        "plan": "setting_up:plan",
        "species": "setting_up:species",
    },
    "Files": {
        "import": "importing:import_file",
        "imports": "importing:imports",
        "undo-import": "importing:undo_import",
        "export": "export:export",
        "backup": "safekeeping:backup",
        "restore": "safekeeping:restore",
        "check": "safekeeping:check",
    },
    "Camp and office": {
        "pair": "syncing:pair",
        "sync": "syncing:sync",
        "bundle": "syncing:bundle",
        "office": "office:office",
    },
    "Analyses": {
        "hard-date": "hard_date:hard_date",
        "asl": "asl:asl",
        "sample-size": "asl:sample_size",
        "forecast": "forecast:forecast",
        "backtest": "forecast:backtest",
        "composite": "composite:composite",
        "tag-forecast": "composite:tag_forecast",
    },
}
_COMMANDS = {name: where for section in SECTIONS.values() for name, where in section.items()}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        module, name = _COMMANDS[cmd_name].split(":")
        command: click.Command = getattr(importlib.import_module(f"fieldapp.cli.{module}"), name)
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for heading, names in SECTIONS.items():
            commands = ((name, self.get_command(ctx, name)) for name in names)
            with formatter.section(heading):
                formatter.write_dl([(n, c.get_short_help_str(62)) for n, c in commands if c])


@click.group(
    "fieldapp",
    cls=_Commands,
    invoke_without_command=True,
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.option(
    "--home",
    envvar="FIELDAPP_HOME",
    type=click.Path(file_okay=False, path_type=Path),
    help="The data folder. Default: FIELDAPP_HOME, else this system's usual place.",
)
@click.option("--station", metavar="ID", help="In an office's folder: which station.")
@by_option
@click.version_option(package_name="fieldapp", prog_name="fieldapp")
@click.pass_context
def fieldapp(context: click.Context, home: Path | None, station: str | None) -> None:
    """Counts, samples and daily reports for a salmon weir camp, with or without a network.

    With no command it opens the Count screen; on a first run, set-up.
    """
    place = context.ensure_object(Place)
    place.folder, place.station = home, station
    if context.invoked_subcommand is None:
        need_terminal()
        gc.disable()  # Start-up makes no garbage worth the time. The app turns it on again.
        from fieldapp.tui.app import open_app

        if station is not None or (place.is_office and not place.home.camp_file.exists()):
            raise Refusal(
                f"{place.home.folder} is an office's folder, and the screens are a camp's. Run "
                "`fieldapp office serve` and use its pages, or name a camp's folder with --home."
            )
        open_app(place.home, place.by)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")  # Windows pipes are not UTF-8.
    skip_pydantic_plugins()
    place = Place()
    try:
        fieldapp(prog_name="fieldapp", obj=place, windows_expand_args=False)
    except Refusal as refusal:
        sys.exit(printable(str(refusal)))
    except OSError as error:
        from fieldapp.station.mishaps import explain_os_error

        # So that a full disk under standard output is not reported again at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(printable(explain_os_error(error)))
    except Exception as error:
        from fieldapp.station.mishaps import log_unexpected

        sys.exit(printable(log_unexpected(place.home, error)))
