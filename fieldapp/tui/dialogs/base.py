"""The three kinds of dialog: fill in, pick one, read."""

from collections.abc import Awaitable, Callable, Mapping, Sequence

from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import VerticalGroup, VerticalScroll
from textual.content import Content
from textual.screen import ModalScreen
from textual.widgets import Input, OptionList, Static

from fieldapp.station.entering.editing import Field
from fieldapp.station.entering.recording import Changed
from fieldapp.tui.base_app import BaseApp
from fieldapp.tui.sounds import Sound
from fieldapp.tui.widgets.form import Form, Line
from schemas.errors import Refusal
from schemas.text import one_line, printable

Submit = Callable[[dict[str, str]], Awaitable[str | None]]
"""Does what was asked, or raises a Refusal. What it returns is announced as saved."""


class Dialog(ModalScreen[None]):
    app: BaseApp
    BINDINGS = [Binding("escape", "dismiss", show=False)]

    def box(self, title: str, keys: str) -> VerticalGroup:
        box = VerticalGroup(classes="dialog")
        box.border_title, box.border_subtitle = Content(one_line(title)), Content(keys)
        return box

    def complain(self, refusal: Refusal) -> None:
        complaint = self.query_one(".complaint", Static)
        complaint.update(f"! {one_line(str(refusal))}")
        complaint.border_title, complaint.display = " REFUSED ", True
        self.app.ring(Sound.REFUSED)


def text(words: str, classes: str = "words") -> Static:
    return Static(printable(words), markup=False, classes=classes)


class Ask(Dialog):
    def __init__(
        self,
        title: str,
        fields: Sequence[Field],
        submit: Submit,
        values: Mapping[str, str] | None = None,
        intro: str = "",
        start_at: str | None = None,
        then: Callable[[], object] | None = None,
        catch_up: Callable[[Changed], Mapping[str, str]] | None = None,
        at_once: bool = False,
    ) -> None:
        """`catch_up` is for when what is being edited has changed: it gives the fields anew."""
        super().__init__()
        self.catch_up = catch_up
        self._heading, self._intro, self._submit = title, intro, submit
        self._start_at, self._then = start_at, then
        self.form = Form(fields, values, at_once=at_once)

    @property
    def unfinished(self) -> str:
        return f'"{one_line(self._heading)}" is not saved.' if self.form.touched else ""

    def again(self) -> "Ask":
        """The same dialog with the same typing, for when this one has been taken down."""
        twin = Ask(
            self._heading, self.form.fields, self._submit, self.form.values, self._intro,
            self._start_at, self._then, self.catch_up, self.form.at_once,
        )  # fmt: skip
        twin.form.shown = self.form.shown
        return twin

    def introduce(self, intro: str) -> None:
        self._intro = intro
        self.query_one(".intro Static", Static).update(printable(intro))

    def compose(self) -> ComposeResult:
        keys = "Enter: next, then save" if len(self.form.fields) > 1 else "Enter: done"
        keys = "Enter: done   Tab: the other fields" if self.form.at_once else keys
        with self.box(self._heading, f"{keys}   Esc: cancel"):
            if self._intro:
                with VerticalScroll(classes="intro", can_focus=False):
                    yield text(self._intro)
            yield self.form
            yield text("", "complaint")

    def on_mount(self) -> None:
        self.form.go_to(self._start_at)

    async def on_form_submitted(self, event: Form.Submitted) -> None:
        try:
            said = await self._submit(event.values)
        except Refusal as refusal:
            self.form.mark(refusal)
            if isinstance(refusal, Changed) and self.catch_up:
                self._show_anew(self.catch_up(refusal))
            self.complain(refusal)
            return
        if self.is_active:
            self.dismiss()
        if said:
            self.app.say(said, saved=True)
        if self._then:
            self._then()

    def _show_anew(self, now: Mapping[str, str]) -> None:
        form = self.form
        for field in form.fields:  # Two people who each began a comment keep both.
            typed, theirs = form.inputs[field.name].value, now.get(field.name, "")
            is_prose = field.name in ("comment", "note") and not form.shown[field.name]
            if is_prose and typed and theirs and theirs not in typed:
                form.inputs[field.name].value = f"{theirs} {typed}"
        form.show(now)
        form.go_to()


class Pick(Dialog):
    """A list to choose from; with `search`, one that narrows as a person types."""

    BINDINGS = [
        Binding("up", "move(-1)", show=False),
        Binding("down", "move(1)", show=False),
    ]

    def __init__(
        self,
        title: str,
        choices: Sequence[str],
        chosen: Callable[[int], object],
        intro: str = "",
        search: Callable[[str], Sequence[int]] | None = None,
    ) -> None:
        super().__init__()
        self._heading, self._intro, self._choices = title, intro, choices
        self._chosen, self._search = chosen, search
        self._listed: Sequence[int] = ()

    def compose(self) -> ComposeResult:
        with self.box(self._heading, "Arrows and Enter: choose   Esc: cancel"):
            if self._intro:
                with VerticalScroll(classes="intro", can_focus=False):
                    yield text(self._intro)
            if self._search:
                yield Line(hint="Type to find")
            yield OptionList(compact=True)

    def on_mount(self) -> None:
        self._list(self._search("") if self._search else range(len(self._choices)))
        self.set_focus(self.query("Input, OptionList").first())

    def on_input_changed(self, event: Input.Changed) -> None:
        if self._search:
            self._list(self._search(event.value))

    def on_input_submitted(self) -> None:
        if (place := self.query_one(OptionList).highlighted) is None:
            self.app.ring(Sound.REFUSED)
        else:
            self._choose(place)

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self._choose(event.option_index)

    def action_move(self, step: int) -> None:
        options = self.query_one(OptionList)
        options.action_cursor_down() if step > 0 else options.action_cursor_up()

    def _list(self, places: Sequence[int]) -> None:
        self._listed, options = places, self.query_one(OptionList)
        options.set_options(Content(one_line(self._choices[place])) for place in places)
        options.highlighted = 0 if places else None

    def _choose(self, place: int) -> None:
        self.dismiss()
        self.app.call_later(self._chosen, self._listed[place])


class Read(Dialog):
    BINDINGS = [
        Binding("enter", "dismiss", show=False),
        Binding("c", "copy", show=False),
    ]

    def __init__(self, title: str, words: str) -> None:
        super().__init__()
        self._heading, self._words = title, words

    def compose(self) -> ComposeResult:
        with (
            self.box(self._heading, "Arrows: scroll   c: copy   Enter: close").add_class("whole"),
            VerticalScroll(),
        ):
            yield text(self._words.rstrip())

    def action_copy(self) -> None:
        self.app.copy_to_clipboard(printable(self._words))
