import pytest

from tests.files.made_up import counted, notices, refusal, workbook


@pytest.mark.parametrize(
    "written",
    [
        "2023-06-20", "2023/6/20", "20230620", "6/20/2023", "6/20/23", "20/06/2023", "20.06.2023",
        "20-Jun-23", "20 June 2023", '"Tue, June 20th, 2023"', "20JUN2023", "45097", "45097.5",
        "2023-06-20T00:00:00Z", "6/20/2023 12:00:00 AM", '"June, 20 2023 00:00:00"',
    ],
)  # fmt: skip
def test_date_is_read_however_it_is_written(written):
    assert counted(f"date,count\n{written},5\n") == {"2023-06-20": 5}


@pytest.mark.parametrize(
    ("text", "options", "name"),
    [
        ("date,year,count\n6/20,2023,5\n", "", "a.csv"),
        ("year,month,day,count\n2023,June,20,5\n", "", "a.csv"),
        ("year,julian day,count\n2023,171,5\n", "", "a.csv"),
        ("year,day,count\n2023,171,5\n", "", "a.csv"),
        ("Made-up weir 2023\nExported 2024-01-05\ndate,count\n20-Jun,5\n", "", "a.csv"),
        ("date,count\n20-Jun,5\n", "", "weir_2023.csv"),
        ("date,count\n20-Jun,5\n", "--year 2023", "weir_2019.csv"),
        (workbook(**{"2023": [["date", "count"], ["20-Jun", 5]]}), "", "a.xlsx"),
    ],
    ids=range(8),
)
def test_year_may_stand_elsewhere(text, options, name):
    assert counted(text, f"--species king {options}", name) == {"2023-06-20": 5}


@pytest.mark.parametrize("name", ["a.csv", "weir_2019-2023.csv", "saved_2024-01-05.csv"])
def test_year_is_asked_for_and_never_guessed(name):
    assert "Add --year" in refusal("date,count\n20-Jun,5\n", name=name)


def test_two_digit_years_are_never_in_the_future():
    assert list(counted("date,count\n6/20/88,1\n6/20/05,1\n")) == ["1988-06-20", "2005-06-20"]


def test_one_late_day_settles_the_order_of_the_whole_column():
    assert "2023-06-07" in counted("date,count\n6/7/2023,1\n6/13/2023,2\n")
    assert "2023-07-06" in counted("date,count\n6/7/2023,1\n13/7/2023,2\n")


def test_unsettled_order_is_refused_with_the_option():
    text = "date,count\n6/7/2023,1\n6/8/2023,2\n"
    assert "--date-order mdy or --date-order dmy" in refusal(text)
    assert "2023-08-06" in counted(text, "--species king --date-order dmy")


def test_column_in_both_orders_is_refused():
    assert "line 4" in refusal("date,count\n6/13/2023,1\n6/14/2023,1\n15/6/2023,2\n")
    assert "--date-order" in refusal("date,count\n6/13/2023,1\n15/6/2023,2\n")


def test_year_first_with_two_digits_is_not_taken_for_a_day_a_year():
    text = "date,count\n23-06-19,1\n23-06-20,2\n"
    assert "--date-order ymd" in refusal(text)
    assert list(counted(text, "--species king --date-order ymd")) == ["2023-06-19", "2023-06-20"]


def test_day_of_year_or_neighbouring_dates_settle_the_order():
    assert counted("date,doy,count\n6/7/2023,158,1\n") == {"2023-06-07": 1}
    assert "2023-06-01" in counted("date,count\n2023-05-31,1\n6/1/2023,2\n")


def test_date_stands_against_day_of_year():
    text = "date,day of year,count\n2020-06-20,171,5\n"
    assert counted(text) == {"2020-06-20": 5}
    assert "The date stands" in notices(text)


def test_year_that_excel_added_yields_to_the_column_of_years():
    text = "date,year,count\n6/20/2024,1990,1\n6/20/2024,1991,2\n"
    assert counted(text) == {"1990-06-20": 1, "1991-06-20": 2}


def test_day_of_the_season_is_not_taken_for_day_of_the_year():
    assert "--column day=day-of-year" in refusal("year,day,count\n2023,1,5\n2023,2,6\n")


def test_future_count_is_refused_but_blank_future_rows_are_not():
    assert "in the future" in refusal("date,count\n2026-06-20,5\n")
    assert counted("date,count\n2025-06-20,5\n2026-06-20,\n") == {"2025-06-20": 5}
