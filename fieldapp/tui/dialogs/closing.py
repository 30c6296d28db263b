"""Closing a day, and reading its report."""

from datetime import date
from functools import partial
from typing import cast

from fieldapp.rules.passage import STATUS_WORDS
from fieldapp.station.entering import checklist, editing, recording
from fieldapp.station.entering.checks import is_a_towers, lost_at_close
from fieldapp.station.entering.recording import Changed
from fieldapp.station.link.backups import BackedUp, back_up_camp
from fieldapp.station.record import Record
from fieldapp.station.station import Station
from fieldapp.station.status import Status, day_status, status_of
from fieldapp.tui.dialogs.base import Ask, Read
from fieldapp.tui.page import Page
from fieldapp.tui.view import View
from fieldapp.tui.widgets.form import Once
from schemas import dates
from schemas.errors import Refusal
from schemas.records import Close, CloseStatus


def close_day(page: Page) -> None:
    status, writer, once = page.view.status, page.writer, Once()
    day, earlier = status.day.date, status.day.first(Close)
    flooded = bool(status.season.outages(day))
    likeliest: CloseStatus = (
        "complete" if not flooded else "partial" if status.day.has_fish else "not_counted"
    )
    at_a_tower = is_a_towers(status.day, status.plan)
    proposed = earlier.body if earlier else Close(status=likeliest, tower=at_a_tower)
    listed = _odd(page.view, status, proposed.status)

    def close(typed: dict[str, str], station: Station) -> str:
        body = cast("Close", editing.from_text(status.plan, proposed, day, typed))
        with station.writing():
            now = day_status(station, day)
            if closed_now := station.day(day).first(Close):
                recording.refuse_if_changed(station, closed_now, earlier.version if earlier else "")
            if _counted(now) != _counted(status):
                raise Changed(f"Not closed yet, because the day has changed. {_counted(now)}")
            odd = _odd(page.view, now, body.status)
            new = [line for line in odd if line not in listed]
            once.ask(body, [*_wrong_day(status), *lost_at_close(now.plan, now.day), *new])
            recording.close_day(station, day, body.status, body.comment, over=closed_now)
        return f"{dates.long(day)} is closed as {STATUS_WORDS[station.day(day).status]}."

    def catch_up(changed: Changed) -> dict[str, str]:
        nonlocal status, earlier, listed
        view = page.view
        status = status_of(view.plan, view.status.season, day, view.status.today)
        earlier = cast("Record[Close] | None", changed.now) or earlier
        shown = earlier.body if earlier else proposed
        listed = _odd(view, status, shown.status)
        cast("Ask", page.app.screen).introduce(_review(status, listed))
        return editing.as_text(status.plan, shown)

    def closed() -> None:
        if writer.chosen_day == day:  # So that the next fish is not counted into a closed day.
            writer.chosen_day, writer.browsed_day = None, day
        page.app.call_later(show_report, page, day)
        page.app.run_worker(back_up(page, quietly=True))

    page.app.push_screen(
        Ask(
            f"Close {dates.long(day)}",
            editing.fields_of(status.plan, proposed),
            lambda typed: writer.do(partial(close, typed)),
            editing.as_text(status.plan, proposed),
            _review(status, listed),
            then=closed,
            catch_up=catch_up,
        )
    )


def _wrong_day(status: Status) -> list[str]:
    """Just after midnight, the day that a tired crew means is the one before."""
    yesterday = status.today - dates.ONE_DAY
    untouched = status.day.date == status.today and not status.day.records
    if untouched and yesterday in status.season.days_not_closed(status.today):
        return [
            f"This closes today, {dates.short(status.today)}. For {dates.short(yesterday)}, which "
            "is still open, press Esc, Left and c."
        ]
    return []


def _odd(view: View, status: Status, closing_as: CloseStatus) -> list[str]:
    return checklist.odd_at_close(status, closing_as, view.problems, view.interrupted)


def _counted(status: Status) -> str:
    """By the entries, since a close ends any relayed report."""
    passages = ((one.name, status.day.entered.passage(one.id)) for one in status.species.values())
    fish = [f"{name} {passage.words}" for name, passage in passages if passage.count]
    if status.day.hours:
        estimated = any(status.day.entered.passage(one).by_hours for one in status.species)
        nothing = "zero" if estimated else "nothing, for too few hours stand"
        return f"Estimated from its hours: {', '.join(fish) or nothing}."
    return f"Counted: {', '.join(fish) or 'nothing'}."


def _review(status: Status, odd: list[str]) -> str:
    missing = checklist.missing_at_close(status)
    lines = [_counted(status), ""]
    lines += [f"Odd:     {line}" for line in odd] + [f"Missing: {line}" for line in missing]
    return "\n".join(lines if odd or missing else [*lines, "Nothing is missing or odd."])


async def show_report(page: Page, day: date) -> None:
    def report(station: Station) -> str:
        from fieldapp.reports.daily.formats import as_text
        from fieldapp.reports.daily.report import daily_report

        made = daily_report(station, day)
        return f"{as_text(made)}\nWith no link, text or read this to the office:\n\n" + "\n\n".join(
            made.as_messages()
        )

    try:
        page.app.push_screen(Read("Daily report", await page.writer.do(report)))
    except Refusal as refusal:
        page.refuse(refusal)


async def back_up(page: Page, *, quietly: bool = False) -> None:
    app = page.app
    try:
        done = await app.writer.aside(lambda station: back_up_camp(station.log, app.home.backups))
    except Refusal as refusal:
        done = BackedUp(warnings=[str(refusal)])
    lacking = "A backup has entries that this laptop lacks. It is kept: F8, e restores them."
    if said := " ".join([*done.warnings, *[lacking] * bool(done.to_restore)]):
        app.warn(said)
    elif not quietly:
        app.say(f"Backed up and verified: {', '.join(map(str, done.made))}", saved=True)
