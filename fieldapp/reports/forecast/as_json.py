"""Forecasts for scripts. These keys are promised: see docs/forecasts.md."""

from datetime import date
from typing import TYPE_CHECKING, Any

from fieldapp.analysis.forecast.result import Advice, Forecast, Interval
from fieldapp.station.studies.outlook import Outlook

if TYPE_CHECKING:
    from fieldapp.analysis.forecast.backtest import Score
    from fieldapp.analysis.forecast.composite import CompositeForecast


def outlook_json(outlook: Outlook) -> dict[str, Any]:
    figures = outlook.forecast.figures
    goal = figures.goal if figures else None
    return {
        "species": outlook.species,
        **forecast_json(outlook.forecast),
        "goal": goal and {side: round(getattr(goal, side), 3) for side in _SIDES},
        "weir_out": _days(figures.weir_out) if figures and figures.weir_out else None,
        "also_held_by": list(outlook.also_held_by),
        "advice": outlook.advice and _advice(outlook.advice),
        "record": [
            {"date": one.day.isoformat(), "share": _share(one.share), "run": _fish(one.run)}
            for one in outlook.record()
        ],
    }


def forecast_json(forecast: Forecast) -> dict[str, Any]:
    figures = forecast.figures
    return {
        "through": forecast.day.isoformat(),
        "method": forecast.method,
        "counted": round(forecast.counted),
        "too_early": forecast.too_early,
        "share": figures and _share(figures.share),
        "run": figures and _fish(figures.run),
        "unseen": figures and round(figures.unseen),
        "dates": figures and _milestones(figures.dates),
        "seasons": forecast.seasons,
        "left_out": {one.year: one.reason for one in forecast.left_out},
    }


def composite_json(
    composite: "CompositeForecast", scores: "tuple[dict[str, Score], Score] | None"
) -> dict[str, Any]:
    each, whole = scores or ({}, None)
    return {
        "through": composite.day.isoformat(),
        "share": composite.share and _share(composite.share),
        "dates": _milestones(composite.dates) or None,
        "mad": _mad(whole),
        "members": {
            name: {
                "weight": round(member.weight, 4),
                **forecast_json(member.forecast),
                "mad": _mad(each.get(name)),
            }
            for name, member in composite.members.items()
        },
    }


_SIDES = ("below", "within", "above")


def _advice(advice: Advice) -> dict[str, Any]:
    return {
        "heading_for": _fish(advice.heading_for),
        "rate_in_force": advice.in_force,
        "rate": advice.rate,
        "from": advice.since.isoformat(),
        "would_give": round(advice.would_give),
        "at_most": _fish(advice.at_most),
        "out_of_reach": advice.out_of_reach,
    }


def _mad(score: "Score | None") -> dict[str, float | None] | None:
    if not score:
        return None
    parts = {"whole": score.mad, "first_half": score.first_half, "last_half": score.last_half}
    return {part: mad and round(mad, 2) for part, mad in parts.items()}


def _milestones(dates: dict[int, Interval[date]]) -> dict[int, dict[str, str]]:
    return {percent: _days(day) for percent, day in dates.items()}


def _share(share: Interval[float]) -> dict[str, float]:
    return {key: round(value, 4) for key, value in vars(share).items()}


def _fish(fish: Interval[float]) -> dict[str, int]:
    return {key: round(value) for key, value in vars(fish).items()}


def _days(day: Interval[date]) -> dict[str, str]:
    return {key: value.isoformat() for key, value in vars(day).items()}
