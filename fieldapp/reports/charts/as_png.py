"""A chart as a picture, fit to paste into a report."""

import io
import math
import threading
import warnings
from typing import Any

import matplotlib
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.text import Text

from fieldapp.reports.charts.chart import INK, PAGE_WIDTH, PALE, Chart, Mark, Panel
from schemas.text import printable

_STYLE: dict[Any, Any] = {
    "axes.axisbelow": True,
    "axes.edgecolor": INK,
    "axes.linewidth": 0.7,
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 9,
    "axes.titleweight": "bold",
    "figure.labelsize": 9,
    "font.family": "sans-serif",
    "font.sans-serif": ["DejaVu Sans", "Verdana", "Arial"],
    "font.size": 9,
    "grid.color": PALE,
    "grid.linewidth": 0.5,
    "legend.fontsize": 8,
    "legend.frameon": False,
    "text.parse_math": False,
    "text.usetex": False,
    "xtick.labelsize": 8,
    "ytick.labelsize": 8,
}
# matplotlib's settings and font cache belong to the whole process.
_DRAWING = threading.Lock()


def inches_high(chart: Chart) -> float:
    return 0.5 + math.ceil(len(chart.panels) / chart.across) * chart.height


def png(chart: Chart, dpi: int = 200) -> bytes:
    rows = math.ceil(len(chart.panels) / chart.across)
    with _DRAWING, matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", message="Glyph .* missing from")
        figure = Figure(figsize=(PAGE_WIDTH, inches_high(chart)), layout="constrained")
        keys: dict[str, Artist] = {}
        for place, panel in enumerate(chart.panels, 1):
            axes = figure.add_subplot(rows, chart.across, place)
            drawn = [(mark.label, _draw(axes, mark)) for mark in panel.marks if mark.xs or mark.ys]
            keys = dict(reversed(drawn)) | keys
            _label(axes, panel, first_in_row=(place - 1) % chart.across == 0)
        if labels := [mark.label for mark in chart.legend]:
            columns = len(labels) if sum(map(len, labels)) + 9 * len(labels) < 105 else 3
            handles = [keys[label] for label in labels]
            figure.legend(
                handles, labels, loc="outside upper center", ncols=columns, handlelength=2.5
            )
        for label in figure.findobj(Text):
            label.set_text(printable(label.get_text()))
        saved = io.BytesIO()
        figure.savefig(saved, format="png", dpi=dpi, metadata={"Software": None})
    return saved.getvalue()


def _label(axes: Axes, panel: Panel, *, first_in_row: bool) -> None:
    for axis, own in ((panel.x, axes.xaxis), (panel.y, axes.yaxis)):
        own.set_ticks(list(axis.ticks), list(axis.ticks.values()))
    axes.set(xlim=(panel.x.low, panel.x.high), ylim=(panel.y.low, panel.y.high))
    axes.set(xlabel=panel.x.label, ylabel=panel.y.label * first_in_row)
    axes.set_title(panel.title, pad=3)
    axes.set_title(panel.note, loc="right", size=7, weight="normal", pad=3)
    axes.grid(axis="y")


def _draw(axes: Axes, mark: Mark) -> Any:
    xs, ys, colour = list(mark.xs), list(mark.ys), mark.colour
    line: dict[str, Any] = {"color": colour, "lw": mark.width or 1.4}
    line["ls"] = (0, mark.dashes) if mark.dashes else "-"
    area: dict[str, Any] = {"facecolor": (colour, mark.fill), "lw": 0}
    match mark.kind:
        case "line":
            return axes.plot(xs, ys, **line)[0]
        case "dots":
            face, size = colour if mark.fill == 1 else "white", 1.5 * (mark.width or 2.5)
            return axes.plot(xs, ys, "o", color=colour, mfc=face, ms=size)[0]
        case "crosses":
            return axes.plot(xs, ys, "x", color=colour, ms=4, clip_on=False)[0]
        case "upright":
            return axes.vlines(xs, 0, 1, transform=axes.get_xaxis_transform(), **line)
        case "level":
            return axes.axhspan(ys[0], ys[1], **area) if ys[1:] else axes.axhline(ys[0], **line)
        case "band":
            return axes.fill_between(xs, list(mark.base), ys, **area)
        case "bars":
            bases = list(mark.base) or [0] * len(xs)
            heights = [top - base for top, base in zip(ys, bases, strict=True)]
            area |= {"edgecolor": colour, "lw": 0.6 * (mark.fill < 1)}
            return axes.bar(xs, heights, mark.width or 0.8, bases, **area)
