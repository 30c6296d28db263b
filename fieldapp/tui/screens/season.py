"""The Season screen, for the crew leader."""

from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import VerticalScroll
from textual.content import Content
from textual.style import Style

from fieldapp.station.station import Station
from fieldapp.station.status import Status, day_status
from fieldapp.tui.dialogs.base import Read
from fieldapp.tui.dialogs.write_off import ask_write_off
from fieldapp.tui.page import Page
from fieldapp.tui.view import View
from fieldapp.tui.widgets import season_charts
from fieldapp.tui.widgets.charts import DayChart
from fieldapp.tui.widgets.panel import Panel
from schemas import dates
from schemas.errors import Refusal

_CHARTS = {
    "Daily": season_charts.daily,
    "Cumulative": season_charts.cumulative,
    "Samples": season_charts.samples,
    "Days and 1%": None,
    "Temperature": season_charts.temperature,
    "Stage": season_charts.stage,
}


class SeasonScreen(Page):
    AUTO_FOCUS = "#days"
    BINDINGS = [
        Binding("s", "species", "species"),
        Binding("left", "year(-1)", "year", key_display="←→", priority=True),
        Binding("right", "year(1)", "", show=False, priority=True),
        Binding("f", "forecast", "forecast"),
        Binding("e", "escapement", "total"),
        Binding("h", "hard_date", "hard date"),
        Binding("a", "composition", "ages"),
        Binding("w", "write_off", "write off a backlog of samples", show=False),
        Binding("p", "plan", "plan"),
        Binding("t", "tags", "tagged fish", show=False),
        *(
            Binding(str(n), f"chart({n - 1})", name, show=False)
            for n, name in enumerate(_CHARTS, 1)
        ),
    ]
    HELP = """
    The keys 1 to 6 choose what is shown, s the species, and left and right the season.

    Cumulative counts are counted fish only: partial days and timed counts are in them, and
    estimates of missed passage are not. e gives the total with them.

    Samples should follow the passage. Where the samples' line falls below the dotted one, that
    part of the run is under-sampled.

    Days and 1% lists each day with its samples over its target, and the highest count at which
    it qualifies for the 1% rule. Only complete days qualify, so close every day. "may end"
    means that this species' count may end the next morning, unless a later day takes it back. The
    weir itself stays in for as long as any other species holds it.

    w writes off a backlog of samples that will never be met, so that from that day the target
    is only yesterday's fish over the rate. The reason stays in the plan's history. p shows
    and changes the plan itself.
    """

    def __init__(self) -> None:
        super().__init__()
        self._chart = 0
        self._species = ""
        self._other_year: Status | None = None
        self._forecast: tuple[object, str] = (None, "")

    @property
    def _status(self) -> Status:
        return self._other_year or self.view.status

    def body(self) -> ComposeResult:
        yield Panel(id="standing")
        yield Panel(id="tabs")
        yield Panel(id="legend")
        yield DayChart()
        with VerticalScroll(id="days"):
            yield Panel(id="day-rows")

    async def on_screen_resume(self) -> None:
        if not self.view.status.season.days and not self._other_year:
            await self.action_year(
                -1, quietly=True
            )  # Between seasons, the last one is of interest.

    def show(self, view: View) -> None:
        status = self._status
        if self._species not in status.species:
            self._species = next(
                (one.id for one in status.species.values() if one.cumulative),
                status.plan.species_ids[0],
            )
        self.query_one("#standing", Panel).put(self._standing(status))
        tabs = (
            Content.styled(f" {n + 1} {name} ", "bold reverse" if n == self._chart else "").stylize(
                Style.from_meta({"@click": f"screen.chart({n})"})
            )
            for n, name in enumerate(_CHARTS)
        )
        self.query_one("#tabs", Panel).put([Content(" ").join(tabs)])
        make, chart, legend = (
            list(_CHARTS.values())[self._chart],
            self.query_one(DayChart),
            self.query_one("#legend", Panel),
        )
        self.query_one("#days").display = make is None
        if make is None:
            heading, *rows = season_charts.day_by_day(status, self._species)
            chart.display = False
            legend.put([heading])
            self.query_one("#day-rows", Panel).put(rows)
        else:
            drawing = make(status, self._species)
            chart.display = any(one.values for one in drawing.series)
            legend.put([drawing.legend if chart.display else "Nothing to draw yet."])
            chart.draw(drawing.series, drawing.levels)

    def _standing(self, status: Status) -> list[str | Content]:
        one = status.species[self._species]
        goal = f" of {one.sample_goal:,}" if one.sample_goal else ""
        rate = (
            f", 1 in {one.cumulative / one.sampled_season:,.0f} fish" if one.sampled_season else ""
        )
        rule = f"   1% rule: {one.one_percent.streak_words}" if one.one_percent else ""
        late = status.season.days_not_closed(status.today)
        listed = ", ".join(map(dates.short, late[-6:])) + (
            f" and {len(late) - 6} more" if late[6:] else ""
        )
        return [
            Content.styled(
                f"{one.name} {status.season.label}: {one.cumulative:,} "
                f"fish{', ' * bool(one.goal_words)}{one.goal_words}",
                "bold",
            ),
            f"Samples: {one.sampled_season:,}{goal}{rate}{rule}",
            self._forecast_line(status),
            Content.styled(f"Not closed: {listed}", "bold $text-warning")
            if late
            else "No earlier day is left open.",
        ]

    def _forecast_line(self, status: Status) -> str:
        one = status.species[self._species]
        wanted = (one.id, status.day.date, one.cumulative, one.passage.status)
        if self._forecast[0] != wanted:
            self._forecast = (wanted, "Forecast: working...")
            self.run_worker(self._make_forecast, exclusive=True)  # type: ignore[arg-type]
        return self._forecast[1]

    async def _make_forecast(self) -> None:
        wanted, species, day = self._forecast[0], self._species, self._status.day.date

        def make(station: Station) -> str:
            from fieldapp.reports.forecast.brief import brief

            return brief(station, species, day).forecast

        try:
            self._forecast = (wanted, await self.writer.aside(make))
        except Refusal as refusal:
            self._forecast = (wanted, str(refusal))
        self.draw()

    def action_chart(self, place: int) -> None:
        self._chart = place
        self.draw()
        self.set_focus(self.query_one("#days") if self.query_one("#days").display else None)

    def action_species(self) -> None:
        status = self._status
        worth = [
            one.id
            for one in status.species.values()
            if one.cumulative or one.escapement_goal or one.id == self._species
        ]
        self._species = worth[(worth.index(self._species) + 1) % len(worth)]
        self.draw()

    async def action_year(self, step: int, quietly: bool = False) -> None:
        shown, own = self._status.season.year, self.view.status.season.year

        def turn(station: Station) -> Status | None:
            years = [year for year in sorted({*station.years(), own}) if (year - shown) * step > 0]
            if not years:
                raise Refusal(f"There is no {'later' if step > 0 else 'earlier'} season.")
            year = years[0 if step > 0 else -1]
            last = max(station.season(year).days, default=station.calendar.last(year))
            return None if year == own else day_status(station, last)

        try:
            self._other_year = await self.writer.do(turn)
            self.say("")
        except Refusal as refusal:
            if not quietly:
                self.refuse(refusal)

    def action_write_off(self) -> None:
        ask_write_off(self, self._species)

    def action_plan(self) -> None:
        from fieldapp.tui.screens.plan import PlanScreen

        self.app.push_screen(PlanScreen())

    def action_tags(self) -> None:
        from fieldapp.reports.recaptures import tables

        found = tables(self._status.plan, self._status.season)
        said = "\n\n".join("\n".join([one.caption, one.text(), *one.notes]) for one in found)
        self.app.push_screen(Read("Tagged fish", said or "No tag has been seen this season."))

    def action_forecast(self) -> None:
        from fieldapp.tui.screens.analyses.forecast import ForecastScreen

        self.app.push_screen(ForecastScreen(self._species, self._status.season.year))

    def action_escapement(self) -> None:
        from fieldapp.tui.screens.analyses.escapement import EscapementScreen

        self.app.push_screen(EscapementScreen(self._species, self._status.season.label))

    def action_hard_date(self) -> None:
        from fieldapp.tui.screens.analyses.hard_date import HardDateScreen

        self.app.push_screen(HardDateScreen(self._species))

    def action_composition(self) -> None:
        from fieldapp.tui.screens.analyses.composition import CompositionScreen

        self.app.push_screen(CompositionScreen(self._species, self._status.season.year))
