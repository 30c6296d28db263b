"""A season's sex, age and length composition, pooled or stratified."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Literal

import pandas as pd

from fieldapp.analysis.composition.estimates import ALL, BOTH, Estimate, estimate
from fieldapp.analysis.composition.fish import Fish
from fieldapp.analysis.composition.g_test import GTest, g_test
from fieldapp.analysis.composition.sample_size import z_score
from fieldapp.analysis.composition.strata import (
    FEWEST_SAMPLES,
    Stratum,
    merge_thin,
    quarter_ends,
    split,
)
from schemas.errors import Refusal
from schemas.records import MID_EYE_TO_FORK
from schemas.text import one_line, plural

Method = Literal["auto", "pooled", "stratified"]
Trait = Literal["sex", "age"]


@dataclass(frozen=True)
class Design:
    method: Method = "auto"
    ends: Sequence[date] | None = None
    """The last day of each stratum but the final one. Without them, quarters of the passage."""
    confidence: float = 0.95
    precision: float | None = None
    """The objective, as a share: 0.07 is ±7 percentage points."""
    scales: bool = True
    length_kind: str | None = None
    """Without it, the kind that most fish were measured by."""
    with_missed: bool = False
    """The passage includes the fish missed in gaps."""


@dataclass(frozen=True)
class Breakdown:
    """The estimates from the sexed fish, or from the aged fish."""

    trait: Trait
    strata: tuple[Stratum, ...]
    classes: dict[str, list[int]]
    """The fish sampled of each sex or age, by stratum."""
    test: GTest | None
    stratified: bool
    estimates: tuple[Estimate, ...]
    margin: float
    """The farthest that any one sex's or age's interval reaches from its estimate."""


@dataclass(frozen=True)
class Composition:
    design: Design
    passage: Mapping[date, float]
    fish: tuple[Fish, ...]
    """Every sample, with only lengths of `length_kind`."""
    length_kind: str
    sex: Breakdown | None
    age: Breakdown | None
    notices: tuple[str, ...]

    @property
    def breakdowns(self) -> list[Breakdown]:
        return [one for one in (self.sex, self.age) if one]

    def met_objective(self, breakdown: Breakdown) -> bool | None:
        precision = self.design.precision
        return None if precision is None else breakdown.margin <= precision


def compose(passage: Mapping[date, float], samples: Sequence[Fish], design: Design) -> Composition:
    """`passage` and `samples` are of one species in one season."""
    sexed = sum(one.sex != "U" for one in samples)
    aged = sum(bool(one.age) for one in samples) if design.scales else 0
    if max(sexed, aged) < FEWEST_SAMPLES:
        raise Refusal(
            f"Too few samples: an estimate needs at least {FEWEST_SAMPLES} sexed or aged fish, "
            f"and there {'is' if len(samples) == 1 else 'are'} {plural(len(samples), 'sample')} "
            f"({sexed} sexed, {aged} aged). Enter or import more."
        )
    kind, fish, notices = _of_one_length_kind(samples, design.length_kind)
    days = [*passage, *(one.day for one in fish)]
    span = min(days), max(days)
    ends = _stratum_ends(passage, span, design, notices)
    breakdowns: dict[Trait, Breakdown] = {}
    groups: dict[Trait, tuple[str, list[Fish]]] = {
        "sex": ("sexed fish", [one for one in fish if one.sex != "U"]),
        "age": ("aged fish", [one for one in fish if one.age and design.scales]),
    }
    for trait, (noun, used) in groups.items():
        if len(used) >= FEWEST_SAMPLES:
            strata, merges = merge_thin(split(passage, used, span, ends), noun)
            breakdowns[trait] = _break_down(trait, strata, design)
            notices += merges + [
                f"{stratum} has {len(stratum.fish):,} {noun} but only {stratum.passage:,.0f} "
                "counted, so its variance has no finite population correction. Check the counts: "
                "a sample does not add to the count."
                for stratum in strata
                if 0 < stratum.passage < len(stratum.fish)
            ]
        elif used or trait == "sex":
            notices.append(f"There are too few {noun} ({len(used)}) for {trait} composition.")
    return Composition(
        design, passage, fish, kind, breakdowns.get("sex"), breakdowns.get("age"), tuple(notices)
    )


def _of_one_length_kind(
    samples: Sequence[Fish], wanted: str | None
) -> tuple[str, tuple[Fish, ...], list[str]]:
    kinds = Counter(one.length_kind for one in samples if one.length_mm is not None)
    if wanted is None:
        ranked = sorted(kinds, key=lambda kind: (-kinds[kind], kind != MID_EYE_TO_FORK, kind))
        kind = ranked[0] if ranked else MID_EYE_TO_FORK
    elif not (kind := next((k for k in kinds if k.casefold() == wanted.casefold()), "")):
        raise Refusal(
            f'No fish was measured as "{one_line(wanted)}". '
            f"The kinds of length here are: {', '.join(kinds) or 'none'}.",
            "length_kind",
        )
    fish = tuple(
        one if one.length_kind == kind else replace(one, length_mm=None) for one in samples
    )
    return kind, fish, [
        f"Lengths are {kind}. Left out of the lengths, but not of sex and age: "
        f"{count:,} fish measured as {other}."
        for other, count in kinds.items()
        if other != kind
    ]  # fmt: skip


def _stratum_ends(
    passage: Mapping[date, float], span: tuple[date, date], design: Design, notices: list[str]
) -> list[date]:
    if sum(passage.values()) <= 0:
        if design.method == "stratified":
            raise Refusal(
                "No passage was counted, so there is nothing to weight strata by. "
                "Import the season's counts, or use the pooled method.",
                "method",
            )
        notices.append("No passage was counted: the samples are pooled, with no numbers of fish.")
        return []
    if design.ends is None:
        return quarter_ends(passage)
    return sorted({end for end in design.ends if span[0] <= end < span[1]})


def _break_down(trait: Trait, strata: list[Stratum], design: Design) -> Breakdown:
    fish = pd.DataFrame(
        [(getattr(one, trait), n) for n, stratum in enumerate(strata) for one in stratum.fish]
    )
    table = pd.crosstab(fish[0], fish[1])
    classes = {str(name): row.tolist() for name, row in table.iterrows()}
    test = g_test(list(classes.values()))
    differs = test is not None and test.differs
    stratified = len(strata) > 1 and (
        differs if design.method == "auto" else design.method != "pooled"
    )
    pooled = sum(strata[1:], strata[0])
    sexes = [BOTH, "F", "M", *{one.sex for one in pooled.fish if one.sex == "U"}]
    estimates = tuple(
        estimate(strata if stratified else [pooled], sex, age, z_score(design.confidence))
        for age in ([*classes, ALL] if trait == "age" else [ALL])
        for sex in sexes
    )
    judged = [
        one
        for one in estimates
        if (one.sex != BOTH if trait == "sex" else one.sex == BOTH and one.age != ALL)
    ]
    margin = max(_margin(one, pooled, design.confidence) for one in judged)
    return Breakdown(trait, tuple(strata), classes, test, stratified, estimates, margin)


def _margin(one: Estimate, season: Stratum, confidence: float) -> float:
    share, n = one.proportion, len(season.fish)
    if share.se and share.low is not None and share.high is not None:
        return max(share.value - share.low, share.high - share.value)
    if n == season.passage:
        return 0
    # Three males out of three have no variance, yet prove little: use the exact binomial limit.
    return float(1 - ((1 - confidence) / 2) ** (1 / n))
