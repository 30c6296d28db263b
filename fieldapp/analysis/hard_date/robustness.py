"""How far the hard date depends on which seasons happen to be on record."""

from dataclasses import dataclass

import numpy as np

from fieldapp.analysis.hard_date.ending import ending, hard_day, share_days
from fieldapp.analysis.hard_date.filling import Flags, Grid, fill, fill_each
from fieldapp.analysis.hard_date.options import Options
from schemas.errors import Refusal

RESAMPLES = 1000
_BATCH = 100
_SEED = 1974


@dataclass(frozen=True)
class LeftOut:
    """The analysis run again, gap filling included, without one season."""

    season: int
    hard_day: int | None
    """None where the other seasons cannot be filled without this one."""
    median_end_day: float | None


@dataclass(frozen=True)
class Interval:
    """The middle 95% of the hard days of resampled seasons."""

    low: int
    high: int
    resamples: int


def leave_each_out(grid: Grid, options: Options) -> tuple[LeftOut, ...]:
    return tuple(_without(grid, season, options) for season in grid.seasons.tolist())


def _without(grid: Grid, season: int, options: Options) -> LeftOut:
    rest = grid.only(grid.seasons != season)
    try:
        filled = fill(rest)[[options.summarises(one) for one in rest.seasons]]
    except Refusal:
        return LeftOut(season, None, None)
    hard = hard_day(share_days(filled, rest.days, options.share), options.confidence)
    rule = ending(filled, rest.days, hard, options.threshold, options.rule_days)
    return LeftOut(season, hard, rule.end_day(0.5))


def bootstrap(grid: Grid, summarised: Flags, options: Options) -> Interval | None:
    """Draw whole seasons with replacement and fill each draw afresh. None if most cannot be."""
    random = np.random.default_rng(_SEED)
    draws = np.zeros((RESAMPLES, len(grid.seasons)), dtype=np.int64)
    for group in (summarised, ~summarised):
        if size := int(group.sum()):
            draws[:, group] = random.multinomial(size, [1 / size] * size, RESAMPLES)
    hard_days: list[int] = []
    for batch in np.split(draws, RESAMPLES // _BATCH):
        filled, sound = fill_each(grid, batch.astype(float))
        days = share_days(filled[sound], grid.days, options.share)
        hard_days += (
            hard_day(np.repeat(row, times * summarised), options.confidence)
            for row, times in zip(days, batch[sound], strict=True)
        )
    if len(hard_days) < RESAMPLES / 2:
        return None
    low, high = np.quantile(hard_days, [0.025, 0.975])
    return Interval(int(np.floor(low)), int(np.ceil(high)), len(hard_days))
