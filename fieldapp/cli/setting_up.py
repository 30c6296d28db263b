"""Commands that start a station and look after its plan and its date."""

from datetime import date
from pathlib import Path

import click

from fieldapp.cli.place import DATE, Place, by_option, notice, pass_place, result
from fieldapp.station import plan_file, planning
from fieldapp.station.backups import cloud_warning
from fieldapp.station.station import checked_initials
from schemas import dates
from schemas.errors import Refusal
from schemas.species import CATALOGUE
from schemas.text import plural

_reason = click.option("--reason", required=True, help="Why; it stays in the history.")


@click.command()
@click.option(
    "--plan", "source", required=True, metavar="deshka|situk|FILE", help="A preset or a TOML plan."
)
@by_option
@pass_place
def init(place: Place, source: str) -> None:
    """Create the station from a preset or a plan file.

    Example: fieldapp init --plan deshka --by AB
    """
    settings, home = plan_file.read_plan(source), place.home
    by = None if place.by is None else checked_initials(place.by)
    path = home.locate(place.station) if place.station else home.camp_file
    with planning.start_station(path, settings, by) as station:
        result(f"Created {station.plan.name} in {home.folder}. Run `fieldapp` to start counting.")
    if warning := cloud_warning(home.folder):
        notice(warning)


@click.group(invoke_without_command=True)
@pass_place
def plan(place: Place) -> None:
    """Print the station's plan as TOML, or change it."""
    if click.get_current_context().invoked_subcommand is None:
        station = place.open()
        result(plan_file.as_toml(station.plan))
        for name in station.unusable_settings:
            notice(
                f"The setting {name} is kept but not used: this fieldapp cannot make sense of it."
            )


@plan.command("set")
@click.argument("changes", nargs=-1, required=True, metavar="NAME=VALUE...")
@_reason
@by_option
@pass_place
def set_settings(place: Place, changes: tuple[str, ...], reason: str) -> None:
    """Change settings; NAME= with no value removes one.

    Example: fieldapp plan set species.chinook.sampling.rates.2023-06-20=15 --reason "Weak run"
    """
    if bad := [change for change in changes if "=" not in change]:
        raise Refusal(f'"{bad[0]}" has no value. Write NAME=VALUE, such as auto_sync=false.')
    pairs = (change.split("=", 1) for change in changes)
    wanted = {name: plan_file.read_value(value) if value else None for name, value in pairs}
    _tell(planning.change_plan(place.open(), wanted, reason))


@plan.command()
@click.argument("file", type=click.Path(path_type=Path))
@_reason
@by_option
@pass_place
def load(place: Place, file: Path, reason: str) -> None:
    """Make the plan that of an edited file.

    Example: fieldapp plan > plan.toml; edit it; fieldapp plan load plan.toml --reason "New goal"
    """
    station = place.open()
    wanted = plan_file.read_plan(str(file), station.plan)
    removed = dict.fromkeys(set(station.settings()) - set(station.unusable_settings))
    _tell(planning.change_plan(station, removed | wanted, reason))


def _tell(changed: list[str]) -> None:
    result(f"Changed {plural(len(changed), 'setting')}{': ' * bool(changed)}{', '.join(changed)}.")


@click.command()
def species() -> None:
    """List the species, their ADF&G codes and their other names."""
    for one in CATALOGUE:
        result(f"{one.id:<13}{one.adfg_code or '':<5}{', '.join((one.name, *one.other_names))}")


@click.command("confirm-date")
@click.argument("today", type=DATE)
@pass_place
def confirm_date(place: Place, today: date) -> None:
    """Say what today is, when the laptop's clock is in doubt.

    Example: fieldapp confirm-date 2023-06-20
    """
    station = place.open()
    station.clock.confirm(today, station.plan.zone)
    result(f"Today is {dates.long(station.today())}.")
