import pytest

from fieldapp.station.home import Home
from fieldapp.station.link.office_link import take_bundle
from fieldapp.station.plan.plan_file import read_plan
from fieldapp.station.plan.planning import start_station
from schemas.errors import Refusal
from sync.bundle import pack_bundle, write_bundle
from tests.processes import Command
from tests.stories import closed_day, count, ids, june


def test_stick_carries_entries_both_ways_and_twice_is_harmless(fieldapp, station, tmp_path):
    office, stick = Command(tmp_path / "office"), tmp_path / "stick.bundle"
    office("office", "add-station", "deshka", "--url", "http://127.0.0.1:1")
    closed_day(station, june(20), 157)
    fieldapp("bundle", "write", stick)
    office("bundle", "read", stick)
    assert "; 0 new" in office("bundle", "read", stick).stdout
    assert "157" in (office.folder / "reports/deshka/2023-06-20.txt").read_text("utf-8")
    assert station.unsent() > 0  # Writing a bundle proves nothing: the stick may fall in the river.

    office("--station", "deshka", "count", "king", 4, "--date", "2023-06-19")
    office("--station", "deshka", "bundle", "write", stick)
    assert "; 1 new" in fieldapp("bundle", "read", stick).stdout
    with Home(office.folder).open("deshka") as theirs:
        assert ids(theirs.log) == ids(station.log)
    assert station.unsent() == 0


def test_bundle_starts_a_laptop_from_an_empty_folder(station, tmp_path):
    count(station, june(20), 157)
    count(station, june(20).replace(year=2022), 9)
    write_bundle(station.log, tmp_path / "b", from_office=False, years=[2023])
    take_bundle(Home(tmp_path / "new"), tmp_path / "b")
    with Home(tmp_path / "new").open() as new:
        assert (new.plan, new.years()) == (station.plan, [2023])


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda data: data[:-30], "cut short"),
        (lambda data: data[:400] + bytes([data[400] ^ 4]) + data[401:], "damaged"),
        (lambda data: data + b"\0" * 512, "after its end"),
        (lambda data: b"", "not a bundle"),
        (lambda data: b"date,count\n", "not a bundle"),
        (lambda data: data.replace(b"bundle 1", b"bundle 2", 1), "newer fieldapp"),
    ],
)
def test_damaged_bundle_is_refused_whole(station, tmp_path, spoil, cause):
    count(station, june(20), 157)
    (tmp_path / "b").write_bytes(spoil(pack_bundle(station.log, from_office=False)[0]))
    with pytest.raises(Refusal, match=cause):
        take_bundle(Home(tmp_path / "new"), tmp_path / "b")
    assert not (tmp_path / "new").exists()


def test_another_stations_bundle_is_refused_whole(station, home, tmp_path):
    with start_station(tmp_path / "situk" / "station.db", read_plan("situk")) as other:
        write_bundle(other.log, tmp_path / "b", from_office=False)
    before = ids(station.log)
    with pytest.raises(Refusal, match="from the station 'situk'"):
        take_bundle(home, tmp_path / "b")
    assert ids(station.log) == before


def test_bundle_is_not_written_over_another_kind_of_file(fieldapp, station, home):
    assert "is not a bundle" in fieldapp.refused("bundle", "write", home.camp_file)
    fieldapp("check")
