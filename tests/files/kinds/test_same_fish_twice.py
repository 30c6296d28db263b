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
    assert sum(counted(text, "--species king --counted-by weir").values()) == 7


def test_steady_column_beside_single_fish_is_no_running_sum():
    text = "date,pink,coho\n" + days([60] * 12, [1, 0] * 6)
    assert by_species(text) == {"pink": 720, "coho": 6}


FEW, SOME, MANY = [4, 10, 5, 9], [12, 38, 27, 55], [10, 40, 25, 60]
SUMS = [10, 50, 75, 135]


def labelled(heading, **series):
    rows = (days([label] * len(fish), fish).splitlines() for label, fish in series.items())
    by_day = (row for day in zip(*rows, strict=True) for row in day)
    return "\n".join([f"date,{heading},coho", *by_day, ""])


@pytest.mark.parametrize(
    ("headings", "fish"),
    [
        ("adult males,females,jacks", 295),
        ("large males,females,small males", 295),
        ("hatchery male,hatchery female,wild", 295),
        ("males,females,wild", 267),
        ("clipped,,wild", 163),
        ("adults,,females", 135),
        ("total,,wild", 135),
        ("day,,night", 163),
    ],
)
def test_columns_add_up_only_if_no_fish_can_be_in_two(headings, fish):
    given = {
        f"coho {h}": n for h, n in zip(headings.split(","), (MANY, SOME, FEW), strict=True) if h
    }
    assert by_species(f"date,{','.join(given)}\n" + days(*given.values())) == {"coho": fish}


@pytest.mark.parametrize("headings", ["weir adults,sonar adults", "females,wild"])
def test_columns_that_may_hold_the_same_fish_are_asked_about(headings):
    words = refusal(f"date,{headings}\n" + days(MANY, SOME))
    assert "gives 135 chinook" in words
    assert "gives 132 chinook" in words


@pytest.mark.parametrize(
    "series",
    [
        {"Daily": MANY, "Cumulative": SUMS},
        {"Daily": MANY[::-1], "So far": SUMS[::-1]},
        {"Passage": MANY, "Harvest": FEW},
        {"All": MANY, "Wild": FEW},
    ],
)
def test_rows_that_are_no_further_passage_are_left_out(series):
    assert by_species(labelled("series", **series)) == {"coho": 135}


def test_two_counts_of_the_same_fish_are_noticed_under_any_heading():
    assert "--counted-by Fence gives 135" in refusal(labelled("source", Fence=MANY, ARIS=SOME), "")
    assert "nearly the same counts" in notices(labelled("who", Ann=MANY, Bo=SOME), "")


def test_two_methods_at_two_ladders_add_up():
    rows = days(["North"] * 4, ["video"] * 4, MANY) + days(["South"] * 4, ["visual"] * 4, SOME)
    assert by_species("date,ladder,method,coho\n" + rows) == {"coho": 267}


@pytest.mark.parametrize("title", ["{}", "Coho {}"])
def test_table_for_each_season(title):
    text = "".join(
        f"{title.format(y)}\ndate,coho\n1-Jul,{n}\n2-Jul,1\n\n" for y, n in ((2021, 5), (2022, 7))
    )
    assert counted(text, "") == {"2021-07-01": 5, "2021-07-02": 1, "2022-07-01": 7, "2022-07-02": 1}


def test_heading_repeated_with_its_columns_swapped():
    text = "date,pink,coho\n2023-07-01,100,1\ndate,coho,pink\n2023-07-02,2,200\n"
    assert by_species(text) == {"pink": 300, "coho": 3}


def test_running_sum_is_never_offered_as_the_count():
    words = refusal("date,ke,acke\n" + days(MANY, SUMS))
    assert "--column ke=count gives 135" in words
    assert "acke=count" not in words


def test_total_that_rests_on_another_answer_says_so():
    words = refusal(labelled("site", Weir=MANY, Sonar=SOME), "")
    assert (
        "--location all gives 135 coho, 2023-07-01 to 2023-07-04 (with --counted-by Weir)" in words
    )


def test_column_of_units():
    samples = reading("date,length,units\n2023-06-19,30,in\n2023-06-19,70,cm\n").samples
    assert [one.fields["length_mm"] for one in samples] == [762, 700]


def test_labels_under_a_heading_that_sounds_like_a_count():
    assert by_species(labelled("Daily/Cum", Daily=MANY, Cum=SUMS)) == {"coho": 135}


def test_part_that_is_larger_than_its_whole_is_not_called_one():
    text = "date,coho,hatchery coho\n" + days(FEW, MANY)
    advice = notices(text, "").partition("making 163, add ")[2]
    assert by_species(text, advice) == {"coho": 163}
