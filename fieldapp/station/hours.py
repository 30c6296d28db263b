"""A tower's day in words: which hours stand, and what they come to."""

from itertools import groupby

from fieldapp.rules.tower import HourState, standing_shifts, state_of
from fieldapp.station.day import Day
from schemas.plan import Tower
from schemas.text import plural


def coverage(tower: Tower, day: Day, over: int = 24) -> list[str]:
    """`over` is how many of its hours have ended."""
    each = [state_of(tower, day.hours.get(hour)) for hour in range(over)]
    standing = len(standing_shifts(tower, day.hours.values(), None))
    said = [
        f"{each.count('done')} of 24 hours counted{' so far' * (over < 24)}, and {standing} of "
        f"{plural(tower.shifts, 'shift')} {'stands' if standing == 1 else 'stand'}"
    ]
    if standing < tower.least_shifts:
        said.append(
            f"No estimate{' yet' * (over < 24)}: a day needs "
            f"{plural(tower.least_shifts, 'shift')}, "
            f"each with {tower.least_periods} valid counts"
        )
    named: dict[HourState, str] = {"missed": "Missed", "murky": "Too murky"}
    lists = {named[one]: [n for n in range(over) if each[n] == one] for one in named}
    lists["No clarity, so taken as valid"] = without_clarity(day)
    return said + [f"{what}: {in_runs(hours)}" for what, hours in lists.items() if hours]


def without_clarity(day: Day) -> list[int]:
    return [hour for hour, one in day.hours.items() if one.clarity is None]


def in_runs(hours: list[int]) -> str:
    """`00:00 to 07:00, 20:00`"""
    runs = (
        [hour for _, hour in run] for _, run in groupby(enumerate(hours), lambda n: n[1] - n[0])
    )
    return ", ".join(" to ".join(f"{n:02}:00" for n in sorted({run[0], run[-1]})) for run in runs)
