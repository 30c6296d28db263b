"""Past imports, and taking one back. Its entries stay in the history."""

from collections import Counter
from dataclasses import dataclass
from datetime import date
from typing import Any

from fieldapp.files.importing.summary import amounts
from fieldapp.files.values.words import listed, quoted
from fieldapp.station.day import Day
from fieldapp.station.describe import describe_record, signed
from fieldapp.station.entering.marking import before_marking, is_marked
from fieldapp.station.record import AnyRecord, read_body, read_records
from fieldapp.station.station import Station
from schemas.errors import Refusal
from schemas.records import Age, Hour, Import, Sample
from sync.entry import UNDATED, Entry, write_entry

SHORT_ID = 6


@dataclass(frozen=True)
class PastImport:
    id: str
    file: str
    summary: str
    signed: str
    undone: bool


def past_imports(station: Station) -> list[PastImport]:
    """The latest first."""
    entries = station.log.entries("0000", [Import.kind])
    arrival = {entry.id: index for index, entry in enumerate(entries)}
    records = [record for record in station.undated().records if record.kind == Import.kind]
    found = []
    for record in records:
        first = record.versions.history[0]
        if isinstance(body := read_body(first), Import):
            one = PastImport(
                record.id, body.file, body.summary, signed(station.plan, first), not record.body
            )
            found.append((first.time, arrival.get(first.id, 0), one))
    return [one for *_, one in sorted(found, key=lambda each: each[:2], reverse=True)]


def undo(station: Station, reference: str | None = None) -> tuple[str, list[str]]:
    """Undo the import whose id begins with `reference`, or the latest. Gives result and notices."""
    with station.writing():
        imports = past_imports(station)
        target = _chosen(imports, reference)
        standing = {one.id: one for one in imports if not one.undone and one is not target}
        signature, reason = station.signature(), f"import of {target.file} undone"
        taken_back: Counter[str] = Counter()
        corrected: list[str] = []
        shared: set[str] = set()
        days = station.log.batch_days(target.id)
        for year in sorted(
            {station.calendar.season_of(date.fromisoformat(day)) for day in days if day != UNDATED}
        ):
            entries = []
            for day in station.season(year).days.values():
                for record, body in _reversals(
                    station, day, target.id, standing, corrected, shared
                ):
                    taken_back[record.kind] += 1
                    entries.append(
                        write_entry(
                            record.kind, record.entry.day, record.id, body,
                            replaces=record.versions.open_ids, reason=reason, **signature,
                        )
                    )  # fmt: skip
            station.log.add(entries)
        ids = [r.versions.open_ids for r in station.undated().of(Import) if r.id == target.id]
        void = station.entry(Import.kind, None, target.id, None, replaces=ids[0], reason="undone")
        station.log.add([void])
    notices = []
    if corrected:
        notices.append(
            f"Corrected or entered by a person, and so left as it is: {listed(corrected)}."
        )
    if twins := [f"{one.file} ({one.signed})" for one in standing.values() if one.id in shared]:
        notices.append(
            f"Another import had brought some of the same values, and they are gone too. To "
            f"bring them back, import it again: {listed(twins)}."
        )
    after = imports[: imports.index(target)]
    if later := [one.file for one in after if not one.undone and one.id not in shared]:
        notices.append(
            f"A later file that repeated any of those values did not add them again. To bring "
            f"them back from it, import it again: {listed(later)}."
        )
    return (
        f"Undid the import of {target.file}: {amounts(taken_back) or 'nothing was left of it'}.",
        notices,
    )


def _chosen(imports: list[PastImport], reference: str | None) -> PastImport:
    if reference is None:
        if latest := next((one for one in imports if not one.undone), None):
            return latest
        raise Refusal("There is no import to undo.")
    found = [one for one in imports if reference and one.id.startswith(reference.strip().lower())]
    if len(found) != 1:
        raise Refusal(f"{quoted(reference)} is not one import's id. `fieldapp imports` lists them.")
    if found[0].undone:
        raise Refusal(f"The import of {found[0].file} is already undone.")
    return found[0]


def _reversals(
    station: Station,
    day: Day,
    batch: str,
    others: dict[str, PastImport],
    corrected: list[str],
    shared: set[str],
) -> list[tuple[AnyRecord, Any]]:
    """The day's records that the import wrote, each with the body that it has without it."""
    without: dict[str, Any] = {}
    for record in day.records:
        history, heads = record.versions.history, record.versions.heads
        written = next((entry for entry in history if entry.batch == batch), None)
        if written is None:
            continue
        # The same value from another copy's import goes too, as if that import had come later
        # and found it there. Else each of two undos would leave it to the other.
        twins = [head for head in heads if head.batch and head.body == written.body]
        if written in heads:
            shared.update(head.batch for head in twins)
        if rivals := [head for head in heads if written in heads and head not in twins]:
            if rivals[0].body != written.body:  # Written on another laptop, and it stands.
                without[record.id] = read_records(rivals)[0].stored
            else:
                corrected.append(f"{day.date} {describe_record(station.plan, record)}")
        elif written.body == _unmarked(record).body:
            without[record.id] = _before(written, history)
        elif other := others.get(record.entry.batch):
            raise Refusal(
                f"The later import of {other.file} ({other.id[:SHORT_ID]}) changed some of this "
                "one's values. Undo that first. Nothing was undone."
            )
        elif isinstance(record.body, Hour) and _still_holds(record.body, written):
            without[record.id] = _hour_without(record.body, written, history)
        elif record.body is not None:
            corrected.append(f"{day.date} {describe_record(station.plan, record)}")
    gone = {r.id for r in day.of(Sample) if r.id in without and without[r.id] is None}
    without |= {age.id: None for age in day.of(Age) if age.body.sample in gone}
    return [(record, without[record.id]) for record in day.records if record.id in without]


def _still_holds(now: Hour, written: Entry) -> bool:
    """It has only gained other species since."""
    then = read_body(written)
    return now.only_named and isinstance(then, Hour) and not now.overrules(then)


def _hour_without(now: Hour, written: Entry, history: tuple[Entry, ...]) -> Any:
    before = _before(written, history)
    had, wrote = ((one or {}).get("counts", {}) for one in (before, written.body))
    counts = {one: n for one, n in now.counts.items() if one not in wrote} | had
    return now.changed(counts=counts).stored() if counts else before


def _unmarked(record: AnyRecord) -> Entry:
    """Marking a day does not make its imported figure a person's own."""
    return (is_marked(record) and before_marking(record)) or record.entry


def _before(written: Entry, history: tuple[Entry, ...]) -> Any:
    replaced = [entry for entry in history if entry.id in written.replaces]
    return read_records(replaced)[0].stored if replaced else None
