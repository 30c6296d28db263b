"""The frame that every screen shares: header, message line and keys."""

from collections.abc import Callable, Iterable
from typing import Any

from textual import events, on
from textual.app import ComposeResult
from textual.binding import Binding
from textual.content import Content
from textual.screen import Screen
from textual.style import Style

from fieldapp.station.station import Station
from fieldapp.tui.base_app import BaseApp
from fieldapp.tui.view import View
from fieldapp.tui.widgets.panel import Area, Panel
from fieldapp.tui.workers.writer import Writer
from schemas import dates
from schemas.errors import Refusal
from schemas.text import plural

SMALLEST = (80, 24)


def key_hints(bindings: Iterable[Any]) -> Content:
    """A row of the keys that are to be shown, each of which can be clicked."""
    hints = [
        Content.assemble((key_name(binding), "bold $accent"), " ", binding.description).stylize(
            Style.from_meta(
                {"@click": binding.action if "." in binding.action else f"screen.{binding.action}"}
            )
        )
        for binding in Binding.make_bindings(bindings)
        if binding.show
    ]
    return Content("  " if sum(map(len, hints)) + 2 * len(hints) <= SMALLEST[0] else " ").join(
        hints
    )


def own_bindings(screen: object) -> list[Any]:
    """A page's keys, without those that Textual gives every screen."""
    kinds = (kind for kind in type(screen).__mro__ if issubclass(kind, Page))
    return [binding for kind in kinds for binding in vars(kind).get("BINDINGS", [])]


def key_name(binding: Binding) -> str:
    name = binding.key_display or {"escape": "Esc"}.get(binding.key, binding.key)
    return name if len(name) == 1 else name[0].upper() + name[1:]


class Page(Screen[None]):
    HELP = ""
    """What F1 says: the screen, and the protocol behind it. Blank lines part paragraphs."""
    KEEPS_REFUSALS = False
    """Whether a refusal stays in sight for a while after later keys have been accepted."""

    app: BaseApp

    @property
    def writer(self) -> Writer:
        return self.app.writer

    @property
    def view(self) -> View:
        return self.writer.view

    @property
    def unsaved(self) -> str:
        """What has been typed here that quitting would lose."""
        return ""

    @property
    def outdated(self) -> bool:
        """The plan has changed so that the page must be laid out anew."""
        return False

    def body(self) -> ComposeResult:
        yield from ()

    def show(self, view: View) -> None:
        """Redraw. Called whenever anything may have changed, so keep it cheap."""

    def compose(self) -> ComposeResult:
        yield Panel(id="header")
        with Area(id="body"):
            yield from self.body()
        yield Panel(id="message")
        if hints := key_hints(own_bindings(self)):
            yield Panel(id="keys", text=hints)
        yield Panel(id="footer", text=key_hints(self.app.keys_everywhere))

    @on(events.Mount)
    def _mounted(self) -> None:
        self.call_next(self._first_draw)

    @on(events.ScreenResume)
    def _resumed(self, event: events.ScreenResume) -> None:
        # The first time, every widget has only just been styled.
        event.refresh_styles, self._shown = event.refresh_styles and self._shown, True

    @on(events.ScreenResume)
    @on(events.Resize)
    def _draw_again(self) -> None:
        self.call_after_refresh(self.draw)  # By then the panels know their sizes.
        self.draw()

    def say(self, text: str, *, saved: bool = False) -> None:
        self.app.say(text, saved=saved)

    def refuse(self, why: object) -> None:
        self.app.refuse(why)

    async def save(self, job: Callable[[Station], str]) -> bool:
        """Run a job that returns what to say once it is committed. False if it was refused."""
        try:
            self.say(await self.writer.do(job), saved=True)
        except Refusal as refusal:
            self.refuse(refusal)
            return False
        return True

    _ready = _shown = False
    _message = ("", "")

    def _first_draw(self) -> None:
        self._ready = True
        self.draw()

    def draw(self) -> None:
        if not (self._ready and self.is_attached and self.display and self.app.is_running):
            return  # Its widgets are not there yet, or are being taken down.
        view = self.view
        header, message = self.query_one("#header", Panel), self.query_one("#message", Panel)
        if not view.counts_only or self.app.clock.running:
            header.put([self._header(view)])
            header.set_class(not view.is_today, "past")
        (title, words), (old_title, old_words) = self._to_say(view), self._message
        if (title, words) != self._message:
            wraps = max(len(words), len(old_words)) >= self.size.width - 2
            message.put([words], layout=wraps or bool(title or old_title))
            message.set_class(bool(title), "refused")
            message.retitle(title and f" {title} ")
            self._message = title, words
        self.show(view)

    def _to_say(self, view: View) -> tuple[str, str]:
        """The message; and, if it must not be missed, the title of a box to put it in."""
        app, (text, kind) = self.app, self.app.said
        if held := app.tally.held_words:
            return "NOT SAVED", f"! {held}"
        if view.file_error:
            return "ATTENTION", f"! {view.file_error}"
        if app.alarm:
            return "ATTENTION", f"! {app.alarm} F2 clears this. {text}"
        if view.doubt:
            return "ATTENTION", f"! {view.doubt} Confirm the date with F9."
        if kind in ("refused", "warned"):
            return "REFUSED" if kind == "refused" else "ATTENTION", f"! {text}"
        if self.KEEPS_REFUSALS and app.just_refused:
            return "REFUSED A MOMENT AGO", f"! {app.just_refused}\nSince then: {text}"
        return "", text

    def _header(self, view: View) -> Content:
        width, height = self.app.size
        if width < SMALLEST[0] or height < SMALLEST[1]:
            return Content.styled(
                f"Enlarge the window: {width}x{height}, needs 80x24", "bold reverse"
            )
        when = dates.long(view.day) if view.is_today else f"NOT TODAY: {dates.long(view.day)}"
        conflicts = sum(problem.is_conflict for problem in view.problems)
        state = self.app.clock.brief(view) or (
            f"INTERRUPTED: {'F2' if view.plan.tower else 'F4'}"
            if view.interrupted
            else plural(conflicts, "conflict").upper()
            if conflicts
            else self.app.syncer.brief or view.sync.brief
        )
        middle = f"  {when}  {view.author[:10]} (F10)"
        room = width - 4 - len(middle) - len(state)
        name = Content(("MADE UP " if view.plan.made_up else "") + view.plan.name).truncate(
            max(room, 0), ellipsis=True
        )
        gap = " " * (width - 2 - name.cell_length - len(middle) - len(state))
        return Content.assemble(name.stylize("bold"), middle, gap, state)


class SubPage(Page):
    """A page that is opened from another."""

    BINDINGS = [Binding("escape", "back", "back")]

    def action_back(self) -> None:
        self.say("")
        self.dismiss()
