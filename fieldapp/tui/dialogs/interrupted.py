"""The question about a timed count that missed its bell."""

from fieldapp.rules.expansion import expand
from fieldapp.station.describe import describe_record
from fieldapp.station.entering import timed_counts
from fieldapp.station.entering.editing import Field
from fieldapp.station.entering.timed_counts import TimedCount
from fieldapp.station.station import Station
from fieldapp.tui.dialogs.base import Ask
from fieldapp.tui.page import Page
from schemas.errors import Refusal
from schemas.text import plural, read_number


def ask_about(page: Page, timed: TimedCount) -> None:
    """It has no default, and no species' key answers it: a person may still be tapping."""
    period, name = timed.period, page.view.plan.species_name(timed.period.species)
    whole = plural(period.counted_minutes, "minute")

    def settle(station: Station, answer: str) -> str:
        if answer == "keep":
            timed_counts.keep_singly(station, timed)
            return f"Saved {period.n:+,} {name}, counted singly. The period has no count."
        if answer == "drop":
            timed_counts.discard(station, timed)
            return f"The taps are dropped. The period from {period.start} has no count."
        if not answer.lstrip("-")[:1].isdigit():
            raise Refusal("Type the count of the whole time, or keep, or drop.", "answer")
        saved = timed_counts.save_period(station, timed, read_number(answer, "answer"))
        page.app.period_clock.periods.add(saved)
        return f"Saved {describe_record(station.plan, saved)}."

    intro = (
        f"{timed.words}. They are in no figure yet.\n\n"
        f"A number   if you counted the whole {whole}. {period.n} would stand for "
        f"{expand(period):,} {name}.\n"
        f"keep       adds just these {period.n} fish, and leaves the period a gap.\n"
        "drop       adds nothing."
    )
    page.app.push_screen(
        Ask(
            "An interrupted timed count",
            [Field("answer", "Your answer", hint="a number, keep or drop")],
            lambda typed: page.writer.do(lambda one: settle(one, typed["answer"].strip().lower())),
            intro=intro,
        )
    )
