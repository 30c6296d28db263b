"""What a worker may ask of the app that it runs in."""

from collections.abc import Awaitable, Callable
from typing import Any, Protocol

from textual.timer import Timer

from fieldapp.station.home import Home
from fieldapp.tui.sounds import Sound
from fieldapp.tui.workers.writer import Writer


class Host(Protocol):
    home: Home
    writer: Writer

    def say(self, text: str, *, saved: bool = False) -> None: ...

    def refuse(self, why: object) -> None: ...

    def warn(self, words: str) -> None: ...

    def ring(self, sound: Sound) -> None: ...

    def redraw(self) -> None: ...

    def typed_within(self, seconds: float) -> bool: ...

    def set_timer(self, delay: float, callback: Callable[[], None]) -> Timer: ...

    def run_worker(
        self,
        work: Awaitable[Any] | Callable[[], Awaitable[Any]],
        *,
        group: str = ...,
        exit_on_error: bool = ...,
        exclusive: bool = ...,
    ) -> object: ...
