"""A season's composition as a page and as a workbook."""

from typing import Any

from fieldapp.analysis.composition.proportions import Composition
from fieldapp.reports.composition import words
from fieldapp.reports.composition.charts import every_chart
from fieldapp.reports.composition.tables import estimates, every_table
from fieldapp.reports.pages import render
from fieldapp.reports.tables import sentences
from fieldapp.reports.workbook import workbook
from fieldapp.station.studies.dataset import Dataset


def context(dataset: Dataset, result: Composition) -> dict[str, Any]:
    """What composition_body.html needs."""
    return {
        "findings": words.findings(result),
        "cautions": words.cautions(dataset, result),
        "tables": every_table(result),
        "charts": every_chart(result),
    }


def html(dataset: Dataset, result: Composition) -> str:
    return render(
        "analysis.html",
        body="composition_body.html",
        title="Age, sex and length" if result.age else "Sex and length",
        subtitle=words.heading(dataset, result),
        made_up=dataset.made_up,
        **context(dataset, result),
    )


def xlsx(dataset: Dataset, result: Composition) -> bytes:
    heading = words.heading(dataset, result)
    said = [*words.findings(result), *words.cautions(dataset, result)]
    tables = [sentences("summary", heading, said), *every_table(result), estimates(result)]
    return workbook(tables, heading)
