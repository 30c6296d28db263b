"""A chart as part of an office's page.

Words are placed by percent and only the data is stretched, so that it reads at any width. It is
drawn in a millisecond or two, where a picture takes half a second.
"""

import json
import math
from collections.abc import Iterator
from html import escape

from markupsafe import Markup

from fieldapp.reports.charts.chart import Axis, Chart, Mark, Numbers, Panel
from schemas.text import printable

_PIXELS_AN_INCH = 78


def svg(chart: Chart) -> Markup:
    keys = "".join(f"<li>{_key(mark)}{_text(mark.label)}</li>" for mark in chart.legend)
    panels = "".join(_panel(one, round(chart.height * _PIXELS_AN_INCH)) for one in chart.panels)
    return Markup(
        f'<div class="chart" role="img" aria-label="{_text(chart.description)}">'
        f'<div class="plots{" small" * (chart.across > 1)}">{panels}</div>'
        f'<ul class="legend">{keys}</ul></div>'
    )


def _panel(panel: Panel, height: int) -> str:
    x, y = panel.x, panel.y
    grid = "".join(
        f'<line class="grid" x2="100%" y1="{(at := _down(y, tick))}" y2="{at}"/>'
        f'<text x="-6" y="{at}" dy=".35em" text-anchor="end">{_text(label)}</text>'
        for tick, label in y.ticks.items()
    )
    ticks = "".join(
        f'<svg x="{_along(x, tick)}" y="100%"><line class="axis" y2="4"/>'
        + "".join(
            f'<text y="{1.45 + 1.15 * n:.2f}em" text-anchor="middle">{_text(line)}</text>'
            for n, line in enumerate(label.split("\n"))
        )
        + "</svg>"
        for tick, label in x.ticks.items()
    )
    box = f"0 {-y.high:.7g} {x.high - x.low:.7g} {y.high - y.low:.7g}"
    lines = "".join(_stretched(mark, panel) for mark in panel.marks)
    points = "".join(one for mark in panel.marks for one in _points(mark, panel))
    named = any(mark.name for mark in panel.marks)
    names = [x.name(n) for n in range(math.ceil(x.low), math.floor(x.high) + 1)] if named else []
    pointing = f' data-places="{_text(json.dumps(names))}" data-first="{-x.low % 1:.4g}"' * named
    gutter = max(map(len, y.ticks.values()), default=1) + 1.5
    under = max((label.count("\n") for label in x.ticks.values()), default=0)
    title = f"<b>{_text(panel.title)}</b>&#8195;" * bool(panel.title)
    return (
        f'<div class="plot"><p>{title}{_text(", ".join(filter(None, (y.label, panel.note))))}</p>'
        f'<div style="padding:0 1em {2 + 1.15 * under}em {gutter}ch">'
        f'<svg width="100%" height="{height}">{grid}'
        f'<svg class="data" viewBox="{box}" preserveAspectRatio="none"{pointing}>{lines}</svg>'
        f'<line class="axis" x2="100%" y1="100%" y2="100%"/>{ticks}{points}</svg></div>'
        + f'<p class="along">{_text(x.label)}</p>' * bool(x.label)
        + "</div>"
    )


def _stretched(mark: Mark, panel: Panel) -> str:
    """In the data's own units, from the left edge and upside down."""
    x, y = panel.x, panel.y
    xs, ys = [one - x.low for one in mark.xs], mark.ys
    match mark.kind:
        case "line":
            path = _path(xs, ys)
        case "upright":
            path = "".join(_path((at, at), (y.low, y.high)) for at in xs)
        case "level":
            right = x.high - x.low
            path = (
                _path((0, right, right, 0), (ys[0], ys[0], ys[-1], ys[-1]))
                if ys[1:]
                else _path((0, right), (ys[0], ys[0]))
            )
        case "band":
            path = _path([*xs, *xs[::-1]], [*ys, *mark.base[::-1]])
        case "bars":
            half, bases = (mark.width or 0.8) / 2, mark.base or [0] * len(xs)
            path = "".join(
                _path((at - half, at - half, at + half, at + half), (base, top, top, base))
                for at, base, top in zip(xs, bases, ys, strict=True)
                if top != base
            )
        case _ if mark.name:  # Nothing is drawn here, but it can be pointed at.
            path = "".join(_path((at,), (value,)) for at, value in zip(xs, ys, strict=True))
        case _:
            return ""
    name = f' data-name="{_text(mark.name)}"' * bool(mark.name)
    return f'<path d="{path}" {_look(mark)}{name}/>' if path else ""


def _points(mark: Mark, panel: Panel) -> Iterator[str]:
    for x, y in zip(mark.xs, mark.ys, strict=False) if mark.kind in ("dots", "crosses") else ():
        if not math.isnan(y):
            yield _point(mark, _along(panel.x, x), _down(panel.y, y))


def _point(mark: Mark, x: str, y: str) -> str:
    if mark.kind == "dots":
        look = f'fill="{mark.colour if mark.fill == 1 else "#fff"}" stroke="{mark.colour}"'
        return f'<circle cx="{x}" cy="{y}" r="{mark.width or 2.5}" {look}/>'
    size = mark.width or 3
    look = f'stroke="{mark.colour}" stroke-width="{size / 2.5:g}"'
    cross = f'<path d="M-{size}-{size} {size} {size}M-{size} {size} {size}-{size}" {look}/>'
    return f'<svg x="{x}" y="{y}">{cross}</svg>'


def _key(mark: Mark) -> str:
    if mark.kind in ("dots", "crosses"):
        shape = _point(mark, "12", "6")
    else:
        path = "M5 12V1H19V12" if _is_area(mark) else "M0 6H24"
        shape = f'<path d="{path}" {_look(mark)}/>'
    return f'<svg width="24" height="12">{shape}</svg>'


def _is_area(mark: Mark) -> bool:
    return mark.kind in ("bars", "band") or (mark.kind == "level" and len(mark.ys) > 1)


def _look(mark: Mark) -> str:
    if _is_area(mark):
        outline = f' stroke="{mark.colour}"' * (mark.kind == "bars" and mark.fill < 1)
        return f'fill="{mark.colour}" fill-opacity="{mark.fill}"{outline}'
    width = 1.25 * (mark.width or 1.4)
    dashes = " ".join(f"{one * width:.3g}" for one in mark.dashes)
    look = f'fill="none" stroke="{mark.colour}" stroke-width="{width:.3g}"'
    return look + f' stroke-dasharray="{dashes}"' * bool(dashes)


def _path(xs: Numbers, ys: Numbers) -> str:
    steps, drawing = [], False
    for x, y in zip(xs, ys, strict=True):
        if not math.isnan(y):
            steps.append(f"{'L' if drawing else 'M'}{x:.6g} {round(-y, 2):.9g}")
        drawing = not math.isnan(y)
    return "".join(steps)


def _along(axis: Axis, value: float) -> str:
    return f"{100 * (value - axis.low) / (axis.high - axis.low):.2f}%"


def _down(axis: Axis, value: float) -> str:
    return f"{100 * (axis.high - value) / (axis.high - axis.low):.2f}%"


def _text(words: str) -> str:
    return escape(printable(words))
