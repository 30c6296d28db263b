"""The dialogs that add an entry to a day, and that correct, void or bring back any entry."""

from collections.abc import Callable, Mapping
from datetime import date
from typing import cast

from fieldapp.station.describe import (
    describe,
    describe_record,
    describe_version,
    outage_words,
    signed,
)
from fieldapp.station.entering import editing, recording
from fieldapp.station.entering.checks import doubts
from fieldapp.station.entering.editing import Field
from fieldapp.station.entering.recording import Changed
from fieldapp.station.record import COMPLETED, AnyRecord, Record
from fieldapp.station.station import Station
from fieldapp.tui.dialogs.base import Ask, Pick
from fieldapp.tui.page import Page
from fieldapp.tui.widgets.form import Once
from schemas import dates
from schemas.records import Body, Outage

REASON = Field("reason", "Reason")
_DAY = Field("date", "Day", hint="change it to move the entry")


def add_entry(
    page: Page,
    title: str,
    kind: type[Body],
    values: Mapping[str, str] | None = None,
    start_at: str | None = None,
) -> None:
    plan, day, once = page.view.plan, page.view.day, Once()

    async def submit(typed: dict[str, str]) -> str:
        body = editing.from_text(plan, kind, day, typed)
        once.ask(body, await page.writer.do(lambda station: doubts(station, body, day)))
        await page.writer.do(lambda station: recording.record(station, body, day))
        return f"Saved. {describe(plan, body)}."

    page.app.push_screen(
        Ask(f"{title}, {dates.long(day)}", editing.FIELDS[kind], submit, values, start_at=start_at)
    )


def end_outage(page: Page, began: date, outage: Record[Outage]) -> None:
    view = page.view
    fields = [field for field in editing.FIELDS[Outage] if field.name != "start"]
    now = f"{view.now:%H:%M}" if view.is_today else ""

    async def submit(typed: dict[str, str]) -> str:
        # A time alone is on the day that is on show, not on the day that the outage began.
        body = editing.from_text(view.plan, outage.body, view.day, typed)
        changed = recording.overwrites(outage.body, body)
        reason = "outage went on" if changed else COMPLETED
        await page.writer.do(lambda station: recording.correct(station, outage, body, reason))
        return f"Saved. {describe(view.plan, body)}."

    def catch_up(changed: Changed) -> dict[str, str]:
        nonlocal outage
        if not (changed.now and isinstance(changed.now.body, Outage)):
            return {}
        outage = cast("Record[Outage]", changed.now)
        return {
            name: text for name, text in editing.as_text(view.plan, outage.body).items() if text
        }

    values = editing.as_text(view.plan, outage.body) | {"resumed": now}
    intro = f"{outage_words(outage.body, began)}."
    page.app.push_screen(
        Ask("The outage", fields, submit, values, intro, "resumed", catch_up=catch_up)
    )


def open_entry(page: Page, record: AnyRecord) -> None:
    """Its history, and what can be done with it."""
    plan = page.view.plan
    history = "\n".join(
        f"{'now' if record.stands(entry) else 'was'}  {describe_version(plan, entry)}\n     "
        f"{signed(plan, entry)}"
        for entry in reversed(record.versions.history)
    )
    ways: dict[str, Callable[[Page, AnyRecord], None]] = {}
    if type(record.body) in editing.FIELDS:
        ways["Correct it"] = _correct
    if record.body is not None:
        ways["Void it"] = _void
    elif record.before_void:
        ways["Bring it back"] = _bring_back
    ways["Leave it as it is"] = lambda *_: None
    title = f"Entry of {dates.long(record.day)}" if record.day else "Entry"
    actions = list(ways.values())
    page.app.push_screen(
        Pick(title, list(ways), lambda place: actions[place](page, record), history)
    )


def _correct(page: Page, record: AnyRecord) -> None:
    plan, once, wrong, day = page.view.plan, Once(), record.body, record.day
    assert wrong is not None and day is not None

    def correct(station: Station, typed: dict[str, str]) -> str:
        on = plan.calendar.read_near(typed["date"], day)
        body = editing.from_text(plan, record.body or wrong, on, typed)
        recording.checked_reason(typed["reason"])
        once.ask(body, doubts(station, body, on, record.id))
        recording.correct(station, record, body, typed["reason"], on)
        return (
            f"Corrected{f' and moved to {dates.short(on)}' * (on != day)}: {describe(plan, body)}."
        )

    def catch_up(changed: Changed) -> dict[str, str]:
        nonlocal record
        if not (changed.now and changed.now.body):
            return {}  # It is void now, and stays so.
        record = changed.now
        return editing.as_text(plan, changed.now.body)

    fields = editing.fields_of(plan, wrong)
    likeliest = next(
        (field.name for field in fields if field.name in ("n", "length_mm", "temp_c")), None
    )
    page.app.push_screen(
        Ask(
            "Correct the entry",
            [*fields, _DAY, REASON],
            lambda typed: page.writer.do(lambda station: correct(station, typed)),
            editing.as_text(plan, wrong) | {"date": str(day)},
            start_at=likeliest,
            catch_up=catch_up,
        )
    )


def _void(page: Page, record: AnyRecord) -> None:
    words = describe_record(page.view.plan, record)
    ask_why(
        page,
        "Void the entry",
        words,
        lambda station, why: recording.void(station, record, why),
        f"Voided: {words}.",
    )


def _bring_back(page: Page, record: AnyRecord) -> None:
    words = describe_record(page.view.plan, record.before_void or record)
    ask_why(
        page,
        "Bring it back",
        words,
        lambda station, why: recording.bring_back(station, record, why),
        f"Back: {words}.",
    )


def ask_why(
    page: Page, title: str, intro: str, job: Callable[[Station, str], object], said: str
) -> None:
    async def submit(typed: dict[str, str]) -> str:
        reason = recording.checked_reason(typed["reason"])
        await page.writer.do(lambda station: job(station, reason))
        return said

    page.app.push_screen(Ask(title, [REASON], submit, intro=intro))
