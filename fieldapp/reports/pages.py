"""Self-contained HTML pages from the templates beside this module."""

import base64
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined

from fieldapp.reports.charts.chart import Chart


@cache
def environment() -> Environment:
    """Escapes everything that is not Markup; a misspelt name is an error, never a blank."""
    pages = Environment(
        loader=PackageLoader("fieldapp.reports"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    pages.filters["number"] = _number
    pages.filters["png"] = _png
    pages.globals["draw"] = None  # The office draws charts its own way.
    return pages


def render(template: str, /, **context: object) -> str:
    return environment().get_template(template).render(context)


def _png(chart: Chart) -> str:
    """An address that holds the picture, which, unlike SVG, a browser can copy."""
    from fieldapp.reports.charts.as_png import png  # matplotlib is slow to load.

    return f"data:image/png;base64,{base64.b64encode(png(chart)).decode()}"


def _number(value: float | None, decimals: int = 0) -> str:
    return "–" if value is None else f"{value:z,.{decimals}f}"
