import io

import openpyxl

from tests.analysis.made_up import enter_counts, season, seasons

PAGE = "/stations/deshka/hard-date"


def planned(station):
    return station.plan.of("chinook").one_percent.hard_day


def test_a_station_without_history_is_told_what_it_needs(viewer, deshka):
    page = viewer.get(PAGE)
    assert page.status == 200
    assert "needs at least 3 seasons" in page.words


def test_a_viewer_gets_the_analysis_its_figures_and_its_tables_but_cannot_adopt(viewer, deshka):
    enter_counts(deshka, seasons(2020, 2021, 2022))
    page = viewer.get(f"{PAGE}?share=80")
    assert "Hard date: 21 Jul (day 202" in page.words
    assert "/adopt" not in page.html
    assert page.html.count('<div class="chart"') == 6
    assert viewer.get(f"{PAGE}/figure.png?number=2").response.content.startswith(b"\x89PNG")
    assert viewer.get(f"{PAGE}/figure.png?number=7").status == 404
    download = viewer.get(next(link for link in page.links if ".xlsx" in link)).response
    assert "day 202" in openpyxl.load_workbook(io.BytesIO(download.content))["summary"]["A2"].value


def test_a_figure_is_drawn_again_when_the_counts_change(viewer, deshka):
    enter_counts(deshka, seasons(2020, 2021, 2022))
    first, again = (viewer.get(f"{PAGE}/figure.png?number=1").response.content for _ in range(2))
    enter_counts(deshka, season(2019, [1, 0, 0, 0, 0, 0, 0, 0, 500, 440, 60, 0]))
    assert first == again != viewer.get(f"{PAGE}/figure.png?number=1").response.content


def test_the_date_adopted_is_the_one_on_the_page(editor, deshka):
    enter_counts(deshka, seasons(2020, 2021, 2022))
    page = editor.submit(f"{PAGE}?share=80", "/adopt")
    assert planned(deshka) == 202
    assert "The plan has this hard date for Chinook" in page.words


def test_a_date_that_changed_under_the_reader_is_not_adopted(editor, deshka):
    enter_counts(deshka, seasons(2020, 2021, 2022))
    form = editor.get(PAGE).form("/adopt")
    enter_counts(deshka, season(2019, [1, 0, 0, 0, 0, 0, 0, 0, 500, 440, 60, 0]))
    assert "Nothing was adopted" in editor.send(form).words
    assert planned(deshka) is None


def test_a_bad_option_is_marked_and_kept(viewer, deshka):
    enter_counts(deshka, seasons(2020, 2021, 2022))
    page = viewer.get(f"{PAGE}?since=<b>")
    assert page.at_fault == ["since"]
    assert 'value="&lt;b&gt;"' in page.html
