"""Bringing a file into a station: all of it in one commit, or none of it."""

from contextlib import nullcontext
from dataclasses import dataclass

from fieldapp.files.containers.source import Source
from fieldapp.files.importing import doubts, summary
from fieldapp.files.importing.changes import Changes, Progress
from fieldapp.files.importing.compare_counts import compare_counts
from fieldapp.files.importing.compare_hours import compare_hours, with_clarity
from fieldapp.files.importing.compare_samples import attach_ages, compare_samples
from fieldapp.files.importing.compare_water import compare_logger, compare_own, compare_water
from fieldapp.files.layout.sheet import Setting
from fieldapp.files.options import SKIP_FAULTY, Options
from fieldapp.files.questions import Decision
from fieldapp.files.read import Answer, Asked, Unclear, ignored_notice, read, species_to_add
from fieldapp.files.rows import Reading
from fieldapp.station.plan.planning import change_plan
from fieldapp.station.record import COMPLETED
from fieldapp.station.station import Station
from schemas.errors import Refusal
from schemas.records import Import
from schemas.species import Species
from schemas.text import plural
from sync.entry import natural_record_id, random_record_id, write_entry

_ENTRIES_AT_A_TIME = 20_000
_CACHE_KIB = 200_000
_DIFFERENCES_LISTED = 50


@dataclass(frozen=True)
class Outcome:
    """What was understood of a file, and what came or would come of it."""

    reading: Reading
    contents: list[str]
    notices: list[str]
    differences: list[str]
    """Where the file and the station disagree; the first of them if there are many."""
    effect: list[str]
    blocked: bool
    """It differs from the station, and may not replace."""
    replaceable: bool
    """Replacing would change the outcome."""
    writes: int
    batch: str | None
    """The id by which it can be undone, if anything was written."""
    version: str
    """Of the station's values that it replaces. An import carries that of its preview."""
    seasons: list[summary.SeasonTotal]

    @property
    def decisions(self) -> list[str]:
        return [one for one in self.notices if isinstance(one, Decision)]

    @property
    def remarks(self) -> list[str]:
        return [one for one in self.notices if not isinstance(one, Decision)]


def _quietly(_doing: str, _done: int, _total: int) -> None:
    """Progress that nobody watches."""


def import_source(
    station: Station,
    source: Source,
    options: Options,
    *,
    replace: bool = False,
    dry_run: bool = False,
    progress: Progress = _quietly,
    seen: str | None = None,
) -> Outcome:
    """Writes nothing in a dry run, or if the outcome is `blocked`. `seen` is a `version`."""
    plan, batch = station.plan, None
    setting = Setting(
        station.today(),
        plan.local_species,
        plan.readings.temperature,
        calendar=plan.calendar,
        sample_fields=plan.sample_fields,
        reading_fields=plan.reading_fields,
        tower=plan.tower,
    )
    try:
        progress("Reading", 0, 0)
        reading = with_clarity(read(source, options, setting), source, options, setting)
        contents = summary.contents(station, reading)
        # Compared under the same lock as it is written, so that nothing can come between.
        with nullcontext() if dry_run else station.writing():
            if not dry_run:
                station.log.seal()
            changes = _compare(station, reading, replace, progress)
            if changes.faults.lines and not options.skip_faulty:
                raise _with_a_way_on(changes, reading)
            doubted = [
                *doubts.runs_of_zeros(station, reading.counts),
                *doubts.unlikely_values(station, reading),
                *doubts.tallies_against_samples(changes, reading),
            ]
            new = _new_species(options, setting, reading)
            notices = [
                *changes.faults.skipped(),
                *reading.notices,
                *map(Decision, doubted),
                *changes.notices,
                *(f"{one.name} is a new species, and joins the station's plan." for one in new),
            ]
            blocked = bool(changes.differences) and not replace
            version = natural_record_id(*sorted(i for one in changes.writes for i in one.replaces))
            if seen not in (None, version) and not blocked:
                now = " ".join(
                    [*_effect(changes, done=False), *(d for _, d in changes.differences[:3])]
                )
                raise Refusal(
                    f"The station has changed since the preview. Now: {now} Preview it again."
                )
            if changes.writes and not (dry_run or blocked):
                if names := {f"species.{one.id}.name": one.name for one in new}:
                    change_plan(station, names, f"import of {source.name}")
                batch = _write(changes, source.name, progress)
    except Refusal as refusal:
        between = "\n" if "\n" in str(refusal) or "--" in str(refusal)[-60:] else " "
        refusal.args = (f"{refusal}{between}Nothing was imported.",)
        raise
    if reading.ignored:
        notices.append(ignored_notice(reading))
    effect = _effect(changes, done=not dry_run)
    if blocked:
        effect = [
            f"{plural(len(changes.differences), 'value')} in the file "
            f"{'differs' if len(changes.differences) == 1 else 'differ'} from the station's. "
            "Nothing was imported."
        ]
    differences = [
        f"{reading.place} {line}: {sentence}"
        for line, sentence in sorted(changes.differences)[:_DIFFERENCES_LISTED]
    ]
    if (more := len(changes.differences) - _DIFFERENCES_LISTED) > 0:
        differences.append(f"There are {more:,} more.")
    replaceable, writes = blocked or bool(changes.lacking and not replace), len(changes.writes)
    return Outcome(
        reading,
        contents,
        notices,
        differences,
        effect,
        blocked,
        replaceable,
        writes,
        batch,
        version,
        summary.seasons(plan, reading),
    )


def _new_species(options: Options, setting: Setting, reading: Reading) -> list[Species]:
    named = {
        row.species for rows in (reading.counts, reading.samples, reading.hours) for row in rows
    }
    return [one for one in species_to_add(options, setting) if one.id in named]


def _with_a_way_on(changes: Changes, reading: Reading) -> Refusal:
    words, rest = "\n".join(changes.faults.sentences()), _effect(changes, done=False)[0]
    answers = [Answer(SKIP_FAULTY, f"the rest. {rest}")] * bool(changes.writes)
    return Unclear([Asked(words, answers, "file")], reading.layout, reading.labels)


def _compare(station: Station, reading: Reading, replace: bool, progress: Progress) -> Changes:
    changes = Changes(station, reading.place, replace, progress)
    compare_counts(changes, reading.counts)
    compare_hours(changes, reading.hours)
    compare_samples(changes, reading.samples)
    attach_ages(changes, reading.ages)
    compare_water(changes, reading.water)
    compare_own(changes, reading.own)
    compare_logger(changes, reading.logger)
    return changes


def _write(changes: Changes, name: str, progress: Progress) -> str:
    station, writes, batch = changes.station, changes.writes, random_record_id()
    signature, reason = station.signature(), f"import of {name}"
    # Room for the whole commit, so that SQLite neither spills it nor locks readers out early.
    station.log.rows(f"PRAGMA cache_size=-{_CACHE_KIB}")
    for start in range(0, len(writes), _ENTRIES_AT_A_TIME):
        progress("Saving", start, len(writes))
        some = writes[start : start + _ENTRIES_AT_A_TIME]
        station.log.add(
            write_entry(
                kind, day, record, body, replaces=replaces, batch=batch,
                reason=COMPLETED if completes else reason if replaces else "", **signature,
            )
            for kind, day, record, body, replaces, completes in some
        )  # fmt: skip
    progress("Saving", len(writes), len(writes))
    body = Import.checked(file=name, summary=" ".join(_effect(changes, done=True))).stored()
    station.log.add([station.entry(Import.kind, None, batch, body)])
    return batch


def _effect(changes: Changes, *, done: bool) -> list[str]:
    steps = (
        (changes.added, "Added", "Would add"),
        (changes.completed, "Filled in blanks of", "Would fill in blanks of"),
        (changes.replaced, "Replaced", "Would replace"),
        (changes.voided, "Voided", "Would void"),
        (changes.same, "The station already had", "The station already has"),
    )
    lines = [
        f"{past if done else future} {summary.amounts(kinds)}."
        for kinds, past, future in steps
        if kinds.total()
    ]
    return lines if changes.writes else ["Nothing to add.", *lines]
