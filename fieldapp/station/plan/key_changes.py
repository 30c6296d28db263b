"""Species' keys whose meaning has changed since the crew last said that they knew it."""

from fieldapp.station.station import Station
from schemas.plan import Plan

_KNOWN = "keys_known"


def key_changes(station: Station) -> dict[str, str]:
    """By key, what it did and what it does now, in words."""
    plan, changes = station.plan, {}
    for key, was in station.log.recall(_KNOWN, {}).items():
        if (now := plan.species_of_key(key)) != was:
            does = f"now counts {plan.species_name(now)}" if now else "now counts nothing"
            changes[key] = f"The key {key} {does}, not {plan.species_name(was)}."
    return changes


def note_new_keys(station: Station) -> None:
    """A key that had no meaning surprises nobody. Call this before the plan may change."""
    station.log.remember(_KNOWN, _meanings(station.plan) | station.log.recall(_KNOWN, {}))


def acknowledge(station: Station, seen: Plan) -> None:
    station.log.remember(_KNOWN, _meanings(seen))


def _meanings(plan: Plan) -> dict[str, str]:
    return {key: one for one in plan.species_ids if (key := plan.key_of(one))}
