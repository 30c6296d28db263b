"""Windows' NUL, which passes for a terminal, and its reserved names."""

import pytest

from fieldapp.office.access import laptops
from fieldapp.office.database import Office
from fieldapp.station.home import Home
from fieldapp.station.link import office_link
from fieldapp.station.plan import planning
from fieldapp.station.plan.plan_file import as_toml, read_plan
from schemas.errors import Refusal
from sync.log import Log
from tests.processes import clock_at, command_line
from tests.stories import count, june
from tests.tui.terminal import Terminal, needs_a_terminal

NUL = "import tests.windows; tests.windows.nul_is_a_tty()\n"


def test_script_with_nul_for_input_is_told_what_to_do_and_never_asked(clock, station, fieldapp):
    count(station, june(20), 5)
    said = fieldapp.refused("count", "king", 3, before=NUL + clock_at(clock() - 3 * 86_400))
    assert "Nothing was saved. Give --date" in said
    assert "What is today's date" not in said


def test_password_is_not_asked_of_nul(fieldapp):
    said = fieldapp.refused("office", "add-account", "edna", "--role", "editor", before=NUL)
    assert "A password has from 10" in said
    assert "Password (" not in said


@needs_a_terminal
def test_person_at_a_console_is_still_asked_the_date(clock, station, home):
    count(station, june(20), 5)
    before = NUL + clock_at(clock() - 3 * 86_400)
    with Terminal(command_line(home.folder, "count", "king", 3, before=before)) as terminal:
        terminal.wait_for("What is today's date")
        terminal.type("\n")
        terminal.wait_for("Day 8")


@pytest.mark.parametrize("name", ["aux", "con", "nul", "prn", "com1", "lpt9"])
def test_reserved_name_starts_no_station_at_either_end(name, home, tmp_path):
    with pytest.raises(Refusal, match=f'"{name}" cannot be a new station\'s id: Windows'):
        planning.start_station(home.camp_file, read_plan("deshka") | {"id": name})
    assert not home.folder.exists()
    office = Office(Home(tmp_path / "office"), create=True)
    with pytest.raises(Refusal, match="Windows keeps that name"):
        laptops.add_station(office, name, "http://127.0.0.1:1")
    assert (office.home.office_stations(), laptops.addresses(office)) == ([], {})


@pytest.mark.parametrize("name", ["aux-weir", "conrad", "com10", "falcon"])
def test_name_that_only_resembles_one_is_taken(name, home):
    with planning.start_station(home.camp_file, read_plan("deshka") | {"id": name}) as station:
        assert station.id == name


@pytest.mark.skipif("sys.platform == 'win32'", reason="no such station can exist there")
def test_station_that_already_has_such_a_name_goes_on(office, home, fieldapp, tmp_path):
    Log.create(office.home.station_file("aux"), "aux").close()  # As the release made it.
    office.pair(home, "aux")
    with planning.start_station(home.camp_file, read_plan("deshka") | {"id": "aux"}) as station:
        (file := tmp_path / "aux.toml").write_text(as_toml(station.plan), "utf-8")
    fieldapp("plan", "load", file, "--reason", "Same")
    fieldapp("count", "king", 3)
    office_link.sync_now(home)
    with office.open("aux") as theirs:
        assert theirs.day(theirs.today()).counted("chinook") == 3
