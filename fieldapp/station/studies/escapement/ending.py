"""Ending a season: the figures that would be made final, and replacing an estimate."""

from collections.abc import Mapping

from fieldapp.analysis.escapement.result import Gap, Method, SeasonTotal
from fieldapp.station.entering import recording
from fieldapp.station.station import Station
from fieldapp.station.studies.escapement.study import run_of
from schemas.records import Estimate
from sync.entry import natural_record_id


def proposed(station: Station, year: int, method: Method) -> dict[str, SeasonTotal]:
    """What would be made final now."""
    return {
        species: run_of(station, species, ended=year).total(year, method)
        for species in station.season(year).to_report(station.plan)
    }


def version(digest: str, totals: Mapping[str, SeasonTotal]) -> str:
    """Changes with the season's digest, and with any figure."""
    figures = (f"{species} {one.total.likely:.3f} {one.quality}" for species, one in totals.items())
    return natural_record_id(digest, *figures)


def as_seen(station: Station, year: int, method: Method, seen: str) -> dict[str, SeasonTotal]:
    """Call it inside `station.writing()`."""
    totals = proposed(station, year, method)
    if version(station.season_digests().get(year, ""), totals) != seen:
        raise recording.Changed(
            "Nothing was saved, because the season or its estimates have changed since this page "
            "was drawn. Here they are as they are now."
        )
    return totals


def replace_estimate(
    station: Station, species: str, total: SeasonTotal, gap: Gap, fish: float, how: str
) -> None:
    """A person's figure for a whole gap, spread over its days as the method's was."""
    days = total.within(gap)
    weights = [day.missed for day in days] if gap.fish.likely > 0 else [1.0] * len(days)
    given = reached = 0.0
    with station.writing():
        for day, weight in zip(days, weights, strict=True):
            reached += weight
            share = round(round(fish * reached / sum(weights), 2) - given, 2)
            given += share
            body = Estimate.checked(species=species, fish=share, method=how)
            held = recording.standing(station, body, day.date)
            recording.record(station, body, day.date, how[:500], over=held)
