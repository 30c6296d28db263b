import pytest

from tests.files.made_up import notices, reading, refusal


def readings(text, options=""):
    return [(row.time, row.temp_c, row.stage_cm) for row in reading(text, options).water]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("date,Water Temp (°F),Stage (ft)\n2023-06-20,59,1.5\n", [(None, 15, 45.72)]),
        ("date,temp_air,temp_water,staff_gauge\n2023-06-20,20,12.5,43\n", [(None, 12.5, 43)]),
        ("date;time;tempC\n2023-06-20;900;12,125\n", [("09:00", 12.12, None)]),
        ("date,temp F\n2023-06-20 6:30 PM,50\n", [("18:30", 10, None)]),
        ("date,AM temp,temp 17:00\n2023-06-20,11,14\n", [("09:00", 11, None), ("17:00", 14, None)]),
        ("date,temp,depth\n,F,m\n2023-06-20,41,0.5\n", [(None, 5, 50)]),
    ],
)
def test_readings_come_in_celsius_and_cm(text, expected):
    assert readings(text) == expected


def test_unlikely_values_with_no_unit_are_not_guessed():
    assert "--column temp=temp-f" in refusal("date,temp\n2023-06-20,44\n")
    assert readings("date,temp\n2023-06-20,41\n", "--column temp=temp-f") == [(None, 5, None)]
    assert "--column stage=stage-ft" in notices("date,count,stage\n2023-06-20,5,1.52\n")


def test_daily_file_gives_both_counts_and_water():
    found = reading("date,count,temp,clarity\n2023-06-20,5,12,Poor\n")
    assert (found.counts[0].counted, found.water[0].temp_c, found.water[0].clarity) == (
        5,
        12,
        "poor",
    )


def test_two_readings_for_one_time_are_refused():
    assert "differs from line 2" in refusal("date,temp\n2023-06-20,12\n2023-06-20,14\n")


def test_logger_becomes_hourly_means_without_its_events_or_sunbathing():
    text = """"Plot Title: Made up"
"#","Date Time, GMT-08:00","Temp, °F (LGR S/N: 1, SEN S/N: 1)","Stopped (LGR S/N: 1)"
1,06/20/23 11:00:00 PM,50,
2,06/20/23 11:30:00 PM,59,
3,06/21/23 12:00:00 AM,41,
4,06/21/23 12:30:00 PM,130,
5,06/21/23 12:31:00 PM,,Logged
"""
    first, second = reading(text.encode("cp1252"), "").logger
    assert first.hourly_c == (*[None] * 23, 12.5)
    assert second.hourly_c == (5, *[None] * 23)


def test_time_cut_in_two_by_excel_is_put_together():
    rows = ["2015/1/31,11:00:00 PM,1", "2/1/2015  1,2:00:00 AM,2", "2/1/2015  9,:00:00 AM,3"]
    rows += ["2/1/2015  1,12:00:00 AM,4", "2/1/2015  1,1:00:00 PM,5"]
    _, day = reading("\n".join(['Date,GMT-08:00,"Temp, °C"', *rows]), "").logger
    assert str(day.day) == "2015-02-01"
    assert {hour: c for hour, c in enumerate(day.hourly_c) if c} == {0: 2, 9: 3, 10: 4, 23: 5}


def test_logger_that_runs_through_midnight_settles_day_and_month():
    rows = [f"06/0{day}/23 {hour:02}:00:00,10" for day in (1, 2) for hour in range(24)]
    found = reading("\n".join(["Date-Time (AKDT),Ch: 1 - Temperature (°C)", *rows]), "")
    assert [str(row.day) for row in found.logger] == ["2023-06-01", "2023-06-02"]
