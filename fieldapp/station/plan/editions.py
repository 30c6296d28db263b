"""What a laptop with an older release would get wrong about a station.

A camp is not upgraded in mid-season. Each sync says which edition of the meanings its laptop knows.
"""

from fieldapp.station.station import Station
from schemas.records import Mark

EDITION = 3
"""Raise it with each new setting or kind that changes a figure or advice, and add it below."""


def relied_on(station: Station) -> dict[int, list[str]]:
    """By edition, what a laptop from before it does, in words that follow "it"."""
    year, calendar, latest = station.this_year(), station.calendar, station.plan
    plan = latest.in_season(year)
    holders, owns = plan.holding_the_weir, plan.species.items()
    with_a_date = [one for one, own in owns if own.one_percent and own.one_percent.hard_day]
    write_offs = (day for _, own in owns if own.sampling for day in own.sampling.write_offs)
    wrongs = {
        2: {
            "can say that the weir may come out on one species' rule alone": (
                any([one] != holders for one in with_a_date) and not calendar.crosses_new_year
            ),
            "still asks for samples that were written off": (
                year in map(calendar.season_of, write_offs)
            ),
            "takes a day that was marked for one species as complete": bool(
                station.entries_of(year, Mark.kind)
            ),
        },
        3: {
            "starts the season's totals again at New Year, and knows of no hard date": (
                calendar.crosses_new_year
            ),
            "already uses a goal, sampling or 1% rule that is for a later season": plan != latest,
            "does not ask for the river's own fields": bool(
                plan.sample_fields or plan.reading_fields
            ),
            "puts another number of fish on a scale card": any(
                own.fish_per_card not in (None, plan.fish_per_card) for _, own in owns
            ),
            "cannot count from a tower, and shows a tower's days as not counted": bool(plan.tower),
            "can count part of a PIT code as fish": bool(plan.tags and plan.tags.reader),
        },
    }
    found = {since: [one for one in some if some[one]] for since, some in wrongs.items()}
    return {since: some for since, some in found.items() if some}
