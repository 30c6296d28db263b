"""A file's counts, estimates and sample tallies against the station's."""

from collections.abc import Sequence
from math import isclose

from fieldapp.files.importing.changes import Changes, StoredBody
from fieldapp.files.rows import CountRow
from fieldapp.files.values.words import listed
from fieldapp.rules.passage import STATUS_WORDS, passage
from fieldapp.station.day import Day
from fieldapp.station.entering.marking import before_marking, is_marked, spans
from fieldapp.station.record import AnyRecord
from schemas.records import Close, DayStatus, Estimate, Mark, SampleTally, Total
from schemas.text import plural


def compare_counts(changes: Changes, rows: Sequence[CountRow]) -> None:
    kept, by_the_hour, marked = [], [], set()
    for row, held in changes.beside_held(rows):
        if held.records and _was_marked(row, held):
            changes.same[Total.kind] += 1
            marked.add(row.day)
            if row.estimate is not None:
                _estimate(changes, row, row.estimate, held)
        elif held.hours and held.entered.passage(row.species).by_hours:
            by_the_hour.append(row.day)
        elif row.counted is None and held.passage(row.species).status == "complete":
            if row.status or row.estimate is not None:
                kept.append(row.day)
        else:
            # An estimate with no count says by itself that its day was not counted.
            says = row.status and (row.status != "not_counted" or row.estimate is None)
            if says and not held.records:
                changes.put(Total.kind, row.day, row.species, _stored(row), held)
                changes.added[Total.kind] += 1
            elif says:
                _total(changes, row, held)
            if row.estimate is not None:
                _estimate(changes, row, row.estimate, held)
        if row.sampled is not None:
            _tally(changes, row, held)
    if kept:
        changes.notices.append(
            f"The station keeps its counts on {plural(len(kept), 'day')} for which the file has "
            f"none: {listed(kept)}."
        )
    if by_the_hour:
        changes.notices.append(
            f"The station keeps the estimates from its tower's hours on "
            f"{plural(len(by_the_hour), 'day')}: {spans(sorted(set(by_the_hour)))}."
        )
    if marked:
        changes.notices.append(
            f"The station keeps {plural(len(marked), 'day')} as marked by a person, partial or "
            f"not counted: {spans(sorted(marked))}."
        )


def _was_marked(row: CountRow, held: Day) -> bool:
    """The file has the figure that a person has since said was no whole day's count."""
    total = next((one for one in held.of(Total) if one.body.species == row.species), None)
    if total and is_marked(total) and (before := before_marking(total)) and before.body:
        return row.counted is not None and before.body.get("n") == row.counted
    unseen = held.close or any(one.species == row.species for one in held.bodies(Mark))
    return row.counted == 0 and bool(unseen) and held.passage(row.species).status == "not_counted"


def _stored(row: CountRow) -> StoredBody:
    body: StoredBody = {"species": row.species, "n": row.counted}
    if row.status != "complete":
        body["status"] = row.status
    if row.expanded:
        body["expanded"] = True
    if row.jacks:
        body["jacks"] = row.jacks
    return body


def _total(changes: Changes, row: CountRow, held: Day) -> None:
    total = next((one for one in held.bodies(Total) if one.species == row.species), None)
    crew: list[AnyRecord] = [one for one in held.tallied if one.body.species == row.species]
    closed = held.close.status if held.close else None
    marked = any(is_marked(one) for one in held.of(Total) if one.body.species == row.species)
    # A text message only stands in for entries, so it is nothing to differ from.
    now = passage(None, None, total, None, False) if held.provisional else held.passage(row.species)
    if row.counted is None:
        if total or crew or closed or held.worked:
            changes.same[Total.kind] += 1
            return
        changes.added[Total.kind] += 1
    elif now.count is None and closed is None and not marked:
        changes.added[Total.kind] += 1
    elif now.count != row.counted:
        ours = _words(now.count, now.status) + (" by the crew" if crew or not total else "")
        _differ(changes, Total.kind, row, "count", _words(row.counted, row.status), ours)
        for record in crew + (list(held.of(Close)) if closed == "not_counted" else []):
            changes.void(record)
    elif total is None or total.n != row.counted:
        changes.same[Total.kind] += 1
        return
    else:
        row = row._replace(
            status=row.status if row.status_stated or row.estimate else total.status,
            jacks=row.jacks or total.jacks,
            expanded=row.expanded or total.expanded,
        )
        if row.status not in (total.status, now.status) and total.status != "open":
            theirs, ours = _words(row.counted, row.status), _words(total.n, total.status)
            _differ(changes, Total.kind, row, "count", theirs, ours)
        elif total.jacks not in (0, row.jacks):
            _differ(changes, Total.kind, row, "count of jacks", str(row.jacks), str(total.jacks))
        elif (row.jacks, row.expanded) == (total.jacks, total.expanded) and (
            row.status in (total.status, now.status)
        ):
            changes.same[Total.kind] += 1
            return
        else:
            changes.completed[Total.kind] += 1
    changes.put(Total.kind, row.day, row.species, _stored(row), held)


def _estimate(changes: Changes, row: CountRow, fish: float, held: Day) -> None:
    ours = next((one for one in held.bodies(Estimate) if one.species == row.species), None)
    if ours is None:
        changes.added[Estimate.kind] += 1
    elif isclose(ours.fish, fish, abs_tol=1e-6):
        changes.same[Estimate.kind] += 1
        return
    else:
        _differ(changes, Estimate.kind, row, "estimate", f"{fish:,.10g}", f"{ours.fish:,.10g}")
    body = Estimate(species=row.species, fish=fish, method=row.method).stored()
    changes.put(Estimate.kind, row.day, row.species, body, held)


def _tally(changes: Changes, row: CountRow, held: Day) -> None:
    ours = next((one.n for one in held.bodies(SampleTally) if one.species == row.species), None)
    if ours == row.sampled:
        changes.same[SampleTally.kind] += 1
        return
    if ours is None:
        changes.added[SampleTally.kind] += 1
    else:
        _differ(changes, SampleTally.kind, row, "sample tally", str(row.sampled), str(ours))
    body = {"species": row.species, "n": row.sampled}
    changes.put(SampleTally.kind, row.day, row.species, body, held)


def _differ(changes: Changes, kind: str, row: CountRow, what: str, theirs: str, ours: str) -> None:
    name = changes.plan.species_name(row.species)
    changes.differ(kind, row.line, f"the {name} {what} of {row.day}", theirs, ours)


def _words(count: int | None, status: DayStatus | None) -> str:
    if count is None:
        return STATUS_WORDS["not_counted"]
    return f"{count:,}" + (f" ({STATUS_WORDS[status]})" if status and status != "complete" else "")
