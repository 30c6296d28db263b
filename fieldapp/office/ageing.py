"""Scale ages as a reader enters them: by card and position, with codes for unreadable scales."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from fieldapp.station.entering import recording
from fieldapp.station.record import AnyRecord
from fieldapp.station.season import Season
from fieldapp.station.station import Station
from schemas import dates
from schemas.errors import Refusal
from schemas.records import Age, Sample
from schemas.text import one_line

CODES = {
    "1": "otolith",
    "2": "inverted",
    "3": "regenerated",
    "4": "illegible",
    "5": "missing",
    "6": "resorbed",
    "7": "wrong species",
    "8": "not preferred",
    "9": "vertebrae",
}
"""Stored as the bare digit, as in the Deshka's own files, and shown after an E."""


@dataclass(frozen=True)
class Scale:
    id: str
    """The sample's."""
    day: date
    fish: Sample
    reading: AnyRecord | None

    @property
    def shown(self) -> str:
        age = self.reading.body if self.reading else None
        if not isinstance(age, Age):
            return ""
        return age.age or (f"E{age.code}" if age.code in CODES else age.code)

    @property
    def place(self) -> str:
        if self.fish.card:
            return f"Card {self.fish.card}, position {self.fish.position or '?'}"
        return f"{dates.short(self.day)}, {self.fish.sex} {self.fish.length_mm or '?'} mm"


class Misread(Refusal):
    """Some cells cannot be saved; so none was."""

    def __init__(self, faults: dict[str, str], changed: set[str]) -> None:
        said = list(faults)[:12]
        super().__init__("\n".join(["Nothing was saved yet.", *map(faults.__getitem__, said)]))
        self.faults = faults
        self.told = changed.intersection(said)
        """The samples whose new age the reader has now been shown, and may replace."""


def cards(season: Season, species: str) -> dict[tuple[str, date], list[Scale]]:
    """By card and day, in order. Fish with no card are grouped by their day alone."""
    grouped: dict[tuple[str, date], list[Scale]] = {}
    for when, day in season.days.items():
        readings = {record.body.sample: record for record in day.of(Age)}
        for record in day.of(Sample):
            if record.body.species == species:
                scale = Scale(record.id, when, record.body, readings.get(record.id))
                grouped.setdefault((record.body.card, when), []).append(scale)
    order = sorted(grouped, key=lambda key: (not key[0], len(key[0]), key))
    return {key: sorted(grouped[key], key=lambda one: one.fish.position or 0) for key in order}


def read_scale(sample: str, text: str) -> Age:
    """`1.3`, `1,3` or `13`; or a code, as `E3` or `3`. A lone 1 or 2 is half of an age."""
    if found := re.fullmatch(r"([0-9])[.,]?([0-9])", text):
        age = f"{found[1]}.{found[2]}"
        if text.isdecimal() and (found[1] > "3" or found[2] > "7"):
            raise Refusal(f"{text} is an unlikely age. If it is right, type it as {age}.")
        return Age(sample=sample, age=age)
    if found := re.fullmatch(r"[eE] ?([1-9])|([3-9])", text):
        return Age(sample=sample, code=found[1] or found[2])
    raise Refusal(
        f'"{one_line(text)[:20]}" is neither an age such as 1.3 nor a code from E1 to E9.'
    )


def save_ages(
    station: Station, year: int, species: str, cells: Mapping[str, tuple[str, str]], reason: str
) -> int:
    """`cells` has, by sample, what the grid showed and what is in it now. All or nothing."""
    edited = {sample: cell for sample, cell in cells.items() if cell[0] != cell[1]}
    reason = recording.checked_reason(reason or "scale read again")
    with station.writing():
        scales = {s.id: s for card in cards(station.season(year), species).values() for s in card}
        faults, changes, changed = {}, [], set()
        for sample, (was, typed) in edited.items():
            if (scale := scales.get(sample)) is None:
                faults[sample] = "A sample was voided or moved meanwhile; its cell is gone."
                continue
            try:
                age = read_scale(sample, typed) if typed else None
            except Refusal as refusal:
                faults[sample] = f"{scale.place}: {refusal}"
                continue
            if age == (scale.reading.body if scale.reading else None):
                continue
            if scale.shown != was:
                changed.add(sample)
                faults[sample] = (
                    f"{scale.place}: someone else made it {scale.shown or 'blank'} meanwhile. "
                    "Save again to put yours in its place."
                )
            changes.append((scale, age))
        if faults:
            raise Misread(faults, changed)
        for scale, age in changes:
            if age:
                recording.record(
                    station, age, scale.day, reason if scale.reading else "", over=scale.reading
                )
            elif scale.reading:
                recording.void(station, scale.reading, reason)
    return len(changes)
