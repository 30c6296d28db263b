"""What the columns that were not read as counts have to say about those that were."""

from fieldapp.files.layout.sheet import Sheet
from fieldapp.files.options import written
from fieldapp.files.values.numbers import is_number
from fieldapp.files.values.words import listed, quoted


def check_cumulative(sheet: Sheet) -> None:
    """A running total that the daily counts do not add up to betrays a typing error."""
    counts = [one for one in sheet.all("count") if one.read_as]
    for total in (one for one in sheet.all("count") if one.meaning.detail == "cumulative"):
        whose = (total.meaning.species, total.meaning.year)
        own = [one for one in counts if (one.meaning.species, one.meaning.year) == whose]
        if len(daily := own or (counts if whose == (None, None) else [])) != 1:
            continue
        before, agreeing, differing = None, 0, []
        for line, *cells in zip(sheet.lines, daily[0].cells, total.cells, strict=True):
            if len(figures := sheet.figures(cells)) < 2:
                before = None
                continue
            fish, so_far = figures
            if before is not None and so_far != fish:  # Equal where a season starts.
                agreeing += abs(so_far - before - fish) <= 1
                differing += [line] * (abs(so_far - before - fish) > 1)
            before = so_far
        if 0 < len(differing) <= agreeing:  # Else it is a total of something else.
            sheet.notices.append(
                f"Column {quoted(total.heading)} does not rise by the day's count on line "
                f"{listed(differing)}. The count stands: check it."
            )


def mention_unread(sheet: Sheet) -> None:
    """Columns that look like fish and were not read, with the option that reads them."""
    unread = [one for one in sheet.columns if not one.meaning.role]
    named = [one for one in unread if one.meaning.species or one.meaning.year]
    if named := [one for one in named if any(map(is_number, one.values))]:
        totals = [f"{quoted(one.heading)} ({sum(sheet.figures(one.cells)):,.10g})" for one in named]
        options = (written("--column", f"{one.heading}={one.likely_meaning}") for one in named)
        sheet.notices.append(
            f"Left out, because their headings are not understood: {listed(totals, 20)}. "
            f"--column NAME=MEANING reads a column; for those that are upstream passage, add "
            f"{' '.join(options)}"
        )
    for column in sheet.all("count"):
        beside = column.meaning.detail in ("downstream", "dead")
        if beside and (fish := sum(sheet.figures(column.cells))):
            meaning = f"{column.meaning.species or ''} subtract".strip()
            option = written("--column", f"{column.heading}={meaning}")
            sheet.notices.append(
                f"Left out, as not upstream passage: column {quoted(column.heading)} "
                f"({fish:,.10g} fish)."
                + (f" {option} takes them off the count." * (column.meaning.detail != "dead"))
            )
