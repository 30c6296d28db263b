"""Commands that say where a station stands."""

import json
from datetime import date

import click

from fieldapp.cli.context import (
    CliContext,
    date_option,
    day_to_read,
    json_option,
    notice,
    pass_cli,
    result,
)
from fieldapp.cli.output import output_option
from fieldapp.rules.passage import STATUS_WORDS
from fieldapp.station.entering import checklist
from fieldapp.station.entering.notes import unread_notes
from fieldapp.station.entering.timed_counts import interrupted
from fieldapp.station.history import all_problems
from fieldapp.station.link.backups import cloud_warning
from fieldapp.station.link.sync_state import sync_state
from fieldapp.station.plan.key_changes import key_changes
from fieldapp.station.status import SpeciesStatus, day_status
from fieldapp.station.studies.hard_date import could_have_hard_date
from schemas import dates
from schemas.text import plural


@click.command()
@date_option
@json_option
@output_option
@pass_cli
def status(cli: CliContext, day: date | None, as_json: bool) -> None:
    """The state at the end of a day.

    Example: fieldapp status --date 2023-06-20 --json
    """
    station = cli.open()
    state, problems = day_status(station, day_to_read(station, day)), all_problems(station)
    conflicts = sum(problem.is_conflict for problem in problems)
    doubles = sum(problem.kind == "possible_double" for problem in problems)
    invalid = len(problems) - conflicts - doubles
    if warning := cloud_warning(cli.home.folder):
        notice(warning)
    then = " and press F4" * (not state.plan.tower)
    for timed in interrupted(station):
        notice(f"{timed.words}, which are in no figure yet. Run `fieldapp`{then}.")
    for words in key_changes(station).values():
        notice(words)
    if as_json:
        figures = {
            "station": station.id,
            "date": state.day.date.isoformat(),
            "status": state.day_status,
            "unsent": 0 if cli.is_office else station.unsent(),
            "conflicts": conflicts,
            "possible_doubles": doubles,
            "invalid": invalid,
            "removal": state.removal.as_json(),
            "species": {one.id: one.as_json() for one in state.species.values()},
        }
        result(json.dumps(figures, indent=2))
        return
    made_up = " (made-up data)" * state.plan.made_up
    result(
        f"{state.plan.name}{made_up}, {dates.long(state.day.date)}: "
        f"{STATUS_WORDS[state.day_status]}\n\n"
    )
    result(f"{'':<18}{'day':>12}{'season':>11}")
    for one in state.species.values():
        result(_row(one))
    result("")
    if hours := state.coverage():
        result(f"Tower: {'. '.join(hours)}.")
    for one in state.species.values():
        for heading, line in (("Sampling", one.sampling_line), ("1% rule", one.one_percent_line)):
            if line:
                result(f"{heading}: {line}")
        if one.one_percent and could_have_hard_date(station, one.id):
            notice(
                f"{one.name} has enough seasons for a hard date: run `fieldapp hard-date "
                f"--species {one.id}`."
            )
    if removal := state.removal.sentences:
        result(f"Removal: {' '.join(removal)}")
    if (
        state.day.date == state.today
        and not cli.is_office
        and (tasks := checklist.still_to_do(state))
    ):
        result(f"To do: {'; '.join(tasks)}.")
    for note in unread_notes(station):
        result(f"Note from the office: {note.body.text}")
    tallies = ((conflicts, "conflict"), (doubles, "possible double"), (invalid, "invalid record"))
    if problems:
        result(
            f"{', '.join(plural(n, noun) for n, noun in tallies if n)}: see `fieldapp conflicts`."
        )
    if not cli.is_office:
        result(sync_state(cli.home, station).sentence)


def _row(one: SpeciesStatus) -> str:
    remarks = "; ".join(filter(None, (*one.passage.marks, one.goal_words)))
    return f"{one.name:<18}{one.passage.words:>12}{one.cumulative:>11,}  {remarks}".rstrip()


@click.command()
@date_option
@click.option(
    "--format", "form", type=click.Choice(["text", "html", "json", "message"]), default="text"
)
@output_option
@pass_cli
def report(cli: CliContext, day: date | None, form: str) -> None:
    """Print the daily report.

    Example: fieldapp report --date 2023-06-20 --format html --output report.html
    """
    from fieldapp.reports.daily.formats import FORMATS
    from fieldapp.reports.daily.report import daily_report

    station = cli.open()
    result(FORMATS[form](daily_report(station, day_to_read(station, day))))
