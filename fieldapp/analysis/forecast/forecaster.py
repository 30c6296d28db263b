"""Forecasts for the days of one season. The fit is made once; each further day costs little."""

import copy
from collections.abc import Mapping
from datetime import date
from functools import cached_property

import numpy as np

from fieldapp.analysis.forecast.course import EndRule, course, day_reaching, end_days
from fieldapp.analysis.forecast.estimate import EARLIEST_SHARE, FEWEST_FISH, LEVELS
from fieldapp.analysis.forecast.history import FEWEST_SEASONS, history
from fieldapp.analysis.forecast.result import (
    MILESTONES,
    Curves,
    Figures,
    Forecast,
    GoalChances,
    Interval,
    Method,
    PastForecast,
)
from fieldapp.analysis.forecast.seasons import DAYS, Floats, Passage, Season
from fieldapp.analysis.forecast.track import Track, track
from schemas.text import plural


class Forecaster:
    def __init__(self, passage: Passage, year: int, method: Method = "best") -> None:
        self.method = method
        self.season = passage.season(year)
        self.earlier = history(passage, before=year)
        self._expected = passage.expected.get(year)

    @cached_property
    def track(self) -> Track | None:
        """None with too few earlier seasons."""
        if not self.earlier.enough:
            return None
        return track(self.season, self.earlier, self.method, self._expected)

    def given(self, day: date, missed: Mapping[date, float], least: float) -> "Forecaster":
        """For a forecast on `day` that agrees with the escapement's estimate of missed fish."""
        if self.track is None or self.method == "average":  # Which adds nothing for gaps.
            return self
        daily, agreeing = np.zeros(DAYS), copy.copy(self)
        daily[[self.season.index(when) for when in missed]] = list(missed.values())
        agreeing.track = self.track.given(self.season.index(day), daily, least)
        return agreeing

    def on(
        self, day: date, goal: tuple[int, int] | None = None, rule: EndRule | None = None
    ) -> Forecast:
        """The forecast at the end of a day of this season."""
        index, season = self.season.index(day), self.season
        seen = np.flatnonzero(season.seen[: index + 1])
        since_first = range(seen[0], index + 1) if seen.size else range(0)
        too_early = self._too_early(index)
        fitted = None if too_early else self.track
        return Forecast(
            day=day,
            method=self.method,
            counted=float(season.cumulative[index]),
            gaps=tuple(self.season.date_at(n) for n in since_first if not season.whole[n]),
            first_counted=self.season.date_at(seen[0]) if seen.size else None,
            last_counted=self.season.date_at(seen[-1]) if seen.size else None,
            seasons=self.earlier.years,
            left_out=self.earlier.left_out,
            figures=_figures(fitted, index, goal, rule) if fitted else None,
            too_early=too_early,
            calendar=season.calendar,
        )

    def record(self, day: date) -> list[PastForecast]:
        """The forecast of each counted day up to this one that was not too early."""
        if not (fitted := self.track):
            return []
        return [
            PastForecast(
                self.season.date_at(index),
                float(self.season.cumulative[index]),
                fitted.share.on(index),
                fitted.run.on(index),
            )
            for index in range(self.season.index(day) + 1)
            if fitted.shown[index] and self.season.seen[index]
        ]

    def curves(self, day: date) -> Curves:
        index, season = self.season.index(day), self.season

        def dated(fish: Floats, days: range | list[int]) -> dict[date, float]:
            return {self.season.date_at(n): float(fish[n]) for n in days}

        counted = dated(season.cumulative, np.flatnonzero(season.seen[: index + 1]).tolist())
        earlier = {one.year: dated(one.cumulative, one.run_days) for one in self.earlier.seasons}
        if self._too_early(index) or not self.track:
            return Curves(counted, earlier=earlier)
        courses = course(self.track, index)
        low, high = np.quantile(courses.possible, [0.1, 0.9], axis=0, method="weibull")
        last = max(index, int(day_reaching(courses.likely, 0.99)))
        ahead = {
            self.season.date_at(n): Interval(fish, min(fish, low[n]), max(fish, high[n]))
            for n, fish in enumerate(courses.likely.tolist())
            if index <= n <= last
        }
        return Curves(counted, ahead, earlier)

    def _too_early(self, index: int) -> str | None:
        if not self.earlier.enough:
            have = plural(len(self.earlier.seasons), "complete earlier season")
            return f"{have}, {FEWEST_SEASONS} needed"
        if self.season.cumulative[index] < FEWEST_FISH:
            return f"fewer than {FEWEST_FISH} fish counted"
        if not self.track or self.track.shown[index]:
            return None
        if not self.season.whole[: index + 1].any():
            return "no day has been closed as complete"
        if self.track.mostly_unseen[index]:
            return "most of the run so far has passed uncounted"
        if self.track.share.likely[self.track.judged_on[index]] < EARLIEST_SHARE:
            return f"under {EARLIEST_SHARE:.0%} of the run is likely to have passed"
        return "the run could still be almost any size"


def _figures(
    fitted: Track, day: int, goal: tuple[int, int] | None, rule: EndRule | None
) -> Figures:
    season, courses = fitted.season, course(fitted, day)
    weir_out = None
    if rule and (ends := end_days(fitted, courses, day, rule)).max() < DAYS:
        weir_out = dates_around(season, float(np.median(ends)), ends)
    return Figures(
        share=fitted.share.on(day),
        run=fitted.run.on(day),
        unseen=float(fitted.unseen[day].sum()),
        unseen_before=float(fitted.unseen[day][: fitted.season.watched.start].sum()),
        dates={
            percent: dates_around(
                season,
                float(day_reaching(courses.likely, percent / 100)),
                day_reaching(courses.possible, percent / 100),
            )
            for percent in MILESTONES
        },
        goal=_chances(fitted, day, goal) if goal else None,
        weir_out=weir_out,
    )


def dates_around(season: Season, likely: float, possible: Floats) -> Interval[date]:
    """A likely day of the season, and the 80% interval of equally possible ones, as dates."""
    low, high = np.quantile(possible, [0.1, 0.9], method="weibull")
    days = (likely, min(low, likely), max(high, likely))
    return Interval(*(season.date_at(round(day)) for day in days))


def _chances(fitted: Track, day: int, goal: tuple[int, int]) -> GoalChances:
    runs, likely = fitted.run.spread[:, day], fitted.run.likely[day]
    # The outermost chances fade to nothing twice as far out, but never below the fish counted.
    least = max(runs[0] * min(1, runs[0] / likely), fitted.season.cumulative[day])
    most = runs[-1] * max(1, runs[-1] / likely)
    below, not_above = np.interp(
        [goal[0] - 0.5, goal[1] + 0.5], [least, *runs, most], [0, *LEVELS, 1]
    ).tolist()
    return GoalChances(goal, below, not_above - below, 1 - not_above)
