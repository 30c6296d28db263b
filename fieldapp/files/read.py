"""From a file to a `Reading`, or to every question and fault at once, with tried advice."""

import copy
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import tee
from typing import NamedTuple

from fieldapp.files.containers import text_files
from fieldapp.files.containers.source import Grid, Source
from fieldapp.files.layout.sheet import Setting
from fieldapp.files.one_pass import Pass, layout_of, one_pass
from fieldapp.files.options import SKIP_FAULTY, Options, written
from fieldapp.files.questions import ColumnView, Decision, Label, Question
from fieldapp.files.rows import Reading
from fieldapp.files.values.words import listed, quoted
from schemas.errors import Refusal
from schemas.species import Species, look_up, new_species
from schemas.text import plural

_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_MOST_QUESTIONS, _SHEETS_TRIED = 8, 8
_BYTES_TRIED = 40_000_000
"""Advice is tried by reading the file again. This bounds the time that a large one takes."""


class Answer(NamedTuple):
    options: str
    gives: str
    """What the file then comes to. Blank where there was no time to try."""


class Asked(NamedTuple):
    words: str
    answers: Sequence[Answer]
    field: str | None = None


class Unclear(Refusal):
    """With what a front end needs to let a person answer by choosing."""

    def __init__(
        self, asked: Sequence[Asked], layout: Sequence[ColumnView], labels: Sequence[Label]
    ) -> None:
        lines = (
            line
            for one in asked
            for line in (
                one.words,
                *(f"  {a.options}{' gives ' * bool(a.gives)}{a.gives}" for a in one.answers),
            )
        )
        field = asked[0].field
        super().__init__("\n".join(lines), "options" if field == "year" else field)
        self.asked, self.layout, self.labels = asked, layout, labels


def species_to_add(options: Options, setting: Setting) -> list[Species]:
    names = (name for name in options.new_species if not look_up(name, setting.local_species))
    return [new_species(name) for name in names]


def read(source: Source, options: Options, setting: Setting) -> Reading:
    added = species_to_add(options, setting)
    reader = _Reader(source, replace(setting, local_species=(*setting.local_species, *added)))
    first = reader.once(options)
    if first.reading and first.sheet and (options.skip_faulty or not first.sheet.faults.lines):
        return first.reading
    questions, last = reader.assuming_answers(options, first)
    asked = [reader.tried(options, questions, one) for one in questions]
    if last.refusal and last.refusal not in questions:
        asked.append(Asked(str(last.refusal), (), last.refusal.field))
    if last.sheet and last.sheet.faults.lines and not options.skip_faulty:
        faults = "\n".join(last.sheet.faults.sentences())
        can_skip = last.reading and setting.needs_species  # Only an import has the option.
        skip = (
            [Answer(SKIP_FAULTY, totals(last.reading, questions))]
            if can_skip and last.reading
            else []
        )
        way = "\nMend the file, or import the rest and have these listed:" * bool(skip)
        if faults not in (one.words for one in asked):
            asked.append(Asked(faults + way, skip, "file"))
    if first.sheet and not (questions and last.reading) and first.sheet.table.grid.other_sheets:
        asked.append(reader.other_sheets(options, first.sheet.table.grid))
    layout = layout_of(first.sheet, finished=bool(first.reading)) if first.sheet else []
    labels = {
        **(first.sheet.labels if first.sheet else {}),
        **(last.sheet.labels if last.sheet else {}),
    }
    raise Unclear(asked, layout, list(labels.values()))


def totals(reading: Reading, assumed: Sequence[Question]) -> str:
    """A file's contents in a few words, without a species or a year that was only an example."""
    unknown = {one.field for one in assumed if one.example}
    fish: Counter[str] = Counter()
    for count in reading.counts:
        fish["fish" if "species" in unknown else count.species or "fish"] += (
            count.counted or 0
        ) + round(count.estimate or 0)
    lengths = [int(n) for row in reading.samples if (n := row.fields.get("length_mm"))]
    amounts = [f"{n:,} {species}" for species, n in fish.items()]
    if reading.samples:
        span = f" of {min(lengths):,} to {max(lengths):,} mm" if lengths else ""
        amounts.append(plural(len(reading.samples), "sample") + span)
    others = (
        (reading.ages, "scale age"),
        (reading.water, "water reading"),
        (reading.own, "other reading"),
        (reading.logger, "logger day"),
        (reading.hours, "hourly count"),
    )
    amounts += [plural(len(rows), noun) for rows, noun in others if rows]
    days = {
        row.day
        for rows in (reading.counts, reading.samples, reading.water, reading.own, reading.logger)
        for row in rows
    }
    return listed(amounts, 8) + (
        f", {min(days)} to {max(days)}" if days and "year" not in unknown else ""
    )


def ignored_notice(reading: Reading) -> str:
    each = [
        quoted(heading) + (total and f" ({total})") for heading, total in reading.ignored_totals
    ]
    said = f"Ignored columns: {listed(each, 200)}. --column NAME=MEANING reads one."
    told = "\n".join(one for one in reading.notices if isinstance(one, Decision))
    may_be_fish = any(
        total.startswith("total") and quoted(heading) not in told
        for heading, total in reading.ignored_totals
    )
    return Decision(said) if may_be_fish else said


def grids(source: Source, options: Options) -> Iterator[Grid]:
    """By what the file is, whatever it is called."""
    if source.data.startswith(_WORKBOOK_MARKS):
        from fieldapp.files.containers import workbooks

        return workbooks.grids(source, options.sheet)
    if options.sheet:
        raise Refusal(f"{source.name} is not a workbook, so it has no sheets to choose.", "sheet")
    return text_files.grids(source)


class _Reader:
    def __init__(self, source: Source, setting: Setting) -> None:
        self._source, self._setting = source, setting
        self._grids: dict[str | None, Iterator[Grid]] = {}
        self._passes: dict[str, Pass] = {}

    def once(self, options: Options) -> Pass:
        if (key := repr(options)) not in self._passes:
            if options.sheet not in self._grids:
                (self._grids[options.sheet],) = tee(grids(self._source, options), 1)
            again = copy.copy(self._grids[options.sheet])  # A copy of a tee starts where it stands.
            self._passes[key] = one_pass(self._source.name, again, options, self._setting)
        return self._passes[key]

    def assuming_answers(self, options: Options, done: Pass) -> tuple[list[Question], Pass]:
        """Go on past each question with its first answer, to find the questions behind it."""
        questions: list[Question] = []
        while isinstance(done.refusal, Question) and len(questions) < _MOST_QUESTIONS:
            if str(done.refusal) in map(str, questions):
                return questions, replace(done, refusal=None)
            questions.append(done.refusal)
            options = options.plus(done.refusal.answers[0])
            done = self.once(options)
        return questions, done

    def tried(self, options: Options, questions: list[Question], question: Question) -> Asked:
        """An answer that leads nowhere is not offered."""
        earlier = questions[: questions.index(question)]
        for one in earlier:
            options = options.plus(one.answers[0])
        answers = (
            self._try(options, one, earlier) for one in question.answers if not question.example
        )
        return Asked(str(question), list(filter(None, answers)), question.field)

    def other_sheets(self, options: Options, grid: Grid) -> Asked:
        names = grid.other_sheets
        answers = (self._try(options, written("--sheet", name)) for name in names[:_SHEETS_TRIED])
        others = listed([quoted(name) for name in names], 30)
        words = f'That is sheet "{grid.sheet}". --sheet reads another: {others}.'
        return Asked(words, list(filter(None, answers)), "sheet")

    def _try(
        self, options: Options, answer: str, earlier: Sequence[Question] = ()
    ) -> Answer | None:
        if len(self._passes) * len(self._source.data) > _BYTES_TRIED:
            return Answer(answer, "")
        assumed, done = self.assuming_answers(options := options.plus(answer), self.once(options))
        if done.reading is None:
            return None
        others = [one.answers[0] for one in (*earlier, *assumed) if not one.example]
        others += [SKIP_FAULTY] * bool(
            done.sheet and done.sheet.faults.lines and not options.skip_faulty
        )
        provided = f" (with {' '.join(others)})" * bool(others)
        return Answer(answer, totals(done.reading, [*earlier, *assumed]) + provided)
