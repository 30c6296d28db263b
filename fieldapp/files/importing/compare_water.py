"""A file's water readings and logger days against the station's."""

from collections.abc import Sequence

from fieldapp.files.importing.changes import Changes, StoredBody
from fieldapp.files.rows import LoggerRow, OwnRow, WaterRow
from fieldapp.station.day import Day
from fieldapp.station.describe import describe
from fieldapp.station.entering.recording import overwrites
from schemas.records import Logger, OwnReading, Water


def compare_water(changes: Changes, rows: Sequence[WaterRow]) -> None:
    for row, held in changes.beside_held(rows):
        given = {"time": row.time, "temp_c": row.temp_c, "stage_cm": row.stage_cm}
        body = {k: v for k, v in (given | {"clarity": row.clarity}).items() if v is not None}
        _put(changes, Water, row, body, held)


def compare_own(changes: Changes, rows: Sequence[OwnRow]) -> None:
    for row, held in changes.beside_held(rows):
        body = {"time": row.time} if row.time else {}
        _put(changes, OwnReading, row, {**body, "own": row.own}, held)


def _put(
    changes: Changes,
    kind: type[Water | OwnReading],
    row: WaterRow | OwnRow,
    body: StoredBody,
    held: Day,
) -> None:
    if ours := next((one for one in held.bodies(kind) if one.time == row.time), None):
        own = {"own": ours.own | body["own"]} if isinstance(ours, OwnReading) else {}
        merged = ours.changed(**body | own)
        if overwrites(ours, merged):
            what = f"the {'water' if kind is Water else 'reading'} on {row.day} {row.time or ''}"
            said = (describe(changes.plan, one).partition(": ")[2] for one in (merged, ours))
            changes.differ(kind.kind, row.line, what.strip(), *said)
        elif merged == ours:
            changes.same[kind.kind] += 1
            return
        else:
            changes.completed[kind.kind] += 1
        body = merged.stored()
    else:
        changes.added[kind.kind] += 1
    changes.put(kind.kind, row.day, row.time or "", body, held)


def compare_logger(changes: Changes, rows: Sequence[LoggerRow]) -> None:
    """The day on which a logger was read out is in two files, each with some of its hours."""
    for row, held in changes.beside_held(rows):
        hours = list(row.hourly_c)
        if ours := next((one.hourly_c for one in held.bodies(Logger)), None):
            both = zip(hours, ours, strict=True)
            hours = [was if theirs is None else theirs for theirs, was in both]
            differing = [hour for hour, was in enumerate(ours) if was not in (None, hours[hour])]
            if differing:
                hour = differing[0]
                what = f"the logger's {hour:02}:00 on {row.day}"
                changes.differ(Logger.kind, row.line, what, f"{hours[hour]} °C", f"{ours[hour]} °C")
            elif hours == list(ours):
                changes.same[Logger.kind] += 1
                continue
            else:
                changes.completed[Logger.kind] += 1
        else:
            changes.added[Logger.kind] += 1
        changes.put(Logger.kind, row.day, "", {"hourly_c": hours}, held)
