"""The Sample screen: a line and Enter for each fish."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date

from textual.app import ComposeResult
from textual.containers import Horizontal, VerticalGroup
from textual.content import Content
from textual.widgets import Input

from fieldapp.station.describe import describe
from fieldapp.station.entering import editing, recording, sampling
from fieldapp.station.entering.checks import doubts
from fieldapp.station.entering.own_entries import OwnEntries
from fieldapp.station.entering.own_values import fills_itself
from fieldapp.station.record import AnyRecord
from fieldapp.station.station import Station
from fieldapp.tui.page import Page
from fieldapp.tui.view import View
from fieldapp.tui.widgets import status_lines
from fieldapp.tui.widgets.form import EntryLine, Form, Once
from fieldapp.tui.widgets.panel import Panel
from schemas.errors import Refusal
from schemas.own_fields import OwnField
from schemas.records import Sample
from schemas.species import look_up
from schemas.text import plural

_CARRIED = ("species", "sampler", "card", "position")
_EXAMPLE = "Like 785 f. With a tag, a clip and a note: 785 f #00123 ad net marks"


class SampleScreen(Page):
    AUTO_FOCUS = "#fish"
    HELP = """
    Type the length in mm and the sex, then Enter: 785 f. The sex is f, m, or u for unknown.
    After them you may add # and a tag number, ad for a clipped adipose fin, and a note:
    785 f #00123 ad net marks.

    If the plan has fields of its own, add each as its name, = and the value: 785 f girth=410. The
    name's first letters are enough, and numbers alone fill the number fields in turn. A field that
    counts up, such as a vial, fills itself in: vial= leaves this fish without one.

    The species, sampler, scale card and position carry on by themselves. Tab reaches them if
    they need changing, and a species' name alone on the line switches to it. u and Enter takes
    back the last fish. An unlikely length is asked about once: Enter again keeps it.

    A sample does not add to the count. Count the fish on the Count screen as well.

    Sample every fish in the trap, whatever its size or condition, so that none is chosen.
    Measure from the middle of the eye to the fork of the tail, to the nearest 5 mm. Where
    scales are taken, take four from the left side, two rows above the lateral line, on the
    diagonal from the back of the dorsal fin to the front of the anal fin. Each day starts a
    new card. Sampling more than the target is fine; a shortfall is added to tomorrow.
    The crew leader can write off a backlog that will never be met: F7, w.
    """

    def __init__(self) -> None:
        super().__init__()
        self._own = self.view.plan.fields_of_samples()
        fields = editing.fields_of(self.view.plan, Sample)
        self._form = Form([replace(one, hint="") for one in fields if _carries_on(one)])
        self._once = Once()
        self._species = ""
        self._author = ""
        self._saved = OwnEntries("samples")

    @property
    def unsaved(self) -> str:
        typed = self.query_one(EntryLine).value.strip()
        return typed and f'"{typed}" on the Sample screen is not saved.'

    @property
    def outdated(self) -> bool:
        return self._own != self.view.plan.fields_of_samples() and not self.unsaved

    def body(self) -> ComposeResult:
        with VerticalGroup(id="fish-box", classes="box entry") as box:
            box.border_subtitle = "A sample does not add to the count"
            yield EntryLine(hint=_EXAMPLE, id="fish")
        with Horizontal(id="carried") as carried:
            carried.styles.height = max(7, len(self._form.fields) + 2)
            with VerticalGroup(classes="box") as box:
                box.border_title = "Carries on (Tab to change)"
                yield self._form
            yield Panel(id="progress", classes="box")
        yield Panel(id="samples", classes="box")

    def show(self, view: View) -> None:
        if not self._species:
            due = sorted(
                status_lines.sampled_now(view), key=lambda one: not (one.target and one.target.fish)
            )
            self._species = due[0].id if due else view.plan.species_ids[0]
        self._carry_on(view)
        name, values = view.plan.species_name(self._species), self._form.values
        place = f", card {values['card']} #{values['position']}" if values["card"] else ""
        own = view.plan.fields_of_samples(self._species)
        counters = (one for one in own if own[one].kind == "counter" and values.get(one))
        place += "".join(f", {own[one].name(one).lower()} {values[one]}" for one in counters)
        self.query_one("#fish-box").border_title = Content(
            f"Next {name}{place}: length in mm and sex, then Enter"
        )
        self.query_one(EntryLine).placeholder = _example(own)
        one, progress = view.status.species.get(self._species), self.query_one("#progress", Panel)
        progress.retitle(f"{name} samples")
        progress.put(
            status_lines.sampling_lines(one, self.app.adviser.of(view, one.id))
            if one
            else ["None yet"]
        )
        samples, table = view.status.day.bodies(Sample), self.query_one("#samples", Panel)
        table.retitle(
            f"{plural(len(samples), 'sample')}, newest first (u and Enter takes one back)"
            if samples
            else "No samples yet"
        )
        table.put(
            f"{describe(view.plan, sample)}  {sample.sampler}" for sample in samples[::-1][:60]
        )

    def _carry_on(self, view: View) -> None:
        """Fill in the next fish's fields, leaving alone any that a person is changing."""
        sampler = self._form.shown["sampler"] if view.author == self._author else view.author
        following = sampling.next_sample(
            view.plan, view.status.season, self._species, view.day, sampler
        )
        self._form.show(dict.fromkeys(self._own, "") | editing.as_text(view.plan, following))
        self._author = view.author

    def on_input_blurred(self, event: Input.Blurred) -> None:
        if event.input.name == "species" and (
            found := look_up(event.value, self.view.plan.local_species)
        ):
            self._switch(found.id)

    def on_form_submitted(self) -> None:
        self._form.mark(None)
        self.set_focus(self.query_one("#fish"))
        self.draw()

    async def on_input_submitted(self) -> None:
        try:
            said = await self.query_one(EntryLine).enter_each(self._enter)
        except Refusal as refusal:
            self._form.mark(refusal)
            self.refuse(refusal)
            return
        self._form.mark(None)
        self.say(said, saved=True)

    async def _enter(self, typed: str) -> str:
        plan, day = self.view.plan, self.view.day
        if typed.lower() == "u":
            return await self.writer.do(lambda station: self._saved.take_back(station, day))
        if typed[:1].isalpha() and (found := look_up(typed, plan.local_species)):
            self._switch(found.id)
            return f"Now sampling {plan.species_name(found.id)}."
        return await self._save(typed, day)

    def _switch(self, species: str) -> None:
        if species != self._species:
            self._species = species
            self._form.shown["species"] = self._form.values["species"]
            self.draw()

    async def _save(self, typed: str, day: date) -> str:
        carried = editing.from_text(self.view.plan, Sample, day, self._form.values)
        assert isinstance(carried, Sample)
        own = self.view.plan.fields_of_samples(carried.species)
        kept = {name: value for name, value in carried.own.items() if name in own}
        fish = sampling.read_line(typed, carried.changed(own=kept), own)

        def save(station: Station) -> AnyRecord:
            self._once.ask(fish, doubts(station, fish, day))
            return recording.record(station, fish, day)

        self._saved.add(await self.writer.do(save))
        self._species = fish.species
        self._form.forget_typing()
        self._carry_on(self.view)
        return f"Saved {describe(self.view.plan, fish)}."


def _carries_on(field: editing.Field) -> bool:
    return fills_itself(field.own) if field.own else field.name in _CARRIED


def _example(own: Mapping[str, OwnField]) -> str:
    values = {"number": "12", "yes_no": "y", "text": "text"}
    typed = [
        f"{name}={values.get(one.kind) or one.choices[0].split()[0]}"
        for name, one in own.items()
        if not fills_itself(one)
    ]
    return f"Like 785 f {' '.join(typed)} #00123 ad net marks" if typed else _EXAMPLE
