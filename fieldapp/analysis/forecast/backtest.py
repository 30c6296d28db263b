"""Scores: each method run again over past seasons, knowing only what was known at the time."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from fieldapp.analysis.forecast.estimate import Estimate
from fieldapp.analysis.forecast.history import FEWEST_SEASONS, history
from fieldapp.analysis.forecast.result import METHODS, Interval, LeftOut, Method
from fieldapp.analysis.forecast.seasons import Floats, Passage, Season
from fieldapp.analysis.forecast.track import track
from schemas.errors import Refusal
from schemas.seasons import Calendar
from schemas.text import plural

WARM_UP = 10
"""Seasons that serve only as history."""


@dataclass(frozen=True)
class Score:
    """Mean absolute deviance (equation 9), in percentage points."""

    mad: float
    first_half: float | None
    """Over the days up to that on which half the run had passed."""
    last_half: float | None
    days_held: int
    """Of `days_tested`, those on which the 80% interval held the truth."""
    days_tested: int
    """Days between 5% and 95% passage."""

    @property
    def coverage(self) -> float | None:
        return self.days_held / self.days_tested if self.days_tested else None


def score(predicted: Estimate, actual: Floats, days: range) -> Score:
    truth, low, high = actual[days], predicted.low[days], predicted.high[days]
    errors = 100 * np.abs(predicted.likely[days] - truth)
    first, last = np.split(errors, [np.argmax(truth >= 0.5) + 1])
    tested = (truth >= 0.05) & (truth <= 0.95)
    held = tested & (low <= truth) & (truth <= high)
    return Score(
        float(errors.mean()),
        float(first.mean()),
        float(last.mean()) if last.size else None,
        int(held.sum()),
        int(tested.sum()),
    )


def overall(scores: Sequence[Score]) -> Score:
    """Errors averaged over seasons, and the intervals' days added up."""

    def mean(values: list[float | None]) -> float | None:
        known = [value for value in values if value is not None]
        return sum(known) / len(known) if known else None

    return Score(
        sum(one.mad for one in scores) / len(scores),
        mean([one.first_half for one in scores]),
        mean([one.last_half for one in scores]),
        sum(one.days_held for one in scores),
        sum(one.days_tested for one in scores),
    )


@dataclass(frozen=True, eq=False)
class Backtest:
    predicted: Mapping[Season, Mapping[Method, Estimate]]
    """Also for seasons left out of the score."""
    scores: Mapping[int, Mapping[Method, Score]]
    left_out: tuple[LeftOut, ...]
    calendar: Calendar

    def overall(self, method: Method) -> Score:
        return overall([season[method] for season in self.scores.values()])

    def predictions(self) -> Iterator[tuple[date, Method, Interval[float]]]:
        """The share forecast on each day from each season's first fish to its last."""
        for season, by_method in self.predicted.items():
            for day in season.run_days:
                for method, share in by_method.items():
                    yield season.date_at(day), method, share.on(day)


def backtest(
    passage: Passage,
    warm_up: int = WARM_UP,
    progress: Callable[[int, int], object] = lambda done, of: None,
    under_way: int | None = None,
) -> Backtest:
    seasons = [season for season in passage.seasons.values() if season.total > 0]
    if len(seasons) <= warm_up:
        way_out = "Import earlier seasons"
        if len(seasons) > FEWEST_SEASONS:
            way_out += f", or give --warm-up {FEWEST_SEASONS} to start sooner"
        raise Refusal(
            f"A backtest learns from the first {warm_up} seasons and scores the rest, but these "
            f"counts have {plural(len(seasons), 'season')} with fish. {way_out}."
        )
    # Hindsight chooses only which seasons are scored, never what a forecast learns from.
    hindsight = history(passage, before=seasons[-1].year + 1)
    left_out = {one.year: one for one in hindsight.left_out}
    if under_way:
        left_out[under_way] = LeftOut(under_way, "still being counted")
    predicted, scores = {}, {}
    for done, season in enumerate(seasons[warm_up:], 1):
        earlier, expected = history(passage, before=season.year), passage.expected.get(season.year)
        if earlier.enough:
            shares = {name: track(season, earlier, name, expected).share for name in METHODS}
            predicted[season] = shares
            if season.year not in left_out:
                scores[season.year] = {
                    name: score(share, season.shares, season.run_days)
                    for name, share in shares.items()
                }
        else:
            reason = f"fewer than {FEWEST_SEASONS} complete seasons before it"
            left_out.setdefault(season.year, LeftOut(season.year, reason))
        progress(done, len(seasons) - warm_up)
    if not scores:
        raise Refusal(
            f"No season after the first {warm_up} can be scored: each was cut short or has too "
            "few complete seasons before it. List any that were whole under complete_seasons in "
            "the plan, or import more seasons."
        )
    return Backtest(
        predicted, scores, tuple(left_out[year] for year in sorted(left_out)), passage.calendar
    )
