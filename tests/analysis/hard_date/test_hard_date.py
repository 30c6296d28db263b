import numpy as np
import pytest

from fieldapp.analysis.hard_date.analyse import analyse
from fieldapp.analysis.hard_date.ending import CHANCES, Ending, ending, share_days
from fieldapp.analysis.hard_date.options import Options
from schemas.errors import Refusal
from tests.analysis import published
from tests.analysis.made_up import RUN, season, seasons

# Miller and Heintz (2021), Tables 1 to 4: a row for each rule length.
SITUK_CAUGHT = {
    None: [
        [91.9, 94.9, 95.2, 95.6, 95.6, 95.6, 95.6],
        [92.3, 94.9, 95.9, 96.0, 96.0, 96.0, 96.0],
        [92.6, 94.9, 97.0, 99.6, 99.7, 99.7, 99.7],
        [95.1, 96.5, 98.2, 99.7, 99.7, 99.7, 99.7],
        [95.7, 97.3, 99.0, 99.8, 99.8, 99.8, 99.8],
    ],
    2012: [
        [95.2, 95.3, 95.5, 95.6, 95.6, 95.6, 95.6],
        [95.8, 95.9, 96.0, 96.0, 96.0, 96.0, 96.0],
        [96.9, 98.0, 99.4, 99.7, 99.7, 99.7, 99.7],
        [97.3, 98.3, 99.5, 99.7, 99.7, 99.7, 99.7],
        [99.8] * 7,
    ],
}
SITUK_END_DAYS = {
    None: [[223, 223, 223, 224], [224, 224, 224, 227], [229] * 4, [230] * 4, [231] * 4],
    2012: [[223] * 4, [224] * 4, [229] * 4, [230] * 4, [231] * 4],
}
THREE = seasons(2001, 2003, 2004)
LATE = season(2005, [0, 0, 0, 0, 0, 0, 0, 0, 500, 440, 60, 0])


@pytest.mark.parametrize("since", [None, 2012])
def test_situk_gives_the_published_tables(since):
    result = analyse(published.situk(), Options(since=since))
    rules = result.rules.values()
    assert result.hard_day == 221
    assert [[r.end_day(q) for q in (0.5, 0.25, 0.75, 1)] for r in rules] == SITUK_END_DAYS[since]
    caught = np.array([[rule.caught(chance) for chance in CHANCES] for rule in rules])
    assert caught == pytest.approx(np.array(SITUK_CAUGHT[since]), abs=0.1)


def test_situks_tail_rests_on_a_few_seasons():
    result = analyse(published.situk(), Options())
    assert {year for day in range(228, 235) for year in result.support[day]} == {1988, 1989}
    without = next(one for one in result.left_out if one.season == 2006)
    assert (without.hard_day, without.median_end_day) == (219, 227)
    assert result.interval.low <= 219 < 221 < result.interval.high


@pytest.mark.parametrize(("species", "fish"), [("Chinook", 610_600), ("Coho", 494_297)])
def test_deshka_keeps_every_counted_fish(species, fish):
    result = analyse(published.deshka(species), Options())
    assert sum(one.raw_total for one in result.seasons) == fish
    assert result.interval.low < result.hard_day < result.interval.high


def test_a_run_worked_by_hand_with_a_season_absent_and_a_leap_year():
    result = analyse(THREE, Options())
    assert result.hard_day == 203
    assert result.rules[1].end_days == (207, 207, 207)
    assert result.rules[1].caught(95) == pytest.approx(99.4)
    assert result.rules[5].end_days == (211, 211, 211)
    assert (result.interval.low, result.interval.high) == (203, 203)


def test_share_and_threshold_are_options():
    result = analyse(THREE, Options(share=80, threshold=5))
    assert result.hard_day == 202  # exactly 800 fish have passed
    assert result.rules[1].end_day(0.5) == 205  # 30 is under 5% of 940


def test_confidence_chooses_among_the_seasons():
    counts = THREE | LATE  # 95% days of 203, 203, 203 and 209
    assert analyse(counts, Options()).hard_day == 208  # 203 + 0.85 × 6
    assert analyse(counts, Options(confidence=50)).hard_day == 203


def test_a_late_season_shows_in_the_robustness_figures():
    result = analyse(THREE | LATE, Options())
    assert [one.hard_day for one in result.left_out] == [208, 208, 208, 203]
    # It is missing from (3/4)^4 = 32% of draws, and drawn twice or more in 26%.
    assert (result.interval.low, result.interval.high) == (203, 209)


def test_seasons_outside_the_span_fill_gaps_but_are_not_summarised():
    cut_short = seasons(2002, 2003, 2004, run=RUN[:3])
    result = analyse(seasons(2001) | cut_short, Options(since=2002))
    assert [one.year for one in result.seasons] == [2002, 2003, 2004]
    assert result.seasons[0].filled_total == pytest.approx(1000)
    assert result.seasons[0].filled_percent == pytest.approx(20)
    assert analyse(THREE | LATE, Options(until=2004)).hard_day == 203


def test_the_95_percent_day_is_the_last_one_when_fish_go_back_down():
    assert share_days(np.array([[90.0, 8, -5, 7]]), np.arange(1, 5), 95).tolist() == [3]


def test_exactly_one_percent_of_the_day_before_does_not_qualify():
    assert ending(np.array([[1000.0, 10, 10, 5]]), np.arange(1, 5), 1, 1, 1).end_days == (4,)


def test_the_weir_ends_no_sooner_than_the_day_after_the_hard_day():
    assert ending(np.array([[1000.0, 1, 1, 1, 1]]), np.arange(1, 6), 4, 1, 2).end_days == (5,)


def test_a_rule_never_met_gives_no_end_day():
    result = analyse(THREE | LATE, Options())
    assert result.never_met(2) == [2005]
    assert (result.rules[2].end_day(0.5), result.rules[2].end_day(1)) == (209, None)


def test_quantiles_of_end_days_interpolate():
    assert Ending((210, 211, 215, 220), (0,) * 4).end_day(0.25) == 210.75


def test_a_plans_longer_rule_is_worked_out_too():
    assert analyse(THREE, Options(rule_days=6)).rule.end_days == (212, 212, 212)


@pytest.mark.parametrize(
    ("counts", "options", "message"),
    [
        ({}, {}, "Too few seasons"),
        (seasons(2001, 2002), {}, r"at least 3, and this has 2 seasons \(2001, 2002\)"),
        (THREE, {"since": 2030}, "has 0 seasons. Take in more of the seasons from 2001 to 2004"),
        (THREE | season(2005, [0, 0]), {}, "No fish passed in 2005"),
        (THREE | season(2005, [2, -3]), {}, "No fish passed in 2005"),
        (THREE, {"without": frozenset([1999])}, "no season 1999"),
        (THREE, {"share": 0.95}, "such as 95"),
        (THREE, {"confidence": float("nan")}, "such as 95"),
        (THREE, {"threshold": 0}, "such as 1"),
        (THREE, {"since": 2004, "until": 2001}, "Swap"),
    ],
)
def test_what_cannot_give_a_number_gets_a_reason(counts, options, message):
    with pytest.raises(Refusal, match=message):
        analyse(counts, Options(**options))


@pytest.mark.parametrize("options", [Options(without=frozenset([2005])), Options(until=2004)])
def test_a_season_with_no_fish_can_be_left_out(options):
    assert analyse(THREE | season(2005, [0, 0]), options).hard_day == 203
