"""A tower's hour: from the taps of its count, from its clarity, or from paper."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date

from fieldapp.station.entering import recording, timed_counts
from fieldapp.station.entering.checks import refuse_impossible
from fieldapp.station.entering.timed_counts import TimedCount
from fieldapp.station.record import AnyRecord, record_id
from fieldapp.station.station import Station
from schemas.records import Hour


def save_taps(station: Station, day: date, hour: Hour, tapped: Sequence[TimedCount]) -> None:
    """At the bell. It is a draft, so that its clarity need not be a second entry to sync."""
    with timed_counts.settling(station, *tapped):
        identity, counts = record_id(hour, day), taps_by_species(tapped)
        body = hour.changed(counts=counts)
        if station.day(day).find(identity):
            recording.record(station, body, day)
        else:
            refuse_impossible(station, body, day)
            station.log.put_draft(identity, station.entry(Hour.kind, day, identity, body.stored()))


def save(
    station: Station,
    day: date,
    hour: Hour,
    over: AnyRecord | None,
    reason: str = "",
    in_place_of: Sequence[TimedCount] = (),
) -> None:
    """Changing a figure that stands needs a reason. Filling in its clarity does not."""
    with timed_counts.settling(station, *in_place_of):
        if over and recording.overwrites(over.body, hour):
            recording.correct(station, over, hour, reason)
            return
        if over and station.log.drafts().get(over.id) == over.entry:
            station.log.put_draft(over.id, None)
        recording.record(station, hour, day, reason, over=over)


def taps_by_species(tapped: Sequence[TimedCount]) -> dict[str, int]:
    return {one.period.species: one.period.n for one in tapped}


def with_taps(station: Station, counts: Mapping[str, TimedCount]) -> list[TimedCount]:
    """Each with its taps as they stand."""
    return [
        replace(one, period=one.period.changed(n=timed_counts.taps(station, one)))
        for one in counts.values()
    ]
