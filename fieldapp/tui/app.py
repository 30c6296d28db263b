"""The app: it opens the station, moves between screens and keeps them up to date."""

import gc
import importlib
import time
from collections.abc import Iterable
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, Any, cast

from textual import events
from textual.app import App, SystemCommand
from textual.binding import Binding
from textual.screen import Screen, SystemModalScreen

from fieldapp.station import clock
from fieldapp.station.home import Home
from fieldapp.station.link.backups import cloud_warning
from fieldapp.station.station import Station
from fieldapp.tui.base_app import BaseApp
from fieldapp.tui.keyboard.key_queue import Keyboard, Typed
from fieldapp.tui.keyboard.terminal import (
    Repeats,
    pasted_entries,
    pasted_text,
    plain_key,
    run_screens,
)
from fieldapp.tui.page import Page, key_name, own_bindings
from fieldapp.tui.screens.count import CountScreen
from fieldapp.tui.sounds import Sound
from fieldapp.tui.tag_reader import TagReader
from fieldapp.tui.themes import DAYLIGHT, NIGHT
from fieldapp.tui.view import View
from fieldapp.tui.workers.advice import Adviser
from fieldapp.tui.workers.period_clock import PeriodClock
from fieldapp.tui.workers.syncer import Syncer
from fieldapp.tui.workers.tally import LULL_SECONDS, Tally
from fieldapp.tui.workers.writer import Writer
from schemas.errors import Refusal

if TYPE_CHECKING:
    from fieldapp.tui.dialogs.base import Ask

LOOK_SECONDS = 1.0
_LONGEST_UNSEEN = 5.0
"""Seconds for which unbroken typing may keep the rest of the screen from catching up."""
_PAGES = ("Count", "Sample", "Pinks", "Water", "Day", "Season", "Sync")


class WeirApp(BaseApp):
    TITLE = "fieldapp"
    CSS_PATH = "app.tcss"
    ALLOW_SELECT = False
    BINDINGS = [
        Binding("f1", "app.help", "Help", priority=True),
        *(
            Binding(f"f{n}", f"app.go('{page}')", page, priority=True)
            for n, page in enumerate(_PAGES, 2)
        ),
        Binding(
            "f9",
            "app.ask('day')",
            "Date",
            priority=True,
            tooltip="Work on a past day, or return to today",
        ),
        Binding(
            "f10", "app.ask('who')", "Change who is at the keyboard", show=False, priority=True
        ),
        Binding(
            "ctrl+p",
            "command_palette",
            "All commands, the daylight theme, sound",
            show=False,
            priority=True,
        ),
        Binding("ctrl+q", "quit", "Quit", show=False, priority=True),
    ]

    def __init__(self, home: Home, by: str | None = None, greeting: str = "") -> None:
        super().__init__()
        self.home, self._by, self.greeting = home, by, greeting
        self.keyboard = Keyboard(self, self._deliver, TagReader(self))
        self.repeats = Repeats()
        self.tally, self.syncer = Tally(self), Syncer(self)
        self.period_clock, self.adviser = PeriodClock(self, self.tally), Adviser(self)
        self.clock = self.period_clock
        self._pages: dict[str, Page] = {}
        self._put_aside: dict[Screen[Any], Ask] = {}
        """By page, a dialog that was left for another screen with something typed in it."""
        self._announced: set[str] = set()
        self._asking_date = False
        self._looked_at = self._quit_refused_at = 0.0
        self.register_theme(NIGHT)
        self.register_theme(DAYLIGHT)
        # Assigning the theme would style and lay out the first screen twice.
        self.set_reactive(App.theme, NIGHT.name)
        self.stylesheet.set_variables(self.get_css_variables())
        self.animation_level = "none"
        if home.camp_file.exists():
            station = home.open(by=by)
            self._open(station) if station.has_plan else station.close()

    def _open(self, station: Station) -> None:
        if station.log.recall("daylight"):
            self.theme = DAYLIGHT.name
        self.quiet = station.log.recall("quiet", False)
        self.writer, self.has_station = Writer(self.home, station, self._show, self._alarm), True

    def get_default_screen(self) -> Screen[None]:
        if self.has_station:
            return self._new_count_screen()
        from fieldapp.tui.screens.setting_up import SetUpScreen

        return SetUpScreen(self._by, self._set_up)

    def _new_count_screen(self) -> CountScreen:
        self.clock = self.period_clock
        if not self.writer.view.plan.tower:
            return CountScreen()
        from fieldapp.tui.screens.tower import TowerScreen
        from fieldapp.tui.workers.tower_clock import TowerClock

        self.clock = TowerClock(self, self.tally)
        self.call_later(self.run_worker, self.clock.start, group="tower clock", exclusive=True)
        return TowerScreen(self.clock)

    @property
    def _counts_another_way(self) -> bool:
        """The plan has made a tower of a weir, or a weir of a tower."""
        return bool(self.writer.view.plan.tower) == (self.clock is self.period_clock)

    def on_mount(self) -> None:
        self.run_worker(self.keyboard.run(), group="keyboard")
        if not gc.isenabled():
            self.call_after_refresh(_settle_memory)
        if self.has_station:
            self._begin()

    async def _set_up(self, station: Station) -> None:
        self._open(station)
        await self.push_screen(self._new_count_screen())
        self._begin()

    def _begin(self) -> None:
        self._count_screen: Screen[Any] = self.screen
        self.run_worker(self.tally.run(), group="tally")
        self.run_worker(self.syncer.run(), group="sync")
        self.set_interval(LOOK_SECONDS, self._look)
        self.said = (cloud_warning(self.home.folder) or self.greeting or _FIRST_WORDS, "")
        self._show(self.writer.view)

    def on_unmount(self) -> None:
        if self.has_station:
            self.syncer.stop()
            self.clock.let_go()
            self.writer.close()

    @property
    def _in_front(self) -> Screen[Any] | None:
        """None while the app is closing: keys and jobs may outlast the screens."""
        return next(reversed(self.screen_stack), None)

    # Keys

    async def on_event(self, event: events.Event) -> None:
        if isinstance(event, Typed) and not event.is_forwarded:
            self.last_key_at = time.monotonic()
            self.keyboard.take(event)
        else:
            await super().on_event(event)

    async def _deliver(self, event: Typed) -> bool:
        screen = self._in_front
        into_text = screen is not None and getattr(screen.focused, "takes_text", False)
        if isinstance(event, events.Paste):
            if not into_text:
                self.refuse("Pasted text needs a field to go into. Nothing was entered.")
                return True
            several = screen is not None and getattr(screen.focused, "takes_entries", False)
            event = events.Paste((pasted_entries if several else pasted_text)(event.text))
        elif key := plain_key(event, into_text=into_text):
            self.repeats.note(key.key, event.time)
            event, take_key = key, getattr(screen, "take_key", None)
            if take_key and take_key(key):
                return True
        else:
            return True
        await self.tally.saved()  # Whatever the key does next sees every fish before it.
        if screen is not None and self._in_front is screen:
            await super().on_event(event)
        return False

    # Keeping up

    def _show(self, view: View) -> None:
        self.redraw()
        if view.counts_only or self._in_front is None:
            return
        self._looked_at = clock.system_time()
        news = {*view.changed_keys.values(), *(one.key for one in view.interrupted)}
        if news - self._announced:
            self.ring(Sound.REFUSED)
        self._announced = news
        self.syncer.notice(view)
        self.adviser.notice(view)
        if self._counts_another_way and self.screen is self._count_screen:
            self.call_later(self.action_go, "Count")
        # A dialog over a tally that is under way would swallow its keys. They are held instead.
        if self.last_key_at is None or self.screen is not self._count_screen:
            self._question_date()

    def _alarm(self, words: str) -> None:
        self.alarm = words
        self.ring(Sound.REFUSED)
        self.redraw()

    def _question_date(self) -> bool:
        doubt = self.writer.view.doubt
        if doubt and not self._asking_date:
            self._asking_date = True
            self.call_later(self._confirm_date, doubt)
        return bool(doubt)

    async def _confirm_date(self, doubt: str) -> None:
        from fieldapp.tui.dialogs import questions

        def answered(_: None) -> None:
            self._asking_date = False
            self.tally.save()

        await self.push_screen(await questions.confirm_date(self, doubt), answered)

    def _look(self) -> None:
        """Other programs write to the station too, and midnight comes by itself."""
        typing = self.typed_within(LULL_SECONDS)
        if typing and abs(clock.system_time() - self._looked_at) < _LONGEST_UNSEEN:
            return
        if self.writer.changed_elsewhere() or clock.system_time() // 60 != self._looked_at // 60:
            self.run_worker(self.writer.refresh, group="look", exclusive=True)  # type: ignore[arg-type]

    # Actions

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        busy = not self.has_station or self._asking_date
        # Textual would open a second under the same id, if help lies over the first.
        if action == "command_palette" and any(
            isinstance(one, SystemModalScreen) for one in self.screen_stack
        ):
            return False
        return not (busy and action in ("go", "ask", "command_palette"))

    async def action_go(self, name: str) -> None:
        if self._question_date():
            return
        self.said, self.alarm, self.just_refused = (self._leave_dialog(), ""), "", ""
        while self.screen is not self._count_screen:
            await self.pop_screen()
        if self.writer.browsed_day:
            self.writer.browsed_day = None
            await self.writer.refresh()
        if self._counts_another_way:
            if self.period_clock.running:
                self.warn(await self.period_clock.stop())
            self._count_screen = self._new_count_screen()
            await self.push_screen(self._count_screen)
        if name != "Count" and not (name == "Pinks" and self.writer.view.plan.tower):
            if (page := self._pages.get(name)) and page.outdated and page not in self._put_aside:
                self.uninstall_screen(name)
                await self._pages.pop(name).remove()
            if name not in self._pages:  # Loaded late: charts are slow to import.
                module = importlib.import_module(f"fieldapp.tui.screens.{name.lower()}")
                self._pages[name] = getattr(module, f"{name}Screen")()
                self.install_screen(self._pages[name], name)
            await self.push_screen(name)
        if dialog := self._put_aside.pop(self.screen, None):
            self.said = ("", "")
            await self.push_screen(dialog)
        self.redraw()

    def _leave_dialog(self) -> str:
        """A fish does not wait for a comment. Keeps what was typed, and returns what to say."""
        typed_in = [
            (n, one) for n, one in enumerate(self.screen_stack) if getattr(one, "unfinished", "")
        ]
        if not typed_in:
            return ""
        place, dialog = cast("tuple[int, Ask]", typed_in[-1])
        page = self.screen_stack[place - 1]
        for number, name in enumerate(_PAGES, 2):
            if self._pages.get(name) is page:
                self._put_aside[page] = dialog.again()
                return f"{dialog.unfinished} F{number} goes back to it."
        return f"{dialog.unfinished} It was cancelled."

    def action_help(self) -> None:
        from fieldapp.tui.dialogs.help import show_help

        show_help(self)

    def action_ask(self, question: str) -> None:
        from fieldapp.tui.dialogs import questions

        if not (self.screen.is_modal or self._question_date()):
            self.push_screen({"day": questions.ask_day, "who": questions.ask_who}[question](self))

    async def action_switch(self, setting: str) -> None:
        if setting == "quiet":
            on = self.quiet = not self.quiet
        else:
            on = self.theme != DAYLIGHT.name
            self.theme = DAYLIGHT.name if on else NIGHT.name
        with suppress(Refusal):  # It still holds until the app is closed.
            await self.writer.do(lambda station: station.log.remember(setting, on))

    async def action_quit(self) -> None:
        from fieldapp.tui.dialogs.base import Read

        await self.tally.saved()
        dialogs = (*self.screen_stack, *self._put_aside.values())
        typed = [page.unsaved for page in self._pages.values()]
        typed += [getattr(dialog, "unfinished", "") for dialog in dialogs]
        unsaved = (
            "\n".join(filter(None, (self.tally.held_words, self.clock.unsaved, *typed)))
            if self.has_station
            else ""
        )
        if unsaved and time.monotonic() - self._quit_refused_at > 10:
            self._quit_refused_at = time.monotonic()
            way_out = "To quit all the same, write it in the notebook and press Ctrl+Q again."
            self.push_screen(Read("Not everything is saved", f"{unsaved}\n\n{way_out}"))
        else:
            self.exit()

    def get_system_commands(self, screen: Screen[Any]) -> Iterable[SystemCommand]:
        theme = "Night theme" if self.theme == DAYLIGHT.name else "Daylight theme"
        yield SystemCommand(
            theme, "Black on white is for glare", partial(self.action_switch, "daylight")
        )
        sound = f"Sound for saved entries: turn {'on' if self.quiet else 'off'}"
        yield SystemCommand(
            sound, "Refusals and the clock always ring", partial(self.action_switch, "quiet")
        )
        for owner, bindings in ((screen, own_bindings(screen)), (self, self.keys_everywhere)):
            for one in Binding.make_bindings(bindings):
                if one.description and one.action != "command_palette":
                    title = one.description[0].upper() + one.description[1:]
                    yield SystemCommand(
                        title, key_name(one), partial(self.run_action, one.action, owner)
                    )


_FIRST_WORDS = "F1 explains every screen. Ctrl+P has the daylight theme. Ctrl+Q quits."


def _settle_memory() -> None:
    """What start-up made lives on. Sweeping it again would cost a key tens of milliseconds."""
    gc.freeze()
    gc.enable()


def open_app(home: Home, by: str | None = None, greeting: str = "") -> None:
    app = WeirApp(home, by, greeting)
    run_screens(app)
    if app.failure:
        raise Refusal(app.failure)
