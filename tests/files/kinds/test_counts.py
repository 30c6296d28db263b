from datetime import date

import pytest

from fieldapp.files.options import Options
from fieldapp.files.series import read_series
from schemas.errors import Refusal
from tests.files.made_up import by_species, counted, notices, reading, refusal, source, workbook


@pytest.mark.parametrize(
    ("written", "fish"),
    [('"2,146"', 2146), ("2 146", 2146), ("-3", -3), ("−3", -3), ("12.0", 12), ("1.7E+01", 17)],
)
def test_count_is_read_however_it_is_written(written, fish):
    assert counted(f"date,count\n2023-06-20,{written}\n") == {"2023-06-20": fish}


@pytest.mark.parametrize("written", ['"21,46"', "#DIV/0!", "12²", "1_000", "1e99", "inf", "5 est"])
def test_doubtful_count_is_refused(written):
    assert 'in column "count"' in refusal(f"date,count\n2023-06-20,{written}\n")


@pytest.mark.parametrize("blank", ["", "NA", "n/a", "NaN", "-"])
def test_blank_is_not_counted_and_zero_is(blank):
    assert counted(f"date,count\n2023-06-19,{blank}\n2023-06-20,0\n") == {"2023-06-20": 0}


def test_value_can_be_declared_blank():
    text = "date,count\n2023-06-19,-999\n2023-06-20,999\n"
    assert "the lowest is -999" in notices(text)
    assert counted(text, "--species king --value -999=blank") == {"2023-06-20": 999}


def test_thousands_among_semicolons_are_settled_by_the_file_or_asked_about():
    text = "date;count\n2023-06-20;2.146\n"
    assert "--decimal" in refusal(text)
    assert counted(text, "--species king --decimal comma") == {"2023-06-20": 2146}
    assert counted(text + "2023-06-21;12,5\n") == {"2023-06-20": 2146, "2023-06-21": None}


def test_workbook_tells_a_fraction_from_thousands_typed_as_text():
    (row,) = reading(workbook(A=[["date", "count"], ["2023-06-20", 2.146]])).counts
    assert row.estimate == 2.146
    assert "--decimal" in refusal(workbook(A=[["date", "count"], ["2023-06-20", "2.146"]]))


def test_fractional_count_is_an_estimate():
    (row,) = reading("date,count\n2023-06-20,12.5\n").counts
    assert (row.counted, row.status, row.estimate) == (None, None, 12.5)


TYPED = """date,count type,maturity,count
2023-06-19,Counted live,Adult,10
2023-06-19,Counted live,Jack,2
2023-06-19,Counted downstream,Adult,3
2023-06-19,Carcass,Adult,4
2023-06-19,Weir mortality,Adult,1
2023-06-19,Snorkel,Adult,7
2023-06-20,Estimated live,Adult,14
"""


def test_only_upstream_adults_and_jacks_are_counted():
    first, second = reading(TYPED).counts
    assert (first.counted, first.jacks, first.status, first.estimate) == (12, 2, "complete", None)
    assert (second.counted, second.estimate) == (None, 14)


def test_rows_left_out_are_listed_with_totals_and_the_option():
    said = notices(TYPED)
    assert '"Carcass" (1 row, 4 fish)' in said
    assert '"Snorkel" (1 row, 7 fish). --value Snorkel=counted' in said
    options = '--species king --value snorkel=counted --value "Counted downstream=subtract"'
    assert counted(TYPED, options)["2023-06-19"] == 12 + 7 - 3


def test_unknown_species_does_not_block_the_rest():
    text = "date,species,count\n2023-06-19,King Salmon,5\n2023-06-19,KS,3\n2023-06-19,411,1\n"
    text += "2023-06-19,Sockeye - Late Run,2\n2023-06-19,Coho/Chum,9\n2023-06-19,Total,20\n"
    assert by_species(text) == {"chinook": 6, "sockeye": 2}
    assert '"KS" (1 row, 3 fish). --value KS=SPECIES' in notices(text, "")
    assert by_species(text, "--value KS=chinook") == {"chinook": 9, "sockeye": 2}
    assert by_species(text, "--species red") == {"sockeye": 2}


@pytest.mark.parametrize(
    ("headings", "cells", "expected"),
    [
        ("adults,jacks", "10,2", (12, 2)),
        ("adults,jacks,total", "10,2,12", (12, 2)),
        ("Chinook,Chinook jacks", "10,2", (12, 2)),
        ("Chinook,Jacks", "10,2", (12, 2)),
        ("total,jacks", "12,2", (12, 2)),
        ("males,females,jacks", "4,6,2", (12, 2)),
        ("upstream,downstream", "12,3", (12, 0)),
        ("upstream,downstream,net", "15,3,12", (12, 0)),
    ],
)
def test_no_fish_in_several_columns_is_counted_twice(headings, cells, expected):
    (row,) = reading(f"date,{headings}\n2023-06-19,{cells}\n").counts
    assert (row.counted, row.jacks) == expected


@pytest.mark.parametrize(
    "text",
    [
        "date,count,missed\n2023-06-19,10,0\n2023-06-20,4,6\n2023-06-21,,8\n",
        "date,count,estimate\n2023-06-19,10,10\n2023-06-20,4,10\n2023-06-21,,8\n",
        "date,count,estimated\n2023-06-19,10,N\n2023-06-20,4,N\n2023-06-20,6,Y\n2023-06-21,8,Y\n",
    ],
)
def test_day_with_missed_passage_is_partial_and_analyses_get_its_whole(text):
    assert [(row.counted, row.status, row.estimate) for row in reading(text).counts] == [
        (10, "complete", None),
        (4, "partial", 6),
        (None, None, 8),
    ]
    assert list(read_series(source(text)).days.values()) == [10, 10, 8]


def test_series_is_of_one_species_and_has_gaps_where_nothing_whole_is_known():
    text = "date,species,count,status\n2023-06-19,coho,5,complete\n2023-06-20,coho,1,partial\n"
    text += "2023-06-19,pink,7,complete\n"
    with pytest.raises(Refusal, match="holds coho, pink"):
        read_series(source(text))
    series = read_series(source(text), Options(species="silver"))
    assert (series.name, series.days) == ("Coho", {date(2023, 6, 19): 5})


def test_downstream_column_is_taken_off_only_on_request():
    text = "date,up,down\n2023-06-19,12,3\n"
    assert "--column down=subtract" in notices(text)
    assert counted(text, "--species king --column down=subtract") == {"2023-06-19": 9}
