"""Correcting, voiding and adding a day's entries, each with its reason."""

from datetime import date
from functools import partial

from fastapi import APIRouter, HTTPException, Response

from fieldapp.office.pages.base.choices import day_of_address
from fieldapp.office.pages.base.context import PageContext
from fieldapp.office.pages.base.guards import OpenStation, SignedIn
from fieldapp.office.pages.base.unsent_forms import own_page
from fieldapp.station.describe import describe, describe_record, describe_version, signed
from fieldapp.station.entering import checks, editing, recording
from fieldapp.station.record import AnyRecord
from fieldapp.station.station import Station
from schemas import records
from schemas.errors import Refusal
from schemas.plan import Plan
from schemas.records import Body

router = APIRouter()

ADDABLE = {
    records.Count.kind: "Count",
    records.Hour.kind: "An hour's count",
    records.Estimate.kind: "Estimate of missed passage",
    records.Sample.kind: "Sample",
    records.Water.kind: "Water reading",
    records.OwnReading.kind: "Other reading",
    records.Tag.kind: "Tag",
    records.Harvest.kind: "Harvest",
    records.Boats.kind: "Boats",
    records.Outage.kind: "Outage",
    records.Comment.kind: "Comment",
    records.Close.kind: "Close of the day",
}
_REACHES_CAMP = "The camp gets it with its next sync."


def addable(plan: Plan) -> dict[str, str]:
    """Without the kinds that this river does not use."""
    used = {
        records.Count.kind: not plan.tower,
        records.Hour.kind: plan.tower,
        records.OwnReading.kind: plan.reading_fields,
        records.Tag.kind: plan.tags,
    }
    return {kind: label for kind, label in ADDABLE.items() if used.get(kind, True)}


@router.get("/days/{day}/entries/{entry}")
def entry_page(ctx: SignedIn, station: OpenStation, day: str, entry: str) -> Response:
    plan, record = station.plan, _record(station, day, entry)
    body = record.body
    editable = body is not None and type(body) in editing.FIELDS
    return ctx.page(
        "entry.html",
        record=record,
        words=describe_record(plan, record),
        fields=editing.fields_of(plan, body) if body and editable else (),
        values=editing.as_text(plan, body) if body and editable else {},
        restorable=body is None and record.before_void is not None,
        describe=partial(describe_version, plan),
        signed=partial(signed, plan),
    )


@router.post("/days/{day}/entries/{entry}")
def change(ctx: SignedIn, station: OpenStation, day: str, entry: str) -> Response:
    record, when, reason = _record(station, day, entry), day_of_address(day), ctx.text("reason")
    try:
        recording.refuse_if_changed(station, record, ctx.text("seen"))
        if ctx.text("form") == "void":
            recording.void(station, record, reason)
            said = "The entry is void."
        elif record.body is None:
            recording.bring_back(station, record, reason)
            said = "The entry counts again."
        elif type(record.body) in editing.FIELDS:
            when = station.calendar.read_near(ctx.text("date") or day, when)
            body = _typed_body(ctx, station, record.body, when, record.id)
            recording.correct(station, record, body, reason, when)
            said = f"Corrected: {describe(station.plan, body)}."
        else:
            raise Refusal("This kind of entry can be voided, but not edited.")
    except Refusal as refusal:
        return entry_page(ctx.refused(refusal), station, day, entry)
    back = own_page(ctx.text("back") or f"/stations/{station.id}/days/{when}")
    return ctx.done(back, f"{said} {_REACHES_CAMP}")


@router.get("/days/{day}/new/{kind}")
def new_entry_page(ctx: SignedIn, station: OpenStation, day: str, kind: str) -> Response:
    fields, when = editing.fields_of(station.plan, _kind(kind)), day_of_address(day)
    checks.refuse_future(station, when)
    return ctx.page("new_entry.html", day=when, kind=kind, label=ADDABLE[kind], fields=fields)


@router.post("/days/{day}/new/{kind}")
def add(ctx: SignedIn, station: OpenStation, day: str, kind: str) -> Response:
    when = day_of_address(day)
    try:
        body = _typed_body(ctx, station, _kind(kind), when)
        if isinstance(body, records.Estimate) and not body.method:
            raise Refusal("Say how the estimate was made: it is shown beside it.", "method")
        reason = (
            "" if kind == records.Estimate.kind else recording.checked_reason(ctx.text("reason"))
        )
        with ctx.once(), station.writing():
            if earlier := recording.standing(station, body, when):
                raise Refusal(
                    f'This day already has "{describe_record(station.plan, earlier)}". Correct '
                    "that entry instead."
                )
            recording.record(station, body, when, reason)
    except Refusal as refusal:
        return new_entry_page(ctx.refused(refusal), station, day, kind)
    said = f"Added: {describe(station.plan, body)}. {_REACHES_CAMP}"
    if isinstance(body, records.Count):
        said += f" {station.day(when).standing_in(body.species)}".rstrip()
    estimated = isinstance(body, records.Estimate) and station.day(when).passage(body.species)
    if estimated and estimated.status == "complete":
        said += " Forecasts and the hard date will use it only if the day is corrected to partial."
    return ctx.done(f"/stations/{station.id}/days/{when}", said)


def _typed_body(
    ctx: PageContext, station: Station, start: Body | type[Body], day: date, replacing: str = ""
) -> Body:
    fields = editing.fields_of(station.plan, start)
    typed = {field.name: ctx.text(field.name) for field in fields}
    body = editing.from_text(station.plan, start, day, typed)
    ctx.ask_once(checks.doubts(station, body, day, replacing))
    return body


def _record(station: Station, day: str, entry: str) -> AnyRecord:
    if record := station.day(day_of_address(day)).find(entry):
        return record
    raise HTTPException(404, "That day has no such entry.")


def _kind(kind: str) -> type[Body]:
    if kind not in ADDABLE:
        raise HTTPException(404)
    return records.KINDS[kind]
