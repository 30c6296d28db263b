"""Marking a stretch of days as partial or not counted."""

from fieldapp.station.entering import marking
from fieldapp.station.entering.recording import Changed
from fieldapp.tui.dialogs.base import Ask
from fieldapp.tui.dialogs.entry_forms import REASON
from fieldapp.tui.page import Page


def ask_mark_days(page: Page) -> None:
    day, seen = page.view.day, page.view.position

    def catch_up(_: Changed) -> dict[str, str]:
        nonlocal seen
        seen = page.view.position
        return {}

    async def submit(typed: dict[str, str]) -> str:
        said = await page.writer.do(lambda station: marking.mark_typed(station, typed, day, seen))
        return " ".join(said)

    page.app.push_screen(
        Ask(
            "Mark days as partial or not counted",
            [*marking.FIELDS, REASON],
            submit,
            {"first": str(day), "last": str(day)},
            "For days on which fish could pass unseen, imported ones too. A day with fish keeps "
            "them and becomes partial. Undo takes earlier marks back.",
            catch_up=catch_up,
        )
    )
