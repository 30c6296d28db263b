"""What the hard date and composition screens share: a worker, tabs, options and a report."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import VerticalScroll
from textual.content import Content
from textual.style import Style

from fieldapp.reports.tables import Table
from fieldapp.station.entering.editing import Field
from fieldapp.station.station import Station
from fieldapp.tui.dialogs.base import Ask
from fieldapp.tui.page import SubPage
from fieldapp.tui.view import View
from fieldapp.tui.widgets.charts import DayChart, Series
from fieldapp.tui.widgets.form import typed_path
from fieldapp.tui.widgets.panel import Panel
from fieldapp.tui.workers.writer import in_background
from schemas.errors import Refusal
from schemas.text import printable


@dataclass(frozen=True)
class Tab:
    lines: Sequence[Content]
    series: Sequence[Series] = ()


@dataclass(frozen=True)
class Worked:
    heading: str
    tabs: Mapping[str, Tab]
    file_name: str
    files: Callable[[], Mapping[str, bytes]]
    """The reports, by the ending of their names. Slow."""
    adopt: Callable[[], None] | None = None


def prose(sentences: Iterable[str], cautions: Iterable[str] = ()) -> list[Content]:
    return [
        *(Content(printable(sentence)) for sentence in sentences),
        *(Content.styled(f"Note: {printable(one)}", "$text-warning") for one in cautions),
    ]


def tabled(*tables: Table) -> list[Content]:
    lines = []
    for table in tables:
        caption = Content.styled(printable(table.caption), "bold")
        lines += [Content(), caption, Content(table.text()), *prose(table.notes)]
    return lines[1:]


class AnalysisScreen(SubPage):
    OPTIONS: ClassVar[Sequence[Field]]
    AUTO_FOCUS = "#text"
    BINDINGS = [
        Binding("o", "options", "options"),
        Binding("w", "write", "write report"),
        Binding("left", "turn(-1)", "previous tab", show=False, priority=True),
        Binding("right", "turn(1)", "next tab", show=False, priority=True),
        *(Binding(str(n), f"tab({n - 1})", show=False) for n in range(1, 7)),
    ]
    DEFAULT_CSS = """
    AnalysisScreen #heading { height: auto; padding: 0 1; text-style: bold; }
    AnalysisScreen #text { height: 1fr; padding: 0 0 0 1; scrollbar-gutter: stable; }
    AnalysisScreen #text.legend { height: auto; }
    """

    def __init__(self, typed: dict[str, str]) -> None:
        super().__init__()
        self._typed, self._tab = typed, 0
        self._waiting = ""
        self.worked: Worked | None = None

    def job(self, typed: Mapping[str, str]) -> Callable[[Station], Worked]:
        """Refuses options that make no sense at once; what it returns is the slow part."""
        raise NotImplementedError

    def body(self) -> ComposeResult:
        yield Panel(id="heading")
        yield Panel(id="tabs")
        with VerticalScroll(id="text"):
            yield Panel(id="lines")
        yield DayChart()

    def on_mount(self) -> None:
        self.start()

    def start(self) -> None:
        self.worked, self._waiting = None, "Working..."
        self.run_worker(self._work(self._typed), exclusive=True)
        self.draw()

    async def _work(self, typed: Mapping[str, str]) -> None:
        try:
            self.worked = await self.writer.aside(self.job(typed))
        except Refusal as refusal:
            self._waiting = f"{refusal}\n\nPress o to change the options."
        self.draw()

    def show(self, view: View) -> None:
        tabs = self.worked.tabs if self.worked else {}
        place = min(self._tab, len(tabs) - 1)
        tab = list(tabs.values())[place] if tabs else Tab(prose([self._waiting]))
        names = (
            Content.styled(f" {n + 1} {name} ", "bold reverse" if n == place else "").stylize(
                Style.from_meta({"@click": f"screen.tab({n})"})
            )
            for n, name in enumerate(tabs)
        )
        self.query_one("#heading", Panel).put(
            prose([self.worked.heading if self.worked else self.title or ""])
        )
        self.query_one("#tabs", Panel).put([Content(" ").join(names)])
        self.query_one("#lines", Panel).put(tab.lines, layout=True)
        self.query_one("#text").set_class(bool(tab.series), "legend")
        chart = self.query_one(DayChart)
        chart.display = bool(tab.series)
        chart.draw(tab.series)

    def action_tab(self, place: int) -> None:
        if self.worked and place < len(self.worked.tabs):
            self._tab = place
            self.query_one("#text").scroll_home(animate=False)
            self.draw()

    def action_turn(self, step: int) -> None:
        if self.worked:
            self.action_tab((self._tab + step) % len(self.worked.tabs))

    def action_options(self) -> None:
        async def submit(typed: dict[str, str]) -> None:
            self.job(typed)
            self._typed = typed

        self.app.push_screen(Ask("Options", self.OPTIONS, submit, self._typed, then=self.start))

    def action_write(self) -> None:
        if (worked := self.worked) is None:
            self.refuse("There is no result to write.")
            return

        async def submit(typed: dict[str, str]) -> None:
            if not typed["folder"].strip():
                raise Refusal("Name a folder.", "folder")
            self.say("Writing the report...")
            # The app's worker, so that leaving the screen does not lose the report.
            self.app.run_worker(self._write(worked, typed_path(typed["folder"])))

        self.app.push_screen(
            Ask(
                "Write the report",
                [Field("folder", "Folder")],
                submit,
                {"folder": str(self.writer.home.folder / "reports")},
                f"{worked.file_name}.html has the figures and tables, and .xlsx the tables. "
                "Files of those names are replaced.",
            )
        )

    async def _write(self, worked: Worked, folder: Path) -> None:
        def write() -> None:
            folder.mkdir(parents=True, exist_ok=True)
            for ending, content in worked.files().items():
                (folder / f"{worked.file_name}.{ending}").write_bytes(content)

        app = self.app
        try:
            await in_background(write)
        except Refusal as refusal:
            app.refuse(refusal)
        else:
            app.say(f"Wrote {folder / worked.file_name}.html and .xlsx", saved=True)
