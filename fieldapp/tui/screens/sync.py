"""The Sync screen: what is waiting for the office, and every way of getting it there."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from textual.app import ComposeResult
from textual.binding import Binding
from textual.content import Content

from fieldapp.station.entering.editing import Field
from fieldapp.station.link import backups
from fieldapp.station.plan.planning import change_plan
from fieldapp.station.station import Station
from fieldapp.tui.dialogs import closing, settling
from fieldapp.tui.dialogs.base import Ask
from fieldapp.tui.dialogs.pairing import pairing_dialog
from fieldapp.tui.page import Page, key_hints
from fieldapp.tui.view import View
from fieldapp.tui.widgets.form import typed_path
from fieldapp.tui.widgets.panel import Panel
from fieldapp.tui.workers.writer import in_background
from schemas.errors import Refusal
from schemas.text import one_line, plural
from sync.bundle import bundles_in, write_bundle

LOOK_SECONDS = 2.0
_MENU = {
    "With a link": [
        Binding("s", "sync", "Sync now"),
        Binding("p", "pair", "Pair with the office, by its code"),
        Binding("a", "automatic", "Turn automatic sync on or off, for a metered link"),
    ],
    "With no link": [
        Binding("w", "write_bundle", "Write a bundle for the office to a USB stick"),
        Binding("r", "read_bundle", "Read a bundle from the office"),
        Binding("t", "text", "Show the day's report, with its text message at the end"),
    ],
    "Safekeeping": [
        Binding("b", "backup", "Back up now"),
        Binding("f", "folder", "Choose a second folder for backups, such as a USB stick"),
        Binding("e", "restore", "Restore what the backups have and this laptop lacks"),
        Binding("x", "settle", "Settle conflicts and possible doubles"),
        Binding("i", "import", "Import a file of counts, samples or readings"),
    ],
}


class SyncScreen(Page):
    BINDINGS = [
        *(replace(binding, show=False) for group in _MENU.values() for binding in group),
        Binding("n", "proxy", "Go without this laptop's proxy, or through it again", show=False),
    ]
    HELP = """
    Everything is saved on this laptop first, and nothing here needs a network. Once the laptop
    is paired, it sends what is waiting whenever the office can be reached, and fetches the
    office's corrections and notes. A dropped link loses nothing and doubles nothing.

    "Up to date" means that both ends were compared and hold exactly the same entries.

    An agency's laptop may be set to use a proxy that answers only in town. A sync that fails
    names it, and n goes without it until n is pressed again.

    With no link, text the day's report, or read it over the radio: the office types it in, and
    a check code catches mistakes. A bundle on a USB stick carries everything, both ways, and is
    harmless to read twice.

    A backup is made and verified each time a day is closed. Keep a USB stick in the laptop as
    the second folder, so that a drowned laptop does not take the season with it.
    """

    def __init__(self) -> None:
        super().__init__()
        self._second: Path | None = None
        self._backups: tuple[str, bool] = ("", False)
        self._to_restore: list[Path] = []

    def body(self) -> ComposeResult:
        yield Panel("The office", id="link", classes="box")
        yield Panel(id="menu")

    def on_mount(self) -> None:
        self._looking = self.set_interval(LOOK_SECONDS, self._look_at_backups)

    async def on_screen_resume(self) -> None:
        with suppress(Refusal):
            self._second = await self.writer.do(lambda station: backups.second_folder(station.log))
        self._looking.resume()
        self._look_at_backups()

    def on_screen_suspend(self) -> None:
        self._looking.pause()

    def _look_at_backups(self) -> None:
        """Again and again, since a stick comes and goes; and aside, since it may be slow."""
        folder = self.writer.home.backups

        async def look() -> None:
            with suppress(Refusal):
                self._backups, self._to_restore = await self.writer.aside(
                    lambda one: (
                        backups.whereabouts(one.log, folder),
                        backups.to_restore(one.log, folder),
                    )
                )
                self.draw()

        if not any(worker.group == "backups" for worker in self.workers):
            self.run_worker(look, group="backups")  # type: ignore[arg-type]

    def show(self, view: View) -> None:
        syncer = self.app.syncer
        lines: list[str | Content] = [Content.styled(view.sync.sentence, "bold")]
        if syncer.progress:
            lines.append(f"Syncing: {syncer.progress}...")
        elif syncer.last_error:
            lines.append(
                Content.styled(f"Last try: {one_line(str(syncer.last_error))}", "$text-warning")
            )
        if not view.plan.auto_sync:
            lines.append("Automatic sync is off: nothing is sent until you press s.")
        elif view.sync.paired:
            lines.append("It syncs by itself whenever the office can be reached.")
        if self.app.greeting:
            lines.append(self.app.greeting)
        where, at_fault = self._backups
        lines.append(Content.styled(one_line(where), "bold $text-warning" * at_fault))
        if self._to_restore:
            lacking = "A backup has entries that this laptop lacks: e restores them."
            lines.append(Content.styled(lacking, "bold $text-warning"))
        self.query_one("#link", Panel).put(lines, layout=True)
        menu: list[str | Content] = []
        for heading, group in _MENU.items():
            headings = [heading] + [""] * len(group)
            menu += [
                Content(f"{h:<14}") + key_hints([one])
                for h, one in zip(headings, group, strict=False)
            ]
            menu.append("")
        self.query_one("#menu", Panel).put(menu[:-1])

    def action_sync(self) -> None:
        self.app.syncer.now()

    def action_pair(self) -> None:
        self.app.push_screen(pairing_dialog(self.app, then=self.app.syncer.now))

    async def action_proxy(self) -> None:
        def switch() -> str:
            from fieldapp.station.link.office_link import go_direct

            return go_direct(self.writer.home)

        try:
            self.say(await in_background(switch), saved=True)
        except Refusal as refusal:
            self.refuse(refusal)
        else:
            self.app.syncer.now()

    async def action_automatic(self) -> None:
        wanted = not self.view.plan.auto_sync

        def switch(station: Station) -> str:
            change_plan(station, {"auto_sync": wanted}, "switched on the Sync screen")
            return f"Automatic sync is {'on' if wanted else 'off'}."

        await self.save(switch)

    def action_write_bundle(self) -> None:
        name = f"{self.view.plan.id}-{self.view.status.today}.bundle"

        def write(station: Station, path: Path) -> str:
            path = path / name if path.is_dir() else path
            entries = write_bundle(station.log, path, from_office=False)
            return f"Wrote {plural(entries, 'entry', 'entries')} to {path}"

        self._ask_path("Write a bundle", "Folder or file", write, str(self._second or ""))

    def action_read_bundle(self) -> None:
        def read(station: Station, path: Path) -> str:
            from fieldapp.station.link.office_link import take_bundle

            files = bundles_in(path, station.id) if path.is_dir() else [path]
            entries, new = map(
                sum, zip(*(take_bundle(self.writer.home, f) for f in files), strict=True)
            )
            source = f" from {plural(len(files), 'bundle')}" * path.is_dir()
            return f"Read {plural(entries, 'entry', 'entries')}{source}; {new:,} new."

        self._ask_path("Read a bundle", "Folder or file", read, str(self._second or ""))

    async def action_text(self) -> None:
        await closing.show_report(self, self.view.day)

    def action_backup(self) -> None:
        self.say("Backing up...")
        self.app.run_worker(closing.back_up(self))

    def action_restore(self) -> None:
        def restore(station: Station) -> str:
            if not (files := backups.to_restore(station.log, self.writer.home.backups)):
                raise Refusal("No backup, here or in the second folder, has anything to add.")
            return str(backups.restore(station.log.path, files[::-1], station.id))

        async def run() -> None:
            try:
                app.say(await app.writer.aside(restore), saved=True)
            except Refusal as refusal:
                app.refuse(refusal)
            await app.writer.refresh()

        app = self.app
        self.say("Restoring...")
        self.app.run_worker(run())

    def action_folder(self) -> None:
        async def submit(typed: dict[str, str]) -> str:
            folder = typed_path(typed["folder"]) if typed["folder"].strip() else None
            await self.writer.do(lambda station: backups.set_second_folder(station.log, folder))
            return f"Backups will also go to {folder}" if folder else "Backups stay on this laptop."

        values = {"folder": str(self._second or "")}
        self.app.push_screen(
            Ask(
                "A second folder for backups",
                [Field("folder", "Folder")],
                submit,
                values,
                "Such as E:\\ for a USB stick. Blank for none.",
            )
        )

    async def action_settle(self) -> None:
        await settling.list_problems(self)

    def action_import(self) -> None:
        from fieldapp.tui.screens.importing import ImportScreen

        self.app.push_screen(ImportScreen())

    def _ask_path(
        self, title: str, label: str, job: Callable[[Station, Path], str], usual: str = ""
    ) -> None:
        async def submit(typed: dict[str, str]) -> str:
            if not typed["file"].strip():
                raise Refusal("Type where it is, such as E:\\ or /media/stick.", "file")
            said = await self.writer.aside(lambda station: job(station, typed_path(typed["file"])))
            await self.writer.refresh()
            return said

        self.app.push_screen(Ask(title, [Field("file", label)], submit, {"file": usual}))
