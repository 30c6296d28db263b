"""The season report and the archive say what was used, and leave nothing out. All made up."""

import csv
import io
import zipfile
from datetime import date

import pytest

from fieldapp.reports.season_report.report import season_report
from fieldapp.station.entering import recording
from fieldapp.station.studies.escapement import ending, final
from schemas.records import Estimate, Hour, Phoned, Total
from tests.analysis.forecast.made_up import river
from tests.forecast_stories import give_counts
from tests.stories import close, closed_day, june

pytestmark = pytest.mark.usefixtures("clock")


def words_of(station, year):
    report = season_report(station, year)
    return {one.title: " ".join(one.sentences) for one in report.sections}


def test_archive_has_the_water_as_it_is_exported_with_a_loggers_hours(station, fieldapp, tmp_path):
    rows = "".join(f"2023-06-19 {hour:02}:00,{9 + hour / 10}\n" for hour in range(24))
    (logger := tmp_path / "logger.csv").write_text(f"Date Time,Temp C\n{rows}", "utf-8")
    fieldapp("import", logger)
    fieldapp("export", "archive", "--season", 2023, "--output", tmp_path / "a.zip")
    with zipfile.ZipFile(tmp_path / "a.zip") as zipped:
        water = list(csv.DictReader(io.StringIO(zipped.read("water.csv").decode("utf-8-sig"))))
    assert [float(one["logger_temp_c"]) for one in water] == [9 + n / 10 for n in range(24)]


def test_methods_are_those_that_were_used_and_a_replacement_says_how_it_was_made(station):
    give_counts(station, river(range(2017, 2022)))
    for day in (1, 3, 5):
        closed_day(station, date(2022, 6, day), 100)
    assert "Gaussian process" in words_of(station, 2022)["Methods"]
    recording.record(
        station, Estimate(species="chinook", fish=70, method="sonar"), date(2022, 6, 2)
    )
    final.store(station, 2022, "linear", ending.proposed(station, 2022, "linear"), "done")
    said = words_of(station, 2022)
    assert "linear interpolation" in said["Methods"]
    assert "Gaussian" not in said["Methods"]
    assert "2 Jun: 70 fish, estimated by sonar." in said["Chinook escapement"]


def test_towers_report_has_each_of_its_runs_and_says_how_hours_are_expanded(tower):
    for hour in range(24):
        recording.record(
            tower,
            Hour(hour=hour, counts={"chinook": 1, "chum": 2}, clarity=1, counted_minutes=20),
            june(19),
        )
    close(tower, june(19))
    said = words_of(tower, 2023)
    assert "Chum, 2023: 144 fish" in said["Summary"]
    assert {"Chinook escapement", "Chum escapement"} <= said.keys()
    assert "20 minutes of each hour" in said["Methods"]


def test_days_that_rest_on_a_call_or_are_in_dispute_are_said_to(station, fieldapp, tmp_path):
    call = Phoned(status="complete", counts={"chinook": 90}, sampled={"chinook": 12})
    recording.record(station, call, june(18))
    closed_day(station, june(17), 40)
    recording.record(station, Total(species="chinook", n=45), june(17))
    said = words_of(station, 2023)
    assert "Known only by phone or text message: 18 Jun." in said["Summary"]
    assert "not settled: 17 Jun." in said["Summary"]
    assert said["Sampling"] == "Reported, but not entered fish by fish: 12 Chinook."
    fieldapp("export", "archive", "--season", 2023, "--output", tmp_path / "a.zip")
    with zipfile.ZipFile(tmp_path / "a.zip") as zipped:
        days = csv.DictReader(io.StringIO(zipped.read("days.csv").decode("utf-8-sig")))
        assert [one["known_only_by"] for one in days] == ["", "phone"]
