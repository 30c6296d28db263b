"""What every screen may ask of the app that it is in."""

import asyncio
import time
from contextvars import Context, copy_context
from functools import cached_property

from textual.binding import Binding

from fieldapp.tui.failures import ExplainingApp
from fieldapp.tui.keyboard.terminal import Repeats
from fieldapp.tui.sounds import BEAT, Sound, Speaker
from fieldapp.tui.workers.advice import Adviser
from fieldapp.tui.workers.guided_clock import GuidedClock
from fieldapp.tui.workers.period_clock import PeriodClock
from fieldapp.tui.workers.syncer import Syncer
from fieldapp.tui.workers.tally import Tally
from fieldapp.tui.workers.writer import Writer
from schemas.text import one_line

REFUSAL_SECONDS = 5.0
"""For which a refusal stays on the Count screen, whatever is tallied after it."""


class BaseApp(ExplainingApp):
    writer: Writer
    repeats: Repeats
    tally: Tally
    syncer: Syncer
    period_clock: PeriodClock
    clock: GuidedClock
    """The station's: a tower's, or else the period clock."""
    adviser: Adviser

    has_station = False
    """Until the first run has made one, there is no `writer`."""
    greeting = ""
    """Shown at the start and on the Sync screen: the demo's address and sign-in."""
    quiet = False
    """No sound for what is accepted. Refusals and the period clock always ring."""
    said: tuple[str, str] = ("", "")
    """The message line, and its kind: saved, refused, warned or none."""
    just_refused = ""
    """Kept for a while: whoever hears a refusal in mid-tally looks up several fish later."""
    alarm = ""
    """Stands before every message until the person goes to a screen."""

    last_key_at: float | None = None

    _ringing_until = 0.0
    _forgetting: asyncio.TimerHandle | None = None
    _drawing_soon = False
    _drawing_context: Context | None = None

    def on_load(self) -> None:
        # Textual finds the app by a context variable, which a call from another thread lacks.
        self._drawing_context = copy_context()

    @property
    def keys_everywhere(self) -> list[Binding]:
        """A tower has no Pinks screen."""
        tower = self.has_station and self.writer.view.plan.tower
        every = Binding.make_bindings(self.BINDINGS)
        return [one for one in every if not (tower and one.description == "Pinks")]

    def typed_within(self, seconds: float) -> bool:
        return self.last_key_at is not None and time.monotonic() - self.last_key_at < seconds

    def say(self, text: str, *, saved: bool = False) -> None:
        """`saved` is for after a commit, and is heard."""
        self.said = (one_line(text), "saved" if saved else "")
        if saved and not self.quiet:
            self.ring(Sound.SAVED)
        self.redraw()

    def refuse(self, why: object) -> None:
        """Something was not done."""
        self.just_refused = one_line(str(why))
        if self._forgetting:
            self._forgetting.cancel()
        self._forgetting = asyncio.get_running_loop().call_later(REFUSAL_SECONDS, self._forget)
        self._call_out(self.just_refused, "refused")

    def warn(self, words: str) -> None:
        """Something was done, or has happened, that the person must look at."""
        self._call_out(one_line(words), "warned")

    def _forget(self) -> None:
        self.just_refused = ""
        self.redraw()

    def _call_out(self, words: str, kind: str) -> None:
        """For a key that is held down, it is not heard at every repeat."""
        self.said = (words, kind)
        if self.repeats.held == 1 or time.monotonic() > self._ringing_until:
            self._ringing_until = time.monotonic() + 5 * BEAT
            self.ring(Sound.REFUSED)
        self.redraw()

    def ring(self, sound: Sound) -> None:
        self._speaker.play(sound)

    @cached_property
    def _speaker(self) -> Speaker:
        return Speaker(self.bell)

    def redraw(self) -> None:
        """Once, however often it is asked for in one turn of the event loop."""
        if not self._drawing_soon:
            self._drawing_soon = True
            asyncio.get_running_loop().call_soon(self._draw, context=self._drawing_context)

    def _draw(self) -> None:
        self._drawing_soon = False
        try:
            for screen in self.screen_stack[-2:]:  # A dialog shows the page beneath it.
                if (draw := getattr(screen, "draw", None)) and screen.is_current:
                    draw()
        except Exception as error:  # Or the event loop would only print it, behind the screen.
            self._handle_exception(error)
