"""Where a station stands at the end of a day: the figures that every front end shows."""

from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from fieldapp.rules.one_percent import RuleStatus, rule_status
from fieldapp.rules.passage import Passage
from fieldapp.rules.removal import Removal, removal
from fieldapp.rules.targets import Target, target
from fieldapp.station.day import Day
from fieldapp.station.hours import coverage
from fieldapp.station.season import Season
from fieldapp.station.station import Station
from schemas.plan import Plan, SpeciesPlan
from schemas.records import DayStatus


@dataclass(frozen=True)
class SpeciesStatus:
    id: str
    name: str
    passage: Passage
    cumulative: int
    escapement_goal: tuple[int, int] | None
    sampled: int
    sampled_season: int
    sample_goal: int | None
    owed: Target | None
    """The target by the plan's arithmetic, for scripts."""
    target: Target | None
    """The same for people: None in a season that is so far only imported totals."""
    one_percent: RuleStatus | None

    @property
    def goal_words(self) -> str:
        if self.escapement_goal is None:
            return ""
        low, high = self.escapement_goal
        if self.cumulative < low:
            return (
                f"{max(0, self.cumulative) * 100 // low}% of the lower goal ({low:,} to {high:,})"
            )
        return f"{'within' if self.cumulative <= high else 'above'} the goal ({low:,} to {high:,})"

    @property
    def sampling_line(self) -> str:
        if self.target is None or not (self.target.in_season or self.sampled_season):
            return ""
        return (
            f"{self.name} {self.sampled:,} of a target of {self.target.fish:,} "
            f"({self.target.arithmetic}). Season {self.sampled_season:,} of {self.sample_goal:,}."
            f" {self.sampling_caution}"
        ).strip()

    @property
    def sampling_caution(self) -> str:
        if self.target and self.target.at_most is not None:
            return (
                f"The goal is out of reach: the periods left bring it to {self.target.at_most:,}."
            )
        if self.target and self.target.hopeless:
            return "The backlog is more than a day's fish: sample every one, or write it off."
        return ""

    @property
    def one_percent_line(self) -> str:
        if (rule := self.one_percent) is None:
            return ""
        words = [rule.streak_words, rule.limit_words, rule.hard_date_words]
        return f"{self.name} {'. '.join(words + ['Its count may end'] * rule.may_end)}."

    def as_json(self) -> dict[str, Any]:
        rule = self.one_percent
        return {
            "count": self.passage.count,
            "status": self.passage.status,
            "expanded": self.passage.expanded,
            "se": self.passage.se,
            "missed_estimate": self.passage.missed,
            "provisional": self.passage.provisional,
            "cumulative": self.cumulative,
            "sampled": self.sampled,
            "sampled_season": self.sampled_season,
            "sample_target": self.owed.fish if self.owed else None,
            "one_percent": rule
            and {
                "streak": rule.streak,
                "hard_date": rule.hard_date and rule.hard_date.isoformat(),
                "hard_day": rule.hard_day,
                "may_end": rule.may_end,
                "highest_qualifying": rule.highest if rule.highest >= 0 else None,
            },
        }


@dataclass(frozen=True)
class Status:
    plan: Plan
    """As it held in that season."""
    season: Season
    day: Day
    today: date
    species: dict[str, SpeciesStatus]
    """The plan's species in its order, then any other of this season."""

    @property
    def removal(self) -> Removal:
        return removal(self.plan, {one.id: one.one_percent for one in self.species.values()})

    def coverage(self) -> list[str]:
        """Which of a tower's hours stand. Nothing for a weir's day."""
        day, tower = self.day, self.plan.tower
        if not (tower and (day.hours or not (day.species or day.provisional))):
            return []
        so_far = max(day.hours, default=-1) + 1
        return coverage(tower, day, so_far if day.date == self.today and not day.close else 24)

    @property
    def day_status(self) -> DayStatus:
        """Today is open from midnight, before anything is recorded."""
        return (
            "open" if self.day.date == self.today and not self.day.reportable else self.day.status
        )


def day_status(station: Station, day: date) -> Status:
    return status_of(station.plan, station.season_of(day), day, station.today())


def status_of(plan: Plan, season: Season, day: date, today: date) -> Status:
    plan = plan.in_season(season.year)
    species = sorted({*plan.species, *season.species}, key=plan.rank)
    figures = {one: _species_status(plan, season, one, day, today) for one in species}
    return Status(plan, season, season.day(day), today, figures)


def recounted(status: Status, season: Season) -> Status:
    """`status` with the day's counts and the cumulatives of `season`, and the rest as it was."""
    day, species = season.day(status.day.date), dict(status.species)
    for one in day.species & species.keys():
        if day.passage(one).count != species[one].passage.count:
            total = season.cumulative(one, day.date)
            species[one] = replace(species[one], passage=day.passage(one), cumulative=total)
    return Status(status.plan, season, day, status.today, species)


def _species_status(
    plan: Plan, season: Season, species: str, day: date, today: date
) -> SpeciesStatus:
    own, records = plan.of(species), season.day(day)
    passage, counts, sampled = (
        records.passage(species),
        season.counts(species),
        season.sampled(species),
    )
    unfinished = passage.status in ("open", "not_counted") and not records.reportable
    if day == today and unfinished:  # Today is open from midnight, before anything is recorded.
        passage = replace(passage, status="open")
    rule, owed = None, target(own, day, counts, sampled, season.calendar)
    if own.one_percent:
        rule = rule_status(
            own.one_percent,
            season.passages(species),
            day,
            season.calendar,
            live=day == today and unfinished,
            flooded=bool(season.outages(day)),
        )
    return SpeciesStatus(
        species,
        plan.species_name(species),
        passage,
        season.cumulative(species, day),
        own.escapement_goal,
        sampled.get(day, 0),
        season.sampled_through(species, day),
        own.sampling.goal if own.sampling else None,
        owed,
        owed if owed and shows_targets(own, season, species, day) else None,
        rule,
    )


def shown_target(own: SpeciesPlan, season: Season, species: str, day: date) -> Target | None:
    if not shows_targets(own, season, species, day):
        return None
    return target(own, day, season.counts(species), season.sampled(species), season.calendar)


def shows_targets(own: SpeciesPlan, season: Season, species: str, day: date) -> bool:
    write_offs = own.sampling.write_offs if own.sampling else ()
    begun = any(season.first <= when <= day for when in write_offs)
    return begun or season.sampling_began(species, day)
