import numpy as np
import pytest

from fieldapp.analysis.forecast.methods import realtime


def test_passage_times_spread_a_days_fish_over_the_day():
    times = realtime.passage_times(np.array([0, 10, 0, 30.0]), np.array([0, 0.125, 0.25, 0.5, 1]))
    assert times == pytest.approx([0, 0.5, 1, 2 + 1 / 3, 3])


def test_least_squares_error_is_equation_2():
    # Against a season of 2% a day, 10 even days are 20%. Taken as 40%, every slope is 4, not 2.
    errors = realtime.least_squares_errors(np.full(10, 7.0), np.full((1, 100), 0.5))[0]
    assert errors[20 - 1] == pytest.approx(0, abs=1e-9)
    assert errors[40 - 1] == pytest.approx((4 - 2) ** 2)


def test_least_squares_weights_favour_slow_percentiles():
    # 2% in steps of 1 and 3 days, against 2 and 2: weights 3/8 and 5/8.
    errors = realtime.least_squares_errors(np.array([3, 1, 1, 1.0]), np.full((1, 100), 2.0))[0]
    assert errors[1] == pytest.approx((1 - 1 / 2) ** 2 * 3 / 8 + (1 / 3 - 1 / 2) ** 2 * 5 / 8)


def test_ratio_error_is_equations_4_and_7():
    assert realtime.ratio_error(np.array([10, 20, 60.0]), 20).tolist() == [2, 1, 3]


def test_mean_run_age_is_equation_6():
    assert realtime.mean_run_age(np.array([2, 0, 6.0])) == (2 * 3 + 6 * 1) / 8
    ages = realtime.ages_by_percent(np.array([0, 2, 0, 6.0, 0]))
    assert (ages[25 - 1], ages[26 - 1], ages[-1]) == (1, 1.5, 1.5)


def test_total_error_is_equation_8():
    error = realtime.total_error(least_squares=50, recapture=2, age_of_run=5, age=4, recaptured=24)
    assert error == pytest.approx((1 + 50 / 400) * (1 + (100 / 400 * 2) ** 2) * 1.1)
