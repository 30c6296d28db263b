"""Commands that show and change the plan."""

from datetime import date
from pathlib import Path

import click

from fieldapp.cli.context import (
    CliContext,
    by_option,
    date_option,
    day_to_write,
    from_season_option,
    notice,
    pass_cli,
    result,
)
from fieldapp.cli.output import output_option
from fieldapp.station.plan import plan_file, planning
from fieldapp.station.plan.by_season import is_by_season
from fieldapp.station.plan.effects import side_effects
from schemas.errors import Refusal
from schemas.plan import Plan
from schemas.species import CATALOGUE, UNVERIFIED_CODES
from schemas.text import plural

_reason = click.option("--reason", required=True, help="Why; it stays in the history.")


@click.group(invoke_without_command=True)
@output_option
@pass_cli
def plan(cli: CliContext) -> None:
    """Print the station's plan as TOML, or change it.

    Example: fieldapp plan --output plan.toml
    """
    if click.get_current_context().invoked_subcommand is None:
        station = cli.open()
        result(plan_file.as_toml(station.plan))
        for name in station.unusable_settings:
            notice(
                f"The setting {name} is kept but not used: this fieldapp cannot make sense of it."
            )


@plan.command("set")
@click.argument("changes", nargs=-1, required=True, metavar="NAME=VALUE...")
@from_season_option
@_reason
@by_option
@pass_cli
def set_settings(
    cli: CliContext, changes: tuple[str, ...], since_season: int | None, reason: str
) -> None:
    """Change settings; NAME= with no value removes one.

    Example: fieldapp plan set species.chinook.sampling.rates.2023-06-20=15 --reason "Weak run"
    """
    if bad := [change for change in changes if "=" not in change]:
        raise Refusal(f'"{bad[0]}" has no value. Write NAME=VALUE, such as auto_sync=false.')
    pairs = (change.split("=", 1) for change in changes)
    wanted = {name: plan_file.read_value(value) if value else None for name, value in pairs}
    station = cli.open()
    before = station.plan if station.has_plan else None
    if wanted.get("tower", True) is None:
        wanted |= dict.fromkeys(name for name in station.settings() if name.startswith("tower."))
    changed = planning.change_plan(station, wanted, reason, since_season)
    _tell(changed, before, station.plan)
    if since_season is None and any(map(is_by_season, changed)) and station.years():
        notice(
            "That holds for earlier seasons too. --from-season YEAR would leave them as they are."
        )


@plan.command()
@click.argument("file", type=click.Path(path_type=Path))
@from_season_option
@_reason
@by_option
@pass_cli
def load(cli: CliContext, file: Path, since_season: int | None, reason: str) -> None:
    """Make the plan that of an edited file.

    `fieldapp plan --output plan.toml` writes the file to edit.

    Example: fieldapp plan load plan.toml --reason "New goal"
    """
    station = cli.open()
    before = station.plan
    wanted = plan_file.read_plan(str(file), before)
    _tell(planning.load_plan(station, wanted, reason, since_season), before, station.plan)


def _tell(changed: list[str], before: Plan | None, now: Plan) -> None:
    result(f"Changed {plural(len(changed), 'setting')}{': ' * bool(changed)}{', '.join(changed)}.")
    for words in side_effects(before, now) if before else ():
        notice(words)


@click.command("write-off")
@click.argument("species")
@_reason
@date_option
@by_option
@pass_cli
def write_off(cli: CliContext, species: str, reason: str, day: date | None) -> None:
    """Carry no unmet samples into a day's target.

    Example: fieldapp write-off king --date 2023-07-01 --reason "Began with fieldapp today"
    """
    station = cli.open()
    day = day_to_write(station, day)
    species = station.plan.find_species(species)
    result(
        f"{station.plan.species_name(species)}: {planning.write_off(station, species, day, reason)}"
    )


@click.command()
def species() -> None:
    """List the species, their ADF&G codes and their other names."""
    for one in CATALOGUE:
        first, *more = [f"{code}{'*' * (code in UNVERIFIED_CODES)}" for code in one.codes] or [""]
        names = ", ".join((one.name, *one.other_names))
        result(f"{one.id:<17}{first:<5}{names}" + f" (also {', '.join(more)})" * bool(more))
    notice("* Unverified: the code is accepted, but was not found in an ADF&G list.")
