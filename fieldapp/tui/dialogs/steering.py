"""Choosing what a file's columns and labels mean, with the totals that follow."""

from collections.abc import Callable, Sequence

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import VerticalScroll
from textual.content import Content
from textual.widgets import DataTable, OptionList

from fieldapp.files.importing.steering import Choice, Steering, choose
from fieldapp.files.options import Options
from fieldapp.tui.dialogs.base import Dialog, Pick
from fieldapp.tui.widgets.panel import Line, Panel
from schemas.text import one_line

_ROWS, _WIDEST = 3, 24


class Steer(Dialog):
    BINDINGS = [
        Binding("pageup", "turn(-1)", show=False, priority=True),
        Binding("pagedown", "turn(1)", show=False, priority=True),
    ]

    def __init__(
        self, steering: Steering, gives: Sequence[Line], changed: Callable[[Options], object]
    ) -> None:
        """`changed` reads the file again, and then calls `follow`."""
        super().__init__()
        self._steering, self._gives, self._changed = steering, gives, changed

    def compose(self) -> ComposeResult:
        keys = "Arrows, Tab: move   Enter: choose   PgDn: more   Esc: done"
        with self.box("What the columns and labels mean", keys).add_class("whole"):
            yield DataTable[Text](cursor_type="column")
            labels = OptionList(classes="box entry", compact=True)
            labels.border_title = "Labels"
            yield labels
            with VerticalScroll(id="gives", classes="box", can_focus=False) as gives:
                gives.border_title = "It gives"
                yield Panel()

    def on_mount(self) -> None:
        self.follow(self._steering, self._gives)

    def follow(self, steering: Steering | None, gives: Sequence[Line]) -> None:
        self.query_one(Panel).put(gives, layout=True)
        if not (steering and steering.columns):
            return
        self._steering, table = steering, self.query_one(DataTable)
        column, scrolled = table.cursor_column, table.scroll_x
        table.clear(columns=True)
        table.add_columns(*(_cell(one.letter) for one, _ in steering.columns))
        table.add_row(*(_cell(one.words, "bold underline") for _, one in steering.columns))
        table.add_row(*(_cell(one.heading, "bold") for one, _ in steering.columns))
        for row in range(_ROWS):
            table.add_row(
                *(_cell("".join(c.first_cells[row : row + 1])) for c, _ in steering.columns)
            )
        table.move_cursor(column=column, scroll=False)
        table.call_after_refresh(table.scroll_to, scrolled, animate=False)
        labels = self.query_one(OptionList)
        place, labels.display = labels.highlighted or 0, bool(steering.labels)
        labels.set_options(
            Content(one_line(f"{one.text}{one.amount and f' ({one.amount})'}: {choice.words}"))
            for one, choice in steering.labels
        )
        labels.highlighted = min(place, len(steering.labels) - 1) if steering.labels else None

    def on_data_table_column_selected(self, event: DataTable.ColumnSelected) -> None:
        self._ask(self._steering.columns[event.cursor_column][1])

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self._ask(self._steering.labels[event.option_index][1])

    def action_turn(self, pages: int) -> None:
        gives = self.query_one("#gives")
        gives.scroll_relative(y=pages * (gives.size.height - 1), animate=False)

    def _ask(self, choice: Choice) -> None:
        words = [words for _, words in choice.menu]

        def chosen(place: int) -> None:
            meaning = choice.menu[place][0]
            self._changed(choose(self._steering.options, choice.flag, choice.name, meaning))

        def search(typed: str) -> list[int]:
            found = (n for n, one in enumerate(words) if typed.lower() in one.lower())
            return sorted(found, key=lambda n: not words[n].lower().startswith(typed.lower()))

        self.app.push_screen(Pick(f'What is "{choice.name}"?', words, chosen, search=search))


def _cell(words: str, style: str = "") -> Text:
    cell = Text(one_line(words[:200]), style)
    cell.truncate(_WIDEST, overflow="ellipsis")
    return cell
