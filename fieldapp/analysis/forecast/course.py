"""The rest of the season: when the fish still to come will pass, and when the weir may end."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from fieldapp.analysis.forecast.estimate import LEVELS
from fieldapp.analysis.forecast.seasons import DAYS, Floats
from fieldapp.analysis.forecast.track import Track

PATTERNS = 13
"""How many of the latest seasons lend their daily pattern."""
CATCH_UP = 0.5
"""The part of its lead or lag that a run makes up before it ends."""


@dataclass(frozen=True, eq=False)
class Course:
    """Fish passed by each day of the season: as seen up to the forecast's day, then as foreseen."""

    likely: Floats
    possible: Floats
    """Equally likely courses: one for each of `LEVELS`, in the pattern of an earlier season."""


def course(track: Track, day: int) -> Course:
    passed = track.passed(day)
    seasons = range(len(track.earlier.seasons))[-PATTERNS:]
    patterns = [_ahead(track, season, day, track.share.likely[day]) for season in seasons]
    likely = (track.run.likely[day] - passed[-1]) * np.median(patterns, axis=0)
    possible = [
        max(0, run - passed[-1]) * _ahead(track, season, day, passed[-1] / max(run, 1))
        for run, season in zip(
            track.run.spread[:, day], np.resize(seasons, len(LEVELS)), strict=True
        )
    ]
    courses = np.array(
        [np.concatenate([passed, passed[-1] + rest]) for rest in (likely, *possible)]
    )
    return Course(courses[0], courses[1:])


def _ahead(track: Track, season: int, day: int, share: float) -> Floats:
    """The part of its remaining fish that an earlier season passed by each day from this stage."""
    same_stage = np.searchsorted(track.earlier.shares[season], min(share, 0.999))
    start = round(same_stage + CATCH_UP * (day - same_stage))
    # The trace of fish makes a pattern of a season that had none left.
    fish = np.pad(track.earlier.fish[season], (0, DAYS))[start + 1 : start + DAYS - day]
    cumulative: Floats = np.cumsum(fish + 1e-6 * 0.7 ** np.arange(fish.size))
    return cumulative / cumulative[-1:]


def day_reaching(courses: Floats, share: float) -> Floats:
    """The first day on which a course, or each of several, has passed a share of its total."""
    days: Floats = (courses >= share * courses[..., -1:]).argmax(axis=-1)
    return days


@dataclass(frozen=True)
class EndRule:
    """The 1% rule, and where it stands at the end of the forecast's day."""

    days: int
    threshold_percent: float
    hard_day: int | None
    streak: int


def end_days(track: Track, courses: Course, day: int, rule: EndRule) -> Floats:
    """For each possible course, the first morning on which the rule lets the weir come out."""
    ahead = courses.possible[:, day:]
    counted = ahead - ahead[:, :1] + track.season.cumulative[day]  # the rule takes no estimates
    qualifies = np.diff(counted) < counted[:, :-1] * rule.threshold_percent / 100
    so_far = np.tile(np.arange(rule.days, 0, -1) <= rule.streak, (len(ahead), 1))
    met = sliding_window_view(np.hstack([so_far, qualifies]), rule.days, axis=1).all(axis=2)
    met &= np.arange(day, DAYS) >= (rule.hard_day or 1) - 1
    return np.where(met.any(axis=1), day + met.argmax(axis=1) + 1, DAYS)
