import re

import pytest

from fieldapp.station.link import office_link
from fieldapp.station.status import day_status
from tests.stories import closed_day, june, sample

PLAN = "/stations/deshka/plan"


@pytest.fixture
def running(clock, deshka):
    """60 Chinook a day from 16 to 20 June, sampled on target."""
    for day in range(16, 21):
        closed_day(deshka, june(day), 60)
        for _ in range(2 * (day > 16)):
            sample(deshka, june(day))
    return deshka


def targets(station):
    return [day_status(station, june(d)).species["chinook"].target.fish for d in range(17, 22)]


@pytest.mark.parametrize("rate", ["10", "1:10", "1 in 10"])
def test_new_rate_leaves_earlier_targets_as_they_were(running, editor, rate):
    page = editor.submit(PLAN, "rate", rate=rate, reason="Weak run")
    assert targets(running) == [2, 2, 2, 2, 6]
    assert "Chinook sampling from 2023-06-20: 1 in 10 edna" in page.words


def test_rate_from_a_past_day_is_asked_about(running, editor):
    page = editor.submit(PLAN, "rate", rate="10", since="2023-06-18", reason="Phoned in")
    assert "targets that the crew has had since 19 Jun" in page.words
    assert targets(running) == [2] * 5
    editor.send(page.form("rate"), sure="yes")
    assert targets(running)[:3] == [2, 2, 6]


def test_low_forecast_in_mid_season_acts_from_today(running, editor):
    editor.submit(PLAN, "preseason", fish="3,250", reason="Sibling model")  # 3,250 / 325 = 10
    assert targets(running) == [2, 2, 2, 2, 6]


def test_hard_date_is_set_by_date_or_day_and_can_be_removed(running, editor):
    for typed, day in (("8/9", 221), ("25 Jul", 206), ("230", 230), ("none", None)):
        editor.submit(PLAN, "hard-date", day=typed, reason="Analysis")
        assert running.plan.of("chinook").one_percent.hard_day == day


def test_bad_change_marks_its_field_in_its_own_form(deshka, editor):
    for form, typed, field in (
        ("rate", {"rate": "0", "reason": "x"}, "rate"),
        ("rate", {"rate": "15", "since": "soon", "reason": "x"}, "since"),
        ("rate", {"rate": "15", "reason": ""}, "reason"),
        ("preseason", {"fish": "many", "reason": "x"}, "fish"),
        ("preseason", {"fish": "5", "season": "23", "reason": "x"}, "season"),
        ("hard-date", {"day": "400", "reason": "x"}, "day"),
    ):
        before = deshka.settings()
        page = editor.submit(PLAN, form, **typed)
        assert (page.status, page.at_fault) == (422, [field])
        assert typed.items() <= page.form(form).items()
        assert deshka.settings() == before


def test_station_made_at_the_office_needs_only_a_code_and_its_plan_is_edited_by_form(
    served, editor, viewer, home
):
    typed = {"name": "Winter Creek", "time_zone": "Pacific", "season_start": "1 Jul"}
    asked = editor.submit("/stations", "new", species="steelhead, tench", **typed)
    assert '"tench" is not a known species' in asked.words
    page = editor.send(asked.form("new"), sure="yes")
    code, plan = re.search(r"FA1-\S+(?=</pre>)", page.html)[0], "/stations/winter-creek/plan"
    refused = editor.submit(f"{plan}/parts/rule.steelhead", "part", days="0", reason="x")
    assert (refused.status, refused.at_fault) == (422, ["days"])
    page = editor.send(refused.form("part"), days="4", hard_day="15 Apr")
    assert "1% rule 4 days under 1%, hard date 15 Apr" in page.words
    assert "Steelhead: 1% rule, days in a row: 4 edna" in page.words
    office_link.pair(home, code)
    office_link.sync_now(home)
    with home.open() as camp:
        assert (camp.plan.key_of("tench"), camp.plan.of("steelhead").one_percent.days) == ("t", 4)
    for link in (one for one in viewer.get(plan).links if "/parts/" in one):
        assert "Only an editor" in viewer.get(link).words


def test_goal_form_asks_which_seasons_change_and_a_dated_rate_is_taken_back(running, editor):
    goal = f"{PLAN}/parts/goal.chinook"
    assert "2002 to 2019: 13,000 to 28,000" in editor.get(goal).words
    page = editor.submit(goal, "part", escapement_goal="8,000 to 16,000", reason="Board")
    assert page.at_fault == ["from_season"]
    page = editor.send(page.form("part"), from_season="2024")
    assert "From 2024: 8,000 to 16,000 2020 to 2023: 9,000 to 18,000" in page.words
    editor.submit(PLAN, "rate", rate="15", reason="Weak")
    editor.submit(PLAN, "take-back", reason="Slip")
    assert not running.plan.of("chinook").sampling.rates
