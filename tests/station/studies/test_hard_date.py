from datetime import date

import pytest

from fieldapp.analysis.hard_date.options import Options
from fieldapp.station.entering import recording
from fieldapp.station.plan.planning import change_plan
from fieldapp.station.status import day_status
from fieldapp.station.studies import hard_date
from schemas.errors import Refusal
from tests.analysis.made_up import RUN, enter_counts, june, season, seasons
from tests.stories import closed_day


def test_a_station_is_offered_a_hard_date_from_its_third_season_until_it_has_one(clock, station):
    enter_counts(station, seasons(2020, 2021) | {june(1): 5})
    assert not hard_date.could_have_hard_date(station, "chinook")
    enter_counts(station, seasons(2022))
    assert hard_date.could_have_hard_date(station, "chinook")
    hard_date.adopt(station, "chinook", *hard_date.study(station, "chinook", Options()))
    assert not hard_date.could_have_hard_date(station, "chinook")


def test_the_live_status_uses_an_adopted_hard_date(station):
    enter_counts(station, seasons(2020, 2021, 2022))

    def rule():
        return day_status(station, date(2022, 7, 29)).species["chinook"].one_percent

    assert (rule().streak, rule().may_end) == (5, False)
    hard_date.adopt(station, "chinook", *hard_date.study(station, "chinook", Options()))
    assert (rule().hard_date, rule().may_end) == (date(2022, 7, 22), True)


def test_the_season_still_being_counted_is_left_out(clock, station):
    enter_counts(station, seasons(2020, 2021, 2022) | {june(18): 900})
    dataset, result = hard_date.study(station, "chinook", Options())
    assert result.filled_from == (2020, 2021, 2022)
    assert dataset.notices == ("2023 is left out because its run may not be over.",)


def test_this_season_joins_in_once_it_is_over_or_is_asked_for(clock, station):
    clock.set("2023-08-01 12:00")
    enter_counts(station, seasons(2020, 2021, 2022, 2023))
    assert 2023 not in hard_date.study(station, "chinook", Options())[1].filled_from
    assert 2023 in hard_date.study(station, "chinook", Options(until=2023))[1].filled_from
    clock.set("2023-08-20 12:00")
    assert 2023 in hard_date.study(station, "chinook", Options())[1].filled_from


def test_too_few_seasons_says_why_this_one_does_not_count(clock, station):
    enter_counts(station, seasons(2021, 2022) | {june(18): 900})
    with pytest.raises(Refusal, match=r"may not be over\. Too few seasons"):
        hard_date.study(station, "chinook", Options())


def test_a_flooded_day_is_filled_in_and_never_taken_as_a_low_count(station):
    enter_counts(station, seasons(2020, 2021) | season(2022, [100, None, None, *RUN[3:]]))
    closed_day(station, date(2022, 7, 20), 12, status="partial")
    recording.close_day(station, date(2022, 7, 21), "not_counted")
    dataset, result = hard_date.study(station, "chinook", Options())
    assert result.seasons[-1].filled[1:3] == pytest.approx([400, 300])
    assert dataset.notices == ("Treated as not counted: 1 partial or open day.",)


def test_the_plans_own_rule_is_the_one_analysed(station):
    rule = "species.chinook.one_percent"
    change_plan(station, {f"{rule}.days": 3, f"{rule}.threshold_percent": 2}, "Trial")
    options = hard_date.plan_options(station.plan, "chinook").typed({"share": "90%", "since": " "})
    assert options == Options(share=90, threshold=2, rule_days=3)
