"""The pages in headless Chromium: one on the PATH, else Playwright's own."""

import shutil
from datetime import date, datetime
from pathlib import Path

import openpyxl
import pytest
from axe_playwright_python.sync_playwright import Axe

from fieldapp.demo import made_up
from fieldapp.office.access import accounts
from fieldapp.office.pages import routes
from fieldapp.station.link import office_link
from fieldapp.station.status import day_status
from fieldapp.station.studies.escapement.final import final_of
from tests.forecast_stories import HISTORY, small_run
from tests.office.staff import PASSWORD
from tests.real_data import real
from tests.stories import closed_day, june, sample

playwright = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")


@pytest.fixture
def page(served):
    """Signed in as an editor. Nothing may be asked of another host, and no script may fail."""
    names = ("chromium", "chromium-browser", "google-chrome", "chrome")
    # One for each test: Playwright's event loop must be gone before an asyncio test starts.
    with playwright.sync_playwright() as driver:
        found = next(filter(None, map(shutil.which, names)), driver.chromium.executable_path)
        if not Path(found).exists():
            pytest.skip("there is no Chromium: install one, or run `playwright install chromium`")
        browser = driver.chromium.launch(executable_path=found)
        page, asked, errors = browser.new_page(base_url=served.url), [], []
        page.set_default_timeout(60_000)
        page.on("request", lambda request: asked.append(request.url))
        page.on("pageerror", errors.append)
        page.on("console", lambda one: "Content Security" in one.text and errors.append(one.text))
        accounts.add_account(served.office, "edna", "editor", PASSWORD)
        page.goto("/")
        page.get_by_label("Name").fill("edna")
        page.get_by_label("Password").fill(PASSWORD)
        page.get_by_role("button", name="Sign in").click()
        page.wait_for_url(served.url + "/")
        yield page
        browser.close()
    assert errors == []
    assert [url for url in asked if not url.startswith((served.url, "data:"))] == []


def follow(page, name):
    page.get_by_role("link", name=name).first.click()


def save(page, button, confirmation):
    page.get_by_role("button", name=button).click()
    page.get_by_text(confirmation).wait_for()


def chinook_in_worksheet(page, folder):
    page.goto("/stations/deshka")
    with page.expect_download() as download:
        follow(page, "Worksheet")
    download.value.save_as(path := folder / download.value.suggested_filename)
    days = list(openpyxl.load_workbook(path).worksheets[0].values)[1:]
    return sum(day[1] or 0 for day in days), days[-1][2]


def correct_count(page, day, n):
    page.goto("/stations/deshka")
    page.get_by_role("link", name=day, exact=True).click()
    follow(page, "Correct Imported total")
    page.get_by_label("Fish", exact=True).fill(str(n))
    page.get_by_label("Reason").first.fill("Notebook")
    save(page, "Save the correction", "Corrected:")


@pytest.fixture(params=["real", "made up"])
def season_files(request, tmp_path):
    """The agency's 2023 files; and, for wherever they are absent, a few days in their shape."""
    if request.param == "real":
        return real("deshka/chinook_2023_weir.csv"), real("deshka/chinook_2023_asl.csv")
    counts, samples = tmp_path / "counts.csv", tmp_path / "samples.csv"
    counts.write_text("date,passage\n2023-06-19,3434\n2023-06-20,157\n2023-06-21,150\n", "utf-8")
    samples.write_text("date,length,sex,age\n2023-06-20,515,M,1.1\n2023-06-20,780,F,NA\n", "utf-8")
    return counts, samples


def test_days_work_at_the_office_reaches_the_camp_in_one_sync(
    season_files, page, served, station, home, fieldapp, tmp_path
):
    for file in season_files:
        fieldapp("import", file, "--species", "chinook")
    served.pair(home)
    office_link.sync_now(home)
    page.reload()
    follow(page, "Deshka River weir")
    assert "3,741" in page.locator(".figures").inner_text()
    assert chinook_in_worksheet(page, tmp_path) == (3741, 3741)
    target_before = day_status(station, june(20)).species["chinook"].target

    correct_count(page, "Tue 20 Jun", 160)  # It was 157.
    follow(page, "Planning")
    page.get_by_label("One fish in").fill("10")
    page.get_by_label("From", exact=True).fill("2023-06-20")
    page.get_by_label("Reason").first.fill("Weak run")
    save(page, "Change the rate", "1 in 10 of the fish")
    follow(page, "Sampling")
    follow(page, "Scale ages")
    cell = page.locator(".scales input:focus")  # The first scale that is still to be read.
    fish = cell.get_attribute("name").removeprefix("age-")
    page.keyboard.type("14\n")
    save(page, "Save the ages", "Saved 1 scale")
    assert chinook_in_worksheet(page, tmp_path) == (3744, 3744)

    fieldapp("sync")
    chinook = fieldapp.json("status", "--date", "2023-06-20", "--json")["species"]["chinook"]
    assert (chinook["count"], chinook["sample_target"]) == (160, target_before.fish)
    next_day = day_status(station, june(21)).species["chinook"].target
    assert next_day.arithmetic.startswith("160 yesterday / 10")
    days = station.season(2023).days.values()
    assert [day.ages[fish].age for day in days if fish in day.ages] == ["1.4"]


def test_ages_go_in_by_keyboard_alone(page, deshka):
    places = [(card, position) for card in "12" for position in (1, 2, 3)]
    fish = [sample(deshka, june(19), card=card, position=position) for card, position in places]
    page.goto("/stations/deshka/ages")
    page.keyboard.type("13\n3\n1,2")
    for key in ("ArrowDown", "ArrowLeft", "2", "2", "Control+s"):
        page.keyboard.press(key)
    page.get_by_text("Saved 4 scales").wait_for(state="attached")
    ages = deshka.day(june(19)).ages
    read = [one.id in ages and (ages[one.id].age or ages[one.id].code) for one in fish]
    assert read == ["1.3", "3", "1.2", False, "2.2", False]
    playwright.expect(page.locator(f"#scale-{fish[4].id}")).to_be_focused()


def test_no_page_is_wider_than_a_phone_or_fails_the_accessibility_checker(page, clock, served):
    with made_up.start_made_up_station(served.home.station_file("demo")) as station:
        made_up.add_crew_season(station, 2023, station.now())
        entry = station.day(date(2023, 6, 19)).records[0].id
    page.set_viewport_size({"width": 360, "height": 740})
    page.goto("/stations/demo")
    tabs = ["/", "/inbox", "/stations"]
    tabs += [f"/stations/demo{tab}" for group in routes._TABS.values() for tab in group]
    day = "/stations/demo/days/2023-06-19"
    for address in (
        *tabs,
        day,
        f"{day}/entries/{entry}",
        f"{day}/new/estimate",
        "/stations/demo/plan/parts/rule.coho",
        "/account",
    ):
        assert page.goto(address).status == 200, address
        assert page.evaluate("document.documentElement.scrollWidth") <= 360, address
        assert [one["id"] for one in Axe().run(page).response["violations"]] == [], address


def test_pointing_at_a_grey_line_names_its_year_and_value(page, clock, deshka):
    small_run(deshka)
    page.goto("/stations/deshka")
    page.locator('[data-name="2018"]').scroll_into_view_if_needed()
    box = page.locator('[data-name="2018"]').bounding_box()
    page.mouse.move(box["x"] + box["width"] * 0.75, box["y"] + 1)
    tip = page.locator(".tip:visible").inner_text()
    through = datetime.strptime(tip.partition(":")[0], "%Y, %d %b").date()
    fish = sum(n for day, n in HISTORY.items() if day.year == 2018 and day <= through)
    assert tip == f"2018, {through.day} Jul: {fish:,}"


def test_replacement_that_is_typed_but_not_saved_keeps_the_season_from_going_final(
    page, clock, deshka
):
    for day in (17, 19):
        closed_day(deshka, june(day), 100)
    page.goto("/stations/deshka/ending")
    (box := page.get_by_label("Replace the estimate of Chinook")).fill("2000")
    page.get_by_label("I accept").check()
    page.get_by_label("Reason").fill("Checked")
    page.get_by_role("button", name="Mark 2023 final").click()
    assert "not saved" in box.evaluate("box => box.validationMessage")
    page.get_by_label("How the replacements were made").fill("Aerial survey")
    save(page, "Replace those estimates", "Replaced 1 estimate")
    assert final_of(deshka, 2023) is None
    assert deshka.day(june(18)).passage("chinook").missed == 2000


def test_download_of_years_has_the_seasons_that_are_ticked_now(page, clock, deshka):
    small_run(deshka)
    page.goto("/stations/deshka/years")
    page.get_by_label("2018", exact=True).check()
    page.get_by_label("2022", exact=True).uncheck()
    with page.expect_download() as download:
        page.get_by_role("button", name="Download the table").click()
    headings = Path(download.value.path()).read_text("utf-8-sig").splitlines()[0]
    assert ("2018" in headings, "2022" in headings) == (True, False)
