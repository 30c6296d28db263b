"""The hard date analysis as a page and as a workbook."""

from typing import Any

from fieldapp.analysis.hard_date.analyse import HardDate
from fieldapp.reports.hard_date import words
from fieldapp.reports.hard_date.charts import every_chart
from fieldapp.reports.hard_date.tables import every_table
from fieldapp.reports.pages import render
from fieldapp.reports.tables import sentences
from fieldapp.reports.workbook import workbook
from fieldapp.station.studies.dataset import Dataset


def context(dataset: Dataset, result: HardDate) -> dict[str, Any]:
    """What hard_date_body.html needs."""
    return {
        "result": result,
        "headline": words.headline(result),
        "findings": words.findings(result),
        "cautions": words.cautions(dataset, result),
        "tables": {table.name: table for table in every_table(result)},
        "charts": every_chart(result),
    }


def html(dataset: Dataset, result: HardDate) -> str:
    return render(
        "analysis.html",
        body="hard_date_body.html",
        title=f"Hard date and the {result.options.threshold:g}% rule",
        subtitle=words.heading(dataset, result),
        made_up=dataset.made_up,
        **context(dataset, result),
    )


def xlsx(dataset: Dataset, result: HardDate) -> bytes:
    heading = words.heading(dataset, result)
    said = [words.headline(result), *words.findings(result), *words.cautions(dataset, result)]
    return workbook([sentences("summary", heading, said), *every_table(result)], heading)
