"""The questions that can be asked from any screen: who is this, and which day is it?"""

from fieldapp.station.entering.checks import refuse_future
from fieldapp.station.entering.editing import Field
from fieldapp.station.station import Station
from fieldapp.tui.base_app import BaseApp
from fieldapp.tui.dialogs.base import Ask
from schemas import dates
from schemas.errors import Refusal

INITIALS = Field("initials", "Your initials", hint="they go on all that you enter")


class ConfirmDate(Ask):
    """Cannot be put aside: whatever is entered next would go to a day that may be wrong."""

    async def action_dismiss(self, result: None = None) -> None:
        self.complain(Refusal("Give today's date first, or entries could go to the wrong day."))


def ask_who(app: BaseApp) -> Ask:
    async def submit(typed: dict[str, str]) -> str:
        await app.writer.do(lambda station: station.set_author(typed["initials"]))
        return f"{app.writer.view.author} is at the keyboard."

    return Ask("Who is at the keyboard?", [INITIALS], submit, {"initials": app.writer.view.author})


def ask_day(app: BaseApp) -> Ask:
    writer = app.writer

    def choose(station: Station, text: str) -> None:
        today, word = station.today(), text.strip().lower()
        if "today".startswith(word):
            day = today
        else:
            day = (
                today - dates.ONE_DAY
                if "yesterday".startswith(word)
                else station.calendar.read_near(word, writer.view.day)
            )
        refuse_future(station, day)
        writer.chosen_day, writer.browsed_day = None if day == today else day, None

    async def submit(typed: dict[str, str]) -> None:
        await writer.do(lambda station: choose(station, typed["date"]))
        day = dates.long(writer.view.day)
        app.say(
            f"Everything now goes to {day}. F9 and Enter returns to today."
            if writer.chosen_day
            else f"Today, {day}."
        )

    intro = "Every screen then shows that day and adds to it, as from the notebook."
    return Ask(
        "Work on which day?",
        [Field("date", "Day", hint="6/19, y yesterday, blank today")],
        submit,
        intro=intro,
    )


async def confirm_date(app: BaseApp, doubt: str) -> ConfirmDate:
    writer, zone = app.writer, app.writer.view.plan.zone
    guess = await writer.do(lambda station: station.clock.best_guess(zone))

    async def submit(typed: dict[str, str]) -> str:
        today = writer.view.plan.calendar.read_near(typed["date"], guess)
        await writer.do(lambda station: station.clock.confirm(today, zone))
        return f"Today is {dates.long(today)}."

    intro = f"{doubt}\n\nCheck a watch or a phone. Set the laptop's clock when you can."
    field = Field("date", "Today is", hint="2023-06-20 or 6/20")
    return ConfirmDate("What is today's date?", [field], submit, {"date": str(guess)}, intro)
