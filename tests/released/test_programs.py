"""A program written against the release keeps working, on files that the release wrote."""

import csv
import io
import json
import shutil
import subprocess
import sys

import openpyxl
import pytest

from tests.analysis.forecast.made_up import as_csv, river, season
from tests.office.staff import Visitor
from tests.processes import Command, RunningOffice, clock_at
from tests.released import scripts
from tests.stories import FakeClock, june

NOON = clock_at(FakeClock("2023-06-21 12:00")())
DAY = ("--date", "2023-06-20")


def ask(python, script, *arguments):
    done = subprocess.run([python, "-I", "-c", script, *arguments], capture_output=True, check=True)
    return json.loads(done.stdout)


def still_holds(old, new, where="the result"):
    """Keys may have been added. Sentences for people are not promised, but lists of them are."""
    if isinstance(old, dict):
        assert old.keys() <= new.keys(), where
        for key in old:
            still_holds(old[key], new[key], f"{where}.{key}")
    elif where.endswith((".forecast", ".attention", ".notices")):
        assert isinstance(new, list), where
    elif isinstance(old, list):
        assert len(old) == len(new), where
        for place, pair in enumerate(zip(old, new, strict=True)):
            still_holds(*pair, f"{where}[{place}]")
    else:
        assert new == (pytest.approx(old) if isinstance(old, float) else old), where


def test_every_command_and_option_is_still_there_and_nothing_new_is_required(old_python):
    old, new = (ask(python, scripts.SURFACE) for python in (old_python, sys.executable))
    assert len(old) > 45
    for command, options in old.items():
        for name, was in options.items():
            now = new[command][name]
            assert now["required"] <= was["required"] and now["takes"] == was["takes"], (
                command,
                name,
            )
            assert set(was["choices"]) <= set(now["choices"]) or not now["choices"], (command, name)
        arguments = [
            [name for name, one in side.items() if one["argument"]]
            for side in (options, new[command])
        ]
        assert arguments[1][: len(arguments[0])] == arguments[0], command
        assert not [
            name for name, one in new[command].items() if one["required"] and name not in options
        ]


def test_every_route_is_still_there(old_python, tmp_path):
    old, new = (ask(python, scripts.ROUTES, tmp_path) for python in (old_python, sys.executable))
    assert len(old) > 45
    assert set(old) <= set(new)


def test_office_that_the_release_filled_opens_whole_and_gives_scripts_the_same(
    old_python, tmp_path
):
    old = Command(tmp_path / "old", old_python)
    counts, fish = tmp_path / "counts.csv", tmp_path / "fish.csv"
    so_far = {day: n for day, n in season(2023, 3_000).items() if day < june(20)}
    counts.write_text(as_csv(river(range(2017, 2023), size=6_000) | so_far, "chinook"), "utf-8")
    rows = (
        f"{june(10 + n % 9)},king,{'FM'[n % 2]},{600 + 5 * n},1.{2 + n % 3}\n" for n in range(40)
    )
    fish.write_text("date,species,sex,length,age\n" + "".join(rows), "utf-8")
    old("office", "add-station", "deshka", "--url", "http://127.0.0.1:1", "--plan", "deshka")
    token = old("office", "add-token", "script").stdout.split()[-1]
    for step in (
        ("import", counts),
        ("import", fish),
        ("count", "king", 157, *DAY),
        ("water", "09:00", "--temp", 12, *DAY),
        ("close-day", "--comment", "Bear; 12 °C", *DAY),
        ("plan", "set", "species.chinook.one_percent.hard_day=206", "--reason", "made up"),
        ("backup",),
    ):
        old("--station", "deshka", *step, before=NOON)
    new = Command(shutil.copytree(old.folder, tmp_path / "new"))

    def both(*arguments):
        return [one("--station", "deshka", *arguments, before=NOON).stdout for one in (old, new)]

    for asked in (
        ("status", "--json", *DAY),
        ("report", "--format", "json", *DAY),
        ("forecast", "--json", *DAY),
        ("hard-date", "--json"),
    ):
        still_holds(*map(json.loads, both(*asked)), asked[0])
    for asked in (("export", "counts", "--all"), ("export", "samples"), ("asl", "--csv")):
        tables = [list(csv.DictReader(io.StringIO(text))) for text in both(*asked)]
        assert tables[0]
        still_holds(*tables, asked[1])
    for asked in (
        ("entries", "--history", *DAY),
        ("plan",),
        ("report", "--format", "message", *DAY),
    ):
        assert len(set(both(*asked))) == 1, asked
    assert len({text.rpartition(":")[2] for text in both("check")}) == 1
    assert "0 entries restored" in new("restore").stdout

    sheets, replies = [], []
    api = "/api/v1/stations"
    for command in (old, new):
        book = command.folder / "worksheet.xlsx"
        command("--station", "deshka", "export", "worksheet", "--output", book, before=NOON)
        headings, *days = openpyxl.load_workbook(book).worksheets[0].values
        sheets.append([dict(zip(headings, day, strict=True)) for day in days])
        with RunningOffice(command.folder, command.python) as office:
            office.start(before=NOON)
            paths = (
                "",
                "/deshka/counts?season=2023",
                "/deshka/samples",
                "/deshka/reports/2023-06-20",
            )
            script, key = Visitor(office.url), {"Authorization": f"Bearer {token}"}
            replies.append(
                {path: script.get(api + path, headers=key).response.json() for path in paths}
            )
    assert replies[0]["/deshka/samples"]
    still_holds(*sheets, "worksheet")
    still_holds(*replies, "api")
