"""The same fish entered twice: on two laptops, or at the office and then at the camp."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from datetime import date
from itertools import combinations

from fieldapp.rules.expansion import span
from fieldapp.station.day import Day
from fieldapp.station.record import AnyRecord, Record, day_key
from fieldapp.station.station import Station
from schemas.records import Boats, Body, Count, Harvest, Period, Sample

Sides = tuple[tuple[AnyRecord, ...], ...]
OfficeAdditions = Mapping[str, tuple[str, ...]]
"""By record that the office added, the camp's records of that figure which it had at the time."""

_SHORT_ID = 8
_MOST_BESIDE = 2000  # So that the entry stays within its size.


def office_had(
    station: Station, body: Body, day: date | None, correcting: AnyRecord | None = None
) -> tuple[str, ...] | None:
    """An entry's `beside`: None unless the office is adding to a figure that adds up.

    Correcting a count upwards while its day is open may be adding what was phoned in, too.
    """
    if not (station.at_office and day and (figure := _figure(body))):
        return None
    if correcting and (station.day(day).close or _size(body) <= _size(correcting.body)):
        return None
    held = (one for one in station.day(day).records if _figure(one.body) == figure)
    return tuple(sorted(record.id[:_SHORT_ID] for record in held))[:_MOST_BESIDE]


def office_additions(station: Station, day: Day) -> OfficeAdditions:
    """An entry may lack `beside`. The office then tells by the order in which entries came."""
    if len(_origins(day)) < 2:
        return {}
    firsts = {one.id: one.versions.history[0] for one in day.records if _figure(one.body)}
    versions = (entry for one in day.records if one.id in firsts for entry in one.versions.history)
    added = {entry.record: entry.beside for entry in versions if entry.beside is not None}
    if station.at_office:
        sql = "SELECT id, sent FROM entries WHERE day = ? ORDER BY seq"
        records, held = {first.id: one for one, first in firsts.items()}, list[str]()
        for entry, from_camp in station.log.rows(sql, day_key(day.date)):
            if record := records.get(entry):
                if not from_camp:
                    added.setdefault(record, tuple(held))
                held.append(record[:_SHORT_ID])
    return added


def ahead_of_the_camp(day: Day, added: OfficeAdditions) -> Iterator[Sides]:
    """What the office added, and what then came from the camp, whatever the numbers."""
    later: dict[tuple[str, ...], tuple[AnyRecord, ...]] = {}
    by_ids: defaultdict[tuple[str, ...], list[AnyRecord]] = defaultdict(list)
    for ours in (record for record in day.records if record.id in added and _size(record.body)):
        came = tuple(
            record
            for record in day.records
            if _figure(record.body) == _figure(ours.body)
            and _size(record.body)
            and record.id not in added
            and record.id[:_SHORT_ID] not in added[ours.id]
        )
        if ids := tuple(record.id for record in came):
            later[ids] = came
            by_ids[ids].append(ours)
    for ids, came in later.items():
        yield tuple(by_ids[ids]), came


def on_two_laptops(day: Day, explained: set[str]) -> Iterator[Sides]:
    """`explained` holds the ids of records that are flagged already."""
    if len(_origins(day)) > 1:
        yield from _counts(day, explained)
        yield from _samples(day)
    spans = [(record, span(record.body)) for record in day.of(Period)]
    for (one, ours), (other, theirs) in combinations(spans, 2):
        if ours.overlaps(theirs) and one.body.species == other.body.species:
            yield (one,), (other,)


def _figure(body: Body | None) -> tuple[str, str] | None:
    """What an entry adds to, where entering it again would double it."""
    match body:
        case Count() | Period():
            return Count.kind, body.species
        case Harvest():
            return Harvest.kind, body.species
        case Boats():
            return Boats.kind, ""
    return None


def _size(body: Body | None) -> int:
    return sum(getattr(body, name, 0) for name in ("n", *Boats.model_fields))


def _origins(day: Day) -> set[str]:
    return {entry.origin for record in day.records for entry in record.versions.history}


def _samples(day: Day) -> Iterator[Sides]:
    """Each laptop numbers cards by itself, so only the same fish in the same place is suspect."""
    laptops: defaultdict[str, dict[object, AnyRecord]] = defaultdict(dict)
    for record in day.of(Sample):
        if (fish := record.body).card and fish.position:
            likeness = (fish.species, fish.card, fish.position, fish.length_mm, fish.sex)
            laptops[record.versions.history[0].origin][likeness] = record
    for ours, theirs in combinations((laptops[origin] for origin in sorted(laptops)), 2):
        if twins := [(ours[likeness], theirs[likeness]) for likeness in ours if likeness in theirs]:
            yield tuple(zip(*twins, strict=True))


def _counts(day: Day, explained: set[str]) -> Iterator[Sides]:
    laptops: defaultdict[str, defaultdict[str, list[Record[Count]]]]
    laptops = defaultdict(lambda: defaultdict(list))
    for record in day.of(Count):
        if record.body.n and record.id not in explained:
            laptops[record.body.species][record.versions.history[0].origin].append(record)
    for _, by_origin in sorted(laptops.items()):
        for ours, theirs in combinations((by_origin[origin] for origin in sorted(by_origin)), 2):
            if sum(record.body.n for record in ours) == sum(record.body.n for record in theirs):
                yield tuple(ours), tuple(theirs)
                continue
            unpaired = list(theirs)
            for record in ours:
                if twin := next((other for other in unpaired if other.body == record.body), None):
                    unpaired.remove(twin)
                    yield (record,), (twin,)
