"""The first run: choose a plan or join an office, give initials, start counting."""

from collections.abc import Awaitable, Callable
from functools import partial

from textual.app import ComposeResult
from textual.containers import VerticalGroup
from textual.content import Content
from textual.screen import Screen
from textual.widgets import OptionList

from fieldapp.station.entering.editing import Field
from fieldapp.station.plan import plan_file
from fieldapp.station.plan.planning import start_station
from fieldapp.station.station import Station, checked_initials
from fieldapp.tui.base_app import BaseApp
from fieldapp.tui.dialogs.base import Ask, text
from fieldapp.tui.dialogs.pairing import pairing_dialog
from fieldapp.tui.dialogs.questions import INITIALS
from fieldapp.tui.widgets.form import typed_path
from fieldapp.tui.workers.writer import in_background
from schemas.errors import Refusal
from schemas.settings import Settings

_WAYS = (
    "Deshka River weir: Chinook at 1 in 30, coho by periods, pink expansion",
    "Situk River weir: sockeye, with the 1% rule's hard date",
    "Salcha River tower: Chinook and chum, for 20 minutes of every hour",
    "Another river: set it up here, in a few minutes",
    "A plan file from the project biologist",
    "A station that the office already has: pair with its code",
)


class SetUpScreen(Screen[None]):
    app: BaseApp
    HELP = """
    A plan holds what is particular to a river: its species and their keys, goals, sampling,
    reading times and the 1% rule. Choose a preset, set up another river by answering a few
    questions, or give a plan file. The plan can be changed later, at camp or from the office.

    If the office has set the station up, or this laptop replaces another, pair instead: the office
    sends the plan and every season.
    """

    def __init__(self, by: str | None, ready: Callable[[Station], Awaitable[None]]) -> None:
        super().__init__()
        self._by, self._ready = by or "", ready

    def compose(self) -> ComposeResult:
        with VerticalGroup(id="welcome"):
            yield text("Welcome to fieldapp", "title")
            yield text("Which river is this? Nothing here needs a network.")
            yield OptionList(*map(Content, _WAYS), classes="box")
            yield text(f"Everything will be kept in {self.app.home.folder}", "words quiet")
            yield text("Arrows and Enter choose   F1 help   Ctrl+Q quits", "words quiet")
            yield text("", "complaint")

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        if event.option_index == len(_WAYS) - 1:
            self.app.push_screen(pairing_dialog(self.app, then=self._fetch))
            return
        if event.option_index == len(plan_file.PRESETS):
            from fieldapp.tui.screens.new_river import ask_new_river

            ask_new_river(self.app, self._paired_as(), self._start_new)
            return
        preset = plan_file.PRESETS[event.option_index :][:1]
        fields = [INITIALS] if preset else [Field("plan", "Plan file"), INITIALS]
        self._ask(fields, partial(self._start, *preset or [""]))

    def _paired_as(self) -> str:
        """A laptop may have been paired with a station that has no plan yet."""
        if not self.app.home.camp_file.exists():
            return ""
        with self.app.home.open() as station:
            return station.id

    def _start_new(self, settings: Settings) -> None:
        path = self.app.home.camp_file
        self._ask(
            [INITIALS],
            lambda typed: start_station(path, settings, checked_initials(typed["initials"])),
        )

    def _ask(
        self, fields: list[Field], start: Callable[[dict[str, str]], Station], intro: str = ""
    ) -> None:
        started: list[Station] = []

        async def submit(typed: dict[str, str]) -> None:
            started.append(await in_background(partial(start, typed)))

        def then() -> None:
            self.app.call_later(self._ready, started[0])

        self.app.push_screen(
            Ask("Start counting", fields, submit, {"initials": self._by}, intro, then=then)
        )

    def _start(self, preset: str, typed: dict[str, str]) -> Station:
        settings = plan_file.read_plan(preset or str(typed_path(typed["plan"])))
        return start_station(self.app.home.camp_file, settings, checked_initials(typed["initials"]))

    def _fetch(self) -> None:
        home = self.app.home

        def fetch(typed: dict[str, str]) -> Station:
            from fieldapp.station.link.office_link import sync_now

            initials = checked_initials(typed["initials"])
            sync_now(home)
            with home.open() as station:
                station.set_author(initials)
                if not station.has_plan:
                    raise Refusal(
                        "The office has no plan for this station yet. Press Esc and choose one."
                    )
            return home.open()

        self._ask(
            [INITIALS],
            fetch,
            "Paired. Next the office sends every season, which takes a while on a slow link.",
        )
