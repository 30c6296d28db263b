"""Setting up a river that has no preset: a few answers, and then whatever else it needs."""

from collections.abc import Callable

from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import VerticalGroup
from textual.content import Content
from textual.screen import Screen
from textual.widgets import OptionList

from fieldapp.station import clock
from fieldapp.station.plan.by_season import changed_over_seasons
from fieldapp.station.plan.forms import starting
from fieldapp.station.plan.forms.parts import Part
from fieldapp.station.plan.forms.values import Scene
from fieldapp.tui.base_app import BaseApp
from fieldapp.tui.dialogs.base import Ask, Pick, text
from fieldapp.tui.dialogs.plan_forms import Choice, PlanForms, form_of
from fieldapp.tui.widgets.form import Once
from schemas import hard_days
from schemas.settings import Settings, checked_plan


def ask_new_river(app: BaseApp, paired_as: str, start: Callable[[Settings], None]) -> None:
    once = Once()
    drafts: list[Settings] = []

    async def submit(typed: dict[str, str]) -> None:
        settings = starting.new_plan(typed, paired_as)
        once.ask(typed["species"], starting.species_doubts(typed["species"]))
        drafts.append(settings)

    app.push_screen(
        Ask(
            "Another river",
            starting.FIELDS,
            submit,
            starting.offered(),
            "A season is a year from its first day. For a run that crosses New Year, such as "
            "winter steelhead, start it in a month with no fish.",
            then=lambda: app.push_screen(NewRiverScreen(drafts[-1], start)),
        )
    )


class NewRiverScreen(Screen[None]):
    app: BaseApp
    BINDINGS = [Binding("escape", "back", show=False)]
    HELP = """
    Nothing is saved until you start counting, and all of it can be changed later: F7, then p.

    Enter on a species offers its escapement goal, its sampling and its 1% rule, each with the
    usual values filled in. A species with none of them is simply counted.

    A field is anything else that this river records for each sampled fish or each day, such as a
    weight, a genetics vial or the rain.
    """

    def __init__(self, settings: Settings, start: Callable[[Settings], None]) -> None:
        super().__init__()
        self._settings, self._start = settings, start
        self._choices: list[Choice] = []

    def compose(self) -> ComposeResult:
        with VerticalGroup(id="welcome"):
            yield text("The plan, as it would start", "title")
            yield text("Enter on a species sets its key, goal, sampling and 1% rule.")
            yield OptionList(classes="box plan")
            yield text("Arrows and Enter choose   F1 help   Esc starts again", "words quiet")

    def on_mount(self) -> None:
        self._list()

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self._choices[event.option_index][1]()

    def action_back(self) -> None:
        choices = ["No, go on with it", "Yes, throw it away"]
        self.app.push_screen(
            Pick("Start again, without this plan?", choices, lambda yes: yes and self.dismiss())
        )

    def _list(self) -> None:
        plan, options = checked_plan(self._settings), self.query_one(OptionList)
        today = clock.local_time(clock.system_time(), plan.zone).date()
        scene = Scene(plan, plan.calendar.season_of(today))
        forms = PlanForms(self.app, self._ask, self._add_species)
        begin: Choice = ("Start counting", lambda: self._start(self._settings))
        self._choices, place = [begin, *forms.choices(scene)], options.highlighted or 0
        options.set_options(Content(line) for line, _ in self._choices)
        options.highlighted = min(place, len(self._choices) - 1)

    def _ask(self, part: Part) -> None:
        async def submit(typed: dict[str, str]) -> None:
            with part.in_its_words():
                self._change(part.changes(typed, self._settings))

        self.app.push_screen(form_of(part, submit))

    async def _add_species(self, names: str) -> None:
        self._change(starting.more_species(checked_plan(self._settings), names))

    def _change(self, changes: Settings) -> None:
        held = hard_days.restarted(self._settings, changes)
        checked_plan(settings := changed_over_seasons(held, changes, None))
        self._settings = settings
        self._list()
