"""The entries that one screen has saved, for its key that takes the last one back."""

from datetime import date

from fieldapp.station.describe import describe_record
from fieldapp.station.entering import recording
from fieldapp.station.record import UNDO, AnyRecord
from fieldapp.station.station import Station
from schemas.errors import Refusal


class OwnEntries:
    def __init__(self, nouns: str) -> None:
        self._nouns = nouns
        self._saved: list[AnyRecord] = []

    def add(self, record: AnyRecord) -> None:
        """Also for this window's own later version of one."""
        self._saved = [one for one in self._saved if one.id != record.id] + [record]

    def take_back(self, station: Station, day: date) -> str:
        """After a refusal that entry is still the last, so trying again reaches no earlier one."""
        older = f"Older {self._nouns} are corrected on the Day screen, F6."
        if not self._saved or self._saved[-1].day != day:
            raise Refusal(f"Nothing to take back. {older}")
        recording.void(station, self._saved[-1], UNDO)
        return f"Taken back: {describe_record(station.plan, self._saved.pop())}."
