"""The checks that need a person: keys, a chart, sounds and the time, in the screens' own way."""

import asyncio
from datetime import date, timedelta

from textual import events
from textual.app import App, ComposeResult
from textual.containers import Vertical
from textual.content import Content

from fieldapp.doctor import camp
from fieldapp.doctor.findings import Finding
from fieldapp.tui.keyboard.terminal import plain_key
from fieldapp.tui.page import SMALLEST
from fieldapp.tui.sounds import Sound, Speaker
from fieldapp.tui.themes import NIGHT
from fieldapp.tui.widgets.panel import Panel
from schemas.text import joined

KEYS = tuple(f"F{n}" for n in range(1, 11))
_HUMP = (1, 3, 9, 24, 50, 81, 100, 93, 66, 38, 17, 6, 2)


class Tryout(App[None]):
    ENABLE_COMMAND_PALETTE = False
    CSS = """
    Panel { padding: 0 1; }
    #heading, #footer { background: $panel; }
    #asking { height: 9; padding: 1 2; }
    #chart { height: 1fr; }
    """

    def __init__(self) -> None:
        super().__init__()
        self.register_theme(NIGHT)
        self.theme = NIGHT.name
        self._keys: asyncio.Queue[str] = asyncio.Queue()
        self._speaker = Speaker(self.bell)
        self._found: list[Finding] = []
        self._finished = False

    @property
    def findings(self) -> list[Finding]:
        if self.return_code:
            return [*self._found, Finding("By hand", "FAILED", "The screen stopped with an error.")]
        stopped = Finding("By hand", "warning", "Stopped before every key and sound was tried.")
        return self._found + [stopped] * (not self._finished)

    def compose(self) -> ComposeResult:
        yield Panel(id="heading", text="fieldapp doctor")
        yield Panel(id="asking")
        yield Vertical(id="chart")
        yield Panel(id="footer", text="Nothing here is saved. Ctrl+Q stops.")

    def on_mount(self) -> None:
        self.run_worker(self._ask_everything())

    def on_key(self, event: events.Key) -> None:
        if key := plain_key(event, into_text=False):
            self._keys.put_nowait(key.key)

    async def _ask_everything(self) -> None:
        self._found.append(await self._function_keys("before a chart"))
        self._found.append(await self._chart())
        self._found.append(await self._function_keys("after a chart"))
        self._found.append(await self._sounds())
        now = camp.when(camp.laptop_time())
        if not await self._agrees(f"Is it {now}, to within a few minutes?"):
            words = f"It is not {now}. Set the laptop's date, time and time zone."
            self._found.append(Finding("Clock", "FAILED", words))
        self._found.append(self._window())
        self._finished = True
        self.exit()

    def _show(self, question: str, *more: str) -> None:
        self.query_one("#asking", Panel).put([Content.styled(question, "bold $accent"), "", *more])

    async def _agrees(self, question: str, sound: Sound | None = None) -> bool:
        self._show(question, "y yes   n no" + "   r play it again" * bool(sound))
        key = "r"
        while key not in ("y", "n"):
            if sound and key == "r":
                self._speaker.play(sound)
            key = await self._keys.get()
        return key == "y"

    async def _function_keys(self, when: str) -> Finding:
        dead: list[str] = []
        for place, name in enumerate(KEYS):
            done = "  ".join(f"{one} {'NO' if one in dead else 'ok'}" for one in KEYS[:place])
            key = ""
            while key not in (name.lower(), "enter"):
                self._show(
                    f"Press {name} ({when}).",
                    "If nothing happens, try it with Fn held down. If still nothing, press Enter.",
                    f"That key came as {key}." * bool(key),
                    done,
                )
                key = await self._keys.get()
            dead += [name] * (key == "enter")
        if not dead:
            return Finding("Keys", "ok", f"F1 to F10 all arrive, {when}.")
        way_out = (
            "Set Fn Lock, or free the key in the terminal's settings. Ctrl+P has every screen."
        )
        return Finding("Keys", "FAILED", f"{joined(dead)} did not arrive, {when}. {way_out}")

    async def _chart(self) -> Finding:
        # Only now, on the live console, as at F7: it is loading them that could cost the keys.
        import pandas  # noqa: F401

        from fieldapp.tui.widgets.charts import DayChart, Series

        await self.query_one("#chart").mount(chart := DayChart())
        chart.draw([Series({date(2023, 6, 1) + timedelta(n): y for n, y in enumerate(_HUMP)})])
        if await self._agrees("Is there a hump below, drawn in fine dots and not in boxes?"):
            return Finding("Chart", "ok", "It is drawn properly.")
        way_out = "Use a font with Braille patterns, such as Windows Terminal's Cascadia Mono."
        return Finding("Chart", "FAILED", f"It is not drawn properly. {way_out}")

    async def _sounds(self) -> Finding:
        unheard = [
            f'"{sound.meaning}"'
            for sound in Sound
            if not await self._agrees(f'Did you hear {sound.words}, for "{sound.meaning}"?', sound)
        ]
        if not unheard:
            return Finding("Sounds", "ok", f"All {len(Sound)} were heard.")
        way_out = "Turn up the volume, and turn on the system's sounds and the terminal's bell."
        return Finding("Sounds", "FAILED", f"Not heard: {joined(unheard)}. {way_out}")

    def _window(self) -> Finding:
        width, height = self.size
        words = f"{width} columns by {height} rows."
        if width < SMALLEST[0] or height < SMALLEST[1]:
            return Finding("Window", "FAILED", f"{words} Enlarge it to 80 by 24.")
        return Finding("Window", "ok", words)
