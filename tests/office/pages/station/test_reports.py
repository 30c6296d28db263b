"""A daily report at the office: arrival, review, corrections, and their way back to the camp."""

import re

import pytest

from fieldapp.office.arrivals import arrival
from fieldapp.station.entering import recording
from fieldapp.station.history import all_problems
from fieldapp.station.link import office_link
from fieldapp.station.link.backups import restore
from fieldapp.station.status import day_status
from schemas.records import Age, Count, Logger, Sample, Total, Water
from tests.stories import closed_day, count, ids, june, record_again, sample

DAY = "/stations/deshka/days/2023-06-19"


@pytest.fixture
def camp(clock, served, station, home):
    """A camp whose 19 June, with 157 Chinook and one sample, has reached the office."""
    served.pair(home)
    closed_day(station, june(19), 157)
    sample(station, june(19))
    office_link.sync_now(home)
    return station


def entry_of(station, kind):
    return f"{DAY}/entries/{station.day(june(19)).of(kind)[0].id}"


def correct(station, n):
    (record,) = station.day(june(19)).of(Count)
    recording.correct(station, record, record.body.changed(n=n), "recount")


def test_report_says_who_entered_what_and_when_it_arrived(camp, viewer):
    words = viewer.get(DAY).words
    assert "+157 Chinook AB, 20 Jun 2023 12:00" in words
    assert "Arrived 20 Jun 2023 12:00" in words
    assert "Changed since" not in words


def test_only_what_came_after_the_first_sync_is_a_change(camp, home, viewer):
    closed_day(camp, june(18), 1)
    (slip,) = camp.day(june(18)).of(Count)
    recording.correct(camp, slip, slip.body.changed(n=10), "slip")
    correct(camp, 175)
    count(camp, june(19), 2, "coho")
    office_link.sync_now(home)
    changes = viewer.get(DAY).section("changes")
    assert "Chinook was 157; now 175" in changes and "Coho was 0; now 2" in changes
    assert "+157 Chinook → +175 Chinook AB, 20 Jun 2023 12:00: recount" in changes
    assert "Changed since" not in viewer.get("/stations/deshka/days/2023-06-18").words


def test_changes_are_still_known_after_the_file_is_rebuilt(camp, home, served, viewer, tmp_path):
    correct(camp, 175)
    office_link.sync_now(home)
    served.stop()
    path = served.home.station_file("deshka")
    restore(path, [path.replace(tmp_path / "backup.db")], "deshka")
    served.start()
    assert "Chinook was 157; now 175" in viewer.get(DAY).words


def test_correction_reopens_a_reviewed_report_but_a_scale_age_does_not(camp, home, editor):
    assert "Reviewed By edna" in editor.submit(DAY, "/review").words
    (fish,) = camp.day(june(19)).of(Sample)
    recording.record(camp, Age(sample=fish.id, age="1.3"), june(19))
    office_link.sync_now(home)
    assert "Reviewed By edna" in editor.get(DAY).words
    correct(camp, 175)
    office_link.sync_now(home)
    for page in (DAY, "/stations/deshka", "/"):
        assert "Reopened" in editor.get(page).words
    assert "19 Jun changed after review" in editor.get("/").section("attention")
    editor.submit(DAY, "/review")
    assert "Corrected" not in editor.get("/").section("attention")


def test_report_that_changed_while_it_was_read_is_not_marked(camp, home, editor):
    form = editor.get(DAY).form("/review")
    correct(camp, 175)
    office_link.sync_now(home)
    words = editor.send(form).words
    assert "changed while you were reading" in words and "Not reviewed" in words


def test_correction_reaches_the_camp_with_its_author_and_reason(camp, home, editor):
    page = editor.submit(entry_of(camp, Count), "correct", n="1,175", reason="Notebook")
    assert "Chinook was 157; now 1,175" in page.words
    office_link.sync_now(home)
    (record,) = camp.day(june(19)).of(Count)
    assert (record.body.n, record.entry.author, record.entry.reason) == (1175, "edna", "Notebook")


@pytest.mark.parametrize(
    ("field", "typed", "cause"),
    [
        ("n", "17o", '"17o" is not a whole number'),
        ("reason", "", "Give a reason"),
        ("species", "kong", "Did you mean chinook?"),
        ("date", "2023-07-01", "is in the future"),
    ],
)
def test_bad_correction_returns_the_form_as_it_was_typed(camp, served, editor, field, typed, cause):
    sent = {"n": "170", "reason": "Notebook", field: typed}
    page = editor.submit(entry_of(camp, Count), "correct", **sent)
    assert (page.status, page.at_fault, cause in page.words) == (422, [field], True)
    assert sent.items() <= page.form("correct").items()
    with served.home.open("deshka") as ours:
        assert ids(ours.log) == ids(camp.log)


def test_correction_of_a_version_that_is_gone_is_refused_once(camp, home, editor):
    form = editor.get(entry_of(camp, Count)).form("correct")
    correct(camp, 175)
    office_link.sync_now(home)
    page = editor.send(form, n="160", reason="Notebook")
    assert "not as you last saw it. Now: +175 Chinook" in page.words
    assert "now 160" in editor.send(page.form("correct")).words


def test_unlikely_length_is_asked_about_once(camp, editor):
    page = editor.submit(entry_of(camp, Sample), "correct", length_mm="1500", reason="Card")
    assert "1,500 mm is unlikely" in page.words
    assert "Corrected" in editor.send(page.form("correct"), sure="yes").words


def test_entry_can_be_voided_brought_back_and_moved(camp, home, editor):
    address = entry_of(camp, Count)
    assert "now 0" in editor.submit(address, "void", reason="Doubled").words
    editor.submit(address, "restore", reason="It was not")
    editor.submit(address, "correct", date="2023-06-18", reason="After midnight")
    office_link.sync_now(home)
    assert camp.season(2023).counts("chinook") == {june(18): 157, june(19): 0}


def test_estimate_reaches_the_camp_and_stays_out_of_the_count(camp, home, editor):
    typed = {"species": "king", "fish": "40", "method": "Mean of both days"}
    editor.submit(f"{DAY}/new/estimate", "new", **typed)
    assert "already has" in editor.submit(f"{DAY}/new/estimate", "new", **typed).words
    office_link.sync_now(home)
    chinook = day_status(camp, june(19)).species["chinook"]
    assert (chinook.passage.count, chinook.passage.missed, chinook.cumulative) == (157, 40, 157)
    assert "Estimated missed: 40" in editor.get("/stations/deshka").words


def test_count_that_is_sent_twice_is_added_once(camp, editor):
    form = editor.get(f"{DAY}/new/count").form("new")
    for _ in range(2):
        editor.send(form, species="king", n="3", reason="Phoned in")
    assert "was 157; now 160" in editor.get(DAY).words


def test_conflict_settled_at_the_office_is_gone_at_camp(camp, home, editor):
    editor.submit(entry_of(camp, Count), "correct", n="160", reason="Notebook")
    correct(camp, 175)
    office_link.sync_now(home)
    (problem,) = all_problems(camp)
    form = editor.get("/stations/deshka/conflicts").form(problem.id)
    choice = next(n for n, words in enumerate(problem.choices(camp.plan), 1) if "175" in words)
    refused = editor.send(form, choice=choice)
    assert (refused.at_fault, refused.form(problem.id)["choice"]) == (["reason"], str(choice))
    assert "nothing to settle" in editor.send(form, choice=choice, reason="Crew is right").words
    assert "settled or changed meanwhile" in editor.send(form, choice=1, reason="Late").words
    office_link.sync_now(home)
    assert (all_problems(camp), camp.season(2023).cumulative("chinook")) == ([], 175)


def test_season_has_a_row_for_a_gap_and_four_charts(clock, deshka, viewer):
    recording.record(deshka, Total(species="chinook", n=900), june(1).replace(year=2022))
    closed_day(deshka, june(17), 1200)
    closed_day(deshka, june(19), 34, status="partial")
    recording.record(deshka, Water(temp_c=11.5, stage_cm=48), june(17))
    recording.record(deshka, Logger(hourly_c=(12,) * 23 + (None,)), june(3))
    page = viewer.get("/stations/deshka")
    assert "19 Jun 34 1,234" in page.words and "18 Jun not counted 1,200" in page.words
    assert page.html.count('<div class="chart"') == 4
    for label in ("2022", "Goal", "Missed [(]estimate[)]", "Logger", "No time"):
        assert re.search(f">{label}</(text|li|span)>", page.html), label
    assert "<h2>Stage</h2>" in page.html
    assert "900" in viewer.get("/stations/deshka?season=2022").words


def test_wrong_address_gets_a_page_that_says_so(deshka, viewer):
    for address, status in (
        ("/stations/nowhere", 404),
        ("/stations/deshka/days/2023-02-30", 404),
        ("/stations/deshka/days/2999-01-01", 400),
        ("/stations/deshka?season=last", 400),
        ("/stations/deshka?species=kraken", 400),
        (f"{DAY}/entries/0", 404),
        (f"{DAY}/new/setting", 404),
    ):
        page = viewer.get(address)
        assert (page.status, "Go to the morning page" in page.words) == (status, True)


def test_total_replaced_by_a_command_is_a_change_though_no_office_was_running(clock, station):
    recording.record(station, Total(species="chinook", n=5), june(19))
    record_again(station, Total(species="chinook", n=6), june(19))
    assert [entry.body["n"] for entry in arrival(station.log, june(19)).corrections] == [6]


def test_years_stand_date_against_date_across_a_leap_year(clock, deshka, viewer):
    for year, fish in ((2020, 676), (2021, 5)):
        recording.record(deshka, Total(species="chinook", n=fish), june(20).replace(year=year))
    table = viewer.get("/stations/deshka/years/counts.csv?species=chinook&year=2021&year=2020")
    assert "20 Jun,5,5,676,676" in table.response.text
