"""Which seasons are whole enough to learn from, or to score against."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fieldapp.analysis.forecast.gaps import filled, unseen, usual_shape
from fieldapp.analysis.forecast.result import LeftOut
from fieldapp.analysis.forecast.seasons import Floats, Passage, Season
from schemas import dates

FEWEST_SEASONS = 3
MOST_AT_THE_ENDS = 0.10
MOST_IN_GAPS = 0.15
"""Shares of its run that a season may have missed, beyond what the river's median season did."""


@dataclass(frozen=True, eq=False)
class History:
    seasons: tuple[Season, ...]
    left_out: tuple[LeftOut, ...]

    @property
    def years(self) -> tuple[int, ...]:
        return tuple(season.year for season in self.seasons)

    @property
    def enough(self) -> bool:
        return len(self.seasons) >= FEWEST_SEASONS

    @cached_property
    def shape(self) -> Floats:
        return usual_shape(self.seasons)

    @cached_property
    def fish(self) -> Floats:
        """Seasons by days, with gaps filled."""
        return np.array([filled(season, self.shape) for season in self.seasons])

    @cached_property
    def shares(self) -> Floats:
        """Seasons by days: the share of `fish` passed by the end of the day."""
        cumulative = self.fish.cumsum(axis=1)
        shares: Floats = cumulative / cumulative[:, -1:]
        return shares

    def began_late(self, season: Season) -> LeftOut | None:
        """Of a season under way, whose end cannot be judged yet."""
        if not self.enough or season.total <= 0:
            return None
        before, _, after = np.array([_missed(one, self.shape) for one in self.seasons]).T
        is_late = _missed(season, self.shape)[0] > np.median(before + after) + MOST_AT_THE_ENDS
        return _short_at_an_end(season, late=True) if is_late else None


def history(passage: Passage, before: int) -> History:
    """The complete seasons before a year, judged only against each other."""
    reasons: dict[int, LeftOut] = {}
    seasons = []
    for year, season in passage.seasons.items():
        if year >= before:
            break
        if year in passage.leave_out:
            reasons[year] = LeftOut(year, "marked incomplete in the plan", cut_short=True)
        elif season.total <= 0:
            reasons[year] = LeftOut(year, "no fish counted")
        else:
            seasons.append(season)
    found: dict[int, LeftOut] = {}
    for _ in range(2):  # the second pass takes the usual shape from whole seasons alone
        if whole := [season for season in seasons if season.year not in found]:
            found = _cut_short(seasons, whole)
            found = {year: why for year, why in found.items() if year not in passage.keep}
    reasons |= found
    return History(
        tuple(season for season in seasons if season.year not in reasons),
        tuple(reasons[year] for year in sorted(reasons)),
    )


def _cut_short(seasons: Sequence[Season], whole: Sequence[Season]) -> dict[int, LeftOut]:
    shape = usual_shape(whole)
    before, within, after = np.array([_missed(season, shape) for season in seasons]).T
    # Judged beyond the median, so that a weir that always comes out early keeps its history.
    at_the_ends = before + after > np.median(before + after) + MOST_AT_THE_ENDS
    in_gaps = within > np.median(within) + MOST_IN_GAPS
    found = {}
    for row, season in enumerate(seasons):
        if at_the_ends[row]:
            found[season.year] = _short_at_an_end(season, late=before[row] > after[row])
        elif in_gaps[row]:
            why = f"about {within[row]:.0%} of the run fell on days not counted"
            found[season.year] = LeftOut(season.year, why)
    return found


def _short_at_an_end(season: Season, *, late: bool) -> LeftOut:
    day = season.date_at(season.watched[0 if late else -1])
    why = f"counting {'began late' if late else 'ended early'}, on {dates.short(day)}"
    return LeftOut(season.year, why, cut_short=True)


def _missed(season: Season, shape: Floats) -> tuple[float, float, float]:
    """Shares of the run missed before the first count, in gaps, and after the last count."""
    edges = [season.watched[0], season.watched[-1] + 1]
    fish = unseen(season, shape)
    before, within, after = (
        part.sum() / (season.total + fish.sum()) for part in np.split(fish, edges)
    )
    # A lull looks like the end of a run and a late run like a late start: the calendar has a say.
    usually_before, _, usually_after = (part.sum() for part in np.split(shape, edges))
    return (before + usually_before) / 2, within, (after + usually_after) / 2
