from tests.forecast_stories import small_run
from tests.stories import closed_day, june

PAGE = "/stations/deshka/forecast"


def rates(station):
    return station.plan.of("chinook").sampling.rates


def test_a_station_without_history_is_too_early(viewer, deshka):
    page = viewer.get(PAGE)
    assert (page.status, "Too early to forecast" in page.words) == (200, True)


def test_a_viewer_sees_the_forecast_and_advice_but_cannot_accept(clock, viewer, deshka):
    small_run(deshka)
    page = viewer.get(PAGE)
    assert "through Mon 19 Jun 2023" in page.words and "Advice: 1 in" in page.words
    assert page.html.count('<div class="chart"') == 2
    assert "/accept" not in page.html


def test_the_report_downloads_as_one_file_with_its_figures_inside(clock, viewer, deshka):
    small_run(deshka)
    download = viewer.get(next(link for link in viewer.get(PAGE).links if "report.html" in link))
    assert "attachment" in download.response.headers["content-disposition"]
    assert "through Mon 19 Jun 2023" in download.words
    assert download.html.count('src="data:image/') == 2


def test_an_editor_accepts_only_todays_advice(clock, editor, deshka):
    small_run(deshka)
    assert "/accept" not in editor.get(f"{PAGE}?date=2023-06-18").html
    page = editor.submit(PAGE, "/accept")
    assert f"Recorded: 1 in {rates(deshka)[june(20)]} from 20 Jun" in page.words
    assert "/accept" not in page.html


def test_advice_that_changed_under_the_reader_is_not_accepted(clock, editor, deshka):
    small_run(deshka)
    form = editor.get(PAGE).form("/accept")
    closed_day(deshka, june(20), 110)
    assert "The advice has changed" in editor.send(form).words
    assert rates(deshka) == {}


def test_an_unknown_method_is_named(viewer, deshka):
    page = viewer.get(f"{PAGE}?method=<b>")
    assert (page.status, '"<b>" is not a method' in page.words) == (400, True)
