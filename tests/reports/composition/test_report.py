import csv
import io

import openpyxl
import pytest

from fieldapp.analysis.composition.proportions import Design, compose
from fieldapp.reports.composition import report as composition_report
from fieldapp.reports.composition import tables as composition_tables
from fieldapp.reports.composition import words as composition_words
from fieldapp.station.studies.dataset import Dataset
from tests.analysis import published
from tests.analysis.made_up import fish, june

DATASET = Dataset("<b>Made-up $^$ Creek", "Chinook")
PASSAGE = {june(1): 100, june(2): 300}


def test_deshka_2023_matches_the_agencys_program_to_six_digits():
    result = compose(*published.deshka_2023(), Design(ends=[june(19), june(22), june(25)]))
    table = composition_tables.estimates(result)
    ours = list(csv.DictReader(io.StringIO(table.csv())))
    for our, their in zip(
        ours, published.rows("deshka/chinook_2023_asl_expected.csv"), strict=True
    ):
        assert list(our) == list(their)
        if (their["sex"], their["age"]) == ("F", "1.1"):
            assert float(our.pop("mean_length_se")) > 0  # the agency's one blank
        for key, value in our.items():
            if key in ("table", "sex", "age") or not their[key]:
                assert value == their[key]
            else:
                assert float(value) == pytest.approx(float(their[key]), rel=2e-7)
    assert table.notes[0].startswith("* SE of length for female 1.1:")


@pytest.mark.parametrize(
    ("others", "sentence"),
    [
        (fish(1, "F", code="R"), "3 of 4 aged; 1 (25.0%) unreadable."),
        (fish(1, "F"), "3 of 4 aged; 1 (25.0%) unreadable or not yet read."),
        (fish(1, "F", code="R") + fish(1, "M"), "(25.0% of those read); 1 has no reading."),
    ],
)
def test_a_scale_not_read_is_not_called_unreadable(others, sentence):
    result = compose(PASSAGE, fish(1, "FMM", age="1.2") + others, Design())
    assert composition_words.findings(result)[-1].endswith(sentence)


def test_the_page_holds_its_figures_and_keeps_names_as_text():
    samples = fish(1, "FMU", 700, age="1.2") + fish(2, "MM", 500, age="1.1") + fish(2, "F")
    page = composition_report.html(DATASET, compose(PASSAGE, samples, Design(precision=0.07)))
    assert page.count('src="data:image/png') == 4
    assert "&lt;b&gt;Made-up" in page
    assert "NOT met for sex" in page


def test_a_page_with_no_counts_lengths_or_ages_has_tables_only():
    page = composition_report.html(DATASET, compose({}, fish(1, "FMM"), Design()))
    assert "66.7" in page
    assert "<img" not in page


def test_the_workbook_keeps_ages_as_text_and_estimates_as_numbers():
    result = compose(PASSAGE, fish(1, "FMMM", 700, age="1.0"), Design())
    sheet = openpyxl.load_workbook(io.BytesIO(composition_report.xlsx(DATASET, result)))["age"]
    assert [cell.value for cell in sheet[2]][:4] == ["1.0", "Female", 1, 25]
