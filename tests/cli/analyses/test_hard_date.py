import openpyxl
import pytest

from tests.analysis.made_up import enter_counts, season, seasons
from tests.real_data import real


def four_columns(path, counts):
    rows = (f"{day},{fish},Chinook,{day.year}\n" for day, fish in counts.items())
    path.write_text("date,count,species,year\n" + "".join(rows), encoding="utf-8")
    return path


@pytest.fixture
def counts(tmp_path):
    return four_columns(tmp_path / "daily.csv", seasons(2020, 2021, 2022))


def test_situk_from_its_own_file_with_no_station(fieldapp, home):
    answer = fieldapp.json("hard-date", real("situk/sockeye_1988-2021.csv"), "--json")
    assert answer["hard_day"] == 221
    assert answer["rules"]["5"]["end_day"] == {"median": 231, "p25": 231, "p75": 231, "max": 231}
    assert answer["rules"]["5"]["caught"]["95"] == pytest.approx(97.3, abs=0.05)
    assert not home.folder.exists()


def test_a_file_and_a_station_with_the_same_counts_agree(fieldapp, station, counts):
    enter_counts(station, seasons(2020, 2021, 2022))
    answer = fieldapp.json("hard-date", "--json", "--share", "80")
    assert answer["hard_day"] == 202
    assert answer == fieldapp.json("hard-date", counts, "--json", "--share", "80")


def test_only_adopt_changes_the_plan(fieldapp, station, counts):
    enter_counts(station, seasons(2020, 2021, 2022))
    done = fieldapp("hard-date")
    assert "Hard date: 22 Jul (day 203" in done.stdout
    assert "no hard date for Chinook; --adopt makes it day 203" in done.stderr
    assert station.plan.of("chinook").one_percent.hard_day is None
    fieldapp("hard-date", counts, "--adopt")
    assert station.plan.of("chinook").one_percent.hard_day == 203


def test_reports_are_written(fieldapp, counts, tmp_path):
    out = tmp_path / "out"
    fieldapp(
        "hard-date", counts, "--html", out / "r.html", "--xlsx", out / "r.xlsx", "--tables", out
    )
    assert "Hard date: 22 Jul" in (out / "r.html").read_text("utf-8")
    assert openpyxl.load_workbook(out / "r.xlsx")["end_days"]["B2"].value == 207
    assert "1,207,207,207,207,26 Jul" in (out / "end_days.csv").read_text("utf-8")


def test_a_report_never_overwrites_the_counts(fieldapp, counts):
    before = counts.read_bytes()
    assert "would overwrite" in fieldapp.refused("hard-date", counts, "--tables", counts.parent)
    assert "ending in .html" in fieldapp.refused("hard-date", "--html", counts)
    assert counts.read_bytes() == before


def test_a_season_with_no_fish_gets_no_number_and_a_way_out(fieldapp, tmp_path):
    file = four_columns(tmp_path / "c.csv", seasons(2020, 2021, 2022) | season(2019, [0, 0]))
    done = fieldapp.run("hard-date", file, "--json")
    assert (done.returncode, done.stdout) == (1, "")
    assert "No fish passed in 2019" in done.stderr and "--without YEAR" in done.stderr
    assert fieldapp.json("hard-date", file, "--json", "--without", 2019)["hard_day"] == 203
