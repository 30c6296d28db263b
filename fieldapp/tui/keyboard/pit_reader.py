"""Telling a PIT reader's typing from a person's. The `3c` that begins a code is not three coho."""

import re
from dataclasses import dataclass, field

from textual import events

from schemas.pit_codes import pit_code

PAUSE_SECONDS = 0.5
"""A reader types dozens of keys in this time. So this long after `3c`, it was a person."""
STALL_SECONDS = 2.0
"""How long the rest of what is surely a code may take, as over a poor Bluetooth link."""
_LONGEST = 24
_DOTTED = re.compile(r"[0-9a-f]{3}[._]([0-9a-f]{10}|[0-9]{12})$")
_SURELY = re.compile(r"[0-9a-f]{3}[._]")
_OLD_CODE = re.compile(r"[0-9a-f]{10}")


@dataclass
class Scan:
    """Keys from a digit on, held back until it is plain whose they are."""

    species_keys: str
    keys: list[events.Key] = field(default_factory=list)
    others: list[events.Key | events.Paste] = field(default_factory=list)
    """Those that can be no part of a code, such as a fish keyed while the reader types."""
    ending: events.Key | None = None
    """The Enter or Tab with which a reader ends."""

    @property
    def text(self) -> str:
        return "".join(key.character or "" for key in self.keys).lower()

    @property
    def patience(self) -> float:
        unfinished = _SURELY.search(self.text) and not _DOTTED.search(self.text)
        return STALL_SECONDS if unfinished else PAUSE_SECONDS

    def take(self, event: events.Key | events.Paste) -> bool:
        """False once there is no more to wait for."""
        if isinstance(event, events.Key) and event.key in ("enter", "tab"):
            self.ending = event
            return False
        character = (event.character or "").lower() if isinstance(event, events.Key) else ""
        if isinstance(event, events.Key) and re.fullmatch("[0-9a-f._]", character):
            self.keys.append(event)
            return len(self.keys) < _LONGEST
        self.others.append(event)
        return character.isalpha() and self.patience == STALL_SECONDS

    def outcome(self) -> tuple[list[events.Key | events.Paste], str, str]:
        """The keys that were a person's; any code; and anything that was neither."""
        text = self.text
        if found := _DOTTED.search(text):
            lead = text[: found.start()]
            ours = self.keys[: len(lead)] if self._is_tally(lead) else []
            return [*ours, *self.others], pit_code(found[0]) or "", "" if ours else lead
        whole = pit_code(text) or (text.upper() if _OLD_CODE.fullmatch(text) else "")
        if whole and (self.ending or not self._is_tally(text)):
            return self.others, whole, ""
        if self._is_tally(text) or re.fullmatch(r"[0-9._]{1,7}", text):
            return [*self.keys, *self.others, *filter(None, [self.ending])], "", ""
        return self.others, "", text

    def _is_tally(self, text: str) -> bool:
        *numbers, rest = re.split(f"[{self.species_keys}]", text) if self.species_keys else [text]
        return all(re.fullmatch("[0-9]{0,6}", one) for one in (*numbers, rest))
