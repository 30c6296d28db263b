"""A report of several sections, as a page and as a workbook."""

from collections.abc import Sequence
from dataclasses import dataclass

from fieldapp.reports.charts.chart import Chart
from fieldapp.reports.pages import render
from fieldapp.reports.tables import Table, sentences


@dataclass(frozen=True)
class Section:
    title: str
    sentences: Sequence[str] = ()
    charts: Sequence[Chart] = ()
    tables: Sequence[Table] = ()
    lead: str = ""
    """Its finding, in a line."""


@dataclass(frozen=True)
class Document:
    title: str
    subtitle: str
    sections: Sequence[Section]
    made_up: bool = False

    def html(self) -> str:
        return render("analysis.html", body="document_body.html", **vars(self))

    def xlsx(self) -> bytes:
        from fieldapp.reports.workbook import workbook

        said = [
            line
            for one in self.sections
            if one.lead or one.sentences
            for line in (one.title.upper(), *filter(None, [one.lead]), *one.sentences)
        ]
        title = f"{self.title}: {self.subtitle}"
        tables = (table for one in self.sections for table in one.tables)
        charts = [chart for one in self.sections for chart in one.charts]
        warning = ["Made-up data, for demonstration only."] * self.made_up
        return workbook([sentences("summary", title, [*warning, *said]), *tables], title, charts)
