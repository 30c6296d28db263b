import subprocess
import sys

import pytest

from tests.processes import NOT_AS_ROOT, command_line, disk_full_at
from tests.stories import closed_day, count, ids, june

DAY = ("--date", "2023-06-20")


def test_day_from_init_to_report(fieldapp):
    fieldapp("--by", "AB", "init", "--plan", "deshka")
    fieldapp("count", "king", 273, "--date", "2023-06-19")
    fieldapp("count", "chinook", 160, *DAY)
    fieldapp("count", "chinook", -3, *DAY)
    assert "card 1 #1" in fieldapp("sample", "chinook", 785, "f", *DAY).stdout
    fieldapp("water", "900", "--temp", 12, "--stage", 45, *DAY)
    closing = fieldapp("close-day", *DAY, "--comment", "Clear water", "--by", "CD")
    assert "No 18:00 temperature" in closing.stderr
    status = fieldapp.json("status", *DAY, "--json")
    chinook = status["species"]["chinook"]
    assert (status["station"], status["date"], status["conflicts"]) == ("deshka", "2023-06-20", 0)
    assert [chinook[key] for key in ("count", "cumulative", "sampled", "sample_target")] == [
        157,
        430,
        1,
        9,
    ]
    assert [chinook["one_percent"][key] for key in ("streak", "hard_date", "may_end")] == [
        0,
        None,
        False,
    ]
    assert [
        status["species"]["pink"][key] for key in ("count", "sample_target", "one_percent")
    ] == [0, None, None]
    report = fieldapp("report", *DAY).stdout
    for words in ("closed by CD", "273 yesterday / 30", "12 °C, stage 45 cm", "Clear water"):
        assert words in report


def test_entry_is_found_corrected_and_voided(fieldapp, station):
    count(station, june(20), 175)
    identity = fieldapp("entries", *DAY).stdout.split()[0]
    fieldapp("correct", identity, "n=157", "--reason", "swapped digits")
    assert station.day(june(20)).counted("chinook") == 157
    fieldapp("void", identity, "--reason", "wrong day")
    listed = fieldapp("entries", *DAY, "--history").stdout
    assert all(words in listed for words in ("VOID: +157", "+175", "swapped digits", "wrong day"))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("count", "marlin", 3), '"marlin" is not a known species'),
        (("count", "king", "1o4"), '"1o4" is not a whole number'),
        (("count", "king", 3, "--date", "2999-01-01"), "in the future"),
        (("count", "king", 3, "--date", "6/31/2023"), "is not a date"),
        (("sample", "king", 78500, "f"), "Length 78500 is impossible"),
        (("init", "--plan", "situk"), "already holds Deshka River weir"),
        (("init", "--plan", "nowhere.toml"), "neither a preset"),
        (("sync",), "not paired"),
        ((), "need a terminal"),
    ],
)
def test_bad_input_names_its_cause_and_saves_nothing(fieldapp, station, arguments, cause):
    before = ids(station.log)
    assert cause in fieldapp.refused(*arguments)
    assert ids(station.log) == before


def test_command_without_a_station_says_how_to_start(fieldapp, home):
    assert "fieldapp init" in fieldapp.refused("status")
    assert not home.folder.exists()


def test_unlikely_length_from_a_script_is_saved_with_a_notice(fieldapp, station):
    assert "unlikely" in fieldapp("sample", "king", 1500, "m", *DAY).stderr
    assert station.day(june(20)).sampled == {"chinook": 1}


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on file size")
def test_full_disk_is_named_and_nothing_is_half_saved(fieldapp, station):
    before = ids(station.log)
    assert "is full" in fieldapp.refused("count", "king", 3, before=disk_full_at(1024))
    assert ids(station.log) == before
    fieldapp("check")


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX permissions")
def test_read_only_folder_is_named_and_can_still_be_read(fieldapp, station, home):
    closed_day(station, june(20), 5)
    home.folder.chmod(0o555)
    try:
        assert "read-only" in fieldapp.refused("count", "king", 3, before=NOT_AS_ROOT)
        status = fieldapp.json("status", *DAY, "--json", before=NOT_AS_ROOT)
    finally:
        home.folder.chmod(0o755)
    assert status["species"]["chinook"]["count"] == 5


def test_users_text_stays_text(fieldapp, station):
    fieldapp("close-day", *DAY, "--comment", "\x1b[2J[bold]<script>x</script> 🐟")
    text = fieldapp("report", *DAY, env={"PYTHONIOENCODING": "cp1252"}).stdout
    assert "\x1b" not in text
    assert "[2J[bold]<script>x</script> 🐟" in text
    assert "&lt;script&gt;x" in fieldapp("report", *DAY, "--format", "html").stdout


def test_counts_from_several_programs_at_once_all_arrive(station, home):
    line = command_line(home.folder, "count", "king", 1, *DAY)
    running = [subprocess.Popen(line, stdout=subprocess.DEVNULL) for _ in range(5)]
    assert [process.wait() for process in running] == [0] * 5
    assert station.day(june(20)).counted("chinook") == 5


def test_unexpected_error_is_logged_and_is_no_traceback(station, home):
    bug = "import fieldapp.cli.camp.reading as r; r.day_status = None"
    done = subprocess.run(
        command_line(home.folder, "status", before=bug), capture_output=True, encoding="utf-8"
    )
    assert done.returncode == 1
    assert "errors.log" in done.stderr
    assert "Traceback" not in done.stderr
    assert "TypeError" in (home.folder / "errors.log").read_text("utf-8")


def test_heavy_libraries_stay_out_of_status_and_the_first_screen(fieldapp, station):
    heavy = {
        "pandas",
        "numpy",
        "scipy",
        "matplotlib",
        "sqlite_utils",
        "requests",
        "fastapi",
        "plotext",
    }
    spy = "import atexit, sys, fieldapp.tui.app\n"
    spy += "atexit.register(lambda: print(*sys.modules, file=sys.stderr))"
    loaded = set(fieldapp("status", before=spy).stderr.split())
    assert "textual" in loaded
    assert not heavy & loaded
