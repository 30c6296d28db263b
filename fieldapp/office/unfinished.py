"""What is still to be done before a season's figures can be final."""

from collections import Counter
from dataclasses import dataclass
from datetime import date

from fieldapp.office.arrivals import arrival, edition
from fieldapp.office.database import Office
from fieldapp.office.reviews import review_state, reviews
from fieldapp.station.problems import season_problems
from fieldapp.station.season import Season
from fieldapp.station.station import Station
from schemas.records import Sample
from schemas.text import plural


@dataclass(frozen=True)
class Task:
    topic: str
    days: list[date]
    words: str
    """Blank if there is nothing to do."""
    page: str = ""
    moves_the_total: bool = False


def unfinished(office: Office, station: Station, year: int) -> list[Task]:
    season, today = station.season(year), station.today()
    days = season.days
    still_open = sorted(
        {
            *season.days_not_closed(today),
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
    return [
        Task("Open days", still_open, _counted(still_open, "day", "not closed"), "", True),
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
        Task("Outages", outages, _counted(outages, "outage", "with no end")),
        Task("Scales", [], _not_aged(station, season), f"/ages?season={year}"),
        Task("Reviews", unread, _counted(unread, "daily report", "not reviewed")),
    ]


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
