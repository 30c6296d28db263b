"""A column of labelled fields. Enter goes to the next, and on the last one submits."""

import os
from collections.abc import Awaitable, Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, VerticalGroup
from textual.message import Message
from textual.widgets import Input, Static

from fieldapp.station.entering.editing import Field
from fieldapp.tui.keyboard.terminal import ENTRY_MARK
from schemas.errors import Refusal


class Line(Input):
    """A one-row input. Its cursor does not blink: that would wake a laptop on solar power."""

    takes_text = True

    def __init__(
        self, value: str = "", hint: str = "", *, name: str | None = None, id: str | None = None
    ) -> None:
        super().__init__(value, hint, name=name, id=id, classes="line", compact=True)
        self.cursor_blink = False


class EntryLine(Line):
    """Takes an entry at each Enter; or, after a paste, several."""

    takes_entries = True

    async def enter_each(self, save: Callable[[str], Awaitable[str]]) -> str:
        """An entry leaves the line once it is saved, so a refusal leaves just what is not."""
        entries, said = [one.strip() for one in self.value.split(ENTRY_MARK)], ""
        for done, entry in enumerate(entries):
            try:
                said = await save(entry)
            except Refusal as refusal:
                raise Refusal(
                    f"{done} saved. Then: " * bool(done) + str(refusal), refusal.field
                ) from None
            self.value = f" {ENTRY_MARK} ".join(entries[done + 1 :])
        return f"{len(entries)} saved. The last: {said}" if len(entries) > 1 else said


class Once:
    """Asks about an unlikely value once: the same thing entered again is accepted."""

    def __init__(self) -> None:
        self._asked: object = None

    def ask(self, about: object, doubts: Sequence[str]) -> None:
        asked, self._asked = self._asked, about if doubts else None
        if doubts and asked != about:
            raise Unlikely(f"{' '.join(doubts)} Not saved yet: Enter again keeps it.")
        self._asked = None


class Unlikely(Refusal):
    """Leaves the cursor where it is, so that Enter can be pressed again."""


class Form(VerticalGroup):
    BINDINGS = [
        Binding("up", "app.focus_previous", show=False),
        Binding("down", "app.focus_next", show=False),
    ]

    @dataclass
    class Submitted(Message):
        form: "Form"
        values: dict[str, str]

    def __init__(
        self,
        fields: Sequence[Field],
        values: Mapping[str, str] | None = None,
        *,
        id: str | None = None,
        at_once: bool = False,
    ) -> None:
        """`at_once` is for a form whose other fields are filled in: Enter on any submits."""
        super().__init__(id=id)
        self.at_once = at_once
        self.fields = fields
        self.shown = {field.name: (values or {}).get(field.name, "") for field in fields}
        """What the fields hold when nobody has typed in them."""
        self.inputs = {f.name: Line((values or {}).get(f.name, ""), name=f.name) for f in fields}

    def compose(self) -> ComposeResult:
        for field in self.fields:
            with Horizontal(classes="field hinted" if field.hint else "field"):
                yield Static(field.label, classes="label", markup=False)
                yield self.inputs[field.name]
                if field.hint:
                    yield Static(field.hint, classes="hint", markup=False)

    @property
    def values(self) -> dict[str, str]:
        return {name: field.value for name, field in self.inputs.items()}

    @property
    def touched(self) -> bool:
        return self.values != self.shown

    def show(self, values: Mapping[str, str]) -> None:
        """Bring these fields up to date, but for those that a person has typed in."""
        for name in values.keys() & self.inputs.keys():
            if self.inputs[name].value == self.shown[name]:
                self.inputs[name].value = values[name]
            self.shown[name] = values[name]

    def forget_typing(self) -> None:
        self.shown = self.values

    def go_to(self, name: str | None = None) -> None:
        self.screen.set_focus(self.inputs.get(name or "") or next(iter(self.inputs.values())))

    def mark(self, refusal: Refusal | None) -> None:
        """Put the cursor on the field at fault, leaving what was typed in it."""
        faulty = refusal.field if refusal else None
        for name, field in self.inputs.items():
            field.set_class(name == faulty, "faulty")
        if faulty in self.inputs:
            self.go_to(faulty)
            self.inputs[faulty].select_all()

    def on_input_submitted(self, event: Input.Submitted) -> None:
        event.stop()
        names = list(self.inputs)
        following = names[names.index(event.input.name or "") + 1 :]
        if following and not (self.at_once or event.input.has_class("faulty")):
            self.go_to(following[0])
        else:
            self.post_message(self.Submitted(self, self.values))


def typed_path(text: str) -> Path:
    """Windows' "Copy as path" and a dragged file bring quotes with them."""
    return Path(os.path.expanduser(text.strip().strip("\"'")))  # noqa: PTH111 (never raises)
