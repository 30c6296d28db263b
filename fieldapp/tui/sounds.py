"""What the crew hears: tones on Windows, and the terminal's bell elsewhere.

Windows Terminal plays at most one bell a second, so there three bells would sound like one.
"""

import asyncio
import sys
import threading
from collections.abc import Callable
from enum import Enum
from queue import SimpleQueue

BEAT = 0.18
"""Seconds. Terminals run bells together that come any closer."""
_DRAWN = 0.02  # Too short to hear, and the fish is on the screen before the terminal is rung.


class Sound(Enum):
    """What it is for, its bells, and its tones: in words, then as hertz and milliseconds."""

    SAVED = "saved", 1, "one short high tone", ((1320, 90),)
    REFUSED = "refused", 3, "three low tones", ((392, 170), (311, 170), (392, 320))
    START = "a timed count starts", 2, "two tones, rising", ((660, 220), (990, 450))
    END = "a timed count ends", 2, "two long tones, falling", ((990, 450), (660, 700))

    def __init__(
        self, meaning: str, bells: int, tune: str, tones: tuple[tuple[int, int], ...]
    ) -> None:
        self.meaning, self.bells, self.tune, self.tones = meaning, bells, tune, tones

    @property
    def words(self) -> str:
        """What it sounds like on this system."""
        rung = ("one bell", "two bells", "three bells")[self.bells - 1]
        return self.tune if sys.platform == "win32" else rung


class Speaker:
    def __init__(self, bell: Callable[[], None]) -> None:
        self._bell = bell
        self._queue: SimpleQueue[Sound] | None = None
        self._waiting: set[Sound] = set()

    def play(self, sound: Sound) -> None:
        """Returns at once. A sound waits its turn only once, so a fast tally builds no backlog."""
        loop = asyncio.get_running_loop()
        if sys.platform != "win32":
            self._ring(sound, loop)
        elif sound not in self._waiting:
            if self._queue is None:
                self._queue = SimpleQueue()
                threading.Thread(target=self._beep, args=(self._queue, loop), daemon=True).start()
            self._waiting.add(sound)
            self._queue.put(sound)

    def _ring(self, sound: Sound, loop: asyncio.AbstractEventLoop) -> None:
        for beat in range(sound.bells):
            loop.call_later(_DRAWN + beat * BEAT, self._bell)

    def _beep(self, queue: SimpleQueue[Sound], loop: asyncio.AbstractEventLoop) -> None:
        """In a thread of its own, since a beep returns only when it is over."""
        if sys.platform == "win32":
            import winsound

            while True:
                self._waiting.discard(sound := queue.get())
                try:
                    for hertz, milliseconds in sound.tones:
                        winsound.Beep(hertz, milliseconds)
                except RuntimeError:  # Windows could not play it. The terminal still may.
                    if not loop.is_closed():
                        loop.call_soon_threadsafe(self._ring, sound, loop)
