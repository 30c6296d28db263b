"""What to say of a file of which nothing was read, and what could be tried."""

from fieldapp.files.kinds import labels
from fieldapp.files.kinds.count_columns import find_running_sums
from fieldapp.files.kinds.count_notices import looks_like_fish
from fieldapp.files.layout.hours import hour_columns
from fieldapp.files.layout.sheet import Sheet
from fieldapp.files.options import written
from fieldapp.files.questions import Question
from fieldapp.files.values.numbers import is_number
from fieldapp.files.values.words import listed, quoted, words
from schemas.errors import Refusal

_MOST_OFFERED = 8


def nothing_to_read(sheet: Sheet) -> Refusal:
    of_species = f" for {sheet.options.species}" if sheet.options.species else ""
    lines = [f"{sheet.name} has no counts, samples or readings{of_species}.", *sheet.notices]
    find_running_sums(sheet)
    unread = [one for one in sheet.columns if not one.read_as and any(map(is_number, one.values))]
    unknown = [one for one in unread if not (one.meaning.role or one.meaning.species)]
    if sums := [quoted(one.heading) for one in unread if one.meaning.detail == "cumulative"]:
        way = "" if unknown else " Add a column with each day's own count."
        lines.append(f"A cumulative count is not read: {listed(sums)}.{way}")
    if hours := hour_columns(sheet):
        seen = sum(map(sheet.total, hours))
        lines.append(
            f"Its {len(hours)} columns are not understood. They look like a grid of timed counts, "
            f"as from a tower, with {seen:,.10g} fish seen. That is not passage until it is "
            "expanded: import it into a station whose plan has a tower, as the salcha preset has, "
            "or use a file of daily estimates instead."
        )
        return Refusal("\n".join(lines), "file")
    if unknown := [one for one in unknown if words(one.heading)]:
        each = [f"{quoted(one.heading)} (total {sheet.total(one):,.10g})" for one in unknown]
        lines.append(
            f"Columns that are not understood: {listed(each, 20)}. "
            "Say what one holds with --column NAME=MEANING."
        )
    named = [
        label.text
        for label in sheet.labels.values()
        if label.kind == "species" and label.text != labels.BLANK
    ]
    answers = [sheet.option_for(one, "count") for one in unknown if looks_like_fish(sheet, one)]
    if named and sheet.setting.needs_species:
        answers = [" ".join(written("--new-species", name) for name in named[:_MOST_OFFERED])]
    if not answers:
        return Refusal("\n".join(lines), "file")
    return Question("\n".join(lines), answers[:_MOST_OFFERED], "file")
