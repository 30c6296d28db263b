"""The Pinks screen: timed counts, by the guided clock or from the notebook."""

import re

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, Vertical, VerticalGroup, VerticalScroll
from textual.content import Content
from textual.widgets import Digits

from fieldapp.rules.expansion import expand, gaps, span
from fieldapp.station.describe import describe
from fieldapp.station.entering import recording
from fieldapp.station.entering.checks import doubts
from fieldapp.station.record import AnyRecord
from fieldapp.station.station import Station
from fieldapp.tui.dialogs.interrupted import ask_about
from fieldapp.tui.page import Page
from fieldapp.tui.view import View
from fieldapp.tui.widgets.form import EntryLine, Once
from fieldapp.tui.widgets.panel import Panel
from schemas import dates
from schemas.errors import Refusal
from schemas.plan import Expansion
from schemas.records import Period
from schemas.text import read_number


class PinksScreen(Page):
    AUTO_FOCUS = "#period"
    BINDINGS = [
        Binding("s", "clock", "start or stop the clock"),
        Binding("u", "take_back", "take back the last period"),
    ]
    HELP = """
    When too many pinks pass to count them all (over 30,000 a day in the Deshka plan), count
    for one minute in each 15-minute period. That count times 15 stands for the period. Go on
    counting every other species one by one.

    s starts the clock. Two bells: start counting. Two bells again: stop, type the count and
    press Enter. Or tap Space or the species' key for each fish: each tap is safe at once, and
    they become the period's count at the bell. If the laptop sleeps or dies before the bell, you
    are asked what the taps stand for. The clock keeps running, and shows at the top, while you
    are on other screens. s stops it, and the last period is then scaled to the minutes that it
    really lasted.

    From the notebook, type the start and the count: 1400 41. Add the minutes for a period that
    was cut short: 1445 20 6. A count alone goes into the period after the last one typed.

    Periods cannot overlap. A gap between periods is shown, and adds no fish. Do not also tally
    pinks one by one during a period. The day's figure is marked as an estimate.
    """

    def __init__(self) -> None:
        super().__init__()
        self._typed_last: Period | None = None
        self._asked_about, self._once = "", Once()

    @property
    def unsaved(self) -> str:
        typed = self.query_one(EntryLine).value.strip()
        return typed and f'"{typed}" on the Pinks screen is not saved.'

    def on_screen_suspend(self) -> None:
        if not self.app.screen.is_modal:
            self._asked_about = ""

    def body(self) -> ComposeResult:
        with VerticalGroup(id="period-box", classes="box entry"):
            yield EntryLine(
                hint="Start and count, like 1400 41. Cut short to 6 minutes: 1445 20 6",
                id="period",
            )
        with Horizontal():
            with Vertical(id="clock-side"):
                with VerticalGroup(id="clock", classes="box"):
                    yield Digits()
                    yield Panel(id="clock-words")
                yield Panel("The day", id="sum", classes="box")
            with VerticalScroll(id="periods-box", classes="box", can_focus=False) as box:
                box.border_title = "Periods, newest first"
                yield Panel(id="periods")

    @property
    def _expanded(self) -> tuple[str, Expansion]:
        """The species that the plan expands; pinks by the usual rule where it names none."""
        plan = self.view.plan
        own = ((one, plan.of(one).expansion) for one in plan.species_ids)
        return next(((one, rule) for one, rule in own if rule), ("pink", Expansion()))

    def take_key(self, event: events.Key) -> bool:
        clock = self.app.period_clock
        key = (event.character or event.key).lower()
        if clock.counting and key in (" ", self.view.plan.of(clock.species).key):
            clock.tap(1, self.app.repeats.held)
            return True
        if clock.turn and clock.counting and key == "u":
            self.app.tally.undo(self.app.repeats.held, clock.turn.timed)
            return True
        for binding in Binding.make_bindings(self.BINDINGS):  # The input would take them as text.
            if binding.key == event.key.lower():
                self.call_later(self.run_action, binding.action)
                return True
        return False

    async def action_clock(self) -> None:
        clock = self.app.period_clock
        try:
            if clock.running:
                self.say(await clock.stop())
            elif self.view.interrupted:
                ask_about(self, self.view.interrupted[0])
            elif self.view.is_today:
                await clock.start(*self._expanded)
                self.say("The clock is running.")
            else:
                raise Refusal("The clock is for today. Type this day's periods from the notebook.")
        except Refusal as refusal:
            self.refuse(refusal)

    async def action_take_back(self) -> None:
        try:
            self.say(await self.app.period_clock.take_back(self.view.day), saved=True)
        except Refusal as refusal:
            self.refuse(refusal)

    async def on_input_submitted(self) -> None:
        try:
            self.say(await self.query_one(EntryLine).enter_each(self._enter), saved=True)
        except Refusal as refusal:
            self.refuse(refusal)

    async def _enter(self, typed: str) -> str:
        words, clock, day = typed.split(), self.app.period_clock, self.view.day
        if len(words) == 1 and clock.running and self.view.is_today:
            return await clock.enter(read_number(words[0], "n"))
        period = self._read(words)

        def save(station: Station) -> AnyRecord:
            self._once.ask(period, doubts(station, period, day))
            return recording.record(station, period, day)

        clock.periods.add(await self.writer.do(save))
        self._typed_last, said = period, f"Saved {describe(self.view.plan, period)}."
        if self.view.is_today and period.start > f"{self.view.now:%H:%M}":
            said += " That is later than now: if it was yesterday's, u and then F9."
        return said

    def _read(self, words: list[str]) -> Period:
        species, rule = self._expanded
        earlier = self.view.status.day.periods(species)
        if len(words) == 1 and earlier and re.fullmatch(r"-?[0-9]+", words[0]):
            last = next((one for one in earlier if one == self._typed_last), earlier[-1])
            words = [dates.clock_time(span(last).end), *words]
        if len(words) not in (2, 3):
            raise Refusal(
                "Type the period's start and its count, like 1400 41. Or s starts the clock."
            )
        return Period.checked(
            species=species,
            start=dates.read_time(words[0]),
            n=read_number(words[1], "n"),
            minutes=read_number(words[2], "minutes") if words[2:] else rule.period_minutes,
            counted_minutes=rule.count_minutes,
        )

    def show(self, view: View) -> None:
        (species, rule), clock, day = self._expanded, self.app.period_clock, view.status.day
        if view.interrupted and self.is_active and self._asked_about != view.interrupted[0].key:
            self._asked_about = view.interrupted[0].key
            ask_about(self, view.interrupted[0])
        name, periods = view.plan.species_name(species), day.periods(species)
        title = f"{name} period from the notebook, then Enter"
        words = [
            "Stopped: s starts it",
            f"{rule.count_minutes} minute in every {rule.period_minutes}",
        ]
        if clock.turn and clock.counting:
            words = [
                "COUNT NOW",
                f"Tapped {clock.taps}, until the bell"
                if clock.taps
                else "Use a clicker, or tap Space",
            ]
        elif clock.turn and clock.awaits_count:
            title = f"Type the count of {clock.turn.began:%H:%M}, then Enter"
            words = ["Until the next count", "TYPE THE COUNT"]
        elif clock.running:
            words = ["Until the next count", "Two bells start it"]
        self.query_one("#period-box").border_title = Content(title)
        self.query_one("#clock").set_class(clock.counting, "counting")
        digits, shown = (
            self.query_one(Digits),
            clock.countdown if clock.running else f"{rule.count_minutes}:00",
        )
        if digits.value != shown:
            digits.update(shown)
        self.query_one("#clock-words", Panel).put(words)
        passage = day.passage(species)
        self.query_one("#sum", Panel).put(
            [
                f"{'Counted singly':<17}{day.counted(species) or 0:>11,}",
                f"{'Timed periods':<17}{sum(map(expand, periods)):>11,}",
                Content.styled(
                    f"{name[:9] + ', est.' * passage.expanded:<17}{passage.words:>11}", "bold"
                ),
            ]
        )
        rows = [
            (
                span(one),
                Content(
                    f"{span(one)}  {one.n:>6,} x {one.minutes / one.counted_minutes:<3.3g}= "
                    f"{expand(one):>7,}"
                ),
            )
            for one in periods
        ]
        rows += [
            (
                gap,
                Content.styled(
                    f"{gap}  GAP of {gap.end - gap.start} min, no fish", "bold $text-warning"
                ),
            )
            for gap in gaps(periods)
        ]
        newest_first = [row for _, row in sorted(rows, key=lambda row: row[0], reverse=True)]
        self.query_one("#periods", Panel).put(newest_first or ["None on this day"])
