"""What a change of the plan has done beyond its own settings, for whoever made it."""

from collections.abc import Iterator, Mapping

from schemas import dates
from schemas.own_fields import OwnField
from schemas.plan import Plan, Tower


def reworks_a_towers_past(name: str) -> bool:
    """An hour keeps only its minutes."""
    return name.startswith("tower.") and name != "tower.count_minutes"


def side_effects(before: Plan, now: Plan) -> Iterator[str]:
    if before.tower:
        was, new = before.tower.model_dump(), (now.tower or Tower()).model_dump()
        if any(reworks_a_towers_past(f"tower.{name}") for name in was if was[name] != new[name]):
            yield "Every day's estimate is worked out again, in earlier seasons too."
    for species, own in now.species.items() if before.calendar != now.calendar else ():
        if day := own.one_percent and own.one_percent.hard_day:
            yield (
                f"The hard date of {now.species_name(species)} is "
                f"{dates.short(now.calendar.date_of(day))}, now day {day} of the season."
            )
    yield from _of_units(before.sample_fields, now.sample_fields)
    yield from _of_units(before.reading_fields, now.reading_fields)


def _of_units(before: Mapping[str, OwnField], now: Mapping[str, OwnField]) -> Iterator[str]:
    for name, field in now.items():
        if (was := before[name].unit if name in before else "") and field.unit not in ("", was):
            yield (
                f"Values of {field.name(name)} that were entered in {was} are not converted, and "
                f"now read as {field.unit}. To keep them right, change it back and add a new field."
            )
