from datetime import date

import pytest

from fieldapp.rules.one_percent import hard_date, rule_status
from fieldapp.rules.passage import Passage
from schemas.plan import OnePercent
from schemas.seasons import YEARS
from tests.stories import june

RULE = OnePercent(days=2, hard_day=154)  # 3 June


def season(*days):
    passages = (Passage(day, "complete") if isinstance(day, int) else day for day in days)
    return {june(n): passage for n, passage in enumerate(passages, 1) if passage}


@pytest.mark.parametrize(("count", "streak"), [(9, 1), (10, 0), (-4, 1)])
def test_day_must_be_strictly_under_one_percent_of_the_day_before(count, streak):
    assert rule_status(RULE, season(1000, count), june(2)).streak == streak


@pytest.mark.parametrize("day", [Passage(0, "partial"), Passage(0, "open"), Passage(), None])
def test_flooded_day_ends_the_streak(day):
    assert rule_status(RULE, season(1000, 1, day, 1), june(4)).streak == 1


def test_zeros_before_the_run_do_not_qualify():
    assert rule_status(RULE, season(0, 0, 0), june(3)).streak == 0


def test_weir_may_end_only_from_the_hard_date():
    days = season(1000, 1, 1)
    assert rule_status(RULE, days, june(3)).may_end
    assert not rule_status(OnePercent(days=2, hard_day=155), days, june(3)).may_end
    assert not rule_status(OnePercent(days=2), days, june(3)).may_end


def test_later_day_takes_it_back():
    assert not rule_status(RULE, season(1000, 1, 1, 500), june(4)).may_end


def test_open_today_shows_yesterdays_streak_and_todays_limit():
    status = rule_status(RULE, season(1139, 1, 1, Passage(3, "open")), june(4), live=True)
    assert (status.streak, status.highest, status.may_end) == (2, 11, True)


@pytest.mark.parametrize(("count", "flooded"), [(12, False), (0, True)])
def test_weir_stays_in_once_today_cannot_qualify(count, flooded):
    days = season(1139, 1, 1, Passage(count, "open"))
    assert not rule_status(RULE, days, june(4), live=True, flooded=flooded).may_end


def test_hard_day_is_a_day_earlier_in_a_leap_year():
    rule = OnePercent(hard_day=221)
    found = [hard_date(rule, YEARS, date(year, 6, 1)) for year in (1989, 1988)]
    assert found == [date(1989, 8, 9), date(1988, 8, 8)]
