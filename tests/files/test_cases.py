"""Made-up files in the shapes of public ones that are easy to misread, saved in several ways."""

import csv
import io
import re
from pathlib import Path

import pytest

from fieldapp.files.read import Unclear
from schemas.errors import Refusal
from tests.files.made_up import bring, workbook

CASES = Path(__file__).with_name("cases")


def rewritten(text, order=1, **dialect):
    saved = io.StringIO()
    csv.writer(saved, **dialect).writerows(row[::order] for row in csv.reader(io.StringIO(text)))
    return saved.getvalue()


SAVINGS = {
    "plain": str.encode,
    "excel csv": lambda text: rewritten(text).encode("utf-8-sig"),
    "unicode text": lambda text: rewritten(text, delimiter="\t").encode("utf-16"),
    "semicolons": lambda text: rewritten(text, delimiter=";", quoting=csv.QUOTE_ALL).encode(),
    "columns reversed": lambda text: rewritten(text, order=-1).encode(),
    "workbook": lambda text: workbook(Sheet1=list(csv.reader(io.StringIO(text)))),
}


@pytest.fixture(params=SAVINGS)
def case(request, station):
    def imported(name, options=""):
        text = (CASES / f"{name}.csv").read_text(encoding="utf-8")
        return bring(station, SAVINGS[request.param](text), options, dry_run=True)

    return imported


def totals(outcome):
    fish = {}
    for one in outcome.seasons:
        fish[one.species] = fish.get(one.species, 0) + one.counted
    return fish


def said(outcome):
    return "\n".join(outcome.notices)


def asked(case, *what):
    with pytest.raises(Unclear) as refused:
        case(*what)
    return refused.value


def answers(unclear):
    return {answer.options: answer.gives for one in unclear.asked for answer in one.answers}


def test_second_table_that_is_a_running_sum_is_left_out(case):
    outcome = case("stacked_cumulative", "--species sockeye")
    assert totals(outcome) == {"Sockeye": 78}
    assert "running sum" in outcome.decisions[0]


def test_two_methods_on_the_same_days_are_asked_about(case):
    offered = answers(asked(case, "two_methods_same_fish"))
    for option, fish in (("--counted-by weir", 770), ("--counted-by sonar", 780)):
        assert offered[option].startswith(f"{fish} sockeye")
        assert totals(case("two_methods_same_fish", option)) == {"Sockeye": fish}


def test_minus_one_is_not_a_male(case):
    outcome = case("sex_minus_one")
    sexes = sorted(row.fields.get("sex", "U") for row in outcome.reading.samples)
    assert sexes == ["F", "F", "M", "U", "U"]
    assert '"-1": taken as not sexed' in said(outcome)


def test_dart_headings(case):
    outcome = case("dart_headings")
    assert totals(outcome) == {"Chinook": 900, "Coho": 90, "Sockeye": 3, "Steelhead": 3500}
    assert 'part of "Stlhd": column "WStlhd" (700)' in said(outcome)


def test_part_of_a_column_is_never_advised_and_warned_of_if_asked_for(case):
    outcome = case("subset_column")
    assert totals(outcome)["Steelhead"] == 1500
    assert not [one for one in outcome.notices if "Unclipped" in one and "--column" in one]
    forced = case("subset_column", "--column UnclippedSteelhead=steelhead")
    assert "600 fish may be counted twice" in forced.decisions[0]


def test_first_unknown_column_is_not_offered_as_the_count(case):
    words = str(asked(case, "first_unknown_column"))
    assert "=count" not in words
    assert "109 fish seen" in words


def test_years_above_further_headings(case):
    seasons = case("year_row_three_up", "--species chinook").seasons
    assert {int(one.season): one.counted for one in seasons} == {2020: 30, 2021: 100, 2022: 1000}


def test_repeated_date_heading(case):
    assert [row.counted for row in case("two_date_columns").reading.counts] == [2, 2]


def test_blank_species_among_several_is_listed_and_not_guessed(case):
    outcome = case("blank_species", "--species chinook")
    assert totals(outcome) == {"Chinook": 21}
    assert "1 row, 40 fish" in outcome.decisions[0]
    assert totals(case("blank_species", "--species chinook --value blank=king")) == {"Chinook": 61}


@pytest.mark.parametrize("more", ["", '--column "Adipose Fin Present (Y/N)=adipose clip"'])
def test_fin_that_is_present_was_not_clipped(case, more):
    samples = case("adipose_present", f"--species chinook {more}").reading.samples
    assert sum(bool(row.fields.get("adipose_clip")) for row in samples) == 1


def test_code_written_like_an_age(case):
    assert "--value 3.0=3" in case("code_written_as_3.0", "--species chinook").decisions[0]
    samples = case("code_written_as_3.0", "--species chinook --value 3.0=3").reading.samples
    assert [row.scale.code for row in samples].count("3") == 2


def test_undated_rows_can_be_skipped(case):
    assert answers(asked(case, "undated_old_seasons"))["--skip-faulty"].startswith("3 samples")
    outcome = case("undated_old_seasons", "--skip-faulty")
    assert len(outcome.reading.samples) == 3
    assert re.findall(r"(?:line|row) ([0-9]+):", said(outcome)) == ["5", "6", "7"]


def test_impossible_temperature_can_be_skipped(case):
    assert "--skip-faulty" in answers(asked(case, "one_impossible_temp"))
    assert len(case("one_impossible_temp", "--skip-faulty").reading.water) == 4


def test_row_that_is_left_out_stops_nothing(case):
    assert len(case("bad_length_other_species", "--species chinook").reading.samples) == 4


def test_species_that_no_catalogue_has_is_added_with_its_fish(case, station):
    assert "--new-species Glimmerfin" in str(asked(case, "unknown_species"))
    assert totals(case("unknown_species", "--new-species Glimmerfin")) == {"Glimmerfin": 1433}
    with pytest.raises(Refusal):
        station.plan.find_species("glimmerfin")
    text = (CASES / "unknown_species.csv").read_bytes()
    bring(station, text, "--new-species Glimmerfin")
    assert station.season(2023).cumulative(station.plan.find_species("Glimmerfins")) == 1433
    assert bring(station, text, "").effect[0] == "Nothing to add."


def test_juveniles_are_listed_with_advice_that_adds_them(case):
    outcome = case("life_stage")
    assert totals(outcome) == {"Chinook": 200}
    advice = " ".join(re.findall(r"--value \S+", outcome.decisions[0]))
    assert "juveniles: 30 fish" in outcome.decisions[0]
    assert totals(case("life_stage", advice)) == {"Chinook": 230}
