"""The forecast of a run, its record, and the sampling advice."""

from collections.abc import Callable, Mapping
from datetime import date
from functools import partial

from textual.binding import Binding
from textual.content import Content

from fieldapp.analysis.forecast.result import METHODS, Advice, Method, read_method
from fieldapp.reports.forecast import tables, words
from fieldapp.station.entering.editing import Field
from fieldapp.station.plan import planning
from fieldapp.station.station import Station
from fieldapp.station.studies import outlook as outlooks
from fieldapp.station.studies.outlook import Outlook
from fieldapp.tui.dialogs.base import Pick
from fieldapp.tui.screens.analyses.base import AnalysisScreen, Tab, Worked, prose, tabled
from fieldapp.tui.widgets.charts import Series

_SEASONS_DRAWN = 5


class ForecastScreen(AnalysisScreen):
    TITLE = "Forecast"
    BINDINGS = [Binding("a", "accept", "accept advice")]
    OPTIONS = (
        Field("species", "Species"),
        Field("date", "Date", hint="such as 6/20; blank for the latest"),
        Field("method", "Method", hint=", ".join(METHODS)),
    )
    HELP = """
    The forecast compares this season's counts with earlier seasons. It takes a day in once the
    day is closed. Days closed as partial or not counted are gaps, never zeros.

    The ranges are 80% intervals: the truth falls outside them about one day in five.

    The sampling advice is the rate that should reach the season's sample goal with samples
    still spread over the run. It changes nothing until the crew leader or the office accepts it.
    Accepting records a dated rate in the plan, and syncs it to the office.

    The keys 1 to 4 choose a tab, and up and down scroll.
    """

    def __init__(self, species: str, year: int) -> None:
        super().__init__({"species": species, "date": "", "method": "best"})
        self._year = year

    def job(self, typed: Mapping[str, str]) -> Callable[[Station], Worked]:
        species = self.view.plan.find_species(typed["species"])
        day = (
            self.view.plan.calendar.read_in(typed["date"], self._year)
            if typed["date"].strip()
            else None
        )
        return partial(self._work_out, species, day, read_method(typed["method"]))

    def _work_out(self, species: str, day: date | None, method: Method, station: Station) -> Worked:
        position = station.log.position()
        day = outlooks.day_to_show(station, species, self._year, day)
        seen = outlooks.outlook(station, species, day, method)
        advice = outlooks.open_to_accept(station, seen)
        tabs = {"Summary": _summary(seen, bool(advice))}
        if seen.forecast.last_counted or seen.forecast.seasons:
            tabs["Chart"] = _chart(seen)
        if past := seen.record():
            tabs["Record"] = Tab(tabled(tables.record(past)))
            tabs["Record chart"] = _record_chart(seen)
        return Worked(
            words.heading(seen),
            tabs,
            f"{station.id}-{species}-forecast-{seen.forecast.day}",
            partial(_files, seen),
            partial(self._confirm, species, advice, position) if advice else None,
        )

    def action_accept(self) -> None:
        if self.worked and self.worked.adopt:
            self.worked.adopt()
        else:
            self.refuse("There is no change of rate to accept.")

    def _confirm(self, species: str, advice: Advice, position: int) -> None:
        def accept(station: Station) -> str:
            with planning.as_seen(station, position, species):
                outlooks.accept_as_shown(station, species, str(advice.rate), str(advice.since))
            return words.accepted(advice)

        async def chosen(place: int) -> None:
            if place:
                await self.save(accept)
                self.start()

        choices = [f"No, stay at 1 in {advice.in_force}", f"Yes, sample 1 in {advice.rate}"]
        intro = " ".join(words.advice_sentences(advice))
        self.app.push_screen(Pick("Accept the sampling advice?", choices, chosen, intro))


def _summary(seen: Outlook, to_accept: bool) -> Tab:
    lines = [Content(), *prose(words.aligned(words.facts(seen)))]
    if seen.forecast.too_early:
        lines.append(Content.styled(words.too_early(seen.forecast), "bold"))
    if seen.advice:
        outcome, advice = words.advice_sentences(seen.advice)
        style = "bold $accent" if to_accept else ""
        lines += prose(["", outcome])
        lines.append(Content.styled(advice + " Press a to accept." * to_accept, style))
    return Tab([*lines, *prose(["", *words.notes(seen)])])


def _chart(seen: Outlook) -> Tab:
    curves = seen.curves()
    top, span = curves.top(None), curves.span() or (date.min, date.max)

    def in_view(fish: Mapping[date, float]) -> dict[date, float]:
        return {day: n for day, n in fish.items() if n <= top and span[0] <= day <= span[1]}

    earlier = list(curves.earlier.items())[-_SEASONS_DRAWN:]
    ahead = curves.ahead.items()
    series = [
        *(Series(in_view(fish), "braille", "gray") for _, fish in earlier),
        Series({day: one.low for day, one in ahead}, "-", "orange"),
        Series({day: one.high for day, one in ahead}, "-", "orange"),
        Series({day: one.likely for day, one in ahead}, "o", "orange"),
        Series(in_view(curves.counted), "█"),
    ]
    legend = "Fish so far:  █ counted" + "   o forecast   - 80% interval" * bool(ahead)
    if earlier:
        label = seen.forecast.calendar.label
        legend += f"   ⠒⠒ {label(earlier[0][0])} to {label(earlier[-1][0])}"
    return Tab(prose([legend]), series)


def _record_chart(seen: Outlook) -> Tab:
    past = seen.record()
    series = [
        Series({one.day: one.run.low for one in past}, "-", "orange"),
        Series({one.day: one.run.high for one in past}, "-", "orange"),
        Series({one.day: one.run.likely for one in past}, "o", "orange"),
        Series({one.day: one.counted for one in past}, "█"),
    ]
    return Tab(prose(["o final run as forecast that day   - 80% interval   █ counted"]), series)


def _files(seen: Outlook) -> dict[str, bytes]:
    from fieldapp.reports.forecast import report as forecast_page

    return {"html": forecast_page.page(seen).encode(), "xlsx": forecast_page.xlsx(seen)}
