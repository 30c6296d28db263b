"""The office's templates and static files. The reports' templates can be included in its pages."""

import hashlib
import re
from functools import cache
from importlib.resources import files

from jinja2 import ChoiceLoader, Environment, PackageLoader
from markupsafe import Markup, escape

from fieldapp.reports.charts.as_svg import svg
from fieldapp.reports.pages import environment
from schemas import dates
from schemas.text import one_line, plural

STATIC_TYPES = {
    "office.css": "text/css",
    "office.js": "text/javascript",
    "charts.js": "text/javascript",
    "ages.js": "text/javascript",
    "icon.svg": "image/svg+xml",
}


@cache
def templates() -> Environment:
    loaders = [PackageLoader("fieldapp.office"), PackageLoader("fieldapp.reports")]
    pages = environment().overlay(loader=ChoiceLoader(loaders))
    pages.filters = pages.filters | {
        "long": dates.long,
        "short": dates.short,
        "plural": plural,
        "one_line": one_line,
        "sentence": _sentence,
    }
    pages.globals = {**pages.globals, "static": _static_address, "draw": svg}
    return pages


def _sentence(refusal: object) -> Markup:
    """A refusal's words, with the commands that it names set as code."""
    return Markup(re.sub(r"`(fieldapp[^`]*)`", r"<code>\1</code>", str(escape(str(refusal)))))


@cache
def static_file(name: str) -> bytes:
    return (files("fieldapp.office") / "static" / name).read_bytes()


@cache
def _static_address(name: str) -> str:
    """Changes with the file, so that a browser may keep it for ever."""
    return f"/static/{name}?v={hashlib.sha256(static_file(name)).hexdigest()[:8]}"
