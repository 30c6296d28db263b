"""Commands that enter a day."""

from datetime import date
from typing import cast

import click

from fieldapp.cli.context import (
    CliContext,
    by_option,
    date_option,
    day_to_write,
    notice,
    pass_cli,
    result,
)
from fieldapp.rules.passage import STATUS_WORDS
from fieldapp.station.describe import describe, describe_record, signed
from fieldapp.station.entering import checklist, editing, recording, sampling
from fieldapp.station.entering.checks import doubts
from fieldapp.station.entering.own_values import with_typed
from fieldapp.station.entering.timed_counts import interrupted
from fieldapp.station.link.backups import back_up_camp
from fieldapp.station.problems import problems_of
from fieldapp.station.record import AnyRecord
from fieldapp.station.station import Station
from fieldapp.station.status import day_status
from schemas import dates
from schemas.errors import Refusal
from schemas.records import Body, Close, CloseStatus, Count, Hour, OwnReading, Water
from schemas.text import one_line, read_number

_field_option = click.option(
    "--field", "own", metavar="NAME=VALUE", multiple=True, help="One of the plan's own. Repeatable."
)


@click.command(context_settings={"ignore_unknown_options": True})
@click.argument("species")
@click.argument("n")
@click.option("--jacks", is_flag=True, help="Mark these fish as jacks.")
@date_option
@by_option
@pass_cli
def count(cli: CliContext, species: str, n: str, jacks: bool, day: date | None) -> None:
    """Add N fish; a negative N went downstream.

    Example: fieldapp count king 25
    """
    station = cli.open()
    body = Count.checked(
        species=station.plan.find_species(species), n=read_number(n, "n"), jacks=jacks
    )
    day = day_to_write(station, day)
    _save(station, body, day)
    status = day_status(station, day)
    one = status.species[body.species]
    result(
        f"{dates.long(day)}: {describe(status.plan, body)}. Day {one.passage.count:,}, season "
        f"{one.cumulative:,}."
    )
    if one.passage.disputed:
        notice("That differs from the day's imported total. Settle it with `fieldapp conflicts`.")
    elif words := status.day.standing_in(body.species):
        notice(words)


@click.command()
@click.argument("time")
@click.argument("counts", metavar="[SPECIES=N]...", nargs=-1)
@click.option("--clarity", help="On the plan's scale, with 1 the clearest. -1 is no count.")
@date_option
@by_option
@pass_cli
def hour(
    cli: CliContext, time: str, counts: tuple[str, ...], clarity: str | None, day: date | None
) -> None:
    """Enter or change a tower's count of one hour. A species never named is zero.

    Example: fieldapp hour 14 chinook=3 chum=12 --clarity 2
    """
    station = cli.open()
    plan, day = station.plan, day_to_write(station, day)
    with station.writing():
        blank = cast("Hour", editing.from_text(plan, Hour, day, {"hour": time}))
        earlier = station.day(day).hours.get(blank.hour, blank)
        fish: dict[str, int] = {}
        for name, _, n in (one.rpartition("=") for one in counts):
            if not name:
                raise Refusal(f'"{one_line(n)}" is not SPECIES=N, such as chinook=3.')
            if (species := plan.find_species(name)) in fish:
                raise Refusal(f"{plan.species_name(species)} is given twice. Give it once.")
            fish[species] = read_number(n, "n")
        given = earlier.clarity if clarity is None else read_number(clarity, "clarity")
        _save(station, body := earlier.changed(counts=earlier.counts | fish, clarity=given), day)
    result(f"{dates.long(day)}: {describe(plan, body)}.")


@click.command()
@click.argument("species")
@click.argument("length_mm")
@click.argument("sex")
@click.option("--card", help="Scale card. Default: carries on from the last sample.")
@click.option("--position", help="Position on the card.")
@click.option("--tag", help="Tag number.")
@click.option("--clip", "adipose_clip", is_flag=True, help="The adipose fin is clipped.")
@click.option("--note", help="Anything else about the fish.")
@_field_option
@date_option
@by_option
@pass_cli
def sample(
    cli: CliContext,
    /,
    species: str,
    length_mm: str,
    sex: str,
    own: tuple[str, ...],
    day: date | None,
    **more: str | bool | None,
) -> None:
    """Add a sample. It does not add to the count.

    Example: fieldapp sample chinook 785 f
    """
    station = cli.open()
    plan, day = station.plan, day_to_write(station, day)
    given = {name: value for name, value in more.items() if value is not None}
    with station.writing():
        blank = sampling.next_sample(
            plan,
            station.season_of(day),
            plan.find_species(species),
            day,
            station.author,
            str(given.pop("card", "")),
        )
        values = with_typed(plan.fields_of_samples(blank.species), blank.own, own)
        body = blank.changed(
            length_mm=sampling.read_length(length_mm),
            sex=sampling.read_sex(sex),
            own=values,
            **given,
        )
        _save(station, body, day)
    one = day_status(station, day).species[body.species]
    progress = f"{one.sampled} of {one.target.fish}" if one.target else str(one.sampled)
    result(
        f"{dates.long(day)}: {describe(plan, body)}. Sampled {progress}; a sample does not "
        "add to the count."
    )


@click.command()
@click.argument("time")
@click.option("--temp", "temp_c", help="Water temperature, degrees C.")
@click.option("--stage", "stage_cm", help="Stage, cm.")
@click.option("--clarity", type=click.Choice(["excellent", "acceptable", "poor"]))
@_field_option
@date_option
@by_option
@pass_cli
def water(
    cli: CliContext, /, time: str, own: tuple[str, ...], day: date | None, **reading: str | None
) -> None:
    """Add or complete the water reading of a time of day.

    Example: fieldapp water 09:00 --temp 12 --stage 45 --clarity excellent
    """
    station = cli.open()
    day, time = day_to_write(station, day), dates.read_time(time)
    given = {name: value for name, value in reading.items() if value is not None}
    with station.writing():
        held, plan = station.day(day), station.plan
        bodies: list[Body] = []
        if given or not own:
            earlier = next((one.model_dump() for one in held.bodies(Water) if one.time == time), {})
            bodies.append(body := Water.checked(**(earlier | given | {"time": time})))
            if plan.readings.whole_degrees and "temp_c" in given and (body.temp_c or 0) % 1:
                notice("Saved as it is, although the plan asks for whole degrees.")
        if own:
            values = held.readings[time].own if time in held.readings else {}
            values = with_typed(plan.fields_of_readings(), values, own)
            bodies.append(OwnReading.checked(time=time, own=values))
        for one in bodies:
            _save(station, one, day)
    result(f"{dates.long(day)}: {'. '.join(describe(plan, one) for one in bodies)}.")


@click.command("close-day")
@click.option("--partial", is_flag=True, help="The weir was submerged or breached for part of it.")
@click.option("--not-counted", is_flag=True, help="Nothing was counted. This is not zero.")
@click.option("--comment", help="About the crew's ability to count.")
@date_option
@by_option
@pass_cli
def close_day(
    cli: CliContext, partial: bool, not_counted: bool, comment: str | None, day: date | None
) -> None:
    """Close a day: complete, unless told otherwise.

    Example: fieldapp close-day --partial --comment "Submerged from 14:00"
    """
    if partial and not_counted:
        raise Refusal("A day is either --partial or --not-counted. Give one of them.")
    closing_as: CloseStatus = "partial" if partial else "not_counted" if not_counted else "complete"
    station = cli.open()
    day = day_to_write(station, day)
    with station.writing():
        earlier, unlikely = (
            station.day(day).first(Close),
            doubts(station, Close(status=closing_as), day),
        )
        recording.close_day(station, day, closing_as, comment, over=earlier)
    status = day_status(station, day)
    _say_what_was_replaced(station, earlier, status.day.close)
    result(f"{dates.long(day)} is closed as {STATUS_WORDS[status.day.status]}.")
    if (partial or not_counted) and status.day.status != closing_as:
        notice("A tower's hours decide its day. Give a bad hour the clarity -1 to leave it out.")
    missing = checklist.missing_at_close(status) if closing_as != "not_counted" else []
    warnings = [] if cli.is_office else back_up_camp(station.log, cli.home.backups).notices
    odd = checklist.odd_at_close(
        status, closing_as, problems_of(station, [status.day]), interrupted(station)
    )
    for line in (*unlikely, *odd, *missing, *warnings):
        notice(line)


def _say_what_was_replaced(station: Station, earlier: AnyRecord | None, now: Body | None) -> None:
    """A command has seen no version, so it tells which one it met."""
    if earlier and now and recording.overwrites(earlier.body, now):
        plan = station.plan
        notice(f"That replaces: {describe_record(plan, earlier)} ({signed(plan, earlier.entry)}).")


def _save(station: Station, body: Body, day: date) -> None:
    unlikely, earlier = doubts(station, body, day), recording.standing(station, body, day)
    recording.record(station, body, day, over=earlier)
    _say_what_was_replaced(station, earlier, body)
    for line in unlikely:
        notice(f"{line} It is saved as given.")
    if station.day(day).close:
        notice(f"{dates.short(day)} was already closed; this changes its report.")
