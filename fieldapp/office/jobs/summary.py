"""A station boiled down to what the morning page says of it, with no clock in it but the date."""

from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from typing import Literal

from fieldapp.office.arrivals import arrival, edition
from fieldapp.reports.escapement.words import more_in_gaps
from fieldapp.reports.forecast import words as forecast_words
from fieldapp.station.day import Day
from fieldapp.station.describe import outage_words, reading_words
from fieldapp.station.history import all_problems, passages
from fieldapp.station.record import station_day
from fieldapp.station.season import Season
from fieldapp.station.station import Station
from fieldapp.station.status import SpeciesStatus, Status, status_of
from fieldapp.station.studies.escapement.final import final_of
from fieldapp.station.studies.escapement.study import so_far
from fieldapp.station.studies.outlook import outlook
from fieldapp.station.studies.years import Years
from schemas import dates
from schemas.dates import ONE_DAY
from schemas.fields import Model
from schemas.records import Close, Inspection, Phoned, Relayed
from schemas.text import joined, plural

SILENCE = timedelta(days=30)
"""After this long with nothing from a camp, its season is taken to be over."""

Topic = Literal[
    "Cannot be read", "Report missing", "Flood", "Provisional", "Corrected", "Conflict",
    "Wrong clock", "Old laptop", "Sampling behind", "1% rule met", "Email", "No plan",
]  # fmt: skip
"""Most pressing first."""


class Concern(Model):
    topic: Topic
    words: str
    page: str = ""
    """Where to deal with it, after the station's address."""


class Run(Model):
    """One species on one day."""

    id: str = ""
    name: str
    count: str
    marks: list[str]
    cumulative: int
    goal: tuple[int, int] | None
    goal_words: str
    sampling: list[str]
    one_percent: list[str]
    missed: str = ""
    last_year: int | None = None
    mean: float | None = None
    mean_of: int = 0
    """These three are through the same date."""
    projected: list[str] = []


class Morning(Model):
    """As it looks on one date."""

    day: date | None = None
    """Whose figures these are: yesterday's, or those of the last day of an earlier season."""
    last_day: date | None = None
    """The latest day on which the camp worked or reported."""
    heard: int = 0
    """When the latest report came from the camp, by any road."""
    counting: bool = False
    edition: str = ""
    runs: list[Run] = []
    other_fish: str = ""
    water: str = ""
    removal: str = ""
    """Once any species has met its 1% rule."""
    missing: list[date] = []
    """Days up to yesterday with no report, whether or not it is due yet."""
    in_season: list[Concern] = []
    """These stop mattering once the weir is out."""
    always: list[Concern] = []


class Corrected(Model):
    edition: str
    time: int


def morning_of(station: Station, today: date, brief: bool = False) -> Morning:
    yesterday, latest = today - ONE_DAY, last_day(station, today)
    always = list(_dated_ahead(station, today))
    if latest is None:
        return Morning(always=always)
    counting = today - latest <= SILENCE
    day = yesterday if counting else latest
    status = status_of(station.plan, station.season_of(day), day, today)
    earlier = station.season_of(latest).days_not_closed(today)
    since = dates.each_day(latest, yesterday) if counting else []
    watched = _watched(status)
    others = (one for one in status.species.values() if one not in watched and one.passage.count)
    return Morning(
        day=day,
        last_day=latest,
        heard=_heard(station.season_of(latest), station),
        counting=counting,
        edition=edition(status.day) if status.day.reportable else "",
        runs=[
            _run(one) if brief else _run_in_full(station, status, one, counting, today)
            for one in watched
        ],
        other_fish=", ".join(map(_counted, others)),
        water="; ".join(
            f"{time} {reading_words(status.plan, one)}".strip()
            for time, one in status.day.readings.items()
        ),
        removal=" ".join(status.removal.sentences) if _any_rule_met(status) else "",
        missing=sorted({*earlier, *(one for one in since if not station.day(one).reportable)}),
        in_season=[*_floods(station, status), *_of_the_runs(status)],
        always=[*_provisional(status), *always],
    )


def conflicts(station: Station) -> list[Concern]:
    found = [Concern(topic="Conflict", words=words, page="/conflicts") for words in _open(station)]
    for year in station.years():
        if (final := final_of(station, year)) and final.changed:
            label, days = station.calendar.label(year), listed(final.changed, date.min)
            words = f"Season {label} was final, but has later entries for {days}."
            found.append(Concern(topic="Corrected", words=words, page=f"/ending?season={year}"))
    return found + [
        Concern(topic="Conflict", words=f"The plan's {name} cannot be used.", page="/plan")
        for name in station.unusable_settings
    ]


def corrected(station: Station, scopes: Iterable[str]) -> dict[date, Corrected]:
    """Those of the log's days whose report has been corrected since it arrived."""
    found = {}
    for day in filter(None, map(station_day, scopes)):
        if later := arrival(station.log, day).corrections:
            time = max(entry.time for entry in later)
            found[day] = Corrected(edition=edition(station.day(day)), time=time)
    return found


def listed(days: list[date], today: date) -> str:
    """`18 Jun, 19 Jun and 20 Jun`; of many, the latest."""
    words = [dates.short_from(day, today) for day in days]
    if len(words) > 4:
        return f"{', '.join(words[-3:])} and {len(words) - 3} earlier days"
    return joined(words)


def _open(station: Station) -> Iterator[str]:
    if problems := all_problems(station):
        days = sorted({problem.day for problem in problems if problem.day})
        places = ["in the plan"] * any(problem.day is None for problem in problems)
        places += [f"on {listed(days, date.min)}"] if days else []
        yield f"{plural(len(problems), 'thing')} to settle, {' and '.join(places)}."


def last_day(station: Station, today: date) -> date | None:
    for year in reversed(
        [year for year in station.years() if year <= station.calendar.season_of(today)]
    ):
        for day in reversed(station.season(year).days.values()):
            if day.date <= today and _is_the_camps(day):
                return day.date
    return None


def _heard(season: Season, station: Station) -> int:
    for day in reversed(season.days.values()):
        times = [message.entry.time for message in (*day.of(Relayed), *day.of(Phoned))]
        if any(close.entry.origin != station.origin for close in day.of(Close)):
            times.append(arrival(station.log, day.date).time or 0)
        if times:
            return max(times)
    return 0


def _is_the_camps(day: Day) -> bool:
    return day.worked or day.reportable or day.status == "open"


def _dated_ahead(station: Station, today: date) -> Iterator[Concern]:
    years = (
        station.season(year)
        for year in station.years()
        if year >= station.calendar.season_of(today)
    )
    if ahead := [d for year in years for d, one in year.days.items() if d > today and one.worked]:
        words = f"There are entries for {dates.long(ahead[-1])}, which is still to come."
        yield Concern(topic="Wrong clock", words=words, page=f"/days/{ahead[-1]}")


def _watched(status: Status) -> list[SpeciesStatus]:
    """Managed runs, or a tower's, that have begun or have a goal; else the first species."""
    everyone = list(status.species.values())
    plan = status.plan
    managed = [
        one for one in everyone if plan.of(one.id).managed or (plan.tower and plan.key_of(one.id))
    ]
    return [one for one in managed if one.cumulative or one.escapement_goal] or (
        managed or everyone
    )[:1]


def _any_rule_met(status: Status) -> bool:
    return any(one.one_percent and one.one_percent.may_end for one in status.species.values())


def _counted(one: SpeciesStatus) -> str:
    marks = [mark for mark in one.passage.marks if mark not in ("partial", "provisional")]
    return f"{one.name} {one.passage.words}" + (f" ({', '.join(marks)})" if marks else "")


def _run(one: SpeciesStatus) -> Run:
    sampling, rule = [], one.one_percent
    if one.target and one.sampling_line:
        sampling = [
            f"{one.sampled:,} taken, target {one.target.fish:,}",
            f"Season {one.sampled_season:,} of {one.sample_goal:,}",
        ]
    return Run(
        id=one.id,
        name=one.name,
        count=one.passage.words,
        marks=one.passage.marks,
        cumulative=one.cumulative,
        goal=one.escapement_goal,
        goal_words=one.goal_words,
        sampling=sampling,
        one_percent=[rule.streak_words, rule.hard_date_words] if rule else [],
    )


def _run_in_full(
    station: Station, status: Status, one: SpeciesStatus, counting: bool, today: date
) -> Run:
    missed = more_in_gaps(so_far(station, one.id, status.day.date, today), status.season)
    compared = _against_other_years(station, status, one) if counting else {}
    return _run(one).model_copy(update={"missed": missed, **compared})


def _against_other_years(station: Station, status: Status, one: SpeciesStatus) -> dict[str, object]:
    year, calendar = status.season.year, status.season.calendar
    if not (one.escapement_goal and min(station.years(), default=year) < year):
        return {}
    years = Years.of(passages(station, one.id, before=year), calendar)
    day = calendar.leap_number(status.day.date)
    forecast = outlook(station, one.id, status.day.date).forecast
    projected = ["too early", forecast.too_early or ""]
    if figures := forecast.figures:
        spread = forecast_words.run_range(figures.run, forecast.counted)
        projected = [
            forecast_words.fish(figures.run.likely, forecast.counted),
            f"80% interval {spread}",
        ]
    return {
        "last_year": years.through(year - 1, day),
        "mean": years.mean_through(year, day),
        "mean_of": len(years.before(year)),
        "projected": projected,
    }


def _floods(station: Station, status: Status) -> Iterator[Concern]:
    day, today = status.day, status.today
    outages = {
        record.id: (began, record.body)
        for when in (day.date, today)
        for began, record in status.season.outages(when)
    }
    for began, outage in outages.values():
        yield Concern(
            topic="Flood", words=outage_words(outage, began, today), page=f"/days/{began}"
        )
    for one in () if outages else (day, station.day(today)):
        when, page = dates.short(one.date), f"/days/{one.date}"
        if one.reportable and one.status in ("partial", "not_counted"):
            how = "only partly counted" if one.status == "partial" else "not counted"
            yield Concern(topic="Flood", words=f"{when} was {how}.", page=page)
        elif any(part.outage for part in one.provisional):
            yield Concern(
                topic="Flood", words=f"The report of {when} tells of an outage.", page=page
            )
        elif any(not inspection.fish_tight for inspection in one.bodies(Inspection)):
            yield Concern(topic="Flood", words=f"The weir was not fish tight on {when}.", page=page)


def _of_the_runs(status: Status) -> Iterator[Concern]:
    when, page = dates.short(status.day.date), f"/days/{status.day.date}"
    for one in status.species.values() if status.day.reportable else ():
        sampling = status.plan.of(one.id).sampling
        # Fish that never came are owed under no scheme; a proportional target knows that itself.
        owed = sampling and (sampling.scheme == "proportional" or one.passage.count)
        if owed and one.target and one.sampled < one.target.fish:
            words = f"{one.name}: {one.sampled:,} of a target of {one.target.fish:,} on {when}."
            yield Concern(topic="Sampling behind", words=words, page=page)
    if status.day.reportable and status.removal.allowed:
        rules = (
            (one.name, one.one_percent)
            for one in map(status.species.__getitem__, status.plan.holding_the_weir)
        )
        met = "; ".join(
            f"{name} has {plural(rule.streak, 'qualifying day')} in a row"
            for name, rule in rules
            if rule
        )
        words = f"Through {when}, {met}. The {status.removal.gear.lower()} may come out."
        yield Concern(topic="1% rule met", words=words, page=page)


def _provisional(status: Status) -> Iterator[Concern]:
    if days := [when for when, day in status.season.days.items() if day.provisional]:
        roads = " or ".join(sorted({status.season.day(day).relayed_by for day in days}))
        words = (
            f"{listed(days, status.today)} came by {roads}; the camp's entries are still to come."
        )
        yield Concern(topic="Provisional", words=words, page=f"/days/{days[-1]}")
