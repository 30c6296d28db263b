"""One daily report: its figures, what changed since it arrived, who entered what, its review."""

from collections.abc import Iterator
from functools import partial

from fastapi import APIRouter, Response

from fieldapp.office.arrivals import Arrival, arrival, edition
from fieldapp.office.pages.base.choices import day_of_address
from fieldapp.office.pages.base.guards import OpenStation, SignedIn
from fieldapp.office.pages.station.entries import addable
from fieldapp.office.reviews import mark_reviewed, review_state, reviews
from fieldapp.reports.daily.report import daily_report
from fieldapp.rules.passage import Passage
from fieldapp.station.clock import local_time
from fieldapp.station.day import Day
from fieldapp.station.describe import describe_record, describe_version, signed
from fieldapp.station.entering.checks import refuse_future
from fieldapp.station.record import AnyRecord, read_body
from fieldapp.station.station import Station
from schemas import dates
from schemas.errors import Refusal
from schemas.plan import Plan
from schemas.records import (
    Age,
    Count,
    Estimate,
    Harvest,
    Hour,
    Period,
    Sample,
    SampleTally,
    Tag,
    Total,
)

router = APIRouter()


@router.get("/days")
def go_to_day(ctx: SignedIn, station: OpenStation) -> Response:
    day = station.calendar.read_near(ctx.text("date"), station.today())
    return Response(status_code=303, headers={"Location": f"/stations/{station.id}/days/{day}"})


@router.get("/days/{day}")
def day_page(ctx: SignedIn, station: OpenStation, day: str) -> Response:
    plan, when = station.plan, day_of_address(day)
    if not station.day(when).records:  # A wrong clock's entries must be reachable, to be moved.
        refuse_future(station, when)
    report, came = daily_report(station, when), arrival(station.log, when)
    records = report.status.day
    review = reviews(ctx.office, [(station.id, when)]).get((station.id, when))
    return ctx.page(
        "day.html",
        report=report,
        day=records,
        before=when - dates.ONE_DAY,
        after=when + dates.ONE_DAY if when < station.today() else None,
        came=came,
        moved=list(_moved_figures(plan, came.first_edition(records), records)),
        changes=list(_changes(station, records, came)),
        edition=edition(records),
        review=review,
        review_state=review_state(review, edition(records)),
        groups=_grouped(plan, records),
        addable=addable(plan),
        describe=partial(describe_record, plan),
        signed=partial(signed, plan),
        local=partial(local_time, zone=plan.zone),
    )


@router.post("/days/{day}/review")
def review(ctx: SignedIn, station: OpenStation, day: str) -> Response:
    when = day_of_address(day)
    try:
        mark_reviewed(ctx.office, station, when, ctx.text("edition"))
    except Refusal as refusal:
        return day_page(ctx.refused(refusal), station, day)
    return ctx.done(f"/stations/{station.id}/days/{when}")


def _grouped(plan: Plan, day: Day) -> dict[str, list[AnyRecord]]:
    """Each species' counts together, as on a tally sheet; then the rest; then the samples."""
    fish: dict[str, list[AnyRecord]] = {}
    hours: dict[int, list[AnyRecord]] = {hour: [] for hour in range(24)}
    rest: dict[str, list[AnyRecord]] = {"Water, weir and the day": [], "Samples": []}
    for record in day.records:
        bodies = (read_body(entry) for entry in (record.entry, *record.versions.history))
        body = next(filter(None, bodies), None)
        if isinstance(body, Count | Period | Total | Estimate | Harvest | Tag):
            fish.setdefault(body.species, []).append(record)
        elif isinstance(body, Hour):
            hours[body.hour].append(record)
        elif record.kind != Age.kind:  # An age is shown with its sample.
            sampled = isinstance(body, Sample | SampleTally)
            rest["Samples" if sampled else "Water, weir and the day"].append(record)
    groups = {plan.species_name(one): fish[one] for one in sorted(fish, key=plan.rank)}
    rest = {"Hours": [record for some in hours.values() for record in some], **rest}
    return groups | {heading: records for heading, records in rest.items() if records}


def _moved_figures(plan: Plan, first: Day, now: Day) -> Iterator[tuple[str, str, str]]:
    """Each species whose count is not what it was: its name, then and now."""
    for species in sorted(first.species | now.species, key=plan.rank):
        was, has = (_in_words(day.passage(species)) for day in (first, now))
        if was != has:
            yield plan.species_name(species), was, has


def _in_words(passage: Passage) -> str:
    return ", ".join([passage.words, *passage.marks])


def _changes(station: Station, day: Day, came: Arrival) -> Iterator[tuple[str, str, str]]:
    """What each later entry replaced, what it says, and who wrote it."""
    plan = station.plan
    versions = {entry.id: entry for record in day.records for entry in record.versions.history}
    for entry in came.corrections:
        replaced = (describe_version(plan, versions[i]) for i in entry.replaces if i in versions)
        yield " or ".join(replaced), describe_version(plan, entry), signed(plan, entry)
