"""A season that is final keeps its figures. All counts are made up."""

from datetime import date

import pytest

from fieldapp.reports.escapement import words
from fieldapp.station.entering import recording
from fieldapp.station.plan.planning import change_plan
from fieldapp.station.studies.escapement import ending, final, study
from schemas.errors import Refusal
from schemas.records import Water
from tests.analysis.forecast.made_up import river
from tests.escapement_stories import LAST_YEAR, a_week_with_a_gap, total
from tests.forecast_stories import give_counts
from tests.stories import count

pytestmark = pytest.mark.usefixtures("clock")


def test_final_figures_outlast_new_history_and_a_later_entry_shows_as_a_change(station):
    a_week_with_a_gap(station)
    final.store(station, 2022, "best", ending.proposed(station, 2022, "best"), "checked")
    then = total(station, 2022)
    give_counts(station, river(range(2015, 2022)))
    assert total(station, 2022) == then
    assert (then["final"], then["total"]["likely"], then["changed_since_final"]) == (True, 2500, [])
    count(station, LAST_YEAR[0], 5)
    assert total(station, 2022) == then | {"changed_since_final": ["2022-06-01"]}
    assert station.season(2022).cumulative("chinook") == 2005
    final.reopen(station, 2022, final.final_of(station, 2022).mark.version, "late page")
    assert (total(station, 2022)["counted"], total(station, 2022)["final"]) == (2005, False)


def test_final_season_keeps_its_goal_and_reports_a_goal_that_met_with_no_fish(station):
    a_week_with_a_gap(station)
    final.store(station, 2022, "best", ending.proposed(station, 2022, "best"), "checked")
    assert final.final_of(station, 2022).totals["coho"].total.likely == 0
    change_plan(station, {"species.chinook.escapement_goal": [100, 200]}, "made up")
    found = study.of_a_station(station, "chinook", 2022)
    assert found.goal(2022) == (9000, 18000)
    assert "given another goal" in " ".join(words.findings(found, 2022))


@pytest.mark.parametrize(("start", "year"), [("03-01", 2022), ("10-01", 2021)])
def test_final_season_stays_final_under_another_start(station, start, year):
    a_week_with_a_gap(station)
    recording.record(station, Water(time="09:00", temp_c=1), date(2022, 1, 5))
    final.store(station, 2022, "linear", ending.proposed(station, 2022, "linear"), "checked")
    give_counts(station, river(range(2015, 2021)))
    change_plan(station, {"season_start": start}, "made up")
    found = total(station, year)
    assert (found["final"], found["total"]["likely"]) == (True, 2500)
    assert found["changed_since_final"] == []
    count(station, LAST_YEAR[0], 5)
    final.store(station, year, "linear", ending.proposed(station, year, "linear"), "late page")
    assert total(station, year)["counted"] == 2005
    change_plan(station, {"season_start": "01-01"}, "as it was")
    assert (total(station, 2022)["final"], total(station, 2022)["counted"]) == (True, 2005)


def test_start_that_would_cut_a_final_season_in_two_is_refused_until_it_is_reopened(station):
    a_week_with_a_gap(station)
    final.store(station, 2022, "best", ending.proposed(station, 2022, "best"), "checked")
    with pytest.raises(Refusal, match=r"1 Jun 2022 to .*7 Jun 2022, which is final"):
        change_plan(station, {"season_start": "06-05"}, "made up")
    final.reopen(station, 2022, final.final_of(station, 2022).mark.version, "to move it")
    assert change_plan(station, {"season_start": "06-05"}, "made up") == ["season_start"]


def made_final(station, year):
    final.store(station, year, "linear", ending.proposed(station, year, "linear"), "checked")


def test_start_that_would_make_one_season_of_two_final_ones_is_refused(station):
    give_counts(station, {date(2021, 12, 30): 5, date(2022, 1, 2): 7})
    for year in (2021, 2022):
        made_final(station, year)
    with pytest.raises(Refusal, match="one season of two that are final"):
        change_plan(station, {"season_start": "07-01"}, "made up")


def test_seasons_made_final_under_two_starts_let_the_start_move_again(station):
    give_counts(station, {date(2021, 6, 1): 5, date(2022, 6, 1): 7})
    made_final(station, 2021)
    change_plan(station, {"season_start": "11-01"}, "made up")
    made_final(station, 2021)
    change_plan(station, {"season_start": "01-01"}, "as it was")
    assert [(total(station, y)["final"], total(station, y)["counted"]) for y in (2021, 2022)] == [
        (True, 5),
        (True, 7),
    ]
