"""The Water screen: temperature, stage and clarity at the plan's times."""

from dataclasses import replace
from datetime import date

from textual.app import ComposeResult
from textual.containers import VerticalGroup, VerticalScroll

from fieldapp.station.day import Day
from fieldapp.station.describe import describe, reading_words
from fieldapp.station.entering import editing, recording
from fieldapp.station.entering.checklist import missing_readings
from fieldapp.station.entering.checks import doubts
from fieldapp.station.entering.own_values import following
from fieldapp.station.record import Record
from fieldapp.station.station import Station
from fieldapp.tui.dialogs.base import Ask, Pick
from fieldapp.tui.dialogs.entry_forms import REASON
from fieldapp.tui.page import Page
from fieldapp.tui.view import View
from fieldapp.tui.widgets.form import Form, Once
from fieldapp.tui.widgets.panel import Panel
from schemas import dates
from schemas.errors import Refusal
from schemas.own_fields import value_text
from schemas.plan import Plan
from schemas.records import Body, OwnReading, Water

_FIELDS = {field.name: field for field in editing.FIELDS[Water]}
_OTHER = ""
_KINDS = (Water, OwnReading)

_Change = tuple[Record[Water | OwnReading] | None, Body]
"""What stands, and what is to."""


class WaterScreen(Page):
    AUTO_FOCUS = ""
    HELP = """
    Type each value and press Enter. Enter on a box's last field saves that reading. The cursor
    starts at the reading that is due; the arrows and Tab move between them. For clarity, e, a
    or p is enough. A value that is far from the one before is asked about once.

    Changing a saved value asks for a reason, and keeps the old value in the history.

    Lift the thermometer from the river and read it at once, to the nearest whole degree
    Celsius. Stage is the depth on the trap's gauge, in centimetres. Clarity is your judgement
    of how well fish can be seen: excellent, acceptable or poor.
    """

    def __init__(self) -> None:
        super().__init__()
        self._forms: dict[str, Form] = {}
        self._begun: dict[str, date] = {}
        """By time, the day that was on show when typing began."""
        self._once = Once()
        self._laid_out_for: object = None

    @property
    def unsaved(self) -> str:
        return "A reading on the Water screen is not saved." * self._touched

    @property
    def _touched(self) -> bool:
        return any(form.touched for form in self._forms.values())

    @property
    def outdated(self) -> bool:
        return self._laid_out_for != _layout(self.view.plan) and not self.unsaved

    def body(self) -> ComposeResult:
        plan = self.view.plan
        self._laid_out_for = _layout(plan)
        own_times = (time for one in plan.reading_fields.values() for time in one.times)
        with VerticalScroll(can_focus=False):
            for time in (*sorted({*plan.readings.times, *own_times}), _OTHER):
                self._forms[time] = Form(_asked_at(plan, time))
                with VerticalGroup(classes="box") as box:
                    box.border_title = time or "A reading at another time"
                    yield self._forms[time]
            yield Panel("Latest readings", id="readings", classes="box")

    def on_screen_resume(self) -> None:
        if self.focused is None or not self._touched:
            self.call_later(self._go_to_due)

    def _go_to_due(self) -> None:
        view, missing = self.view, list(missing_readings(self.view.status))
        soon = dates.clock_time(view.now.hour * 60 + view.now.minute + 90)
        passed = [time for time in missing if time <= soon] if view.is_today else []
        self._forms.get((passed[-1:] or missing or [_OTHER])[0], self._forms[_OTHER]).go_to()

    def on_input_changed(self) -> None:
        self.draw()

    def show(self, view: View) -> None:
        for time, form in self._forms.items():
            saved = [one for kind in _KINDS if (one := _saved(view.status.day, kind, time))]
            if not form.touched:
                self._begun[time] = view.day
            if (day := self._begun[time]) == view.day:
                text = _counted_on(view) if time and not saved else {}
                for one in saved:
                    text |= editing.as_text(view.plan, one.body)
                form.show({name: text.get(name, "") for name in form.inputs})
            state = "saved" if saved else ""
            if form.touched:
                typed_for = "" if day == view.day else f" (typed for {dates.short(day)})"
                state = f"NOT SAVED YET{typed_for}: Enter on the last field"
            box = form.query_ancestor(".box", VerticalGroup)
            if (box.border_subtitle or "") != state:
                box.border_subtitle = state
        days = [day for day in view.status.season.days.values() if day.date <= view.day]
        latest = [(day.date, *one) for day in days[-6:] for one in day.readings.items()][::-1]
        lines = [
            f"{dates.short(day):>6} {time:5}  {reading_words(view.plan, one)}"
            for day, time, one in latest[:12]
        ]
        self.query_one("#readings", Panel).put(lines or ["None yet"])

    async def on_form_submitted(self, event: Form.Submitted) -> None:
        time = next(time for time, one in self._forms.items() if one is event.form)
        days = (self._begun[time], self.view.day)
        if days[0] == days[1]:
            await self._submit(time, self.view.status.day)
            return

        async def chosen(place: int) -> None:
            await self._submit(time, await self.writer.do(lambda station: station.day(days[place])))

        intro = "The day on the screen has changed since you began to type it."
        self.app.push_screen(
            Pick("Which day is this reading of?", list(map(dates.long, days)), chosen, intro)
        )

    async def _submit(self, time: str, day: Day) -> None:
        form, view = self._forms[time], self.view

        def record(station: Station, reason: str) -> None:
            with station.writing():
                for earlier, reading in changes:
                    recording.record(station, reading, day.date, reason, over=earlier)

        async def save(reason: str = "") -> str:
            await self.writer.do(lambda station: record(station, reason))
            form.forget_typing()
            self.draw()
            self._go_to_due()
            on = "" if day.date == view.day else f", on {dates.short(day.date)}"
            return f"Saved {'. '.join(describe(view.plan, one) for _, one in changes)}{on}."

        async def save_with_reason(values: dict[str, str]) -> str:
            return await save(recording.checked_reason(values["reason"]))

        def check(station: Station) -> None:
            readings = [reading for _, reading in changes]
            unlikely = [doubt for one in readings for doubt in doubts(station, one, day.date)]
            self._once.ask(readings, unlikely)

        try:
            changes = self._read(time, day)
            await self.writer.do(check)
            form.mark(None)
            was = [
                f"It was {_values(view.plan, old.body)}.\nIt will be {_values(view.plan, new)}."
                for old, new in changes
                if old and recording.overwrites(old.body, new)
            ]
            if was:
                self.app.push_screen(
                    Ask("Change a saved reading", [REASON], save_with_reason, intro="\n".join(was))
                )
            else:
                self.say(await save(), saved=True)
        except Refusal as refusal:
            form.mark(refusal)
            self.refuse(refusal)

    def _read(self, time: str, day: Day) -> list[_Change]:
        """A field that nobody typed in leaves a saved value as it is."""
        plan, form = self.view.plan, self._forms[time]
        typed = {name: text for name, text in form.values.items() if text != form.shown[name]}
        time = time or dates.read_time(form.values["time"])
        own = {field.name for field in form.fields if field.own}
        if not _saved(day, OwnReading, time):  # What has filled itself in is saved too.
            typed |= {name: form.values[name] for name in own if form.values[name].strip()}
        wanted = {Water: typed.keys() - own - {"time"}, OwnReading: typed.keys() & own}
        changes: list[_Change] = []
        for kind in [kind for kind in _KINDS if wanted[kind]] or [Water]:
            earlier = _saved(day, kind, time)
            start = earlier.body if earlier else kind
            reading = editing.from_text(plan, start, day.date, typed | {"time": time})
            degrees = getattr(reading, "temp_c", None) or 0
            if plan.readings.whole_degrees and "temp_c" in typed and degrees % 1:
                raise Refusal(
                    f"The plan asks for whole degrees, not {degrees:g}. Round it.", "temp_c"
                )
            changes.append((earlier, reading))
        return changes


def _layout(plan: Plan) -> object:
    return plan.readings, plan.reading_fields


def _values(plan: Plan, reading: Body) -> str:
    return describe(plan, reading).partition(": ")[2]


def _saved(
    day: Day, kind: type[Water | OwnReading], time: str
) -> Record[Water | OwnReading] | None:
    return next((one for one in day.of(kind) if time and one.body.time == time), None)


def _counted_on(view: View) -> dict[str, str]:
    counters = {n: one for n, one in view.plan.reading_fields.items() if one.kind == "counter"}
    days = view.status.season.days.values() if counters else []
    earlier = [one.own for day in days for one in day.readings.values()]
    return {name: value_text(value) for name, value in following(counters, earlier).items()}


def _asked_at(plan: Plan, time: str) -> list[editing.Field]:
    readings = plan.readings
    wanted = {
        "time": time == _OTHER,
        "temp_c": time in (_OTHER, *readings.temperature),
        "stage_cm": time in (_OTHER, *readings.stage),
        "clarity": time in (_OTHER, *readings.clarity),
    }
    hints = {
        "temp_c": "whole degrees" if readings.whole_degrees else " ",
        "stage_cm": "on the gauge",
    }
    fields = [_FIELDS[name] for name, asked in wanted.items() if asked]
    own = plan.fields_of_readings().items()
    fields += [editing.own_field(name, one) for name, one in own if time in (_OTHER, *one.times)]
    return [replace(field, hint=hints.get(field.name, field.hint or " ")) for field in fields]
