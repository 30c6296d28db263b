"""Keystrokes of the tally. They gather in durable drafts, so the log grows with work, not fish."""

import secrets
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import takewhile

from fieldapp.station import recaptures
from fieldapp.station.day import Day
from fieldapp.station.describe import describe
from fieldapp.station.entering import recording, timed_counts
from fieldapp.station.entering.checks import is_a_towers, refuse_impossible
from fieldapp.station.entering.timed_counts import TimedCount
from fieldapp.station.record import UNDO, AnyRecord, day_key
from fieldapp.station.station import Station
from schemas import dates
from schemas.errors import Refusal
from schemas.records import Count, Tag
from sync.entry import Entry, random_record_id, write_entry

_OLDER = "Correct it on the Day screen, F6."


@dataclass(frozen=True)
class Stroke:
    """One saved keystroke: all that is needed to take it back."""

    count: Count
    day: date
    author: str
    time: int
    record: str = ""
    began_record: bool = False
    tapped_in: TimedCount | None = None
    """For a tap, which has no record."""
    run: int = 1
    """How many strokes, this one the last, came from a key that was held down."""
    tag: AnyRecord | None = None
    """Recorded with it. A tag alone has a count of no fish, and no `record`."""


@dataclass(frozen=True)
class Said:
    words: str
    loud: bool = False
    """It was done, but may not be what the person meant."""


@dataclass
class Tally:
    """One window's keys. Inside `station.writing()` many share a commit: work on a `copy` then."""

    strokes: list[Stroke] = field(default_factory=list)
    """Saved, and not undone."""
    _left: dict[str, str] = field(default_factory=dict)
    """By record, the version in which this window left it."""
    _window: str = field(default_factory=lambda: secrets.token_hex(4))

    def copy(self) -> "Tally":
        return replace(self, strokes=list(self.strokes), _left=dict(self._left))

    def add(self, station: Station, count: Count, day: date, held: int = 1) -> Said:
        """`held` is how many times in a row the keyboard has now repeated this key."""
        with station.writing():
            refuse_impossible(station, count, day)
            signature = station.signature()
            author, time = signature["author"], signature["time"]
            slot = f"{day_key(day)} {count.species} {count.jacks} {author} {self._window}"
            draft = station.log.drafts().get(slot)
            if draft is None:
                # With its record id from the first key, a copied folder cannot count it twice.
                entry = station.entry(count.kind, day, random_record_id(), count.stored())
            else:
                entry = _grown(draft, count.n)
            remark = _remark(station.day(day), count.species)
            station.log.put_draft(slot, entry)
        self._left[entry.record] = entry.id
        stroke = Stroke(count, day, author, time, entry.record, draft is None)
        return self._push(station, stroke, held, f"Saved {describe(station.plan, count)}.{remark}")

    def tag(self, station: Station, tag: Tag, day: date, *, by_reader: bool = False) -> Said:
        """A reader reads a fish that lingers again and again, so its repeats are refused."""
        with station.writing():
            earlier = recaptures.seen_before(station, tag, day)
            at_a_tower = is_a_towers(station.day(day), station.plan)
            tag = tag.changed(counted=tag.counted and not at_a_tower)
            if by_reader and any(one.day == day for one in earlier):
                raise Refusal(
                    f"Tag {tag.code} was read again. It is recorded once for the day, and nothing "
                    "was counted."
                )
            if by_reader and earlier:  # A fish that fell back has been counted once.
                again = station.season_of(day).holds(earlier[-1].day)
                tag = tag.changed(
                    species=earlier[-1].tag.species, counted=tag.counted and not again
                )
            fish = Count(species=tag.species, n=int(tag.counted))
            if tag.counted:
                self.add(station, fish, day)
            else:
                self.strokes.append(Stroke(fish, day, station.author, station.clock.seconds()))
            self.strokes[-1] = replace(self.strokes[-1], tag=recording.record(station, tag, day))
        effect = "+1 counted" if tag.counted else "The fish is NOT counted by this"
        effect += ": at a tower, give it its key" * at_a_tower
        words = f"Saved {describe(station.plan, tag)}. {effect}."
        warning = recaptures.seen_words(station, earlier, day)
        return Said(f"{words} {warning}".strip(), loud=bool(warning))

    def tap(self, station: Station, timed: TimedCount, fish: int, held: int = 1) -> Said:
        taps = timed_counts.tap(station, timed, fish)
        count = Count(species=timed.period.species, n=fish)
        stroke = Stroke(count, timed.day, station.author, station.clock.seconds(), tapped_in=timed)
        return self._push(station, stroke, held, _so_far(station, timed, taps))

    def undo(self, station: Station, day: date, *, tap_only: bool = False) -> tuple[Said, Count]:
        """Take back the last key, or held run, from a screen that shows `day`; and what it was.

        After a refusal that key is still the last, so trying again never reaches an earlier one.
        """
        places = [n for n, one in enumerate(self.strokes) if one.tapped_in or not tap_only]
        if not places and tap_only and station.plan.tower:
            raise Refusal("No key is left to undo. A minus before a key takes a fish off.")
        if not places:
            raise Refusal("Nothing to undo. Older counts are corrected on the Day screen, F6.")
        end = places[-1] + 1
        last = self.strokes[end - 1]
        run = self.strokes[end - last.run : end]
        fish = last.count.changed(n=last.count.n * last.run)
        with station.writing():
            if last.tapped_in:
                taps = timed_counts.untap(station, last.tapped_in, fish.n)
                words = f"Undone: {_so_far(station, last.tapped_in, taps)}"
            elif last.tag and last.tag.body:
                if last.record:
                    self._left |= self._take_back(station, run, day)
                recording.void(station, last.tag, UNDO)
                its_fish = ", and its count" * bool(last.record)
                words = f"Undone: {describe(station.plan, last.tag.body)}{its_fish}."
            else:
                self._left |= self._take_back(station, run, day)
                on = "" if last.day == station.today() else f" on {dates.short(last.day)}"
                remark = _remark(station.day(last.day), fish.species)
                words = f"Undone: {describe(station.plan, fish)}{on}.{remark}"
        del self.strokes[end - last.run : end]
        return Said(words), fish

    def _push(self, station: Station, stroke: Stroke, held: int, words: str) -> Said:
        alike = takewhile(
            lambda one: (
                (one.count, one.day, one.tapped_in, one.tag)
                == (stroke.count, stroke.day, stroke.tapped_in, None)
            ),
            self.strokes[:-held:-1],
        )
        run = 1 + sum(1 for _ in alike)
        self.strokes.append(replace(stroke, run=run))
        if run == 1:
            return Said(words)
        fish = describe(station.plan, stroke.count.changed(n=stroke.count.n * run))
        return Said(f"A KEY WAS HELD DOWN, and counted {fish}. One u takes them all back.", True)

    def _take_back(self, station: Station, run: list[Stroke], shown: date) -> dict[str, str]:
        """In their draft, or by a correction once it is sealed. Returns the versions left."""
        day, left = run[0].day, {}
        if day != shown and station.day(day).close:
            raise Refusal(
                f"Not undone: the last key was for {dates.short(day)}, which is closed. {_OLDER}"
            )
        for identity in dict.fromkeys(stroke.record for stroke in run):  # A sync may split a run.
            strokes = [stroke for stroke in run if stroke.record == identity]
            fish, whole = sum(stroke.count.n for stroke in strokes), strokes[0].began_record
            if (now := station.day(day).find(identity)) is None:
                raise recording.Changed("Not undone: that count is no longer in the file.")
            try:
                recording.refuse_if_changed(station, now, self._left[identity])
            except recording.Changed as changed:
                raise recording.Changed(f"Not undone. {changed} {_OLDER}", now) from None
            assert isinstance(now.body, Count)
            drafts = station.log.drafts().items()
            if slot := next((slot for slot, one in drafts if one.record == identity), None):
                station.log.put_draft(slot, None if whole else _grown(now.entry, -fish))
            elif whole:
                recording.void(station, now, UNDO)
            elif fish:
                recording.correct(station, now, now.body.changed(n=now.body.n - fish), UNDO)
            after = station.day(day).find(identity)
            left[identity] = after.version if after else ""
        return left


def _so_far(station: Station, timed: TimedCount, taps: int) -> str:
    name = f" {station.plan.species_name(timed.period.species)}" * bool(station.plan.tower)
    return f"{taps:,}{name} so far in this timed count."


def _remark(day: Day, species: str) -> str:
    closed = " The day is closed, so this changes its report." * bool(day.close)
    return f"{closed} {day.standing_in(species)}".rstrip()


def _grown(draft: Entry, fish: int) -> Entry:
    count = Count.model_validate(draft.body)
    return write_entry(
        draft.kind,
        draft.day,
        draft.record,
        count.changed(n=count.n + fish).stored(),
        author=draft.author,
        time=draft.time,
        origin=draft.origin,
    )
