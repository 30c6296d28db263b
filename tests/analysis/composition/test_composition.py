import itertools
import random

import pytest

from fieldapp.analysis.composition import sample_size
from fieldapp.analysis.composition.g_test import g_test
from fieldapp.analysis.composition.proportions import Design, compose
from fieldapp.analysis.composition.strata import quarter_ends
from schemas.errors import Refusal
from tests.analysis import published
from tests.analysis.made_up import fish, june

PASSAGE = {june(1): 100, june(2): 300}
BY_DAY = Design("stratified", [june(1)])


def row(breakdown, sex, age="All"):
    return next(one for one in breakdown.estimates if (one.sex, one.age) == (sex, age))


def test_deshka_2023_has_the_agencys_g_tests():
    result = compose(*published.deshka_2023(), Design(ends=[june(19), june(22), june(25)]))
    tests = [(round(b.test.g, 4), b.test.df, b.stratified) for b in result.breakdowns]
    assert tests == [(15.2478, 3, True), (14.2893, 6, True)]


def test_deshka_2023_quarters():
    assert quarter_ends(published.deshka_2023()[0]) == [june(18), june(22), june(25)]


@pytest.mark.parametrize(
    ("table", "g", "p"),
    [
        ([[18, 8], [42, 28], [15, 18]], 3.6053, 0.1649),
        ([[8, 5, 7, 1], [7, 12, 42, 2], [9, 8, 11, 0]], 14.832, 0.0216),
        ([[18, 8, 0], [42, 28, 0], [0, 0, 0], [15, 18, 0]], 3.6053, 0.1649),
    ],
)
def test_g_matches_the_agencys_2022_summary(table, g, p):
    test = g_test(table)
    assert (test.g, test.p) == (pytest.approx(g, abs=5e-4), pytest.approx(p, abs=5e-5))


@pytest.mark.parametrize("seed", range(5))
def test_no_other_split_is_nearer_to_quarters(seed):
    counts = random.Random(seed).choices(range(-5, 60), k=12)

    def squares(cuts):
        runs = itertools.pairwise([0, *cuts, 12])
        return sum((sum(counts[a:b]) - sum(counts) / 4) ** 2 for a, b in runs)

    ends = quarter_ends({june(day): count for day, count in enumerate(counts, 1)})
    best = min(map(squares, itertools.combinations(range(1, 12), 3)))
    assert squares([end.day for end in ends]) == best


def test_strata_are_weighted_by_their_passage():
    females = row(compose(PASSAGE, fish(1, "FFFM") + fish(2, "FMMMM"), BY_DAY).sex, "F")
    assert females.fish.value == pytest.approx(75 + 60)
    variance = 100**2 * 0.96 * 0.75 * 0.25 / 3 + 300**2 * (1 - 5 / 300) * 0.2 * 0.8 / 4
    assert females.fish.se == pytest.approx(variance**0.5)
    assert females.proportion.se == pytest.approx(variance**0.5 / 400)


def test_pooled_estimates_ignore_the_strata():
    samples = fish(1, "FF", 700) + fish(1, "M", 500) + fish(2, "MMMM", 520) + fish(2, "F", 730)
    females = row(compose(PASSAGE, samples, Design("pooled")).sex, "F")
    assert females.proportion.value == 3 / 8
    assert females.proportion.se == pytest.approx((0.98 * 3 / 8 * 5 / 8 / 7) ** 0.5)
    assert (females.length.mean.value, females.length.mean.se) == pytest.approx((710, 10))


def test_auto_decides_for_sex_and_for_age_separately():
    samples = fish(1, "FM" * 10, age="1.2") + fish(2, "FM" * 10, age="1.3")
    result = compose(PASSAGE, samples, Design())
    assert (result.sex.stratified, result.age.stratified) == (False, True)
    assert row(result.age, "F", "1.3").fish.value == pytest.approx(150)


def test_one_fish_in_a_stratum_borrows_its_classs_variance():
    samples = fish(1, "FF", 600) + fish(2, "F", 660) + fish(2, "MM", 500)
    length = row(compose({june(1): 3, june(2): 3}, samples, BY_DAY).sex, "F").length
    # Weights 3/4 and 1/4; the variance of 600, 600 and 660 is 1,200; both proportions are exact.
    assert (length.mean.value, length.mean.se) == pytest.approx((615, (1200 / 16) ** 0.5))
    assert length.borrowed


def test_a_class_of_one_fish_has_no_standard_error():
    length = row(compose(PASSAGE, fish(1, "FMM", 600), Design()).sex, "F").length
    assert (length.mean.value, length.mean.se) == (600, None)


def test_a_thin_stratum_joins_its_smaller_neighbour_and_says_so():
    samples = fish(1, "FMFM") + fish(2, "F") + fish(3, "FM")
    result = compose(PASSAGE | {june(3): 50}, samples, Design(ends=[june(1), june(2)]))
    assert [(one.passage, len(one.fish)) for one in result.sex.strata] == [(100, 4), (350, 3)]
    assert result.notices == ("Stratum 2 Jun has 1 sexed fish, so it is merged with 3 Jun.",)


def test_samples_from_a_stratum_with_no_passage_are_not_lost():
    result = compose({june(1): 100, june(2): -1}, fish(1, "FF") + fish(2, "MM"), BY_DAY)
    assert row(result.sex, "M").proportion.value == 0.5
    assert "no passage" in result.notices[0]


def test_sex_uses_every_sexed_fish_and_age_every_aged_one():
    samples = fish(1, "FMU", age="1.2") + fish(1, "FF", code="R") + fish(1, "M", age="1.3")
    result = compose(PASSAGE, samples, Design())
    assert row(result.sex, "F").proportion.value == 3 / 5
    assert row(result.age, "Both", "1.2").proportion.value == 3 / 4
    assert row(result.age, "U", "1.2").proportion.value == 1 / 4
    assert row(result.age, "F", "1.3").fish.value == 0


def test_before_any_scale_is_aged_there_are_sex_and_length():
    result = compose(PASSAGE, fish(1, "FFM", 700), Design())
    assert result.age is None
    assert row(result.sex, "F").length.mean.value == 700


def test_kinds_of_length_are_never_averaged_together():
    samples = fish(1, "FFM", 700) + fish(1, "F", 900, length_kind="Snout to fork")
    result = compose(PASSAGE, samples, Design("pooled"))
    assert (row(result.sex, "F").n, row(result.sex, "F").length.mean.value) == (3, 700)
    assert "1 fish measured as Snout to fork" in result.notices[0]
    other = compose(PASSAGE, samples, Design(length_kind="snout to fork"))
    assert row(other.sex, "F").length.mean.value == 900


def test_a_stratum_with_no_lengths_does_not_pull_the_mean_down():
    result = compose(PASSAGE, fish(1, "FFM", 700) + fish(2, "FM"), BY_DAY)
    assert row(result.sex, "F").length.mean.value == pytest.approx(700)


def test_without_counts_there_are_proportions_but_no_numbers_of_fish():
    females = row(compose({}, fish(1, "FM") + fish(2, "FM"), Design()).sex, "F")
    assert (females.proportion.se, females.fish) == (pytest.approx((0.25 / 3) ** 0.5), None)


def test_more_samples_than_passage_does_not_look_like_certainty():
    result = compose({june(1): 2}, fish(1, "FMFM"), Design())
    assert row(result.sex, "F").proportion.se == pytest.approx((0.25 / 3) ** 0.5)
    assert "only 2 counted" in result.notices[0]


@pytest.mark.parametrize(("sexes", "met"), [("FM" * 25, True), ("FM" * 15, False), ("MMM", False)])
def test_fifty_coho_meet_the_objective_and_a_few_of_one_sex_do_not(sexes, met):
    result = compose({june(1): 9000}, fish(1, sexes), Design(confidence=0.9, precision=0.12))
    assert result.met_objective(result.sex) is met


@pytest.mark.parametrize(
    ("passage", "samples", "design", "message"),
    [
        (PASSAGE, fish(1, "FUU"), Design(), r"3 samples \(1 sexed, 0 aged\)"),
        ({}, fish(1, "FM"), BY_DAY, "No passage"),
        (PASSAGE, fish(1, "FM", 700), Design(length_kind="total"), "here are: METF"),
    ],
)
def test_what_cannot_be_estimated_gets_a_reason(passage, samples, design, message):
    with pytest.raises(Refusal, match=message):
        compose(passage, samples, design)


@pytest.mark.parametrize(
    ("precision", "confidence", "fish"), [(0.07, 0.95, 260), (0.05, 0.95, 510), (0.05, 0.9, 403)]
)
def test_sample_size_for_ages_is_thompsons(precision, confidence, fish):
    assert sample_size.for_ages(precision, confidence) == fish


def test_the_deshka_plans_sample_sizes():
    assert sample_size.allowing_for_unreadable(260, 0.8) == 325
    assert sample_size.for_sex(0.12, 0.9) == 47
    assert sample_size.for_sex(0.07, 0.95) == 196  # (1.96 / 0.14)², exactly
