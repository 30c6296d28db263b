"""What a laptop with an older release would get wrong about a station.

A camp is not upgraded in mid-season. Each sync says which edition of the meanings its laptop knows.
"""

from fieldapp.station.station import Station
from schemas.records import Mark

EDITION = 2
"""Raise it with each new setting or kind that changes a figure or advice, and add it below."""


def relied_on(station: Station) -> dict[int, list[str]]:
    """By edition, what a laptop from before it does, in words that follow "it"."""
    plan, year, found = station.plan, station.today().year, []
    holders = plan.holding_the_weir
    with_a_date = [
        one for one, own in plan.species.items() if own.one_percent and own.one_percent.hard_day
    ]
    if any([one] != holders for one in with_a_date):
        found.append("can say that the weir may come out on one species' rule alone")
    samplings = (own.sampling for own in plan.species.values() if own.sampling)
    if any(day.year == year for sampling in samplings for day in sampling.write_offs):
        found.append("still asks for samples that were written off")
    if station.log.entries(str(year), [Mark.kind]):
        found.append("takes a day that was marked for one species as complete")
    return {2: found} if found else {}
