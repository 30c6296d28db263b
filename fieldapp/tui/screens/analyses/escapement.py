"""A season's total with its missed fish, and the totals of all years."""

from collections.abc import Callable, Mapping
from functools import partial

from textual.content import Content

from fieldapp.analysis.escapement.result import Method, SeasonTotal, read_method
from fieldapp.reports.escapement import tables, words
from fieldapp.station.entering.editing import Field
from fieldapp.station.station import Station
from fieldapp.station.studies.escapement import study
from fieldapp.tui.screens.analyses.base import AnalysisScreen, Tab, Worked, prose, tabled
from fieldapp.tui.widgets.charts import Series
from schemas.errors import Refusal
from schemas.seasons import read_season


class EscapementScreen(AnalysisScreen):
    TITLE = "Escapement"
    OPTIONS = (
        Field("species", "Species"),
        Field("season", "Season"),
        Field("method", "Method", hint="best, linear or mean timing"),
    )
    HELP = """
    The season's total is the fish counted, plus an estimate of those that passed in its gaps: days
    that were partial, not counted or left open. Estimates never enter a count, a sampling target
    or the 1% rule.

    The range is a 90% interval. It was tested on days that could be counted, and a real flood may
    move fish, so the truth falls outside it at least one time in ten.

    A total is complete if under 1% of it is estimated. It is a minimum if counting began late or
    ended early, or if over a third is estimated. The office marks a season final.

    The number keys choose a tab, and up and down scroll.
    """

    def __init__(self, species: str, season: str) -> None:
        super().__init__({"species": species, "season": season, "method": "best"})

    def job(self, typed: Mapping[str, str]) -> Callable[[Station], Worked]:
        species = self.view.plan.find_species(typed["species"])
        return partial(_study, species, read_season(typed["season"]), read_method(typed["method"]))


def _study(species: str, year: int, method: Method, station: Station) -> Worked:
    found, label = study.of_a_station(station, species, None, method), station.calendar.label(year)
    if year not in found.seasons:
        raise Refusal(f"There is no count of {found.dataset.species} in {label}.")
    gaps = tables.gaps(found, year)
    summary = [Content(), Content.styled(words.headline(found, year), "bold $accent"), Content()]
    tabs = {
        "Summary": Tab([*summary, *prose(words.findings(found, year))]),
        "Chart": _chart(found.seasons[year]),
        **({"Gaps": Tab([*tabled(gaps), *prose(["", words.REAL_FLOODS])])} if gaps.rows else {}),
        "Days": Tab(tabled(tables.days(found, year))),
        "All years": Tab(tabled(*tables.all_years(found))),
    }
    name = f"{station.id}-{species}-{label}-escapement"
    return Worked(f"{found.dataset}: escapement", tabs, name, partial(_files, found, year))


def _chart(total: SeasonTotal) -> Tab:
    whole = {day.date: (day.count or 0) + day.missed for day in total.days if day.missed >= 0.5}
    counted = {day.date: day.count for day in total.days if day.count}
    series = [Series(whole, "▒", "orange", "bars"), Series(counted, "█", "blue", "bars")]
    return Tab(prose(["█ counted   ▒ estimated"]), series)


def _files(found: study.Escapement, year: int) -> dict[str, bytes]:
    from fieldapp.reports.escapement.report import document

    return {
        "html": document(found, year).html().encode(),
        "xlsx": document(found, year, every_day=True).xlsx(),
    }
