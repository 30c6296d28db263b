"""What staff look for: other years, samples, changes, and a tidy list of stations."""

import csv
import io
import time
import zipfile
from datetime import date

import pytest

from fieldapp.files.importing import apply
from fieldapp.office.access import laptops
from fieldapp.office.jobs.report_folder import report_folder, write_all_reports
from fieldapp.office.jobs.summary_cache import SummaryCache
from fieldapp.office.pages.station import importing
from fieldapp.station.entering import recording
from fieldapp.station.home import Home
from fieldapp.station.link.office_link import pair
from fieldapp.station.plan.plan_file import read_plan
from fieldapp.station.plan.planning import start_station
from schemas.errors import Refusal
from schemas.records import Age
from tests.forecast_stories import HISTORY, give_counts, small_run
from tests.processes import eventually
from tests.stories import closed_day, count, june, sample

HERE = "/stations/deshka"

pytestmark = pytest.mark.usefixtures("clock")


def by_19_june(year):
    return sum(n for day, n in HISTORY.items() if day.year == year and f"{day:%m%d}" <= "0619")


def test_morning_and_the_years_page_give_last_year_and_the_mean_to_this_date(deshka, viewer):
    so_far = sum(small_run(deshka).values())
    mean = sum(map(by_19_june, range(2017, 2023))) / 6
    morning = viewer.get("/").section("camp")
    assert f"{so_far:,} {by_19_june(2022):,} {mean:,.0f} of 6 seasons" in morning
    assert "80% interval" in morning
    text = viewer.get(f"{HERE}/years/counts.csv?year=2023&year=2018").response.text
    row = next(one for one in csv.DictReader(io.StringIO(text)) if one["date"] == "19 Jun")
    assert [float(row[f"{name} cumulative"]) for name in ("2023", "2018", "Mean")] == [
        so_far, by_19_june(2018), round(mean, 1),
    ]  # fmt: skip
    assert viewer.get(f"{HERE}/years").html.count('data-name="2022"') == 2


def test_samples_are_sorted_and_filtered_and_a_mistyped_length_stands_out(deshka, editor):
    for length in (*range(760, 860, 10), 385):
        fish = sample(deshka, june(10), length, "FM"[length % 20 // 10])
        recording.record(deshka, Age(sample=fish.id, age="1.3"), june(10))
    page = editor.get(f"{HERE}/samples?sort=-length&sex=F")
    assert "6 of 11 samples" in page.words
    assert (
        page.words.index("840")
        < page.words.index("760")
        < page.words.index("385 F 1.3 Correct Far from the 800 mm")
    )
    odd = editor.get(next(link for link in page.links if "only=odd" in link))
    (link,) = (one for one in odd.links if "/entries/" in one)
    assert editor.submit(link, "correct", length_mm="835", reason="Swapped digits").url == odd.url
    assert "stands out" not in editor.get(f"{HERE}/samples").words
    log = editor.get(f"{HERE}/changes").words
    assert "edna 10 Jun Chinook sample 385 mm F → Chinook sample 835 mm F Swapped digits" in log


def test_log_has_imports_voids_and_late_entries_but_not_the_days_own_work(clock, deshka, viewer):
    give_counts(deshka, {june(1): 5, date(2022, 6, 1): 6})
    closed_day(deshka, june(19), 40)
    clock.seconds += 60
    recording.void(deshka, count(deshka, june(19), 2), "Twice")
    text = viewer.get(f"{HERE}/changes.csv").response.content.decode("utf-8-sig")
    assert sorted((one["now"], one["why"]) for one in csv.DictReader(io.StringIO(text))) == [
        ("'+2 Chinook", ""), ("Import of made-up.csv: 1 entry of this season", ""),
        ("Void", "Twice"),
    ]  # fmt: skip


def test_first_counts_download_adds_up_to_the_page_and_tabs_keep_what_was_chosen(deshka, viewer):
    for day, status in ((1, "complete"), (2, "partial")):
        closed_day(deshka, date(2022, 6, day), 10, "coho", status)
    count(deshka, date(2022, 6, 3), 5, "coho")
    page = viewer.get(f"{HERE}?species=coho&season=2022")
    assert "Season to 3 Jun 25" in page.words
    for tab in ("plan", "hard-date", "downloads"):
        page = viewer.get(next(link for link in page.links if link.startswith(f"{HERE}/{tab}?")))
    first = viewer.get(next(link for link in page.links if "/downloads/" in link)).response.text
    assert sum(int(row["count"]) for row in csv.DictReader(io.StringIO(first))) == 25


def test_mistyped_station_is_removed_and_a_used_one_retired_until_it_reports(
    served, deshka, editor, home
):
    code = laptops.add_station(served.office, "dehska", served.url)
    closed_day(deshka, june(10), 5)
    assert "dehska" in editor.get("/").section("attention")
    editor.submit("/stations", "/dehska/standing")
    assert served.home.office_stations() == ["deshka"]
    with pytest.raises(Refusal, match="code"):
        pair(home, str(code))
    assert "Retire it instead" in editor.submit("/stations", "/deshka/standing", to="remove").words
    editor.submit("/stations", "/deshka/standing")
    assert "Deshka" not in editor.get("/").words
    assert "Every station is retired" in editor.get("/").words
    assert editor.get(HERE).status == 200
    closed_day(deshka, june(19), 5)
    assert "Deshka" in editor.get("/").words


def test_reports_of_an_imported_past_season_wait_until_someone_asks(served, deshka, viewer):
    give_counts(deshka, {date(2021, 6, 1): 5, date(2022, 6, 1): 6, june(1): 7})
    write_all_reports(served.office, deshka)
    folder = report_folder(served.home, "deshka")
    assert [path.stem for path in folder.glob("*.txt")] == ["2023-06-01"]
    reply = viewer.get(f"{HERE}/downloads/daily-reports.zip?season=2021").response
    assert zipfile.ZipFile(io.BytesIO(reply.content)).namelist() == [
        "2021-06-01.html",
        "2021-06-01.txt",
    ]


def test_long_import_shows_how_far_it_has_got_and_then_its_result(deshka, editor, monkeypatch):
    monkeypatch.setattr(importing, "_PATIENCE_SECONDS", 0.02)
    write = apply._write

    def slowly(changes, name, progress):
        progress("Saving", 1, 4)
        while not any("25%" in words for words in editor.progress_seen):
            time.sleep(0.01)
        return write(changes, name, progress)

    monkeypatch.setattr(apply, "_write", slowly)
    file = {"file": ("made-up.csv", b"date,species,count\n2023-06-01,chinook,5\n")}
    preview = editor.submit(f"{HERE}/import", "/import", file)
    assert "made-up.csv: " in editor.send(preview.form("/confirm")).words
    assert "Saving: 1 of 4, 25%" in " ".join(editor.progress_seen)
    assert deshka.season(2023).cumulative("chinook") == 5


def test_many_stations_come_in_brief_first_and_another_process_finishes_them(tmp_path):
    home = Home(tmp_path / "office")
    for name in "abcd":
        with start_station(home.station_file(name), read_plan("deshka") | {"id": name}) as one:
            small_run(one)
    pages, jobs = SummaryCache(home), SummaryCache(home)

    def chinook():
        found = eventually(lambda: all(each := list(pages.summaries().values())) and each)
        return [one.mornings[one.today()].runs[0] for one in found]

    assert {(run.cumulative, run.last_year) for run in chinook()} == {(925, None)}
    for name in "abcd":
        jobs.keep_up(name)
    assert {run.last_year for run in chinook()} == {by_19_june(2022)}
