"""Stations, laptops, text messages and bundles, from the pages."""

import re

import pytest

from fieldapp.office.access.certificate import certificate_file, fingerprint
from fieldapp.reports.daily.report import daily_report
from fieldapp.station.entering.notes import unread_notes
from fieldapp.station.link import office_link
from fieldapp.station.plan.plan_file import as_toml
from sync.bundle import pack_bundle
from sync.failures import NotPaired
from sync.pairing import read_code
from tests.stories import closed_day, june


def code_on(page):
    return re.search(r"FA1-\w+", page.words)[0]


def test_station_is_added_paired_and_revoked(served, editor, home):
    office_link.pair(home, code_on(editor.submit("/stations", "add", plan="deshka")))
    office_link.sync_now(home)
    with home.open() as camp:
        assert camp.plan.name == "Deshka River weir"
    assert "Revoked" in editor.submit("/stations", "/laptops/revoke").words
    with pytest.raises(NotPaired):
        office_link.sync_now(home)
    office_link.pair(home, code_on(editor.submit("/laptops/pair?station=deshka", "pair")))
    office_link.sync_now(home)


def test_code_pins_the_offices_certificate_unless_an_authority_vouches(served, editor):
    typed = {"station": "one", "url": "https://office.example.org"}
    pinned = read_code(code_on(editor.submit("/stations", "add", **typed)))
    assert pinned.pin == fingerprint(certificate_file(served.home.folder))
    page = editor.submit("/laptops/pair?station=one", "pair", certificate="authority")
    assert read_code(code_on(page)).pin == ""
    assert editor.get("/laptops/pair?station=one").form("pair")["certificate"] == "authority"


def test_plan_file_is_read_however_notepad_saved_it(served, editor, station):
    text = as_toml(station.plan).replace("\n", "\r\n")
    bad = editor.submit("/stations", "add", files={"file": ("mine.toml", b"id = ")})
    assert (bad.at_fault, "mine.toml: not a TOML plan" in bad.words) == (["file"], True)
    editor.submit("/stations", "add", files={"file": ("mine.toml", text.encode("utf-16"))})
    with served.home.open("deshka") as ours:
        assert ours.plan == station.plan


def test_bad_station_is_not_added(served, deshka, editor):
    for typed, field in (
        ({"station": "../x"}, "station"),
        ({"station": "deshka"}, "station"),
        ({"station": "other", "plan": "situk"}, "station"),
        ({"station": "other", "url": "office"}, "url"),
        ({"station": "other", "plan": "file"}, "file"),
    ):
        page = editor.submit("/stations", "add", **typed)
        assert (page.at_fault, served.home.office_stations()) == ([field], ["deshka"])
        assert typed.items() <= page.form("add").items()


def test_pasted_message_is_provisional_and_a_mistyped_one_comes_back(
    clock, deshka, station, editor
):
    closed_day(station, june(19), 157)
    (text,) = daily_report(station, june(19)).as_messages()
    page = editor.submit("/inbox", "message", text=text.replace("157", "175"))
    assert (page.at_fault, page.form("message")["text"]) == (["text"], text.replace("157", "175"))
    assert "taken in as provisional" in editor.submit("/inbox", "message", text=text).words
    words = editor.get("/").words
    assert "Chinook 157 provisional" in words and "contact today 12:00 by message" in words


def test_bundles_carry_both_ways(clock, deshka, station, home, editor, tmp_path):
    closed_day(station, june(19), 157)
    data, _ = pack_bundle(station.log, from_office=False)
    cut = editor.submit("/inbox", "bundle", files={"file": ("camp.bundle", data[:-9])})
    assert (cut.at_fault, deshka.years()) == (["file"], [])
    for new in (2, 0):
        assert f"{new} new" in editor.submit("/inbox", "bundle", files={"file": ("a", data)}).words
    editor.submit("/stations/deshka/notes", "note", text="Got it")
    back = tmp_path / "office.bundle"
    back.write_bytes(editor.get("/stations/deshka/downloads/bundle").response.content)
    office_link.take_bundle(home, back)
    assert [note.body.text for note in unread_notes(station)] == ["Got it"]
