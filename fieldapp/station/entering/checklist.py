"""What is still to do today, and what is missing or odd when a day is closed."""

from collections.abc import Sequence
from datetime import datetime

from fieldapp.rules.expansion import daily_pace, gaps
from fieldapp.station.describe import outage_words
from fieldapp.station.entering.timed_counts import TimedCount
from fieldapp.station.hours import coverage, in_runs, without_clarity
from fieldapp.station.problems import Problem
from fieldapp.station.status import Status
from schemas import dates
from schemas.records import Boats, CloseStatus, Count, Inspection, Water
from schemas.text import plural

_READINGS = (("temperature", "temp_c"), ("stage", "stage_cm"), ("clarity", "clarity"))


def missing_readings(status: Status) -> dict[str, list[str]]:
    """By time of day, what the plan asks for that has not been read."""
    taken = {water.time: water for water in status.day.bodies(Water)}
    missing: dict[str, list[str]] = {}
    for name, field in _READINGS:
        for time in getattr(status.plan.readings, name):
            if getattr(taken.get(time), field, None) is None:
                missing.setdefault(time, []).append(name)
    for name, own in status.plan.fields_of_readings().items():
        for time in own.times:
            if time not in status.day.readings or name not in status.day.readings[time].own:
                missing.setdefault(time, []).append(own.name(name).lower())
    return dict(sorted(missing.items()))


def still_to_do(status: Status) -> list[str]:
    """Most pressing first."""
    day, tasks = status.day, []
    season, today = status.season, status.today
    unclosed = {*season.days_not_closed(today), *season.days_only_phoned(today)}
    if late := sorted(unclosed - {day.date}):
        more = f" and {len(late) - 1} more" if len(late) > 1 else ""
        tasks.append(f"Close {dates.short(late[-1])}{more}")
    if any(record.body.resumed is None for _, record in status.season.outages(day.date)):
        tasks.append("Outage: note when counting resumes")
    if day.reportable:
        return tasks + ["Close the day"] * bool(day.phoned and day.provisional and day.has_fish)
    if hours := without_clarity(day):
        tasks.append(f"Clarity of {in_runs(hours)}")
    hopeless = {one.name for one in status.species.values() if one.target and one.target.hopeless}
    tasks += [
        f"Sample every {name}" if name in hopeless else f"Sample {short} more {name}"
        for name, short in _samples_short(status)
    ]
    tasks += [f"{time} {', '.join(names)}" for time, names in missing_readings(status).items()]
    if not (day.of(Inspection) or status.plan.tower):
        tasks.append("Inspect the weir")
    return [*tasks, "Close the day"]


def missing_at_close(status: Status) -> list[str]:
    day = status.day
    missing = [f"No {time} {', '.join(names)}." for time, names in missing_readings(status).items()]
    if not (day.of(Inspection) or status.plan.tower):
        missing.append("No weir inspection.")
    if not (day.of(Boats) or status.plan.tower):
        missing.append("No boats, rafts or canoes entered.")
    return missing + [
        f"{name} samples are {short} short of the target." for name, short in _samples_short(status)
    ]


def odd_at_close(
    status: Status,
    closing_as: CloseStatus,
    problems: Sequence[Problem] = (),
    interrupted: Sequence[TimedCount] = (),
) -> list[str]:
    day = status.day
    tower, outages = status.plan.tower, status.season.outages(day.date)
    key = "F2" if tower else "F4"
    odd = [f"{one.words}: settle it on {key}." for one in interrupted if one.day == day.date]
    if tower:
        odd += [f"{line}." for line in coverage(tower, day)[1:]]
    elif closing_as == "complete":
        odd += [f"Complete, in spite of an outage: {outage_words(r.body, d)}." for d, r in outages]
        if any(not inspection.fish_tight for inspection in day.bodies(Inspection)):
            odd.append("Complete, although an inspection found the weir not fish tight.")
        if not day.has_fish and not any(one.passage.count for one in status.species.values()):
            odd.append("No fish were entered, so every species is zero.")
    elif not outages and closing_as == "partial":
        odd.append("Partial, but no outage says when or why.")
    for one in status.species.values():
        if not tower and one.sampled > max(0, one.passage.count or 0):
            odd.append(
                f"More {one.name} sampled ({one.sampled:,}) than counted "
                f"({one.passage.count or 0:,}). "
                "A sample does not add to the count."
            )
        if holes := gaps(day.periods(one.id)):
            odd.append(
                f"{one.name} periods leave {plural(len(holes), 'gap')}: "
                f"{', '.join(map(str, holes))}."
            )
    own = [problem for problem in problems if problem.day == day.date]
    if conflicts := sum(problem.is_conflict for problem in own):
        odd.append(f"{plural(conflicts, 'conflict')} on this day.")
    if doubles := sum(problem.kind == "possible_double" for problem in own):
        odd.append(f"{plural(doubles, 'possible double')} on this day.")
    return odd


def expansion_hint(status: Status, now: datetime) -> str | None:
    """Advice to switch to timed counts, when today's pace points past the plan's figure."""
    counts = status.day.of(Count)
    if status.day.date != now.date() or not counts or status.day.close:
        return None
    minutes = (now.timestamp() - min(record.versions.history[0].time for record in counts)) / 60
    for one in status.species.values():
        expansion = status.plan.of(one.id).expansion
        if expansion and not one.passage.expanded:
            pace = daily_pace(one.passage.count or 0, minutes, expansion.counting_hours)
            if pace > expansion.above:
                return f"{one.name} pace is about {round(pace, -3):,} a day: switch to timed counts"
    return None


def _samples_short(status: Status) -> list[tuple[str, int]]:
    owed = (
        (one.name, one.target.fish - one.sampled) for one in status.species.values() if one.target
    )
    return [(name, short) for name, short in owed if short > 0]
