import csv

import openpyxl

from tests.analysis.made_up import enter_counts, enter_fish, fish, june


def test_csv_alone_goes_to_standard_output(fieldapp, station):
    enter_counts(station, {june(1): 100, june(2): 300})
    enter_fish(station, fish(1, "FFFM", 700) + fish(2, "FMMMM", 600))
    done = fieldapp(
        "asl", "--species", "king", "--season", 2023, "--csv",
        "--strata", "2023-06-01", "--method", "stratified",
    )  # fmt: skip
    rows = [(row["sex"], row["fish"]) for row in csv.DictReader(done.stdout.splitlines())]
    assert rows == [("Both", "400"), ("F", "135"), ("M", "265")]
    assert "No scale has been aged yet" in done.stderr


def test_the_tables_fit_a_terminal_and_the_reports_are_written(fieldapp, station, tmp_path):
    enter_counts(station, {june(1): 400_000})
    enter_fish(station, fish(1, "FFFM", 700, age="1.2"))
    shown = fieldapp("asl", "--html", tmp_path / "r.html", "--xlsx", tmp_path / "r.xlsx").stdout
    assert "300,000" in shown
    assert max(map(len, shown.splitlines())) < 80
    assert "300,000" in (tmp_path / "r.html").read_text("utf-8")
    assert openpyxl.load_workbook(tmp_path / "r.xlsx")["sex"]["G2"].value == 300_000


def test_a_species_with_no_samples_is_told_what_there_is(fieldapp, station):
    enter_fish(station, fish(1, "FM"))
    message = fieldapp.refused("asl", "--species", "coho", "--season", 2023)
    assert "no Coho samples in 2023. That season has samples of Chinook." in message


def test_sample_size_needs_no_station(fieldapp):
    planned = fieldapp.json("sample-size", "--forecast", 6500, "--json")
    assert planned == {"aged": 260, "for_ages": 325, "for_sex": 196, "goal": 325, "rate": 20}
    assert "such as 7" in fieldapp.refused("sample-size", "--precision", 0.07)


def test_sample_size_says_when_the_plans_rate_falls_short(fieldapp, station):
    said = " ".join(fieldapp("sample-size", "--forecast", 9000).stdout.split())
    assert "1 in 30 (the plan's rate). A run of 9,000 then gives 300 samples, short of 325." in said
