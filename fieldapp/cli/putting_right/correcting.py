"""Commands that find entries, correct them and settle conflicts."""

from datetime import date

import click

from fieldapp.cli.context import (
    DATE,
    CliContext,
    by_option,
    date_option,
    day_to_read,
    notice,
    pass_cli,
    result,
)
from fieldapp.station.describe import describe, describe_record, describe_version, signed
from fieldapp.station.entering import editing, marking, recording
from fieldapp.station.entering.checks import doubts
from fieldapp.station.entering.settling import settle
from fieldapp.station.history import all_problems
from schemas import dates
from schemas.errors import Refusal
from schemas.records import Setting


@click.command()
@date_option
@click.option("--history", is_flag=True, help="Show every version of each.")
@pass_cli
def entries(cli: CliContext, day: date | None, history: bool) -> None:
    """List a day's entries with their ids.

    Example: fieldapp entries --date 2023-06-20 --history
    """
    station = cli.open()
    plan, day = station.plan, day_to_read(station, day)
    records = station.day(day).records
    for record in records:
        conflict = "CONFLICT: " * record.disputed
        result(
            f"{record.id[:8]}  {conflict}{describe_record(plan, record)}  "
            f"({signed(plan, record.entry)})"
        )
        for entry in record.versions.history if history else ():
            if not record.stands(entry):
                result(
                    f"{'':<10}other version: {describe_version(plan, entry)}  "
                    f"({signed(plan, entry)})"
                )
    if not records:
        notice(f"{dates.long(day)} has no entries.")


@click.command()
@click.argument("entry_id")
@click.argument("changes", nargs=-1, metavar="[FIELD=VALUE]...")
@click.option("--move-to", type=DATE, help="It belongs to this other day.")
@click.option("--reason", required=True, help="Why; it stays in the history.")
@by_option
@pass_cli
def correct(
    cli: CliContext, entry_id: str, changes: tuple[str, ...], move_to: date | None, reason: str
) -> None:
    """Correct an entry, keeping its history.

    Example: fieldapp correct 3fa9c2d1 n=158 --reason "Misread the clicker"
    """
    station = cli.open()
    wrong = recording.find_record(station, entry_id)
    if wrong.body is None or wrong.day is None or type(wrong.body) not in editing.FIELDS:
        raise Refusal("That entry is void, or not of a kind that is edited. Enter it again.")
    known = [field.name for field in editing.fields_of(station.plan, wrong.body)]
    typed = {}
    for change in changes:
        name, equals, typed[name] = change.partition("=")
        if not equals or name not in known:
            raise Refusal(f'"{change}" is not FIELD=VALUE. The fields are: {", ".join(known)}.')
    body = editing.from_text(station.plan, wrong.body, wrong.day, typed)
    unlikely = doubts(station, body, move_to or wrong.day, wrong.id)
    recording.correct(station, wrong, body, reason, move_to)
    result(f"{dates.long(move_to or wrong.day)}: now {describe(station.plan, body)}.")
    for line in unlikely:
        notice(line)


@click.command()
@click.argument("entry_id")
@click.option("--reason", required=True, help="Why; it stays in the history.")
@by_option
@pass_cli
def void(cli: CliContext, entry_id: str, reason: str) -> None:
    """Take an entry out of the figures, keeping its history.

    Example: fieldapp void 3fa9c2d1 --reason "Entered twice"
    """
    station = cli.open()
    wrong = recording.find_record(station, entry_id)
    if isinstance(wrong.body, Setting):
        raise Refusal("That entry is part of the plan. Change it with `fieldapp plan set`.")
    recording.void(station, wrong, reason)
    result(f"Voided: {describe_record(station.plan, wrong)}.")


@click.command("mark-days")
@click.argument("first", type=DATE)
@click.argument("last", type=DATE)
@click.option("--partial", is_flag=True, help="Fish could pass unseen for part of each day.")
@click.option("--not-counted", is_flag=True, help="No count at all. A day with fish is partial.")
@click.option("--undo", is_flag=True, help="Take back earlier marks.")
@click.option("--species", help="Only this one. Default: all.")
@click.option("--reason", required=True, help="Why; it stays in the history.")
@by_option
@pass_cli
def mark_days(
    cli: CliContext,
    first: date,
    last: date,
    partial: bool,
    not_counted: bool,
    undo: bool,
    species: str | None,
    reason: str,
) -> None:
    """Mark past days, imported too, as partial or not counted.

    Example: fieldapp mark-days 2011-08-09 2011-08-14 --not-counted --reason Flood
    """
    if partial + not_counted + undo != 1:
        raise click.UsageError("Give one of --partial, --not-counted and --undo.")
    station = cli.open()
    stretch = marking.Stretch(first, last, station.plan.find_species(species) if species else None)
    if undo:
        said = marking.unmark_days(station, stretch, reason)
    else:
        said = marking.mark_days(station, stretch, "partial" if partial else "not_counted", reason)
    result("\n".join(said))


@click.command()
@pass_cli
def conflicts(cli: CliContext) -> None:
    """List conflicts, possible doubles and invalid entries."""
    station = cli.open()
    problems = all_problems(station)
    for problem in problems:
        result(f"{problem.id}  {problem.day or 'plan'}  {problem.words(station.plan)}")
        for number, choice in enumerate(problem.choices(station.plan), 1):
            result(f"{'':<10}{number}. {choice}")
    if problems:
        notice(f"Choose with, for example: fieldapp resolve {problems[0].id} 1")
    else:
        result("Nothing to settle.")


@click.command()
@click.argument("problem_id")
@click.argument("choice", type=int)
@click.option("--reason", default="chosen in a conflict", help="Why; it stays in the history.")
@by_option
@pass_cli
def resolve(cli: CliContext, problem_id: str, choice: int, reason: str) -> None:
    """Settle one of those that `conflicts` lists.

    Example: fieldapp resolve 91d04b7e 2 --reason "Checked the notebook"
    """
    station = cli.open()
    problem = next((one for one in all_problems(station) if one.id == problem_id.lower()), None)
    if problem is None:
        raise Refusal(
            f'"{problem_id}" is not open, or has changed. `fieldapp conflicts` lists what is.'
        )
    settle(station, problem, choice, reason)
    result(f"Settled: {problem.choices(station.plan)[choice - 1]}.")
