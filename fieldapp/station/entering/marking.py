"""Marking a stretch of days as partial or not counted, as after a flood, and taking that back.

A mark changes whatever gives a day its status: the crew's close, and an imported total. One species
on a day of the crew's has neither, and gets a `Mark`. No fish is ever dropped.
"""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any, get_args

from fieldapp.rules.passage import STATUS_WORDS
from fieldapp.station.day import Day
from fieldapp.station.entering import recording
from fieldapp.station.entering.checks import refuse_future
from fieldapp.station.entering.editing import Field, read_field
from fieldapp.station.problems import problems_in
from fieldapp.station.record import AnyRecord
from fieldapp.station.station import Station
from schemas import dates
from schemas.errors import Refusal
from schemas.records import Body, Close, Mark, MarkStatus, Total
from schemas.text import plural
from sync.entry import Entry

_STATUS = Field(
    "status", "Mark as", "choice", "partial, not counted, undo", (*get_args(MarkStatus), "undo")
)
_SPECIES = Field("species", "Species", "species", "blank for all")
FIELDS = (Field("first", "First day"), Field("last", "Last day"), _STATUS, _SPECIES)

_MOST_DAYS = 366
_REASONS = {"partial": "marked partial: ", "not_counted": "marked not counted: "}
"""How the reason of a version begins that a mark wrote."""


@dataclass(frozen=True)
class Stretch:
    first: date
    last: date
    species: str | None = None
    seen: int | None = None
    """The log's position when the person looked at these days."""


def mark_days(station: Station, stretch: Stretch, status: MarkStatus, reason: str) -> list[str]:
    """One commit. Says what became of the days."""
    reason, outcomes = recording.checked_reason(reason), defaultdict(list)
    with station.writing():
        for day in _days(station, stretch):
            outcomes[_mark(station, day, stretch.species, status, reason)].append(day.date)
    whose = f"{station.plan.species_name(stretch.species)}: " if stretch.species else ""
    said = [
        f"{whose}{plural(len(days), 'day')} {what}: {spans(days)}."
        for what, days in outcomes.items()
    ]
    return sorted(said, key=lambda line: " marked " not in line)


def unmark_days(station: Station, stretch: Stretch, reason: str) -> list[str]:
    reason, undone = f"mark taken back: {recording.checked_reason(reason)}", []
    with station.writing():
        for day in _days(station, stretch):
            for record in filter(is_marked, day.records):
                if stretch.species in (None, getattr(record.body, "species", None)):
                    if before := before_marking(record):
                        recording.choose(station, record, before, reason[:500])
                    else:
                        recording.void(station, record, reason[:500])
                    undone.append(day.date)
        if not undone:
            hint = " A mark of all species is taken back for all." * bool(stretch.species)
            raise Refusal(f"None of those days has such a mark.{hint}", "first")
    days = sorted(set(undone))
    return [f"Took back the marks of {plural(len(days), 'day')}: {spans(days)}."]


def mark_typed(
    station: Station, typed: Mapping[str, str], near: date | int, seen: int | None
) -> list[str]:
    """From a form of `FIELDS` and a reason. A date with no year is near a day, or in a season."""
    calendar = station.calendar

    def day(name: str, near: date | int) -> date:
        try:
            if isinstance(near, date):
                return calendar.read_near(typed[name], near)
            return calendar.read_in(typed[name], near)
        except Refusal as refusal:
            raise Refusal(str(refusal), name) from None

    def given(field: Field) -> Any:
        text = typed[field.name].strip()
        return read_field(station.plan, field, first, text) if text else None

    first = day("first", near)
    stretch = Stretch(first, day("last", first), given(_SPECIES), seen)
    if (status := given(_STATUS)) is None:
        raise Refusal("Say whether they are partial or not counted.", "status")
    if status == "undo":
        return unmark_days(station, stretch, typed["reason"])
    return mark_days(station, stretch, status, typed["reason"])


def is_marked(record: AnyRecord) -> bool:
    return record.body is not None and _is_a_mark(record.entry)


def before_marking(record: AnyRecord) -> Entry | None:
    """None if a mark made the record."""
    by_id, entry = {one.id: one for one in record.versions.history}, record.entry
    while _is_a_mark(entry):
        if not (earlier := [by_id[one] for one in entry.replaces if one in by_id]):
            return None
        entry = max(earlier, key=lambda one: (one.time, one.id))
    return entry


def spans(days: list[date]) -> str:
    """`2011-08-09 to 2011-08-14, 2011-08-20`"""
    return ", ".join(
        str(first) if first == last else f"{first} to {last}"
        for first, last in dates.stretches(days)
    )


def _is_a_mark(entry: Entry) -> bool:
    return entry.reason.startswith(tuple(_REASONS.values()))


def _days(station: Station, stretch: Stretch) -> list[Day]:
    first, last = stretch.first, stretch.last
    if last < first:
        raise Refusal(f"The last day, {last}, is before the first, {first}.", "last")
    if (last - first).days >= _MOST_DAYS:
        raise Refusal(f"{first} to {last} is more than a year. Check the dates.", "last")
    refuse_future(station, last)
    calendar = station.calendar
    if not {calendar.season_of(first), calendar.season_of(last)} & set(station.years()):
        season = calendar.label(calendar.season_of(first))
        raise Refusal(f"The station has nothing in {season}. Check the year.", "first")
    if stretch.seen is not None:
        where = "day BETWEEN ? AND ? AND seq > ?"
        if since := station.log.select(where, str(first), str(last), stretch.seen):
            days = sorted({date.fromisoformat(one.day) for one in since})
            raise recording.Changed(
                f"Nothing was marked: there are new entries on {spans(days)}. Look at them first."
            )
    return [station.day(day) for day in dates.each_day(first, last)]


def _mark(station: Station, day: Day, species: str | None, asked: MarkStatus, reason: str) -> str:
    """Returns what became of the day, in words that follow "3 days"."""
    _refuse_unless_settled(station, day, species)
    if day.hours and not species:  # A tower's close says nothing of its fish.
        everyone = sorted({*station.plan.species, *day.species})
        return max(
            (_mark(station, day, one, asked, reason) for one in everyone),
            key=lambda said: (said.startswith("marked"), len(said)),
        )
    if species and day.passage(species).by_hours:
        return "unchanged, since the hours decide (give a bad one the clarity -1)"
    totals = [one for one in day.of(Total) if species in (None, one.body.species)]
    has_fish = any(total.body.n for total in totals) or bool(
        day.passage(species).count if species else day.has_fish
    )
    status: MarkStatus = "partial" if has_fish else asked
    the_crews = bool(day.close or day.has_fish or day.hours or day.provisional)
    the_crews |= day.worked and not totals
    changes: list[Body] = []
    if species and the_crews:
        if day.passage(species).status != "not_counted":
            changes.append(Mark(species=species, status=status))
    elif species and not totals and status == "not_counted":  # Or the flood would leave no trace.
        changes.append(Mark(species=species, status=status))
    else:
        counted = (one.body for one in totals if one.body.status != "not_counted")
        changes += [_with_status(total, status) for total in counted]
        unclosed = status == "not_counted" and not (species or totals)
        if unclosed or (the_crews and (has_fish or day.status != "not_counted")):
            changes.append((day.close or Close(status=status)).changed(status=status))
    written = False
    for body in changes:
        held = recording.standing(station, body, day.date)
        if held is None or held.body != body or held.disputed:
            recording.record(station, body, day.date, _REASONS[status] + reason, over=held)
            written = True
    if not written:
        return f"already {STATUS_WORDS[day.passage(species).status if species else day.status]}"
    return f"marked {STATUS_WORDS[status]}" + " instead, to keep what was counted" * (
        status != asked
    )


def _with_status(total: Total, status: MarkStatus) -> Body:
    if status == "not_counted":
        return total.changed(n=None, status=status, expanded=False, jacks=0)
    return total.changed(n=total.n or 0, status=status)


def _refuse_unless_settled(station: Station, day: Day, species: str | None) -> None:
    """A mark would choose between two figures without anyone seeing it."""
    if day.provisional and not species:
        raise Refusal(
            f"{day.date} is known only by {day.relayed_by}. Mark one species at a time, or wait "
            "for the camp's entries. Nothing was marked.",
            "species",
        )
    for problem in problems_in(station, day):
        kinds = {record.kind for side in problem.sides for record in side}
        if problem.is_conflict and Total.kind in kinds and (species or Close.kind not in kinds):
            raise Refusal(
                f"Nothing was marked, because {day.date} has two figures. Settle that first. "
                f"{problem.words(station.plan)}."
            )
