"""A plain closed day by the few figures that its season needs, so that it need not be parsed."""

from collections import Counter
from collections.abc import Sequence
from datetime import date
from functools import cached_property
from typing import Any

from fieldapp.rules.passage import Passage
from fieldapp.station.day import UNNAMED, Day
from fieldapp.station.record import AnyRecord, read_records
from schemas.plan import Tower
from schemas.records import Close
from sync.entry import read_entry

Outline = dict[str, Any]


def outline_of(day: Day) -> Outline | None:
    """None for a day that has more to it. The caller leaves out those with something to settle."""
    if day.close is None or day.outages or day.relayed:
        return None
    return {
        "close": day.close.stored(),
        "worked": day.worked,
        "sampled": day.sampled,
        "passages": {one: day.passage(one).as_row() for one in (UNNAMED, *day.species)},
    }


class OutlinedDay(Day):
    """Has those figures at once, and parses its entries when anything else is asked of it."""

    def __init__(
        self, day: date, entries: Sequence[bytes], outline: Outline, tower: Tower | None
    ) -> None:
        super().__init__(day, (), tower)
        self._entries = entries
        self._passages = {one: Passage(*row) for one, row in outline["passages"].items()}
        self.species = self._passages.keys() - {UNNAMED}
        self.close, self.worked = Close.model_validate(outline["close"]), outline["worked"]
        self.sampled = Counter(outline["sampled"])
        self.reportable, self.outages, self.relayed = True, [], []

    @cached_property
    def records(self) -> list[AnyRecord]:
        return read_records(map(read_entry, self._entries))

    @property
    def blank(self) -> bool:
        return False
