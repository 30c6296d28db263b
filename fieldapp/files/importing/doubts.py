"""What an import accepts but a person should look at."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import date

from fieldapp.files.importing.changes import Changes
from fieldapp.files.rows import CountRow, Reading, SampleRow
from fieldapp.files.values.words import listed
from fieldapp.rules.zeros import suspect_zeros
from fieldapp.station.entering import checks
from fieldapp.station.entering.own_values import label_key, unlikely_numbers
from fieldapp.station.station import Station
from schemas.plan import Plan
from schemas.records import Sample, SampleTally, Water

_ZERO_RUNS_LISTED = 20


def unlikely_values(station: Station, reading: Reading) -> list[str]:
    plan, found = station.plan, []
    for species in sorted({row.species for row in reading.samples}):
        low, high = plan.of(species).length_mm or (0, 2000)
        odd = [
            f"{row.line} ({length:,} mm)"
            for row in reading.samples
            if row.species == species and (length := int(row.fields.get("length_mm", 0)))
            if not low <= length <= high
        ]
        if odd:
            found.append(
                f"Unlikely lengths for {plan.species_name(species)} (usually {low:,} to {high:,} "
                f"mm), kept as given: line {listed(odd)}."
            )
    own = [(row.line, plan.sample_fields, row.fields.get("own")) for row in reading.samples]
    odd_own = [
        f"{reading.place} {line}: {doubt} It is kept as given."
        for line, fields, values in own
        for doubt in (unlikely_numbers(fields, values) if values else ())
    ] + [
        f"{reading.place} {row.line}: {doubt} It is kept as given."
        for row in reading.own
        for doubt in unlikely_numbers(plan.reading_fields, row.own)
    ]
    odd_own += _used_twice(plan, reading)
    found += odd_own[:5] + [f"There are {len(odd_own) - 5:,} more such."] * (len(odd_own) > 5)
    by_warmth = sorted((row.temp_c, row.line, row.day) for row in reading.water if row.temp_c)
    for temp_c, line, day in sorted({*by_warmth[:1], *by_warmth[-1:]}):
        for doubt in checks.doubts(station, Water(temp_c=temp_c), day):
            found.append(f"{reading.place} {line}: {doubt} It is kept as given.")
    return found


def _used_twice(plan: Plan, reading: Reading) -> Iterator[str]:
    for name, field in plan.sample_fields.items():
        alike: defaultdict[tuple[int, str], list[SampleRow]] = defaultdict(list)
        for row in reading.samples if field.kind == "counter" else ():
            if label := label_key(row.fields.get("own", {}).get(name)):
                alike[plan.calendar.season_of(row.day), label].append(row)
        for rows in (each for each in alike.values() if each[1:]):
            label, lines = rows[0].fields["own"][name], listed([row.line for row in rows])
            yield f"{field.name(name)} {label} is on line {lines}. It is kept as given."


def runs_of_zeros(station: Station, rows: Sequence[CountRow]) -> list[str]:
    """Flood days are often published as zeros, which then pass for the end of the run."""
    seasons: defaultdict[tuple[str, int], dict[date, int]] = defaultdict(dict)
    season_of = station.calendar.season_of
    for row in rows:
        if row.status == "complete" and row.counted is not None:
            seasons[row.species, season_of(row.day)][row.day] = row.counted
    found: defaultdict[tuple[date, date], list[str]] = defaultdict(list)
    years, with_fish = set(station.years()), {row.day for row in rows if row.counted}
    for (species, year), counts in seasons.items():
        for first, last, before in suspect_zeros(counts, with_fish):
            days = (station.day(day) for day in (first, last) if year in years)
            if not any(day.passage(species).status != "complete" and day.records for day in days):
                name = station.plan.species_name(species)
                found[first, last].append(f"{name} ({before:,} a day before)")
    said = [
        f"Zeros in the thick of the run, {first} to {last}: {listed(names)}. If the weir was "
        f"under water, then after importing: fieldapp mark-days {first} {last} "
        "--not-counted --reason flood"
        for (first, last), names in sorted(found.items())
    ]
    more = [f"{first} to {last}" for first, last in sorted(found)[_ZERO_RUNS_LISTED:]]
    said[_ZERO_RUNS_LISTED:] = [f"More such zeros: {listed(more, 30)}."] * bool(more)
    return said


def tallies_against_samples(changes: Changes, reading: Reading) -> list[str]:
    """Days on which a daily file's number sampled is not the number of samples, after this import.

    A season with no samples at all is passed over: its sample sheet is still to come.
    """
    tallies = {(r.day, r.species): r.sampled for r in reading.counts if r.sampled is not None}
    seasons = {(changes.season_of(day), species) for day, species in tallies}
    seasons |= {(changes.season_of(row.day), row.species) for row in reading.samples}
    samples: dict[str, tuple[date, str]] = {}
    for year in sorted({year for year, _ in seasons} & changes.years):
        if not (tallies or changes.station.entries_of(year, SampleTally.kind)):
            continue
        for day in changes.station.season(year).days.values():
            samples |= {record.id: (day.date, record.body.species) for record in day.of(Sample)}
            for tally in day.bodies(SampleTally):
                tallies.setdefault((day.date, tally.species), tally.n)
    if not tallies:
        return []
    for write in changes.writes:
        if write.kind == Sample.kind and write.body:
            samples[write.record] = date.fromisoformat(write.day), write.body["species"]
        elif write.kind == Sample.kind:
            samples.pop(write.record, None)
    sampled = Counter(samples.values())
    seasons &= {(changes.season_of(day), species) for day, species in sampled}
    days = [
        f"{changes.plan.species_name(species)} {day} (tally {n}, samples {sampled[day, species]})"
        for (day, species), n in sorted(tallies.items())
        if (changes.season_of(day), species) in seasons and n != sampled[day, species]
    ]
    return [f"The daily sample tally disagrees with the samples: {listed(days, 20)}."] * bool(days)
