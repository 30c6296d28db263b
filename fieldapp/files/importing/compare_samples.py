"""A file's samples and scale ages against the station's."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import count
from typing import NamedTuple

from fieldapp.files.importing.changes import Changes, StoredBody
from fieldapp.files.importing.matching import Fish, card_key, pair
from fieldapp.files.rows import AgeRow, SampleRow, Scale
from fieldapp.files.values.words import listed, quoted
from fieldapp.station.day import Day
from fieldapp.station.record import Record
from schemas.records import MID_EYE_TO_FORK, Age, Sample
from schemas.text import plural
from sync.entry import natural_record_id

_DEFAULTS = {"sex": "U", "length_kind": MID_EYE_TO_FORK}


class _Sampled(NamedTuple):
    day: date
    species: str
    rows: list[SampleRow]


def compare_samples(changes: Changes, rows: Sequence[SampleRow]) -> None:
    groups: defaultdict[tuple[date, str], list[SampleRow]] = defaultdict(list)
    for row in rows:
        groups[row.day, row.species].append(row)
    file_has_ages = any(row.scale for row in rows)
    lacking = changes.lacking
    for group, held in changes.beside_held([_Sampled(*key, its) for key, its in groups.items()]):
        ours = [record for record in held.of(Sample) if record.body.species == group.species]
        theirs = [Fish(_filled(row), row.scale) for row in group.rows]
        held_fish = [Fish(r.entry.body, _scale(held, r.id)) for r in ours]
        paired = pair(theirs, held_fish) if ours else {}
        new = [fish for index, fish in enumerate(theirs) if index not in paired]
        _add(changes, group, new, held)
        for index, found in paired.items():
            row, record = group.rows[index], ours[found]
            _update(changes, row, theirs[index], record)
            if row.scale:
                _put_scale(changes, row.line, row.scale, record, held)
            elif file_has_ages and _has_imported_age(held, record.id):
                lacking["scale reading"] += 1
                _void_if_replacing(changes, held, record, with_sample=False)
        cards = {fish.place[0] for fish in theirs if fish.place}
        for index in sorted(set(range(len(ours))) - set(paired.values())):
            place = held_fish[index].place
            # The crew's own fish, and those of other cards, are no business of this file.
            if ours[index].imported and (place is None or place[0] in cards):
                lacking["sample"] += 1
                _void_if_replacing(changes, held, ours[index], with_sample=True)
    if lacking and not changes.replace:
        what = " and ".join(plural(n, noun) for noun, n in lacking.items())
        changes.notices.append(
            f"On the file's days the station has {what} that the file lacks. They stay, unless "
            "you let the file replace them (--replace)."
        )


def attach_ages(changes: Changes, rows: Sequence[AgeRow]) -> None:
    wanted = {changes.season_of(row.day) if row.day else row.year for row in rows}
    places: defaultdict[tuple[str, int | None], list[tuple[Day, Record[Sample]]]]
    places = defaultdict(list)
    for year in sorted(changes.years if None in wanted else changes.years & wanted):
        for day in changes.station.season(year).days.values():
            for record in day.of(Sample):
                places[card_key(record.body.card), record.body.position].append((day, record))
    read: dict[str, AgeRow] = {}
    for row in rows:
        found = [
            (day, record)
            for day, record in places[card_key(row.card), row.position]
            if row.species in (None, record.body.species)
            and (
                day.date == row.day if row.day else row.year in (None, changes.season_of(day.date))
            )
        ]
        where = f"card {quoted(row.card)} position {row.position}"
        if not found:
            when = f" on {row.day}" if row.day else f" in {row.year}" if row.year else ""
            changes.faults.add(row.line, f"the station has no sample at {where}{when}.")
        elif len(found) > 1:
            fish = listed([f"{record.body.species} {day.date}" for day, record in found], 3)
            changes.faults.add(
                row.line,
                f"{where} is that of several samples ({fish}). Add --year or --species, or a "
                "column of dates.",
            )
        elif (first := read.setdefault(found[0][1].id, row)) is row:
            _put_scale(changes, row.line, row.scale, found[0][1], found[0][0])
        elif first.scale != row.scale:
            changes.faults.add(row.line, f"{where} has another age on line {first.line}.")


def _filled(row: SampleRow) -> StoredBody:
    return {name: value for name, value in row.fields.items() if value != _DEFAULTS.get(name)}


def _scale(held: Day, sample: str) -> Scale | None:
    age = held.ages.get(sample)
    return Scale(age.age, age.code) if age else None


def _has_imported_age(held: Day, sample: str) -> bool:
    """An age that a person typed is no business of a sheet that has a blank there."""
    return any(age.body.sample == sample and age.entry.batch for age in held.of(Age))


def _add(changes: Changes, group: _Sampled, new: list[Fish], held: Day) -> None:
    when, earlier = group.day.isoformat(), {record.id: record for record in held.records}

    def free_ids(*place: object) -> Iterator[str]:
        ids = (natural_record_id(Sample.kind, when, group.species, *place, n) for n in count(1))
        return (one for one in ids if one not in earlier or earlier[one].entry.body is None)

    # Numbered by size, so that the same sheet in another order meets itself on another laptop.
    new.sort(key=lambda f: (f.fields.get("length_mm", 0), f.fields.get("sex", ""), f.scale or ()))
    ids: dict[object, Iterator[str]] = {}
    for fish in new:
        if (place := fish.place) not in ids:
            ids[place] = free_ids(*place or ())
        identity = next(ids[place])
        body = {"species": group.species, **fish.fields}
        changes.write(Sample.kind, when, identity, body, earlier.get(identity))
        if fish.scale or identity in held.ages:  # A voided sample may have left its age behind.
            age_id = natural_record_id(Age.kind, when, identity)
            age = _stored_age(identity, fish.scale) if fish.scale else None
            changes.write(Age.kind, when, age_id, age, earlier.get(age_id))
            changes.added[Age.kind] += age is not None
    changes.added[Sample.kind] += len(new)


def _update(changes: Changes, row: SampleRow, fish: Fish, record: Record[Sample]) -> None:
    ours, theirs = dict(record.entry.body), dict(fish.fields)
    own = {**ours.get("own", {}), **theirs.get("own", {})}
    for side in (ours, theirs):
        side.update({f"own.{name}": value for name, value in side.pop("own", {}).items()})
    if theirs.items() <= ours.items() and ours.get("length_kind") == theirs.get("length_kind"):
        changes.same[Sample.kind] += 1
        return
    if "card" in ours and card_key(ours["card"]) == card_key(theirs.get("card", "")):
        theirs["card"] = ours["card"]
    if "length_mm" in theirs and "length_mm" in ours:
        for side in (ours, theirs):
            side.setdefault("length_kind", MID_EYE_TO_FORK)
    if differing := [name for name in theirs if ours.get(name, theirs[name]) != theirs[name]]:
        in_file, held = (
            ", ".join(_words(n, side[n]) for n in differing) for side in (theirs, ours)
        )
        changes.differ(Sample.kind, row.line, _which(changes, record), in_file, held)
    elif theirs.keys() - ours.keys():
        changes.completed[Sample.kind] += 1
    else:
        changes.same[Sample.kind] += 1
        return
    plain = {name: value for name, value in theirs.items() if not name.startswith("own.")}
    body = record.body.changed(**plain, own=own).stored()
    changes.write(Sample.kind, record.entry.day, record.id, body, record)


def _put_scale(changes: Changes, line: int, scale: Scale, of: Record[Sample], held: Day) -> None:
    ours = _scale(held, of.id)
    if ours == scale:
        changes.same[Age.kind] += 1
        return
    if ours is None:
        changes.added[Age.kind] += 1
    else:
        in_file, was = (
            f"age {s.age}" if s.age else f"code {quoted(s.code)}" for s in (scale, ours)
        )
        changes.differ(Age.kind, line, _which(changes, of), in_file, was)
    changes.put(Age.kind, held.date, of.id, _stored_age(of.id, scale), held)


def _void_if_replacing(changes: Changes, held: Day, of: Record[Sample], with_sample: bool) -> None:
    if changes.replace:
        for age in held.of(Age):
            if age.body.sample == of.id:
                changes.void(age)
        if with_sample:
            changes.void(of)


def _stored_age(sample: str, scale: Scale) -> StoredBody:
    return (
        {"sample": sample, "age": scale.age}
        if scale.age
        else {"sample": sample, "code": scale.code}
    )


def _which(changes: Changes, record: Record[Sample]) -> str:
    sample = record.body
    place = f" (card {sample.card} #{sample.position})" if sample.card and sample.position else ""
    return f"a {changes.plan.species_name(sample.species)} of {record.day}{place}"


def _words(name: str, value: object) -> str:
    name = name.removeprefix("own.")
    return (
        f"{value} mm" if name == "length_mm" else f"{name.replace('_', ' ')} {quoted(str(value))}"
    )
