"""Ages in European notation. Whatever is not a whole age is a code, never an age."""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection

from fieldapp.files.layout.sheet import Sheet
from fieldapp.files.options import written
from fieldapp.files.questions import Question
from fieldapp.files.rows import Scale
from fieldapp.files.values.numbers import Unreadable
from fieldapp.files.values.words import listed, quoted
from schemas.spreadsheet_text import unguarded
from schemas.text import one_line, plural

_AGE = re.compile(r"[0-9]\.[0-9]")


def read_scales(sheet: Sheet) -> list[Scale | None]:
    column = sheet.one("age")
    fresh, ocean = sheet.one("freshwater-age"), sheet.one("ocean-age")
    scales: list[Scale | None]
    if (fresh and ocean and not (column and column.given)) or not (column and column.values):
        halves = zip(
            sheet.read(fresh, "freshwater age", _half),
            sheet.read(ocean, "ocean age", _half),
            strict=True,
        )
        scales = [_joined(*pair) if any(pair) else None for pair in halves]
        if column and not column.values:
            column.read_as = "age"
    else:
        written_as = {text: _plain(sheet.told(text) or text) for text in column.values}
        _refuse_other_notation(sheet, column.heading, written_as.values())
        floats = any(re.fullmatch(r"[4-9]\.0", text) for text in written_as.values())
        padded = any(re.fullmatch(r"[0-9]\.[2-9]0", text) for text in written_as.values())
        floats &= not sheet.all("age-code")
        scales = sheet.read(column, "age", lambda text: _scale(written_as[text], floats, padded))
        for text in sorted(
            text
            for text in column.values
            if not floats and re.fullmatch(r"[3-9]\.0", written_as[text])
        ):
            sheet.decide(
                f"{column.cells.count(text):,} fish aged {written_as[text]}, which is rare. If "
                f"that is the unreadable-scale code {text[0]}, add "
                f"{written('--value', f'{text}={text[0]}')}."
            )
    codes = sheet.read(sheet.one("age-code"), "unreadable-scale code", _code)
    scales = [
        Scale(code=code) if code and code != "0" and not (scale and scale.age) else scale
        for scale, code in zip(scales, codes, strict=True)
    ]
    unread = Counter(scale.code for scale in scales if scale and scale.code)
    if unread:
        each = [f"{quoted(code)} ({n:,})" for code, n in sorted(unread.items())]
        sheet.notices.append(
            f"{plural(unread.total(), 'scale')} kept with an unreadable-scale code and no age: "
            f"{listed(each, 10)}."
        )
    return scales


def _plain(text: str) -> str:
    """Without a decimal comma, and without the noise of 1.1000000000000001."""
    text = text.removeprefix("'") if re.fullmatch(r"'[0-9.]+", text) else text
    if re.fullmatch(r"[\d.\uff0e]+", text):  # But 4₂, with its subscript, is no 42.
        text = unicodedata.normalize("NFKC", text)
    text = re.sub(r"^([0-9]\.[0-9]+)[eE]\+0+$", r"\1", text)
    if re.fullmatch(r"[0-9]*[.,][0-9]*", text):
        text = text.replace(",", ".")
    if re.fullmatch(r"[0-9]\.[0-9]{7,}", text) and abs(float(text) - round(float(text), 1)) < 1e-6:
        return f"{float(text):.1f}"
    return text


def _scale(text: str, floats: bool, padded: bool) -> Scale:
    """`floats`: the codes 3 to 9 were saved as 3.0 to 9.0. `padded`: 1.3 was saved as 1.30."""
    if found := re.fullmatch(r"([0-9])([0-9])(?:\.0+)?", text):
        return Scale(f"{found[1]}.{found[2]}")
    if floats and re.fullmatch(r"[3-9]\.0+", text):
        return Scale(code=text[0])
    if re.fullmatch(r"[0-9]\.[0-9]0*", text) and (padded or text[2:] != "10"):
        return Scale(text[:3])
    if re.fullmatch(r"-?[0-9]{3,}(\.[0-9]*)?|-?[0-9]+\.[0-9]{2,}", text) and text[1:] != ".10":
        raise Unreadable("is not an age such as 1.3.")
    return Scale(code=_code(text))


def _code(text: str) -> str:
    return one_line(unguarded(text))[:80]


def _half(text: str) -> str:
    return re.sub(r"^0?([0-9])([.,]0*)?$", r"\1", _code(text)[:30])


def _joined(fresh: str | None, ocean: str | None) -> Scale:
    text = f"{fresh or 'x'}.{ocean or 'x'}"
    return Scale(text) if _AGE.fullmatch(text) else Scale(code=text)


def _refuse_other_notation(sheet: Sheet, heading: str, ages: Collection[str]) -> None:
    """Gilbert-Rich 42 and 52 are European 1.2 and 1.3, not 4.2 and 5.2."""
    pairs = sorted(text for text in ages if re.fullmatch("[0-9]{2}", text))
    other = [text for text in pairs if text[0] >= "4" and text[0] > text[1] > "0"]
    if len(other) > len(pairs) / 2:
        european = (
            f"{one}={int(one[1]) - 1}.{int(one[0]) - int(one[1])}"
            for one in pairs
            if one[0] >= one[1] > "0"
        )
        raise Question(
            f"{sheet.name}: the ages in column {quoted(heading)} ({listed(other)}) look like "
            f"Gilbert-Rich notation, not European. Say what each one is.",
            [" ".join(written("--value", one) for one in dict.fromkeys(european))],
        )
