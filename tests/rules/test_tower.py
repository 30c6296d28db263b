import pytest

from fieldapp.rules.tower import expand_hours
from schemas.plan import Tower
from schemas.records import Hour
from tests.stories import SALCHA_18_JULY, every_hour


def day(fish, clarity=2, minutes=20, **more):
    return [
        Hour(hour=hour, counted_minutes=minutes, clarity=clarity, counts={"chinook": n}, **more)
        for hour, n in fish.items()
    ]


def test_salcha_chinook_on_18_july_2025():
    assert expand_hours(Tower(), day(SALCHA_18_JULY), "chinook") == pytest.approx(
        (99, 99, 675 + 494.742857, True)
    )


@pytest.mark.parametrize("clarity", [4, 5, -1])
def test_murky_or_uncounted_hour_is_missing_even_with_a_count_written(clarity):
    with_more = day(SALCHA_18_JULY) + day({20: 70, 21: 80}, clarity)
    assert expand_hours(Tower(), with_more, "chinook").fish == 99


def test_count_with_no_clarity_is_valid_and_may_be_negative():
    assert expand_hours(Tower(), day(every_hour(-1), None), "chinook") == (-72, -72, 0, False)


def test_shift_with_three_valid_hours_is_dropped_and_one_shift_gives_no_estimate():
    fish = dict.fromkeys((0, 1, 2, 3, 8, 9, 10), 1)
    assert expand_hours(Tower(), day(fish), "chinook") is None
    assert expand_hours(Tower(), day(fish | {11: 1}), "chinook").fish == 72


def test_species_that_an_hour_does_not_name_is_zero_unless_it_came_from_anothers_grid():
    assert expand_hours(Tower(), day(every_hour(1)), "chum") == (0, 0, 0, False)
    assert expand_hours(Tower(), day(every_hour(1), only_named=True), "chum") is None


def test_tower_that_counts_ten_minutes_in_two_shifts_and_accepts_clarity_4():
    tower = Tower(count_minutes=10, shifts=2, clarity_limit=4)
    found = expand_hours(tower, day({hour: hour % 2 for hour in range(24)}, 4, 10), "chinook")
    # In each shift m = 12, M = 72 and s2 = 11 / 22.
    assert found[1:3] == pytest.approx((72, 2 * (1 - 12 / 72) * 72**2 * 0.5 / 12))


def test_one_shift_alone_where_the_plan_allows_it_has_a_wide_error():
    found = expand_hours(Tower(least_shifts=1), day(dict.fromkeys(range(8), 1)), "chinook")
    assert found[1:3] == pytest.approx((72, (1 - 1 / 3) * 3**2 * 24**2))
