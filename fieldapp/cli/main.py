"""The `fieldapp` command. Each subcommand's module is loaded only when it is used."""

import gc
import importlib
import io
import os
import sys
from pathlib import Path

import click

from fieldapp.cli.context import CliContext, by_option, need_terminal
from schemas.errors import Refusal
from schemas.text import printable

SECTIONS = {
    "At camp": {
        "init": "camp.init:init",
        "count": "camp.entering:count",
        "hour": "camp.entering:hour",
        "sample": "camp.entering:sample",
        "tag": "camp.tags:tag",
        "water": "camp.entering:water",
        "close-day": "camp.entering:close_day",
        "status": "camp.reading:status",
        "report": "camp.reading:report",
        "tags": "camp.tags:tags",
        "demo": "camp.demo:demo",
    },
    "In town": {
        "kit": "in_town.kit:kit",
        "doctor": "in_town.doctor:doctor",
    },
    "Putting things right": {
        "entries": "putting_right.correcting:entries",
        "correct": "putting_right.correcting:correct",
        "void": "putting_right.correcting:void",
        "conflicts": "putting_right.correcting:conflicts",
        "resolve": "putting_right.correcting:resolve",
        "mark-days": "putting_right.correcting:mark_days",
        "write-off": "putting_right.plan:write_off",
        "confirm-date": "putting_right.confirm_date:confirm_date",
        "plan": "putting_right.plan:plan",
        "species": "putting_right.plan:species",
    },
    "Files": {
        "import": "files.importing:import_file",
        "imports": "files.importing:imports",
        "undo-import": "files.importing:undo_import",
        "export": "files.export:export",
        "backup": "files.safekeeping:backup",
        "restore": "files.safekeeping:restore",
        "check": "files.safekeeping:check",
    },
    "Camp and office": {
        "pair": "office.syncing:pair",
        "sync": "office.syncing:sync",
        "bundle": "office.syncing:bundle",
        "office": "office.serving:office",
    },
    "Analyses": {
        "escapement": "analyses.escapement:escapement",
        "hard-date": "analyses.hard_date:hard_date",
        "asl": "analyses.asl:asl",
        "sample-size": "analyses.asl:sample_size",
        "forecast": "analyses.forecast:forecast",
        "backtest": "analyses.forecast:backtest",
        "composite": "analyses.composite:composite",
        "tag-forecast": "analyses.composite:tag_forecast",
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
    cli = context.ensure_object(CliContext)
    cli.folder, cli.station = home, station
    if context.invoked_subcommand is None:
        need_terminal()
        gc.disable()  # Start-up makes no garbage worth the time. The app turns it on again.
        from fieldapp.tui.app import open_app

        if station is not None or (cli.is_office and not cli.home.camp_file.exists()):
            raise Refusal(
                f"{cli.home.folder} is an office's folder, and the screens are a camp's. Run "
                "`fieldapp office serve` and use its pages, or name a camp's folder with --home."
            )
        open_app(cli.home, cli.by)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")  # Windows pipes are not UTF-8.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")  # Looking for them is slow.
    cli = CliContext()
    try:
        fieldapp(prog_name="fieldapp", obj=cli, windows_expand_args=False)
    except Refusal as refusal:
        sys.exit(printable(str(refusal)))
    except OSError as error:
        from fieldapp.station.error_messages import explain_os_error

        # So that a full disk under standard output is not reported again at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(printable(explain_os_error(error)))
    except Exception as error:
        from fieldapp.station.error_messages import log_unexpected

        sys.exit(printable(log_unexpected(cli.home, error)))
