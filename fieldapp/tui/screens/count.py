"""The Count screen: a key for a fish, and beside it what the crew leader needs to know."""

from collections import Counter
from functools import lru_cache

from textual import events
from textual.app import ComposeResult
from textual.content import Content
from textual.style import Style

from fieldapp.station.clock import local_time
from fieldapp.station.describe import describe
from fieldapp.station.entering import checklist, notes
from fieldapp.station.plan import key_changes
from fieldapp.station.record import Record
from fieldapp.station.station import Station
from fieldapp.station.status import SpeciesStatus
from fieldapp.tui.keyboard.prefix import Prefix
from fieldapp.tui.page import Page
from fieldapp.tui.sounds import Sound
from fieldapp.tui.view import View
from fieldapp.tui.widgets import status_lines
from fieldapp.tui.widgets.panel import Area, Panel, Rows
from schemas import dates
from schemas.errors import Refusal
from schemas.plan import Plan
from schemas.records import Count, CrewNote, Tag
from schemas.text import one_line, plural


class CountScreen(Page):
    AUTO_FOCUS = ""
    KEEPS_REFUSALS = True
    HELP = f"""
    Press a species' key for each fish that passes upstream. A number before the key adds
    that many: 25k. A minus is downstream: -k or -3k. j before the key marks jacks: jk. o is
    any other species, by name, local name or ADF&G code. u undoes the last key, again and again.
    If a key is held down its fish are kept, with a warning, and one u takes them all back.
    # records a tag seen on a fish, and asks whether that also counts it.

    A fish is shown only once it is safe on the disk. Saved is {Sound.SAVED.words};
    refused is {Sound.REFUSED.words}, and a box that says why.

    Count every fish that goes through the trap, sampled ones too. Fish that slip between
    pickets are not recorded. A dash means that nothing is entered yet; closing the day as
    complete turns it into zero. ~ marks a figure that includes timed counts.

    Samples: the target is yesterday's count over the plan's rate, plus whatever was left
    undone. Extra samples do not lower tomorrow's target.

    1% rule: a complete day qualifies when its count is under 1% of the season's count up to
    the day before. A species' count may end the morning after enough such days in a row, but
    only once its hard date is reached. A flooded or unclosed day breaks the run of days. The weir
    may come out only when every species that it is there for may end: F6, r says what it waits for.
    """

    def __init__(self) -> None:
        super().__init__()
        self._prefix = Prefix()
        self._other = ""

    def body(self) -> ComposeResult:
        yield Panel(id="note")
        with Area(id="columns"):
            with Area(id="left"):
                with Area(id="counts-box") as box:
                    box.border_title = "Counts"
                    yield Rows(id="counts")
                yield Panel("Latest", id="latest", classes="box")
            with Area(id="right"):
                yield Panel(id="targets", classes="box")
                yield Panel(id="rule", classes="box")
                yield Panel("Still to do", id="to-do", classes="box")

    def take_key(self, event: events.Key) -> bool:
        """True if the key is the tally's. It is taken at once, so a burst keeps its order."""
        key = (event.character or "").lower() if event.is_printable else event.key
        if self._prefix.stale and self._prefix:
            self.app.alarm = f'"{self._prefix.text}" had waited too long, and was not used.'
            self.app.ring(Sound.REFUSED)
            self._prefix = Prefix()
        if species := self.view.plan.species_of_key(key):
            self.action_add(species, self.app.repeats.held)
        elif self._prefix.takes(key):
            self._extend(key)
        elif self._prefix and key in ("escape", "backspace", "u"):
            self._prefix = Prefix(self._prefix.text[:-1] if key == "backspace" else "")
            self.say(self._prefix.words)
        elif key == "u":
            self._undo(self.app.repeats.held)
        elif key == "o":
            self.action_other()
            return False
        elif key == "#":
            self.action_tag()
            return False
        elif event.is_printable and key not in (" ", "+"):
            self._prefix = Prefix()
            self.refuse(
                f'"{key}" is no species\' key, and nothing was counted. o finds other species.'
            )
        else:
            if not event.is_printable:
                self._forget_prefix()
            if key == "enter" and self.view.changed_keys:
                self.call_later(self._acknowledge_keys, self.view.plan)
            elif key == "enter" and self.view.notes:
                self.call_later(self._read_note, self.view.notes[0])
            return False
        return True

    def on_screen_suspend(self) -> None:
        self._prefix = Prefix()

    def _forget_prefix(self) -> None:
        if self._prefix:
            self._prefix = Prefix()
            self.refuse("Nothing was counted: a number needs its species' key, like 25k.")

    def action_add(self, species: str, held: int = 1) -> None:
        prefix, self._prefix = self._prefix, Prefix()
        self._add(species, prefix, held)

    def action_other(self) -> None:
        prefix, self._prefix = self._prefix, Prefix()

        def chosen(species: str) -> None:
            self._other = species
            self._add(species, prefix)

        from fieldapp.tui.dialogs.species_picker import pick_species

        pick_species(self, f"Add {prefix.fish:+,} of", chosen, first=self._other)

    def action_tag(self) -> None:
        from fieldapp.tui.dialogs.tagging import ask_tag

        self._forget_prefix()
        ask_tag(self)

    def _add(self, species: str, prefix: Prefix, held: int = 1) -> None:
        if not prefix.is_number:
            self.refuse(
                "Nothing was counted: type a whole number and its key with no space, like 25k. "
                "A sample goes on F3."
            )
        else:
            self._count(Count(species=species, n=prefix.fish, jacks=prefix.jacks), held)

    def _count(self, count: Count, held: int) -> None:
        clock = self.app.period_clock
        if not (clock.takes_its_species and count.species == clock.species and self.view.is_today):
            self.app.tally.add(count, held)
        elif clock.counting:
            clock.tap(count.n, held)
        else:
            self.refuse(
                "Not counted: the timed count already stands for these fish. To count them "
                "singly, stop its clock (F4, s)."
            )

    def _undo(self, held: int) -> None:
        self.app.tally.undo(held)

    def _extend(self, key: str) -> None:
        try:
            self._prefix = self._prefix.then(key)
        except Refusal as refusal:
            self.refuse(refusal)
        else:
            self.say(self._prefix.words)

    async def _read_note(self, note: Record[CrewNote]) -> None:
        def mark(station: Station) -> str:
            notes.mark_read(station, note)
            return "The office will see that its note was read."

        await self.save(mark)

    async def _acknowledge_keys(self, seen: Plan) -> None:
        def acknowledge(station: Station) -> str:
            key_changes.acknowledge(station, seen)
            return "The keys are as the list shows them."

        await self.save(acknowledge)

    def _example(self) -> str:
        keys = [self.view.plan.of(one).key for one in self.view.plan.species_ids]
        key = next(filter(None, keys), "o")
        if self.view.plan.tags:
            return f"25{key} many  -{key} down  # tag  u undo"
        return f"25{key} many  -{key} downstream  u undo"

    def show(self, view: View) -> None:
        width = max(self.query_one("#counts").size.width or 38, 24)
        heading = (
            f"{'today' if view.is_today else dates.short(view.day):>{width - 11}}{'season':>10}"
        )
        rows = [self._row(view, one, width) for one in view.status.species.values()]
        other = _row("", "o", "Other species", "", None, width)
        self.query_one("#counts", Panel).put([Content.styled(heading, "$text-muted"), *rows, other])
        if not view.counts_only:
            if (box := self.query_one("#counts-box")).border_subtitle != self._example():
                box.border_subtitle = self._example()
            self.query_one("#latest", Panel).put(self._latest(view))
            self._show_targets(view)
            self._show_rule(view)
            self._show_to_do(view)
            self._show_note(view)

    def _show_targets(self, view: View) -> None:
        outlook = self.app.adviser
        sampled = status_lines.sampled_now(view)
        targets = self.query_one("#targets", Panel)
        targets.display = bool(sampled)
        targets.retitle(f"{sampled[0].name} samples" if len(sampled) == 1 else "Samples")
        lines = [
            status_lines.sampling_lines(one, outlook.of(view, one.id), named=len(sampled) > 1)
            for one in sampled
        ]
        brief = [
            line for some in lines for line in (some if len(lines) == 1 else some[:2] + some[3:4])
        ]
        targets.put(brief)

    def _show_rule(self, view: View) -> None:
        ruled = [one for one in view.status.species.values() if one.one_percent]
        rule = self.query_one("#rule", Panel)
        rule.display = bool(ruled)
        if ruled:
            # Of several, the one whose run is on: the one with most fish in the last week.
            one = max(
                ruled,
                key=lambda one: (
                    one.cumulative
                    - view.status.season.cumulative(one.id, view.day - 7 * dates.ONE_DAY)
                ),
            )
            rule.retitle(f"1% rule, {one.name}")
            lines = status_lines.one_percent_lines(one, self.app.adviser.of(view, one.id))
            rule.put(lines + status_lines.removal_lines(view.status))

    def _row(self, view: View, one: SpeciesStatus, width: int) -> Content:
        count = one.passage.count
        today = (
            "-"
            if count is None
            else f"{'~' * one.passage.expanded}{count:,}{'?' * one.passage.disputed}"
        )
        return _row(one.id, view.plan.key_of(one.id), one.name, today, one.cumulative, width)

    def _latest(self, view: View) -> list[str]:
        own = [stroke for stroke in self.app.tally.strokes if stroke.day == view.day]
        sums: Counter[str] = Counter()
        for stroke in own:
            sums[stroke.record] += stroke.count.n
        # A count that has been corrected since is shown as it stands, and not key by key.
        keyed = {
            r.id
            for r in view.status.day.of(Count)
            if r.id in sums and sums[r.id] == r.body.n and not r.corrected
        }
        strokes = [(s.time, s.count, s.author) for s in own[-40:] if s.record in keyed]
        records: list[Record[Count | Tag]] = [*view.status.day.of(Count), *view.status.day.of(Tag)]
        others = [(r.entry.time, r.body, r.entry.author) for r in records if r.id not in keyed]
        latest = sorted([*others, *strokes], key=lambda one: one[0])[::-1]
        return [
            f" {local_time(at, view.plan.zone):%H:%M} {describe(view.plan, count)}  "
            f"{one_line(author)}"
            for at, count, author in latest[: self.query_one("#latest").size.height or 3]
        ] or [" Nothing counted yet"]

    def _tasks(self, view: View) -> list[str]:
        tasks = checklist.still_to_do(view.status)
        if problems := max(len(view.problems), self.app.adviser.problems):
            tasks.insert(0, f"Settle {plural(problems, 'entry', 'entries')}: F6, x")
        return tasks

    def _show_to_do(self, view: View) -> None:
        tasks, panel = self._tasks(view), self.query_one("#to-do", Panel)
        room = panel.size.height or len(tasks)
        if len(tasks) > room:
            tasks[room - 1 :] = [f"and {len(tasks) - room + 1} more"]
        panel.put(tasks or ["Nothing: the day is closed"])

    def _show_note(self, view: View) -> None:
        key = "Enter" if view.plan.tower else "F4"
        lines = [f"{one.words}, which are in no figure yet ({key})" for one in view.interrupted[:1]]
        if view.changed_keys:
            lines.append(f"{' '.join(view.changed_keys.values())} (Enter: understood)")
        else:
            lines += [
                f"Office, {dates.short(note.body.on)}: {note.body.text} (Enter: read)"
                for note in view.notes[:1]
            ]
        if words := view.status.day.provisional and view.status.day.standing_in(""):
            lines.append(words)
        if not self.app.period_clock.running and (
            hint := checklist.expansion_hint(view.status, view.now)
        ):
            lines.append(f"{hint} (F4)")
        note = self.query_one("#note", Panel)
        note.display = bool(lines)
        note.put(lines, layout=True)


@lru_cache(maxsize=64)
def _row(species: str, key: str, name: str, today: str, season: int | None, width: int) -> Content:
    row = Content.assemble(
        " ",
        (key or " ", "bold $accent"),
        " ",
        Content(name).truncate(max(1, width - 23), ellipsis=True, pad=True),
        (f"{today:>9}", "bold"),
        "" if season is None else f"{season:>10,}",
    )
    action = f"add('{species}')" if species else "other"
    return row.stylize(Style.from_meta({"@click": f"screen.{action}"}))
