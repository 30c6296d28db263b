"""A file that holds several places, of which a station is one."""

from fieldapp.files.layout.sheet import Sheet
from fieldapp.files.options import ALL, written
from fieldapp.files.questions import Question
from fieldapp.files.values.numbers import is_number
from fieldapp.files.values.words import folded, listed, quoted
from schemas.errors import Refusal
from schemas.text import plural

_MOST_OFFERED = 20


def choose_location(sheet: Sheet) -> None:
    """Keep the rows of one place, unless the person asks for all of them."""
    wanted = sheet.options.location
    places = [column for column in sheet.all("location") if column.values]
    if wanted == ALL:
        return
    if wanted and not places:
        raise Refusal(
            f"{sheet.name} has no column of locations. Name it with --column NAME=location.",
            "options",
        )
    if wanted:
        matching = [
            (column, same)
            for column in places
            if (same := {text for text in column.values if folded(text) == folded(wanted)})
        ]
        if not matching:
            known = listed(sorted({quoted(text) for one in places for text in one.values}), 20)
            raise Refusal(f"{sheet.name} has no location {quoted(wanted)}. It has {known}.")
        column, same = matching[0]
        sheet.faults.excuse(
            line
            for line, cells in sheet.undated.items()
            if cells.get("location", wanted) not in (*same, wanted)
        )
        elsewhere = [row for row, text in enumerate(column.cells) if text not in same]
        rows = plural(len(elsewhere), "row")
        why = f"Only the rows for {quoted(wanted)} were read. Left out: {rows}"
        sheet.leave_out(elsewhere, why, decision=False)
    for column in sorted(sheet.all("location"), key=lambda one: all(map(is_number, one.values))):
        names = sorted({folded(text): text for text in sorted(column.values)}.values())
        if len(names) > 1 and not wanted:
            raise Question(
                f"{sheet.name} has {len(names)} locations in column {quoted(column.heading)}: "
                f"{listed([quoted(name) for name in names], 20)}. Choose one with --location. Add "
                "them together only if no fish passes two of them.",
                [written("--location", name) for name in (*names[:_MOST_OFFERED], ALL)],
            )
        column.read_as = f"location ({quoted(names[0])[1:-1]})" if names else ""
