"""Advice is about the whole weir, and is never something that cannot be done."""

import io
from datetime import date

import openpyxl
import pytest

from fieldapp.reports.daily.formats import as_text
from fieldapp.reports.daily.report import daily_report
from fieldapp.reports.forecast import words
from fieldapp.reports.worksheet.sheets import worksheet_file
from fieldapp.station.plan import planning
from fieldapp.station.status import day_status
from fieldapp.station.studies.outlook import outlook
from schemas.errors import Refusal
from tests.analysis.forecast.made_up import season
from tests.files.made_up import bring
from tests.forecast_stories import HISTORY, give_counts, small_run
from tests.real_data import real
from tests.stories import closed_day, count, june, sample


def removal(station, day=19):
    return day_status(station, june(day)).removal


@pytest.fixture
def run_over(clock, station):
    """Both species have five qualifying days through 19 June, which is day 170."""
    count(station, june(14), 900, "coho")
    for day, n in zip(range(14, 20), (900, 0, 0, 0, 0, 0), strict=True):
        closed_day(station, june(day), n)
    planning.set_hard_day(station, "chinook", 170, "made up")
    return station


def test_weir_waits_for_every_species_that_holds_it(run_over):
    assert removal(run_over).as_json() == {"allowed": False, "waiting_for": ["coho"]}
    assert (
        "give it a hard date, or set species.coho.holds_weir=false"
        in removal(run_over).sentences[1]
    )
    assert removal(run_over, 18).as_json()["waiting_for"] == ["chinook", "coho"]
    planning.set_hard_day(run_over, "coho", 171, "made up")
    assert removal(run_over).sentences[1] == "Coho is counted through its hard date, 20 Jun."
    planning.set_hard_day(run_over, "coho", 170, "made up")
    assert removal(run_over).sentences == ["Weir may come out next morning."]
    assert removal(run_over, 20).verdict == "Weir may come out today"
    count(run_over, june(20), 9, "coho")
    assert removal(run_over, 20).sentences[1] == "Coho cannot qualify today."


def test_species_with_a_goal_and_no_rule_holds_the_weir_unless_the_plan_says_not(run_over):
    changes = {"species.coho.holds_weir": False, "species.chum.escapement_goal": [1, 2]}
    planning.change_plan(run_over, changes, "made up")
    assert removal(run_over).sentences[1].startswith("Chum has no 1% rule: give it a hard date")
    planning.change_plan(run_over, {"species.chum.holds_weir": False}, "made up")
    assert removal(run_over).allowed


def test_with_no_species_holding_the_weir_there_is_no_advice(run_over):
    changes = {f"species.{one}.holds_weir": False for one in ("chinook", "coho")}
    planning.change_plan(run_over, changes, "made up")
    assert removal(run_over).as_json() == {"allowed": False, "waiting_for": []}
    assert "Weir stays" not in as_text(daily_report(run_over, june(19)))


def test_deshka_on_28_july_2019_waits_for_coho_and_cannot_reach_its_samples(station, fieldapp):
    fieldapp("import", real("deshka/counts_1995-2025.csv"))
    planning.set_hard_day(station, "chinook", 206, "made up")
    day = ("--date", "2019-07-28")
    status = fieldapp.json("status", *day, "--json")
    assert status["species"]["chinook"]["one_percent"]["may_end"]
    assert status["species"]["chinook"]["sample_target"] > 300
    report = fieldapp.json("report", *day, "--format", "json")
    assert status["removal"] == report["removal"] == {"allowed": False, "waiting_for": ["coho"]}
    said = " ".join(
        " ".join(fieldapp(one, *day).stdout for one in ("status", "report", "forecast")).split()
    )
    assert "may come out" not in said and "a target of" not in said
    assert "Weir stays in for Coho" in said and "That is probably out of reach" in said
    assert fieldapp.json("forecast", *day, "--json")["advice"]["heading_for"]["likely"] < 250


def test_owed_samples_count_only_as_far_as_fish_remain(station, clock):
    clock.set("2023-08-30 12:00")
    run = season(2023, 6_000)
    give_counts(station, HISTORY | run)
    day = next(day for day in run if sum(n for later, n in run.items() if later > day) < 60)
    seen = outlook(station, "chinook", day)
    to_come = seen.forecast.figures.run.likely - seen.forecast.counted
    assert seen.advice.heading_for.likely <= to_come < 150
    assert seen.advice.out_of_reach and not seen.advice.is_change
    assert words.advice_sentences(seen.advice)[1] == "Sample as many as can be had."


def test_backlog_written_off_is_not_carried_from_that_day(clock, station, fieldapp):
    for day, n in ((16, 3000), (17, 100), (18, 50)):
        count(station, june(day), n)

    def targets():
        return [day_status(station, june(day)).species["chinook"].owed.fish for day in (17, 18, 19)]

    assert targets() == [100, 103, 105]
    asked = ("write-off", "king", "--date", "2023-06-18", "--reason", "Began on paper")
    assert "was 103, and is now 3" in fieldapp(*asked).stdout
    assert targets() == [100, 3, 5]
    assert "no backlog" in fieldapp.refused(*asked)
    with pytest.raises(Refusal, match="not sampled at a rate"):
        planning.write_off(station, "coho", june(18), "made up")


def test_imported_totals_show_no_target_until_someone_counts_or_samples(clock, station):
    bring(station, "date,count\n2023-06-17,9000\n2023-06-18,540\n")

    def chinook(day):
        return day_status(station, june(day)).species["chinook"]

    assert (chinook(19).sampling_line, chinook(19).as_json()["sample_target"]) == ("", 318)
    count(station, june(20), 1)
    sample(station, june(20))
    assert (chinook(19).target, chinook(20).target.fish) == (None, 318)


def test_missed_periods_put_the_goal_out_of_reach(station):
    sample(station, date(2023, 7, 16), species="coho")
    count(station, date(2023, 7, 16), 5, "coho")
    first, second = (day_status(station, date(2023, 7, day)).species["coho"] for day in (22, 23))
    assert first.sampling_caution == ""
    assert second.sampling_caution == "The goal is out of reach: the periods left bring it to 251."


def test_report_and_worksheet_name_their_methods(clock, station):
    small_run(station)
    assert "method best" in daily_report(station, june(19)).outlook[0][0]
    headings = openpyxl.load_workbook(io.BytesIO(worksheet_file(station, 2023))).worksheets[0][1]
    (projection,) = (cell for cell in headings if cell.value == "Chinook run projection")
    assert projection.number_format == '@" (average method)"'


def test_forecast_names_the_days_that_it_filled(clock, station):
    missed = {june(12), june(14), june(15)}
    run = {day: n for day, n in season(2023, 6_000).items() if june(9) <= day <= june(19)}
    give_counts(station, HISTORY | {day: n for day, n in run.items() if day not in missed})
    said = words.gaps(outlook(station, "chinook", june(19)).forecast)
    assert "fish before counting began on 9 Jun" in said
    assert "days not fully counted (12 Jun and 14 Jun to 15 Jun)" in said
    assert "not fully" not in words.gaps(outlook(station, "chinook", june(11)).forecast)
