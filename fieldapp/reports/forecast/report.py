"""The forecast as a page: a file of its own, or the body of the office's."""

from typing import Any

from fieldapp.reports.forecast import charts as forecast_charts
from fieldapp.reports.forecast import tables as forecast_tables
from fieldapp.reports.forecast import words
from fieldapp.reports.pages import render
from fieldapp.reports.tables import sentences
from fieldapp.station.studies.outlook import Outlook


def context(outlook: Outlook) -> dict[str, Any]:
    """What forecast_body.html needs."""
    forecast, past = outlook.forecast, outlook.record()
    has_curves = forecast.last_counted or forecast.seasons
    return {
        "too_early": forecast.too_early and words.too_early(forecast),
        "headline": words.headline(outlook),
        "facts": words.facts(outlook),
        "advice": outlook.advice and " ".join(words.advice_sentences(outlook.advice)),
        "notes": words.notes(outlook),
        "season_chart": forecast_charts.season(outlook) if has_curves else None,
        "record_chart": forecast_charts.record(outlook) if past else None,
        "record": forecast_tables.record(past),
    }


def page(outlook: Outlook) -> str:
    return render(
        "analysis.html",
        body="forecast_body.html",
        title="Run forecast",
        subtitle=words.heading(outlook),
        made_up=outlook.dataset.made_up,
        **context(outlook),
    )


def xlsx(outlook: Outlook) -> bytes:
    from fieldapp.reports.workbook import workbook

    forecast, heading = outlook.forecast, words.heading(outlook)
    said = [
        *([words.too_early(forecast)] if forecast.too_early else []),
        *(f"{label}: {text}" for label, text in words.facts(outlook)),
        *(words.advice_sentences(outlook.advice) if outlook.advice else []),
        *words.notes(outlook),
    ]
    tables = [sentences("summary", heading, said), forecast_tables.record(outlook.record())]
    return workbook(tables, heading)
