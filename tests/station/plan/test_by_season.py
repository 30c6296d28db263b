from datetime import date

import pytest

from fieldapp.station.entering.settling import settle
from fieldapp.station.plan import planning
from fieldapp.station.plan.editions import relied_on
from fieldapp.station.plan.plan_file import as_toml, read_plan
from fieldapp.station.problems import season_problems
from fieldapp.station.status import day_status
from tests.stories import closed_day, june

GOAL = "species.chinook.escapement_goal"
SAMPLING = "species.chinook.sampling"

pytestmark = pytest.mark.usefixtures("clock")


def goals(station, *years, species="chinook"):
    return [station.plan.in_season(year).of(species).escapement_goal for year in years]


def test_deshka_2019_missed_the_goal_that_it_had_then(station):
    closed_day(station, date(2019, 7, 1), 9695)
    chinook = day_status(station, date(2019, 7, 1)).species["chinook"]
    assert chinook.goal_words == "74% of the lower goal (13,000 to 28,000)"
    assert goals(station, 2001, 2002, 2020) == [None, (13000, 28000), (9000, 18000)]
    assert goals(station, 2016, 2017, species="coho") == [None, (10200, 24100)]


def test_change_from_a_season_leaves_earlier_ones_and_one_for_all_does_not(station):
    planning.change_plan(station, {GOAL: [1, 2]}, "new", 2023)
    assert goals(station, 2019, 2022, 2023) == [(13000, 28000), (9000, 18000), (1, 2)]
    planning.change_plan(station, {GOAL: [3, 4]}, "older", 2010)
    assert goals(station, 2001, 2009, 2010, 2023) == [None, (13000, 28000), (3, 4), (3, 4)]
    planning.change_plan(station, {GOAL: [5, 6]}, "always")
    assert goals(station, 1995, 2023) == [(5, 6)] * 2
    assert not station.plan.of("chinook").before


def test_each_season_has_its_own_targets_and_keeps_its_dated_rates(station):
    for day in (date(2022, 6, 10), date(2022, 6, 20), june(10)):
        closed_day(station, day, 300)
    planning.change_rate(station, "chinook", 3, date(2022, 6, 20), "weak")

    def targets():
        days = (date(2022, 6, 11), date(2022, 6, 21), june(11))
        return [
            (one := day_status(station, day).species["chinook"].target) and one.fish for day in days
        ]

    planning.change_plan(station, {f"{SAMPLING}.rate": 10}, "denser", 2023)
    assert targets() == [10, 110, 30]
    scheme = [
        name for name in station.settings() if name.startswith(SAMPLING) and ".rates." not in name
    ]
    planning.change_plan(station, dict.fromkeys(scheme), "no more scales", 2023)
    assert targets() == [10, 110, None]


def test_rule_added_from_a_season_is_not_given_to_earlier_ones_by_a_later_change(station):
    rule = "species.pink.one_percent.days"
    planning.change_plan(station, {rule: 5}, "new", 2023)
    planning.change_plan(station, {rule: 3}, "slip")
    rules = [station.plan.in_season(year).of("pink").one_percent for year in (2022, 2023)]
    assert (rules[0], rules[1].days) == (None, 3)


def test_plan_with_a_past_is_written_out_and_loaded_unchanged(station, tmp_path):
    planning.change_plan(station, {"species.coho.one_percent.hard_day": 250}, "analysis", 2023)
    (path := tmp_path / "plan.toml").write_text(as_toml(station.plan), "utf-8")
    assert planning.load_plan(station, read_plan(str(path)), "same", None) == []


def test_office_is_told_that_an_old_laptop_would_use_next_seasons_goal(station):
    assert 3 not in relied_on(station)
    planning.change_plan(station, {GOAL: [1, 2]}, "board", 2024)
    assert goals(station, 2023) == [(9000, 18000)]
    assert "for a later season" in relied_on(station)[3][0]


def test_plan_set_changes_all_seasons_unless_told_and_says_so(station, fieldapp):
    closed_day(station, june(1), 5)
    fieldapp("plan", "set", f"{GOAL}=[1,2]", "--from-season", "2023", "--reason", "new")
    assert goals(station, 2019, 2023) == [(13000, 28000), (1, 2)]
    done = fieldapp("plan", "set", f"{GOAL}=[3,4]", "--reason", "slip")
    assert goals(station, 2019, 2023) == [(3, 4)] * 2
    assert "earlier seasons too" in done.stderr


@pytest.mark.parametrize(
    ("chosen", "held"),
    [
        ("[1, 2]", [(9000, 18000), (9000, 18000), (1, 2)]),
        ("[3, 4]", [(9000, 18000), (3, 4), (3, 4)]),
    ],
)
def test_goal_that_is_chosen_in_a_conflict_holds_from_its_own_season(
    station, tmp_path, chosen, held
):
    planning.change_plan(station, {GOAL: [1, 2]}, "made up", 2023)
    with planning.start_station(tmp_path / "other.db", read_plan("deshka"), "CD") as other:
        planning.change_plan(other, {GOAL: [3, 4]}, "made up", 2021)
        station.log.add(other.log.select("1"))
    (problem,) = season_problems(station, 2023)
    ways = enumerate(problem.choices(station.plan), 1)
    settle(station, problem, next(n for n, words in ways if chosen in words), "agreed")
    assert goals(station, 2019, 2020, 2021, 2023) == [(13000, 28000), *held]
