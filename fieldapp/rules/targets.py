"""How many fish to sample today."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, timedelta

from schemas import dates
from schemas.dates import ONE_DAY
from schemas.plan import Preseason, Sampling, SpeciesPlan
from schemas.seasons import YEARS, Calendar
from schemas.text import plural

_BACKLOG_WORTH_SAYING = 10


@dataclass(frozen=True)
class Target:
    fish: int
    arithmetic: str
    """How the figure came about, in words that every front end shows alike."""
    in_season: bool = True
    """False outside the scheme's sampling periods."""
    backlog: int = 0
    """Whole samples carried from earlier days."""
    hopeless: bool = False
    """The backlog is more than a day like yesterday would bring fish for."""
    at_most: int | None = None
    """By period: the samples that the season can still come to, where that is under its goal."""


def target(
    own: SpeciesPlan,
    day: date,
    counts: Mapping[date, int],
    sampled: Mapping[date, int],
    calendar: Calendar = YEARS,
) -> Target | None:
    """The day's target from the season's daily counts and samples; None if not sampled."""
    if own.sampling is None:
        return None
    if own.sampling.scheme == "per_period":
        return _per_period(own.sampling, day, sampled, calendar)
    preseason = own.preseason.get(calendar.season_of(day))
    return _proportional(own.sampling, preseason, day, counts, sampled, calendar)


def starting_rate(sampling: Sampling, forecast: int | None) -> int:
    """The plan's rate, unless a preseason forecast is low. Never sparser than the plan's."""
    rate = sampling.rate or 1
    if forecast is None or sampling.low_run is None or forecast >= sampling.low_run:
        return rate
    return max(1, min(rate, forecast // sampling.goal))


def rate_on(
    sampling: Sampling, preseason: Preseason | None, day: date, calendar: Calendar = YEARS
) -> int:
    """One in how many of the fish that pass on `day` is owed a sample."""
    first = calendar.first(calendar.season_of(day))
    if changes := [since for since in sampling.rates if first <= since <= day]:
        return sampling.rates[max(changes)]
    known = preseason if preseason and (preseason.since or day) <= day else None
    return starting_rate(sampling, known.fish if known else None)


def sampling_periods(
    sampling: Sampling, year: int, calendar: Calendar = YEARS
) -> list[tuple[date, date]]:
    """The first and last day of each period of a `per_period` scheme."""
    begins = date.fromisoformat(f"2001-{sampling.first_day}")
    first = begins.replace(year=calendar.year_of(year, begins.month, begins.day))
    length = timedelta(days=sampling.period_days)
    return [
        (first + n * length, first + (n + 1) * length - ONE_DAY) for n in range(sampling.periods)
    ]


def _proportional(
    sampling: Sampling,
    preseason: Preseason | None,
    day: date,
    counts: Mapping[date, int],
    sampled: Mapping[date, int],
    calendar: Calendar,
) -> Target:
    # Shortfall and fractions carry. A surplus does not: samples must stay spread over the run.
    yesterday = day - ONE_DAY
    days = dates.each_day(min(counts, default=day), yesterday)
    changes = {*days[:1], *sampling.rates, preseason.since if preseason else None}
    rates = {
        since: rate_on(sampling, preseason, since, calendar) for since in days if since in changes
    }
    whole = math.lcm(*rates.values())  # Parts to a fish, so that every fraction is exact.
    owed = carried = 0
    rate = rate_on(sampling, preseason, yesterday, calendar)
    for earlier in days:
        rate = rates.get(earlier, rate)
        carried = max(0, owed - sampled.get(earlier, 0) * whole)
        carried *= earlier + ONE_DAY not in sampling.write_offs
        owed = carried + max(0, counts.get(earlier, 0)) * whole // rate
    if yesterday not in counts:
        fresh = "No count yesterday"
    elif counts[yesterday] < 0:
        fresh = "None net yesterday"
    else:
        fresh = f"{counts[yesterday]:,} yesterday / {rate}"
    hundredths = carried * 100 // whole  # Down, so that the words never add up to more.
    brought = f"{hundredths / 100:,.10g} carried" if hundredths else "none carried"
    if day in sampling.write_offs:
        brought = "backlog written off"
    backlog = carried // whole
    hopeless = backlog >= _BACKLOG_WORTH_SAYING and backlog > counts.get(yesterday, backlog)
    return Target(owed // whole, f"{fresh}, {brought}", backlog=backlog, hopeless=hopeless)


def _per_period(
    sampling: Sampling, day: date, sampled: Mapping[date, int], calendar: Calendar
) -> Target:
    periods = sampling_periods(sampling, calendar.season_of(day), calendar)
    goal = sampling.per_period or 0
    for number, (first, last) in enumerate(periods, 1):
        if first <= day <= last:
            before = sum(n for when, n in sampled.items() if first <= when < day)
            left, days = max(0, goal - before), (last - day).days + 1
            fish = max(math.ceil(left / days), min(sampling.daily_minimum, left))
            so_far = before + sampled.get(day, 0)
            taken = sum(n for when, n in sampled.items() if when <= day)
            most = taken + max(0, goal - so_far) + goal * (len(periods) - number)
            return Target(
                fish,
                f"Period {number}: {so_far} of {goal}, {plural(days, 'day')} left",
                at_most=most if most < sampling.goal else None,
            )
    if day < periods[0][0]:
        return Target(0, f"Sampling starts {dates.short(periods[0][0])}", in_season=False)
    return Target(0, f"Sampling ended {dates.short(periods[-1][1])}", in_season=False)
