"""Escapement for scripts. These keys are promised: see docs/escapement.md."""

from dataclasses import asdict
from typing import Any

from fieldapp.station.studies.escapement.study import Escapement


def as_json(found: Escapement) -> dict[str, Any]:
    return {
        "species": found.species or None,
        "seasons": {str(year): _season(found, year) for year in found.seasons},
    }


def _season(found: Escapement, year: int) -> dict[str, Any]:
    one, goal, final = found.seasons[year], found.goal(year), found.finals.get(year)
    return {
        "first_day": str(one.first_day),
        "last_day": str(one.last_day),
        "counted": _plain(one.counted),
        "se": one.se,
        "missed": _plain(one.missed),
        "total": {key: _plain(fish) for key, fish in asdict(one.total).items()},
        "quality": one.quality,
        "goal": goal,
        "goal_met": one.met(goal),
        "method": one.method,
        "under_way": one.under_way,
        "final": found.final(year) is not None,
        "changed_since_final": list(map(str, final.changed)) if final else [],
        "notes": one.notes,
        "gaps": [
            {"first_day": str(gap.first_day), "last_day": str(gap.last_day), **asdict(gap.fish)}
            for gap in one.gaps
        ],
        "days": [
            {
                "date": str(day.date),
                "status": day.status,
                "count": None if day.count is None else _plain(day.count),
                "se": day.se,
                "missed": _plain(day.missed),
                "stated": day.stated,
            }
            for day in one.days
        ],
    }


def _plain(fish: float) -> float:
    """Whole fish are written with no point."""
    return int(fish) if fish == int(fish) else fish
