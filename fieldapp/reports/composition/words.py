"""What the composition estimates found, in the sentences that every front end shows."""

from fieldapp.analysis.composition.g_test import ALPHA
from fieldapp.analysis.composition.proportions import Breakdown, Composition
from fieldapp.station.studies.dataset import Dataset
from schemas import dates
from schemas.text import plural


def heading(dataset: Dataset, result: Composition) -> str:
    return f"{dataset}, {dataset.season or result.fish[0].day.year}"


def findings(result: Composition) -> list[str]:
    days, passage = [one.day for one in result.fish], sum(result.passage.values())
    fish = "counted and missed" if result.design.with_missed else "counted"
    sampled = f"{len(days):,} fish sampled"
    if passage > 0:
        sampled += f" of {passage:,.0f} {fish}"
    first, last = dates.short(min(days)), dates.short(max(days))
    found = [f"{sampled}, on {first}." if first == last else f"{sampled}, from {first} to {last}."]
    found += (_method(result, breakdown) for breakdown in result.breakdowns)
    if any(breakdown.stratified for breakdown in result.breakdowns):
        found.append(f"Strata are weighted by their {fish} fish.")
    found.append(_precision(result))
    if result.design.scales:
        found.append(_scales(result))
    return found


def cautions(dataset: Dataset, result: Composition) -> list[str]:
    found = [*dataset.notices, *result.notices]
    if unsexed := sum(one.sex == "U" for one in result.fish):
        found.append(f"Not sexed, so not in the sex composition: {unsexed:,} fish.")
    return found


def _method(result: Composition, breakdown: Breakdown) -> str:
    trait, test = breakdown.trait.capitalize(), breakdown.test
    used = "stratified" if breakdown.stratified else "pooled"
    if test is None:
        why = "only one stratum" if len(breakdown.strata) == 1 else f"only one {breakdown.trait}"
        return f"{trait}: {used}. No G-test, since there is {why}."
    p = "p < 0.0001" if test.p < 0.0001 else f"p = {test.p:.4f}"
    asked = "" if result.design.method == "auto" else ", as asked"
    verdict = "It differs between" if test.differs else f"No difference at {ALPHA} between"
    rough = "; many cells expect under five fish, so p is rough" if test.sparse else ""
    return (
        f"{trait}: {used}{asked}. {verdict} the {len(breakdown.strata)} strata "
        f"(G = {test.g:.4f}, {test.df} df, {p}{rough})."
    )


def _precision(result: Composition) -> str:
    design, level = result.design, f"{100 * result.design.confidence:g}%"
    if design.precision is None:
        reached = ", ".join(f"{b.trait} ±{100 * b.margin:.1f}" for b in result.breakdowns)
        return f"The plan has no precision objective. Points reached at {level}: {reached}."
    verdicts = ", ".join(
        f"{'met' if result.met_objective(b) else 'NOT met'} for {b.trait} (±{100 * b.margin:.1f})"
        for b in result.breakdowns
    )
    return f"Precision objective of ±{100 * design.precision:g} points at {level}: {verdicts}."


def _scales(result: Composition) -> str:
    fish = result.fish
    aged, coded = sum(bool(one.age) for one in fish), sum(bool(one.code) for one in fish)
    blank = len(fish) - aged - coded
    if not aged + coded:
        return "No scale has been aged yet, so there are only sex and length."
    without = f"{coded + blank:,} ({(coded + blank) / len(fish):.1%})"
    scales = f"Scales: {aged:,} of {len(fish):,} aged"
    if not blank:
        return f"{scales}; {without} unreadable."
    if not coded:
        return f"{scales}; {without} unreadable or not yet read."
    return (
        f"{scales}; {coded:,} unreadable ({coded / (aged + coded):.1%} of those read); "
        f"{plural(blank, 'has', 'have')} no reading."
    )
