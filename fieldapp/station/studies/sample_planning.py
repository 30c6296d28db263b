"""Before a season: how many fish to sample, and one in how many to start with."""

from dataclasses import dataclass

from fieldapp.analysis.composition import sample_size
from fieldapp.rules.targets import starting_rate
from schemas.errors import Refusal
from schemas.plan import Sampling


@dataclass(frozen=True)
class SamplePlan:
    aged: int
    for_ages: int
    """Samples that leave `aged` readable scales."""
    for_sex: int
    goal: int
    rate: int | None
    arithmetic: tuple[str, ...]


def plan_samples(
    sampling: Sampling | None,
    precision: float | None,
    confidence: float | None,
    readable: float,
    forecast: int | None,
) -> SamplePlan:
    """Arguments are in percent. The plan's own goal stands unless its objective is changed."""
    as_planned = precision is None and confidence is None and readable == 80
    if precision is None:
        precision = 100 * sampling.precision if sampling else 7
    if confidence is None:
        confidence = 100 * sampling.confidence if sampling else 95
    for name, value, low, high, usual in (
        ("precision", precision, 0.5, 50, 7),
        ("confidence", confidence, 50, 99.9, 95),
        ("readable share", readable, 5, 100, 80),
    ):
        if not low <= value <= high:
            raise Refusal(
                f"A {name} of {value:g} will not do. "
                f"Give a percent from {low} to {high}, such as {usual}."
            )
    aged = sample_size.for_ages(precision / 100, confidence / 100)
    for_ages = sample_size.allowing_for_unreadable(aged, readable / 100)
    for_sex = sample_size.for_sex(precision / 100, confidence / 100)
    lines = [
        f"To be within ±{precision:g} percentage points {confidence:g}% of the time:",
        f"Ages: {for_ages:,} samples ({aged:,} aged fish by Thompson 1987, "
        f"with {readable:g}% of scales readable).",
        f"Sex: {for_sex:,} samples (binomial).",
    ]
    goal = for_sex if sampling and not sampling.scales else for_ages
    if sampling and as_planned:
        goal = sampling.goal
        lines.append(f"The plan's goal is {goal:,} samples.")
    rate, how = _rate(sampling, goal, forecast)
    if rate and forecast:
        short = f", short of {goal:,}" if forecast // rate < goal else ""
        how += f" A run of {forecast:,} then gives {forecast // rate:,} samples{short}."
    return SamplePlan(aged, for_ages, for_sex, goal, rate, (*lines, how))


def _rate(sampling: Sampling | None, goal: int, forecast: int | None) -> tuple[int | None, str]:
    if sampling and sampling.scheme == "per_period":
        return None, (
            f"The plan has no rate: it takes {sampling.per_period} fish in each of "
            f"{sampling.periods} periods."
        )
    if sampling:
        rate = starting_rate(sampling.model_copy(update={"goal": goal}), forecast)
    elif forecast:
        rate = max(1, forecast // goal)
    else:
        return None, "A preseason forecast would give a starting rate."
    planned = forecast is None or (sampling and rate == sampling.rate)
    why = "the plan's rate" if planned else f"{forecast:,} forecast / {goal:,}, rounded down"
    return rate, f"Start at 1 in {rate:,} ({why})."
