"""F1: the screen that is showing, the protocol behind it, and its keys."""

import inspect

from textual.binding import Binding

from fieldapp.tui.base_app import BaseApp
from fieldapp.tui.dialogs.base import Read
from fieldapp.tui.page import key_name, own_bindings


def show_help(app: BaseApp) -> None:
    if isinstance(app.screen, Read):
        app.pop_screen()
        return
    screen = next(one for one in reversed(app.screen_stack) if not one.is_modal)
    paragraphs = [
        " ".join(part.split()) for part in inspect.cleandoc(screen.HELP or "").split("\n\n")
    ]
    for heading, bindings in (
        ("On this screen", own_bindings(screen)),
        ("Everywhere", app.keys_everywhere),
    ):
        keys = [
            f"  {key_name(one):<8}{one.tooltip or one.description}"
            for one in Binding.make_bindings(bindings)
            if one.description
        ]
        if keys:
            paragraphs.append("\n".join([f"{heading}:", *keys]))
    app.push_screen(Read("Help", "\n\n".join(paragraphs)))
