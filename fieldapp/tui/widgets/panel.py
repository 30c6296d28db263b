"""Plain text in a box, updated only when it has changed."""

from collections.abc import Iterable

from textual.content import Content
from textual.geometry import Region
from textual.strip import Strip
from textual.visual import Visual
from textual.widget import Widget
from textual.widgets import Static

Line = str | Content


class Area(Widget):
    """A plain container."""

    DEFAULT_CSS = "Area { layout: vertical; width: 1fr; height: 1fr; overflow: hidden hidden; }"


class Panel(Static):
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
            layout = self.styles.auto_dimensions  # One of a set height moves nothing.
        elif all(map(_same, before, self._lines)):
            return
        self.update(Content("\n").join(self._lines), layout=layout)


class Rows(Panel):
    """Lines that never wrap, drawn through Textual's line API: a key redraws only its own row."""

    def put(self, lines: Iterable[Line], *, layout: bool = False) -> None:
        lines = list(lines)
        if self._lines is None or len(self._lines) != len(lines):
            super().put(lines)
            return
        before, self._lines = self._lines, lines
        for y, line in enumerate(lines):
            if not _same(line, before[y]):
                self.refresh(Region(0, y, self.size.width, 1))

    def render_line(self, y: int) -> Strip:
        line = self._lines[y] if self._lines and y < len(self._lines) else " "
        content = Content(line) if isinstance(line, str) else line
        return Visual.to_strips(self, content, self.size.width, 1, self.visual_style, pad=True)[0]


def _same(one: Line, other: Line) -> bool:
    if isinstance(one, Content) and isinstance(other, Content):
        return one is other or one.is_same(other)
    return type(one) is type(other) and one == other
