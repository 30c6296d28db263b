"""The hard date of the station's own seasons."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from datetime import date
from functools import partial
from statistics import median
from typing import TYPE_CHECKING

from textual.binding import Binding
from textual.content import Content

from fieldapp.analysis.hard_date.options import Options
from fieldapp.station.entering.editing import Field
from fieldapp.station.plan import planning
from fieldapp.station.station import Station
from fieldapp.station.studies import hard_date
from fieldapp.station.studies.dataset import Dataset
from fieldapp.tui.dialogs.base import Pick
from fieldapp.tui.screens.analyses.base import AnalysisScreen, Tab, Worked, prose, tabled
from fieldapp.tui.widgets.charts import Series

if TYPE_CHECKING:
    from fieldapp.analysis.hard_date.analyse import HardDate


class HardDateScreen(AnalysisScreen):
    TITLE = "Hard date"
    BINDINGS = [Binding("a", "adopt", "adopt")]
    OPTIONS = (
        Field("species", "Species"),
        Field("since", "Since", hint="a year; blank for the first"),
        Field("until", "Until", hint="a year; blank for the last"),
        Field("without", "Leave out", hint="years, such as 1996 2020"),
        Field("share", "Share, %", hint="of the run; blank for 95"),
        Field("confidence", "Confidence, %", hint="of seasons; blank for 95"),
        Field("threshold", "Threshold, %", hint="blank for the plan's"),
    )
    HELP = """
    The hard date is the day through which the weir must stay in, however few fish pass. It is
    worked out from earlier seasons, so that 95% of the run is counted in 95% of them. After it,
    the 1% rule decides.

    Days that were not counted are filled in from the other seasons' timing. Where few seasons were
    counted late, the date is less firm than it looks: see Tail, and Left out.

    Adopting the date puts it into the plan, where the Count screen's 1% rule uses it, and syncs
    it to the office. Agree that with the project biologist first.

    The keys 1 to 6 choose a tab, and up and down scroll.
    """

    def __init__(self, species: str) -> None:
        super().__init__({"species": species})

    def job(self, typed: Mapping[str, str]) -> Callable[[Station], Worked]:
        species = hard_date.chosen_species(self.view.plan, typed["species"].strip())
        return partial(
            self._study, species, hard_date.plan_options(self.view.plan, species).typed(typed)
        )

    def _study(self, species: str, options: Options, station: Station) -> Worked:
        from fieldapp.reports.hard_date import tables, words

        position = station.log.position()
        dataset, result = hard_date.study(station, species, options)
        in_plan = hard_date.plan_sentence(station.plan, species, result.hard_day, "adopting this")
        summary = [
            Content(),
            Content.styled(words.headline(result), "bold $accent"),
            *prose([in_plan, "", *words.findings(result), ""], words.cautions(dataset, result)),
        ]
        tabs = {
            "Summary": Tab(summary),
            "Rules": Tab(tabled(tables.end_days(result), tables.caught(result))),
            "Curves": _curves(result),
            "Seasons": Tab(tabled(tables.seasons(result))),
            "Tail": Tab(tabled(tables.tail(result))),
            "Left out": Tab(tabled(tables.left_out(result))),
        }
        return Worked(
            words.heading(dataset, result),
            tabs,
            f"{station.id}-{species}-hard-date",
            partial(_files, dataset, result),
            partial(
                self._confirm,
                species,
                dataset,
                result,
                words.day_words(result, result.hard_day),
                position,
            ),
        )

    def action_adopt(self) -> None:
        if self.worked and self.worked.adopt:
            self.worked.adopt()
        else:
            self.refuse("There is no hard date to adopt.")

    def _confirm(
        self, species: str, dataset: Dataset, result: HardDate, day: str, position: int
    ) -> None:
        def adopt(since: int | None, station: Station) -> str:
            with planning.as_seen(station, position, species):
                hard_date.adopt(station, species, dataset, result, since)
            return f"The plan's hard date for {dataset.species} is now {day}."

        async def chosen(place: int) -> None:
            if place:
                await self.save(partial(adopt, (None, now, now + 1)[place - 1]))
                self.start()

        calendar = self.view.plan.calendar
        now = calendar.season_of(self.view.status.today)
        intro = f"The 1% rule will keep the weir in through {day}."
        choices = [
            "No, leave the plan as it is",
            f"Yes, adopt {day} for earlier seasons too",
            *(f"Yes, from {calendar.label(year)} on" for year in (now, now + 1)),
        ]
        self.app.push_screen(
            Pick(f"Adopt this hard date for {dataset.species}?", choices, chosen, intro)
        )


def _curves(result: HardDate) -> Tab:
    """Thirty curves would be a smudge in a terminal, so this draws their middle and edges."""
    from fieldapp.reports.hard_date.words import calendar_day

    days, share = [calendar_day(result, day) for day in result.days.tolist()], result.options.share
    curves = ((100 * one.filled.cumsum() / one.filled_total).round(6) for one in result.seasons)
    by_day = dict(zip(days, zip(*curves, strict=True), strict=True))

    def across(pick: Callable[[Sequence[float]], float]) -> dict[date, float]:
        return {day: float(pick(percents)) for day, percents in by_day.items()}

    series = [
        Series(across(min), "·", "green"),
        Series(across(max), "·", "green"),
        Series(across(median)),
        Series({calendar_day(result, result.hard_day): 100}, "|", "red", "bars"),
        Series(
            {calendar_day(result, one.share_day): share for one in result.seasons},
            "o",
            "orange",
            "points",
        ),
    ]
    legend = f"% passed:  ⠒⠒ median season   ·· earliest, latest   o {share:g}% days   | hard date"
    return Tab(prose([legend]), series)


def _files(dataset: Dataset, result: HardDate) -> dict[str, bytes]:
    from fieldapp.reports.hard_date import report

    return {"html": report.html(dataset, result).encode(), "xlsx": report.xlsx(dataset, result)}
