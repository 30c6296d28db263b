"""One hour of a tower's day: typed from paper, corrected, or settled after an interruption."""

from collections.abc import Callable, Sequence
from datetime import date
from typing import cast

from fieldapp.station.describe import describe
from fieldapp.station.entering import editing, recording, timed_counts, tower_hours
from fieldapp.station.entering.checks import doubts
from fieldapp.station.entering.recording import Changed
from fieldapp.station.entering.timed_counts import TimedCount
from fieldapp.station.record import AnyRecord
from fieldapp.station.station import Station
from fieldapp.tui.dialogs.base import Ask
from fieldapp.tui.dialogs.entry_forms import REASON
from fieldapp.tui.page import Page
from fieldapp.tui.widgets.form import Once
from schemas import dates
from schemas.records import NO_COUNT, Hour
from schemas.text import plural


async def ask_hour(
    page: Page, day: date, hour: int, tapped: Sequence[TimedCount], then: Callable[[], object]
) -> None:
    """`tapped` are the keys of a count of that hour that missed its bell."""
    plan, once = page.view.plan, Once()
    blank = cast("Hour", editing.from_text(plan, Hour, day, {"hour": str(hour)}))
    held: AnyRecord | None = await page.writer.do(lambda one: recording.standing(one, blank, day))
    start = held.body if held and held.body else blank
    shown = (
        start.changed(counts=tower_hours.taps_by_species(tapped)) if tapped and not held else start
    )

    def save(station: Station, typed: dict[str, str]) -> str:
        body = cast("Hour", editing.from_text(plan, shown, day, typed))
        if tapped and held and body == held.body:
            with timed_counts.settling(station, *tapped):
                return "The hour stays as it was, and the keys are dropped."
        once.ask(body, doubts(station, body, day))
        tower_hours.save(station, day, body, held, typed.get("reason", ""), tapped)
        return f"Saved. {describe(plan, body)}."

    def catch_up(changed: Changed) -> dict[str, str]:
        nonlocal held
        if not (changed.now and changed.now.body):
            return {}
        held = changed.now
        return editing.as_text(plan, changed.now.body)

    intro = f"Net fish upstream in {plural(blank.counted_minutes, 'minute')}. A blank is zero."
    if tapped:
        keyed = ", ".join(
            f"{one.period.n} {plan.species_name(one.period.species)}" for one in tapped
        )
        intro = (
            f"This count was interrupted after {keyed}, which are in no figure yet. If you watched "
            f"all {blank.counted_minutes} minutes, type what they came to. If not, give the "
            f"clarity {NO_COUNT}."
        )
    page.app.push_screen(
        Ask(
            f"{hour:02}:00, {dates.long(day)}",
            [*editing.fields_of(plan, shown)[1:], *[REASON] * bool(held)],
            lambda typed: page.writer.do(lambda station: save(station, typed)),
            editing.as_text(plan, shown),
            intro,
            then=then,
            catch_up=catch_up,
        )
    )
