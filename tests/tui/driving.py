"""Driving the app by keys, as fast as they can be sent, and reading its screen."""

import asyncio
import math
import re
import time
from contextlib import asynccontextmanager
from unittest.mock import patch

from textual import events
from textual.keys import _character_to_key

from fieldapp.tui.app import WeirApp
from fieldapp.tui.workers import guided_clock


class Crew:
    def __init__(self, app, pilot):
        self.app, self.pilot = app, pilot

    async def type(self, keys):
        """Characters, with named keys in angle brackets: `"<f3>785 f<enter>"`. All in one burst."""
        for name, character in re.findall(r"<([a-z0-9+]{2,})>|(.)", keys):
            key = name or _character_to_key(character)
            self.app.post_message(events.Key(key, character or None))
        await self.settled()

    async def paste(self, text):
        self.app.post_message(events.Paste(text))
        await self.settled()

    async def wait_until(self, clock, when):
        """Time passes with the laptop awake, where `clock.set` alone is a sleep."""
        with patch.object(guided_clock, "ASLEEP_SECONDS", math.inf):
            clock.set(when)
            await self.until(
                lambda: not self.app.clock.running or self.app.clock._ticked == clock()
            )

    async def settled(self):
        await self.pilot.pause(0)
        await asyncio.wait_for(self.app.keyboard.caught_up(), 120)
        await self.app.tally.saved()
        await self.pilot.pause(0.01)

    @property
    def screen(self):
        """What a person sees."""
        return "\n".join(
            strip.text.rstrip() for strip in self.app.screen._compositor.render_strips()
        )

    async def sees(self, text, seconds=60):
        """Wait for `text`, wherever its lines happen to be broken."""
        wanted = " ".join(text.split())
        await self.until(
            lambda: wanted in " ".join(re.sub("[│┃]", " ", self.screen).split()), text, seconds
        )

    async def until(self, check, what="it", seconds=60):
        deadline = time.monotonic() + seconds
        while not check():
            assert time.monotonic() < deadline, f"never saw {what!r} on\n{self.screen}"
            await asyncio.sleep(0.03)


@asynccontextmanager
async def crew_at(home, size=(80, 24)):
    app = WeirApp(home)
    async with app.run_test(size=size) as pilot:
        crew = Crew(app, pilot)
        await crew.settled()
        yield crew
