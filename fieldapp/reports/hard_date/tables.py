"""The tables of a hard date analysis."""

import math

from fieldapp.analysis.hard_date.analyse import HardDate
from fieldapp.analysis.hard_date.ending import CHANCES
from fieldapp.reports.hard_date.words import on, rule_name, runs
from fieldapp.reports.tables import Cell, Column, Marked, Table
from schemas.text import plural

END_QUANTILES = {"median": 0.5, "p25": 0.25, "p75": 0.75, "max": 1.0}
_NEVER = Marked(None, "not met")
_SEASON = Column("Season", key="season")


def every_table(result: HardDate) -> list[Table]:
    return [table(result) for table in (caught, end_days, seasons, tail, left_out, daily)]


def caught(result: HardDate) -> Table:
    return Table(
        "caught",
        "Percent of the escapement caught, by percent chance and length of the "
        f"{result.options.threshold:g}% rule.",
        [
            Column("Chance", key="chance"),
            *(Column(plural(length, "day"), 1, f"rule_{length}") for length in result.rules),
        ],
        [[chance, *(rule.caught(chance) for rule in result.rules.values())] for chance in CHANCES],
    )


def end_days(result: HardDate) -> Table:
    rows: list[list[Cell]] = []
    for length, rule in result.rules.items():
        days = [rule.end_day(quantile) for quantile in END_QUANTILES.values()]
        median = on(result, days[0]) if days[0] else None
        rows.append([length, *(day or _NEVER for day in days), median])
    headings = ("Median", "Lower quartile", "Upper quartile", "Latest")
    return Table(
        "end_days",
        f"Day on which this count would have ended, by the length of the "
        f"{result.options.threshold:g}% rule.",
        [
            Column("Rule, days", key="rule_days"),
            *(Column(name, key=key) for name, key in zip(headings, END_QUANTILES, strict=True)),
            Column("Median date", key="median_date"),
        ],
        rows,
        [_about_days(result)],
    )


def _about_days(result: HardDate) -> str:
    if not result.calendar.crosses_new_year:
        return "Days are days of the year. In a leap year each date is one day earlier."
    return (
        f"Days are days of the season, from {on(result, 1)}. After a leap day each date is one "
        "day earlier."
    )


def seasons(result: HardDate) -> Table:
    share, rule = result.options.share, result.rule
    return Table(
        "seasons",
        f"Each season, how much was filled in, and its end under the {rule_name(result)}.",
        [
            _SEASON,
            Column("First count", key="first_day"),
            Column("Last count", key="last_day"),
            Column("Fish counted", 0, "raw_total"),
            Column("With gaps filled", 0, "filled_total"),
            Column("Filled in, %", 1, "filled_percent"),
            Column(f"{share:g}% day", key="share_day"),
            Column("End day", key="end_day"),
            Column("Caught, %", 1, "caught_percent"),
        ],
        [
            [
                result.calendar.cell(one.year),
                one.first_day,
                one.last_day,
                one.raw_total,
                one.filled_total,
                one.filled_percent,
                Marked(one.share_day, "*") if one.share_day > one.last_day else one.share_day,
                end or _NEVER,
                100 - missed,
            ]
            for one, end, missed in zip(
                result.seasons, rule.end_days, rule.missed_percent, strict=True
            )
        ],
        ["* After the season's last count, so it rests on filled-in days."]
        if any(one.share_day > one.last_day for one in result.seasons)
        else [],
    )


def tail_start(result: HardDate) -> int:
    return max(int(result.days[0]), result.hard_day - 7)


def tail(result: HardDate) -> Table:
    return Table(
        "tail",
        f"Seasons counted on each day from a week before the hard date, "
        f"of {len(result.filled_from)}.",
        [
            Column("Day", key="day"),
            Column("Date", key="date"),
            Column("Seasons counted", key="seasons_counted"),
            Column("Which, if five or fewer", key="seasons"),
        ],
        [
            [
                day,
                on(result, day),
                len(years),
                runs(years, result.calendar.label) if len(years) <= 5 else None,
            ]
            for day, years in result.support.items()
            if day >= tail_start(result)
        ],
    )


def left_out(result: HardDate) -> Table:
    return Table(
        "left_out",
        f"The hard day, and the median end day under the {rule_name(result)}, "
        "with one season left out and the gaps filled again.",
        [
            Column("Without", key="without"),
            Column("Hard day", key="hard_day"),
            Column("Change, days", key="change"),
            Column("Median end day", key="median_end_day"),
        ],
        [
            [result.calendar.cell(one.season), Marked(None, "no fit"), None, None]
            if one.hard_day is None
            else [
                result.calendar.cell(one.season),
                one.hard_day,
                one.hard_day - result.hard_day,
                one.median_end_day or _NEVER,
            ]
            for one in result.left_out
        ],
    )


def daily(result: HardDate) -> Table:
    return Table(
        "daily",
        "Every day of every season. A blank count was not counted.",
        [
            _SEASON,
            Column("Day", key="day"),
            Column("Date", key="date"),
            Column("Count", 0, "count"),
            Column("With gaps filled", 1, "filled"),
            Column("Cumulative", 1, "cumulative"),
        ],
        [
            [
                result.calendar.cell(one.year),
                day,
                result.calendar.date_of(day, one.year),
                None if math.isnan(count) else count,
                filled,
                cumulative,
            ]
            for one in result.seasons
            for day, count, filled, cumulative in zip(
                *(
                    part.tolist()
                    for part in (result.days, one.counts, one.filled, one.filled.cumsum())
                ),
                strict=True,
            )
        ],
    )
