import io
from datetime import date, datetime

import openpyxl
import pytest

from fieldapp.reports.worksheet.sheets import worksheet_file
from fieldapp.station.entering import recording
from fieldapp.station.plan import planning
from fieldapp.station.plan.plan_file import read_plan
from schemas.errors import Refusal
from schemas.records import Age, Boats, Estimate, Harvest, Period, Total, Water
from tests.stories import closed_day, count, june, sample

# Lescanec (2022), "Data Reduction and Analysis"; grayling and whitefish are the preset's own.
DESHKA_COLUMNS = [
    "Date", "Chinook daily count", "Chinook cumulative count", "Chinook harvest above weir",
    "Chinook run projection", "Chinook daily sample", "Chinook sample percent female",
    "Chinook sample ratio (1 in)", "Coho daily count", "Coho cumulative count",
    "Coho run projection", "Coho daily sample", "Coho harvest above weir", "Sockeye daily count",
    "Chum daily count", "Pink daily count", "Northern pike daily count",
    "Rainbow trout daily count", "Longnose sucker daily count", "Lamprey daily count",
    "Arctic grayling daily count", "Whitefish daily count", "Water stage (cm)",
    "Morning water temperature (°C)", "Evening water temperature (°C)", "Water clarity", "Boats",
    "Rafts", "Canoes", "Comments",
]  # fmt: skip


def book(station, year=2023):
    return openpyxl.load_workbook(io.BytesIO(worksheet_file(station, year)))


def columns(sheet):
    return {cells[0].value: cells[1:] for cells in sheet.columns}


def values(sheet):
    return {name: [cell.value for cell in cells] for name, cells in columns(sheet).items()}


def test_first_sheet_has_the_operational_plans_columns_in_its_order(station):
    closed_day(station, june(19), 1)
    sheets = book(station)
    assert sheets.sheetnames[:3] == ["Inseason", "Stage", "Samples"]
    assert list(columns(sheets.worksheets[0])) == DESHKA_COLUMNS
    assert all(sheet.freeze_panes == "B2" for sheet in sheets)


def test_day_is_a_row_of_real_dates_and_numbers(station):
    closed_day(station, june(18), 100)
    closed_day(station, june(19), 20)
    for sex in "FMMM":
        sample(station, june(19), sex=sex)
    for body in (
        Harvest(species="chinook", n=2),
        Water(time="09:00", temp_c=11, stage_cm=48.5, clarity="poor"),
        Water(time="18:00", temp_c=14),
        Boats(boats=3, canoes=1),
    ):
        recording.record(station, body, june(19))
    sheets = book(station)
    row = [cell.value for cell in sheets["Inseason"][3]]
    assert row[:10] == [datetime(2023, 6, 19), 20, 120, 2, None, 4, 25, 30, 0, 0]
    assert row[-8:] == [48.5, 11, 14, "poor", 3, 0, 1, None]
    assert values(sheets["Stage"])["Stage (cm)"] == [48.5, None]


def test_zero_not_counted_partial_and_estimated_stay_apart(station):
    closed_day(station, june(15), 0)
    recording.close_day(station, june(17), "not_counted")
    recording.record(station, Estimate(species="chinook", fish=40, method="Mean"), june(17))
    closed_day(station, june(18), 7, status="partial")
    recording.record(station, Period(species="pink", start="10:00", minutes=15, n=41), june(19))
    closed_day(station, june(19), 3)
    sheets = book(station)
    cells, table = columns(sheets["Inseason"]), values(sheets["Inseason"])
    assert table["Chinook daily count"] == [0, None, None, 7, 3]
    assert table["Chinook cumulative count"] == [0, 0, 0, 7, 10]
    assert cells["Chinook daily count"][3].number_format.endswith('" p"')
    pinks = cells["Pink daily count"][4]
    assert (pinks.value, pinks.number_format.endswith('" e"')) == (615, True)
    assert "an estimated 40 missed, not in the count" in table["Comments"][2]
    assert values(sheets["Estimates"])["Estimate of missed passage"] == [40]


def test_ages_and_users_text_are_text(station):
    fish = sample(station, june(19), tag="00123", note="=1+1", card="@A1")
    recording.record(station, Age(sample=fish.id, age="1.0"), june(19))
    recording.close_day(station, june(19), "complete", '=HYPERLINK("x")')
    sheets = book(station)
    samples = columns(sheets["Samples"])
    assert [samples[name][0].value for name in ("Age", "Tag", "Note")] == ["1.0", "00123", "=1+1"]
    assert values(sheets["Inseason"])["Comments"] == ['=HYPERLINK("x")']
    assert all(cell.data_type != "f" for sheet in sheets for row in sheet for cell in row)


def test_projection_is_the_count_over_the_mean_share_of_earlier_seasons(station):
    with station.writing():
        for year, early in ((2019, 20), (2021, 25), (2022, 30)):
            for day in range(1, 21):
                total = Total(species="chinook", n=early if day <= 10 else 100 - early)
                recording.record(station, total, date(year, 6, day))
        for day in range(1, 11):
            closed_day(station, june(day), 60)
        count(station, june(11), 1)
    run = values(book(station)["Inseason"])["Chinook run projection"]
    assert run[-2:] == [2400, None]  # 600 / mean(20%, 25%, 30%); an open day projects nothing.


def test_other_plan_gets_its_own_species_and_any_other_that_was_counted(tmp_path):
    settings = read_plan("situk") | {"made_up": True}
    with planning.start_station(tmp_path / "situk.db", settings, "AB") as situk:
        closed_day(situk, june(19), 4, "burbot")
        first = book(situk).worksheets[0]
    assert list(columns(first))[1:3] == ["Sockeye daily count", "Sockeye cumulative count"]
    assert values(first)["Burbot daily count"][0] == 4
    assert "made-up" in first.title


def test_season_that_is_not_there_is_refused_with_those_that_are(station):
    closed_day(station, june(19), 1)
    with pytest.raises(Refusal, match=r"no records of 2032\. It has 2023"):
        worksheet_file(station, 2032)


def test_command_writes_every_season_at_camp_with_no_office(station, fieldapp, tmp_path):
    closed_day(station, date(2022, 6, 19), 5)
    closed_day(station, june(19), 7)
    fieldapp("export", "worksheet", "--output", tmp_path / "all.xlsx")
    table = values(openpyxl.load_workbook(tmp_path / "all.xlsx").worksheets[0])
    assert table["Chinook cumulative count"] == [5, 7]
