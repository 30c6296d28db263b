"""A file's water readings and logger days against the station's."""

from collections.abc import Sequence

from fieldapp.files.importing.changes import Changes
from fieldapp.files.rows import LoggerRow, WaterRow
from fieldapp.station.describe import water_words
from schemas.records import Logger, Water


def compare_water(changes: Changes, rows: Sequence[WaterRow]) -> None:
    for row, held in changes.beside_held(rows):
        given = {"time": row.time, "temp_c": row.temp_c, "stage_cm": row.stage_cm}
        body = {k: v for k, v in (given | {"clarity": row.clarity}).items() if v is not None}
        if ours := next((one for one in held.bodies(Water) if one.time == row.time), None):
            was, merged = ours.stored(), ours.changed(**body)
            if any(was.get(name, value) != value for name, value in body.items()):
                what = f"the water on {row.day} {row.time or ''}".strip()
                changes.differ(Water.kind, row.line, what, water_words(merged), water_words(ours))
            elif merged == ours:
                changes.same[Water.kind] += 1
                continue
            else:
                changes.completed[Water.kind] += 1
            body = merged.stored()
        else:
            changes.added[Water.kind] += 1
        changes.put(Water.kind, row.day, row.time or "", body, held)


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
