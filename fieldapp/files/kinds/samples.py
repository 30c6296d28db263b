"""Sampled fish, and sheets of ages for fish that were sampled earlier."""

import re
from collections.abc import Sequence
from typing import Any

from fieldapp.files.kinds import labels, own_columns
from fieldapp.files.kinds.left_out import LeftOut
from fieldapp.files.kinds.lengths import read_lengths
from fieldapp.files.kinds.scales import read_scales
from fieldapp.files.layout.days import Days, day_column, read_years, stated_year
from fieldapp.files.layout.sheet import Column, Sheet
from fieldapp.files.options import written
from fieldapp.files.questions import Label, Question
from fieldapp.files.rows import AgeRow, SampleRow
from fieldapp.files.values.numbers import (
    Unreadable,
    plain_whole,
)
from fieldapp.files.values.words import folded, label_text, listed, quoted, strictly_folded, words
from schemas.records import MID_EYE_TO_FORK
from schemas.text import plural

_SEXES = {
    **dict.fromkeys(("f", "female", "fem", "females", "hen", "2", "♀"), "F"),
    **dict.fromkeys(("m", "male", "males", "buck", "j", "jack", "1", "♂"), "M"),
    **dict.fromkeys(("u", "unk", "unknown", "undetermined", "unsexed", "?", "0", "3"), "U"),
}
_NOT_SEXED = re.compile(r"[-−][0-9]+([.,]0*)?")
_FIN_THERE = {"present", "intact", "unclipped"}
_FIN_GONE = {"ad", "clip", "clipped", "absent", "missing"}


def read_samples(sheet: Sheet) -> list[SampleRow]:
    of_rows = _keep_known_species(sheet, needed=True)
    days = Days(sheet, key) if (key := day_column(sheet)) else None
    assert days
    _refuse_groups_of_fish(sheet)
    lengths, kinds = read_lengths(sheet)
    sexes = sheet.one("sex", "sex-code")
    fields: dict[str, Sequence[Any]] = {
        "length_mm": lengths,
        "length_kind": kinds,
        "sex": sheet.read(sexes, "sex", lambda text: _sex(sheet, text)),
        "card": sheet.read(sheet.one("card"), "scale card", _card),
        "position": sheet.read(_position_column(sheet), "position", _position),
        "tag": sheet.read(sheet.one("tag"), "tag", label_text),
        "sampler": sheet.read(sheet.one("sampler"), "sampler", label_text),
        "adipose_clip": _clips(sheet),
        "note": sheet.read(sheet.one("note"), "note", lambda text: label_text(text, 4000)),
        "own": own_columns.read_values(sheet, sheet.setting.sample_fields),
    }
    fields = {name: cells for name, cells in fields.items() if any(cells)}
    scales, rows, empty = read_scales(sheet), [], []
    for row, species in enumerate(of_rows):
        filled = {name: value for name, cells in fields.items() if (value := cells[row])}
        if not (scales[row] or filled.keys() & {"length_mm", "sex", "tag", "position"}):
            empty.append(sheet.lines[row])
        elif day := days.of(row):
            rows.append(SampleRow(day, species or "", sheet.lines[row], filled, scales[row]))
    if empty:
        sheet.notices.append(f"Skipped, with a date but no fish: line {listed(empty)}.")
    if codes := [
        text
        for text in (sexes.cells if sexes else ())
        if _NOT_SEXED.fullmatch(text) and not sheet.told(text)
    ]:
        each = listed([quoted(text) for text in sorted(set(codes))])
        sheet.notices.append(f"{len(codes):,} fish with the sex {each}: taken as not sexed.")
    return _one_row_a_fish(sheet, rows)


def read_ages(sheet: Sheet) -> list[AgeRow]:
    of_rows = _keep_known_species(sheet, needed=False)
    days = Days(sheet, key) if (key := day_column(sheet)) and key.values else None
    cards = sheet.read(sheet.one("card"), "scale card", _card)
    positions = sheet.read(column := _position_column(sheet), "position", _position)
    scales, years, stated, rows = read_scales(sheet), read_years(sheet), stated_year(sheet), []
    for row, species in enumerate(of_rows):
        card, position, scale, line = cards[row], positions[row], scales[row], sheet.lines[row]
        if scale and card and position:
            day, year = days.of(row) if days else None, years[row] or (stated and stated[0])
            rows.append(AgeRow(card, position, scale, line, species, day, year or None))
        elif scale and not (card and column and column.cells[row] in column.values):
            sheet.faults.add(line, f"{quoted(scale.age or scale.code)} has no card or no position.")
    return rows


def is_sheet_of_ages(sheet: Sheet, dated: bool) -> bool:
    measured = any(column.values for column in sheet.all("length", "sex", "sex-code"))
    placed = sheet.one("card") and _position_column(sheet)
    return bool(placed and sheet.all("age", "ocean-age")) and not (dated and measured)


def _position_column(sheet: Sheet) -> Column | None:
    """Only beside cards: elsewhere a fish's number is the author's own."""
    if not sheet.one("card"):
        return None
    numbered = (c for c in sheet.all("count") if folded(c.heading) in ("fish", "no", "number"))
    return sheet.one("position") or next(numbered, None)


def _keep_known_species(sheet: Sheet, *, needed: bool) -> list[str | None]:
    """Drops the other rows, so that nothing in them is read. Returns each kept row's species."""
    chosen, named = labels.chosen_species(sheet), labels.row_species(sheet)
    if named is None:
        in_heading = next((c.meaning.species for c in sheet.all("length")), None)
        only = in_heading or (labels.default_species(sheet) if needed else chosen)
        named = [labels.Named(only)] * len(sheet.lines)
    unknown, others, kept = LeftOut(sheet), 0, []
    for row, (species, text, _) in enumerate(named):
        if species is None and (text or needed):
            unknown.add("species", text)
        elif chosen and species not in (chosen, None):
            others += 1
        else:
            kept.append(row)
    unknown.mention()
    if others:
        sheet.notices.append(
            f"{plural(others, 'row')} of other species: left out, as --species asks."
        )
    sheet.faults.excuse({*sheet.lines} - {sheet.lines[row] for row in kept})
    sheet.keep(kept)
    return [named[row].species or chosen for row in kept]


def _one_row_a_fish(sheet: Sheet, rows: list[SampleRow]) -> list[SampleRow]:
    """A fish with a row for each kind of length is one fish. Mid-eye to fork is kept."""
    if not sheet.one("length-kind"):
        return rows
    fish: dict[object, SampleRow] = {}
    for row in rows:
        card, position = row.fields.get("card"), row.fields.get("position")
        first = fish.get(
            key := (row.day, row.species, card, position) if card and position else row.line
        )
        if first is None or first.fields.get("length_kind") == row.fields.get("length_kind"):
            fish[row.line if first else key] = row
        else:
            best, other = (
                (row, first) if row.fields.get("length_kind") == MID_EYE_TO_FORK else (first, row)
            )
            fish[key] = best._replace(
                fields=other.fields | best.fields, scale=best.scale or other.scale
            )
    if joined := len(rows) - len(fish):
        sheet.notices.append(
            f"{plural(joined, 'row')} with another kind of length of the same fish: joined to it."
        )
    return list(fish.values())


def _refuse_groups_of_fish(sheet: Sheet) -> None:
    for column in sheet.all("count"):
        if folded(column.heading) in ("count", "fishcount", "n") and column.values - {"1"}:
            measures = sheet.all("length", "age", "ocean-age")
            raise Question(
                f"{sheet.name} has lengths or ages, and also a column {quoted(column.heading)}. "
                "Samples need a row for each fish. Say whether this is samples or counts.",
                [
                    sheet.option_for(column, "ignore"),
                    " ".join(sheet.option_for(one, "ignore") for one in measures),
                ],
            )


def _sex(sheet: Sheet, text: str) -> str:
    for spelling in (sheet.told(text) or text, text):  # --value may be meant for an age.
        if sex := _SEXES.get(plain_whole(spelling)) or _SEXES.get(
            strictly_folded(plain_whole(spelling))
        ):
            return sex
    if _NOT_SEXED.fullmatch(text):
        return "U"
    sheet.note_label(Label(text, "sex"))
    raise Unreadable(f"is not a sex. Say which it is, as with {written('--value', f'{text}=U')}.")


def _card(text: str) -> str:
    return label_text(re.sub(r"^([0-9]+)\.0$", r"\1", text))


def _position(text: str) -> int:
    if not re.fullmatch("[1-9][0-9]{0,4}|100000", plain_whole(text)):
        raise Unreadable("is not a position on a card.")
    return int(plain_whole(text))


def _clips(sheet: Sheet) -> list[bool | None]:
    """Under a heading that asks whether the fin is there, yes means that it was not clipped."""
    column = sheet.one("adipose-clip", "adipose-present")
    asks_for_the_fin = column is not None and (
        column.meaning.role == "adipose-present" or bool(_FIN_THERE & set(words(column.heading)))
    )

    def clipped(text: str) -> bool:
        word = (sheet.told(text) or text).lower()
        if word in _FIN_THERE | _FIN_GONE | {"u"}:
            return word in _FIN_GONE
        return labels.yes_or_no(word) != asks_for_the_fin

    return sheet.read(column, "adipose clip" + ", where it says no" * asks_for_the_fin, clipped)
