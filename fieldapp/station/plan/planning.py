"""Starting a station from a plan, and changing the plan that its log holds."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager
from datetime import date
from pathlib import Path
from typing import Any

from fieldapp.rules.targets import Target, rate_on, target
from fieldapp.station.day import Records
from fieldapp.station.describe import describe_record, signed
from fieldapp.station.entering import recording
from fieldapp.station.entering.checks import date_doubts, refuse_future
from fieldapp.station.home import refuse_reserved_id
from fieldapp.station.plan.by_season import changed_over_seasons
from fieldapp.station.plan.effects import reworks_a_towers_past
from fieldapp.station.record import read_records, record_id, setting_name
from fieldapp.station.station import Station
from schemas import dates, hard_days
from schemas.errors import Refusal
from schemas.records import FinalRun, Setting
from schemas.seasons import Calendar
from schemas.settings import Settings, as_json, checked_plan
from sync.entry import UNDATED, write_entry
from sync.log import Log

_TIMES_THE_GOAL = 10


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
            stored = hard_days.as_stored(settings).items()
            bodies = (Setting.checked(name=name, value=value) for name, value in stored)
            station.log.add(
                write_entry(body.kind, UNDATED, record_id(body, None), body.stored())
                for body in bodies
            )
    except BaseException:
        station.close()
        raise
    return station


def change_plan(
    station: Station, changes: Mapping[str, Any], reason: str, since: int | None = None
) -> list[str]:
    """Set settings by dotted name, or remove them with None. Returns the names that changed.

    Seasons before `since` keep their goals, sampling and 1% rules.
    """
    wanted = {name: as_json(value) for name, value in changes.items()}
    with station.writing():
        held = hard_days.restarted(station.usable_settings(), wanted)
        reworked = [
            one for one in wanted if reworks_a_towers_past(one) and wanted[one] != held.get(one)
        ]
        if since is not None and station.tower and reworked:
            raise Refusal(
                f"{reworked[0]} holds for every season that is not final, and cannot start with "
                "one. Mark earlier seasons final to keep their totals, then change it for all."
            )
        whole = changed_over_seasons(held, wanted, since)
        return _make_it(station, whole, reason, named=list(wanted))


def load_plan(station: Station, wanted: Settings, reason: str, since: int | None) -> list[str]:
    """Make the plan `wanted`. A hard day that it leaves as it was stays on its date."""
    with station.writing():
        held = station.usable_settings()
        changes = {n: wanted.get(n) for n in wanted | held if wanted.get(n) != held.get(n)}
        if since is not None:
            return change_plan(station, changes, reason, since)
        whole = hard_days.restarted(held, changes) | changes
        return _make_it(station, {n: v for n, v in whole.items() if v is not None}, reason, [])


def _make_it(station: Station, whole: Settings, reason: str, named: Sequence[str]) -> list[str]:
    """An unusable setting, which may be a newer release's, is left alone unless it is `named`."""
    plan = checked_plan(whole, station.plan if station.has_plan else None)
    if plan.id != station.id:
        raise Refusal(f'A station keeps its id, "{station.id}". The plan was not changed.')
    if plan.calendar != station.calendar:
        _keep_final_seasons_whole(station, plan.calendar)
    held = {record.body.name: record for record in station.undated().of(Setting)}
    wanted, kept = hard_days.as_stored(whole), set(station.unusable_settings) - set(named)
    changed = [
        name
        for name in wanted | held
        if wanted.get(name) != (held[name].body.value if name in held else None)
        and (name in wanted or hard_days.written_name(name) not in kept)
    ]
    for name in changed:
        if name in wanted:
            setting = Setting.checked(name=name, value=wanted[name])
            recording.record(station, setting, None, reason, over=held.get(name))
        else:
            recording.void(station, held[name], reason)
    names = dict.fromkeys(map(hard_days.written_name, changed))
    return [name for name in dict.fromkeys([*named, *names]) if name in names]


def _keep_final_seasons_whole(station: Station, calendar: Calendar) -> None:
    runs = Records(read_records(station.log.select("kind = ?", FinalRun.kind))).bodies(FinalRun)
    spans: defaultdict[int, list[date]] = defaultdict(list)
    for one in runs:
        last = one.first_day + dates.ONE_DAY * (len(one.counts) - 1)
        spans[station.calendar.season_of(one.first_day)] += one.first_day, last
    way_out, begun = "Choose another day, or reopen at the office first.", set[int]()
    for first, last in sorted((min(days), max(days)) for days in spans.values()):
        if (season := calendar.season_of(first)) != calendar.season_of(last):
            raise Refusal(
                f"That start would cut in two the season of {dates.long(first)} to "
                f"{dates.long(last)}, which is final. {way_out}"
            )
        if season in begun:
            raise Refusal(
                f"That start would make one season of two that are final: that from "
                f"{dates.long(first)}, and the one before. {way_out}"
            )
        begun.add(season)


def as_seen(station: Station, position: int, species: str) -> AbstractContextManager[None]:
    return unchanged(station, position, [f"species.{species}."])


@contextmanager
def unchanged(station: Station, position: int, prefixes: Sequence[str]) -> Iterator[None]:
    """One commit, unless such a setting has changed since the log stood at `position`."""
    with station.writing():
        where = "day = ? AND kind = ? AND seq > ?"
        since = {one.record for one in station.log.select(where, UNDATED, Setting.kind, position)}
        changed = [
            f"{describe_record(station.plan, one)} ({signed(station.plan, one.entry)})"
            for one in station.undated().records
            if one.id in since and setting_name(one).startswith((*prefixes, "season_start"))
        ]
        if changed:
            raise recording.Changed(
                "Nothing was changed, because the plan is not as you last saw it. Now: "
                f"{'; '.join(changed[:3])}."
            )
        yield


def change_rate(station: Station, species: str, rate: int, since: date, reason: str) -> None:
    """Sample one in `rate` of the fish that pass from `since` to the end of that season."""
    change_plan(station, {f"{_scheme(station, species, since)}.rates.{since}": rate}, reason)


def rate_doubts(station: Station, species: str, since: date) -> list[str]:
    today = station.today()
    season = station.season_of(today)
    given = [day for day in season.counts(species) if since <= day]
    if season.holds(since) and given and given[0] < today - dates.ONE_DAY:
        return [
            f"That date is past: it would change the targets that the crew has had since "
            f"{dates.short(given[0] + dates.ONE_DAY)}. Yesterday's date or a later one would not."
        ]
    return date_doubts(station, since)


def preseason_doubts(station: Station, species: str, fish: int) -> list[str]:
    goal = station.plan.of(species).escapement_goal
    if goal and fish > _TIMES_THE_GOAL * goal[1]:
        return [f"{fish:,} is unlikely for a run whose upper goal is {goal[1]:,}."]
    return []


def write_off(station: Station, species: str, day: date, reason: str) -> str:
    """Carry no unmet samples into the target of `day`. Returns the rest of a sentence."""
    scheme = _scheme(station, species, day)
    refuse_future(station, day)
    reason, name = recording.checked_reason(reason), station.plan.species_name(species)

    def owed() -> Target:
        season, own = station.season_of(day), station.plan.on(day).of(species)
        found = target(own, day, season.counts(species), season.sampled(species), season.calendar)
        assert found
        return found

    with station.writing():
        if not (before := owed()).backlog:
            raise Refusal(
                f"{name} has no backlog on {dates.long(day)}: its target is {before.fish:,} "
                f"({before.arithmetic}). Nothing was written off.",
                "date",
            )
        change_plan(station, {f"{scheme}.write_offs.{day}": reason}, reason)
        return (
            f"the backlog is written off on {dates.long(day)}. That day's target was "
            f"{before.fish:,}, and is now {owed().fish:,}."
        )


def _scheme(station: Station, species: str, day: date) -> str:
    """The table that takes a dated change of sampling."""
    own, sampling = station.plan.of(species), station.plan.on(day).of(species).sampling
    if sampling is None or sampling.scheme != "proportional":
        name = station.plan.species_name(species)
        raise Refusal(f"{name} is not sampled at a rate in this plan.", "species")
    if own.sampling:
        return f"species.{species}.sampling"
    season = station.calendar.season_of(day)
    until = min(end for end, then in own.before.items() if end > season and then.sampling)
    return f"species.{species}.before.{until}.sampling"


def set_preseason(station: Station, species: str, year: int, fish: int, reason: str) -> None:
    """Record a preseason forecast. Once fish have been counted, it acts from today on."""
    today, own, prefix = (
        station.today(),
        station.plan.in_season(year).of(species),
        f"species.{species}",
    )
    calendar = station.calendar
    begun = [day for day in station.season(year).counts(species) if day < today]
    changes: Settings = {
        f"{prefix}.preseason.{year}.fish": fish,
        f"{prefix}.preseason.{year}.since": today if begun else None,
    }
    earlier = own.preseason.get(year)
    if begun and earlier and own.sampling and own.sampling.scheme == "proportional":
        # The forecast that is being replaced set the rate until now: keep that as a dated rate.
        start = earlier.since or begun[0]
        if start < today and not any(
            calendar.first(year) <= d <= start for d in own.sampling.rates
        ):
            rates = f"{_scheme(station, species, start)}.rates"
            changes[f"{rates}.{start}"] = rate_on(own.sampling, earlier, start, calendar)
            if station.this_year() == year:
                revised = earlier.model_copy(update={"fish": fish})
                changes[f"{rates}.{today}"] = rate_on(own.sampling, revised, today, calendar)
    change_plan(station, changes, reason)


def set_hard_day(
    station: Station, species: str, day: int | None, reason: str, since: int | None = None
) -> None:
    """Also gives the species a 1% rule, of the usual five days, if it has none."""
    change_plan(station, {f"species.{species}.one_percent.hard_day": day}, reason, since)
