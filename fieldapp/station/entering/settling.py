"""Settling a conflict, a possible double or an invalid entry."""

from fieldapp.station.describe import describe_record
from fieldapp.station.entering import recording
from fieldapp.station.problems import Problem, problems_of
from fieldapp.station.station import Station
from schemas.errors import Refusal
from schemas.records import Seen


def settle(station: Station, problem: Problem, choice: int, reason: str) -> None:
    """Take the `choice`-th of `problem.choices`, counted from 1."""
    ways = len(problem.choices(station.plan))
    if not 1 <= choice <= ways:
        raise Refusal(f"Choose a number from 1 to {ways}.", "choice")
    first = problem.sides[0][0]
    with station.writing():
        _refuse_if_changed(station, problem)
        if problem.kind == "conflict":
            recording.choose(station, first, first.versions.choices[choice - 1], reason)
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
