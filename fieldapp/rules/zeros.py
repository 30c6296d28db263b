"""Days of zero that the run on either side makes unlikely."""

from collections.abc import Container, Iterator, Mapping
from datetime import date
from itertools import groupby
from statistics import median

from schemas.dates import ONE_DAY

_NEIGHBOURS = 3
_FEWEST_FISH, _FEWEST_FOR_TWO_DAYS, _LEAST_SHARE = 20, 200, 0.005


def suspect_zeros(
    counts: Mapping[date, int], with_fish: Container[date]
) -> Iterator[tuple[date, date, int]]:
    """The first and last of two or more zeros in a row, and the daily count before them.

    That is the median of the three days before. It must be 0.5% of the season and 20 fish, or 200
    for just two zeros, which cold water can bring. The stretch may reach the end of the counts. On
    the days `with_fish` of any species, someone was counting.
    """
    if 0 not in counts.values():
        return
    least = max(_FEWEST_FISH, _LEAST_SHARE * sum(counts.values()))
    for zero, group in groupby(
        sorted(counts), lambda day: counts[day] == 0 and day not in with_fish
    ):
        if zero and len(days := list(group)) > 1:
            before = median(counts.get(days[0] - n * ONE_DAY, 0) for n in range(1, _NEIGHBOURS + 1))
            if before >= max(least, _FEWEST_FOR_TWO_DAYS * (len(days) == 2)):
                yield days[0], days[-1], int(before)
