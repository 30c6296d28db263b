import os
import threading
from datetime import date

import pytest

from fieldapp.office.access import laptops
from fieldapp.office.inbox import receive_text
from fieldapp.office.jobs import summary_cache
from fieldapp.reports.daily.report import daily_report
from fieldapp.station.entering import recording
from fieldapp.station.home import Home
from fieldapp.station.link import office_link
from fieldapp.station.plan import planning
from fieldapp.station.plan.editions import EDITION
from fieldapp.station.plan.plan_file import read_plan
from fieldapp.station.plan.planning import start_station
from schemas.records import Outage
from tests.processes import eventually
from tests.stories import closed_day, count, june, sample


def attention(staff):
    """The words of the first card."""
    page = staff.get("/")
    assert page.status == 200
    return page.section("attention")


def test_station_shows_yesterday_against_the_goal_with_sampling_and_rule(clock, deshka, viewer):
    closed_day(deshka, june(18), 4410)
    closed_day(deshka, june(19), 90)
    count(deshka, june(19), 7, "pike")
    for _ in range(3):
        sample(deshka, june(19))
    count(deshka, june(20), 1000)
    words = viewer.get("/").words
    assert "Chinook 90 4,500 50% of the lower goal (9,000 to 18,000)" in words
    assert "3 taken, target 147 Season 3 of 325 0 of 5 days" in words  # 4,410 / 30
    assert "Northern pike 7" in words
    assert "Last contact never" in words
    assert "Sampling behind Deshka River weir Chinook: 3 of a target of 147" in attention(viewer)


def test_report_is_missing_from_its_deadline_and_not_before(clock, deshka, viewer):
    closed_day(deshka, june(19), 5)
    assert "Nothing" in attention(viewer)
    clock.set("2023-06-21 00:00")
    words = viewer.get("/").words
    assert "Report due by 08:00" in words and "Chinook no report 5" in words
    clock.set("2023-06-21 07:59")
    assert "Nothing" in attention(viewer)
    clock.set("2023-06-21 08:00")
    assert "Report missing Deshka River weir No report for 20 Jun." in attention(viewer)
    clock.set("2023-06-24 07:00")
    assert "No report for 20 Jun, 21 Jun and 22 Jun." in attention(viewer)


def test_each_station_has_its_own_midnight_and_deadline(clock, served, deshka, viewer):
    with served.add_station(id="east", name="East weir", time_zone="America/New_York") as east:
        closed_day(east, june(19), 5)
    closed_day(deshka, june(19), 5)
    clock.set("2023-06-21 05:00")  # 09:00 in the east
    assert "East weir" in attention(viewer) and "Deshka" not in attention(viewer)


def test_no_report_is_expected_before_the_first_day_or_once_the_weir_is_out(clock, deshka, editor):
    count(deshka, june(20), 5)
    assert "Nothing" in attention(editor)
    recording.close_day(deshka, june(20), "complete")
    clock.set("2023-06-25 12:00")
    editor.submit("/stations/deshka", "/season-end")
    assert "Nothing" in attention(editor)
    assert "Last day Tue 20 Jun 2023" in editor.get("/").words
    count(deshka, june(23), 1)
    assert "Report missing" in attention(editor)
    clock.set("2024-02-01 12:00")
    assert "Nothing" in attention(editor)


def test_concerns_come_most_pressing_first(clock, served, deshka, station, home, viewer):
    closed_day(deshka, june(16), 300)
    wrong = count(deshka, june(16), 1)
    deshka.log.add(
        deshka.entry(
            "count", june(16), wrong.id, {"species": "chinook", "n": n}, replaces=[wrong.entry.id]
        )
        for n in (2, 3)
    )
    recording.record(deshka, Outage(start="04:00", submerged_percent=40), june(20))
    closed_day(station, june(19), 12)
    receive_text(served.office, daily_report(station, june(19)).as_messages()[0], "OF")
    laptop = laptops.by_token(served.office, served.pair(home).token)
    laptops.note_contact(served.office, laptop, int(clock()), int(clock()) - 3 * 86_400, EDITION)
    words = attention(viewer)
    expected = [
        "No report for 17 Jun and 18 Jun",
        "Outage from 20 Jun 04:00, 40% submerged",
        "19 Jun came by text message",
        "16 Jun changed after arriving",
        "1 thing to settle, on 16 Jun",
        "was 3 days behind",
        "Chinook: 0 of a target of 10",
    ]
    places = [words.index(one) for one in expected]
    assert places == sorted(places)


def test_day_that_was_not_counted_is_never_shown_as_zero(clock, deshka, viewer):
    closed_day(deshka, june(18), 5)
    recording.close_day(deshka, june(19), "not_counted")
    assert "Chinook not counted 5" in viewer.get("/").words
    assert "Flood Deshka River weir 19 Jun was not counted" in attention(viewer)


def test_entries_from_a_clock_that_ran_ahead_can_be_found_and_moved(clock, deshka, editor):
    clock.set("2023-06-27 12:00")
    stray = count(deshka, june(27), 5)
    clock.set("2023-06-20 12:00")
    assert "entries for Tue 27 Jun 2023, which is still to come" in attention(editor)
    assert "+5 Chinook" in editor.get("/stations/deshka/days/2023-06-27").words
    address = f"/stations/deshka/days/2023-06-27/entries/{stray.id}"
    editor.submit(address, "correct", date="2023-06-20", reason="Wrong clock")
    assert "Wrong clock" not in attention(editor)


def test_rule_that_is_met_is_announced(clock, deshka, viewer):
    planning.set_hard_day(deshka, "chinook", 165, "made up")
    for day, n in zip(range(14, 20), (20, 0, 0, 0, 0, 0), strict=True):
        closed_day(deshka, june(day), n)
    assert "may come out" not in viewer.get("/").words
    assert "Weir stays in for Coho. Coho has no hard date" in viewer.get("/").words
    assert "Weir stays in for Coho" in viewer.get("/stations/deshka").words
    planning.change_plan(deshka, {"species.coho.holds_weir": False}, "made up")
    assert "The weir may come out" in attention(viewer)


def test_sync_shows_at_once_with_its_contact(clock, served, station, home, viewer):
    served.pair(home)
    assert "No plan deshka" in attention(viewer)
    closed_day(station, june(19), 157)
    office_link.sync_now(home)
    words = viewer.get("/").words
    assert "Chinook 157 157" in words and "Last contact today 12:00" in words


def test_change_is_seen_even_if_the_files_time_and_size_stay_the_same(clock, deshka, viewer):
    closed_day(deshka, june(19), 5)
    assert "Chinook 5 5" in viewer.get("/").words
    before = deshka.log.path.stat()
    count(deshka, june(19), 1)
    os.utime(deshka.log.path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert "Chinook 6 6" in viewer.get("/").words


def test_change_made_while_the_office_was_stopped_is_seen(clock, served, deshka, viewer):
    closed_day(deshka, june(19), 5)
    viewer.get("/")
    served.stop()
    count(deshka, june(19), 2)
    served.start()
    assert "Chinook 7 7" in viewer.get("/").words


def test_restart_and_midnight_read_no_season(clock, served, deshka, monkeypatch):
    served.stop()
    closed_day(deshka, june(20), 5)
    summary_cache.SummaryCache(served.home).summaries()
    clock.set("2023-06-21 00:01")
    monkeypatch.setattr(summary_cache, "_summarise", pytest.fail)
    (summary,) = summary_cache.SummaryCache(served.home).summaries().values()
    assert summary.mornings[date(2023, 6, 21)].runs[0].count == "5"


@pytest.mark.parametrize("junk", [b"", b"{", b'{"name": 3}'])
def test_spoilt_summary_is_worked_out_again(clock, served, deshka, junk):
    served.stop()
    closed_day(deshka, june(19), 5)
    summary_cache.SummaryCache(served.home).summaries()
    (deshka.log.path.with_suffix(".cache") / "morning.json").write_bytes(junk)
    assert (
        summary_cache.SummaryCache(served.home)
        .summaries()["deshka"]
        .mornings[june(20)]
        .runs[0]
        .count
        == "5"
    )


def test_stations_that_there_was_no_time_to_read_are_named(clock, served, viewer, monkeypatch):
    monkeypatch.setattr(summary_cache.SummaryCache, "summaries", lambda _: {"slow": None})
    page = viewer.get("/")
    assert "Still reading 1 station, left out below: slow" in page.words
    assert "Nothing so far" in page.words


def test_damaged_station_says_so_and_breaks_nothing(clock, served, deshka, editor):
    closed_day(deshka, june(19), 5)
    served.add_station("situk").close()
    editor.get("/")
    served.home.station_file("situk").write_bytes(b"not a database" * 500)
    assert "Cannot be read situk" in attention(editor)
    assert "Chinook 5 5" in editor.get("/").words
    assert "fieldapp restore" in editor.get("/stations").words
    page = editor.get("/stations/situk")
    assert (page.status, "is damaged" in page.words) == (500, True)


def test_station_with_no_plan_says_so_on_every_tab(served, editor):
    laptops.add_station(served.office, "new", served.url)
    for tab in ("", "/plan", "/ages", "/days/2023-06-20"):
        assert "has no plan yet" in editor.get(f"/stations/new{tab}").words
    for tab in ("/conflicts", "/notes", "/downloads"):
        assert editor.get(f"/stations/new{tab}").status == 200


def test_made_up_station_is_marked_and_its_name_stays_text(clock, served, viewer):
    with served.add_station(name="<script>Weir", made_up=True) as station:
        closed_day(station, june(19), 5)
    for address in ("/", "/stations", "/stations/deshka", "/stations/deshka/days/2023-06-19"):
        page = viewer.get(address)
        assert "<script>Weir" in page.words and "<script>Weir" not in page.html
        assert "Made-up data" in page.words


def test_page_does_not_wait_for_a_station_that_is_slow_to_read(tmp_path, monkeypatch):
    home, go_on, summarise = Home(tmp_path), threading.Event(), summary_cache._summarise
    start_station(home.station_file("deshka"), read_plan("deshka")).close()
    monkeypatch.setattr(summary_cache, "_WAIT_FOR_FEW", 0.05)
    monkeypatch.setattr(
        summary_cache, "_summarise", lambda *given: go_on.wait(60) and summarise(*given)
    )
    kept = summary_cache.SummaryCache(home)
    assert kept.summaries() == {"deshka": None}
    go_on.set()
    assert eventually(lambda: kept.summaries()["deshka"]).name == "Deshka River weir"
