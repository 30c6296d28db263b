"""A record as it stands today, read from all its versions in the log."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any, Generic, TypeVar

from pydantic import ValidationError

from schemas.records import KINDS, Body, Hour, Sample, Setting
from sync.entry import UNDATED, Entry, natural_record_id, random_record_id
from sync.versions import Versions, resolve

B = TypeVar("B", bound=Body | None, covariant=True)

UNDO, COMPLETED, CLOSED_AGAIN, CUT_SHORT = ROUTINE = (
    "undo",
    "completed",
    "closed again",
    "period cut short",
)
"""The reasons that the product gives to versions that are part of an ordinary day's work."""


@dataclass(frozen=True, slots=True)
class Record(Generic[B]):
    body: B
    """None when the record is void, or when this release can read no version of it."""
    entry: Entry
    """The version that stands."""
    versions: Versions
    joined: bool = False
    """Its body is that of several versions together, which therefore do not conflict."""

    @property
    def id(self) -> str:
        return self.entry.record

    @property
    def kind(self) -> str:
        return self.entry.kind

    @property
    def day(self) -> date | None:
        return station_day(self.entry.day)

    @property
    def version(self) -> str:
        """What an action carries, to show that it is about the record as it stands."""
        return " ".join(self.versions.open_ids)

    @property
    def disputed(self) -> bool:
        return len(self.versions.heads) > 1 and len(self.versions.choices) > 1 and not self.joined

    @property
    def stored(self) -> Any:
        """The body of a version that would say the same."""
        return (
            self.body.stored() if self.joined and isinstance(self.body, Body) else self.entry.body
        )

    def stands(self, version: Entry) -> bool:
        return version in self.versions.heads if self.joined else version == self.entry

    @property
    def before_void(self) -> "AnyRecord | None":
        """As it last stood with a body that can be read."""
        history = list(self.versions.history)
        while history and not read_body(history[-1]):
            history.pop()
        return _record(history) if history else None

    @property
    def corrected(self) -> bool:
        """Put right by someone, as opposed to undone, completed or closed again."""
        return bool(self.entry.replaces) and self.entry.reason not in ROUTINE

    @property
    def imported(self) -> bool:
        return bool(self.versions.history[0].batch)


AnyRecord = Record[Body | None]


def day_key(day: date | None) -> str:
    """How the log writes a station day."""
    return day.isoformat() if day else UNDATED


def station_day(key: str) -> date | None:
    return None if key == UNDATED else date.fromisoformat(key)


def record_id(body: Body, day: date | None) -> str:
    """The same on every copy for a thing that exists once; otherwise new."""
    key = body.natural_key()
    return random_record_id() if key is None else natural_record_id(body.kind, day_key(day), *key)


def read_body(entry: Entry) -> Body | None:
    """None for a void, an unknown kind or an invalid body."""
    kind = KINDS.get(entry.kind)
    if kind is None or entry.body is None or kind.dated == (entry.day == UNDATED):
        return None
    try:
        return kind.model_validate(entry.body)
    except ValidationError:
        return None


def setting_name(record: AnyRecord) -> str:
    """Also of one that is void. Blank for any other kind."""
    bodies = map(read_body, record.versions.history)
    return next((body.name for body in bodies if isinstance(body, Setting)), "")


def read_records(entries: Iterable[Entry], known: Iterable[AnyRecord] = ()) -> list[AnyRecord]:
    """One day's records, in an order that is the same on every copy.

    Those of `known` whose versions are the same are not read again.
    """
    grouped: dict[tuple[str, str], dict[str, Entry]] = {}
    for entry in entries:
        grouped.setdefault((entry.kind, entry.record), {})[entry.id] = entry
    read = {tuple(entry.id for entry in one.versions.history): one for one in known}
    records = [
        (read and read.get(tuple(group))) or _record([*group.values()])
        for group in grouped.values()
    ]
    return sorted(records, key=_place)


def _record(entries: list[Entry]) -> AnyRecord:
    if len(entries) == 1 and (body := read_body(entries[0])):  # As nearly all are.
        return Record(body, entries[0], resolve(entries))
    bodies = {entry.id: read_body(entry) for entry in entries}
    invalid = {
        entry.id
        for entry in entries
        if bodies[entry.id] is None and (entry.body is not None or entry.kind not in KINDS)
    }
    versions = resolve(entries, invalid)
    standing = (versions.heads or versions.invalid)[0]
    if standing.kind == Hour.kind and (whole := _joined(versions, bodies)):
        return Record(whole, standing, versions, joined=True)
    return Record(bodies[standing.id], standing, versions)


def _joined(versions: Versions, bodies: Mapping[str, Body | None]) -> Hour | None:
    """Two copies may each have imported one species' grid.

    Only while every version has filled in blanks, or what one took out would come back.
    """
    hours = {key: body for key, body in bodies.items() if isinstance(body, Hour)}
    if len(versions.choices) < 2 or len(hours) < len(bodies):
        return None
    steps = ((one.id, old) for one in versions.history for old in one.replaces if old in hours)
    if any(hours[new].overrules(hours[old]) for new, old in steps):
        return None
    whole: Hour | None = hours[versions.choices[0].id]
    for one in versions.choices[1:]:
        whole = whole and whole.joined(hours[one.id])
    return whole


def _place(record: AnyRecord) -> tuple[Any, ...]:
    # For showing only. Samples of one second, as from an import, go by card and position.
    body = record.body
    card = (len(body.card), body.card, body.position or 0) if isinstance(body, Sample) else ()
    return record.versions.history[0].time, card, record.id
