from tests.analysis.made_up import enter_counts, enter_fish, fish, june

PAGE = "/stations/deshka/composition"


def test_a_station_without_samples_says_so(viewer, deshka):
    page = viewer.get(PAGE)
    assert page.status == 200
    assert "There are no Chinook samples" in page.words


def test_downloads_keep_the_pages_options(viewer, deshka):
    enter_counts(deshka, {june(1): 100, june(2): 300})
    enter_fish(deshka, fish(1, "FFFM") + fish(2, "FMMMM"))
    page = viewer.get(f"{PAGE}?strata=6/1&method=stratified")
    assert "Sex: stratified, as asked" in page.words
    csv = viewer.get(next(link for link in page.links if "estimates.csv" in link)).response.text
    assert "sex,F,All,4,0.3375," in csv


def test_strata_outside_the_season_are_marked(viewer, deshka):
    enter_fish(deshka, fish(1, "FM") + fish(2, "FM"))
    assert viewer.get(f"{PAGE}?strata=7/1").at_fault == ["strata"]
