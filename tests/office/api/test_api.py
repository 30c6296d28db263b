"""What leaves the office as data: the JSON API and the CSV downloads."""

from pathlib import Path

import pytest

from fieldapp.office.access import api_tokens, laptops
from fieldapp.station.entering import recording
from schemas.records import Age, Estimate
from tests.office.staff import Visitor
from tests.stories import closed_day, june, sample


@pytest.fixture
def fetch(clock, served, deshka):
    closed_day(deshka, june(1).replace(year=2022), 9)
    closed_day(deshka, june(17), 0)
    recording.close_day(deshka, june(18), "not_counted")
    recording.record(deshka, Estimate(species="chinook", fish=12.5), june(18))
    closed_day(deshka, june(19), 157, status="partial")
    fish = sample(deshka, june(19), tag="00123", note="=1+1 café")
    recording.record(deshka, Age(sample=fish.id, age="1.0"), june(19))
    headers = {"Authorization": f"Bearer {api_tokens.add_token(served.office, 'script')}"}
    return lambda path: Visitor(served.url).get(f"/api/v1{path}", headers=headers).response


def test_counts_keep_zero_not_counted_partial_and_estimated_apart(fetch):
    rows = fetch("/stations/deshka/counts?species=king&season=2023").json()
    assert [(r["date"], r["count"], r["status"], r["missed_estimate"]) for r in rows] == [
        ("2023-06-17", 0, "complete", None),
        ("2023-06-18", None, "not_counted", 12.5),
        ("2023-06-19", 157, "partial", None),
    ]
    assert sum(row["count"] or 0 for row in fetch("/stations/deshka/counts").json()) == 166


def test_samples_keep_ages_and_tags_as_text(fetch):
    (fish,) = fetch("/stations/deshka/samples").json()
    assert (fish["age"], fish["tag"], fish["length_mm"], fish["card"]) == (
        "1.0",
        "00123",
        785,
        None,
    )
    assert fetch("/stations/deshka/samples?species=coho").json() == []


def test_stations_are_listed_even_if_one_has_no_plan(fetch, served):
    laptops.add_station(served.office, "new", served.url)
    deshka, new = fetch("/stations").json()
    assert (deshka["name"], deshka["seasons"]) == ("Deshka River weir", [2022, 2023])
    assert "no plan" in new["error"]


def test_report_is_the_one_that_the_command_gives(fetch):
    assert fetch("/stations/deshka/reports/2023-06-19").json()["species"]["chinook"]["count"] == 157


def test_mistake_is_an_error_in_json_and_never_the_wrong_rows(fetch):
    for path, status, cause in (
        ("/stations/none/counts", 404, "no station"),
        ("/stations/deshka/counts?year=2023", 400, "only species and season"),
        ("/stations/deshka/counts?season=", 400, "not a season"),
        ("/stations/deshka/samples?species=kraken", 400, "not a known species"),
    ):
        reply = fetch(path)
        assert (reply.status_code, cause in reply.json()["error"]) == (status, True)


def test_every_download_on_the_page_is_a_file_of_that_season(fetch, viewer):
    links = viewer.get("/stations/deshka/downloads").links
    links = [link for link in links if "/downloads/" in link]
    files = {}
    for reply in (viewer.get(link).response for link in links):
        assert reply.ok, (reply.url, reply.text[-700:])
        files[reply.headers["Content-Disposition"].split('"')[1]] = reply.content
    assert len(files) == 12
    assert b"2023-06-17,0,chinook,2023" in files["deshka-2023-counts.csv"]
    assert b"2022" not in files["deshka-2023-all-days.csv"]
    assert "'=1+1 café" in files["deshka-2023-samples.csv"].decode("utf-8-sig")


def test_every_key_is_documented(fetch):
    manual = (Path(__file__).parents[3] / "docs" / "api.md").read_text("utf-8")
    for path in ("/stations", "/stations/deshka/counts", "/stations/deshka/samples"):
        assert [key for key in fetch(path).json()[0] if f"`{key}`" not in manual] == []
