"""From one species' days to its seasons' totals. NumPy is loaded only when it is needed."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import TYPE_CHECKING

from fieldapp.analysis.escapement.result import (
    FEWEST_SEASONS,
    DayTotal,
    Gap,
    Interval,
    Method,
    SeasonTotal,
)
from fieldapp.rules.passage import Passage
from schemas import dates
from schemas.records import Quality
from schemas.seasons import YEARS, Calendar
from schemas.text import plural

if TYPE_CHECKING:
    from fieldapp.analysis.escapement.missed import River
    from fieldapp.analysis.forecast import history, seasons

_COMPLETE_UNDER, _MINIMUM_OVER = 0.01, 1 / 3
"""Shares of a total that are estimated."""


@dataclass(frozen=True)
class UnderWay:
    """A season that is still being counted."""

    year: int
    today: date
    """Its fish so far are counted, but it is no gap until it is over."""
    down: Collection[date] = ()
    """Days on which the weir is known not to have counted."""


def gap_days(days: Mapping[date, Passage], now: UnderWay | None = None) -> list[date]:
    """Of one season."""
    counted = [day for day, one in days.items() if one.count is not None]
    if not counted:
        return []
    between = (day for day in dates.each_day(min(counted), max(counted)))
    found = {day for day in between if day not in days or days[day].is_gap}
    if now:
        found |= {day for day in now.down if day > max(counted)}
        found -= {
            day for day in found if day >= now.today and days.get(day, Passage()).status == "open"
        }
    return sorted(found)


@dataclass(frozen=True, eq=False)
class Run:
    """One species at one place, over all its seasons."""

    days: Mapping[date, Passage]
    calendar: Calendar = YEARS
    now: UnderWay | None = None
    leave_out: Collection[int] = ()
    keep: Collection[int] = ()
    """These two overrule the finding of which seasons were cut short."""

    @cached_property
    def by_season(self) -> dict[int, dict[date, Passage]]:
        """Those with a count."""
        found: defaultdict[int, dict[date, Passage]] = defaultdict(dict)
        for day in sorted(self.days):
            found[self.calendar.season_of(day)][day] = self.days[day]
        counted = (
            y for y, days in found.items() if any(p.count is not None for p in days.values())
        )
        return {year: found[year] for year in counted}

    def total(self, year: int, method: Method = "best") -> SeasonTotal:
        held, season = self.by_season[year], self._passage.season(year)
        now = self.now if self.now and self.now.year == year else None
        missing = gap_days(held, now)
        stretches = dates.stretches(missing)
        missed = self._river.estimate(
            season,
            [range(season.index(first), season.index(last) + 1) for first, last in stretches],
            method,
            sum(one.variance or 0 for one in held.values()),
        )
        span = [*(day for day, one in held.items() if one.count is not None), *missing]
        days = tuple(
            DayTotal(
                day,
                (one := held.get(day, Passage())).status,
                one.unrounded,
                one.se,
                float(missed.daily[season.index(day)]),
                one.missed is not None and day in missing,
            )
            for day in dates.each_day(min(span), max(span))
        )
        total = missed.total.plus(sum(day.count or 0 for day in days))
        gaps = tuple(Gap(*ends, fish) for ends, fish in zip(stretches, missed.gaps, strict=True))
        quality, why = self._quality(year, missed.total.likely, total)
        notes = [why, self._outside(year, days, now is not None), *unused_estimates(held, days)]
        if missed.fell_back and any(not day.stated for day in days if day.date in missing):
            notes.append(
                f"With under {FEWEST_SEASONS} other seasons to learn from, the gaps are filled by "
                "linear interpolation, with a wide interval."
            )
        said = tuple(filter(None, notes))
        return SeasonTotal(year, days, gaps, total, quality, missed.method, said, now is not None)

    @cached_property
    def _passage(self) -> seasons.Passage:
        from fieldapp.analysis.forecast import seasons

        today = self.now.today if self.now else date.max
        days = {d: one for d, one in self.days.items() if d < today or one.status != "open"}
        counts = {day: fish for day, one in days.items() if (fish := one.unrounded) is not None}
        return seasons.Passage(
            counts,
            [day for day in counts if days[day].is_gap],
            {day: one.missed for day, one in days.items() if one.missed is not None},
            self.leave_out,
            self.keep,
            calendar=self.calendar,
        )

    @cached_property
    def _river(self) -> River:
        from fieldapp.analysis.escapement.missed import River

        over = (one for year, one in self._passage.seasons.items() if year < self._first_unfinished)
        return River(over)

    @cached_property
    def _history(self) -> history.History:
        from fieldapp.analysis.forecast.history import history

        return history(self._passage, before=self._first_unfinished)

    @property
    def _first_unfinished(self) -> int:
        return self.now.year if self.now else dates.LATEST_YEAR + 1

    def _quality(self, year: int, missed: float, total: Interval) -> tuple[Quality, str]:
        over, judged = year < self._first_unfinished, self._history.left_out
        short = next((one for one in judged if one.year == year and one.cut_short), None)
        if not over and year not in self.keep:
            short = self._history.began_late(self._passage.season(year))
        if short:
            return "minimum", f"A minimum: {short.reason}."
        if over and all(one.is_gap for one in self.by_season[year].values()):
            return "minimum", "A minimum: no day was wholly counted."
        share = missed / max(total.likely, missed) if missed > 0 else 0
        if share > _MINIMUM_OVER:
            return "minimum", f"A minimum: {share:.0%} of it is estimated."
        return ("complete" if share < _COMPLETE_UNDER else "estimated"), ""

    def _outside(self, year: int, days: tuple[DayTotal, ...], under_way: bool) -> str:
        """Those fish are not added: in a trial, every way of adding them did worse than none."""
        from fieldapp.analysis.forecast.gaps import usual_shape

        others = [one for one in self._history.seasons if one.year != year]
        if len(others) < FEWEST_SEASONS:
            return ""
        shape, season = usual_shape(others), self._passage.season(year)
        first, last = days[0].date, days[-1].date
        shares = {f"before {dates.short(first)}": shape[: season.index(first)].sum()}
        if not under_way:
            shares[f"after {dates.short(last)}"] = shape[season.index(last) + 1 :].sum()
        said = " and ".join(
            f"{f'{share:.0%}' if share >= 0.005 else 'under 1%'} {when}"
            for when, share in shares.items()
        )
        return f"Not added: of a usual run, {said}."


def unused_estimates(days: Mapping[date, Passage], total_days: Sequence[DayTotal]) -> list[str]:
    """People's estimates that are in no total, and why."""
    used = {one.date for one in total_days if one.stated}
    idle = {day: one.missed for day, one in days.items() if one.missed and day not in used}
    inside = [day for day in idle if total_days[0].date <= day <= total_days[-1].date]
    whys = {
        "wholly counted. Mark such a day as partial for its estimate to count": inside,
        "outside the counts, where a total does not reach": sorted(idle.keys() - inside),
    }
    return [
        f"Not added: {sum(map(idle.__getitem__, when)):,.0f} fish that someone estimated for "
        f"{dates.short(when[0]) if len(when) == 1 else plural(len(when), 'day')}, {why}."
        for why, when in whys.items()
        if when
    ]
