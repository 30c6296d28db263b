"""A season's escapement in the sentences that every front end shows."""

from collections.abc import Iterable
from datetime import date

from fieldapp.analysis.escapement.result import Gap, Interval, SeasonTotal
from fieldapp.station.clock import local_time
from fieldapp.station.season import Season
from fieldapp.station.studies.escapement.study import Escapement
from schemas import dates
from schemas.text import joined, one_line, plural

METHOD_NAMES = {
    "best": "the river's other runs, fitted to this season's counts",
    "linear": "linear interpolation",
    "mean_timing": "the other seasons' mean timing",
}
REAL_FLOODS = (
    "The intervals were tested by hiding days that had been counted. A real flood may move fish, "
    "so real errors may be larger."
)


def about(fish: float) -> str:
    """An estimate to two digits, which is all that it can claim."""
    return f"{round(float(f'{fish:.2g}')):,}"


def between(fish: Interval) -> str:
    return f"{fish.low:z,.0f} to {fish.high:z,.0f}"


def stretch(first: date, last: date) -> str:
    """`9 to 14 Aug`"""
    if first == last:
        return dates.short(first)
    return (
        f"{first.day if first.month == last.month else dates.short(first)} to {dates.short(last)}"
    )


def stretches(gaps: Iterable[Gap], most: int = 4) -> str:
    """Of many, those with most fish."""
    every = sorted(gaps, key=lambda gap: -gap.fish.likely)
    largest = sorted(every[:most], key=lambda gap: gap.first_day)
    more = [plural(len(every) - most, "other gap")] * (len(every) > most)
    return joined([*(stretch(gap.first_day, gap.last_day) for gap in largest), *more])


def more_in_gaps(total: SeasonTotal | None, season: Season) -> str:
    """`about 600 more in the flood (9 to 14 Aug; …)`; blank where that is not one fish."""
    if total is None or round(total.missed) < 1:
        return ""
    gaps = [gap for gap in total.gaps if gap.fish.likely >= 0.5] or list(total.gaps)
    flooded = all(any(season.outages(day.date) for day in total.within(gap)) for gap in gaps)
    where = f"in the flood{'s' * (len(gaps) > 1)}" if flooded else "on days not fully counted"
    spread = total.missed_interval
    if about(spread.high) == about(spread.low):
        return f"an estimated {total.missed:,.0f} more {where} ({stretches(gaps, 3)})"
    interval = f"90% interval {about(max(0, spread.low))} to {about(spread.high)}"
    return f"about {about(total.missed)} more {where} ({stretches(gaps, 3)}; {interval})"


def heading(found: Escapement) -> str:
    ends = (found.calendar.label(pick(found.seasons)) for pick in (min, max))
    return f"{found.dataset}: escapement, {' to '.join(dict.fromkeys(ends))}"


def verdict(found: Escapement, year: int) -> str:
    """For a table; blank with no goal."""
    total, goal = found.seasons[year], found.goal(year)
    if goal is None:
        return ""
    if (met := total.met(goal)) is None:
        return "not yet" if total.under_way else "unknown"
    return "no" if not met else "above" if round(total.total.likely) > goal[1] else "yes"


def headline(found: Escapement, year: int) -> str:
    one = found.seasons[year]
    spread = f" (90% interval {between(one.total)})" * (one.total.high - one.total.low >= 1)
    least = ", a minimum" * (one.quality == "minimum")
    return (
        f"{found.calendar.label(year)}: {one.total.likely:,.0f} fish"
        f"{' so far' * one.under_way}{least}{spread}."
    )


def findings(found: Escapement, year: int) -> list[str]:
    one = found.seasons[year]
    error = f" (standard error {one.se:,.0f}, from timed counts)" if one.se is not None else ""
    last = max(day.date for day in one.days if day.count is not None)
    counted = f"Counted {one.counted:,.0f}{error} from {stretch(one.first_day, last)}"
    gap_days = sum(len(one.within(gap)) for gap in one.gaps)
    down = f"{plural(gap_days, 'day')} not fully counted"
    missed = f"; an estimated {one.missed:,.0f} more passed on {down}"
    said = [
        f"{counted}{missed if one.gaps else ', with no gap'}. Quality: {one.quality}.",
        _against_the_goal(found, year),
        how_filled(one),
        *one.notes,
        *about_being_final(found, year),
    ]
    return list(filter(None, said))


def how_filled(one: SeasonTotal) -> str:
    filled = [day for gap in one.gaps for day in one.within(gap)]
    own, stated = ([day.date for day in filled if day.stated == side] for side in (False, True))
    said = [
        f"{in_stretches(days)} {how}"
        for days, how in (
            (own, f"by {METHOD_NAMES.get(one.method, one.method)}"),
            (stated, "by a person's estimate, whose own error is not in the interval"),
        )
        if days
    ]
    return f"Filled: {'; '.join(said)}." if said else ""


def filled_by(one: SeasonTotal, gap: Gap) -> str:
    method = one.method.replace("_", " ")
    return ", ".join(dict.fromkeys("a person" if day.stated else method for day in one.within(gap)))


def about_being_final(found: Escapement, year: int) -> list[str]:
    if not (found.plan and (final := found.finals.get(year))):
        return []
    entry = final.mark.entry
    when = dates.long(local_time(entry.time, found.plan.zone).date())
    if not found.final(year):
        return [f"The season was made final on {when} without this species, which came later."]
    regoaled = "The plan has since been given another goal for it, which is not used here."
    changed = (
        f"CHANGED SINCE IT WAS FINAL: there are later entries for {in_stretches(final.changed)}. "
        "They are not in these figures until the office marks the season final again."
    )
    return [
        f"Final since {when} ({one_line(entry.author)}).",
        *[changed] * bool(final.changed),
        *[regoaled] * (found.goal(year) != found.planned_goal(year)),
    ]


def in_stretches(days: list[date]) -> str:
    runs = [stretch(*ends) for ends in dates.stretches(days)]
    return joined([*runs[:6], *[f"{len(runs) - 6} more stretches"] * (len(runs) > 6)])


def _against_the_goal(found: Escapement, year: int) -> str:
    total, goal = found.seasons[year], found.goal(year)
    if goal is None:
        return ""
    outcome = {
        "yes": "was met",
        "above": "was exceeded",
        "no": "was not met",
        "not yet": "is not met yet",
        "unknown": "may or may not have been met, since the total is a minimum",
    }[verdict(found, year)]
    close = total.total.low < goal[0] <= total.total.high and total.met(goal) is not None
    doubt = ", though its lower end lies within the interval" * close
    thanks_to = " with the estimated fish" * bool(total.met(goal) and total.counted < goal[0])
    return f"The goal of {goal[0]:,} to {goal[1]:,} {outcome}{thanks_to}{doubt}."
