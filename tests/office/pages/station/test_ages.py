import pytest

from fieldapp.office.ageing import read_scale
from fieldapp.station.entering import recording
from schemas.errors import Refusal
from schemas.records import Age
from tests.office.staff import PASSWORD
from tests.stories import june, sample

AGES = "/stations/deshka/ages"


@pytest.fixture
def cells(clock, deshka):
    """The names of three cells, in the order of card and position, which they were not taken in."""
    places = (("10", 1), ("9", 2), ("9", 1))
    fish = [sample(deshka, june(19), card=card, position=position) for card, position in places]
    return [f"age-{one.id}" for one in reversed(fish)]


def stored(station, cells):
    ages = station.day(june(19)).ages
    found = (ages.get(cell.removeprefix("age-")) for cell in cells)
    return [one and (one.age, one.code) for one in found]


def test_grid_runs_by_card_and_position(cells, editor):
    assert [name for name in editor.get(AGES).form("ages") if name.startswith("age-")] == cells


def test_ages_and_codes_are_saved_and_shown_again(cells, deshka, editor):
    page = editor.submit(AGES, "ages", **dict(zip(cells, ("13", "e3", ""), strict=True)))
    assert stored(deshka, cells) == [("1.3", ""), ("", "3"), None]
    assert "1 aged, 1 unreadable, 1 to read" in page.words
    assert [page.form("ages")[cell] for cell in cells] == ["1.3", "E3", ""]
    assert "Saved 0 scales" in editor.submit(AGES, "ages").words
    editor.submit(AGES, "ages", **{cells[0]: "", cells[1]: "1.2"})
    assert stored(deshka, cells) == [None, ("1.2", ""), None]


def test_one_bad_cell_saves_nothing_and_loses_no_typing(cells, deshka, editor):
    page = editor.submit(AGES, "ages", **{cells[0]: "1.3", cells[1]: "1"})
    assert (page.status, page.at_fault) == (422, [cells[1]])
    assert 'Card 9, position 2: "1" is neither' in page.words
    assert stored(deshka, cells) == [None] * 3
    editor.send(page.form("ages"), **{cells[1]: "1.2"})
    assert stored(deshka, cells)[:2] == [("1.3", ""), ("1.2", "")]


def test_two_readers_do_not_wipe_out_each_other(cells, deshka, editor):
    stale = editor.get(AGES).form("ages")
    editor.submit(AGES, "ages", **{cells[0]: "1.3", cells[1]: "1.4"})
    page = editor.send(stale, **{cells[1]: "1.2", cells[2]: "1.1"})
    assert "someone else made it 1.4" in page.words
    editor.send(page.form("ages"))
    assert [age for age, _ in stored(deshka, cells)] == ["1.3", "1.2", "1.1"]


@pytest.mark.parametrize("typed", ["1", "2", "1.", "1.10", "133", "E0", "x", "١٣"])
def test_half_an_age_is_not_taken_for_a_code(typed):
    with pytest.raises(Refusal):
        read_scale("fish", typed)


def test_code_9_is_for_vertebrae():
    assert read_scale("fish", "E9").code == "9"


def test_unlikely_age_needs_its_point():
    with pytest.raises(Refusal, match=r"type it as 4\.2"):
        read_scale("fish", "42")
    assert read_scale("fish", "4.2").age == "4.2"


def test_typed_ages_come_back_after_the_sign_in_has_lapsed(clock, cells, deshka, editor):
    form = editor.get(f"{AGES}?season=2023").form("ages")
    clock.set("2023-06-29 12:00")
    editor.http.cookies.clear()
    door = editor.send(form, **{cells[0]: "1.3", cells[1]: "1.2"})
    assert "what you typed comes back" in door.words
    recording.record(deshka, Age(sample=cells[1].removeprefix("age-"), age="1.4"), june(19))
    page = editor.send(door.form("sign-in"), name="edna", password=PASSWORD)
    assert "not saved yet" in page.words and stored(deshka, cells)[0] is None
    page = editor.send(page.form("ages"))
    assert "someone else made it 1.4" in page.words
    editor.send(page.form("ages"))
    assert stored(deshka, cells) == [("1.3", ""), ("1.2", ""), None]


def test_form_from_before_another_tabs_sign_in_can_be_had_again(cells, editor):
    form = editor.get(AGES).form("ages")
    editor.http.cookies.clear()
    editor.sign_in("edna")
    refused = editor.send(form, **{cells[0]: "1.3"})
    (way_back,) = (link for link in refused.links if "kept=" in link)
    assert (refused.status, editor.get(way_back).form("ages")[cells[0]]) == (403, "1.3")
