"""Seasons laid out by day of the season, and their gaps filled (Brown 1974, as an EM algorithm)."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import Self

import numpy as np
from numpy.typing import NDArray

from schemas.errors import Refusal
from schemas.seasons import YEARS, Calendar

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

_SWEEPS = 500
_SETTLED = 1e-11


@dataclass(frozen=True)
class Grid:
    """A row for each season, a column for each day from the earliest to the latest ever counted."""

    seasons: Ints
    days: Ints
    counts: Floats
    """Zero where not counted."""
    counted: Flags

    @classmethod
    def of(cls, counts: Mapping[date, float], calendar: Calendar = YEARS) -> Self:
        seasons, rows = np.unique(list(map(calendar.season_of, counts)), return_inverse=True)
        days = np.array(list(map(calendar.number, counts)))
        shape = len(seasons), days.max() - days.min() + 1
        fish, counted = np.zeros(shape), np.zeros(shape, dtype=bool)
        fish[rows, days - days.min()] = list(counts.values())
        counted[rows, days - days.min()] = True
        return cls(seasons, np.arange(days.min(), days.max() + 1), fish, counted)

    def only(self, rows: Flags) -> Self:
        """These seasons, over the days that they alone span."""
        seen = np.flatnonzero(self.counted[rows].any(axis=0))
        span = slice(seen[0], seen[-1] + 1)
        return type(self)(
            self.seasons[rows], self.days[span], self.counts[rows, span], self.counted[rows, span]
        )


def fill(grid: Grid) -> Floats:
    """The counts, with each gap at row total × column total / grand total of the filled table."""
    once = np.ones((1, len(grid.seasons)))
    filled, sound = fill_each(grid, once)
    if not sound.all():
        stray = ~_linked(grid, once > 0)[0]
        season = grid.seasons[np.argmax(stray) if stray.any() else np.argmin(_overlap(grid))]
        raise Refusal(
            f"The gaps cannot be filled: {season} shares too few days that had fish with the "
            f"other seasons. Check its dates, or leave {season} out.",
            "without",
        )
    table: Floats = filled[0]
    return table


def fill_each(grid: Grid, draws: Floats) -> tuple[Floats, Flags]:
    """Fill the grid once for each row of `draws`, which says how often each season is taken.

    Gives the filled grids, and for each whether its fit exists. The EM's fixed point is a rank-one
    Poisson fit to the counted cells, which alternating the two factors reaches far sooner.
    """
    counted = grid.counted.astype(float)
    totals, by_day = grid.counts.sum(axis=1), draws @ grid.counts
    size = np.tile(totals, (len(draws), 1))
    with np.errstate(all="ignore"):
        for _ in range(_SWEEPS):
            timing = _ratio(by_day, (draws * size) @ counted)
            before, size = size, np.where(draws > 0, _ratio(totals, timing @ counted.T), 1)
            settled = (np.abs(size - before) <= _SETTLED * np.abs(size)).all(axis=1)
            if settled.all():
                break
        filled = np.where(grid.counted, grid.counts, size[:, :, None] * timing[:, None, :])
        has_run = (size > 0) & (filled.sum(axis=2) > 0)
    taken = draws > 0
    return filled, settled & ((has_run & _linked(grid, taken)) | ~taken).all(axis=1)


def _ratio(above: Floats, below: Floats) -> Floats:
    return np.asarray(np.divide(above, below, out=np.zeros_like(below), where=below != 0))


def _linked(grid: Grid, taken: Flags) -> Flags:
    """The seasons that shared days with fish tie to the best-connected one.

    The size of any other season against them is unknown, and a fit would make one up.
    """
    fish_seen = (grid.counts > 0).astype(float) @ grid.counted.T > 0
    shares = (fish_seen | fish_seen.T).astype(float)
    linked = np.zeros_like(taken)
    linked[np.arange(len(taken)), np.argmax(taken * shares.sum(axis=1), axis=1)] = True
    while ((wider := (linked @ shares > 0) & taken) & ~linked).any():
        linked |= wider
    return linked


def _overlap(grid: Grid) -> Floats:
    """For each season, the other seasons' fish on the days that it was counted."""
    others = grid.counts.sum(axis=0) - grid.counts
    return np.asarray((others * grid.counted).sum(axis=1))
