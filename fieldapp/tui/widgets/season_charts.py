"""What each of the Season screen's charts and tables shows."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from itertools import accumulate

from fieldapp.rules.one_percent import rule_days
from fieldapp.rules.passage import STATUS_WORDS
from fieldapp.station.status import Status, shown_target
from fieldapp.tui.widgets.charts import Series
from schemas import dates
from schemas.records import Logger


@dataclass(frozen=True)
class Drawing:
    legend: str
    series: list[Series]
    levels: tuple[float, ...] = ()


def daily(status: Status, species: str) -> Drawing:
    passages = status.season.passages(species)
    sure = {day for day, one in passages.items() if one.status == "complete" and not one.expanded}
    counts = status.season.counts(species)
    span = dates.each_day(min(counts), max(counts)) if counts else []
    few = max(counts.values(), default=0) / 25  # Even the lowest bar fills a whole row.
    small = {day: 0 for day in sure if 0 < counts[day] < few}
    bars = {day: counts[day] for day in sure if counts[day] and day not in small}
    return Drawing(
        "█ complete   ▒ open, partial or estimated   x not counted",
        [
            Series(small, "▂", "blue", "bars"),
            Series(bars, "█", "blue", "bars"),
            Series({day: n for day, n in counts.items() if day not in sure}, "▒", "orange", "bars"),
            Series({day: 0 for day in sure if not counts[day]}, "_", "blue", "points"),
            Series({day: 0 for day in span if day not in counts}, "x", "red", "points"),
        ],
    )


def cumulative(status: Status, species: str) -> Drawing:
    goal = status.plan.of(species).escapement_goal or ()
    passed = _running(status.season.counts(species))
    # The upper goal is left off until it is in reach, or it would flatten the run.
    levels = goal if goal and max(passed.values(), default=0) >= goal[0] else goal[:1]
    ruled = (
        f"   ⠒⠒⠒ {'escapement goal' if len(levels) > 1 else 'lower escapement goal'}"
        if goal
        else ""
    )
    return Drawing(f"Fish counted so far{ruled}", [Series(passed, "hd")], tuple(levels))


def samples(status: Status, species: str) -> Drawing:
    season, sampling = status.season, status.plan.of(species).sampling
    passed, taken = _running(season.counts(species)), season.sampled(species)
    sampled = _running({**dict.fromkeys(passed, 0), **taken})
    total, fish = sum(taken.values()), max(passed.values(), default=0)
    even = {day: total * n / fish for day, n in passed.items()} if fish > 0 else {}
    return Drawing(
        f"▄ samples   · the same number spread like the passage{'   ⠒⠒⠒ goal' * bool(sampling)}",
        [Series(even, "·", "orange"), Series(sampled, "hd")],
        (sampling.goal,) if sampling else (),
    )


def temperature(status: Status, _: str) -> Drawing:
    read, logged = {}, {}
    for when, day in status.season.days.items():
        if values := [one.temp_c for one in day.water if one.temp_c is not None]:
            read[when] = max(values)
        if values := [t for one in day.bodies(Logger) for t in one.hourly_c if t is not None]:
            logged[when] = max(values)
    legend = f"Warmest of each day, °C:   o thermometer{'   · logger' * bool(logged)}"
    return Drawing(legend, [Series(logged, "·", "orange"), Series(read, "o", "blue", "points")])


def stage(status: Status, _: str) -> Drawing:
    days = status.season.days.items()
    stages = {when: w.stage_cm for when, day in days for w in day.water if w.stage_cm is not None}
    return Drawing("Stage, cm", [Series(stages, "o", "blue", "points")])


def day_by_day(status: Status, species: str) -> list[str]:
    """A heading, and then the days, newest first."""
    season, own = status.season, status.plan.of(species)
    passages, sampled = season.passages(species), season.sampled(species)
    if not passages:
        return ["No days yet"]
    last = max(passages)
    ruled = (
        {one.day: one for one in rule_days(own.one_percent, passages, last, season.calendar)}
        if own.one_percent
        else {}
    )
    rows, total = [], 0
    for day in dates.each_day(min(passages), last):
        passage, wanted = season.day(day).passage(species), shown_target(own, season, species, day)
        total += passage.count or 0
        count = "-" if passage.count is None else f"{'~' * passage.expanded}{passage.count:,}"
        taken = f"{sampled.get(day, 0)}{f'/{wanted.fish}' if wanted else ''}"
        row = f"{dates.short(day):>6}  {STATUS_WORDS[passage.status]:<11}"
        row += f"{count:>9}{total:>10,}{taken:>9}"
        if rule := ruled.get(day):
            verdict = "may end" if rule.may_end else "yes" if rule.qualifies else "no"
            limit = f"{rule.highest:,}" if rule.highest >= 0 else "-"
            row += f"{limit:>10}  "
            if day != status.today or passage.status != "open":
                row += f"{verdict:<9}{rule.streak:>8}"
        rows.append(row)
    heading = f"{'day':>6}  {'status':<11}{'count':>9}{'season':>10}{'sampled':>9}"
    return [heading + f"{'1% limit':>10}  {'qualifies':<9}{'streak':>8}" * bool(ruled), *rows[::-1]]


def _running(values: Mapping[date, int]) -> dict[date, float]:
    days = sorted(values)
    return dict(zip(days, accumulate(values[day] for day in days), strict=True))
