"""A forecast in words, rounded to what it can claim to know."""

from collections.abc import Sequence
from datetime import date

from fieldapp.analysis.forecast.result import Advice, Figures, Forecast, Interval, LeftOut
from fieldapp.reports.escapement.words import about as about_fish
from fieldapp.station.studies.outlook import Outlook
from schemas.dates import ONE_DAY, long, short, stretches
from schemas.seasons import Calendar
from schemas.text import joined, plural


def rounded(number: float, counted: float) -> int:
    """To three digits, but never under what has been counted."""
    return round(max(float(f"{number:.3g}"), counted))


def fish(number: float, counted: float = 0) -> str:
    return f"{rounded(number, counted):,}"


def percent(share: float) -> str:
    return ">99%" if share >= 0.995 else "<1%" if share < 0.005 else f"{share:.0%}"


def chance(value: float) -> str:
    return ">95%" if value > 0.95 else "<5%" if value < 0.05 else f"{value:.0%}"


def run_range(run: Interval[float], counted: float) -> str:
    return f"{fish(run.low, counted)} to {fish(run.high, counted)}"


def share_range(share: Interval[float]) -> str:
    return f"{percent(share.low)} to {percent(share.high)}"


def passed(share: Interval[float]) -> str:
    spread = "" if percent(share.low) == percent(share.high) else f" ({share_range(share)})"
    return percent(share.likely) + spread


def about(day: Interval[date]) -> str:
    spread = "" if day.low == day.high else f" ({short(day.low)} to {short(day.high)})"
    return short(day.likely) + spread


def aligned(labelled: Sequence[tuple[str, str]]) -> list[str]:
    return [f"{label:<11}{text}" for label, text in labelled]


def heading(outlook: Outlook) -> str:
    return f"{outlook.dataset}: forecast through {long(outlook.forecast.day)}"


def too_early(forecast: Forecast) -> str:
    return f"Too early to forecast: {forecast.too_early}."


def goal_chances(figures: Figures) -> str:
    if not (goal := figures.goal):
        return ""
    chances = {"below": goal.below, "within": goal.within, "above": goal.above}
    return ", ".join(f"{chance(value)} {side}" for side, value in chances.items())


def weir_out(outlook: Outlook) -> str:
    figures = outlook.forecast.figures
    if not (figures and figures.weir_out and outlook.rule):
        return ""
    met = figures.weir_out.high <= outlook.forecast.day + ONE_DAY
    if outlook.rule.hard_day is None:
        when = "is met" if met else f"likely met by {about(figures.weir_out)}"
        return f"streak {when}; no hard date is set"
    others = joined(list(outlook.also_held_by.values()))
    its_own = "met" if met else f"this count may likely end on {about(figures.weir_out)}"
    return f"{its_own}; the weir is also held by {others}" if others else its_own


def headline(outlook: Outlook) -> str:
    """The final run and the chance of the goal; blank while it is too early."""
    figures, counted = outlook.forecast.figures, outlook.forecast.counted
    if not figures:
        return ""
    spread = run_range(figures.run, counted)
    run = f"Final run {fish(figures.run.likely, counted)} (80% interval {spread})."
    if not (goal := figures.goal):
        return run
    return f"{run} The chance of reaching the goal, {goal.goal[0]:,}, is {chance(1 - goal.below)}."


def facts(outlook: Outlook) -> list[tuple[str, str]]:
    """The forecast as labelled lines; none while it is too early."""
    forecast = outlook.forecast
    if not (figures := forecast.figures):
        return []
    counted, goal = forecast.counted, figures.goal
    missed = round(outlook.so_far.missed) if outlook.so_far else 0
    lines = [
        (
            "Counted",
            f"{counted:,.0f}" + f", and about {about_fish(missed)} more in gaps" * bool(missed),
        ),
        ("Passed", passed(figures.share)),
        ("Final run", f"{fish(figures.run.likely, counted)} ({run_range(figures.run, counted)})"),
        ("Goal", f"{goal.goal[0]:,} to {goal.goal[1]:,}: {goal_chances(figures)}" if goal else ""),
        *((f"{milestone}% by", about(day)) for milestone, day in figures.dates.items()),
        ("1% rule", weir_out(outlook)),
    ]
    return [(label, text) for label, text in lines if text]


def advice_sentences(advice: Advice) -> list[str]:
    heading_for = advice.heading_for
    spread = f"{heading_for.low:,.0f} to {heading_for.high:,.0f}"
    outcome = (
        f"1 in {advice.in_force} is heading for {heading_for.likely:,.0f} samples ({spread}); "
        f"the goal is {advice.goal:,}."
    )
    short_of_goal, most = round(advice.would_give) < advice.goal, advice.at_most
    if advice.out_of_reach and advice.to_come < 1:
        return [outcome, "The goal is out of reach: hardly a fish is still to come."]
    if advice.out_of_reach:
        surely = "" if most.high < advice.goal else "probably "
        outcome += (
            f" That is {surely}out of reach: sampling every fish still to come would give about "
            f"{most.likely:,.0f}."
        )
        if not advice.is_change:
            return [outcome, "Sample as many as can be had."]
    if advice.is_change:
        still = ", still short" if short_of_goal else ""
        change = f"1 in {advice.rate} from {short(advice.since)}"
        return [outcome, f"Advice: {change}, for about {advice.would_give:,.0f}{still}."]
    return [outcome, "No change is advised today." if short_of_goal else "Keep this rate."]


def accepted(advice: Advice) -> str:
    return (
        f"Recorded: 1 in {advice.rate} from {short(advice.since)}. "
        f"The target first shows it on {short(advice.since + ONE_DAY)}."
    )


def gaps(forecast: Forecast) -> str:
    """What days not counted have done to the figures."""
    if not (forecast.figures and forecast.last_counted):
        return ""
    unseen, stopped = forecast.figures.unseen, forecast.last_counted < forecast.day
    since = f"No count since {short(forecast.last_counted)}. " if stopped else ""
    days = _spans(forecast.gaps)
    if forecast.method == "average" and days:
        return f"{since}This method adds nothing for {days}, not fully counted, so it runs low."
    if not _much_unseen(forecast.figures):
        return since.strip()
    before, parts = forecast.figures.unseen_before, []
    if round(before) and forecast.first_counted:
        parts.append(
            f"an estimated {fish(before)} fish before counting began on "
            f"{short(forecast.first_counted)}"
        )
    if round(unseen - before):
        parts.append(f"the fish of days not fully counted ({days})")  # Escapement says how many.
    return f"{since}The run includes {', and '.join(parts)}."


def _spans(days: Sequence[date]) -> str:
    """`3 Jun and 9 Aug to 14 Aug`; of many, the latest."""
    runs = stretches(days)
    spans = [
        short(first) if first == last else f"{short(first)} to {short(last)}"
        for first, last in runs
    ]
    earlier = sum(day < runs[-4][0] for day in days) if len(spans) > 4 else 0
    return joined([*spans[-4:], plural(earlier, "earlier day")] if earlier else spans)


def _much_unseen(figures: Figures) -> bool:
    return figures.unseen >= max(1, 0.005 * figures.run.likely)


def basis(forecast: Forecast) -> str:
    if not (forecast.figures and (years := forecast.seasons)):
        return ""
    label = forecast.calendar.label
    return (
        f"Method {forecast.method}, from {plural(len(years), 'season')} ({label(years[0])} to "
        f"{label(years[-1])}). Ranges are 80% intervals."
    )


def left_out(seasons: Sequence[LeftOut], calendar: Calendar) -> str:
    listed = "; ".join(f"{calendar.label(one.year)} ({one.reason})" for one in seasons)
    return f"Left out: {listed}." if seasons else ""


def notes(outlook: Outlook) -> list[str]:
    forecast = outlook.forecast
    waiting = ""
    if forecast.day < outlook.day and forecast.last_counted == forecast.day:
        waiting = f"{short(outlook.day)} is taken in once it is closed."
    said = (
        waiting,
        gaps(forecast),
        basis(forecast),
        left_out(forecast.left_out, forecast.calendar),
    )
    return [note for note in said if note]
