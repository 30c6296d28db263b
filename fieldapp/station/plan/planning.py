"""Starting a station from a plan, and changing the plan that its log holds."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from typing import Any

from fieldapp.rules.targets import Target, rate_on, target
from fieldapp.station.describe import describe_record, signed
from fieldapp.station.entering import recording
from fieldapp.station.entering.checks import refuse_future
from fieldapp.station.home import refuse_reserved_id
from fieldapp.station.record import AnyRecord, read_body, record_id
from fieldapp.station.station import Station
from schemas import dates
from schemas.errors import Refusal
from schemas.records import Setting
from schemas.settings import Settings, as_json, checked_plan
from sync.entry import UNDATED, write_entry
from sync.log import Log


def start_station(path: Path, settings: Settings, by: str | None = None) -> Station:
    """Create the station at `path`, or give its plan to a paired log that has none."""
    plan = checked_plan(settings)
    if not path.exists():
        refuse_reserved_id(plan.id)
    Log.create(path, plan.id).close()
    station = Station(path, by)
    try:
        with station.writing():
            if station.has_plan:
                raise Refusal(
                    f"{path.parent} already holds {station.plan.name}. Change its plan with "
                    "`fieldapp plan`, or name another folder with --home."
                )
            if station.id != plan.id:
                raise Refusal(
                    f'This folder is paired as "{station.id}", but the plan\'s id is "{plan.id}".'
                )
            # Unsigned, so that every laptop that starts from this plan writes the same entries.
            bodies = (Setting.checked(name=name, value=value) for name, value in settings.items())
            station.log.add(
                write_entry(body.kind, UNDATED, record_id(body, None), body.stored())
                for body in bodies
            )
    except BaseException:
        station.close()
        raise
    return station


def change_plan(station: Station, changes: Mapping[str, Any], reason: str) -> list[str]:
    """Set settings by dotted name, or remove them with None. Returns the names that changed."""
    with station.writing():
        held = {record.body.name: record for record in station.undated().of(Setting)}
        usable = {n: r.body.value for n, r in held.items() if n not in station.unusable_settings}
        wanted = {name: as_json(value) for name, value in changes.items()}
        whole = {name: value for name, value in (usable | wanted).items() if value is not None}
        if checked_plan(whole, station.plan if station.has_plan else None).id != station.id:
            raise Refusal(f'A station keeps its id, "{station.id}". The plan was not changed.')
        changed = [
            name
            for name, value in wanted.items()
            if value != (held[name].body.value if name in held else None)
        ]
        for name in changed:
            if wanted[name] is None:
                recording.void(station, held[name], reason)
            else:
                setting = Setting.checked(name=name, value=wanted[name])
                recording.record(station, setting, None, reason, over=held.get(name))
    return changed


@contextmanager
def as_seen(station: Station, position: int, species: str) -> Iterator[None]:
    """One commit, unless the species' plan has changed since the log stood at `position`."""
    with station.writing():
        where = "day = ? AND kind = ? AND seq > ?"
        since = {one.record for one in station.log.select(where, UNDATED, Setting.kind, position)}
        changed = [
            f"{describe_record(station.plan, one)} ({signed(station.plan, one.entry)})"
            for one in station.undated().records
            if one.id in since and _name(one).startswith(f"species.{species}.")
        ]
        if changed:
            raise recording.Changed(
                "Nothing was changed, because the plan is not as you last saw it. Now: "
                f"{'; '.join(changed[:3])}."
            )
        yield


def _name(setting: AnyRecord) -> str:
    bodies = map(read_body, setting.versions.history)
    return next((body.name for body in bodies if isinstance(body, Setting)), "")


def change_rate(station: Station, species: str, rate: int, since: date, reason: str) -> None:
    """Sample one in `rate` of the fish that pass from `since` to the end of that season."""
    _refuse_unless_at_a_rate(station, species)
    change_plan(station, {f"species.{species}.sampling.rates.{since}": rate}, reason)


def write_off(station: Station, species: str, day: date, reason: str) -> str:
    """Carry no unmet samples into the target of `day`. Returns the rest of a sentence."""
    _refuse_unless_at_a_rate(station, species)
    refuse_future(station, day)
    reason, name = recording.checked_reason(reason), station.plan.species_name(species)

    def owed() -> Target:
        season = station.season(day.year)
        found = target(
            station.plan.of(species), day, season.counts(species), season.sampled(species)
        )
        assert found
        return found

    with station.writing():
        if not (before := owed()).backlog:
            raise Refusal(
                f"{name} has no backlog on {dates.long(day)}: its target is {before.fish:,} "
                f"({before.arithmetic}). Nothing was written off.",
                "date",
            )
        change_plan(station, {f"species.{species}.sampling.write_offs.{day}": reason}, reason)
        return (
            f"the backlog is written off on {dates.long(day)}. That day's target was "
            f"{before.fish:,}, and is now {owed().fish:,}."
        )


def _refuse_unless_at_a_rate(station: Station, species: str) -> None:
    sampling = station.plan.of(species).sampling
    if sampling is None or sampling.scheme != "proportional":
        name = station.plan.species_name(species)
        raise Refusal(f"{name} is not sampled at a rate in this plan.", "species")


def set_preseason(station: Station, species: str, year: int, fish: int, reason: str) -> None:
    """Record a preseason forecast. Once fish have been counted, it acts from today on."""
    today, own, prefix = station.today(), station.plan.of(species), f"species.{species}"
    begun = [day for day in station.season(year).counts(species) if day < today]
    changes: Settings = {
        f"{prefix}.preseason.{year}.fish": fish,
        f"{prefix}.preseason.{year}.since": today if begun else None,
    }
    earlier = own.preseason.get(year)
    if begun and earlier and own.sampling and own.sampling.scheme == "proportional":
        # The forecast that is being replaced set the rate until now: keep that as a dated rate.
        start = earlier.since or begun[0]
        if start < today and not any(d.year == year and d <= start for d in own.sampling.rates):
            rates = f"{prefix}.sampling.rates"
            changes[f"{rates}.{start}"] = rate_on(own.sampling, earlier, start)
            if today.year == year:
                revised = earlier.model_copy(update={"fish": fish})
                changes[f"{rates}.{today}"] = rate_on(own.sampling, revised, today)
    change_plan(station, changes, reason)


def set_hard_day(station: Station, species: str, day_of_year: int | None, reason: str) -> None:
    """Also gives the species a 1% rule, of the usual five days, if it has none."""
    change_plan(station, {f"species.{species}.one_percent.hard_day": day_of_year}, reason)
