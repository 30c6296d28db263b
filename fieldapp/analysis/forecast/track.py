"""One method's forecasts for every day of a season, each from what was known on that day."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from fieldapp.analysis.forecast.estimate import NORMAL_SCORES, Estimate, run_size, under_way
from fieldapp.analysis.forecast.gaps import unseen_as_known
from fieldapp.analysis.forecast.history import History
from fieldapp.analysis.forecast.methods import average, best, realtime
from fieldapp.analysis.forecast.result import Method
from fieldapp.analysis.forecast.seasons import (
    DAYS,
    Days,
    Expected,
    Flags,
    Floats,
    Season,
)

WIDEST = 6
"""The most times that the top of a run's interval may be its bottom."""
MOST_UNSEEN = 2
"""The most fish filled into gaps for each one counted."""
GAP_ERROR = 0.5
"""Standard error of an estimate of unseen fish, as a share of that estimate."""


@dataclass(frozen=True, eq=False)
class Track:
    season: Season
    earlier: History
    share: Estimate
    run: Estimate
    unseen: Floats
    """Row d: the fish thought at the end of day d to have passed unseen, day by day."""
    judged_on: Days = field(default_factory=lambda: np.arange(DAYS))
    """For each day, the latest one that the forecast has learnt from."""

    @cached_property
    def shown(self) -> Flags:
        """False on days when it is too early to show the forecast."""
        narrow = self.run.high <= WIDEST * self.run.low
        fit = under_way(self.season.cumulative, self.share) & narrow & ~self.mostly_unseen
        return fit[self.judged_on]

    @cached_property
    def mostly_unseen(self) -> Flags:
        """True where the run so far is more guess than count, as when the weir went in late."""
        guessed = self.unseen * np.isnan(self.season.missed)  # The crew's estimates are no guess.
        flags: Flags = guessed.sum(axis=1) > MOST_UNSEEN * self.season.cumulative.clip(0)
        return flags[self.judged_on]

    def to_come(self, day: int) -> Estimate:
        """Of one day. Doubt about fish that passed unseen is no doubt about those to come."""
        passed = self.passed(day)[-1:]
        run = run_size(passed, Estimate(self.share.likely[[day]], self.share.spread[:, [day]]))
        return Estimate((self.run.likely[day] - passed).clip(0), (run.spread - passed).clip(0))

    def passed(self, day: int) -> Floats:
        """Fish passed by each day up to this one, counted or not, as judged on this one."""
        passed: Floats = self.season.cumulative + self.unseen[day].cumsum()
        return passed[: day + 1]

    def given(self, day: int, missed: Floats, least: float) -> "Track":
        """With another estimate, day by day, of the fish in gaps as judged on one day.

        The fish still to come stay as they were forecast. `least` is a floor for the run.
        """
        unseen, likely, spread = self.unseen.copy(), self.run.likely.copy(), self.run.spread.copy()
        judged = slice(self.season.watched.start, self.judged_on[day] + 1)
        unseen[day, judged.start :] = missed[judged.start :]
        passed = self.season.cumulative[day] + unseen[day].sum()
        more = max((unseen - self.unseen)[day, judged].sum(), passed - likely[day])
        likely[day] += more
        spread[:, day] = np.maximum(spread[:, day] + more, min(least, likely[day]))
        return replace(self, run=Estimate(likely, spread), unseen=unseen)


def track(season: Season, earlier: History, method: Method, expected: Expected | None) -> Track:
    """`earlier` must be `enough`."""
    if method == "average":
        share = average.shares(earlier)
        run = run_size(season.cumulative.clip(0), share)
        return Track(season, earlier, share, run, np.zeros((DAYS, DAYS)))

    unseen = unseen_as_known(season, earlier.shape)
    known = (np.tril(season.upstream) + unseen) * season.whole[:, None]
    predict = best.shares if method == "best" else realtime.shares
    share = predict(earlier, season.year, known, expected.fish if expected else None)
    if expected and expected.since and (arrived := season.index(expected.since)) >= 0:
        share = predict(earlier, season.year, known, None).until(arrived, share)
    missed = unseen.sum(axis=1)
    run = run_size(season.cumulative.clip(0) + missed, share)
    doubt = np.hypot(run.spread - run.likely, GAP_ERROR * NORMAL_SCORES[:, None] * missed)
    widened = run.likely + np.where(run.spread < run.likely, -doubt, doubt)
    run = Estimate(run.likely, np.sort(widened, axis=0))
    return _across_gaps(Track(season, earlier, share, run, unseen))


def _across_gaps(on_whole_days: Track) -> Track:
    """A gap teaches nothing: the run stays as last forecast, and passes at the usual pace."""
    season, earlier = on_whole_days.season, on_whole_days.earlier
    share, run = on_whole_days.share, on_whole_days.run
    days = np.arange(DAYS)
    last = np.maximum.accumulate(days * season.whole)
    to_come = np.cumsum(earlier.shape[::-1])[::-1] - earlier.shape + 1e-12
    left = to_come / to_come[last]
    before_any_count = ~np.logical_or.accumulate(season.whole)
    likely, spread = (
        1 - (1 - np.where(before_any_count, 0, x[..., last])) * left
        for x in (share.likely, share.spread)
    )
    counted = season.cumulative.clip(0)
    final = np.maximum(run.likely[last], counted + run.likely[last] * (1 - likely))

    unseen = on_whole_days.unseen[last]
    in_gap = (days > last[:, None]) & (days <= days[:, None])
    pace = in_gap * (earlier.shape + 1e-12)
    passed_since = (final * likely - counted - unseen.sum(axis=1)).clip(0)
    unseen += pace * (passed_since / pace.sum(axis=1).clip(1e-300))[:, None]
    return Track(
        season,
        earlier,
        Estimate(likely, spread),
        Estimate(final, np.maximum(run.spread[:, last] + final - run.likely[last], counted)),
        unseen,
        last,
    )
