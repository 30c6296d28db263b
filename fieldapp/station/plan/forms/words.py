"""A plan's parts, their earlier seasons and every change to them, in words."""

import json
import re
from contextlib import suppress
from dataclasses import replace

from fieldapp.station.describe import signed
from fieldapp.station.plan.forms import description
from fieldapp.station.plan.forms.parts import Part, every_part
from fieldapp.station.plan.forms.values import Scene
from fieldapp.station.station import Station
from schemas import hard_days
from schemas.errors import Refusal
from schemas.plan import NONE
from schemas.records import Setting
from schemas.text import one_line

_SUMMARIES = {
    "station": "{name}, {time_zone}, seasons from {season_start}",
    "readings": "temperature {temperature}; stage {stage}; clarity {clarity}",
    "tower": "{count_minutes} minutes an hour, {shifts} shifts, clarity up to {clarity_limit}",
    "goal": "{escapement_goal}",
    "at-a-rate": "1 in {rate}, for {goal} samples",
    "by-period": "{per_period} in each of {periods} periods from {first_day}",
    "timed": "{count_minutes} in {period_minutes} minutes, above {above} a day",
}


def summary(part: Part) -> str:
    if not part.exists:
        return NONE
    shown = part.shown
    match part.group:
        case description.SPECIES:
            said = [
                f"key {shown['key'] or NONE}",
                shown["length_mm"] and f"{shown['length_mm']} mm",
            ]
        case description.RULE:
            hard = f"hard date {shown['hard_day']}" if shown["hard_day"] else "no hard date"
            said = [f"{shown['days']} days under {shown['threshold_percent']}%", hard]
        case description.TAGS:
            usual = f"{shown['colour']} {shown['kind']}".strip()
            said = [usual or "any kind", "a PIT reader" * (shown["reader"] == "yes")]
        case description.SAMPLE_FIELD | description.READING_FIELD:
            said = [shown[name] for name in ("kind", "unit", "range", "choices")]
        case _:
            said = [_SUMMARIES[part.group.id].format(**shown)]
    return ", ".join(filter(None, said))


def through_the_seasons(part: Part) -> list[str]:
    """`2002 to 2019: 13,000 to 28,000`, newest first. Empty if it has always been the same."""
    plan, label = part.scene.plan, part.scene.plan.calendar.label
    if not part.group.by_season:
        return []
    spans: list[tuple[int | None, str]] = []
    ends = sorted(plan.of(part.species).before)
    for first, season in zip([None, *ends], [*(end - 1 for end in ends), 9998], strict=True):
        then = summary(replace(part, scene=replace(part.scene, plan=plan.in_season(season))))
        if not spans or spans[-1][1] != then:
            spans.append((first, then))
    said = []
    for (first, then), (end, _) in zip(spans, [*spans[1:], (None, "")], strict=True):
        if first and end:
            said.append(f"{' to '.join(dict.fromkeys(map(label, (first, end - 1))))}: {then}")
        elif year := first or end:
            said.append(f"{'From' if first else 'Before'} {label(year)}: {then}")
    return said[::-1]


def changes_made(station: Station) -> list[tuple[str, str]]:
    """What people changed, and who, when and why; newest first. The starting plan is unsigned."""
    scene, found = Scene(station.plan, station.this_year()), []
    parts = every_part(scene)
    for record in (one for one in station.undated().records if one.kind == Setting.kind):
        bodies = (entry.body for entry in record.versions.history if isinstance(entry.body, dict))
        name = one_line(str(next(bodies, {}).get("name", "a setting")))
        for entry in (one for one in record.versions.history if one.author):
            value = entry.body.get("value") if isinstance(entry.body, dict) else None
            found.append((entry, setting_words(parts, name, value)))
    found.sort(key=lambda one: one[0].time, reverse=True)
    return [(words, signed(scene.plan, entry)) for entry, words in found]


def setting_words(parts: list[Part], stored_name: str, value: object) -> str:
    plan, name = parts[0].scene.plan, hard_days.written_name(stored_name)
    shown = f"{value:,}" if type(value) is int else json.dumps(value, ensure_ascii=False).strip('"')
    when = ""
    if earlier := re.search(r"\.before\.([0-9]{4})", name):
        name, when = name.replace(earlier[0], ""), f" before {plan.calendar.label(int(earlier[1]))}"
    match name.split("."):
        case ["species", species, "sampling", "rates", since]:
            name, shown = f"{plan.species_name(species)} sampling from {since}", f"1 in {shown}"
        case ["species", species, "sampling", "write_offs", day]:
            name = f"{plan.species_name(species)} backlog of samples written off on {day}"
        case ["species", species, "holds_weir"]:
            name, shown = (
                f"The weir waits for {plan.species_name(species)}",
                "yes" if value else "no",
            )
        case ["species", species, "preseason", year, what]:
            name = f"{plan.species_name(species)} preseason forecast for {year}"
            shown = f"{shown} fish" if what == "fish" else f"in force from {shown}"
        case ["species", species, "one_percent", "hard_day"]:
            start = hard_days.counted_from(stored_name)
            name = f"{plan.species_name(species)} hard date"
            shown = f"day {shown}" + f" of a season from {start}" * start.crosses_new_year
        case _:
            name, shown = _by_its_form(parts, name, value) or (name, shown)
    return one_line(f"{name}{when}: {'removed' if value is None else shown}")


def _by_its_form(parts: list[Part], name: str, value: object) -> tuple[str, str] | None:
    for part in sorted(parts, key=lambda one: not one.exists):
        if (value == NONE and f"{name}." == part.prefix) or (
            name.removeprefix(part.prefix) == "scheme" and ("scheme", value) in part.group.fixed
        ):
            return part.title, NONE if value == NONE else "chosen"
        for item in part.group.items:
            if part.prefix + item.name == name:
                title = (
                    part.title
                    if len(part.group.items) == 1
                    else f"{part.title}, {item.label.lower()}"
                )
                with suppress(
                    TypeError, ValueError, AttributeError, Refusal
                ):  # It may be unusable.
                    return title, NONE if value == NONE else part.text(item, value)
    return None
