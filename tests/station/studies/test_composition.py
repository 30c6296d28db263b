from datetime import date, timedelta

import pytest

from fieldapp.analysis.composition.fish import Fish
from fieldapp.station.entering import recording
from fieldapp.station.studies import composition
from fieldapp.station.studies.composition import Choices
from fieldapp.station.studies.sample_planning import plan_samples
from schemas.errors import Refusal
from tests.analysis.made_up import enter_counts, enter_fish, fish, june
from tests.stories import closed_day


def coho(station, last, sampled):
    """Ten a day from 10 July, and a female and a male on each sampled day."""
    first = date(2023, 7, 10)
    enter_counts(
        station, {first + timedelta(n): 10 for n in range((last - first).days + 1)}, "coho"
    )
    enter_fish(station, [Fish(day, sex, 550, "2.1") for day in sampled for sex in "FM"], "coho")
    return composition.study(station, "coho", 2023, Choices())[1]


def test_coho_strata_are_the_sampling_periods_with_the_ends_joined_on(station):
    sampled = [date(2023, 7, 16) + timedelta(weeks=n) for n in range(6)]
    result = coho(station, date(2023, 9, 2), sampled)
    assert [one.passage for one in result.sex.strata] == [130, 70, 70, 70, 70, 140]
    assert (result.age, result.design.confidence, result.notices) == (None, 0.9, ())


def test_periods_still_to_come_are_no_strata(station):
    result = coho(station, date(2023, 7, 25), [date(2023, 7, 17), date(2023, 7, 24)])
    assert [str(one) for one in result.sex.strata] == ["10 Jul to 22 Jul", "23 Jul to 25 Jul"]
    assert result.notices == ()


def test_passage_includes_partial_days_and_says_that_it_is_short(station):
    enter_counts(station, {june(1): 100, june(4): 50})
    closed_day(station, june(2), 30, status="partial")
    enter_fish(station, fish(1, "FM", 700))
    dataset, result = composition.study(station, "chinook", 2023, Choices())
    assert result.sex.estimates[0].fish.value == 180
    assert "2 days were partly counted or not counted" in dataset.notices[0]


def test_a_void_sample_and_its_age_are_left_out(station):
    enter_fish(station, fish(1, "FFMM", 700, age="1.2"))
    recording.void(station, station.season(2023).samples()[0], "Entered twice")
    assert composition.study(station, "chinook", 2023, Choices())[1].age.classes == {"1.2": [3]}


def test_the_default_is_the_latest_season_in_which_the_species_was_sampled(station):
    enter_fish(station, [Fish(date(2021, 8, 1), "F")], "coho")
    enter_fish(station, fish(1, "F"))
    assert composition.chosen(station, None, None) == ("chinook", 2023)
    assert composition.chosen(station, "silver", None) == ("coho", 2021)


@pytest.mark.parametrize(
    ("strata", "message"),
    [
        ("2022-06-02", "runs from 2023-06-01 to 2023-06-04"),
        ("6/4", "each stratum but the final one"),
        ("6/3, 6/2", "in order"),
        ("soon", "not a date"),
    ],
)
def test_strata_that_make_no_sense_are_refused(station, strata, message):
    enter_fish(station, fish(1, "FM") + fish(4, "FM"))
    with pytest.raises(Refusal, match=message) as refused:
        composition.study(station, "chinook", 2023, Choices.typed({"strata": strata}, 2023))
    assert refused.value.field == "strata"


@pytest.mark.parametrize(
    ("forecast", "rate"), [(None, 30), (20_000, 30), (9000, 30), (8999, 27), (100, 1)]
)
def test_only_a_low_forecast_changes_the_starting_rate(station, forecast, rate):
    planned = plan_samples(station.plan.of("chinook").sampling, None, None, 80, forecast)
    assert (planned.goal, planned.rate) == (325, rate)


def test_coho_are_planned_by_period_and_for_sex(station):
    planned = plan_samples(station.plan.of("coho").sampling, None, None, 80, 5000)
    assert (planned.for_sex, planned.goal, planned.rate) == (47, 300, None)
