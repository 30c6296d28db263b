"""The tables of all years, as an operational plan has them, and each season's gaps and days."""

from fieldapp.reports.escapement import words
from fieldapp.reports.tables import Cell, Column, Marked, Table
from fieldapp.rules.passage import STATUS_WORDS
from fieldapp.station.studies.escapement.study import Escapement
from schemas import dates

_SEASON = Column("Season", key="season")
_FISH = [Column(name, 0, name.lower()) for name in ("Low", "High")]


def all_years(found: Escapement) -> list[Table]:
    return [totals(found), operation(found), *[samples(found)] * bool(found.samples)]


def totals(found: Escapement) -> Table:
    rows: list[list[Cell]] = []
    with_goals = any(map(found.goal, found.seasons))
    for year, one in found.seasons.items():
        goal, final = found.goal(year), found.final(year)
        mark = ("!" if final.changed else "f") if final else "…" * one.under_way
        total = Marked(one.total.likely, mark) if mark else one.total.likely
        row: list[Cell] = [found.calendar.cell(year), one.counted, one.missed, total]
        row += [one.total.low, one.total.high, one.quality]
        rows.append(
            row + [goal and goal[0], goal and goal[1], words.verdict(found, year)] * with_goals
        )
    marks = {one.mark for row in rows for one in row if isinstance(one, Marked)}
    meanings = {"f": "final", "!": "final, with later entries that are not in it", "…": "so far"}
    goals = [
        Column("Goal from", 0, "goal_low"),
        Column("to", 0, "goal_high"),
        Column("Met", key="met"),
    ]
    return Table(
        "totals",
        f"{found.dataset.species or 'Fish'} counted and missed, by season.",
        [
            _SEASON,
            *(Column(name, 0, name.lower()) for name in ("Counted", "Missed", "Total")),
            *_FISH,
            Column("Quality", key="quality"),
            *goals * with_goals,
        ],
        rows,
        [
            "Low and high are the ends of the total's 90% interval. A total is complete if under "
            "1% of it is estimated; a minimum if counting was cut short, or over a third is.",
            *(f"{mark} {meaning}." for mark, meaning in meanings.items() if mark in marks),
        ],
    )


def operation(found: Escapement) -> Table:
    rows: list[list[Cell]] = []
    for year, one in found.seasons.items():
        said, down = found.operations.get(year), found.days_down(year)
        ends = (said.first, said.last) if said else (one.first_day, one.last_day)
        whole = sum(day.status == "complete" for day in one.days)
        when = words.in_stretches(down) or "None"
        rows.append([found.calendar.cell(year), *map(dates.short, ends), whole, len(down), when])
    return Table(
        "operation",
        "Dates in and out, and days down, by season.",
        [
            _SEASON,
            Column("In", key="first_day"),
            Column("Out", key="last_day"),
            Column("Days counted", 0, "days_counted"),
            Column("Days down", 0, "days_down"),
            Column("Dates down", key="dates_down"),
        ],
        rows,
        [
            "In and out are the first and last day with a count of any species, or a day down. A "
            "day is down if it is said to be partial or not counted, or lies between this species' "
            "counts and has none. Days counted are those with a whole count of this species."
        ],
    )


def samples(found: Escapement) -> Table:
    rows: list[list[Cell]] = []
    for year, (taken, aged, coded) in found.samples.items():
        sampling = found.plan.in_season(year).of(found.species).sampling if found.plan else None
        not_aged = 100 * (taken - aged) / taken if aged or coded else None
        if year in found.seasons:
            figures = [
                taken,
                sampling.goal if sampling else None,
                aged,
                coded,
                taken - aged - coded,
            ]
            rows.append([found.calendar.cell(year), *figures, not_aged])
    return Table(
        "samples",
        "Samples, and scales that could not be read, by season.",
        [
            _SEASON,
            *(
                Column(name, 0, name.lower())
                for name in ("Samples", "Goal", "Aged", "Unreadable", "Blank")
            ),
            Column("Not aged, %", 0, "not_aged_percent"),
        ],
        rows,
        [
            "A blank has neither an age nor a code: it is unreadable, or not yet read. Once all "
            "are read, the percent not aged is the unreadable rate."
        ],
    )


def gaps(found: Escapement, year: int | None = None) -> Table:
    return Table(
        "gaps",
        "Each gap, and the fish estimated to have passed in it beyond those counted.",
        [
            Column("From", key="first_day"),
            Column("To", key="last_day"),
            Column("Missed", 0, "missed"),
            *_FISH,
            *(Column(name, 0, name.lower()) for name in ("Days", "Counted")),
            Column("By", key="method"),
        ],
        [
            [
                gap.first_day,
                gap.last_day,
                gap.fish.likely,
                gap.fish.low,
                gap.fish.high,
                len(days := one.within(gap)),
                sum(day.count or 0 for day in days),
                words.filled_by(one, gap),
            ]
            for one in found.seasons.values()
            if year in (None, one.year)
            for gap in one.gaps
        ],
    )


def days(found: Escapement, year: int | None = None) -> Table:
    rows: list[list[Cell]] = []
    seasons = [one for one in found.seasons.values() if year in (None, one.year)]
    timed = any(one.se is not None for one in seasons)
    for one in seasons:
        counted = whole = 0.0
        for day in one.days:
            counted, whole = counted + (day.count or 0), whole + (day.count or 0) + day.missed
            figures: list[Cell] = [day.count, *[day.se] * timed, counted, day.missed or None, whole]
            rows.append([day.date, STATUS_WORDS[day.status], *figures])
    return Table(
        "days",
        f"Daily and cumulative counts of {found.dataset.species or 'fish'}. A blank count was not "
        "counted.",
        [
            Column("Date", key="date"),
            Column("Day was", key="status"),
            Column("Count", 0, "count"),
            *[Column("SE", 1, "se")] * timed,
            Column("Cumulative", 0, "cumulative"),
            Column("Missed", 0, "missed"),
            Column("Cumulative with missed", 0, "cumulative_with_missed"),
        ],
        rows,
    )
