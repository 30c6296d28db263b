"""The daily report. It depends on the log alone, so the camp's and the office's are the same."""

from collections import Counter
from dataclasses import dataclass
from datetime import date
from statistics import fmean
from typing import Any

from fieldapp.analysis.escapement.result import SeasonTotal
from fieldapp.reports.daily.message import compose
from fieldapp.reports.escapement.words import more_in_gaps
from fieldapp.reports.forecast.brief import report_lines
from fieldapp.rules.passage import STATUS_WORDS
from fieldapp.station.describe import boat_words, describe, outage_words, reading_words
from fieldapp.station.link import relayed
from fieldapp.station.problems import season_problems
from fieldapp.station.recaptures import sightings
from fieldapp.station.station import Station
from fieldapp.station.status import SpeciesStatus, Status, day_status
from fieldapp.station.studies.escapement.study import so_far
from schemas import dates
from schemas.own_fields import value_text, with_those_held
from schemas.records import Close, Inspection, Sample
from schemas.species import is_salmon
from schemas.text import one_line, plural


@dataclass(frozen=True)
class Row:
    """One species' line, as it is printed."""

    name: str
    count: str
    cumulative: str
    harvest: str
    sampled: str
    females: str
    marks: str


@dataclass(frozen=True)
class DailyReport:
    status: Status
    attention: list[str]
    """What a reader must know before using the figures."""
    outlook: list[list[str]]
    """Each species' forecast."""
    with_gaps: dict[str, SeasonTotal]

    @property
    def title(self) -> str:
        return f"{self.status.plan.name}: daily report for {dates.long(self.status.day.date)}"

    @property
    def state(self) -> str:
        day = self.status.day
        words = STATUS_WORDS[self.status.day_status].capitalize()
        if day.provisional:
            return f"{words}. PROVISIONAL: from a {'phone call' if day.phoned else 'text message'}"
        if day.close:
            words += f", closed by {one_line(day.of(Close)[0].entry.author)}"
        elif day.reportable:
            words += f", from imported {'hours' if day.hours else 'totals'}"
        elif self.status.day_status == "open":
            words += ": not closed yet, so figures may change"
        corrected = sum(record.corrected for record in day.records)
        return f"{words}; {plural(corrected, 'correction')}" if corrected else words

    @property
    def salmon(self) -> list[Row]:
        return [self._row(one) for one in self.status.species.values() if is_salmon(one.id)]

    @property
    def other_fish(self) -> list[Row]:
        return [self._row(one) for one in self.status.species.values() if not is_salmon(one.id)]

    @property
    def sections(self) -> list[tuple[str, list[str]]]:
        """Everything below the table of fish, as headings and their lines."""
        status, day = self.status, self.status.day
        species, at_a_weir = status.species.values(), not status.plan.tower
        readings = day.readings.items()
        water = [
            f"{time or 'No time'}: {reading_words(status.plan, one)}" for time, one in readings
        ]
        sections = [
            ("Tower", status.coverage()),
            ("Escapement", list(filter(None, map(self._escapement, species)))),
            ("Sampling", [one.sampling_line for one in species if one.sampling_line]),
            ("Fields", self._own_of_samples()),
            ("Tags", [describe(status.plan, one.tag) for one in sightings(day)]),
            ("1% rule", [one.one_percent_line for one in species if one.one_percent_line]),
            ("Removal", status.removal.sentences),
            *(("Forecast", lines) for lines in self.outlook),
            ("Water", water or ["No readings"]),
            ("Boats", [boat_words(day.boats)] if day.boats else ["None entered"] * at_a_weir),
            ("Weir", self._weir() or ["No inspection or outage entered"] * at_a_weir),
            ("Comments", day.comments or ["None"]),
        ]
        return [(heading, lines) for heading, lines in sections if lines]

    def as_json(self) -> dict[str, Any]:
        day = self.status.day
        return {
            "station": self.status.plan.id,
            "date": day.date.isoformat(),
            "status": self.status.day_status,
            "provisional": bool(day.provisional),
            "made_up": self.status.plan.made_up,
            "species": {
                one.id: one.as_json()
                | {
                    "harvest": day.harvest.get(one.id),
                    "females": day.females[one.id],
                    "jacks": day.jacks(one.id),
                }
                for one in self.status.species.values()
            },
            "removal": self.status.removal.as_json(),
            "water": [
                one.model_dump(include={"time", "temp_c", "stage_cm", "clarity"})
                for one in day.water
            ],
            "boats": day.boats and day.boats.model_dump(),
            "weir": self._weir(),
            "comments": day.comments,
            "forecast": [line for lines in self.outlook for line in lines],
            "missed": {
                species: vars(one.missed_interval) for species, one in self.with_gaps.items()
            },
            "attention": self.attention,
        } | self._where_used()

    def _where_used(self) -> dict[str, Any]:
        day, plan = self.status.day, self.status.plan
        fields = [{"time": time or None, **own} for time, (_, own) in day.readings.items() if own]
        samples = [{"species": one.species, **one.own} for one in day.bodies(Sample) if one.own]
        tags = [
            one.tag.model_dump(include={"species", "code", "tag_kind", "colour"})
            for one in sightings(day)
        ]
        found = {
            "reading_fields": (fields, plan.reading_fields),
            "sample_fields": (samples, plan.sample_fields),
            "tags": (tags, plan.tags),
        }
        return {key: some for key, (some, planned) in found.items() if some or planned}

    def _own_of_samples(self) -> list[str]:
        """Of each field, what the day's samples came to."""
        samples = [one.own for one in self.status.day.bodies(Sample)]
        lines = []
        for name, field in with_those_held(self.status.plan.fields_of_samples(), samples).items():
            values = [one[name] for one in samples if name in one]
            numbers = [one for one in values if isinstance(one, float)]
            texts = Counter(map(value_text, values))
            if numbers:
                said = f"mean {fmean(numbers):.4g}, {min(numbers):g} to {max(numbers):g}"
            elif field.kind in ("choice", "yes_no"):
                said = ", ".join(f"{n} {text}" for text, n in texts.most_common())
            else:
                said = ", ".join(texts)
            lines += [f"{field.heading(name)}, {len(values):,} fish: {said}"] * bool(values)
        return lines

    def as_messages(self) -> list[str]:
        status = self.status
        return compose(
            status.plan.id, status.day.date, relayed.figures(status), list(status.species)
        )

    def _escapement(self, one: SpeciesStatus) -> str:
        more = more_in_gaps(self.with_gaps.get(one.id), self.status.season)
        if not more:
            return one.goal_words and f"{one.name} {one.cumulative:,}, {one.goal_words}"
        goal = f" The count is {one.goal_words}." * bool(one.goal_words)
        return f"{one.name} counted {one.cumulative:,}, and {more}, as estimated on this day.{goal}"

    def _weir(self) -> list[str]:
        status, day = self.status, self.status.day
        return [
            *(
                outage_words(record.body, began, day.date)
                for began, record in status.season.outages(day.date)
            ),
            *(f"Outage, by {day.relayed_by}" for part in day.provisional if part.outage),
            *(describe(status.plan, one) for one in day.bodies(Inspection)),
        ]

    def _row(self, one: SpeciesStatus) -> Row:
        day, passage = self.status.day, one.passage
        marks = [mark for mark in passage.marks if mark != "provisional"]
        if jacks := day.jacks(one.id):
            marks.append(plural(jacks, "jack"))
        if clipped := sum(s.adipose_clip for s in day.bodies(Sample) if s.species == one.id):
            marks.append(f"{clipped} clipped")
        return Row(
            one.name,
            passage.words,
            f"{one.cumulative:,}",
            f"{day.harvest[one.id]:,}" if one.id in day.harvest else "-",
            f"{one.sampled:,}",
            f"{day.females[one.id]:,}" if one.sampled else "-",
            ", ".join(marks),
        )


def daily_report(station: Station, day: date) -> DailyReport:
    status = day_status(station, day)
    plan = status.plan
    main = (
        one
        for one in status.species
        if is_salmon(one) or plan.of(one).managed or one == plan.species_ids[0]
    )
    today = station.today()
    totals = {
        one: so_far(station, one, day, today) for one in main if status.species[one].cumulative
    }
    with_gaps = {one: total for one, total in totals.items() if total}
    return DailyReport(status, _attention(station, status), report_lines(station, day), with_gaps)


def _attention(station: Station, status: Status) -> list[str]:
    day, lines = status.day, []
    if day.provisional and len(day.provisional) < day.provisional[0].parts:
        lines.append(
            f"Only {len(day.provisional)} of the message's {day.provisional[0].parts} parts came."
        )
    problems = season_problems(station, status.season.year)
    lines += [problem.words(status.plan) for problem in problems if problem.day in (None, day.date)]
    if earlier := sorted({p.day for p in problems if p.is_conflict and p.day and p.day < day.date}):
        lines.append(
            f"Conflicts on {', '.join(map(dates.short, earlier))} may change the season's figures."
        )
    relayed_days = [d for d, one in status.season.days.items() if one.provisional and d < day.date]
    if relayed_days:
        lines.append(
            "Season totals include provisional figures of "
            f"{', '.join(map(dates.short, relayed_days))}."
        )
    return lines + relayed.differences(status)
