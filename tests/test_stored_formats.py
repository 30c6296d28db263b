"""What a release stored opens, whole, in every later one. See fixtures/README.md."""

import hashlib
import json
import shutil
import zlib
from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest
import requests

from fieldapp.office.access import laptops
from fieldapp.office.database import Office
from fieldapp.office.jobs.email.corrections import last_told
from fieldapp.office.morning import retirements
from fieldapp.station.entering.marking import before_marking
from fieldapp.station.home import Home
from fieldapp.station.link import office_link
from fieldapp.station.studies.escapement.final import final_of
from schemas.records import Sample, Tag, Total
from sync.pairing import load_pairing, read_code
from tests.office.staff import Visitor
from tests.processes import Command, RunningOffice, clock_ahead
from tests.stories import june

STORED = Path(__file__).parent / "fixtures" / "format-1"
OF_51, OF_52 = "05d82807bcf75a7c004e89a16d131d49", "08b112f8b613e70576c8abbe6f586e9c"
API_TOKEN = "fa_c595f483772a5c198a492d72c19e3858d6e7bce68c6c1d8b"
THAT_JUNE = clock_ahead("1687377600 - true()")


@pytest.fixture
def stored(tmp_path):
    return shutil.copytree(STORED, tmp_path / "stored")


@pytest.fixture
def old_office(stored):
    with RunningOffice(stored / "office") as office:
        assert "manager@example.org" in office.command("office", "email").stdout
        office.command("office", "email", "--off")
        office.start(before=THAT_JUNE)
        yield office


def holds_the_season(fieldapp, *station):
    report = fieldapp.json(*station, "report", "--date", "2023-06-20", "--format", "json")
    chinook, pink = report["species"]["chinook"], report["species"]["pink"]
    assert (chinook["count"], chinook["cumulative"]) == (157, 20 + 273 + 157)
    assert (chinook["sample_target"], chinook["harvest"]) == (9, 4)
    assert chinook["one_percent"]["hard_day"] == 206
    assert (pink["count"], pink["expanded"]) == (1200 + 41 * 15, True)
    assert report["species"]["coho"]["count"] == 0
    assert report["water"] == [
        {"time": "09:00", "temp_c": 12, "stage_cm": 45, "clarity": "excellent"}
    ]
    assert report["boats"] == {"boats": 6, "rafts": 1, "canoes": 0}
    assert report["comments"] == ["Bear at the trap; 12 °C"]
    status = fieldapp.json(*station, "status", "--date", "2023-06-21", "--json")
    assert (status["conflicts"], status["invalid"]) == (1, 0)
    assert status["species"]["chinook"]["sample_target"] == 19  # 293 / 30 - 1 + 157 / 15
    counts = fieldapp(*station, "export", "counts", "--all").stdout
    assert "2022-06-20,40,chinook,2022,complete" in counts
    assert "2023-06-18,,chinook,2023,not_counted,80,by eye" in counts
    samples = fieldapp(*station, "export", "samples").stdout
    assert "2023-06-20,chinook,F,785,1.3,,METF,7,1,AB,00123,yes,net marks" in samples
    history = fieldapp(*station, "entries", "--date", "2023-06-20", "--history").stdout
    assert all(words in history for words in ("+150 Chinook", "Misread", "Entered twice"))
    with Home(fieldapp.folder).open("creek") as opened:
        assert opened.unusable_settings == []
        days = [day for year in opened.years() for day in opened.season(year).days.values()]
        records = [record for held in (opened.undated(), *days) for record in held.records]
    assert len({record.kind for record in records if record.body}) == 20


def test_station_file_opens_with_its_unsent_entry_and_its_draft(stored):
    camp = Command(stored / "camp")
    assert "sound, 52 entries" in camp("check").stdout
    holds_the_season(camp)
    assert (
        camp.json("status", "--date", "2023-06-21", "--json")["species"]["chinook"]["count"] == 11
    )


def test_station_file_restores_as_a_backup(stored, fieldapp):
    fieldapp("restore", stored / "camp" / "station.db")
    holds_the_season(fieldapp)


def test_bundle_is_read_whole(fieldapp, home):
    assert "51 new" in fieldapp("bundle", "read", STORED / "creek.bundle").stdout
    holds_the_season(fieldapp)
    with home.open() as station:
        assert station.log.digest() == OF_51


def test_plan_file_gives_the_same_entries_as_it_did(fieldapp):
    fieldapp("init", "--plan", STORED / "plan.toml")
    fieldapp("bundle", "read", STORED / "creek.bundle")
    assert "sound, 51 entries" in fieldapp("check").stdout


def test_office_keeps_its_station_account_review_and_token(old_office):
    holds_the_season(old_office.command, "--station", "creek")
    edna = Visitor(old_office.url)
    edna.sign_in("edna")
    assert "Reviewed By edna" in edna.get("/stations/creek/days/2023-06-20").words
    script = Visitor(old_office.url).get(
        "/api/v1/stations/creek/samples", headers={"Authorization": f"Bearer {API_TOKEN}"}
    )
    assert [fish["age"] for fish in script.response.json()] == ["1.3"]


def test_what_edition_2_added_opens_whole(tmp_path):
    folder = shutil.copytree(STORED.with_name("format-1-edition-2") / "office", tmp_path / "office")
    with Home(folder).open("creek") as creek:
        assert creek.unusable_settings == []
        assert creek.plan.holding_the_weir == ["chinook", "coho"]
        assert creek.plan.of("chinook").sampling.write_offs == {june(21): "Flood"}
        assert creek.day(june(20)).passage("coho").status == "not_counted"
        (marked,) = creek.day(june(20).replace(year=2022)).of(Total)
        assert (marked.body.status, before_marking(marked).body["n"]) == ("partial", 40)
        assert [one.entry.beside for one in creek.day(june(22)).records] == [()]
        phoned = creek.day(june(23)).passage("chinook")
        assert (phoned.count, phoned.provisional) == (30, True)
    office = Office(Home(folder))
    assert last_told(office, "creek", "2023-06-20", "manager@example.org").figures
    assert [one.edition for one in laptops.all_laptops(office)] == [2]


def test_what_edition_3_added_opens_whole(tmp_path):
    home = Home(shutil.copytree(STORED.with_name("format-1-edition-3") / "office", tmp_path / "o"))
    with home.open("winter") as winter:
        plan, new_year = winter.plan, winter.day(date(2024, 1, 1))
        assert (winter.unusable_settings, winter.years()) == ([], [2023])
        goals = [plan.in_season(year).of("steelhead").escapement_goal for year in (2022, 2023)]
        assert goals == [(50, 90), (100, 200)]
        assert plan.calendar.date_of(plan.of("steelhead").one_percent.hard_day, 2023) == date(
            2024, 3, 1
        )
        assert (plan.of("steelhead").fish_per_card, plan.tags.reader) == (5, True)
        assert [one.own for one in new_year.bodies(Sample)] == [{"vial": "V007"}]
        assert new_year.readings["09:00"].own == {"rain": 2.5}
        assert [one.code for one in new_year.bodies(Tag)] == ["3DD.003E04BB21"]
        final = final_of(winter, 2023)
        assert final.goals == {"steelhead": (100, 200)}
        assert (final.totals["steelhead"].total.likely, list(final.changed)) == (90, [])
    with home.open("salcha") as salcha:
        assert (salcha.unusable_settings, salcha.plan.tower.clarity_limit) == ([], 3)
        counted, imported, texted = (salcha.day(june(day)) for day in (18, 19, 20))
        assert (counted.status, counted.passage("chinook").count) == ("complete", 99)
        assert (imported.passage("chinook").count, imported.passage("chum").count) == (72, None)
        assert (texted.passage("chinook").se, texted.passage("chinook").shift_missing) == (34, True)
    assert list(retirements(Office(home))) == ["winter"]


def test_old_laptop_and_old_code_still_reach_the_office(stored, old_office, home):
    camp = Home(stored / "camp")
    pairing = load_pairing(camp.pairing_file)
    pairing.model_copy(update={"url": old_office.url}).save(camp.pairing_file)
    assert office_link.sync_now(camp).sent == 2
    code = read_code((STORED / "pairing-code.txt").read_text("ascii"))
    assert code.url == "http://127.0.0.1:8420"
    office_link.pair(home, str(replace(code, url=old_office.url)))
    assert office_link.sync_now(home).received == 53


def test_sync_request_is_answered_as_the_protocol_page_says(old_office):
    """With none of the product's code at this end."""
    pairing = json.loads((STORED / "camp" / "pairing.json").read_bytes())
    headers = {
        "Authorization": f"Bearer {pairing['token']}",
        "Content-Type": "application/x-fieldapp",
    }

    def post(body):
        with requests.Session() as web:
            web.trust_env = False
            reply = web.post(f"{old_office.url}/sync/1", body, headers=headers, timeout=60)
        header, *entries = zlib.decompress(reply.content).split(b"\n")
        return json.loads(header), entries

    def ask(**more):
        header = {"station": "creek", "nonce": "n", "digest": "0" * 32, "clock": 0, **more}
        return post(zlib.compress(json.dumps(header).encode()))

    reply, _ = post((STORED / "sync-request.bin").read_bytes())
    assert (reply["office"], reply["nonce"]) == (pairing["office"], "0badcafe")
    assert reply["digest"] == OF_52
    days = [day for season in ask(list="")[0]["digests"] for day in ask(list=season)[0]["digests"]]
    _, entries = ask(have={day: [] for day in days})
    ids = [int(hashlib.sha256(entry).hexdigest()[:32], 16) for entry in entries]
    assert f"{sum(ids) % 2**128:032x}" == OF_52
