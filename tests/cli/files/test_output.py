"""`--output` writes the bytes itself, so that no shell re-encodes them."""

import csv
import json
import os
import re
import stat
from urllib.parse import unquote_to_bytes

import pytest

from fieldapp.reports.pages import environment
from fieldapp.reports.tables import Column, Table
from fieldapp.station.plan.planning import change_plan
from tests.analysis.made_up import enter_counts, enter_fish, fish, june
from tests.test_docs import commands, options

DAY = ("--date", "2023-06-20")
MARK = b"\xef\xbb\xbf"


def test_whatever_prints_json_csv_or_a_plan_can_write_it():
    known = dict(commands())
    printing = {name for name in known if options(known[name]) & {"--json", "--csv", "--format"}}
    printing |= {name for name in known if name.startswith("export ")} | {"plan"}
    assert {"status", "report", "asl", "export counts", "tag-forecast"} < printing
    assert [name for name in printing if "--output" not in options(known[name])] == []
    assert [name for name in known if re.search(r" > \S+\.", known[name].help or "")] == []


def test_report_is_written_as_it_would_be_printed(fieldapp, station, tmp_path):
    fieldapp("water", "09:00", "--temp", 12, *DAY)
    done = fieldapp("report", *DAY, "--output", file := tmp_path / "new" / "report.txt")
    assert (done.stdout, done.stderr) == ("", f"Wrote {file}\n")
    assert file.read_bytes() == fieldapp("report", *DAY).stdout.encode()
    assert b"12 \xc2\xb0C" in file.read_bytes()


def test_plan_with_accents_goes_out_and_comes_back_unchanged(fieldapp, station, tmp_path):
    change_plan(station, {"name": "Rivière à l’Ours, 61°N"}, "Renamed")
    fieldapp("plan", "--output", file := tmp_path / "plan.toml")
    assert "Rivière à l’Ours, 61°N".encode() in file.read_bytes()
    assert "Changed 0 settings" in fieldapp("plan", "load", file, "--reason", "Same").stdout
    change = ("set", "auto_sync=false", "--reason", "Metered")
    assert "does not go with `set`" in fieldapp.refused("plan", "--output", file, *change)


def test_csv_with_accents_is_marked_for_excel_in_a_file_but_not_on_standard_output(
    fieldapp, station, tmp_path
):
    fieldapp("sample", "king", 785, "f", "--note", "Zoë saw 12°", *DAY)
    fieldapp("export", "samples", "--output", file := tmp_path / "samples.csv")
    printed = fieldapp("export", "samples").stdout
    assert printed.startswith("date,")
    assert file.read_bytes() == MARK + printed.encode()
    assert [row["note"] for row in csv.DictReader(printed.splitlines())] == ["Zoë saw 12°"]


def test_analyses_write_their_csv_and_json(fieldapp, clock, station, tmp_path):
    enter_counts(station, {june(1): 100})
    enter_fish(station, fish(1, "FFFM", 700))
    assert not fieldapp("asl", "--csv", "--output", file := tmp_path / "asl.csv").stdout
    assert file.read_text("utf-8-sig") == fieldapp("asl", "--csv").stdout
    fieldapp("status", "--json", "--output", file := tmp_path / "status.json")
    assert json.loads(file.read_bytes())["station"] == "deshka"


def test_tables_of_a_report_are_marked_for_excel_only_if_they_need_it():
    def table(word):
        return Table("t", "Caption", [Column("place", "Place")], [[word]])

    assert table("Deshka").csv_file().endswith(b"\nDeshka\n")
    assert not table("Deshka").csv_file().startswith(MARK)
    link = environment().get_template("parts.html").module.csv_link(table("Rivière"))
    saved = unquote_to_bytes(re.search(r'utf-8,([^"]*)', link)[1])
    assert saved == table("Rivière").csv_file()
    assert saved.startswith(MARK)
    assert saved.endswith("\nRivière\n".encode())


def test_slip_overwrites_nothing(fieldapp, station, home, tmp_path):
    (counts := tmp_path / "counts.csv").write_text("date,count\n2023-06-20,157\n", "utf-8")
    home.pairing_file.write_text("{}", "utf-8")
    before = [file.read_bytes() for file in (counts, home.camp_file, home.pairing_file)]
    assert "database" in fieldapp.refused("report", "--output", home.camp_file)
    assert "key" in fieldapp.refused("plan", "--output", home.pairing_file)
    assert "named twice" in fieldapp.refused("composite", counts, "--output", counts)
    assert "named twice" in fieldapp.refused("hard-date", counts, "--output", counts)
    assert "ten" in fieldapp.refused("export", "counts", "--species", "ten", "--output", counts)
    assert [file.read_bytes() for file in (counts, home.camp_file, home.pairing_file)] == before
    assert ".csv" in fieldapp.refused("export", "counts", "--output", tmp_path / "counts.xlsx")


@pytest.mark.skipif(os.name != "posix", reason="needs a named pipe")
def test_pipe_is_written_to_and_not_replaced(fieldapp, station, tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with os.fdopen(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        fieldapp("export", "counts", "--output", pipe)
        assert reader.read() == b"date,count,species,year\n"
    assert stat.S_ISFIFO(pipe.stat().st_mode)
