"""The Day screen: everything entered on a day, the rest of its report, and its close."""

from itertools import islice

from textual.app import ComposeResult
from textual.binding import Binding
from textual.content import Content
from textual.widgets import OptionList

from fieldapp.rules.passage import STATUS_WORDS
from fieldapp.station.clock import local_time
from fieldapp.station.describe import boat_words, describe_record, outage_words
from fieldapp.station.record import AnyRecord
from fieldapp.tui.dialogs import closing, entry_forms, marking, settling
from fieldapp.tui.dialogs.base import Pick
from fieldapp.tui.page import Page
from fieldapp.tui.view import View
from fieldapp.tui.widgets.panel import Panel
from schemas import dates
from schemas.plan import Plan
from schemas.records import Boats, Comment, Harvest, Inspection, Outage
from schemas.text import one_line

_MOST_FOUND = 200


class DayScreen(Page):
    AUTO_FOCUS = "OptionList"
    BINDINGS = [
        Binding("h", "harvest", "harvest"),
        Binding("b", "boats", "boats"),
        Binding("i", "inspection", "inspect"),
        Binding("o", "outage", "outage"),
        Binding("m", "comment", "comment"),
        Binding("c", "close", "close"),
        Binding("r", "report", "report"),
        Binding("f", "find", "find"),
        Binding("d", "mark_days", "mark days as partial or not counted", show=False),
        Binding("x", "settle", "settle conflicts", show=False),
        Binding("left", "turn(-1)", "the day before", show=False, priority=True),
        Binding("right", "turn(1)", "the day after", show=False, priority=True),
    ]
    HELP = """
    Every entry of the day is listed here. Enter on one shows its history, and lets you correct
    it, move it to another day or void it, with a reason. Nothing is ever overwritten. Left and
    right turn to other days until you leave this screen; f searches the whole season. To count
    or sample into a past day from the notebook, choose it with F9.

    Harvest is what anglers coming down over the weir say they took above it. Boats, rafts and
    canoes are those going upstream. Each entry adds to the day's total. Inspect the weir for
    gaps at least once a day.

    When the weir goes under or is breached, press o and give the time and how much of it. Press
    o again, on any later day, when fish can be counted again.

    Close the day when counting is over. Complete: every fish was seen, and species without an
    entry are zero. Partial: fish could pass unseen for part of the day. Not counted: no count
    at all, which is not the same as zero. The office is owed the report the next morning.
    A closed day can still be corrected, and closed again. After a flood, d marks a stretch of
    days at once, imported ones too.
    """

    def __init__(self) -> None:
        super().__init__()
        self._listed: list[AnyRecord] | None = None

    def body(self) -> ComposeResult:
        yield Panel(id="summary", classes="box")
        entries = OptionList(classes="box")
        entries.border_title = "Entries, newest first"
        entries.border_subtitle = "Enter: history, correct, void   Left, right: other days"
        yield entries

    def show(self, view: View) -> None:
        status, plan, day = view.status, view.plan, view.status.day
        fish = [
            f"{one.name} {one.passage.words}"
            for one in status.species.values()
            if one.passage.count
        ]
        fish += status.coverage()[:1]
        harvest = ", ".join(f"{plan.species_name(one)} {n:,}" for one, n in day.harvest.items())
        lines: list[str | Content] = [
            *_listing("Fish     ", fish or ["none entered"], self.size.width - 4),
            f"Harvest  {harvest or 'none entered'}",
            f"Boats    {boat_words(day.boats) if day.boats else 'none entered'}",
        ]
        lines += [
            f"Weir     {outage_words(r.body, began)}"
            for began, r in status.season.outages(day.date)
        ]
        if view.problems or self.app.adviser.problems:
            lines.append(
                Content.styled("Some entries need settling: press x", "bold $text-warning")
            )
        summary = self.query_one("#summary", Panel)
        summary.retitle(f"{dates.long(day.date)}: {STATUS_WORDS[status.day_status]}")
        summary.put(lines, layout=True)
        records = day.records[::-1]
        if records != self._listed:
            entries = self.query_one(OptionList)
            kept = (
                self._listed[entries.highlighted].id
                if self._listed and entries.highlighted is not None
                else ""
            )
            self._listed = records
            entries.set_options(_line(plan, record) for record in records)
            entries.highlighted = (
                next((n for n, r in enumerate(records) if r.id == kept), 0) if records else None
            )

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self._open((self._listed or [])[event.option_index])

    def _open(self, record: AnyRecord) -> None:
        for problem in self.view.problems:
            if problem.kind == "conflict" and problem.sides[0][0].id == record.id:
                settling.choose(self, problem)
                return
        entry_forms.open_entry(self, record)

    async def action_turn(self, days: int) -> None:
        day = self.view.day + days * dates.ONE_DAY
        if day > self.view.status.today:
            self.refuse("That is tomorrow.")
            return
        self.writer.browsed_day = day
        await self.writer.refresh()
        self.say("")

    def action_harvest(self) -> None:
        plan, status = self.view.plan, self.view.status
        fished = [one for one in status.species.values() if one.escapement_goal] or list(
            status.species.values()
        )
        usual = plan.species_name(max(fished, key=lambda one: one.passage.count or 0).id)
        entry_forms.add_entry(self, "Harvest above the weir", Harvest, {"species": usual})

    def action_boats(self) -> None:
        entry_forms.add_entry(self, "Add boats going upstream", Boats)

    def action_inspection(self) -> None:
        entry_forms.add_entry(
            self, "Weir inspection", Inspection, {"time": self._time(), "fish_tight": "yes"}
        )

    def action_outage(self) -> None:
        outages = self.view.status.season.outages(self.view.day)
        if ongoing := [(began, record) for began, record in outages if record.body.resumed is None]:
            entry_forms.end_outage(self, *ongoing[0])
        else:
            entry_forms.add_entry(self, "Outage", Outage, {"start": self._time()})

    def action_comment(self) -> None:
        entry_forms.add_entry(self, "Comment", Comment)

    def action_close(self) -> None:
        closing.close_day(self)

    def action_mark_days(self) -> None:
        marking.ask_mark_days(self)

    async def action_report(self) -> None:
        await closing.show_report(self, self.view.day)

    async def action_settle(self) -> None:
        await settling.list_problems(self)

    def action_find(self) -> None:
        plan, season = self.view.plan, self.view.status.season
        days = [(day.date, record) for day in season.days.values() for record in day.records][::-1]
        lines = [
            f"{dates.short(day)}: {describe_record(plan, r)} ({r.entry.author})" for day, r in days
        ]

        def search(typed: str) -> list[int]:
            words = typed.lower().split()
            found = (
                n for n, line in enumerate(lines) if all(word in line.lower() for word in words)
            )
            return list(islice(found, _MOST_FOUND))

        async def chosen(place: int) -> None:
            self.writer.browsed_day, record = days[place]
            await self.writer.refresh()
            self._open(record)

        self.app.push_screen(Pick(f"Find an entry of {season.label}", lines, chosen, search=search))

    def _time(self) -> str:
        return f"{self.view.now:%H:%M}" if self.view.is_today else ""


def _line(plan: Plan, record: AnyRecord) -> Content:
    first = record.versions.history[0]
    when = local_time(first.time, plan.zone)
    # An entry from the notebook shows the day on which it was typed, not a misleading hour.
    stamp = f"{when:%H:%M}" if when.date() == record.day else dates.short(when.date())
    flag = (
        "CONFLICT "
        if record.disputed
        else "(corrected) "
        if record.corrected and record.body
        else ""
    )
    return Content.assemble(
        f"{stamp:>6} {one_line(first.author)[:5]:<5} ",
        (flag, "bold"),
        (describe_record(plan, record), "" if record.body else "italic"),
    )


def _listing(label: str, items: list[str], width: int) -> list[str]:
    """Lines that break between items, so that no species is parted from its number."""
    lines = [label + items[0]]
    for item in items[1:]:
        if len(lines[-1]) + len(item) + 3 > width:
            lines[-1] += ","
            lines.append(" " * len(label) + item)
        else:
            lines[-1] += f", {item}"
    return lines
