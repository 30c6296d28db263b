"""Sampled fish, and sheets of ages for fish that were sampled earlier."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from statistics import median

from fieldapp.files.kinds import labels
from fieldapp.files.kinds.counts import left_out
from fieldapp.files.kinds.scales import read_scales
from fieldapp.files.layout.days import Days, read_years, stated_year
from fieldapp.files.layout.headings import length_kind
from fieldapp.files.layout.sheet import Column, Sheet
from fieldapp.files.options import written
from fieldapp.files.rows import AgeRow, SampleRow
from fieldapp.files.values.numbers import Unreadable, is_number, number, small_number
from fieldapp.files.values.words import folded, listed, quoted
from schemas.errors import Refusal
from schemas.records import MID_EYE_TO_FORK
from schemas.spreadsheet_text import unguarded
from schemas.text import one_line, plural

_SEXES = {
    **dict.fromkeys(("f", "female", "fem", "females", "hen", "2", "♀"), "F"),
    **dict.fromkeys(("m", "male", "males", "buck", "j", "jack", "1", "♂"), "M"),
    **dict.fromkeys(("u", "unk", "unknown", "undetermined", "unsexed", "?", "0", "3"), "U"),
}
_ADFG_LENGTH_CODES = {"1": "FL", "2": MID_EYE_TO_FORK, "3": "POF", "4": "MEH", "5": "POH"}
_MM_IN = {"": 1, "mm": 1, "cm": 10, "in": 25.4}
_LONGEST_IN_CM = 150


def read_samples(sheet: Sheet, days: Days) -> list[SampleRow]:
    _refuse_groups_of_fish(sheet)
    lengths, kinds = _lengths(sheet)
    sexes = sheet.one("sex", "sex-code")
    fields: dict[str, Sequence[str | int | bool | None]] = {
        "length_mm": lengths,
        "length_kind": kinds,
        "sex": sheet.read(sexes, "sex", lambda text: _sex(sheet, text)),
        "card": sheet.read(sheet.one("card"), "scale card", _card),
        "position": sheet.read(_position_column(sheet), "position", _position),
        "tag": sheet.read(sheet.one("tag"), "tag", _label),
        "sampler": sheet.read(sheet.one("sampler"), "sampler", _label),
        "adipose_clip": sheet.read(sheet.one("adipose-clip"), "adipose clip", _clipped),
        "note": sheet.read(sheet.one("note"), "note", lambda text: _label(text, 4000)),
    }
    fields = {name: cells for name, cells in fields.items() if any(cells)}
    scales, rows, empty = read_scales(sheet), [], []
    for row, species in _of_known_species(sheet, needed=True):
        filled = {name: value for name, cells in fields.items() if (value := cells[row])}
        if not (scales[row] or filled.keys() & {"length_mm", "sex", "tag", "position"}):
            empty.append(sheet.lines[row])
        elif day := days.of(row):
            rows.append(SampleRow(day, species or "", sheet.lines[row], filled, scales[row]))
    if empty:
        sheet.notices.append(f"Skipped, with a date but no fish: line {listed(empty)}.")
    return rows


def read_ages(sheet: Sheet, days: Days | None) -> list[AgeRow]:
    cards = sheet.read(sheet.one("card"), "scale card", _card)
    positions = sheet.read(column := _position_column(sheet), "position", _position)
    scales, years, stated, rows = read_scales(sheet), read_years(sheet), stated_year(sheet), []
    for row, species in _of_known_species(sheet, needed=False):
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


def _of_known_species(sheet: Sheet, *, needed: bool) -> Iterator[tuple[int, str | None]]:
    chosen, named = labels.chosen_species(sheet), labels.row_species(sheet)
    if named is None:
        in_heading = next((c.meaning.species for c in sheet.all("length")), None)
        only = in_heading or (labels.default_species(sheet) if needed else chosen)
        named = [labels.Named(only)] * len(sheet.lines)
    unknown: Counter[str] = Counter()
    others = 0
    for row, (species, text, _) in enumerate(named):
        if species is None and (text or needed):
            unknown[text] += 1
        elif chosen and species != chosen:
            others += 1
        else:
            yield row, species
    for text, rows in unknown.most_common(30):
        sheet.notices.append(left_out("species", text, plural(rows, "row")))
    if others:
        sheet.notices.append(
            f"{plural(others, 'row')} of other species: left out, as --species asks."
        )


def _refuse_groups_of_fish(sheet: Sheet) -> None:
    for column in sheet.all("count"):
        if folded(column.heading) in ("count", "fishcount", "n") and column.values - {"1"}:
            raise Refusal(
                f"{sheet.name} has lengths or ages, and also a column {quoted(column.heading)}. "
                "Samples need a row for each fish. If they have that, add "
                f"{written('--column', f'{column.heading}=ignore')}; if this is a file of "
                "counts, ignore the other columns in the same way.",
                "options",
            )


def _lengths(sheet: Sheet) -> tuple[list[int | None], list[str | None]]:
    """Of several lengths of one fish, mid-eye to fork is kept. Each keeps its kind."""
    columns = sorted(
        (column for column in sheet.all("length") if column.values),
        key=lambda one: (not one.given, one.meaning.detail != MID_EYE_TO_FORK),
    )
    beside = sheet.read(sheet.one("length-kind"), "kind of length", lambda t: _kind(sheet, t))
    lengths: list[int | None] = [None] * len(sheet.lines)
    kinds = beside[:]
    for column in columns:
        if all(lengths):
            break
        for row, length in enumerate(_millimetres(sheet, column)):
            if length and not lengths[row]:
                lengths[row] = length
                kinds[row] = column.meaning.detail or beside[row] or MID_EYE_TO_FORK
    found = Counter(kind for kind, length in zip(kinds, lengths, strict=True) if length)
    if found.keys() - {MID_EYE_TO_FORK}:
        each = listed([f"{kind} ({n:,})" for kind, n in found.most_common()])
        sheet.notices.append(
            f"Kinds of length: {each}. Each is kept, and never averaged with another."
        )
    return lengths, kinds


def _millimetres(sheet: Sheet, column: Column) -> list[int | None]:
    unit = column.meaning.unit

    def length(text: str) -> int:
        text = text.removesuffix(unit or "mm").strip()
        size = small_number(text) if _MM_IN[unit] > 1 else number(text, sheet.decimal_mark)
        if size and not 20 <= size * _MM_IN[unit] <= 2000:
            raise Unreadable("is impossible: a length is from 20 to 2,000 mm.")
        return int(round(size * _MM_IN[unit], 6) + 0.5)

    sizes = [
        float(t)
        for t in (v.replace(",", ".") for v in column.values)
        if re.fullmatch(r"[0-9]+(\.[0-9]{1,2})?", t)
    ]
    if not unit and any(sizes) and median(filter(None, sizes)) < _LONGEST_IN_CM:
        as_cm, as_mm = (written("--column", f"{column.heading}=length-{u}") for u in ("cm", "mm"))
        raise Refusal(
            f"{sheet.name}: the lengths in column {quoted(column.heading)} are small for mm, and "
            f"its heading gives no unit. Add {as_cm} or {as_mm}.",
            "options",
        )
    kind = f" ({column.meaning.detail})" if column.meaning.detail else ""
    lengths = sheet.read(column, f"length in {unit or 'mm'}{kind}", length)
    if zeros := lengths.count(0):
        sheet.notices.append(f"{plural(zeros, 'length')} of 0: taken as not measured.")
    return lengths


def _kind(sheet: Sheet, text: str) -> str:
    text = sheet.told(text) or text
    if is_number(text):
        return _ADFG_LENGTH_CODES.get(_whole(text), f"code {_whole(text)}"[:80])
    return length_kind(text) or _label(text)


def _whole(text: str) -> str:
    return re.sub(r"^0*([0-9]+?)([.,]0+)?$", r"\1", text)


def _sex(sheet: Sheet, text: str) -> str:
    for spelling in (sheet.told(text) or text, text):  # --value may be meant for an age.
        if sex := _SEXES.get(folded(_whole(spelling))):
            return sex
    raise Unreadable(f"is not a sex. Say which it is, as with {written('--value', f'{text}=U')}.")


def _card(text: str) -> str:
    return _label(re.sub(r"^([0-9]+)\.0$", r"\1", text))


def _position(text: str) -> int:
    if not re.fullmatch("[1-9][0-9]{0,4}|100000", _whole(text)):
        raise Unreadable("is not a position on a card.")
    return int(_whole(text))


def _clipped(text: str) -> bool:
    known = {"ad": True, "clip": True, "clipped": True, "unclipped": False, "u": False}
    return known[text.lower()] if text.lower() in known else labels.yes_or_no(text)


def _label(text: str, longest: int = 80) -> str:
    if len(line := one_line(unguarded(text))) > longest:
        raise Unreadable(f"is over {longest:,} characters long.")
    return line
