from datetime import date

import pytest

from fieldapp.station.entering import recording
from fieldapp.station.plan import planning
from fieldapp.station.plan.planning import change_plan, change_rate, set_hard_day
from fieldapp.station.status import day_status
from fieldapp.station.studies import outlook as outlooks
from fieldapp.station.studies.outlook import outlook
from schemas.errors import Refusal
from schemas.records import Estimate
from tests.analysis.forecast.made_up import season
from tests.forecast_stories import HISTORY, give_counts, small_run
from tests.stories import close, closed_day, count, june


@pytest.fixture
def so_far(station, clock):
    return small_run(station)


def test_open_day_waits_until_it_is_closed(station, so_far):
    before = outlook(station, "chinook", june(20)).forecast
    count(station, june(20), 7)
    assert before.day == june(19)
    assert outlook(station, "chinook", june(20)).forecast == before
    close(station, june(20), "complete")
    after = outlook(station, "chinook", june(20)).forecast
    assert (after.day, after.counted) == (june(20), sum(so_far.values()) + 7)


def test_flooded_day_does_not_lower_the_forecast_but_a_zero_does(station, so_far):
    before = outlook(station, "chinook", june(19)).forecast.figures.run.likely
    closed_day(station, june(20), 1, status="partial")
    assert outlook(station, "chinook", june(20)).forecast.figures.run.likely == before
    close(station, june(20), "complete")
    assert outlook(station, "chinook", june(20)).forecast.figures.run.likely < 0.95 * before


def test_estimate_of_missed_fish_is_in_the_run_but_not_in_the_count(station, so_far, clock):
    clock.set("2023-06-22 12:00")
    close(station, june(20), "not_counted")
    recording.record(station, Estimate(species="chinook", fish=400), june(20))
    closed_day(station, june(21), 120)
    forecast = outlook(station, "chinook", june(21)).forecast
    assert forecast.counted == sum(so_far.values()) + 120
    assert forecast.figures.unseen == pytest.approx(400, abs=1)


def test_plan_can_leave_a_season_out(station, so_far):
    change_plan(station, {"species.chinook.incomplete_seasons": [2019]}, "flood")
    assert outlook(station, "chinook", june(19)).forecast.seasons == (2017, 2018, 2020, 2021, 2022)


def test_advice_changes_nothing_until_it_is_accepted(station, so_far, clock):
    advice = outlooks.change_advised(station, "chinook", june(20))
    run = outlook(station, "chinook", june(20)).forecast.figures.run
    assert advice.heading_for.likely == pytest.approx(run.likely / 30, abs=1)
    assert advice.heading_for.low < 100 < advice.heading_for.high
    assert advice.rate <= 8
    assert station.plan.of("chinook").sampling.rates == {}

    target = day_status(station, june(20)).species["chinook"].target
    outlooks.accept_advice(station, "chinook", advice)
    assert station.plan.of("chinook").sampling.rates == {june(20): advice.rate}
    assert day_status(station, june(20)).species["chinook"].target == target
    with pytest.raises(Refusal, match=f"stay at 1 in {advice.rate}"):
        outlooks.change_advised(station, "chinook", june(20))


def test_rate_sparser_than_the_plans_is_advised_against(station, so_far):
    change_plan(station, {"species.chinook.sampling.goal": 20}, "a small goal")
    change_rate(station, "chinook", 60, june(1), "short-handed")
    assert outlook(station, "chinook", june(19)).advice.rate == 30


@pytest.mark.parametrize(
    ("species", "day", "why"),
    [("coho", june(19), "not sampled at a rate"), ("chinook", date(2023, 5, 20), "too early")],
)
def test_nothing_to_accept_says_why(station, so_far, species, day, why):
    with pytest.raises(Refusal, match=why):
        outlooks.change_advised(station, species, day)


def test_end_date_agrees_with_the_rule_once_it_is_met(station, clock):
    clock.set("2023-09-30 12:00")
    small_run(station, through=date(2023, 8, 10))
    set_hard_day(station, "chinook", 200, "made up")
    days = (date(2023, 7, n) for n in range(1, 32))
    met = next(d for d in days if day_status(station, d).species["chinook"].one_percent.may_end)
    assert (outlook(station, "chinook", met).forecast.figures.weir_out.likely - met).days == 1

    long_after = outlook(station, "chinook", date(2023, 9, 30))
    assert (long_after.forecast.figures.weir_out, long_after.advice) == (None, None)


def test_day_left_open_is_a_gap_and_no_failing_run(station, so_far, clock):
    before = outlook(station, "chinook", june(19)).forecast.figures.run.likely
    count(station, june(20), 1)
    clock.set("2023-06-21 08:00")
    assert outlook(station, "chinook", june(21)).forecast.figures.run.likely == before


def test_weir_that_went_in_after_most_of_the_run_gets_no_number(station, clock):
    clock.set("2023-12-18 12:00")
    give_counts(station, HISTORY | {date(2023, 12, day): 130 for day in range(12, 18)})
    forecast = outlook(station, "chinook", date(2023, 12, 17)).forecast
    assert forecast.figures is None
    assert "passed uncounted" in forecast.too_early


def test_doubt_about_a_past_flood_does_not_promise_more_samples(station, clock):
    clock.set("2023-08-30 12:00")
    flood = {june(day) for day in range(14, 22)}
    run = {day: n for day, n in season(2023, 3_000).items() if day not in flood}
    give_counts(station, HISTORY | run)
    planning.write_off(station, "chinook", date(2023, 7, 21), "so that only the rate is in doubt")
    seen = outlook(station, "chinook", date(2023, 7, 20))
    figures, heading_for = seen.forecast.figures, seen.advice.heading_for
    most_to_come = (seen.forecast.counted + figures.unseen) * (1 / figures.share.low - 1)
    assert heading_for.high - heading_for.low <= most_to_come / 30 + 0.01
