"""The 1% rule during the season: may one species' count end?"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from typing import NamedTuple

from fieldapp.rules.passage import Passage
from schemas import dates
from schemas.plan import OnePercent
from schemas.seasons import YEARS, Calendar


class RuleDay(NamedTuple):
    day: date
    highest: int
    """The highest count at which the day qualifies."""
    qualifies: bool
    streak: int
    may_end: bool
    """The species' count may end the next morning. The weir may wait for another."""


@dataclass(frozen=True)
class RuleStatus:
    day: date
    streak: int
    days: int
    hard_day: int | None
    hard_date: date | None
    may_end: bool
    highest: int
    live: bool
    """The day is today and still open, so the streak and the verdict are yesterday's."""
    spoiled: bool = False
    """Today is live and can no longer be expected to qualify."""

    @property
    def streak_words(self) -> str:
        if self.streak > self.days:
            return f"{self.streak} days in a row (needs {self.days})"
        return f"{self.streak} of {self.days} days"

    @property
    def limit_words(self) -> str:
        if self.highest < 0:
            return "No earlier fish to take 1% of"
        if self.spoiled:
            return f"Today breaks it (limit {self.highest:,})"
        if self.live:
            return f"Today qualifies at {self.highest:,} or fewer"
        return f"The day's limit was {self.highest:,}"

    @property
    def hard_date_words(self) -> str:
        if self.hard_date is None:
            return "No hard date set"
        return f"Hard date {dates.short(self.hard_date)} (day {self.hard_day})"

    @property
    def obstacle(self) -> str:
        """Why a count that has a hard date may not end, as the rest of a sentence."""
        judged = self.day - dates.ONE_DAY if self.live else self.day
        if self.hard_date and judged < self.hard_date:
            return f"is counted through its hard date, {dates.short(self.hard_date)}"
        if self.streak < self.days:
            return f"has {self.streak} of the {self.days} qualifying days in a row that it needs"
        return "cannot qualify today"


def hard_date(rule: OnePercent, calendar: Calendar, day: date) -> date | None:
    """That of the season of `day`."""
    return calendar.date_of(rule.hard_day, calendar.season_of(day)) if rule.hard_day else None


def rule_days(
    rule: OnePercent, passages: Mapping[date, Passage], last: date, calendar: Calendar = YEARS
) -> Iterator[RuleDay]:
    """The rule day by day, from a season's first record through `last`."""
    top, bottom = (Fraction(str(rule.threshold_percent)) / 100).as_integer_ratio()
    hard = hard_date(rule, calendar, last)
    cumulative = streak = 0
    for day in dates.each_day(min([last, *passages]), last):
        today = passages.get(day) or Passage()
        highest = (cumulative * top - 1) // bottom
        # Only a complete day can qualify: a flood must never look like the end of the run.
        whole = today.status == "complete" and not today.shift_missing
        qualifies = whole and (today.count or 0) <= highest
        streak = streak + 1 if qualifies else 0
        cumulative += today.count or 0
        may_end = hard is not None and day >= hard and streak >= rule.days
        yield RuleDay(day, highest, qualifies, streak, may_end)


def rule_status(
    rule: OnePercent,
    passages: Mapping[date, Passage],
    day: date,
    calendar: Calendar = YEARS,
    *,
    live: bool = False,
    flooded: bool = False,
) -> RuleStatus:
    """The status at the end of `day`; or, when it is `live`, this morning's."""
    *earlier, last = rule_days(rule, passages, day, calendar)
    judged = earlier[-1] if live and earlier else last
    so_far = (passages.get(day) or Passage()).count or 0
    spoiled = live and (flooded or so_far > last.highest)
    return RuleStatus(
        day,
        judged.streak,
        rule.days,
        rule.hard_day,
        hard_date(rule, calendar, day),
        judged.may_end and not spoiled,
        last.highest,
        live,
        spoiled,
    )
