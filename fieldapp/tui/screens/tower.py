"""A tower's Count screen: the clock, each species' keys, and the day as a grid of hours."""

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import VerticalGroup
from textual.content import Content
from textual.widgets import Digits

from fieldapp.station.entering.timed_counts import TimedCount
from fieldapp.station.hours import coverage
from fieldapp.tui.dialogs.hours import ask_hour
from fieldapp.tui.keyboard.prefix import Prefix
from fieldapp.tui.screens.count import CountScreen
from fieldapp.tui.view import View
from fieldapp.tui.widgets.form import Once, Unlikely
from fieldapp.tui.widgets.hour_grid import ACROSS, hour_grid
from fieldapp.tui.widgets.panel import Area, Panel
from fieldapp.tui.workers.tower_clock import TowerClock
from schemas import dates
from schemas.errors import Refusal
from schemas.plan import Tower
from schemas.records import Count
from schemas.text import plural


class TowerScreen(CountScreen):
    BINDINGS = [
        Binding("enter", "type_in", "type or correct the hour"),
        Binding("space", "start_late", "start this hour's count late"),
        *(
            Binding(key, f"move({by})", show=False)
            for key, by in (("left", -1), ("right", 1), ("up", -ACROSS), ("down", ACROSS))
        ),
    ]
    HELP = """
    On every hour two bells call you to count. Press a species' key for each fish that passes
    upstream: 5k is five, -k is one downstream, o is any other species and u undoes. Each key is
    safe on the disk before it is shown. If you come late, Space counts the whole minutes from now.

    Two bells end the count. Type how clear the water was and press Enter: 1 is the clearest, and
    -1 says that nobody counted. Do so even if no fish passed, for that makes the hour a zero. An
    hour with no key and no clarity is missed.

    The grid shows each hour's fish by their keys, and its clarity after c. Choose an hour with
    the arrows, and Enter types it from paper or corrects it. F9 turns to another day.

    Murky and missed hours are left out, and the others of their shift stand for them. A shift
    with too few valid hours is dropped, and a day with too few shifts has no estimate. SE is the
    estimate's standard error. Only a day with every shift can qualify for the 1% rule.

    Close the day on F6 after its last count.
    """

    def __init__(self, clock: TowerClock) -> None:
        super().__init__()
        self._clock, self._once = clock, Once()
        self._moved_to: int | None = None
        self._following: object = None

    def body(self) -> ComposeResult:
        yield Panel(id="note")
        with Area(id="tower-top"):
            with VerticalGroup(id="clock", classes="box"):
                yield Digits()
                yield Panel(id="clock-words")
            yield Panel("Counts", id="species", classes="box")
        yield Panel("Hours", id="hours", classes="box")
        yield Panel(id="tower-words")

    @property
    def _chosen(self) -> int:
        if self._moved_to is not None:
            return self._moved_to
        return self.view.now.hour if self.view.is_today else 0

    def take_key(self, event: events.Key) -> bool:
        if event.key == "enter" and self._prefix:
            prefix, self._prefix = self._prefix, Prefix()
            self.call_later(self._take_clarity, prefix)
            return True
        return super().take_key(event)

    def _extend(self, key: str) -> None:
        super()._extend(key)
        if self._clock.awaits_clarity:
            self.say(f"Clarity {self._prefix.text}: Enter saves it. Esc cancels.")

    def _count(self, count: Count, held: int) -> None:
        try:
            if not self.view.is_today:
                raise Refusal("Not counted: this is not today. Enter types an hour; F9 goes back.")
            self._clock.tap(count, held)
        except Refusal as refusal:
            self.refuse(refusal)

    def _undo(self, held: int) -> None:
        try:
            self._clock.undo(held)
        except Refusal as refusal:
            self.refuse(refusal)

    async def _take_clarity(self, typed: Prefix) -> None:
        try:
            if self._clock.counting or not typed.is_number or typed.text in ("-", "j"):
                raise Refusal("Nothing was counted: a number needs its species' key, like 25k.")
            self.say(await self._clock.take_clarity(typed.fish), saved=True)
        except Refusal as refusal:
            self.refuse(refusal)

    def action_move(self, by: int) -> None:
        self.action_choose((self._chosen + by) % 24)

    def action_choose(self, hour: int) -> None:
        self._moved_to = hour
        self.draw()

    async def action_start_late(self) -> None:
        try:
            if not self.view.is_today:
                raise Refusal("The clock is for today. F9 goes back to it.")
            again = ["That starts this count's minutes again from now."] * self._clock.counting
            self._once.ask(self._clock.watch, again)
            self.say(await self._clock.start_late())
        except Unlikely:
            self.app.warn("Space again starts this count's minutes again, from now.")
        except Refusal as refusal:
            self.refuse(refusal)

    async def action_type_in(self) -> None:
        view, hour, watch = self.view, self._chosen, self._clock.watch
        if view.changed_keys or view.notes:
            return
        if view.interrupted and not self._clock.counting:
            await self._settle(view.interrupted[0])
        elif watch and watch.counting and (view.day, hour) == (watch.day, watch.began.hour):
            self.refuse("That count is under way. It can be typed or corrected after the bell.")
        elif view.is_today and hour > view.now.hour:
            self.refuse(f"{hour:02}:00 has not come yet. For another day, press F9.")
        else:
            await ask_hour(self, view.day, hour, (), lambda: self._typed(hour))

    def _typed(self, hour: int) -> None:
        self._clock.settled(self.view.day, hour)
        if self._moved_to is not None or not self.view.is_today:
            self.action_choose(min(hour + 1, self.view.now.hour if self.view.is_today else 23))

    async def _settle(self, first: TimedCount) -> None:
        when = first.day, first.period.start
        tapped = [one for one in self.view.interrupted if (one.day, one.period.start) == when]
        await ask_hour(self, first.day, int(first.period.start[:2]), tapped, self.draw)

    def show(self, view: View) -> None:
        clock, tower = self._clock, view.plan.tower or Tower()
        watch = clock.watch
        if self._following != (following := (view.day, watch and watch.began)):
            self._following, self._moved_to = following, None
        self._show_clock(tower)
        self._show_species(view)
        remarks = {int(t.period.start[:2]): "SETTLE" for t in view.interrupted if t.day == view.day}
        if (
            watch
            and watch.day == view.day
            and (clock.counting or watch.began.hour not in view.status.day.hours)
        ):
            remarks[watch.began.hour] = "NOW" if clock.counting else "clarity?"
        over = view.now.hour if view.is_today else 24
        self.query_one("#hours", Panel).put(
            hour_grid(view.plan, view.status.day, over, self._chosen, remarks)
        )
        if not view.counts_only:
            self._show_note(view)
            self._show_words(view, tower, over)

    def _show_clock(self, tower: Tower) -> None:
        clock = self._clock
        if clock.elsewhere:
            words = ["The clock is in", "another window"]
        elif clock.counting:
            words = ["COUNT NOW", "until two bells"]
        elif watch := clock.awaits_clarity:
            words = [f"CLARITY OF {watch.began:%H}:00?", f"1 to {tower.clarity_scale}, then Enter"]
        else:
            now = self.view.now
            late = now.hour not in self.view.status.day.hours and clock.still_fits
            usual = f"{plural(tower.count_minutes, 'minute')} an hour"
            words = ["Until the next count", f"Space: count {now:%H}:00 now" if late else usual]
        self.query_one("#clock").set_class(bool(clock.counting or clock.awaits_clarity), "counting")
        if (digits := self.query_one(Digits)).value != clock.countdown:
            digits.update(clock.countdown)
        self.query_one("#clock-words", Panel).put(words)

    def _show_species(self, view: View) -> None:
        plan, watch = view.plan, self._clock.watch
        when = "today" if view.is_today else dates.short(view.day)
        rows = [Content.styled(f"{'now':>20}{when:>10}{'SE':>7}{'season':>10}", "$text-muted")]
        listed = (
            one.id for one in view.status.species.values() if plan.key_of(one.id) or one.cumulative
        )
        for species in dict.fromkeys((*listed, *(watch.timed if watch else ()))):
            one = view.status.species.get(species)
            fish, error = (one.passage.count, one.passage.se) if one else (None, None)
            figures = (
                "-" if fish is None else f"~{fish:,}",
                "" if error is None else f"{error:,.0f}",
            )
            rows.append(
                Content.assemble(
                    (plan.key_of(species) or " ", "bold $accent"),
                    " ",
                    Content(plan.species_name(species)).truncate(12, ellipsis=True, pad=True),
                    (f"{self._clock.taps(species) if watch else '':>6}", "bold"),
                    f"{figures[0]:>10}{figures[1]:>7}{one.cumulative if one else 0:>10,}",
                )
            )
        self.query_one("#species", Panel).put(rows)

    def _show_words(self, view: View, tower: Tower, over: int) -> None:
        status, begun = view.status, max([over, *(hour + 1 for hour in view.status.day.hours)])
        self.query_one("#hours", Panel).retitle(coverage(tower, status.day, begun)[0])
        tasks = self._tasks(view)
        rules = [one.one_percent_line for one in status.species.values() if one.one_percent]
        lines = [f"To do: {'; '.join(tasks)}." if tasks else "The day is closed."]
        lines += [f"{status.removal.verdict}."] * status.removal.allowed
        self.query_one("#tower-words", Panel).put([*lines, *(f"1% rule: {one}" for one in rules)])
