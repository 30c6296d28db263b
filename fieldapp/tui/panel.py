"""Plain text in a box, repainted only where it has changed."""

from collections.abc import Iterable
from itertools import islice
from typing import Self

from textual.content import Content
from textual.geometry import Region, Size
from textual.strip import Strip
from textual.visual import Visual
from textual.widget import Widget
from textual.widgets import Static

Line = str | Content


class Steady(Widget):
    """Keeps its painted lines until it is refreshed.

    For one changed row Textual asks every widget around it for its lines again, and works out
    each one's colours anew. That would be a fifth of the time from a key to its fish.
    """

    _painted: tuple[tuple[Region, Size], list[Strip]] | None = None

    def refresh(self, *regions: Region, **how: bool) -> Self:
        self._painted = None
        return super().refresh(*regions, **how)

    def notify_style_update(self) -> None:
        self._painted = None
        super().notify_style_update()

    def render_lines(self, crop: Region) -> list[Strip]:
        if self._painted is None or self._painted[0] != (crop, self.outer_size):
            self._painted = ((crop, self.outer_size), super().render_lines(crop))
        return self._painted[1]


class Area(Steady):
    """A plain container."""

    DEFAULT_CSS = "Area { layout: vertical; width: 1fr; height: 1fr; overflow: hidden hidden; }"


class Panel(Steady, Static):
    DEFAULT_CSS = "Panel { height: auto; }"  # Styles are inherited from the first base alone.

    def __init__(
        self,
        title: str = "",
        *,
        id: str | None = None,
        classes: str | None = None,
        text: Content | str = "",
    ) -> None:
        super().__init__(text, markup=False, id=id, classes=classes)
        self.auto_links = False  # Text that can be clicked keeps its own colours.
        self._lines: list[Line] | None = None
        self._title = ""
        self.retitle(title)

    def retitle(self, title: str) -> None:
        if title != self._title:
            self._title, self.border_title = title, Content(title)

    def put(self, lines: Iterable[Line], *, layout: bool = False) -> None:
        """`layout` is for a panel whose height follows text that may wrap."""
        before, self._lines = self._lines, list(lines)
        if before is None or len(before) != len(self._lines):
            # A panel of a set height moves nothing when it gains a line.
            self.update(Content("\n").join(self._lines), layout=self.styles.auto_dimensions)
        elif changed := [n for n, line in enumerate(self._lines) if not _same(line, before[n])]:
            self._repaint({y: before[y] for y in changed}, layout)

    def _repaint(self, replaced: dict[int, Line], layout: bool) -> None:
        self.update(Content("\n").join(self._lines or ()), layout=layout)


class Rows(Panel):
    """A panel whose lines never wrap, so that a keystroke need draw only the rows that it moved."""

    def __init__(self, title: str = "", *, id: str, classes: str | None = None) -> None:
        super().__init__(title, id=id, classes=classes)
        self._strips: dict[tuple[str | int, ...], Strip] = {}

    def notify_style_update(self) -> None:
        super().notify_style_update()
        self._strips = {}

    def render_line(self, y: int) -> Strip:
        width, lines = self.size.width, self._lines or []
        line = lines[y] if y < len(lines) else ""
        key = (str(line), width)  # Here the same words always have the same styles.
        if key not in self._strips:
            if len(self._strips) > 200:
                self._strips = {}
            content = Content(line or " ") if isinstance(line, str) else line
            (self._strips[key],) = Visual.to_strips(
                self, content, width, 1, self.visual_style, pad=True
            )[:1]
        return self._strips[key]

    def _repaint(self, replaced: dict[int, Line], layout: bool) -> None:
        painted, lines, width = self._painted, self._lines or [], self.size.width
        self.refresh(*(Region(0, y, width, 1) for y in replaced))
        if painted is None:
            return
        strips, top = list(painted[1]), self.gutter.top - painted[0][0].y
        for y, old in replaced.items():
            if 0 <= top + y < len(strips):
                if (strip := _retyped(strips[top + y], old, lines[y])) is None:
                    return
                strips[top + y] = strip
        self._painted = painted[0], strips


def _retyped(strip: Strip, old: Line, new: Line) -> Strip | None:
    """A painted row with other figures in the same places and colours. None if more has changed."""
    if not (isinstance(old, Content) and isinstance(new, Content) and old.spans == new.spans):
        return None
    alike = len(old) == len(new) and old.plain.isascii() and new.plain.isascii()
    if not (alike and strip.text.startswith(old.plain)):
        return None
    text = iter(new.plain + strip.text[len(old) :])
    segments = [one._replace(text="".join(islice(text, len(one.text)))) for one in strip]
    return Strip(segments, strip.cell_length)


def _same(one: Line, other: Line) -> bool:
    if isinstance(one, Content) and isinstance(other, Content):
        return one is other or one.is_same(other)
    return type(one) is type(other) and one == other
