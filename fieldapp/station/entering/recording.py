"""Recording, correcting and voiding. Each call is one commit, and overwrites nothing.

Whatever replaces a version must have seen it. If another stands by then, the call raises `Changed`
and writes nothing.
"""

from datetime import date
from typing import Any

from fieldapp.station.describe import describe_record, signed
from fieldapp.station.doubles import office_had
from fieldapp.station.entering.checks import is_a_towers, refuse_impossible
from fieldapp.station.record import CLOSED_AGAIN, COMPLETED, AnyRecord, record_id, station_day
from fieldapp.station.station import Station
from schemas.errors import Refusal
from schemas.records import KINDS, Age, Body, Close, CloseStatus, Hour, Sample, Total
from schemas.settings import flatten
from schemas.text import one_line
from sync.entry import Entry

_MAX_REASON = 500


class Changed(Refusal):
    """What an action was about is no longer as the person saw it. Nothing was written."""

    def __init__(self, message: str, now: AnyRecord | None = None) -> None:
        super().__init__(message)
        self.now = now


def refuse_if_changed(station: Station, now: AnyRecord, seen: str) -> None:
    """`seen` is the `version` that the person had before them; blank if there was none."""
    if now.version != seen:
        plan, conflict = station.plan, ", in conflict with another version" * now.disputed
        raise Changed(
            f"Nothing was changed, because this entry is not as you last saw it. Now: "
            f"{describe_record(plan, now)} ({signed(plan, now.entry)}){conflict}.",
            now,
        )


def standing(station: Station, body: Body, day: date | None) -> AnyRecord | None:
    """For a thing that exists once: the record that `body` would replace, unless it is void."""
    found = station.records(day).find(record_id(body, day))
    return found if found and found.body is not None else None


def record(
    station: Station,
    body: Body,
    day: date | None,
    reason: str = "",
    *,
    over: AnyRecord | None = None,
) -> AnyRecord:
    """Add a record. For a thing that exists once, this is the version after `over`."""
    identity = record_id(body, day)
    with station.writing():
        if day is not None:
            body = _as_stored(station, body, day)
            refuse_impossible(station, body, day)
        earlier = station.records(day).find(identity)
        if earlier is None:
            more = {"reason": one_line(reason), "beside": office_had(station, body, day)}
            station.log.add([station.entry(body.kind, day, identity, body.stored(), **more)])
        elif earlier.body != body or earlier.disputed:
            if over or earlier.body is not None:
                refuse_if_changed(station, earlier, over.version if over else "")
            usual = "entered again" if overwrites(earlier.body, body) else COMPLETED
            _replace(station, earlier, body.stored(), one_line(reason) or usual)
        return _read_back(station, day, identity)


def _as_stored(station: Station, body: Body, day: date) -> Body:
    if isinstance(body, Close):
        held = station.day(day)
        if held.hours or (is_a_towers(held, station.plan) and not held.of(Total)):
            return body.changed(status="not_counted", tower=True)
    return body


def overwrites(earlier: Body | None, later: Body) -> bool:
    """Whether `later` changes a value of `earlier`, and does not only fill in its blanks."""
    if isinstance(earlier, Hour) and isinstance(later, Hour):
        return later.overrules(earlier)
    now = flatten(later.stored())
    was = flatten(earlier.stored()) if earlier else {}
    return any(now.get(name) != value for name, value in was.items())


def correct(
    station: Station, wrong: AnyRecord, body: Body, reason: str, day: date | None = None
) -> AnyRecord:
    """Give a record a new body, and move it if `day` is another one."""
    reason, day = checked_reason(reason), day or wrong.day
    with station.writing():
        refuse_if_changed(station, _read_back(station, wrong.day, wrong.id), wrong.version)
        if day is not None:
            body = _as_stored(station, body, day)
            refuse_impossible(station, body, day, replacing=wrong.id)
        renamed = body.natural_key() is not None and record_id(body, day) != wrong.id
        if day == wrong.day and not renamed:
            if body == wrong.body and not (wrong.disputed or wrong.versions.invalid):
                raise Refusal("Nothing was changed, so there is nothing to correct.")
            _replace(station, wrong, body.stored(), reason, office_had(station, body, day, wrong))
            return _read_back(station, day, wrong.id)
        # A record's versions all lie on one day, so a move voids it and makes another.
        if standing(station, body, day):
            raise Refusal(
                f"{day} already has that entry. Correct or void that one instead.", "date"
            )
        age = station.day(wrong.day).ages.get(wrong.id) if wrong.day else None
        _replace(station, wrong, None, reason if day == wrong.day else f"{reason} (moved to {day})")
        moved = record(station, body, day, reason)
        if age and isinstance(body, Sample):
            record(station, Age.checked(**(age.model_dump() | {"sample": moved.id})), day, reason)
        return moved


def void(station: Station, wrong: AnyRecord, reason: str) -> None:
    if wrong.body is None and not (wrong.disputed or wrong.versions.invalid):
        raise Refusal("That entry is already void.")
    with station.writing():
        _replace(station, wrong, None, checked_reason(reason))


def choose(station: Station, disputed: AnyRecord, version: Entry, reason: str) -> None:
    """Make one of a record's versions stand: this settles a conflict, or takes back a mark."""
    with station.writing():
        _replace(station, disputed, version.body, checked_reason(reason))


def bring_back(station: Station, voided: AnyRecord, reason: str) -> None:
    if not ((was := voided.before_void) and was.body):
        raise Refusal("That entry has no version that could count again.")
    with station.writing():
        _replace(station, voided, was.stored, checked_reason(reason))


def confirm(station: Station, kept: AnyRecord, reason: str) -> None:
    """Give a record a version that says what it says now."""
    with station.writing():
        _replace(station, kept, kept.stored, checked_reason(reason))


def close_day(
    station: Station,
    day: date,
    status: CloseStatus,
    comment: str | None = None,
    *,
    over: AnyRecord | None = None,
) -> None:
    """Closing again, `over` a close, keeps its comment unless another is given."""
    with station.writing():
        station.log.seal()
        earlier = station.day(day).close
        kept = earlier.comment if earlier else ""
        body = Close.checked(status=status, comment=kept if comment is None else comment)
        record(station, body, day, CLOSED_AGAIN if earlier else "", over=over)


def find_record(station: Station, reference: str) -> AnyRecord:
    """The record whose id begins with `reference`, in any season."""
    prefix = reference.strip().lower()
    days = station.log.days_holding(f'"r":"{prefix}') if len(prefix) >= 4 else set()
    found = [
        one
        for day in days
        for one in station.records(station_day(day)).records
        if one.id.startswith(prefix)
    ]
    if len(found) != 1:
        problem = "names more than one entry; give more of it" if found else "is no entry's id"
        raise Refusal(
            f'"{one_line(reference)}" {problem}. `fieldapp entries --date` lists the ids.'
        )
    return found[0]


def _replace(
    station: Station, seen: AnyRecord, body: Any, reason: str, beside: tuple[str, ...] | None = None
) -> None:
    if seen.kind not in KINDS:
        raise Refusal("This fieldapp cannot read that entry, so it leaves it as it is.")
    station.log.seal()
    current = _read_back(station, seen.day, seen.id)
    refuse_if_changed(station, current, seen.version)
    replaces = current.versions.open_ids
    station.log.add(
        [
            station.entry(
                seen.kind, seen.day, seen.id, body, replaces=replaces, reason=reason, beside=beside
            )
        ]
    )


def _read_back(station: Station, day: date | None, identity: str) -> AnyRecord:
    found = station.records(day).find(identity)
    if found is None:
        raise Changed("Nothing was changed: that entry was undone in another window.")
    return found


def checked_reason(reason: str) -> str:
    if not 1 <= len(one_line(reason)) <= _MAX_REASON:
        raise Refusal(
            f"Give a reason, in at most {_MAX_REASON} characters: it stays in the history.",
            "reason",
        )
    return one_line(reason)
