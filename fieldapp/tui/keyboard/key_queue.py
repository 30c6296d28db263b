"""Keys in the order in which they were typed, however far ahead of the screen they are.

Textual gives each key to the widget that has the focus as it arrives, while Enter or Tab moves
the focus only later. Typed quickly, `12`, Enter, `45` would all go into one field, and a species'
name meant for a dialog would be tallied as fish.
"""

import asyncio
from collections.abc import Awaitable, Callable
from typing import Any

from textual import events
from textual.app import App
from textual.message_pump import MessagePump

Typed = events.Key | events.Paste


class Keyboard:
    def __init__(self, app: App[Any], deliver: Callable[[Typed], Awaitable[bool]]) -> None:
        """`deliver` returns True for a key that has had its whole effect by then."""
        self._app, self._deliver = app, deliver
        self._typed: asyncio.Queue[Typed] = asyncio.Queue()

    def take(self, event: Typed) -> None:
        self._typed.put_nowait(event)

    async def caught_up(self) -> None:
        await self._typed.join()

    async def run(self) -> None:
        while True:
            event = await self._typed.get()
            if not await self._deliver(event):
                await self._settle()
            self._typed.task_done()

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
