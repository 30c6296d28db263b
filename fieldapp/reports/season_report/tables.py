"""The season report's own tables."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from datetime import date
from itertools import accumulate
from statistics import fmean, median_low

from fieldapp.analysis.escapement.result import SeasonTotal
from fieldapp.reports.escapement import words
from fieldapp.reports.tables import Cell, Column, Table
from fieldapp.station.season import Season
from fieldapp.station.studies.escapement.study import Escapement
from schemas import dates
from schemas.plan import Plan
from schemas.records import Logger
from schemas.text import plural

_PERCENTS = (10, 25, 50, 75, 90)


def species(found: Mapping[str, Escapement], year: int) -> Table:
    rows: list[list[Cell]] = []
    for one in found.values():
        total, goal = one.seasons[year], one.goal(year)
        figures = [
            total.counted,
            total.missed,
            total.total.likely,
            total.total.low,
            total.total.high,
        ]
        aim = f"{goal[0]:,} to {goal[1]:,}" if goal else ""
        rows.append([one.dataset.species, *figures, total.quality, aim, words.verdict(one, year)])
    numbers = (Column(name, 0) for name in ("Counted", "Missed", "Total", "Low", "High"))
    return Table(
        "Escapement",
        "Escapement by species.",
        [Column("Species"), *numbers, *map(Column, ("Quality", "Goal", "Met"))],
        rows,
        ["Low and high are the ends of the total's 90% interval."],
    )


def outages(season: Season) -> Table:
    return Table(
        "Outages",
        "Times when the weir was submerged or breached.",
        [Column("Began"), Column("Counting resumed"), Column("Submerged, %", 0), Column("Note")],
        [
            [
                f"{began} {one.start}",
                f"{one.resumed:%Y-%m-%d %H:%M}" if one.resumed else "not recorded",
                one.submerged_percent,
                one.note,
            ]
            for began, one in ((began, record.body) for began, record in season.every_outage)
        ],
    )


def timing(found: Escapement, year: int) -> tuple[Table, list[str]]:
    """With a sentence on how it compares with earlier seasons that were not cut short."""
    calendar, own = found.calendar, _passed(found.seasons[year])
    usable = (one for y, one in found.seasons.items() if y < year and one.quality != "minimum")
    earlier = [days for one in usable if (days := _passed(one))]
    rows: list[list[Cell]] = [[calendar.label(year), *map(dates.short, own)]] * bool(own)
    said = []
    if earlier:
        numbers = [[calendar.number(day) for day in days] for days in zip(*earlier, strict=True)]
        for name, pick in (("median", median_low), ("earliest", min), ("latest", max)):
            picked = (calendar.date_of(pick(some), year) for some in numbers)
            rows.append([f"Earlier seasons, {name}", *map(dates.short, picked)])
        if own:
            late = calendar.number(own[2]) - median_low(numbers[2])
            how = (
                f"{plural(abs(late), 'day')} {'later' if late > 0 else 'earlier'} than"
                if late
                else "the same day as"
            )
            said.append(
                f"Half of the total had passed by {dates.short(own[2])}, {how} the median of "
                f"{plural(len(earlier), 'earlier season')}."
            )
    if found.seasons[year].under_way or found.seasons[year].quality == "minimum":
        said.append("The total is not the whole run, so its dates may be too early or too late.")
    columns = [Column("Season"), *(Column(f"{percent}%") for percent in _PERCENTS)]
    caption = f"Dates by which each part of the {found.dataset.species} total had passed."
    notes = ["Estimated fish are included. Seasons whose total is a minimum are left out."]
    return Table("timing", caption, columns, rows, notes), said


def sampling(plan: Plan, season: Season) -> Table:
    rows: list[list[Cell]] = []
    for name in sorted({one.body.species for one in season.samples()}, key=plan.rank):
        fish, scheme = season.samples(name), plan.of(name).sampling
        ages = [season.day(one.day).ages.get(one.id) for one in fish if one.day]
        rows.append([
            plan.species_name(name), len(fish), scheme.goal if scheme else None,
            season.cumulative(name) / len(fish), sum(one.body.sex == "F" for one in fish),
            sum(bool(age and age.age) for age in ages),
        ])  # fmt: skip
    headings = ("Samples", "Goal", "One in", "Female", "Aged")
    return Table(
        "Sampling",
        "Fish sampled.",
        [Column("Species"), *(Column(one, 0) for one in headings)],
        rows,
    )


def harvest(plan: Plan, season: Season) -> Table:
    fish, days = Counter[str](), Counter[str]()
    for day in season.days.values():
        fish.update(day.harvest)
        days.update(day.harvest.keys())
    return Table(
        "Harvest",
        "Fish that anglers said they had taken above the weir.",
        [Column("Species"), Column("Fish", 0), Column("Days with a report", 0)],
        [[plan.species_name(one), fish[one], days[one]] for one in sorted(days, key=plan.rank)],
        ["They are not taken off the escapement."],
    )


def water(plan: Plan, season: Season) -> Table:
    own = {name: one.heading(name) for name, one in plan.fields_of_readings().items()}
    read: defaultdict[tuple[str, date], list[float]] = defaultdict(list)
    for day in season.days.values():
        values = [("Logger (°C)", t) for one in day.bodies(Logger) for t in one.hourly_c]
        for river, others in day.readings.values():
            values += (
                [("Temperature (°C)", river.temp_c), ("Stage (cm)", river.stage_cm)]
                if river
                else []
            )
            values += [(own.get(n, n), v) for n, v in others.items() if isinstance(v, float)]
        for name, value in values:
            if value is not None:
                read[name, day.date.replace(day=1)].append(value)
    return Table(
        "Water",
        "Readings by month.",
        [
            Column("Reading"),
            Column("Month"),
            Column("Readings", 0),
            *(Column(one, 1) for one in ("Lowest", "Mean", "Highest")),
        ],
        [
            [name, f"{month:%b %Y}", len(some), min(some), fmean(some), max(some)]
            for (name, month), some in sorted(read.items())
        ],
    )


def _passed(total: SeasonTotal) -> list[date]:
    """The day on which each of the percents was reached; none for a season with no fish."""
    running = list(accumulate((day.count or 0) + day.missed for day in total.days))
    pairs = list(zip(total.days, running, strict=True))
    return [
        next(day.date for day, fish in pairs if fish >= running[-1] * percent / 100)
        for percent in (_PERCENTS if running[-1] > 0 else ())
    ]
