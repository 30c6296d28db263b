"""The morning at this minute: each station's line, and what needs attention."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import get_args
from zoneinfo import ZoneInfo

from fieldapp.office.access.laptops import Laptop, all_laptops
from fieldapp.office.database import Office
from fieldapp.office.jobs.email.outbox import undelivered
from fieldapp.office.jobs.summary import SILENCE, Concern, Morning, Topic, listed
from fieldapp.office.jobs.summary_cache import Summary, SummaryCache
from fieldapp.office.reviews import Review, ReviewState, review_state, reviews
from fieldapp.station import clock
from schemas import dates
from schemas.dates import ONE_DAY
from schemas.seasons import Calendar
from schemas.text import plural

_A_SYNCS_LENGTH = 900
"""Seconds. A report noted this soon after a laptop's last request came with it."""


@dataclass
class Line:
    """One station."""

    id: str
    summary: Summary
    morning: Morning
    now: datetime
    ended: bool
    """Staff have said that the weir is out, and nothing has come since."""
    laptops: list[Laptop]
    review: ReviewState = "Not reviewed"
    concerns: list[Concern] = field(default_factory=list)

    @property
    def counting(self) -> bool:
        return self.morning.counting and not self.ended

    @property
    def past_deadline(self) -> bool:
        return f"{self.now:%H:%M}" >= self.summary.deadline

    @property
    def awaited(self) -> bool:
        """Yesterday's report is not here."""
        return self.morning.day in self.morning.missing

    @property
    def last_contact(self) -> str:
        synced = max((one.last_contact or 0 for one in self.laptops), default=0)
        if not (latest := max(synced, self.morning.heard)):
            return "never"
        when = clock.local_time(latest, ZoneInfo(self.summary.time_zone))
        names = {self.now.date(): "today", self.now.date() - ONE_DAY: "yesterday"}
        road = " by message or bundle" if latest - synced > _A_SYNCS_LENGTH else ""
        return f"{names.get(when.date()) or dates.long(when.date())} {when:%H:%M}{road}"


@dataclass(frozen=True)
class Overview:
    lines: list[Line]
    """Those that need attention first, the most pressing at the top."""
    unread: list[str]
    """Stations that are still being read."""
    retired: int

    @property
    def concerns(self) -> list[tuple[Line, Concern]]:
        every = ((line, concern) for line in self.lines for concern in line.concerns)
        return sorted(every, key=lambda pair: _rank(pair[1]))


def overview(office: Office, cache: SummaryCache) -> Overview:
    summaries, ends, now = cache.summaries(), season_ends(office), clock.system_time()
    laptops = defaultdict(list)
    for laptop in all_laptops(office):
        laptops[laptop.station].append(laptop)
    lines, unread, retired = [], [], retirements(office)
    for name, one in summaries.items():
        local = clock.local_time(now, ZoneInfo(one.time_zone if one else "UTC"))
        morning = one and (Morning() if one.error else one.mornings.get(local.date()))
        if one and morning and is_retired(retired.get(name), one, morning):
            continue
        if one and morning:
            ended = bool(morning.last_day and morning.last_day <= ends.get(name, date.min))
            lines.append(Line(name, one, morning, local, ended, laptops[name]))
        else:
            unread.append(name)
    days = ((n.id, day) for n in lines for day in (*n.summary.corrected, n.morning.day) if day)
    marks, failures = reviews(office, days), undelivered(office)
    for line in lines:
        mark = marks.get((line.id, line.morning.day or date.min))
        line.review = review_state(mark, line.morning.edition)
        line.concerns = sorted(_concerns(line, marks, failures.get(line.id)), key=_rank)
    lines.sort(key=lambda n: (min(map(_rank, n.concerns), default=99), n.summary.name.casefold()))
    return Overview(lines, unread, len(summaries) - len(lines) - len(unread))


def is_retired(since: date | None, summary: Summary, morning: Morning) -> bool:
    """Until a later day is recorded, or its file cannot be read."""
    damaged = summary.error and summary.error.topic == "Cannot be read"
    return since is not None and not damaged and (morning.last_day or date.min) <= since


def retirements(office: Office) -> dict[str, date]:
    return _last_days(office, "retired")


def season_ends(office: Office) -> dict[str, date]:
    return _last_days(office, "season_ends")


def _last_days(office: Office, table: str) -> dict[str, date]:
    with office.reading() as db:
        rows = db.execute(f"SELECT station, last_day FROM {table}").fetchall()
    return {station: date.fromisoformat(day) for station, day in rows}


def end_season(office: Office, station: str, last_day: date | None) -> None:
    """Expect no report until the camp records a later day. None expects them again."""
    with office.writing() as db:
        db.execute("DELETE FROM season_ends WHERE station = ?", (station,))
        if last_day:
            db.execute("INSERT INTO season_ends VALUES (?, ?)", (station, last_day.isoformat()))


def _rank(concern: Concern) -> int:
    return get_args(Topic).index(concern.topic)


def _concerns(
    line: Line, marks: dict[tuple[str, date], Review], failure: str | None
) -> Iterator[Concern]:
    if line.summary.error:
        yield line.summary.error
    if line.counting:
        yield from _missing(line)
        yield from line.morning.in_season
    yield from line.morning.always
    yield from _corrected(line, marks)
    yield from line.summary.conflicts
    for laptop in line.laptops:
        recent = line.now.timestamp() - (laptop.last_contact or 0) < SILENCE.total_seconds()
        if recent and not laptop.revoked:
            yield from _of_a_laptop(laptop, line.summary)
    if failure:
        yield Concern(topic="Email", words=failure)


def _of_a_laptop(laptop: Laptop, summary: Summary) -> Iterator[Concern]:
    if words := clock_words(laptop):
        yield Concern(topic="Wrong clock", words=f"The laptop {laptop.name} was {words}.")
    wrongs = [
        one for since, some in summary.too_new.items() if laptop.edition < since for one in some
    ]
    if wrongs:
        words = (
            f"The laptop {laptop.name} has a fieldapp that is too old for this plan: it "
            f"{', and '.join(wrongs)}. Tell the crew in a note, and upgrade it when you can."
        )
        yield Concern(topic="Old laptop", words=words, page="/notes")


def clock_words(laptop: Laptop) -> str:
    """How far off its clock was at its last sync; blank if that is too little to matter."""
    seconds = abs(ahead := laptop.clock_ahead or 0)
    if seconds <= clock.DISAGREEMENT:
        return ""
    units = (("day", 86_400, 172_800), ("hour", 3600, 7200), ("minute", 60, 0))
    noun, size = next((noun, size) for noun, size, least in units if seconds >= least)
    return f"{plural(round(seconds / size), noun)} {'ahead' if ahead > 0 else 'behind'}"


def _missing(line: Line) -> Iterator[Concern]:
    yesterday = line.now.date() - ONE_DAY
    if due := [day for day in line.morning.missing if day < yesterday or line.past_deadline]:
        words = f"No report for {listed(due, line.now.date())}. Last contact: {line.last_contact}."
        yield Concern(topic="Report missing", words=words, page=f"/days/{due[-1]}")


def _corrected(line: Line, marks: dict[tuple[str, date], Review]) -> Iterator[Concern]:
    """Until reviewed. One of an earlier season that never had a review is dropped after a month."""
    days, reopened, season_of = [], True, Calendar.starting(line.summary.season_start).season_of
    for day, change in sorted(line.summary.corrected.items()):
        state = review_state(marks.get((line.id, day)), change.edition)
        recent = line.now.timestamp() - change.time < SILENCE.total_seconds()
        if state == "Reopened" or (
            state == "Not reviewed" and (recent or season_of(day) == season_of(line.now))
        ):
            days.append(day)
            reopened &= state == "Reopened"
    if days:
        after = "review" if reopened else "arriving"
        words = f"{listed(days, line.now.date())} changed after {after}: to be reviewed."
        yield Concern(topic="Corrected", words=words, page=f"/days/{days[-1]}")
