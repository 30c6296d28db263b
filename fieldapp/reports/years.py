"""Chosen seasons side by side, against the mean of the ten before the latest of them."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from fieldapp.reports.charts import chart
from fieldapp.reports.charts.chart import DASHES, GREEN, INK, PALETTE, Chart, Mark, by_day
from fieldapp.reports.tables import Cell, Column, Table
from fieldapp.station.studies.years import Years
from schemas import dates
from schemas.text import plural


@dataclass(frozen=True)
class SideBySide:
    name: str
    years: Years
    chosen: Sequence[int]
    """Newest first."""
    goal: tuple[int, int] | None

    @property
    def mean_name(self) -> str:
        """Blank if there is no earlier season."""
        before, label = self.years.before(self.chosen[0]), self.years.calendar.label
        return f"Mean of {plural(len(before), 'season')} to {label(before[-1])}" if before else ""

    @cached_property
    def days(self) -> dict[int, date]:
        """By number, its date in the latest. Another season's 29 February is only in its sums."""
        seasons = {*self.chosen, *self.years.before(self.chosen[0])}
        counted = [day for year in seasons for day in self.years.counts[year]]
        calendar, year = self.years.calendar, self.chosen[0]
        every = dates.each_day(calendar.first(year), calendar.last(year))
        numbered = ((calendar.leap_number(day), day) for day in every)
        first, last = min(counted), max(counted)
        return {n: day for n, day in numbered if first - (first == last) <= n <= last}

    @cached_property
    def columns(self) -> dict[str, tuple[dict[int, float], dict[int, float]]]:
        """By name, the daily and the cumulative counts. A season's stop at its last count."""
        years, found = self.years, dict[str, tuple[dict[int, float], dict[int, float]]]()
        for year in self.chosen:
            counts = years.counts[year]
            span = [day for day in self.days if min(counts) <= day <= max(counts)]
            running: dict[int, float] = {day: years.through(year, day) or 0 for day in span}
            found[years.calendar.label(year)] = {n: counts[n] for n in span if n in counts}, running
        if self.mean_name:
            daily = {day: years.mean_on(self.chosen[0], day) for day in self.days}
            found[self.mean_name] = (
                {day: mean for day, mean in daily.items() if mean is not None},
                {day: years.mean_through(self.chosen[0], day) or 0 for day in self.days},
            )
        return found

    def table(self) -> Table:
        columns = [Column("Date", key="date")]
        for name in self.columns:
            short = "Mean" if name == self.mean_name else name
            columns += [Column(f"{short} {what}", 0) for what in ("daily", "cumulative")]
        own = [day for year in self.chosen for day in self.years.counts[year]]
        first, last = min(own), max(own)
        rows: list[list[Cell]] = [
            [
                dates.short(when),
                *(_tenths(one.get(day)) for both in self.columns.values() for one in both),
            ]
            for day, when in self.days.items()
            if first <= day <= last
        ]
        notes = [
            "These are counted fish, with no estimate of those missed. A blank was not counted."
        ]
        if self.mean_name:
            notes.append(
                f"{self.mean_name}: its daily figure is over those that counted the day, and its "
                "cumulative over them all. After a flood the daily figures add up to more."
            )
        return Table("years", f"{self.name} by day and season.", columns, rows, notes)

    def charts(self) -> list[Chart]:
        axis = chart.days(min(self.days.values()), max(self.days.values()))
        drawn = []
        for part, title, unit in ((1, "so far", "Fish so far"), (0, "by day", "Fish")):
            marks = (
                [Mark("level", ys=self.goal, colour=GREEN, label="Goal", fill=0.12)]
                if self.goal and part
                else []
            )
            for n, (name, both) in enumerate(self.columns.items()):
                line = by_day(
                    {self.days[day]: fish for day, fish in both[part].items()}, broken=True
                )
                colour, dashes = (
                    PALETTE[n % len(PALETTE)],
                    DASHES[(n + n // len(PALETTE)) % len(DASHES)],
                )
                look = (
                    (INK, (), 0.8) if name == self.mean_name else (colour, dashes, 1.3 if n else 2)
                )
                marks.append(
                    Mark("line", *line, look[0], name, name, dashes=look[1], width=look[2])
                )
            drawn.append(Chart(f"{self.name} {title}", [chart.panel(marks, axis, unit)], 3.1))
        return drawn


def _tenths(fish: float | None) -> float | None:
    return None if fish is None else round(fish, 1)
