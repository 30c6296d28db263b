from datetime import date

import pytest

from fieldapp.office.access import api_tokens
from fieldapp.station.entering import recording
from schemas.records import Estimate, Logger, Phoned
from tests.stories import close, closed_day, count, june, sample

ENDING = "/stations/deshka/ending"
ACCEPTED = {"accept.chinook": "yes", "reason": "Checked"}

pytestmark = pytest.mark.usefixtures("clock")


@pytest.fixture
def gappy(deshka):
    for day, fish in ((1, 100), (2, 200), (5, 300), (6, 400)):
        closed_day(deshka, june(day), fish)
    return deshka


def test_page_lists_what_is_unfinished(gappy, viewer):
    sample(gappy, june(1))
    recording.record(gappy, Phoned(status="complete", counts={"chinook": 9}), june(7))
    said = viewer.get(ENDING).section("unfinished")
    for words in (
        "14 days not closed: 3 Jun , 4 Jun , 8 Jun", "1 report not yet matched",
        "Not aged: 1 Chinook",
        "5 daily reports not reviewed", "Conflicts None", "1 species has estimates",
    ):  # fmt: skip
        assert words in said


def test_editor_replaces_an_estimate_marks_it_final_and_a_late_entry_is_shown(gappy, editor):
    refused = editor.submit(ENDING, "final", reason="Checked")
    assert "Accept the estimates of Chinook" in refused.words
    page = editor.submit(ENDING, "replace", **{"chinook.2023-06-03": "333", "how": "Sonar"})
    assert "Chinook 1,000 333 1,333" in page.section("totals")
    asked = editor.send(page.form("final"), **ACCEPTED)
    assert "15 days not closed, which may move a total" in asked.words
    assert "Season 2023 is final" in editor.send(asked.form("final"), sure="yes").words
    assert "Corrected" not in editor.get("/").section("attention")
    count(gappy, june(2), 7)
    page = editor.get(ENDING)
    assert "Fri 2 Jun 2023 +7 Chinook OF" in page.section("final")
    assert "Chinook 1,333 1,007 333 1,340" in page.section("totals")
    assert "Season 2023 was final, but has later entries for 2 Jun 2023" in editor.get("/").words
    assert "CHANGED SINCE IT WAS FINAL" in editor.get("/stations/deshka/escapement").words
    assert "no longer final" in editor.send(page.form("reopen"), reason="Late page").words


def test_figures_that_changed_while_the_page_was_open_are_not_made_final(gappy, editor):
    form = editor.get(ENDING).form("final")
    count(gappy, june(5), 50)
    page = editor.send(form, sure="yes", **ACCEPTED)
    assert (page.status, "have changed since this page" in page.words) == (422, True)
    assert "Accept the estimates" in editor.send(page.form("final"), sure="yes").words
    assert "is final" in editor.send(page.form("final"), sure="yes", **ACCEPTED).words


def test_flood_that_is_still_on_and_reports_that_are_missing_are_asked_about(deshka, editor):
    for day in (14, 15):
        closed_day(deshka, june(day), 100)
    for day in (16, 17):
        close(deshka, june(day), "not_counted")
    asked = editor.submit(ENDING, "final", reason="Checked").words
    assert "leaves out the estimate of 200 Chinook after 15 Jun" in asked
    assert "2 days not closed: 18 Jun , 19 Jun" in asked


def test_api_gives_escapement_and_logger_hours(gappy, served, viewer):
    recording.record(gappy, Logger(hourly_c=[None] * 23 + [7.5]), date(2023, 6, 1))
    headers = {"Authorization": f"Bearer {api_tokens.add_token(served.office, 'script')}"}
    found, water = (
        viewer.get(f"/api/v1/stations/deshka/{route}", headers=headers).response.json()
        for route in ("escapement?species=king&season=2023&method=linear", "water?season=2023")
    )
    assert found["seasons"]["2023"]["total"]["likely"] == 1500
    assert [(one["time"], one["logger_temp_c"], one["temp_c"]) for one in water] == [
        ("23:00", 7.5, None)
    ]


def test_estimate_that_is_in_no_total_is_listed_and_so_is_the_way_to_end_the_count(gappy, viewer):
    recording.record(gappy, Estimate(species="chinook", fish=800), june(9))
    said = viewer.get(ENDING).section("unfinished")
    assert "Chinook. Not added: 800 fish that someone estimated for 9 Jun" in said
    assert "If counting has ended, say so on the Season page." in said
