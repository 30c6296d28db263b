"""The kinds of value that a setting takes: how each is typed, and how it is shown."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo, available_timezones

from schemas import dates
from schemas.errors import Refusal
from schemas.plan import Plan
from schemas.seasons import read_season
from schemas.text import choose, one_line, read_decimal, read_number, read_yes_no

_ZONES = {
    "alaska": "America/Anchorage",
    "pacific": "America/Los_Angeles",
    "mountain": "America/Denver",
    "central": "America/Chicago",
    "eastern": "America/New_York",
    "atlantic": "America/Halifax",
}


@dataclass(frozen=True)
class Scene:
    """What a value is read against."""

    plan: Plan
    season: int
    """Today's, in which a hard day is shown as a date."""


@dataclass(frozen=True)
class Value:
    read: Callable[[str, Scene], Any]
    """From text that is not blank, to what the log holds."""
    show: Callable[[Any, Scene], str] = lambda value, _: str(value)
    choices: tuple[str, ...] = ()


def read_zone(text: str) -> str:
    """An IANA name in any case, its city alone, or a North American zone's everyday name."""
    wanted = "_".join(text.lower().removesuffix(" time").split())
    zones = sorted(available_timezones(), key=lambda name: (name.count("/") != 1, name))
    by_name = {name.lower().rpartition("/")[2]: name for name in reversed(zones)}
    if found := (by_name | {name.lower(): name for name in zones} | _ZONES).get(wanted):
        return found
    raise Refusal(
        f'"{one_line(text)}" is not a time zone. Type Alaska, Pacific, Eastern or the like, or a '
        "name such as America/Vancouver."
    )


def likely_zone() -> str:
    """The North American zone that this computer's clock is set to, if any."""
    now = datetime.now().astimezone()
    same = (one for one in _ZONES.values() if ZoneInfo(one).utcoffset(now) == now.utcoffset())
    return next(same, "")


def listed(text: str) -> list[str]:
    return [one for part in re.split("[,;]", text) if (one := one_line(part))]


def choice(*choices: str) -> Value:
    return Value(
        lambda text, _: choose(text, choices), lambda value, _: value.replace("_", " "), choices
    )


def _pair(read: Callable[[str, str], float]) -> Value:
    def both(text: str, _: Scene) -> list[float]:
        ends = re.split(
            r"\s*(?:to|–|(?<=[0-9])\s*-|,\s)\s*|(?<=[0-9])\s+(?=[0-9])", text, maxsplit=1
        )
        if len(ends) != 2:
            raise Refusal(f'"{one_line(text)}" is not two numbers, such as 300 to 1200.')
        return [read(one, "") for one in ends]

    return Value(both, lambda value, _: " to ".join(f"{one:,.10g}" for one in value))


def _times(text: str, _: Scene) -> list[str]:
    times = [] if text.lower() in ("never", "none") else re.findall(r"[^\s,;]+", text)
    return sorted(set(map(dates.read_time, times)))


def _hard_day(text: str, scene: Scene) -> int:
    calendar = scene.plan.calendar
    if text.isdecimal():
        return read_number(text, "")
    month, day = dates.read_month_day(text)
    return calendar.number(calendar.read_in(f"{month}/{day}", scene.season))


def _month_day(value: str, _: Scene) -> str:
    return dates.short(dates.read_date(f"2001-{value}"))


TEXT = Value(lambda text, _: one_line(text))
KEY = Value(lambda text, _: text.lower())
ZONE = Value(lambda text, _: read_zone(text))
WHOLE = Value(lambda text, _: read_number(text, ""), lambda value, _: f"{value:,}")
DECIMAL = Value(lambda text, _: read_decimal(text.removesuffix("%"), ""), lambda n, _: f"{n:g}")
PERCENT = Value(
    lambda text, scene: round(DECIMAL.read(text, scene) / 100, 8), lambda n, _: f"{100 * n:g}"
)
"""Typed as 95, and held as 0.95."""
RATE = Value(lambda text, _: read_number(re.sub("^1 ?(:|in) ?", "", text), ""), WHOLE.show)
YES_NO = Value(
    lambda text, _: read_yes_no(text), lambda value, _: "yes" if value else "no", ("yes", "no")
)
RANGE, DECIMAL_RANGE = _pair(read_number), _pair(read_decimal)
TIME = Value(lambda text, _: dates.read_time(text))
TIMES = Value(_times, lambda value, _: " ".join(value) or "never")
MONTH_DAY = Value(lambda text, _: "{:02}-{:02}".format(*dates.read_month_day(text)), _month_day)
HARD_DAY = Value(
    _hard_day, lambda day, scene: dates.short(scene.plan.calendar.date_of(day, scene.season))
)
WORDS = Value(lambda text, _: listed(text), lambda value, _: ", ".join(value))
SEASONS = Value(
    lambda text, _: sorted({read_season(one) for one in re.findall(r"[^\s,;]+", text)}),
    lambda value, scene: " ".join(map(scene.plan.calendar.label, value)),
)
SPECIES = Value(
    lambda text, scene: scene.plan.find_species(text),
    lambda value, scene: scene.plan.species_name(value),
)
SOME_SPECIES = Value(
    lambda text, scene: [scene.plan.find_species(one) for one in listed(text)],
    lambda value, scene: ", ".join(map(scene.plan.species_name, value)),
)
