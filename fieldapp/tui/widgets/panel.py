"""Plain text in a box, updated only when it has changed."""

from collections.abc import Iterable

from textual.content import Content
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


def _same(one: Line, other: Line) -> bool:
    if isinstance(one, Content) and isinstance(other, Content):
        return one is other or one.is_same(other)
    return type(one) is type(other) and one == other
