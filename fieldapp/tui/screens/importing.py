"""The Import screen: name a file, see what was understood, then import it or undo an import."""

import dataclasses
from collections.abc import Awaitable, Callable
from functools import partial
from pathlib import Path

from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import VerticalScroll
from textual.content import Content
from textual.widgets import OptionList

from fieldapp.files.containers.source import Source
from fieldapp.files.importing.apply import Outcome, import_source
from fieldapp.files.importing.remembering import RECALLED, recalled, remember
from fieldapp.files.importing.steering import command_line, steering
from fieldapp.files.importing.summary import by_season, columns_read
from fieldapp.files.importing.undoing import PastImport, past_imports, undo
from fieldapp.files.options import Options
from fieldapp.files.read import Unclear
from fieldapp.files.values.words import listed, quoted
from fieldapp.station.entering.editing import Field
from fieldapp.station.station import Station
from fieldapp.tui.dialogs.base import Pick, Read
from fieldapp.tui.dialogs.steering import Steer
from fieldapp.tui.page import SubPage
from fieldapp.tui.widgets.bar import bar
from fieldapp.tui.widgets.form import Form, typed_path
from fieldapp.tui.widgets.panel import Panel
from schemas.errors import Refusal
from schemas.text import plural, printable

_FIELDS = (
    Field("file", "File"),
    Field("clarity", "Clarity file", hint="with a grid of hourly counts"),
    Field("species", "Species", hint="if the file does not say"),
    Field("options", "More options"),
)
_WELCOME = """Counts, samples, scale ages, water readings or a temperature logger's export, as \
CSV, text, Excel or Fish Counts JSON.

Type the file's path, or drag the file here. Give a folder, or nothing, to pick from a list. \
You will see what was understood before anything is saved."""
_ENDINGS = (".csv", ".tsv", ".txt", ".dat", ".xlsx", ".xlsm", ".xls", ".json")

Choice = tuple[str, Callable[[], object]]


class ImportScreen(SubPage):
    BINDINGS = [
        Binding("pageup", "turn(-1)", "scroll up", key_display="PgUp", priority=True),
        Binding("pagedown", "turn(1)", "scroll down", key_display="PgDn", priority=True),
    ]
    HELP = """
    An import is all or nothing, and can be undone as a whole. Importing a file again adds
    nothing, and a blank never replaces a count. Where the file and the station differ, nothing
    is saved until you choose to replace; the station's values then stay in the history.

    Check the preview's totals against your own, and read what it says was left out.

    "Choose what columns and labels mean" shows the file's first rows, and totals that follow each
    choice. The choices appear under More options, and are remembered for the next file with the
    same headings. An option that a message suggests can be typed there too, just as it is written.

    Flood days that were published as zeros are marked afterwards, with d on the Day screen.
    """

    def __init__(self) -> None:
        super().__init__()
        at_a_tower = bool(self.view.plan.tower)
        self.form = Form([one for one in _FIELDS if one.name != "clarity" or at_a_tower])
        self._choices: list[Choice] = []
        self._previewed: dict[str, str] | None = None
        self._progress: tuple[str, int, int] | None = None
        self._last_file: Path | None = None
        self._dialog: Steer | None = None

    def body(self) -> ComposeResult:
        self.form.add_class("box", "entry").border_title = "Import a file"
        yield self.form
        with VerticalScroll(id="found", classes="box", can_focus=False) as found:
            found.styles.height = "1fr"  # The app's rule for boxes would overrule DEFAULT_CSS.
            yield Panel(id="words", text=_WELCOME)
        choices = OptionList(classes="box entry", compact=True)
        choices.styles.max_height = 7
        yield choices

    def on_mount(self) -> None:
        self._offer()
        self.form.go_to()

    def on_input_changed(self) -> None:
        if self._previewed not in (None, self.form.values):  # It is no longer of what is typed.
            self._offer()

    def on_form_submitted(self) -> None:
        self._preview()

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self._choices[event.option_index][1]()

    def action_turn(self, pages: int) -> None:
        found = self.query_one("#found")
        found.scroll_relative(y=pages * (found.size.height - 1), animate=False)

    def _offer(self, *choices: Choice, previewed: dict[str, str] | None = None) -> None:
        self._previewed = previewed
        self._choices = list(choices) or [("Preview the file", self._preview)]
        self._choices.append(("Undo an earlier import...", lambda: self._work(self._list_imports)))
        options = self.query_one(OptionList)
        options.set_options(Content(words) for words, _ in self._choices)
        options.highlighted = 0

    def _tell(self, title: str, *lines: str | Content) -> None:
        if self.is_attached:
            found = self.query_one("#found")
            found.border_title = Content(title)
            found.scroll_home(animate=False)
            shown = (printable(line) if isinstance(line, str) else line for line in lines)
            self.query_one("#words", Panel).put(shown, layout=True)

    def _work(self, job: Callable[[], Awaitable[None]]) -> None:
        """One job at a time. It belongs to the app, so that it outlives the screen."""

        async def run() -> None:
            try:
                await job()
            except Refusal as refusal:
                if not self.is_attached:
                    app.refuse(refusal)
                    return
                self._offer()
                self._not_done(refusal)
            finally:
                self._progress = None
                ticker.stop()

        if self._progress:
            self.refuse("Still working on the last step. Wait a moment.")
            return
        self._progress, app = ("Working", 0, 0), self.app
        ticker = self.set_interval(0.3, self._show_progress)
        self.say("")
        self.app.run_worker(run())

    def _not_done(self, refusal: Refusal, *before: str) -> None:
        self._tell("Not done", *before, str(refusal))
        suggests = refusal.field != "species" and "--" in str(refusal)
        field = "options" if suggests or refusal.field == "sheet" else refusal.field
        self.form.mark(Refusal("", field))
        if not (self._dialog and self._dialog.is_active):
            self.refuse("Nothing was changed. The box above says why.")

    def _show_progress(self) -> None:
        if self._progress:
            doing, done, total = self._progress
            figures = Content.assemble(bar(done, total, 40), f" {done:,} of {total:,}")
            self._tell("Working", f"{doing}...", figures if total else "")

    def _preview(self) -> None:
        typed = self.form.values
        path = typed_path(typed["file"])

        async def job() -> None:
            self.form.mark(None)
            if found := await self.writer.aside(lambda _: _listing(path)):
                self._browse(path, found)
                return
            options = Options.typed(typed["options"], species=typed["species"].strip() or None)
            clarity = typed_path(text) if (text := typed.get("clarity", "").strip()) else None
            source = await self.writer.aside(lambda _: Source.at(path, clarity))
            is_new, self._last_file, last = path != self._last_file, path, None
            if is_new and not options.line:
                last = await self.writer.aside(lambda station: recalled(station, source))
            if last:
                await self._run(self._show(last), source, last, False, True, note=RECALLED)
            else:
                await self._run(typed, source, options, replace=False, dry_run=True)

        self._work(job)

    def _show(self, options: Options) -> dict[str, str]:
        self._previewed = None
        self.form.inputs["species"].value = options.species or ""
        self.form.inputs["options"].value = dataclasses.replace(options, species=None).line
        return self.form.values

    def _ways_to_steer(
        self, source: Source, options: Options, tried: Outcome | Refusal
    ) -> list[Choice]:
        def use(chosen: Options) -> None:
            self.form.mark(None)
            self._work(lambda: self._run(self._show(chosen), source, chosen, False, True))

        def open_dialog() -> None:
            assert ways
            self._dialog = Steer(ways, gives, use)
            self.app.push_screen(self._dialog)

        ways, gives = steering(self.view.plan, options, tried), _gives(source, options, tried)
        if self._dialog and self._dialog.is_attached:
            self._dialog.follow(ways, gives)
        answers = (answer for one in (ways.asked if ways else ()) for answer in one.answers)
        choices: list[Choice] = [
            (
                f"Use {one.options}{one.gives and f': {one.gives}'}",
                partial(use, options.plus(one.options)),
            )
            for one in answers
        ]
        if ways and ways.columns:
            choices.append(("Choose what columns and labels mean...", open_dialog))
        return choices

    def _browse(self, folder: Path, found: list[tuple[str, Path]]) -> None:
        def chosen(place: int) -> None:
            self.form.inputs["file"].value = str(found[place][1])
            self._preview()

        names = [name for name, _ in found]
        self.app.push_screen(
            Pick(
                str(folder.absolute())[-60:],
                names,
                chosen,
                search=lambda text: [n for n, x in enumerate(names) if text.lower() in x.lower()],
            )
        )

    async def _run(
        self,
        typed: dict[str, str],
        source: Source,
        options: Options,
        replace: bool,
        dry_run: bool,
        seen: str | None = None,
        note: str = "",
    ) -> None:
        """What is imported is the very bytes and options that were previewed."""

        def advance(*progress: *tuple[str, int, int]) -> None:
            self._progress = progress

        def again(replace: bool, dry_run: bool) -> Callable[[], None]:
            shown = None if dry_run else outcome.version
            return lambda: self._work(
                lambda: self._run(typed, source, options, replace, dry_run, shown)
            )

        def attempt(station: Station) -> Outcome:
            done = import_source(
                station,
                source,
                options,
                replace=replace,
                dry_run=dry_run,
                progress=advance,
                seen=seen,
            )
            if done.batch:
                remember(station, source, options)
            return done

        writer, app, notes = self.writer, self.app, [note] * bool(note)
        try:
            outcome = await writer.aside(attempt)
        except Refusal as refusal:
            if not self.is_attached:
                raise
            self._offer(*self._ways_to_steer(source, options, refusal), previewed=typed)
            self._not_done(refusal, *notes)
            if isinstance(refusal, Unclear) and refusal.field != "species":
                self.set_focus(answers := self.query_one(OptionList))
                if any(one.answers for one in refusal.asked):
                    answers.highlighted = None  # One Enter too many must not decide it.
                    self.say("Nothing is saved yet. Choose with the arrows and Enter.")
            return
        self._progress = None
        if outcome.batch:
            await writer.refresh()
            app.say(f"Imported {source.name}.", saved=True)
        if not self.is_attached:
            return
        title = "Imported" if outcome.batch else "Preview: nothing is saved"
        if outcome.decisions:
            title += f". {plural(len(outcome.decisions), 'thing')} to check"
        self._tell(title, *notes, *_words(outcome))
        choices: list[Choice] = []
        if dry_run and outcome.writes and not outcome.blocked:
            words = "Import it, replacing the station's values" if replace else "Import it"
            choices.append((words, again(replace, False)))
        else:
            choices.append(("Choose another file", self.form.go_to))
        if outcome.replaceable:
            choices.append(("The file is right: preview replacing", again(True, True)))
        if not outcome.batch:
            choices += self._ways_to_steer(source, options, outcome)
            rest = partial(Read, source.name, "\n\n".join(_the_rest(source, options, outcome)))
            more = f" ({plural(len(outcome.remarks), 'note')})" * bool(outcome.remarks)
            choices.append((f"Details{more}...", lambda: app.push_screen(rest())))
        if typed == self.form.values:
            self._offer(*choices, previewed=typed)
            self.set_focus(self.query_one(OptionList))

    async def _list_imports(self) -> None:
        imports = [one for one in await self.writer.aside(past_imports) if not one.undone]
        if not imports:
            self.say("There is no import to undo.")
        elif self.is_attached:
            lines = [f"{one.file} ({one.signed})" for one in imports]
            self.app.push_screen(Pick("Undo which import?", lines, lambda n: self._ask(imports[n])))

    def _ask(self, past: PastImport) -> None:
        async def job() -> None:
            writer, app = self.writer, self.app
            done, notices = await writer.aside(lambda station: undo(station, past.id))
            self._progress = None
            await writer.refresh()
            app.say(f"Undid the import of {past.file}.", saved=True)
            if self.is_attached:
                self._tell("Undone", done, *notices)
                self._offer()

        self.app.push_screen(
            Pick(
                f"Undo the import of {past.file}?",
                ["No, keep it", "Yes, take all of it back"],
                lambda yes: self._work(job) if yes else None,
                past.summary,
            )
        )


def _listing(path: Path) -> list[tuple[str, Path]]:
    """A folder's folders and likely files; nothing for a file."""
    if not path.is_dir():
        return []
    inside = sorted(one for one in path.resolve().iterdir() if not one.name.startswith((".", "~")))
    return [
        *((one.name, one) for one in inside if one.suffix.lower() in _ENDINGS and one.is_file()),
        *((f"{one.name}/", one) for one in inside if one.is_dir()),
        ("../ (the folder above)", path.resolve().parent),
    ]


def _words(outcome: Outcome) -> list[str | Content]:
    unread = [quoted(heading) for heading in outcome.reading.ignored]
    return [
        *(Content.styled(printable(line), "bold") for line in (*outcome.effect, *outcome.contents)),
        *(line.removeprefix(f"{outcome.reading.name} ") for line in outcome.differences),
        *(f"! {line}" for line in outcome.decisions),
        *[f"Not read: {listed(unread)}."] * bool(unread),
    ]


def _the_rest(source: Source, options: Options, outcome: Outcome) -> list[str]:
    return [
        columns_read(outcome.reading),
        *by_season(outcome.seasons),
        *outcome.remarks,
        f"The same as a command: {command_line(source, options)}",
    ]


def _gives(source: Source, options: Options, tried: Outcome | Refusal) -> list[str | Content]:
    if isinstance(tried, Refusal):
        lines = [str(tried)]
    else:
        lines = [*tried.contents, *by_season(tried.seasons), *(f"! {x}" for x in tried.decisions)]
    command = Content.styled(printable(command_line(source, options)), "bold")
    return [command, *map(printable, lines)]
