"""A tower's grid of counts, joined with its grid of clarity, against the station's hours."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from fieldapp.files.containers.source import Source
from fieldapp.files.importing.changes import Changes
from fieldapp.files.kinds.hours import OF_CLARITY
from fieldapp.files.layout.sheet import Setting
from fieldapp.files.options import Options
from fieldapp.files.questions import Decision
from fieldapp.files.read import Unclear, grids, read
from fieldapp.files.rows import HourRow, Reading
from fieldapp.files.values.words import listed
from fieldapp.rules.expansion import Expanded
from fieldapp.rules.tower import expand_hours
from fieldapp.station.describe import describe
from fieldapp.station.station import Station
from schemas.errors import Refusal
from schemas.plan import Tower
from schemas.records import NO_COUNT, Hour, Total
from schemas.text import plural


def with_clarity(reading: Reading, source: Source, options: Options, setting: Setting) -> Reading:
    if source.clarity is None:
        return reading
    if not reading.hours:
        raise Refusal(
            f"{source.name} has no hourly counts of a tower, so it takes no clarity.", "clarity"
        )
    counts = {(row.day, row.hour): row.n for row in reading.hours if row.written}
    clarity = _read_clarity(source.clarity, options, setting, min(counts)[0])
    codes = {(row.day, row.hour): row.clarity for row in clarity.hours if row.written}
    if not codes.keys() & counts.keys():
        raise Refusal(
            f"{clarity.name} has the clarity of no hour that {source.name} counted. Check that it "
            "is that river's, and that season's.",
            "clarity",
        )
    if counts == codes and len(counts) > 8:
        raise Refusal(f"{source.name} and {clarity.name} hold the same grid.", "clarity")
    joined = [
        row._replace(clarity=codes.pop((row.day, row.hour), row.clarity)) for row in reading.hours
    ]
    notices = [*reading.notices, *(one for one in clarity.notices if isinstance(one, Decision))]
    if rowless := sorted({day for day, _ in codes}):  # A missing row is not a row of zeros.
        said = f"{source.name} has no row for some hours of {listed(rowless)} that have a clarity."
        notices.append(Decision(f"{said} They are not counted."))
    return replace(reading, hours=joined, notices=notices)


def _read_clarity(source: Source, options: Options, setting: Setting, first: date) -> Reading:
    """A grid that does not say its year has that of the counts."""
    grid = next(grids(source, Options()), None)
    sheets = (grid.sheet, *grid.other_sheets) if grid else ()
    own = Options(
        sheet=next(filter(OF_CLARITY.search, sheets), None),
        year=options.year,
        date_order=options.date_order,
        values=options.values,
        skip_faulty=options.skip_faulty,
    )
    setting = replace(setting, of_clarity=True)
    try:
        return read(source, own, setting)
    except Unclear as unclear:
        if unclear.asked[0].field != "year":
            raise
    return read(source, replace(own, year=setting.calendar.season_of(first)), setting)


def compare_hours(changes: Changes, rows: Sequence[HourRow]) -> None:
    tower, unjudged = changes.plan.tower or Tower(), list[date]()
    for row, held in changes.beside_held(rows):
        ours = held.hours.get(row.hour)
        merged = _merged(tower, row, ours)
        if not row.written and (ours is None or merged == ours):
            continue
        unjudged += [row.day] * (merged.clarity is None)
        completes = ours is not None and not merged.overrules(ours)
        if ours is None:
            changes.added[Hour.kind] += 1
        elif merged == ours:
            changes.same[Hour.kind] += 1
            continue
        elif not completes:
            said = (describe(changes.plan, one).partition(": ")[2] for one in (merged, ours))
            changes.differ(Hour.kind, row.line, f"{row.day} {row.hour:02}:00", *said)
        else:
            changes.completed[Hour.kind] += 1
        changes.put(Hour.kind, row.day, str(row.hour), merged.stored(), held, completes)
    _keep_today_open(changes, rows)
    if unjudged:
        changes.notices.append(
            Decision(
                f"{plural(len(unjudged), 'count')} with no clarity taken as valid, on "
                f"{listed(sorted(set(unjudged)))}. A grid of clarity (--clarity FILE) leaves out "
                "the murky ones."
            )
        )


def _keep_today_open(changes: Changes, rows: Sequence[HourRow]) -> None:
    """Imported hours make a finished day, unless a total with no number says that it is open."""
    today, days = changes.station.today(), {row.day: row for row in rows if row.written}
    for row, held in changes.beside_held(list(days.values())):
        total = next((one for one in held.of(Total) if one.body.species == row.species), None)
        if row.day == today and not (total or held.close):
            body = Total(species=row.species, n=None, status="open").stored()
            changes.put(Total.kind, today, row.species, body, held)
        elif row.day < today and total and (total.body.n, total.body.status) == (None, "open"):
            changes.write(Total.kind, str(row.day), total.id, None, total)


def estimates(station: Station, tower: Tower, rows: Sequence[HourRow]) -> dict[date, Expanded]:
    """What the file comes to, under the station's clarity where it has none."""
    days: defaultdict[date, list[Hour]] = defaultdict(list)
    held = {day: station.day(day).hours for day in {row.day for row in rows}}
    for row in rows:
        ours = held[row.day].get(row.hour)
        judged = row._replace(clarity=ours.clarity) if ours and row.clarity is None else row
        if judged.written:
            days[row.day].append(_merged(tower, judged, None))
    each = ((day, expand_hours(tower, hours, rows[0].species)) for day, hours in days.items())
    return {day: expanded for day, expanded in each if expanded}


def _merged(tower: Tower, row: HourRow, ours: Hour | None) -> Hour:
    """A blank is zero wherever the water was judged, but never replaces a count."""
    ours = ours or Hour(hour=row.hour, counted_minutes=tower.count_minutes, only_named=True)
    clarity = ours.clarity if row.clarity is None else row.clarity
    counts, had = dict(ours.counts), ours.count_of(row.species)
    if row.n is not None and row.n != had:
        counts[row.species] = row.n
    elif had is None and clarity not in (None, NO_COUNT) and not row.not_counted:
        counts[row.species] = 0
    minutes = tower.count_minutes if ours.only_named else ours.counted_minutes
    return ours.model_copy(
        update={"clarity": clarity, "counts": counts, "counted_minutes": minutes}
    )
