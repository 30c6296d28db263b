"""A tower's day in words: which hours stand, and what they come to."""

from itertools import groupby

from fieldapp.rules.tower import HourState, standing_shifts, state_of
from fieldapp.station.day import Day
from schemas.plan import Tower
from schemas.text import plural


def states(tower: Tower, day: Day, over: int = 24) -> list[HourState]:
    """Of the first `over` hours."""
    return [state_of(tower, day.hours.get(hour)) for hour in range(over)]


def coverage(tower: Tower, day: Day, over: int = 24) -> list[str]:
    """`over` is how many of its hours have ended."""
    each, standing = states(tower, day, over), len(standing_shifts(tower, day.hours.values(), None))
    said = [
        f"{each.count('done')} of {plural(over, 'hour')} counted, and {standing} of "
        f"{plural(tower.shifts, 'shift')} {'stands' if standing == 1 else 'stand'}"
    ]
    if standing < tower.least_shifts:
        said.append(
            f"No estimate{' yet' * (over < 24)}: a day needs "
            f"{plural(tower.least_shifts, 'shift')}, "
            f"each with {tower.least_periods} valid counts"
        )
    named: dict[HourState, str] = {"missed": "Missed", "murky": "Too murky"}
    return said + [f"{named[one]}: {hours_in(each, one)}" for one in named if one in each]


def hours_in(each: list[HourState], state: HourState) -> str:
    """`00:00 to 07:00, 20:00`"""
    runs = ([*run] for found, run in groupby(range(len(each)), each.__getitem__) if found == state)
    return ", ".join(" to ".join(f"{n:02}:00" for n in sorted({run[0], run[-1]})) for run in runs)
