"""The 1% rule analysis: the hard date, and what ending by the rule would have cost."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

import numpy as np

from fieldapp.analysis.hard_date.ending import Ending, ending, hard_day, share_days
from fieldapp.analysis.hard_date.filling import Floats, Grid, Ints, fill
from fieldapp.analysis.hard_date.options import FEWEST_SEASONS, Options
from fieldapp.analysis.hard_date.robustness import Interval, LeftOut, bootstrap, leave_each_out
from schemas.errors import Refusal
from schemas.seasons import Calendar
from schemas.text import plural


@dataclass(frozen=True)
class Season:
    year: int
    counts: Floats
    """By day of the analysis; NaN where not counted."""
    filled: Floats
    first_day: int
    last_day: int
    share_day: int

    @property
    def raw_total(self) -> float:
        return float(np.nansum(self.counts))

    @property
    def filled_total(self) -> float:
        return float(self.filled.sum())

    @property
    def filled_percent(self) -> float:
        return 100 * (1 - self.raw_total / self.filled_total)


@dataclass(frozen=True)
class HardDate:
    options: Options
    hard_day: int
    days: Ints
    seasons: tuple[Season, ...]
    """Those that are summarised."""
    rules: dict[int, Ending]
    filled_from: tuple[int, ...]
    support: dict[int, tuple[int, ...]]
    """For each day, the seasons that were counted on it, of all that the gaps were filled from."""
    left_out: tuple[LeftOut, ...]
    interval: Interval | None

    @property
    def calendar(self) -> Calendar:
        return self.options.calendar

    @property
    def rule(self) -> Ending:
        return self.rules[self.options.rule_days]

    def never_met(self, length: int) -> list[int]:
        ends = zip(self.seasons, self.rules[length].end_days, strict=True)
        return [season.year for season, day in ends if day is None]


def analyse(counts: Mapping[date, float], options: Options) -> HardDate:
    """`counts` holds every season's counted days. An absent day was not counted."""
    grid = _usable(counts, options)
    summarised = np.array([options.summarises(season) for season in grid.seasons])
    filled = fill(grid)[summarised]
    late = share_days(filled, grid.days, options.share)
    hard = hard_day(late, options.confidence)
    seasons = []
    for index, row in enumerate(np.flatnonzero(summarised)):
        counted = grid.days[grid.counted[row]]
        seasons.append(
            Season(
                year=int(grid.seasons[row]),
                counts=np.where(grid.counted[row], grid.counts[row], np.nan),
                filled=filled[index],
                first_day=int(counted[0]),
                last_day=int(counted[-1]),
                share_day=int(late[index]),
            )
        )
    return HardDate(
        options=options,
        hard_day=hard,
        days=grid.days,
        seasons=tuple(seasons),
        rules={
            length: ending(filled, grid.days, hard, options.threshold, length)
            for length in sorted({1, 2, 3, 4, 5, options.rule_days})
        },
        filled_from=tuple(grid.seasons.tolist()),
        support={
            int(day): tuple(grid.seasons[counted].tolist())
            for day, counted in zip(grid.days, grid.counted.T, strict=True)
        },
        left_out=leave_each_out(grid, options),
        interval=bootstrap(grid, summarised, options),
    )


def _usable(counts: Mapping[date, float], options: Options) -> Grid:
    label = options.calendar.label
    on_record = sorted(set(map(options.calendar.season_of, counts)))
    if not on_record:
        raise Refusal(f"Too few seasons: a hard date needs {FEWEST_SEASONS}. Add earlier counts.")
    if unknown := sorted(options.without.difference(on_record)):
        raise Refusal(
            f"There is no season {label(unknown[0])} to leave out. "
            f"The counts run from {label(on_record[0])} to {label(on_record[-1])}.",
            "without",
        )
    wanted = [
        year for year in on_record if options.summarises(year) and year not in options.without
    ]
    if len(wanted) < FEWEST_SEASONS:
        have = plural(len(wanted), "season") + (
            f" ({', '.join(map(label, wanted))})" if wanted else ""
        )
        way_out = (
            f"Take in more of the seasons from {label(on_record[0])} to {label(on_record[-1])}."
            if len(on_record) >= FEWEST_SEASONS
            else "Add earlier seasons' counts."
        )
        raise Refusal(
            f"Too few seasons: a hard date needs at least {FEWEST_SEASONS}, and this has {have}. "
            + way_out
        )
    grid = Grid.of(counts, options.calendar)
    has_fish = grid.counts.sum(axis=1) > 0
    if fishless := [label(year) for year in grid.seasons[~has_fish] if year in wanted]:
        raise Refusal(
            f"No fish passed in {', '.join(fishless)}, and a season with no fish has no "
            f"{options.share:g}% day. Check the counts, or leave "
            f"{'that season' if len(fishless) == 1 else 'those seasons'} out.",
            "without",
        )
    return grid.only(has_fish & ~np.isin(grid.seasons, list(options.without)))
