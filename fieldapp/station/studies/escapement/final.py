"""A season that the office has marked final: its figures as stored, and what has changed since."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, timedelta

from fieldapp.analysis.escapement.result import DayTotal, Gap, Interval, SeasonTotal
from fieldapp.station.day import Records
from fieldapp.station.entering import recording
from fieldapp.station.record import AnyRecord, Record, read_records
from fieldapp.station.station import Station
from schemas.errors import Refusal
from schemas.records import DayStatus, Final, FinalRun
from sync import digest
from sync.entry import Entry

KINDS = (Final.kind, FinalRun.kind)
_STATUSES: dict[str, DayStatus] = {"c": "complete", "p": "partial", "n": "not_counted", "o": "open"}
_SHORT = 8


@dataclass(frozen=True)
class FinalSeason:
    mark: Record[Final]
    totals: dict[str, SeasonTotal]
    goals: dict[str, tuple[int, int] | None]
    changed: list[date]
    """The days that have gained an entry since."""


def final_of(station: Station, year: int) -> FinalSeason | None:
    held = _held(station, year)
    for mark in reversed(held.of(Final)):
        # By their days, since a season may have another start and another year by now.
        runs = [one for one in held.bodies(FinalRun) if one.season == mark.body.season]
        if all(station.calendar.season_of(one.first_day) == year for one in runs):
            then, now = mark.body.days, _digests(station, year)
            days = (day for day in {*then, *now} if station.calendar.season_of(day) == year)
            return FinalSeason(
                mark,
                {one.of: _thawed(one, year) for one in runs},
                {one.of: one.goal for one in runs},
                sorted(day for day in days if then.get(day) != now.get(day)),
            )
    return None


def entries_since(station: Station, final: FinalSeason) -> list[Entry]:
    """Those that reached this copy after the mark did."""
    where = "day = ? AND seq > (SELECT seq FROM entries WHERE id = ?)"
    found = (station.log.select(where, str(day), final.mark.entry.id) for day in final.changed)
    return [entry for entries in found for entry in entries if entry.kind not in KINDS]


def store(
    station: Station, year: int, method: str, totals: Mapping[str, SeasonTotal], reason: str
) -> None:
    """One commit, on the season's last counted day or where an earlier mark lies."""
    with station.writing():
        if not totals:
            raise Refusal("No fish were counted in that season, so it has no figure to make final.")
        station.log.seal()
        held = _held(station, year)
        earlier = next((one.day for one in held.records if one.day), None)
        day = earlier or max(one.last_day for one in totals.values())
        stale: list[AnyRecord] = [one for one in held.of(Final) if one.body.season != year]
        stale += (
            one for one in held.of(FinalRun) if one.body.season != year or one.body.of not in totals
        )
        for record in stale:
            recording.void(station, record, reason)
        plan = station.plan.in_season(year)
        bodies = [_frozen(one, totals[one], plan.of(one).escapement_goal) for one in totals]
        mark = Final(
            season=year, start=str(station.calendar), days=_digests(station, year), method=method
        )
        for body in (*bodies, mark):
            recording.record(
                station, body, day, reason, over=recording.standing(station, body, day)
            )


def reopen(station: Station, year: int, seen: str, reason: str) -> None:
    """`seen` is the version of the mark."""
    with station.writing():
        if not (final := final_of(station, year)):
            raise Refusal("That season is not final, so there is nothing to reopen.")
        recording.refuse_if_changed(station, final.mark, seen)
        for record in (one for one in _held(station, year).records if one.body):
            recording.void(station, record, reason)


def _held(station: Station, year: int) -> Records:
    return Records(read_records(station.entries_of(year, *KINDS)))


def _digests(station: Station, year: int) -> dict[date, str]:
    """Of each day's entries, but for the marks themselves."""
    days = station.day_digests(year)
    for entry in station.entries_of(year, *KINDS):
        days[entry.day] = digest.add(days[entry.day], -int(entry.id, 16))
    for draft in station.log.drafts().values():
        if station.calendar.season_of(date.fromisoformat(draft.day)) == year:
            days[draft.day] = digest.add(days.get(draft.day, digest.EMPTY), int(draft.id, 16))
    return {
        date.fromisoformat(day): one[:_SHORT] for day, one in days.items() if one != digest.EMPTY
    }


def _frozen(species: str, total: SeasonTotal, goal: tuple[int, int] | None) -> FinalRun:
    def place(day: date) -> int:
        return (day - total.first_day).days

    days = dict(enumerate(total.days))
    return FinalRun(
        season=total.year,
        of=species,
        first_day=total.first_day,
        counts=tuple(day.count for day in total.days),
        statuses="".join(day.status[0] for day in total.days),
        errors={n: day.se for n, day in days.items() if day.se is not None},
        missed={n: day.missed for n, day in days.items() if day.missed},
        stated=tuple(n for n, day in days.items() if day.stated),
        gaps=tuple(
            (
                place(gap.first_day),
                place(gap.last_day),
                gap.fish.likely,
                gap.fish.low,
                gap.fish.high,
            )
            for gap in total.gaps
        ),
        total=(total.total.likely, total.total.low, total.total.high),
        quality=total.quality,
        method=total.method,
        notes=total.notes,
        goal=goal,
    )


def _thawed(run: FinalRun, year: int) -> SeasonTotal:
    def on(place: int) -> date:
        return run.first_day + timedelta(place)

    days = tuple(
        DayTotal(
            on(n),
            _STATUSES[status],
            count,
            run.errors.get(n),
            run.missed.get(n, 0),
            n in run.stated,
        )
        for n, (status, count) in enumerate(zip(run.statuses, run.counts, strict=True))
    )
    gaps = tuple(Gap(on(first), on(last), Interval(*fish)) for first, last, *fish in run.gaps)
    return SeasonTotal(year, days, gaps, Interval(*run.total), run.quality, run.method, run.notes)
