"""The season report and the archive say what was used, and leave nothing out. All made up."""

import csv
import io
import json
import zipfile
from datetime import date, timedelta

import openpyxl
import pytest

from fieldapp.reports.season_report.report import season_report
from fieldapp.station.entering import recording
from fieldapp.station.plan import planning
from fieldapp.station.studies.escapement import ending, final
from schemas.records import (
    Age,
    Boats,
    Estimate,
    Harvest,
    Hour,
    Inspection,
    Outage,
    Period,
    Phoned,
    Tag,
    Total,
    Water,
)
from tests.analysis.forecast.made_up import river
from tests.escapement_stories import LAST_YEAR, a_week_with_a_gap
from tests.forecast_stories import give_counts
from tests.stories import close, closed_day, june, sample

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


@pytest.fixture
def whole_season(station):
    give_counts(station, river(range(2019, 2022)))
    a_week_with_a_gap(station)
    planning.change_plan(station, {"sample_fields.vial.kind": "counter"}, "genetics")
    fish = [
        sample(station, LAST_YEAR[0], 700 + n, "FM"[n % 2], note="=1+1 é", own={"vial": str(n)})
        for n in range(4)
    ]
    for body in (
        Age(sample=fish[0].id, age="1.3"), Age(sample=fish[1].id, code="3"), Boats(rafts=2),
        Harvest(species="chinook", n=6), Water(time="09:00", temp_c=9.5, stage_cm=40),
        Inspection(time="10:00", fish_tight=True), Tag(species="chinook", code="007"),
        Period(species="pink", start="10:00", minutes=15, n=3),
        Outage(start="22:00", resumed=f"{LAST_YEAR[0] + timedelta(4)}T00:00"),
    ):  # fmt: skip
        recording.record(station, body, LAST_YEAR[0])
    recording.correct(station, fish[3], fish[3].body.changed(length_mm=730), "misread")
    return station


def test_season_report_has_every_part_and_its_figures(whole_season, fieldapp, tmp_path):
    fieldapp("export", "season-report", "--output", tmp_path / "r.xlsx")
    book = openpyxl.load_workbook(tmp_path / "r.xlsx")
    rows = {name: list(book[name].values) for name in book.sheetnames}
    assert rows["Escapement"][1][:2] == ("Chinook", 2000)
    assert rows["Harvest"][1] == ("Chinook", 6, 1)
    assert rows["Chinook operation"][4] == (2022, "1 Jun", "7 Jun", 5, 2, "3 to 4 Jun")
    assert rows["Chinook samples"][1] == (2022, 4, 325, 1, 1, 2, 75)
    assert {
        "Outages",
        "Chinook timing",
        "Sampling",
        "Water",
        "Chinook days",
        "figures",
    } <= rows.keys()
    assert "PRELIMINARY" in str(rows["summary"])
    assert (
        len(book["figures"]._images) == 9
    )  # Three of Chinook, two of coho, two of samples, two of water.
    assert ".html or .xlsx" in fieldapp.refused("export", "season-report", "--output", "r.pdf")


def test_archive_passes_the_frictionless_validator_and_holds_the_corrections(
    whole_season, fieldapp, tmp_path
):
    from frictionless import validate

    final.store(whole_season, 2022, "best", ending.proposed(whole_season, 2022, "best"), "done")
    fieldapp("export", "archive", "--season", 2022, "--output", tmp_path / "a.zip")
    with zipfile.ZipFile(io.BytesIO((tmp_path / "a.zip").read_bytes())) as zipped:
        zipped.extractall(folder := tmp_path / "archive")
    report = validate(str(folder / "datapackage.json"))
    assert report.valid, report.flatten(["type", "message"])
    resources = json.loads((folder / "datapackage.json").read_text("utf-8"))["resources"]
    assert {one["path"] for one in resources} == {p.name for p in folder.iterdir()} - {
        "datapackage.json"
    }
    fields = [field for one in resources for field in one.get("schema", {}).get("fields", [])]
    assert [one["name"] for one in fields if one["type"] == "any"] == ["vial"]
    entries = (folder / "entries.csv").read_text("utf-8-sig")
    assert all(words in entries for words in ("703 mm", "730 mm", "misread", "genetics"))
