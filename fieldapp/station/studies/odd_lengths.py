"""Lengths that stand out among a season's samples, and so may have been mistyped."""

from collections import defaultdict
from statistics import median

from fieldapp.station.season import Season
from schemas.plan import Plan
from schemas.records import Sample

_FEWEST = 10
_FAR = 4
"""Standard deviations, as the median deviation gives them, which a slip does not inflate."""
_LEAST_SPREAD_MM = 25


def odd_lengths(plan: Plan, season: Season, species: str) -> dict[str, str]:
    """By the sample's record id, why."""
    usual, odd = plan.of(species).length_mm, {}
    groups: defaultdict[tuple[str, str], dict[str, int]] = defaultdict(dict)
    for day in season.days.values():
        for record in day.of(Sample):
            fish, scale = record.body, day.ages.get(record.id)
            if fish.species == species and fish.length_mm:
                for age in {"", scale.age if scale else ""}:
                    groups[age, fish.length_kind][record.id] = fish.length_mm
                if usual and not usual[0] <= fish.length_mm <= usual[1]:
                    odd[record.id] = f"Outside the usual {usual[0]:,} to {usual[1]:,} mm"
    for (age, _), lengths in sorted(groups.items()):
        middle = median(lengths.values())
        spread = max(_LEAST_SPREAD_MM, 1.4826 * median(abs(n - middle) for n in lengths.values()))
        for identity, length in lengths.items() if len(lengths) >= _FEWEST else ():
            if abs(length - middle) > _FAR * spread:
                whose = f"age {age}" if age else "the season"
                odd.setdefault(identity, f"Far from the {middle:,.0f} mm that is usual for {whose}")
    return odd
