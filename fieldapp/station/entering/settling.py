"""Settling a conflict, a possible double or an invalid entry."""

import re
from operator import attrgetter

from fieldapp.station.describe import describe_record
from fieldapp.station.entering import recording
from fieldapp.station.problems import Problem, problems_of
from fieldapp.station.record import AnyRecord, setting_name
from fieldapp.station.station import Station
from schemas.errors import Refusal
from schemas.plan import BY_SEASON
from schemas.records import Seen
from sync.entry import Entry

_BY_SEASON = re.compile(rf"(species\.[^.]+\.)({'|'.join(BY_SEASON)})")
_ONE_COMMIT_SECONDS = 5


def settle(station: Station, problem: Problem, choice: int, reason: str) -> None:
    """Take the `choice`-th of `problem.choices`, counted from 1."""
    ways = len(problem.choices(station.plan))
    if not 1 <= choice <= ways:
        raise Refusal(f"Choose a number from 1 to {ways}.", "choice")
    first = problem.sides[0][0]
    with station.writing():
        _refuse_if_changed(station, problem)
        if problem.kind == "conflict":
            chosen = first.versions.choices[choice - 1]
            for lost in (one for one in first.versions.heads if one.body != chosen.body):
                _take_back_its_seasons(station, first, lost, reason)
            recording.choose(station, first, chosen, reason)
        elif problem.kind == "invalid" or choice > len(problem.sides):
            recording.record(station, Seen(records=(problem.id,)), None, reason)
        else:
            for record in problem.sides[2 - choice]:
                recording.void(station, record, reason)
            # What is kept gets a version too. If another copy has meanwhile made the opposite
            # choice, the two then conflict, where two voids would silently leave no fish.
            for record in problem.sides[choice - 1]:
                if not record.disputed:
                    recording.confirm(station, record, reason)


def _take_back_its_seasons(station: Station, setting: AnyRecord, lost: Entry, reason: str) -> None:
    """A change from a season on also wrote what held before, which would outlive it."""
    if not (table := _BY_SEASON.match(setting_name(setting))):
        return

    def came_with_it(entry: Entry) -> bool:
        signed = attrgetter("origin", "author", "reason")
        return signed(entry) == signed(lost) and abs(entry.time - lost.time) <= _ONE_COMMIT_SECONDS

    others = [
        one
        for one in station.undated().records
        if one.id != setting.id and all(map(came_with_it, one.versions.heads or [one.entry]))
    ]
    if any(setting_name(one).startswith(table[0]) for one in others):
        return  # The rest of that change stands, and so do its seasons.
    earlier = re.compile(rf"{re.escape(table[1])}before\.[0-9]+\.{table[2]}")
    for record in (one for one in others if earlier.match(setting_name(one))):
        replaced = [one for one in record.versions.history if one.id in record.entry.replaces]
        if replaced:
            recording.choose(station, record, replaced[-1], reason)
        else:
            recording.void(station, record, reason)


def _refuse_if_changed(station: Station, problem: Problem) -> None:
    plan, records = station.plan, station.records(problem.day)
    if problem.id in {one.id for one in problems_of(station, [records])}:
        return
    ids = problem.record_ids
    now = [one.words(plan) for one in problems_of(station, [records]) if one.record_ids & ids] or [
        describe_record(plan, record) for record in records.records if record.id in ids
    ]
    raise recording.Changed(
        "Nothing was changed, because that was settled or changed meanwhile. Now: "
        f"{'; '.join(now[:4]) or 'its entries were undone'}."
    )
