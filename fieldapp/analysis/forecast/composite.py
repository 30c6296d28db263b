"""A composite run: the weighted mean of several streams' or stations' shares."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

import numpy as np

from fieldapp.analysis.forecast.backtest import Score, score
from fieldapp.analysis.forecast.course import course, day_reaching
from fieldapp.analysis.forecast.estimate import EARLIEST_SHARE, Estimate
from fieldapp.analysis.forecast.forecaster import Forecaster, dates_around
from fieldapp.analysis.forecast.history import FEWEST_SEASONS
from fieldapp.analysis.forecast.result import MILESTONES, Forecast, Interval
from fieldapp.analysis.forecast.seasons import Floats
from fieldapp.analysis.forecast.track import Track
from schemas.errors import Refusal


@dataclass(frozen=True)
class Member:
    forecast: Forecast
    weight: float
    """Its part of the composite; 0 if it has too little history or no count this season."""


@dataclass(frozen=True)
class CompositeForecast:
    day: date
    members: dict[str, Member]
    share: Interval[float] | None
    """None while it is too early."""
    dates: dict[int, Interval[date]]


class Composite:
    """Its intervals take the members to err together, as runs in one basin and year tend to."""

    def __init__(self, members: Mapping[str, Forecaster], weights: Mapping[str, float]) -> None:
        self._members = members
        self._weights = weights

    def on(self, day: date) -> CompositeForecast:
        season = next(iter(self._members.values())).season
        index = season.index(day)
        tracks = self._usable(index)
        share, dates = self._share(tracks).on(index), {}
        if shown := share.likely >= EARLIEST_SHARE and any(t.shown[index] for t in tracks.values()):
            courses = {name: course(track, index) for name, track in tracks.items()}
            likely = self._mean({name: _as_shares(one.likely) for name, one in courses.items()})
            possible = self._mean({name: _as_shares(one.possible) for name, one in courses.items()})
            for percent in MILESTONES:
                middle, others = (day_reaching(x, percent / 100) for x in (likely, possible))
                dates[percent] = dates_around(season, float(middle), others)
        total = sum(self._weights[name] for name in tracks)
        members = {
            name: Member(one.on(day), self._weights[name] / total if name in tracks else 0)
            for name, one in self._members.items()
        }
        return CompositeForecast(day, members, share if shown else None, dates)

    def scores(self) -> tuple[dict[str, Score], Score]:
        """Each member's score over the season as it turned out, and the composite's."""
        tracks = {name: t for name, t in self._usable(-1).items() if t.season.total > 0}
        if not tracks:
            raise Refusal("No fish were counted in that season, so there is nothing to score.")
        spans = [track.season.run_days for track in tracks.values()]
        days = range(min(span.start for span in spans), max(span.stop for span in spans))
        actual = self._mean({name: track.season.shares for name, track in tracks.items()})
        each = {
            name: score(t.share, t.season.shares, t.season.run_days) for name, t in tracks.items()
        }
        return each, score(self._share(tracks), actual, days)

    def _usable(self, day: int) -> dict[str, Track]:
        tracks = {
            name: one.track
            for name, one in self._members.items()
            if one.track and np.logical_or.accumulate(one.season.seen)[day]
        }
        if not tracks:
            raise Refusal(
                f"It is too early to forecast: none of {', '.join(self._members)} has both a count "
                f"in that season and {FEWEST_SEASONS} complete seasons before it. Check the date."
            )
        return tracks

    def _share(self, tracks: Mapping[str, Track]) -> Estimate:
        return Estimate(
            self._mean({name: track.share.likely for name, track in tracks.items()}),
            self._mean({name: track.share.spread for name, track in tracks.items()}),
        )

    def _mean(self, values: Mapping[str, Floats]) -> Floats:
        weights = [self._weights[name] for name in values]
        mean: Floats = np.average(list(values.values()), axis=0, weights=weights)
        return mean


def _as_shares(courses: Floats) -> Floats:
    """A member without a fish stays at 0, and so has no say in the composite's dates."""
    shares: Floats = courses / courses[..., -1:].clip(1e-9)
    return shares
