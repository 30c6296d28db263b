"""Tagged fish: those seen passing and those sampled, and how many fish were looked at."""

from dataclasses import dataclass, replace
from datetime import date

from fieldapp.station.day import Day
from fieldapp.station.record import station_day
from fieldapp.station.season import Season
from fieldapp.station.station import Station
from schemas import dates
from schemas.pit_codes import in_decimal, pit_code, tag_identity
from schemas.records import PIT, Sample, Tag


@dataclass(frozen=True)
class Sighting:
    day: date
    tag: Tag
    records: tuple[str, ...]
    sampled: bool = False
    seen_before: date | None = None
    """In the same season, so that this is no new recapture."""


def same_tag(one: Tag, other: Tag) -> bool:
    """A number may be used again in another colour."""
    colours = {one.colour.casefold(), other.colour.casefold()} - {""}
    alike = len(colours) < 2 or pit_code(one.code) is not None
    return alike and tag_identity(one.code) == tag_identity(other.code)


def of_a_sample(sample: Sample) -> Tag:
    code = pit_code(sample.tag)
    return Tag(species=sample.species, code=code or sample.tag, tag_kind=PIT if code else "")


def sightings(day: Day) -> list[Sighting]:
    """A fish whose tag was recorded as it passed, and again with its sample, is one fish."""
    found = [Sighting(day.date, one.body, (one.id,)) for one in day.of(Tag)]
    for record in (one for one in day.of(Sample) if one.body.tag):
        tag = of_a_sample(record.body)
        twins = (
            n
            for n, one in enumerate(found)
            if not one.sampled and one.tag.species == tag.species and same_tag(one.tag, tag)
        )
        if (n := next(twins, None)) is None:
            found.append(Sighting(day.date, tag, (record.id,), sampled=True))
        else:
            found[n] = replace(found[n], records=(*found[n].records, record.id), sampled=True)
    return found


def recaptures(season: Season, species: str | None = None) -> list[Sighting]:
    by_number: dict[str, list[Sighting]] = {}
    found = []
    for one in (one for day in season.days.values() for one in sightings(day)):
        alike = by_number.setdefault(tag_identity(one.tag.code), [])
        first = next((other.day for other in alike if same_tag(other.tag, one.tag)), None)
        alike.append(one)
        if species in (None, one.tag.species):
            found.append(replace(one, seen_before=first))
    return found


def examined(day: Day, species: str) -> int | None:
    """Fish that somebody saw: of a timed count, only those that were counted."""
    if day.hours:
        return max(0, sum(one.counts.get(species, 0) for one in day.hours.values()))
    passage = day.passage(species)
    if passage.count is None:
        return None
    if not passage.expanded:
        return max(0, passage.count)
    periods = day.periods(species)
    return max(0, (day.counted(species) or 0) + sum(one.n for one in periods)) if periods else None


def seen_before(station: Station, tag: Tag, day: date, replacing: str = "") -> list[Sighting]:
    """In that season; or, for a PIT tag, which a fish keeps for life, in any."""
    days = list(station.season_of(day).days.values())
    if code := pit_code(tag.code):
        spellings = {code[4:], code[4:].lower(), in_decimal(code)[-12:]}
        keys = sorted({key for one in spellings for key in station.log.days_holding(one)})
        days = [station.day(when) for when in map(station_day, keys) if when]
    return [
        one
        for records in days
        for one in sightings(records)
        if same_tag(one.tag, tag) and replacing not in one.records
    ]


def seen_words(station: Station, earlier: list[Sighting], day: date) -> str:
    """Blank if it is new."""
    if not earlier:
        return ""
    last = earlier[-1]
    more = f", and {len(earlier) - 1} more times" if len(earlier) > 2 else ""
    more = more or ", and once more" * (len(earlier) == 2)
    return (
        f"Tag {last.tag.code} was seen before: {station.plan.species_name(last.tag.species)} on "
        f"{dates.short_from(last.day, day)}{more}."
    )
