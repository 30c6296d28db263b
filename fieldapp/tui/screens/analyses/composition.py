"""A season's age, sex and length."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from typing import TYPE_CHECKING

from textual.content import Content

from fieldapp.station.entering.editing import Field
from fieldapp.station.station import Station
from fieldapp.station.studies import composition
from fieldapp.station.studies.dataset import Dataset
from fieldapp.tui.screens.analyses.base import AnalysisScreen, Tab, Worked, prose, tabled

if TYPE_CHECKING:
    from fieldapp.analysis.composition.proportions import Composition


class CompositionScreen(AnalysisScreen):
    TITLE = "Age, sex and length"
    OPTIONS = (
        Field("species", "Species"),
        Field("strata", "Strata end on", hint="6/19 6/22 6/25; blank for usual"),
        Field("method", "Method", hint="auto, pooled or stratified"),
        Field("length_kind", "Kind of length", hint="blank for the commonest"),
        Field("weights", "Weigh by", hint="counted, or total with missed"),
    )
    HELP = """
    What the run is made of, estimated from the samples. Until the office has aged the scales,
    there are only sex and length.

    The season is split into strata: the plan's sampling periods, or else quarters of the passage.
    If a G-test finds that sex or age differs between them, each stratum's samples are weighted by
    its passage (stratified). If not, all samples count alike (pooled).

    SE is the standard error, and Low and High are the ends of the interval. Early in the season the
    precision objective will not be met yet: that takes most of the season's samples.

    The number keys choose a tab, and up and down scroll.
    """

    def __init__(self, species: str, year: int) -> None:
        super().__init__({"species": species, "method": "auto"})
        self._year = year

    def job(self, typed: Mapping[str, str]) -> Callable[[Station], Worked]:
        species = self.view.plan.find_species(typed["species"])
        return partial(
            _study,
            species,
            self._year,
            composition.Choices.typed(typed, self._year, self.view.plan.calendar),
        )


def _study(species: str, year: int, choices: composition.Choices, station: Station) -> Worked:
    from fieldapp.reports.composition import tables, words

    dataset, result = composition.study(station, species, year, choices)
    first, *ages = (tables.shares(result, one) for one in result.breakdowns)
    said = prose(words.findings(result), words.cautions(dataset, result))
    tabs = {
        "Summary": Tab([*tabled(first), Content(), *said]),
        **({"Age": Tab(tabled(*ages))} if ages else {}),
        "Length": Tab(tabled(*(tables.lengths(result, one) for one in result.breakdowns))),
        "Strata": Tab(tabled(*(tables.strata(result, one) for one in result.breakdowns))),
    }
    name = f"{station.id}-{species}-{dataset.season}-asl"
    return Worked(words.heading(dataset, result), tabs, name, partial(_files, dataset, result))


def _files(dataset: Dataset, result: Composition) -> dict[str, bytes]:
    from fieldapp.reports.composition import report

    return {"html": report.html(dataset, result).encode(), "xlsx": report.xlsx(dataset, result)}
