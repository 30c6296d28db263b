"""A station's records as rows of CSV. `import` reads counts, samples and readings back the same."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import product

from fieldapp.station.day import Day
from fieldapp.station.recaptures import examined, recaptures
from fieldapp.station.season import Season
from fieldapp.station.station import Station
from schemas.own_fields import OwnField, OwnValues, value_cell, with_those_held
from schemas.pit_codes import in_decimal, pit_code
from schemas.records import Estimate, Logger, Sample, Total
from schemas.spreadsheet_text import Value, csv_text

_COUNTS = ("date", "count", "species", "year")
_EVERY_DAY = ("status", "estimate", "estimate_method", "expanded", "jacks_included")
_SAMPLES = (
    "date", "species", "sex", "length_mm", "age", "age_code", "length_kind", "card", "position",
    "sampler", "tag", "adipose_clip", "note",
)  # fmt: skip
_WATER = ("date", "time", "temp_c", "stage_cm", "clarity", "logger_temp_c")
_TAGS = (
    "date", "species", "year", "tag", "tag_decimal", "tag_kind", "colour", "sampled", "seen_before",
    "examined_that_day", "examined_in_season", "note",
)  # fmt: skip
_HOURS = ("date", "start", "species", "n", "counted_minutes", "clarity_code")
_EXAMINED = ("date", "species", "year", "examined", "sampled", "recaptures")


def counts_csv(
    station: Station, species: str | None = None, year: int | None = None, every_day: bool = False
) -> str:
    return csv_text(count_rows(station, species, year, every_day))


def samples_csv(station: Station, species: str | None = None, year: int | None = None) -> str:
    return csv_text(sample_rows(station, species, year))


def count_rows(
    station: Station, species: str | None = None, year: int | None = None, every_day: bool = False
) -> list[Sequence[Value]]:
    """Complete days; or `every_day` of which anything is known, with its status and estimate."""
    plan = station.plan
    errors = ("se",) * bool(plan.tower)
    rows: list[Sequence[Value]] = [_COUNTS + _EVERY_DAY + errors if every_day else _COUNTS]
    for season in _seasons(station, year):
        names = [species] if species else sorted({*plan.species, *season.species})
        for day in season.days.values():
            for name in names:
                passage = day.passage(name)
                row = (day.date, passage.count, name, season.year)
                # What came by text message is not final until the camp's own entries arrive.
                status = "open" if passage.provisional else passage.status
                if every_day and (status != "not_counted" or _is_spoken_of(day, name)):
                    rows.append(
                        (*row, status, *_beside_the_count(day, name), *[passage.se] * len(errors))
                    )
                elif status == "complete":
                    rows.append(row)
    return rows


def sample_rows(
    station: Station, species: str | None = None, year: int | None = None
) -> list[Sequence[Value]]:
    found: list[tuple[Sequence[Value], OwnValues]] = []
    for season in _seasons(station, year):
        for day in season.days.values():
            of_day = [
                (_place(record.body), _sample_row(day, record.id, record.body), record.body.own)
                for record in day.of(Sample)
                if species in (None, record.body.species)
            ]
            # By what is written, so that every copy and every re-import gives the same file.
            of_day.sort(key=lambda one: (one[0], str(one[1]), str(sorted(one[2].items()))))
            found += [(row, own) for _, row, own in of_day]
    return _with_own(_SAMPLES, station.plan.fields_of_samples(species), found)


def water_rows(station: Station, year: int | None = None) -> list[Sequence[Value]]:
    """A row for each time with a reading, or with a logger's mean for the hour that it begins."""
    found: list[tuple[Sequence[Value], OwnValues]] = []
    for day in (day for season in _seasons(station, year) for day in season.days.values()):
        hours = (one for logger in day.bodies(Logger) for one in enumerate(logger.hourly_c))
        logged = {f"{hour:02}:00": degrees for hour, degrees in hours if degrees is not None}
        for time in sorted({*day.readings, *logged}):
            water, own = day.readings.get(time) or (None, {})
            read = (water.temp_c, water.stage_cm, water.clarity) if water else (None, None, None)
            found.append(((day.date, time, *map(value_cell, (*read, logged.get(time)))), own))
    return _with_own(_WATER, station.plan.fields_of_readings(), found)


def tag_rows(
    station: Station, species: str | None = None, year: int | None = None
) -> list[Sequence[Value]]:
    rows: list[Sequence[Value]] = [_TAGS]
    for season in _seasons(station, year):
        days = season.days.values()
        in_season = cache(lambda name, days=days: sum(examined(day, name) or 0 for day in days))
        for one in recaptures(season, species):
            tag, code = one.tag, pit_code(one.tag.code)
            rows.append((
                one.day, tag.species, season.year, tag.code, in_decimal(code) if code else "",
                tag.tag_kind, tag.colour, "yes" * one.sampled, one.seen_before,
                examined(season.day(one.day), tag.species), in_season(tag.species), tag.note,
            ))  # fmt: skip
    return rows


def examined_rows(
    station: Station, species: str | None = None, year: int | None = None
) -> list[Sequence[Value]]:
    """Of the species asked for, or of those that had a tag or are the plan's usual one."""
    rows: list[Sequence[Value]] = [_EXAMINED]
    for season in _seasons(station, year):
        seen = recaptures(season)
        first = Counter((one.day, one.tag.species) for one in seen if not one.seen_before)
        usual = station.plan.tags.species if station.plan.tags else None
        tagged = {*filter(None, [usual]), *(one.tag.species for one in seen)}
        for day, name in product(season.days.values(), [species] if species else sorted(tagged)):
            fish, tags = examined(day, name), first[day.date, name]
            if fish is not None or tags:
                rows.append((day.date, name, season.year, fish, day.sampled[name], tags))
    return rows


def hour_rows(station: Station, year: int | None = None) -> list[Sequence[Value]]:
    rows: list[Sequence[Value]] = [_HOURS]
    for season in _seasons(station, year):
        everyone = sorted({*station.plan.species, *season.species})
        for day in season.days.values():
            for one, name in product(day.hours.values(), everyone):
                fish = one.count_of(name)
                rows.append(
                    (day.date, f"{one.hour:02}:00", name, fish, one.counted_minutes, one.clarity)
                )
    return rows


def every_export(station: Station, year: int) -> dict[str, list[Sequence[Value]]]:
    return {
        "counts": count_rows(station, None, year, every_day=True),
        "hours": hour_rows(station, year),
        "samples": sample_rows(station, None, year),
        "water": water_rows(station, year),
        "tags": tag_rows(station, None, year),
    }


def _with_own(
    headings: Sequence[str],
    fields: Mapping[str, OwnField],
    rows: Sequence[tuple[Sequence[Value], OwnValues]],
) -> list[Sequence[Value]]:
    names = list(with_those_held(fields, (own for _, own in rows)))
    return [
        (*headings, *names),
        *((*row, *(value_cell(own.get(name)) for name in names)) for row, own in rows),
    ]


def _seasons(station: Station, year: int | None) -> Iterator[Season]:
    return (station.season(one) for one in station.years() if year in (None, one))


def _is_spoken_of(day: Day, species: str) -> bool:
    """As opposed to a day that is here for another species or a water reading."""
    named = {one.species for one in day.bodies(Total)}
    return (
        bool(day.close or day.hours) or species in named or day.passage(species).missed is not None
    )


def _beside_the_count(day: Day, species: str) -> tuple[Value, ...]:
    passage = day.passage(species)
    method = next((one.method for one in day.bodies(Estimate) if one.species == species), "")
    missed = passage.missed
    return (
        None if missed is None else int(missed) if missed.is_integer() else round(missed, 9),
        method,
        "yes" if passage.expanded else "",
        day.jacks(species) or None,
    )


def _place(sample: Sample) -> tuple[str, int, str, int, int]:
    card = sample.card
    return sample.species, len(card), card, sample.position or 0, sample.length_mm or 0


def _sample_row(day: Day, identity: str, sample: Sample) -> tuple[Value, ...]:
    scale = day.ages.get(identity)
    return (
        day.date, sample.species, sample.sex, sample.length_mm, scale.age if scale else "",
        scale.code if scale else "", sample.length_kind, sample.card, sample.position,
        sample.sampler, sample.tag, "yes" if sample.adipose_clip else "", sample.note,
    )  # fmt: skip
