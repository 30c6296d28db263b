"""When keys come, so that background work can keep out of their way."""

import threading
import time

_COUNTING = 5.0
"""Seconds after a fish in which the next is expected."""
_HELD, _LONGEST_FOR_A_FISH, _DRAWING = 1.0, 1.0, 0.005


class Pace:
    def __init__(self) -> None:
        self._key_at: float | None = None
        self._counting_until = 0.0
        self._fish_saved = threading.Event()

    def note_key(self) -> None:
        self._key_at = time.monotonic()

    def note_fish_saved(self) -> None:
        self._counting_until = time.monotonic() + _COUNTING
        self._fish_saved.set()

    def note_other_work(self) -> None:
        self._counting_until = 0.0

    @property
    def any_key_yet(self) -> bool:
        return self._key_at is not None

    def typed_within(self, seconds: float) -> bool:
        return self._key_at is not None and time.monotonic() - self._key_at < seconds

    def give_way(self) -> bool:
        """Holds a background thread back while fish are being counted, and says if it did.

        A long count must not stop a sync, so the thread goes on after a moment: if it can,
        straight after a fish is drawn, when the next key is furthest off.
        """
        if time.monotonic() >= self._counting_until:
            return False
        time.sleep(_HELD)
        self._fish_saved.clear()
        if self._fish_saved.wait(_LONGEST_FOR_A_FISH):
            time.sleep(_DRAWING)
        return True
