"""What a hard date analysis found, in the sentences that every front end shows."""

import math
from collections.abc import Callable, Iterable
from datetime import date
from itertools import groupby

from fieldapp.analysis.hard_date.analyse import HardDate
from fieldapp.station.studies.dataset import Dataset
from schemas import dates
from schemas.text import plural

_FEW_SEASONS = 10
_MOSTLY_FILLED = 25
"""Percent of a season past which it says more of the other seasons than of itself."""


def calendar_day(result: HardDate, day: float) -> date:
    """In a season with no leap day."""
    return result.calendar.date_of(math.ceil(day))


def on(result: HardDate, day: float) -> str:
    """`9 Aug`"""
    return dates.short(calendar_day(result, day))


def day_words(result: HardDate, day: float) -> str:
    """`9 Aug (day 221)`"""
    return f"{on(result, day)} (day {day:g})"


def runs(numbers: Iterable[int], label: Callable[[int], str] = str) -> str:
    """`1996, 2020 to 2022`"""
    groups = groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])
    spans = ([label(number) for _, number in group] for _, group in groups)
    return ", ".join(f"{s[0]} to {s[-1]}" if len(s) > 2 else ", ".join(s) for s in spans)


def heading(dataset: Dataset, result: HardDate) -> str:
    first, last = (result.calendar.label(result.seasons[n].year) for n in (0, -1))
    return f"{dataset}: {len(result.seasons)} seasons, {first} to {last}"


def rule_name(result: HardDate) -> str:
    return f"{result.options.rule_days}-day {result.options.threshold:g}% rule"


def headline(result: HardDate) -> str:
    day = result.hard_day
    usual, other = on(result, day), dates.short(result.calendar.leap_date_of(day))
    leap = f"; {other} in a leap year" if other != usual else ""
    return f"Hard date: {usual} (day {day}{leap})"


def findings(result: HardDate) -> list[str]:
    options, median = result.options, result.rule.end_day(0.5)
    ending = (
        f"In half the seasons or more, the {rule_name(result)} is not met by the last day counted."
        if median is None
        else f"Under the {rule_name(result)} the median end is {day_words(result, median)}, with a "
        f"{options.confidence:g}% chance of catching "
        f"{result.rule.caught(options.confidence):.1f}% of the run or more."
    )
    return [
        f"By then about {options.share:g}% of the run has passed in {options.confidence:g}% of "
        f"seasons. This species' count may end on {on(result, result.hard_day + 1)} at the "
        "earliest.",
        ending,
        _firmness(result),
    ]


def cautions(dataset: Dataset, result: HardDate) -> list[str]:
    """Everything that should temper trust in the figures."""
    seasons, options, label = result.seasons, result.options, result.calendar.label
    found = list(dataset.notices)
    if len(seasons) < _FEW_SEASONS:
        found.append(f"{len(seasons)} seasons say little about how late a run can be.")
    if unseen := [one for one in seasons if one.share_day > one.last_day]:
        found.append(
            f"In {len(unseen)} of {len(seasons)} seasons counting stopped before the "
            f"{options.share:g}% day, which therefore comes from other seasons' timing."
        )
    if thin := _thin_tail(result):
        found.append(thin)
    if guessed := [one.year for one in seasons if one.filled_percent > _MOSTLY_FILLED]:
        found.append(
            f"Over {_MOSTLY_FILLED}% of the fish are filled in for {runs(guessed, label)}."
        )
    if never := [day for day, years in result.support.items() if not years]:
        found.append(
            f"No season was counted on {'day' if len(never) == 1 else 'days'} {runs(never)}: "
            "taken as no fish."
        )
    lengths = groupby(result.rules, result.never_met)
    found += (
        f"The rule of {runs(same)} days is never met in {runs(years, label)}: the weir is taken "
        "to stay "
        f"in past {day_words(result, int(result.days[-1]))}, the last day on record, and miss "
        "nothing."
        for years, same in lengths
        if years
    )
    if options.without:
        found.append(f"Seasons left out: {runs(sorted(options.without), label)}.")
    if len(result.filled_from) > len(seasons):
        first, last = label(result.filled_from[0]), label(result.filled_from[-1])
        found.append(
            f"Gaps are filled from all {len(result.filled_from)} seasons, {first} to {last}."
        )
    return found


def _firmness(result: HardDate) -> str:
    interval = result.interval
    spread = (
        f"95% bootstrap interval: {on(result, interval.low)} to {on(result, interval.high)} "
        f"(days {interval.low} to {interval.high})."
        if interval
        else "The seasons overlap too little for a bootstrap interval."
    )
    days = [(one.hard_day, one.season) for one in result.left_out if one.hard_day is not None]
    extremes = sorted({min(days)[0], max(days)[0]} - {result.hard_day}) if days else []
    moves = []
    for extreme in extremes:
        years = [result.calendar.label(season) for day, season in days if day == extreme]
        which = " or ".join(years) if len(years) <= 3 else f"any one of {len(years)} seasons"
        moves.append(f"day {extreme} without {which}")
    if moves:
        return f"{spread} The hard date moves to {', and to '.join(moves)}."
    if len(days) < len(result.left_out):
        return spread
    return f"{spread} Leaving out any one season does not move the hard date."


def _thin_tail(result: HardDate) -> str:
    """From when on two seasons or fewer stand for all the others."""
    support = result.support
    last = max((day for day, years in support.items() if len(years) > 2), default=None)
    if last is None or last == max(support):
        return ""
    years = sorted({year for day in support if day > last for year in support[day]})
    who = (
        f"only {runs(years, result.calendar.label)}"
        if len(years) <= 2
        else "at most two seasons a day"
    )
    on_the_day = len(support.get(result.hard_day, ()))
    return (
        f"Counted on the hard date: {on_the_day} of {plural(len(result.filled_from), 'season')}. "
        f"Counted after {day_words(result, last)}: {who}."
    )
