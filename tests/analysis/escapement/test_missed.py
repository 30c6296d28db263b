"""Missed fish in made-up seasons."""

import numpy as np
import pytest

from fieldapp.analysis.escapement.missed import River, estimate
from fieldapp.analysis.escapement.result import METHODS, Interval
from tests.analysis.escapement.made_up import TRIANGLE, rough_history, season, triangle

pytestmark = pytest.mark.filterwarnings("error")
every_method = pytest.mark.parametrize("method", METHODS)

HISTORY = rough_history()
ALIKE = [triangle(year=year) for year in (2001, 2002, 2003)]
PEAK = range(167, 174)
"""170 + 180 + 190 + 200 + 190 + 180 + 170 = 1,280 fish."""


def test_linear_is_the_length_times_the_mean_of_two_days_on_either_side():
    gappy = season([900, 10, 20, None, None, None, 40, -10, 900])
    assert estimate(gappy, [range(153, 156)], HISTORY, "linear").total.likely == 3 * 15


def test_linear_reaches_past_a_neighbouring_gap_and_makes_do_with_one_side():
    gappy = season([10, 20, None, 60, None, None])
    found = estimate(gappy, [range(152, 153), range(154, 156)], HISTORY, "linear")
    assert [gap.likely for gap in found.gaps] == [30, 2 * 40]


def test_mean_timing_expands_by_the_usual_share():
    # 5,440 fish were counted on days that usually bring 68%, and the gap brings 32%.
    found = estimate(triangle(PEAK, times=2), [PEAK], ALIKE, "mean_timing")
    assert found.total.likely == pytest.approx(2560)
    assert found.daily[170] == pytest.approx(400)


def test_mean_timing_does_not_make_millions_of_an_early_pulse():
    # 5,000 fish on a day that brings 0.25% would be a run of two million; 3 x 5,000 is the most.
    found = estimate(season([0, 5000]), [range(152, 171)], ALIKE, "mean_timing")
    assert found.total.likely == pytest.approx(15_000 * 2090 / 4000)


@pytest.mark.parametrize("times", [0.1, 1, 20])
def test_best_finds_a_hidden_peak_in_a_run_of_any_size(times):
    found = estimate(triangle(PEAK, times=times), [PEAK], HISTORY)
    assert found.total.likely == pytest.approx(1280 * times, rel=0.12)
    assert found.total.low < 1280 * times < found.total.high
    assert (found.method, found.fell_back, found.seasons_used) == ("best", False, 6)


@every_method
def test_two_usable_seasons_fall_back_on_interpolation(method):
    useless = [season([]), season([0] * 40), season([1, 0, 2] + [0] * 20), season([500, 600])]
    found = estimate(triangle(PEAK), [PEAK], HISTORY[:2] + useless, method)
    assert (found.method, found.fell_back, found.seasons_used) == ("linear", True, 0)
    assert found.total.likely == 7 * 155
    assert found.total.low < 1085 / 2 and found.total.high > 1085 * 1.5


def test_flood_written_as_zeros_is_not_taken_for_a_lull():
    flooded = [season(TRIANGLE[:17] + [0] * 7 + TRIANGLE[24:], year) for year in range(3)]
    # Those seasons are filled at 160 a day: 1,120 fish to 2,720 counted, as in this one.
    found = estimate(triangle(PEAK), [PEAK], flooded, "mean_timing")
    assert found.total.likely == pytest.approx(1120)


def test_season_cut_short_is_left_out_of_mean_timing():
    found = estimate(triangle(PEAK), [PEAK], [*ALIKE, season(TRIANGLE[:20])], "mean_timing")
    assert (found.total.likely, found.seasons_used) == (pytest.approx(1280), 3)


@every_method
def test_persons_estimate_stands_with_no_spread(method):
    gap = range(170, 172)
    found = estimate(triangle(gap, missed={170: 7.5, 171: 0}), [gap], HISTORY, method)
    assert found.gaps == (Interval(7.5, 7.5, 7.5),) == (found.total,)


@every_method
def test_persons_estimate_for_one_day_leaves_the_rest_to_the_method(method):
    found = estimate(triangle(PEAK, missed={170: 5000}), [PEAK], HISTORY, method)
    assert found.daily[170] == 5000
    assert 5000 < found.total.low < 5000 + 1080 < found.total.high


def test_partial_count_is_taken_off_its_own_day_only():
    gappy = season([100, 100, None, None, 100, 100], partial={152: 30, 153: 250})
    found = estimate(gappy, [range(152, 154)], HISTORY, "linear")
    assert list(found.daily[152:154]) == [70, 0]


def test_large_partial_count_may_still_have_missed_fish():
    gap = range(170, 171)
    found = estimate(triangle(partial={170: 2000}), [gap], HISTORY).total
    assert 0 < found.likely < found.high < 2000


def test_sampling_error_alone_is_a_normal_interval():
    found = estimate(triangle(), [], HISTORY, sampling_variance=100**2).total
    assert (found.likely, found.low, found.high) == pytest.approx((0, -164.485, 164.485), abs=1e-3)


def test_sampling_error_widens_the_total_but_not_the_gaps():
    plain, timed = (estimate(triangle(PEAK), [PEAK], HISTORY, "best", v) for v in (0, 500**2))
    assert timed.gaps == plain.gaps
    assert timed.total.low < plain.total.low < plain.total.high < timed.total.high


def test_total_is_surer_than_its_gaps_added_up():
    gaps = [range(day, day + 2) for day in (158, 168, 178)]
    found = estimate(triangle(*gaps), gaps, HISTORY)
    assert sum(gap.low for gap in found.gaps) < found.total.low
    assert sum(gap.high for gap in found.gaps) > found.total.high


def test_river_leaves_the_season_itself_out_and_repeats_exactly():
    gappy = triangle(PEAK)
    alone = estimate(gappy, [PEAK], HISTORY)
    assert River([triangle(times=50), *HISTORY]).estimate(gappy, [PEAK]).total == alone.total


def test_season_of_zeros_misses_next_to_nothing():
    found = estimate(season([0] * 17 + [None] * 7 + [0] * 17), [PEAK], HISTORY)
    assert found.total.low == 0 and found.total.likely < 2


def test_zeros_before_the_run_do_not_say_that_it_failed():
    found = estimate(season([0] * 10, first=125), [range(135, 191)], HISTORY)
    assert found.total.low < 4000 < found.total.high


AWKWARD = {
    "nothing counted": (season([]), [range(160, 170)]),
    "only partial days": (season([], partial={160: 50, 161: -3}), [range(160, 162)]),
    "all downstream": (season([-5, -9, None, -2, -1]), [range(152, 153)]),
    "open at both ends": (season([40]), [range(140, 150), range(151, 160)]),
    "far from the run": (season([3, None, 900], first=0), [range(1, 2)]),
    "the whole year": (season([1] + [None] * 364 + [1], first=0), [range(1, 365)]),
    "every other day": (season([8, None] * 20), [range(d, d + 1) for d in range(151, 190, 2)]),
}


@every_method
@pytest.mark.parametrize("others", [HISTORY, ALIKE, []], ids=["rough", "alike", "none"])
@pytest.mark.parametrize("case", AWKWARD)
def test_awkward_season_gives_figures_that_add_up(case, others, method):
    awkward, gaps = AWKWARD[case]
    found = estimate(awkward, gaps, others, method)
    assert (found.daily >= 0).all()
    assert [gap.likely for gap in found.gaps] == [found.daily[gap].sum() for gap in gaps]
    assert found.total.likely == pytest.approx(np.sum(found.daily))
    for one in (*found.gaps, found.total):
        assert 0 <= one.low <= one.likely <= one.high < 40_000
