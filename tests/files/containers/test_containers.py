import io
import json
import zipfile
from datetime import date, datetime

import openpyxl
import pytest
import xlwt

from fieldapp.files.containers.source import MAX_BYTES, Source
from schemas.errors import Refusal
from tests.files.made_up import counted, notices, reading, refusal, workbook

CLEAN = "date,count,note\n2023-06-19,273,café\n2023-06-20,2146,\n"
COUNTS = {"2023-06-19": 273, "2023-06-20": 2146}
ROWS = [["Date", "Count"], [date(2023, 6, 19), 273], [datetime(2023, 6, 20), 2146.0]]


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]
)
def test_any_encoding_and_line_end_gives_the_same_counts(encoding, ending):
    assert counted(CLEAN.replace("\n", ending).encode(encoding)) == COUNTS


@pytest.mark.parametrize(
    "text",
    [
        "date\tcount\n2023-06-19\t273\n2023-06-20\t2,146\n",
        "sep=;\ndate;count\n2023-06-19;273,0\n2023-06-20;2.146,0\n",
        "date count\n2023-06-19 273\n2023-06-20 2,146\n",
        "  Obs Date      Daily Count\n  19 Jun 2023   273\n  20 Jun 2023   2,146\n",
        '"date" "count"\n"1" "2023-06-19" 273\n"2" "2023-06-20" 2146\n',
        'date, count,\n2023-06-19, 273,\n2023-06-20, "2,146",\n,,\n',
        "```csv\ndate|count\n2023-06-19|273\n2023-06-20|2146\n```\n",
    ],
)
def test_any_separator_gives_the_same_counts(text):
    assert counted(text) == COUNTS


def test_windows_letters_survive_in_a_file_that_is_partly_utf8():
    data = "date,length,note\n2023-06-19,700,é\n".encode() + b"2023-06-19,710,\xe9\n"
    assert [row.fields["note"] for row in reading(data).samples] == ["é", "é"]


def test_another_code_page_keeps_its_counts_and_says_that_its_text_is_in_doubt():
    data = CLEAN.replace("café", "медведь").encode("cp1251")
    assert counted(data) == COUNTS
    assert "Line 2 is not UTF-8" in notices(data)
    assert "UTF-8" not in notices(CLEAN.encode("cp1252"))


def test_fish_counts_json_is_read_with_its_blank_as_not_counted():
    days = [["June, 19 2023 00:00:00", 273, 410], ["June, 20 2023 00:00:00", 2146, 410]]
    days.append(["June, 21 2023 00:00:00", None, 410])
    export = json.dumps({"COLUMNS": ["COUNTDATE", "FISHCOUNT", "SPECIESID"], "DATA": days})
    assert counted(export, "") == COUNTS


def test_first_sheet_with_data_is_read_and_named():
    book = workbook(About=[["Made-up counts"]], Daily=ROWS, Later=[ROWS[0], ["2024-07-01", 9]])
    assert counted(book) == COUNTS
    assert 'Read sheet "Daily"' in notices(book)
    assert '"Later"' in notices(book)
    assert counted(book, "--species coho --sheet later") == {"2024-07-01": 9}
    assert counted(book, "--species coho --sheet 3") == {"2024-07-01": 9}
    assert 'It has "About", "Daily", "Later"' in refusal(book, "--sheet nope")


def test_old_xls_is_read_whatever_it_is_called():
    book = xlwt.Workbook()
    sheet = book.add_sheet("Counts")
    for r, row in enumerate(ROWS):
        sheet.write(r + 2, 1, row[0], xlwt.easyxf(num_format_str="M/D/YY"))
        sheet.write(r + 2, 2, row[1])
    saved = io.BytesIO()
    book.save(saved)
    assert counted(saved.getvalue(), name="counts.csv") == COUNTS


def test_date_merged_over_rows_belongs_to_each():
    rows = [["Date", "Count"], [date(2023, 6, 19), 200], [None, 73], [date(2023, 6, 20), 2146]]
    assert counted(workbook(merged=["A2:A3"], Daily=rows)) == COUNTS


def test_error_in_a_workbooks_count_is_a_fault_as_it_is_in_the_same_sheet_saved_as_csv():
    rows = [["date", "count"], ["2023-06-19", 273], ["2023-06-20", "#REF!"]]
    fault = '3: "#REF!" in column "count" is not a number'
    assert fault in refusal(workbook(Notes=[["#NAME?"]], Weir=rows))
    assert fault in refusal("\n".join(f"{day},{fish}" for day, fish in rows))


def test_errors_beside_the_counts_do_no_harm_and_not_available_is_a_blank():
    rows = [["date", "count", "% of goal"], ["2023-06-19", 273, "#DIV/0!"]]
    rows += [["2023-06-20", "#N/A", "#N/A"], ["Total", "#N/A", "#DIV/0!"]]
    assert counted(workbook(Weir=rows)) == counted("date,count\n2023-06-19,273\n2023-06-20,\n")


def test_workbook_fault_names_sheet_and_row():
    book = workbook(Daily=[["Title"], [], *ROWS, [date(2023, 6, 21), "1o4"]])
    assert 'a.xlsx sheet "Daily" row 6: "1o4" in column "Count"' in refusal(book, name="a.xlsx")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "is empty"),
        (b"date,count\n", "no rows of data"),
        (b"%PDF-1.4 ...", "not text or a workbook"),
        (bytes(range(256)) * 20, "not text or a workbook"),
        (b"<html><table></table></html>", "web page"),
        (b'{"COLUMNS": [', "not valid JSON"),
        (b"[" * 100_000, "not a Fish Counts export"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        (b"a,b\n1,2\n", "no table with a column of dates"),
        (b'date,count,note\n2023-06-19,1,"high\n2023-06-20,2,\n', "line 2: a quotation mark"),
        (b"date,count\n2023-06-19,1\n2023-06-20,2,146\n", 'line 3: "2023-06-20,2,146" has 3'),
        (b"date coho pink\n2023-06-19 1 2\n2023-06-20 3\n", "Write NA in empty cells"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_unusable_file_is_refused_with_its_cause(data, cause):
    assert cause in refusal(data, "--species coho")


def test_file_over_the_size_limit_is_refused(tmp_path):
    path = tmp_path / "huge.csv"
    with path.open("wb") as file:
        file.truncate(MAX_BYTES + 1)
    with pytest.raises(Refusal, match="over the limit of 64 MB"):
        Source.at(path)


def test_workbook_that_unpacks_past_the_limit_is_refused():
    saved = io.BytesIO(workbook(Daily=ROWS))
    with (
        zipfile.ZipFile(saved, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as package,
        package.open("xl/padding.xml", "w") as part,
    ):
        for _ in range(257):
            part.write(bytes(1_000_000))
    assert "256 MB when unpacked" in refusal(saved.getvalue())


def test_stray_cell_in_the_far_corner_is_refused_before_it_fills_memory():
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = "date", 1
    saved = io.BytesIO()
    book.save(saved)
    assert "over the limit of 1,000 columns" in refusal(saved.getvalue())


def test_missing_file_and_folder_are_named(tmp_path):
    with pytest.raises(Refusal, match="There is no file"):
        Source.at(tmp_path / "none.csv")
    with pytest.raises(Refusal, match="is a folder"):
        Source.at(tmp_path)
