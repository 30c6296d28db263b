"""When the weir may come out: only once the count of every species that holds it may end."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from fieldapp.rules.one_percent import RuleStatus
from schemas.plan import Plan
from schemas.text import joined


@dataclass(frozen=True)
class Wait:
    species: str
    name: str
    why: str
    remedy: str = ""
    """What would settle it, where no count ever can."""


@dataclass(frozen=True)
class Removal:
    allowed: bool
    waits: tuple[Wait, ...] = ()
    this_morning: bool = False
    """It is judged on yesterday, since today is still open."""
    gear: str = "Weir"

    @property
    def verdict(self) -> str:
        """Blank where no species holds the weir."""
        if self.allowed:
            return f"{self.gear} may come out {'today' if self.this_morning else 'next morning'}"
        names = [one.name for one in self.waits]
        return f"{self.gear} stays in for {joined(names)}" if names else ""

    @property
    def sentences(self) -> list[str]:
        reasons = (
            f"{one.name} {one.why}{': ' * bool(one.remedy)}{one.remedy}." for one in self.waits
        )
        return [f"{self.verdict}.", *reasons] if self.verdict else []

    def as_json(self) -> dict[str, Any]:
        return {"allowed": self.allowed, "waiting_for": [one.species for one in self.waits]}


def removal(plan: Plan, rules: Mapping[str, RuleStatus | None]) -> Removal:
    """`rules` has each species' status under its 1% rule on the day."""
    holders = {species: rules.get(species) for species in plan.holding_the_weir}
    waits = tuple(
        Wait(species, plan.species_name(species), *_reason(species, rule))
        for species, rule in holders.items()
        if not (rule and rule.may_end)
    )
    live = all(rule and rule.live for rule in holders.values())
    return Removal(bool(holders) and not waits, waits, live, "Tower" if plan.tower else "Weir")


def _reason(species: str, rule: RuleStatus | None) -> tuple[str, str]:
    if rule is None or rule.hard_date is None:
        lacks = "has no hard date" if rule else "has no 1% rule"
        return lacks, f"give it a hard date, or set species.{species}.holds_weir=false in the plan"
    return rule.obstacle, ""
