"""Other shapes of the faults in `cases/`. Made up."""

import pytest

from fieldapp.files.read import Unclear
from tests.files.made_up import bring, by_species, counted, notices, reading, refusal, workbook


def days(*columns):
    rows = zip(*columns, strict=True)
    return "".join(f"2023-07-{n:02},{','.join(map(str, r))}\n" for n, r in enumerate(rows, 1))


def test_running_sum_is_known_by_its_values_whatever_it_is_called():
    text = "date,sockeye,reds\n" + days([5, 0, 7, 3, 9], [5, 5, 12, 15, 24])
    assert by_species(text) == {"sockeye": 24}
    assert "running sum" in notices(text, "")


def test_ladders_add_up_unasked_with_their_subtotals():
    text = "date,ladder,count\n" + days(["North"] * 3, [1, 2, 3]) + days(["South"] * 3, [40, 0, 20])
    assert sum(counted(text).values()) == 66
    assert '"North" 6, "South" 60' in notices(text)


def test_methods_that_take_turns_are_not_asked_about():
    text = "date,method,count\n" + days(["weir", "weir", "sonar", "sonar"], [1, 2, 3, 4])
    assert sum(counted(text).values()) == 10


def test_every_number_that_is_not_read_is_listed_with_its_total(station):
    outcome = bring(station, "date,count,walleye\n" + days([1, 2], [30, 40]), dry_run=True)
    assert '"walleye" (total 70)' in outcome.notices[-1]
    (decision,) = outcome.decisions
    assert "walleye" in decision


def test_all_questions_come_in_one_round():
    text = "date,site,count\n6/7/2023,Upper,5\n6/7/2023,Lower,7\n6/8/2023,Upper,1o\n"
    with pytest.raises(Unclear) as refused:
        reading(text, "")
    words = str(refused.value)
    assert all(part in words for part in ("--location", "--date-order", "--species"))


def test_column_is_named_by_its_letter():
    assert counted("date,x,x\n2023-06-19,1,20\n", "--species king --column C=count") == {
        "2023-06-19": 20
    }


def test_other_sheets_are_tried_when_the_first_fails():
    book = workbook(
        Crew=[["date", "who"], ["2023-06-19", "AB"]], Fish=[["date", "count"], ["2023-06-19", 8]]
    )
    assert "--sheet Fish gives 8 chinook" in refusal(book, "--species king --sheet Crew")


def test_unit_in_the_cell_and_length_code_7():
    (fish,) = reading("date,length,length type\n2023-06-19,79 cm,7\n").samples
    assert (fish.fields["length_mm"], fish.fields.get("length_kind", "METF")) == (790, "METF")


def test_row_for_each_kind_of_measurement():
    text = "date,parameter,value\n" + days(["water temp C"] * 2, [9.5, 10])
    water = reading(text + days(["stage cm"] * 2, [41, 43]), "").water
    assert [(row.temp_c, row.stage_cm) for row in water] == [(9.5, 41), (10, 43)]


def test_ages_without_a_sample_can_be_skipped(station):
    bring(station, "date,length,card,position\n2023-06-19,790,1,1\n")
    ages = "card,position,age\n1,1,1.3\n1,2,1.4\n"
    with pytest.raises(Unclear, match=r"(?s)line 3: .*--skip-faulty gives the rest"):
        bring(station, ages)
    outcome = bring(station, ages, "--skip-faulty")
    assert outcome.effect == ["Added 1 scale reading."]
    assert "line 3: the station has no sample" in outcome.decisions[1]


@pytest.mark.parametrize(
    ("codes", "fish", "jacks"),
    [(["411"], 5, 0), (["411", "412"], 10, 0), (["410", "411"], 10, 5)],
)
def test_code_411_is_the_early_run_unless_it_stands_beside_adults(codes, fish, jacks):
    text = "date,species,count\n" + "".join(f"2023-06-19,{code},5\n" for code in codes)
    (row,) = reading(text, "").counts
    assert (row.species, row.counted, row.jacks) == ("chinook", fish, jacks)


def test_species_have_several_codes():
    codes = [421, 422, 561, 560, 531, 530, 521]
    assert by_species("date,species code,count\n" + days(codes, [1] * 7)) == {
        "sockeye": 2, "cutthroat": 2, "dolly": 2, "char": 1
    }  # fmt: skip


def test_blank_row_among_two_methods_starts_no_table():
    weir, sonar = days([4, 2, 1], ["weir"] * 3), days([5, 3, 1], ["sonar"] * 3)
    text = "date,count,method\n" + weir.replace("\n", "\n\n", 1) + sonar
    assert sum(counted(text, "--species king --method weir").values()) == 7


def test_steady_column_beside_single_fish_is_no_running_sum():
    text = "date,pink,coho\n" + days([60] * 12, [1, 0] * 6)
    assert by_species(text) == {"pink": 720, "coho": 6}
