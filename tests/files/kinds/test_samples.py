from datetime import date

import pytest

from fieldapp.files.rows import Scale
from tests.files.made_up import notices, reading, refusal, workbook


def one_fish(headings, cells, options="--species chinook"):
    (row,) = reading(f"date,{headings}\n2023-06-20,{cells}\n", options).samples
    return row


@pytest.mark.parametrize(
    ("written", "sex"),
    [("f", "F"), ("Female", "F"), ("02", "F"), ("2.0", "F"), ("1", "M"), ("MALE", "M"), ("?", "U")],
)
def test_sex_is_a_letter_a_word_or_a_code(written, sex):
    assert one_fish("length,sex", f"785,{written}").fields["sex"] == sex


@pytest.mark.parametrize(
    ("headings", "cells", "length", "kind"),
    [
        ("length", '"1,020"', 1020, "METF"),
        ("Length (cm)", "78.5", 785, "METF"),
        ("Length cm (MEF)", "78.5", 785, "METF"),
        ("FL_mm", "785", 785, "FL"),
        ("Total length (in)", "30", 762, "TL"),
        ("fork length,MEF length", "850,785", 785, "METF"),
        ("length_me_fork,length_me_afin", "785,600", 785, "METF"),
        ("length,meas_type", "785,Tip of snout to fork of tail", 785, "FL"),
        ("length,Length Type Code", "785,02", 785, "METF"),
        ("length,length type", "785,Cleithral arch", 785, "Cleithral arch"),
    ],
)
def test_length_comes_in_mm_and_keeps_its_kind(headings, cells, length, kind):
    assert one_fish(headings, cells).fields == {"length_mm": length, "length_kind": kind}


@pytest.mark.parametrize("headings", ["date,length,sex", "date,length_cm,sex"])
def test_row_of_units_belongs_to_the_headings(headings):
    (row,) = reading(headings + "\n,(cm),\n2023-06-20,78.5,F\n").samples
    assert row.fields["length_mm"] == 785


def test_small_lengths_with_no_unit_are_asked_about():
    assert "--column length=length-cm" in refusal("date,length\n2023-06-20,78.5\n")
    told = one_fish("length", "78.5", "--species king --column length=length-cm")
    assert told.fields["length_mm"] == 785


@pytest.mark.parametrize(
    ("written", "age"),
    [("1.3", "1.3"), ("13", "1.3"), ("03", "0.3"), ("1.0", "1.0"), ("10", "1.0"), ('"1,3"', "1.3"),
     ("1.1000000000000001", "1.1"), ("2.2999999999999998", "2.3"), ("13.0", "1.3")],
)  # fmt: skip
def test_age_is_european_text(written, age):
    assert one_fish("length,age", f"785,{written}").scale == Scale(age=age)


@pytest.mark.parametrize("written", ["3", "E4", "x.3", "1.", ".3", "R", "1.10"])
def test_anything_less_than_an_age_is_a_code_with_a_notice(written):
    assert one_fish("length,age", f"785,{written}").scale == Scale(code=written)
    assert "unreadable-scale code" in notices(f"date,length,age\n2023-06-20,785,{written}\n")


def test_codes_saved_as_floats_stay_codes():
    text = "date,age\n2023-06-20,3.0\n2023-06-20,5.0\n2023-06-20,1.0\n"
    scales = [row.scale for row in reading(text).samples]
    assert scales == [Scale(code="3"), Scale(code="5"), Scale(age="1.0")]


@pytest.mark.parametrize(
    ("cells", "scale"),
    [("1,3", Scale("1.3")), ("0,3", Scale("0.3")), (",3", Scale(code="x.3")), (",", None)],
)
def test_age_in_two_columns_needs_both(cells, scale):
    assert one_fish("length,fw_age,sw_age", f"785,{cells}").scale == scale


def test_workbook_numbers_become_ages_and_tags_keep_their_zeros():
    rows = [["Date", "Length", "Age", "Tag #"], [date(2023, 6, 20), 785, 1.1, "00123"]]
    (row,) = reading(workbook(ASL=rows)).samples
    assert (row.scale.age, row.fields["tag"]) == ("1.1", "00123")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("date,length\n2023-06-20,78500\n", "from 20 to 2,000 mm"),
        ("date,length,sex\n2023-06-20,785,X\n", "--value X=U"),
        ("date,length,age\n2023-06-20,785,785\n", "is not an age"),
        ("date,age\n2023-06-20,42\n2023-06-20,52\n", "--value 42=1.2"),
        ("date,age,count\n2023-06-20,1.3,12\n", "a row for each fish"),
    ],
)
def test_impossible_sample_is_refused(text, cause):
    assert cause in refusal(text)


def test_identical_rows_are_different_fish_and_a_bare_date_is_none():
    text = "date,length,sex\n2023-06-20,785,F\n2023-06-20,785,F\n2023-06-21,NA,NA\n"
    assert len(reading(text).samples) == 2


def test_sheet_of_ages_needs_no_date_or_species():
    rows = reading("Card #,Fish #,Age\n7,1,13\n7,2,\n7,3,E4\nRead by AB\n", "").ages
    assert [row[:3] for row in rows] == [("7", 1, Scale("1.3")), ("7", 3, Scale(code="E4"))]


def test_digit_can_be_declared_an_age_without_touching_the_sex():
    row = one_fish("sex,age", "3,3", "--species chum --value 3=0.3")
    assert (row.fields["sex"], row.scale) == ("U", Scale("0.3"))
