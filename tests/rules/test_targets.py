from datetime import date

import pytest

from fieldapp.rules.targets import starting_rate, target
from fieldapp.station.plan.plan_file import read_plan
from schemas.plan import Preseason
from schemas.settings import checked_plan
from tests.stories import june

DESHKA = checked_plan(read_plan("deshka"))
CHINOOK, COHO = DESHKA.of("chinook"), DESHKA.of("coho")


def targets(own, counts, sampled, days):
    counts, sampled = ({june(d): n for d, n in one.items()} for one in (counts, sampled))
    return [target(own, june(day), counts, sampled).fish for day in days]


def test_target_is_yesterdays_count_over_the_rate_and_says_so():
    found = target(CHINOOK, june(20), {june(19): 273}, {})
    assert (found.fish, found.arithmetic) == (9, "273 yesterday / 30, none carried")


def test_thirds_add_up_exactly():
    assert targets(CHINOOK, {1: 10, 2: 10, 3: 10}, {}, [2, 3, 4]) == [0, 0, 1]


def test_shortfall_carries_and_is_shown():
    found = target(CHINOOK, june(3), {june(1): 165, june(2): 60}, {june(2): 2})
    assert (found.fish, found.arithmetic) == (5, "60 yesterday / 30, 3.5 carried")


def test_surplus_does_not_carry():
    assert targets(CHINOOK, {1: 60, 2: 90}, {2: 20}, [3]) == [3]


def test_negative_and_uncounted_days_add_nothing_and_keep_the_shortfall():
    assert targets(CHINOOK, {1: 90, 2: -60}, {}, [2, 3, 4, 5]) == [3, 3, 3, 3]


def test_new_rate_leaves_earlier_targets_and_ends_with_its_season():
    own = CHINOOK.model_copy(
        update={"sampling": CHINOOK.sampling.model_copy(update={"rates": {june(2): 10}})}
    )
    assert targets(own, {1: 60, 2: 60}, {2: 2}, [2, 3]) == [2, 6]
    assert target(own, date(2024, 6, 21), {date(2024, 6, 20): 60}, {}).fish == 2


@pytest.mark.parametrize(
    ("forecast", "rate"), [(None, 30), (9000, 30), (8999, 27), (1690, 5), (100, 1)]
)
def test_low_preseason_forecast_sets_the_starting_rate(forecast, rate):
    assert starting_rate(CHINOOK.sampling, forecast) == rate


def test_forecast_that_comes_in_mid_season_acts_from_then():
    own = CHINOOK.model_copy(update={"preseason": {2023: Preseason(fish=3250, since=june(2))}})
    assert targets(own, {1: 60, 2: 60}, {2: 2}, [2, 3]) == [2, 6]


@pytest.mark.parametrize(
    ("day", "sampled", "wanted"),
    [
        (15, {}, 0),  # before the first period
        (16, {}, 10),  # 50 / 7 is under the minimum
        (20, {16: 10}, 14),  # 40 over three days, rounded up
        (20, {16: 46}, 4),  # only what is left
        (20, {16: 10, 20: 14}, 14),  # today's own samples do not move today's target
        (22, {16: 55}, 0),
        (23, {}, 10),  # nothing carries into the second period
    ],
)
def test_coho_period_is_spread_over_its_remaining_days(day, sampled, wanted):
    sampled = {date(2023, 7, d): n for d, n in sampled.items()}
    assert target(COHO, date(2023, 7, day), {}, sampled).fish == wanted


def test_sixth_coho_period_ends_on_26_august():
    assert [target(COHO, date(2023, 8, day), {}, {}).fish for day in (26, 27)] == [50, 0]
