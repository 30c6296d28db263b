"""The notices for rows that bear a label which is not read, with the option that reads them."""

import re
from collections import defaultdict
from collections.abc import Callable

from fieldapp.files.kinds.labels import BLANK, DOWNSTREAM, JUVENILES
from fieldapp.files.layout.sheet import Sheet
from fieldapp.files.options import written
from fieldapp.files.questions import Label
from fieldapp.files.values.words import listed, quoted, words
from schemas.text import plural

_LABELS_LISTED = 30


class LeftOut:
    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet
        self._fish: defaultdict[tuple[str, str], list[float | None]] = defaultdict(list)

    def add(self, why: str, text: str, fish: float | None = None) -> None:
        """`why` is "species", "unknown" or "ignore". A sample has no `fish`."""
        self._fish[why, text].append(fish)

    def mention(self, read: float | None = None) -> None:
        """`read` is the fish that were read, to say what each option would make of them."""

        def making(change: float) -> str:
            return "" if read is None else f", making {read + change:,.10g} fish in all"

        labels = sorted(self._fish, key=lambda one: (-self._sum(one), -len(self._fish[one]), one))
        young = [one for one in labels if one[0] == "ignore" and self._is(JUVENILES, one[1])]
        if young:
            fish = sum(map(self._sum, young))
            each = listed([f"{quoted(text)} ({self._amount((why, text))})" for why, text in young])
            options = " ".join(written("--value", f"{text}=counted") for _, text in young)
            self._sheet.decide(
                f"Left out, as juveniles: {fish:,.10g} fish, {each}. If this station counts "
                f"them, {options} adds them{making(fish)}."
            )
        rest = [one for one in labels if one not in young]
        for one in rest[:_LABELS_LISTED]:
            self._sheet.decide(self._notice(*one, making))
        if more := rest[_LABELS_LISTED:]:
            amount = f" ({sum(map(self._sum, more)):,.10g} fish)" if read is not None else ""
            self._sheet.decide(f"Rows with {len(more):,} more labels were left out{amount}.")
        for why, text in labels:
            self._sheet.note_label(
                Label(
                    text or BLANK,
                    "species" if why == "species" else "type",
                    self._amount((why, text)),
                )
            )

    def _notice(self, why: str, text: str, making: Callable[[float], str]) -> str:
        fish, amount = self._sum((why, text)), self._amount((why, text))

        def option(meaning: str) -> str:
            return written("--value", f"{text or BLANK}={meaning}")

        if not text:
            return f"Left out, with no species: {amount}. {option('SPECIES')} says which they are."
        what = f"{quoted(text)} ({amount})."
        if self._sheet.told(text):
            return f"Left out, as --value asks: {what}"
        if why == "species":
            new = f", or {written('--new-species', text)} adds it as a species of its own"
            named = self._sheet.setting.needs_species and re.fullmatch(r"[^\W\d][\w .'-]*", text)
            return (
                f"Left out, as not a known species: {what} {option('SPECIES')} reads them"
                f"{new * bool(named)}{making(fish)}."
            )
        if why == "unknown":
            return (
                f"Left out, as not a known count type: {what} {option('counted')} reads them "
                f"(or =estimated){making(fish)}. Use it only if no other row has the same fish."
            )
        down = f" {option('subtract')} takes them off the count{making(-abs(fish))}."
        return f"Left out, as not upstream passage: {what}{down * self._is(DOWNSTREAM, text)}"

    def _is(self, pattern: str, text: str) -> bool:
        found = words(text)
        alive = not any(re.match("dead|mort|carcass", word) for word in found)
        return (
            alive
            and not self._sheet.told(text)
            and any(re.fullmatch(pattern, word) for word in found)
        )

    def _sum(self, label: tuple[str, str]) -> float:
        return sum(filter(None, self._fish[label]))

    def _amount(self, label: tuple[str, str]) -> str:
        rows = self._fish[label]
        return plural(len(rows), "row") + (
            "" if None in rows else f", {self._sum(label):,.10g} fish"
        )
