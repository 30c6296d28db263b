"""The Plan screen: every setting of the station, and every change to it."""

from functools import partial

from textual.app import ComposeResult
from textual.binding import Binding
from textual.content import Content
from textual.widgets import OptionList

from fieldapp.station.entering.editing import Field
from fieldapp.station.entering.recording import Changed, checked_reason
from fieldapp.station.plan import planning
from fieldapp.station.plan.forms import saving, values, words
from fieldapp.station.plan.forms.description import Item
from fieldapp.station.plan.forms.parts import Part, as_field, read_item
from fieldapp.station.plan.forms.values import Scene
from fieldapp.station.station import Station
from fieldapp.station.studies.sampling_advice import sampled_at_a_rate
from fieldapp.tui.dialogs.base import Ask, Read
from fieldapp.tui.dialogs.entry_forms import REASON
from fieldapp.tui.dialogs.plan_forms import Choice, PlanForms, form_of
from fieldapp.tui.page import SubPage
from fieldapp.tui.view import View
from fieldapp.tui.widgets.form import Once
from schemas import dates
from schemas.plan import Plan
from schemas.seasons import read_season

_RATE = Item("rate", "One fish in", values.RATE, needed=True)
_FISH = Item("fish", "Fish", values.WHOLE, needed=True)


class PlanScreen(SubPage):
    AUTO_FOCUS = "OptionList"
    BINDINGS = [Binding("h", "history", "history of changes")]
    HELP = """
    The plan holds what is particular to this river. Enter on a line opens its form, and Enter on
    a species lists its goal, sampling, 1% rule and timed counts. Every change asks for a reason,
    stays in the history, and reaches the office with the next sync. Agree it with the project
    biologist first.

    A goal, a way of sampling and a 1% rule hold from a season on. Give that season, and earlier
    ones keep what held in them; or say all, to put right a mistake in every season.

    To sample at another rate for the rest of this season, choose "A new rate from a date". Days
    before it keep their targets.
    """

    def __init__(self) -> None:
        super().__init__()
        self._listed: Plan | None = None
        self._choices: list[Choice] = []

    def body(self) -> ComposeResult:
        choices = OptionList(classes="box plan")
        choices.border_title, choices.border_subtitle = "The plan", "Arrows and Enter: change"
        yield choices

    def show(self, view: View) -> None:
        if view.whole_plan is not self._listed:
            self._listed, options = view.whole_plan, self.query_one(OptionList)
            forms = PlanForms(self.app, self._ask, self._add_species, self._dated)
            self._choices, place = forms.choices(self._scene), options.highlighted or 0
            options.set_options(Content(line) for line, _ in self._choices)
            options.highlighted = min(place, len(self._choices) - 1)

    @property
    def _scene(self) -> Scene:
        plan = self.view.whole_plan
        return Scene(plan, plan.calendar.season_of(self.view.status.today))

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self._choices[event.option_index][1]()

    async def action_history(self) -> None:
        changes = await self.writer.do(words.changes_made)
        said = "\n".join(f"{what}\n    {who}" for what, who in changes)
        self.app.push_screen(Read("Changes to the plan", said or "The plan is as it started."))

    def _ask(self, part: Part) -> None:
        self.call_later(self._open, part.address)

    async def _open(self, address: str) -> None:
        def look(station: Station) -> tuple[Part | None, int, str]:
            with station.log.reading():
                part = saving.part_at(station, address)
                return part, station.log.position(), saving.offered_since(station)

        part, seen, since = await self.writer.do(look)
        if part is None:
            self.refuse("That has just been taken out of the plan.")
            return
        shown: Part = part

        async def submit(typed: dict[str, str]) -> str:
            return await self.writer.do(lambda station: saving.save(station, shown, typed, seen))

        def catch_up(_: Changed) -> dict[str, str]:
            nonlocal shown, seen
            shown, seen = Part(self._scene, shown.group, shown.owner), self.view.position
            return shown.shown

        more = [*[saving.SINCE] * part.group.by_season, REASON]
        dialog = form_of(part, submit, more, {saving.SINCE.name: since})
        dialog.catch_up = catch_up
        self.app.push_screen(dialog)

    async def _add_species(self, names: str) -> str:
        return await self.writer.do(lambda station: saving.add_species(station, names))

    def _dated(self, species: str) -> list[Choice]:
        rated = sampled_at_a_rate(self.view.whole_plan.on(self.view.status.today).of(species))
        rate: Choice = ("A new rate from a date", partial(self._ask_rate, species))
        return [*[rate] * bool(rated), ("A preseason forecast", partial(self._ask_run, species))]

    def _ask_rate(self, species: str) -> None:
        scene, seen, today, once = self._scene, self.view.position, self.view.status.today, Once()

        def change(station: Station, typed: dict[str, str]) -> str:
            rate = read_item(_RATE, typed["rate"], scene)
            since = station.calendar.read_near(typed["date"], today)
            reason = checked_reason(typed["reason"])
            once.ask(typed, planning.rate_doubts(station, species, since))
            with planning.as_seen(station, seen, species):
                planning.change_rate(station, species, rate, since, reason)
            return f"1 in {rate:,} of the fish that pass from {dates.long(since)} on."

        self.app.push_screen(
            Ask(
                f"{scene.plan.species_name(species)}: a new rate",
                [as_field(_RATE), Field("date", "From"), REASON],
                lambda typed: self.writer.do(lambda station: change(station, typed)),
                {"date": str(today)},
                "For fish that pass from that date to the end of its season.",
            )
        )

    def _ask_run(self, species: str) -> None:
        scene, seen, once = self._scene, self.view.position, Once()

        def change(station: Station, typed: dict[str, str]) -> str:
            fish, year = read_item(_FISH, typed["fish"], scene), read_season(typed["season"])
            reason = checked_reason(typed["reason"])
            once.ask(typed, planning.preseason_doubts(station, species, fish))
            with planning.as_seen(station, seen, species):
                planning.set_preseason(station, species, year, fish, reason)
            return f"A preseason forecast of {fish:,} for {station.calendar.label(year)}."

        self.app.push_screen(
            Ask(
                f"{scene.plan.species_name(species)}: preseason forecast",
                [as_field(_FISH), Field("season", "Season"), REASON],
                lambda typed: self.writer.do(lambda station: change(station, typed)),
                {"season": scene.plan.calendar.label(scene.season)},
                "A low forecast sets the starting rate. Once fish have been counted, it acts from "
                "today on.",
            )
        )
