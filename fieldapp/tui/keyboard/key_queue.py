"""Keys in the order in which they were typed, however far ahead of the screen they are.

Textual gives each key to the widget that has the focus as it arrives, while Enter or Tab moves
the focus only later. Typed quickly, `12`, Enter, `45` would all go into one field, and a species'
name meant for a dialog would be tallied as fish.
"""

import asyncio
from collections.abc import Awaitable, Callable
from typing import Any, Protocol

from textual import events
from textual.app import App
from textual.message_pump import MessagePump

from fieldapp.tui.keyboard.pit_reader import Scan
from fieldapp.tui.keyboard.terminal import plain_key

Typed = events.Key | events.Paste


class Reader(Protocol):
    def scan_from(self, event: Typed) -> Scan | None:
        """If the key may be the first of a PIT reader's code."""

    async def scanned(self, code: str, garbled: str) -> None: ...


class Keyboard:
    def __init__(
        self, app: App[Any], deliver: Callable[[Typed], Awaitable[bool]], reader: Reader
    ) -> None:
        """`deliver` returns True for a key that has had its whole effect by then."""
        self._app, self._deliver, self._reader = app, deliver, reader
        self._typed: asyncio.Queue[Typed] = asyncio.Queue()

    def take(self, event: Typed) -> None:
        self._typed.put_nowait(event)

    async def caught_up(self) -> None:
        await self._typed.join()

    async def run(self) -> None:
        while True:
            event = await self._typed.get()
            if scan := self._reader.scan_from(event):
                await self._hold_back(scan)
            elif not await self._deliver(event):
                await self._settle()
            self._typed.task_done()

    async def _hold_back(self, scan: Scan) -> None:
        waiting = True
        while waiting:
            try:
                async with asyncio.timeout(scan.patience):
                    event = await self._typed.get()
            except TimeoutError:
                break
            self._typed.task_done()
            # A reader presses Shift for its capitals, which some terminals report as a key.
            key = plain_key(event, into_text=False) if isinstance(event, events.Key) else event
            waiting = key is None or scan.take(key)
        keys, code, garbled = scan.outcome()
        for key in keys:
            if not await self._deliver(key):
                await self._settle()
        if code or garbled:
            await self._reader.scanned(code, garbled)

    async def _settle(self) -> None:
        # A key bubbles up to the app, whose action may post a message that bubbles up again.
        quiet, before = 0, None
        while quiet < 2 and self._app.screen_stack:
            screen, focused = self._app.screen, self._app.focused
            quiet = quiet + 1 if before in (None, (screen, focused)) else 0
            before = (screen, focused)
            for node in (focused or screen).ancestors_with_self:
                await _drained(node)


async def _drained(node: MessagePump) -> None:
    """Wait until a widget has handled all that it was sent so far, or is gone."""
    done = asyncio.get_running_loop().create_future()
    if node.call_later(done.set_result, None):
        while not (await asyncio.wait([done], timeout=0.05))[0] and node.is_attached:
            pass
