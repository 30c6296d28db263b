"""What every command shares: the folder, the station, the author, the day and the two streams."""

from __future__ import annotations

import re
import sys
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, TextIO

import click

from schemas import dates
from schemas.errors import Refusal
from schemas.seasons import read_season
from schemas.text import printable

if TYPE_CHECKING:
    from fieldapp.station.home import Home
    from fieldapp.station.station import Station


@dataclass
class CliContext:
    folder: Path | None = None
    station: str | None = None
    by: str | None = None

    @property
    def home(self) -> Home:
        from fieldapp.station.home import Home, usual_folder

        return Home((self.folder or usual_folder()).expanduser().absolute())

    @property
    def is_office(self) -> bool:
        """Whether commands that work at either end mean the office."""
        home = self.home
        an_office = home.office_file.exists() or bool(home.office_stations())
        return an_office and (self.station is not None or not home.camp_file.exists())

    def open(self) -> Station:
        """The station that the command is about. It is closed when the command ends."""
        return click.get_current_context().with_resource(self.home.open(self.station, self.by))


pass_cli = click.make_pass_decorator(CliContext, ensure=True)


class _Date(click.ParamType[date]):
    name = "YYYY-MM-DD"

    def convert(
        self, value: object, param: click.Parameter | None, ctx: click.Context | None
    ) -> date:
        return value if isinstance(value, date) else dates.read_date(str(value))


class _StationDate(_Date):
    """Also `12/31`, which only a station can place."""

    def convert(
        self, value: object, param: click.Parameter | None, ctx: click.Context | None
    ) -> date:
        if ctx and re.fullmatch("[0-9]{1,2}/[0-9]{1,2}", str(value)):
            cli = ctx.ensure_object(CliContext)
            with cli.home.open(cli.station) as station:
                return station.calendar.read_near(str(value), station.today())
        return super().convert(value, param, ctx)


class _Season(click.ParamType[int]):
    name = "YEAR"

    def convert(
        self, value: object, param: click.Parameter | None, ctx: click.Context | None
    ) -> int:
        try:
            return read_season(str(value))
        except Refusal as refusal:
            self.fail(str(refusal), param, ctx)


def _take_initials(context: click.Context, _: click.Parameter, value: str | None) -> None:
    if value is not None:
        context.ensure_object(CliContext).by = value


DATE, SEASON = _Date(), _Season()
date_option = click.option(
    "--date", "day", type=_StationDate(), help="Default: the station's today."
)
by_option = click.option(
    "--by",
    metavar="INITIALS",
    expose_value=False,
    callback=_take_initials,
    help="Who is entering this. Default: the last used, else the login name.",
)
from_season_option = click.option(
    "--from-season",
    "since_season",
    type=SEASON,
    help="Earlier seasons keep their goals, sampling and 1% rule. Default: they change too.",
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")


KEPT = "fieldapp.kept"
"""In click's `meta` while results are bound for a file: those so far."""


def result(text: str) -> None:
    text, context = printable(text.removesuffix("\n")), click.get_current_context(silent=True)
    if context and KEPT in context.meta:
        context.meta[KEPT].append(text)
    else:
        click.echo(text)


def notice(text: str) -> None:
    click.echo(printable(text), err=True)


def is_terminal(stream: TextIO | None) -> bool:
    """On Windows `isatty` is true of NUL too, where a scheduled script's input comes from."""
    if stream is None or not stream.isatty():
        return False
    if sys.platform == "win32":
        import ctypes
        import msvcrt

        handle, mode = ctypes.c_void_p(msvcrt.get_osfhandle(stream.fileno())), ctypes.c_ulong()
        return bool(ctypes.WinDLL("kernel32").GetConsoleMode(handle, ctypes.byref(mode)))
    return True


def has_terminal() -> bool:
    return is_terminal(sys.stdin) and is_terminal(sys.stdout)


def need_terminal() -> None:
    if not has_terminal():
        raise Refusal(
            "The screens need a terminal. For scripts, `fieldapp --help` lists the commands."
        )


def day_to_read(station: Station, day: date | None) -> date:
    from fieldapp.station.entering.checks import refuse_future

    if doubt := station.clock.doubt(station.plan.zone):
        notice(doubt)
    refuse_future(station, day or station.today())
    return day or station.today()


def day_to_write(station: Station, day: date | None) -> date:
    """Nothing goes to "today" on the word of a doubtful clock."""
    zone = station.plan.zone
    if day is None and (doubt := station.clock.doubt(zone)):
        if not is_terminal(sys.stdin):
            raise Refusal(
                f"{doubt} Nothing was saved. Give --date, or run `fieldapp confirm-date "
                "YYYY-MM-DD` "
                "with today's date."
            )
        notice(doubt)
        guess = station.clock.best_guess(zone)
        station.clock.confirm(
            click.prompt("What is today's date?", guess, type=DATE, err=True), zone
        )
    return day or station.today()
