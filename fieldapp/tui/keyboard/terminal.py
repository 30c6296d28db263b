"""What a terminal sends, made the same on every terminal; and keys that are held down."""

import codecs
import re
import sys
from functools import partial
from typing import Any

from textual import events
from textual.app import App

from fieldapp.tui.keyboard.shells import no_shells

_MODIFIER = re.compile(
    r"(.*\+)?((left|right)_(shift|control|alt|super|hyper|meta)|(caps|num|scroll)_lock|iso_level.*)"
)
_KEYPAD = {"subtract": "-", "add": "+", "decimal": "."}
ENTRY_MARK = "¶"
"""Parts the entries of a paste of several lines, on a line that takes one at a time."""

_REPEAT_GAP = 0.1
"""Seconds. Keyboards repeat 11 to 30 times a second, which no finger keeps up."""
_REPEAT_DELAY = (0.2, 0.7)
"""Seconds between a key going down and its first repeat."""
_HELD_FROM = 12


def plain_key(event: events.Key, *, into_text: bool) -> events.Key | None:
    """None for Shift or Caps Lock alone, which the kitty keyboard protocol reports as keys.

    Capitals are small letters except in text, so that Caps Lock never disables a screen.
    """
    if _MODIFIER.fullmatch(event.key):
        return None
    character = event.character or _KEYPAD.get(event.key)
    if shifted := re.fullmatch(r"shift\+([a-z])", event.key):
        character = shifted[1].upper()
    if character and character.isalpha() and len(character) == 1:
        if event.key.lower() not in (character.lower(), f"shift+{character.lower()}"):
            return event
        character = character if into_text else character.lower()
        return events.Key(character, character)
    return event if character == event.character else events.Key(event.key, character)


def pasted_text(text: str) -> str:
    """Textual's input would keep only the first line."""
    return (
        " ".join(filter(None, (line.strip() for line in text.splitlines())))
        if re.search("[\r\n]", text)
        else text
    )


def pasted_entries(text: str) -> str:
    """A line that begins with a number is another entry; any other goes on with the last."""
    return pasted_text(re.sub(r"(?<=\S)\s*[\r\n]\s*(?=-?[0-9])", f" {ENTRY_MARK} ", text))


class Repeats:
    """Tells a key that is held down from one that is tapped, by when its presses came."""

    def __init__(self) -> None:
        self._key, self._at, self._gap, self._run = "", 0.0, 0.0, 0

    def note(self, key: str, at: float) -> None:
        gap = at - self._at if key == self._key else float("inf")
        if gap > _REPEAT_GAP:
            self._run = 1
        else:  # The press that began the repeats is one of them.
            self._run += 1 + (self._run == 1 and _REPEAT_DELAY[0] <= self._gap <= _REPEAT_DELAY[1])
        self._key, self._at, self._gap = key, at, gap

    @property
    def held(self) -> int:
        """How many presses the latest key has made by being held; 1 if it is not."""
        return self._run if self._run >= _HELD_FROM else 1


def run_screens(app: App[Any]) -> None:
    """Every app is run through here, so that nothing takes its keys away."""
    _survive_bad_bytes()
    with no_shells():
        app.run()


def _survive_bad_bytes() -> None:
    """Textual decodes a POSIX terminal strictly, with no option: one stray byte ends the app.

    Catching the error would lose the keys that came with that byte, or the rest of a paste.
    """
    if sys.platform != "win32":
        from textual.drivers import linux_driver

        lenient = partial(codecs.getincrementaldecoder("utf-8"), errors="replace")
        vars(linux_driver)["getincrementaldecoder"] = lambda _: lenient
