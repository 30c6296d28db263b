from datetime import date

import pytest

from fieldapp.reports.forecast import words
from fieldapp.reports.forecast.brief import brief, report_lines
from fieldapp.reports.forecast.report import page
from fieldapp.station.plan.planning import change_plan
from fieldapp.station.studies.outlook import outlook
from tests.analysis.forecast.made_up import river
from tests.forecast_stories import give_counts, small_run
from tests.stories import closed_day, june


def test_report_has_the_forecast_the_goal_the_rule_and_the_advice(station, clock):
    small_run(station)
    ((run, goal, passage, rule, sampling),) = report_lines(station, june(19))
    assert run.startswith("Chinook: ") and "% passed, final run" in run and "80% interval" in run
    assert goal.endswith("95% below, <5% within, <5% above.")
    assert passage.startswith("Passage: 10% 1") and "no hard date is set" in rule
    assert "from 20 Jun" in sampling and "the goal is 325" in sampling


def test_report_of_a_day_stays_the_same_as_the_season_goes_on(station, clock):
    small_run(station)
    first = report_lines(station, june(18))
    clock.set("2024-07-01 12:00")
    closed_day(station, june(20), 2_000)
    assert report_lines(station, june(18)) == first


def test_first_season_reports_no_forecast_and_the_third_says_too_early(station, clock):
    closed_day(station, june(19), 500)
    assert report_lines(station, june(19)) == []
    assert brief(station, "chinook", june(19)).forecast.startswith("Too early")
    give_counts(station, river([2021, 2022]))
    assert report_lines(station, june(19)) == [
        ["Chinook: too early (2 complete earlier seasons, 3 needed)."]
    ]


def test_brief_fits_beside_the_target(station, clock):
    small_run(station)
    short = brief(station, "chinook", june(20))
    assert short.advice[0].endswith("at 1 in 30") and short.advice[1].startswith("Advice: 1 in ")
    assert len(short.forecast) <= 76 and max(map(len, short.advice)) <= 35


@pytest.mark.parametrize(("day", "charts"), [(june(19), 2), (date(2023, 1, 1), 1)])
def test_page_has_its_charts_and_keeps_names_as_text(station, clock, day, charts):
    small_run(station)
    change_plan(station, {"name": "<b>$x^$ Creek"}, "renamed")
    html = page(outlook(station, "chinook", day))
    assert html.count('<img class="chart"') == charts
    assert "&lt;b&gt;$x^$ Creek" in html and "<b>$x" not in html


def test_figures_are_rounded_but_never_under_the_count():
    assert (words.fish(12_345.6), words.fish(3_743, counted=3_741)) == ("12,300", "3,741")
    assert [words.percent(x) for x in (0.001, 0.5, 0.999)] == ["<1%", "50%", ">99%"]
