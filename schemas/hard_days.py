"""How the log holds a hard day that is not counted from 1 January.

A release that knows of no `season_start` would take it for a day of the year, and let the weir out
months early. So it is stored under a name that such a release leaves alone, and that says from when
it counts: it then means the same date in whatever order changes of the start arrive.
"""

import re
from collections.abc import Mapping
from typing import Any

from schemas.errors import Refusal
from schemas.seasons import YEARS, Calendar

_HARD_DAY = re.compile(r"(.+\.one_percent\.hard_day)(?:_from\.([0-9]{2}-[0-9]{2}))?")


def calendar_of(settings: Mapping[str, Any]) -> Calendar:
    return _calendar(settings.get("season_start")) or YEARS


def as_stored(settings: Mapping[str, Any]) -> dict[str, Any]:
    """From the settings as people write them."""
    calendar = calendar_of(settings)
    ending = f"_from.{calendar}" if calendar.crosses_new_year else ""
    return {name + ending * is_hard_day(name): value for name, value in settings.items()}


def as_written(stored: Mapping[str, Any], calendar: Calendar | None = None) -> dict[str, Any]:
    """With each hard day counted from the plan's start, or from that of `calendar`."""
    calendar, written = calendar or calendar_of(stored), dict(stored)
    days = []
    for name, day in stored.items():
        found = _HARD_DAY.fullmatch(name)
        start = found and _calendar(found[2] or str(YEARS))
        if found and start and type(day) is int and 1 <= day <= 366:
            del written[name]
            days.append((calendar.renumbered(day, start), found[1]))
    # Two copies may each have set one under another start. The later date loses no fish.
    return written | {name: day for day, name in sorted(days)}


def restarted(settings: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """With each hard day on its date, but counted from the start that `changes` may give."""
    return as_written(as_stored(settings), calendar_of({**settings, **changes}))


def written_name(stored: str) -> str:
    found = _HARD_DAY.fullmatch(stored)
    return found[1] if found else stored


def counted_from(stored: str) -> Calendar:
    found = _HARD_DAY.fullmatch(stored)
    return (found and _calendar(found[2])) or YEARS


def is_hard_day(name: str) -> bool:
    return name.endswith(".one_percent.hard_day")


def _calendar(start: object) -> Calendar | None:
    try:
        return Calendar.starting(start) if isinstance(start, str) else None
    except Refusal:
        return None
