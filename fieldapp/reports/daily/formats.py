"""The daily report as text, HTML, JSON and a text message."""

import json
import textwrap
from collections.abc import Callable
from dataclasses import astuple

from fieldapp.reports.daily.report import DailyReport, Row

WIDTH = 76
_HEADINGS = ("Count", "Season", "Harvest", "Sampled", "Female", "")


def as_text(report: DailyReport) -> str:
    lines = [*_wrapped("", report.title), *_wrapped("", report.state)]
    if report.status.plan.made_up:
        lines.append("Made-up data, for demonstration only.")
    if report.attention:
        lines += ["", *(line for one in report.attention for line in _wrapped("! ", one))]
    tables = [("Salmon", report.salmon), ("Other fish", report.other_fish)]
    width = max(10, *(len(row.name) for _, rows in tables for row in rows))
    for heading, rows in tables:
        if rows:
            lines += ["", *(_row(row, width) for row in (Row(heading, *_HEADINGS), *rows))]
    lines.append("")
    for heading, section in report.sections:
        for number, line in enumerate(section):
            lines += _wrapped(f"{'' if number else heading:<12}", line)
    return "\n".join(lines) + "\n"


def as_html(report: DailyReport) -> str:
    from fieldapp.reports.pages import render

    made_up = report.status.plan.made_up
    return render(
        "daily.html", title=report.title, subtitle=report.state, made_up=made_up, report=report
    )


FORMATS: dict[str, Callable[[DailyReport], str]] = {
    "text": as_text,
    "html": as_html,
    "json": lambda report: json.dumps(report.as_json(), indent=2) + "\n",
    "message": lambda report: "\n".join(report.as_messages()) + "\n",
}


def _row(row: Row, width: int) -> str:
    name, count, cumulative, harvest, sampled, females, marks = astuple(row)
    figures = f"{count:>11} {cumulative:>9} {harvest:>7} {sampled:>7} {females:>6}"
    return f"{name:<{width}} {figures} {marks}".rstrip()


def _wrapped(lead: str, text: str) -> list[str]:
    return textwrap.wrap(text, WIDTH, initial_indent=lead, subsequent_indent=" " * len(lead))
