"""Advice that takes earlier seasons to work out: made in the background, kept for the screens."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from functools import partial

from textual.timer import Timer

from fieldapp.station.history import all_problems, keep_outlines
from fieldapp.station.station import Station
from fieldapp.tui.view import View
from fieldapp.tui.workers.host import Host
from schemas.errors import Refusal

AFTER_CHANGE = 2.0
"""Seconds to hold back, so that start-up and typing come first."""


@dataclass(frozen=True)
class Advice:
    sampling: tuple[str, ...] = ()
    could_have_hard_date: bool = False


class Adviser:
    def __init__(self, host: Host) -> None:
        self._host = host
        self._advice: dict[tuple[date, str], Advice] = {}
        self._made_for: object = None
        self._making: Timer | None = None
        self.problems = 0
        """In every season, where the view knows only those of one."""

    def of(self, view: View, species: str) -> Advice:
        return self._advice.get((view.day, species), Advice())

    def notice(self, view: View) -> None:
        # Not today's count: advice that moved with every fish would be noise, and would cost power.
        closed = [day.date for day in view.status.season.days.values() if day.reportable]
        earlier = [
            one.cumulative - (one.passage.count or 0) for one in view.status.species.values()
        ]
        inputs = (view.day, view.plan, closed, earlier, view.sync.complete_at, len(view.problems))
        if inputs != self._made_for:
            self._made_for = inputs
            if self._making:
                self._making.stop()
            self._making = self._host.set_timer(AFTER_CHANGE, self._start)

    def _start(self) -> None:
        if self._host.typed_within(AFTER_CHANGE):
            self._making = self._host.set_timer(AFTER_CHANGE, self._start)
        else:
            self._host.run_worker(self._make(), group="outlook")

    async def _make(self) -> None:
        day = self._host.writer.view.day
        with suppress(Refusal):  # The screens that need the station will say what is wrong.
            self._advice, self.problems = await self._host.writer.aside(partial(_work_out, day))
            self._host.redraw()


def _work_out(day: date, station: Station) -> tuple[dict[tuple[date, str], Advice], int]:
    from fieldapp.reports.forecast.brief import brief
    from fieldapp.station.studies.hard_date import could_have_hard_date

    advice = {
        (day, species): Advice(
            tuple(brief(station, species, day).advice)
            if own.sampling and own.sampling.rate
            else (),
            bool(own.one_percent) and could_have_hard_date(station, species),
        )
        for species, own in station.plan.on(day).species.items()
    }
    keep_outlines(station, station.this_year())  # For the next launch.
    return advice, len(all_problems(station))
