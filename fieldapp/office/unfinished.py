"""What is still to be done before a season's figures can be final."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from fieldapp.office.arrivals import arrival, edition
from fieldapp.office.database import Office
from fieldapp.office.jobs.summary import SILENCE, last_day
from fieldapp.office.morning import season_ends
from fieldapp.office.reviews import review_state, reviews
from fieldapp.station.problems import season_problems
from fieldapp.station.season import Season
from fieldapp.station.station import Station
from fieldapp.station.studies.escapement.study import run_of
from fieldapp.station.studies.escapement.totals import unused_estimates
from schemas.dates import ONE_DAY, each_day, short
from schemas.records import Estimate, Sample
from schemas.text import joined, plural


@dataclass(frozen=True)
class Task:
    topic: str
    days: list[date]
    words: str
    """Blank if there is nothing to do."""
    page: str = ""
    moves_the_total: bool = False
    way_out: str = ""


def unfinished(office: Office, station: Station, year: int) -> list[Task]:
    season, today = station.season(year), station.today()
    days = season.days
    silent = list(_not_reported(office, station, season))
    still_open = sorted(
        {
            *season.days_not_closed(today),
            *silent,
            *(when for when, day in days.items() if day.status == "open"),
        }
    )
    problems = season_problems(station, year)
    relayed = [when for when, day in days.items() if day.provisional]
    outages = [began for began, one in season.every_outage if not one.body.resumed]
    # An imported day had no report of its own, until somebody corrected it.
    reported = [
        day
        for day in days.values()
        if day.reportable
        and (day.close or day.relayed or arrival(station.log, day.date).corrections)
    ]
    marks = reviews(office, ((station.id, day.date) for day in reported))
    unread = [
        day.date
        for day in reported
        if review_state(marks.get((station.id, day.date)), edition(day)) != "Reviewed"
    ]
    if_out = "If counting has ended, say so on the Season page." * bool(silent)
    return [
        Task("Open days", still_open, _counted(still_open, "day", "not closed"), "", True, if_out),
        Task(
            "Conflicts",
            sorted({one.day for one in problems if one.day}),
            f"{plural(len(problems), 'thing')} to settle" * bool(problems),
            "/conflicts",
            True,
        ),
        Task(
            "Phoned or texted",
            relayed,
            _counted(relayed, "report", "not yet matched by the camp's entries"),
            "",
            True,
        ),
        Task("Down at the end", [], _left_out(station, season), "", True),
        Task("Unused estimates", [], _unused(station, season)),
        Task("Outages", outages, _counted(outages, "outage", "with no end")),
        Task("Scales", [], _not_aged(station, season), f"/ages?season={year}"),
        Task("Reviews", unread, _counted(unread, "daily report", "not reviewed")),
    ]


def _not_reported(office: Office, station: Station, season: Season) -> Iterable[date]:
    """Since its last day, for as long as the morning page waits for them."""
    today = station.today()
    latest = last_day(station, today)
    if not (latest and season.holds(latest)) or today - latest > SILENCE:
        return ()
    is_out = latest <= season_ends(office).get(station.id, date.min)
    return () if is_out else each_day(latest + ONE_DAY, min(today - ONE_DAY, season.last))


def _left_out(station: Station, season: Season) -> str:
    """A flood that is still on is a gap while the season runs, but no part of a final figure."""
    each: list[str] = []
    if season.year != station.this_year():
        return ""
    for species in season.to_report(station.plan):
        total, last = run_of(station, species).total(season.year), max(season.counts(species))
        if (fish := sum(day.missed for day in total.days if day.date > last)) >= 1:
            each.append(f"{fish:,.0f} {station.plan.species_name(species)} after {short(last)}")
    return f"A final figure leaves out the estimate of {joined(each)}, the last count" * bool(each)


def _unused(station: Station, season: Season) -> str:
    estimated = {one.species for day in season.days.values() for one in day.bodies(Estimate)}
    return " ".join(
        f"{station.plan.species_name(species)}. {words}"
        for species in season.to_report(station.plan)
        if species in estimated
        for words in unused_estimates(
            season.passages(species),
            run_of(station, species, ended=season.year).total(season.year).days,
        )
    )


def _counted(days: list[date], noun: str, what: str) -> str:
    return f"{plural(len(days), noun)} {what}" * bool(days)


def _not_aged(station: Station, season: Season) -> str:
    plan, waiting = station.plan.in_season(season.year), Counter[str]()
    for day in season.days.values():
        for record in day.of(Sample):
            sampling = plan.of(record.body.species).sampling
            has_scales = sampling.scales if sampling else bool(record.body.card)
            waiting[record.body.species] += has_scales and record.id not in day.ages
    each = ", ".join(f"{n:,} {plan.species_name(one)}" for one, n in waiting.items() if n)
    return each and f"Not aged: {each}"
