"""Counts: every row and column that speaks of a species' day, gathered into one row."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import date

from fieldapp.files.kinds import labels
from fieldapp.files.kinds.left_out import LeftOut
from fieldapp.files.kinds.overlaps import subtotals
from fieldapp.files.layout.days import Days
from fieldapp.files.layout.sheet import Column, Sheet
from fieldapp.files.options import written
from fieldapp.files.questions import Decision
from fieldapp.files.rows import CountRow
from fieldapp.files.values.numbers import Unreadable, is_number, number
from fieldapp.files.values.words import folded, listed
from schemas.fields import MAX_FISH
from schemas.records import DayStatus
from schemas.spreadsheet_text import unguarded
from schemas.text import one_line, plural

_STATUSES: tuple[DayStatus, ...] = ("open", "partial", "not_counted")
_FOOTNOTED = re.compile(r"(-?[0-9][0-9,]*) ?(?:[*†‡ᵃᵇᶜ]+|\(?[a-zA-Z]\)?)")
_FISH = ("count", "jacks", "subtract", "estimate")
_READ_AS = {
    "count": "count",
    "jacks": "jacks, added to the count",
    "included-jacks": "jacks within the count",
    "subtract": "downstream fish, taken off the count",
    "estimate": "estimate",
    "samples": "number sampled",
}


@dataclass(slots=True)
class _Day:
    line: int
    count: int | None = None
    status: DayStatus | None = None
    jacks: int = 0
    expanded: bool = False
    estimate: float | None = None
    method: str = ""
    sampled: int | None = None


class Counts:
    def __init__(self, sheet: Sheet, days: Days) -> None:
        self._sheet, self._days = sheet, days
        self._found: dict[tuple[date, str], _Day] = {}
        self._left_out = LeftOut(sheet)
        self._added: dict[int, float] = {}
        self._day_of: dict[int, object] = {}
        self._broken: set[tuple[date, str]] = set()
        """Days with a row or a cell that cannot be read."""
        self._other_species: defaultdict[str, float] = defaultdict(float)
        self._tally: Counter[str] = Counter()
        self._repeats: list[int] = []
        self._blanks: list[int] = []
        self._chosen = labels.chosen_species(sheet)
        self._named = labels.row_species(sheet)
        self._types = self._row_types()
        self._methods = sheet.read(sheet.one("estimate-method"), "estimate's method", _prose)

        self._unsound = sheet.faults.lines

    def rows(self, columns: list[tuple[Column, str]]) -> list[CountRow]:
        stated = self._says_status()
        if stated:  # A day's status stands even where no day has a count.
            empty = (c for c in self._sheet.all("count") if not c.values)
            columns += [(column, "count") for column in empty if column.meaning.detail == "plain"]
        for column, holds in columns:
            self._add_column(column, holds)
        self._settle_estimates(any(holds == "estimate" for _, holds in columns))
        for key in self._broken & self._found.keys():
            if (one := self._found[key]).count is not None and not one.status:
                one.status = "partial"
                self._tally["broken"] += 1
        self._mention()
        rows = []
        for (day, species), one in self._found.items():
            if (
                max(abs(n or 0) for n in (one.count, one.jacks, one.estimate, one.sampled))
                > MAX_FISH
            ):
                self._sheet.faults.add(one.line, f"{day} adds up to over {MAX_FISH:,} fish.")
                continue
            if one.count is None and one.status == "partial":
                one.status = None
            status = one.status or (None if one.count is None else "complete")
            rows.append(
                CountRow(
                    day, species, one.line, one.count, status, stated, one.jacks, one.expanded,
                    one.estimate, one.method, one.sampled,
                )
            )  # fmt: skip
        return rows

    def _says_status(self) -> bool:
        return any(folded(column.heading) == "status" for column in self._sheet.all("type"))

    def _row_types(self) -> list[dict[str, str]]:
        """For each row, the types that its labels give it, each with the label's text."""
        types: list[dict[str, str]] = [{}] * len(self._sheet.lines)
        for column in self._sheet.all("type", "expanded"):
            for row, kind in enumerate(labels.row_types(self._sheet, column)):
                text = column.cells[row]
                if kind is None and text.lower() in ("not counted", "no count"):
                    kind = "not_counted"
                if kind and kind != "counted":
                    types[row] = types[row] | {kind: text}
        return types

    def _add_column(self, column: Column, holds: str) -> None:
        sheet, of_column, year = self._sheet, column.meaning.species, column.meaning.year
        if self._chosen and of_column and of_column != self._chosen:
            return
        whose = None if of_column else self._named
        species = of_column or (None if whose else labels.default_species(sheet))
        as_what = " ".join(str(part) for part in (of_column, year, _READ_AS[holds]) if part)
        figures = sheet.read(column, as_what, lambda text: self._fish(text, holds))
        seen: set[tuple[date, str, bool, bool]] = set()
        for row, fish in enumerate(figures):
            types, line = self._types[row], sheet.lines[row]
            jacks = holds == "jacks" or "jacks" in types
            if whose:
                species, jacks = whose[row].species, jacks or whose[row].jacks
            text = column.cells[row]
            faulty = line in self._unsound or (
                fish is None and text in column.values and sheet.told(text) != "blank"
            )
            if (
                species is None
                or "ignore" in types
                or "unknown" in types
                or self._chosen not in (None, species)
            ):
                self._leave_out(
                    row, whose[row].text if whose else "", species, fish if holds in _FISH else None
                )
            elif faulty:
                if holds in _FISH and (day := self._days.of(row, year)):
                    self._broken.add((day, species))
            elif fish is None and not (types and holds == "count"):
                if holds == "count":
                    self._blanks.append(line)
            elif day := self._days.of(row, year):
                if (key := (day, species, jacks, "estimated" in types)) in seen:
                    self._repeats.append(line)
                seen.add(key)
                self._add(row, (day, species), fish, holds, jacks)
                if fish and holds in ("count", "jacks"):
                    self._added[row] = self._added.get(row, 0) + fish
                    self._day_of[row] = key

    def _leave_out(self, row: int, label: str, species: str | None, fish: float | None) -> None:
        self._sheet.faults.excuse([self._sheet.lines[row]])
        types = self._types[row]
        if fish is None:
            return
        if species is None:
            self._left_out.add("species", label, fish)
        elif self._chosen not in (None, species):
            self._other_species[species] += fish
            self._tally["other species"] += 1
        else:
            why = "ignore" if "ignore" in types else "unknown"
            self._left_out.add(why, types[why], fish)

    def _add(
        self, row: int, key: tuple[date, str], fish: float | None, holds: str, jacks: bool
    ) -> None:
        types = self._types[row]
        one = self._found.get(key) or self._found.setdefault(key, _Day(self._sheet.lines[row]))
        if types:
            one.status = next((s for s in _STATUSES if s in types or s == one.status), None)
            one.expanded |= "expanded" in types
        if fish is None:
            return
        if holds == "subtract" or "subtract" in types:
            fish = -abs(fish)
        if holds == "samples":
            one.sampled = (one.sampled or 0) + int(fish)
        elif holds == "included-jacks":
            one.jacks += int(fish)
        elif holds == "estimate" or "estimated" in types or fish % 1:
            self._tally["fractional"] += holds != "estimate" and "estimated" not in types
            one.estimate = round((one.estimate or 0) + fish, 9)
            one.method = self._methods[row] or one.method
        elif "not_counted" in types:
            if fish:
                self._sheet.faults.add(one.line, f"{fish:,.0f} fish on a day marked not counted.")
        else:
            one.count = (one.count or 0) + int(fish)
            one.jacks += int(fish) if jacks else 0

    def _fish(self, text: str, holds: str) -> float:
        text = re.sub(r"(?i)(?<=[0-9]) ?fish$", "", text)
        if text.replace(" ", "").isalpha():
            option = written("--value", f"{text}=blank")
            raise Unreadable(f"is not a number. If it means not counted, add {option}.")
        if (told := self._sheet.told(text)) and is_number(told):
            text = told
        if marked := _FOOTNOTED.fullmatch(text):
            option = written("--value", f"{text}={marked[1]}")
            raise Unreadable(f"is not a number. If its mark changes nothing, add {option}.")
        fish = number(text, self._sheet.decimal_mark)
        if abs(fish) > MAX_FISH:
            raise Unreadable(f"is over {MAX_FISH:,} fish, which is impossible.")
        if holds == "samples" and (fish < 0 or fish % 1):
            raise Unreadable("is not a number of samples.")
        return fish

    def _settle_estimates(self, own_column: bool) -> None:
        """A day with a count and an estimate of what was missed was partly counted."""
        both = [one for one in self._found.values() if one.count is not None]
        for one in both:
            if one.status == "not_counted":  # In one of its rows, and counted in another.
                one.status = "partial"
        both = [one for one in both if one.estimate is not None]
        if not both or self._says_status():
            return
        if own_column and any(one.count and one.estimate == one.count for one in both):
            self._sheet.notices.append(
                "The estimates repeat the counts, so only what they add to them is kept."
            )
            for one in both:
                one.estimate = round((one.estimate or 0) - (one.count or 0), 9)
        for one in both:
            if one.estimate:
                one.status = one.status or "partial"
                self._tally["partial"] += 1
            else:
                one.estimate = None

    def _mention(self) -> None:
        notices, tally = self._sheet.notices, self._tally
        for key, noun, sentence in (
            ("fractional", "fractional count", "{}: kept as estimates, not as counts."),
            ("partial", "day", "{} with both a count and an estimate: marked as partly counted."),
            ("broken", "day", "{} with fish that cannot be read beside others: marked as partial."),
        ):
            if tally[key]:
                notices.append(sentence.format(plural(tally[key], noun)))
        if others := [f"{one} {n:,.10g}" for one, n in sorted(self._other_species.items())]:
            notices.append(
                f"{plural(tally['other species'], 'count')} of other species: left out, as "
                f"--species asks ({listed(others, 20)})."
            )
        if self._blanks:
            notices.append(
                f"{plural(len(self._blanks), 'blank count')}, taken as not counted and not as "
                f"zero: line {listed(sorted(set(self._blanks)))}."
            )
        if self._repeats:
            lines = sorted(set(self._repeats))
            parts = subtotals(self._sheet, self._added, self._day_of)
            added = f"Rows for the same day were added up: line {listed(lines)}."
            alike = "No label tells them apart: check that none is entered twice."
            timed = any(len(one.values) > 1 for one in self._sheet.all("time")) or any(
                self._days.times
            )
            notices.append(
                " ".join([added, *parts]) if parts or timed else Decision(f"{added} {alike}")
            )
            if self._sheet.setting.tower:
                self._sheet.decide(
                    "They were added up with no expansion. If they are the tower's timed counts, "
                    "each needs its hour in a column Hour, or one named by --column NAME=time."
                )
        negative = sorted(
            (one.count, day) for (day, _), one in self._found.items() if one.count and one.count < 0
        )
        if negative:
            notices.append(
                f"{plural(len(negative), 'day')} with a negative count, kept as net downstream "
                f"passage; the lowest is {negative[0][0]:,} on {negative[0][1]}."
            )
        self._left_out.mention(sum(one.count or 0 for one in self._found.values()))


def _prose(text: str) -> str:
    return one_line(unguarded(text))[:4000]
