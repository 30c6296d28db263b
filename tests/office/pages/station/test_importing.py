from fieldapp.station.plan.plan_file import read_plan
from fieldapp.station.plan.planning import start_station
from tests.files.importing.test_hours import CLARITY, KINGS
from tests.stories import june

IMPORT = "/stations/deshka/import"


def upload(editor, count, heading="count", **typed):
    file = ("<b>weir.csv", f"date,{heading}\n2023-06-19,{count}\n".encode())
    return editor.submit(IMPORT, "preview", files={"file": file}, **typed)


def held(station):
    return station.day(june(19)).passage("chinook").count


def test_file_is_previewed_confirmed_and_undone(editor, deshka):
    preview = upload(editor, 273, species="king")
    assert "Chinook: 273 fish counted on 1 day" in preview.words
    assert "Preview of <b>weir.csv" in preview.words
    assert held(deshka) is None
    page = editor.send(preview.form("/confirm"))
    assert "Added 1 daily count" in page.words
    assert "Nothing to add" in editor.send(preview.form("/confirm")).words
    assert held(deshka) == 273
    assert "Undone" in editor.send(page.form("/undo")).words
    assert held(deshka) is None


def test_options_can_be_mended_without_uploading_again(editor, deshka):
    page = upload(editor, 273, heading="ks")
    assert page.status == 422
    assert "--column ks=count" in page.words
    preview = editor.send(page.form("preview"), options="--column ks=count")
    assert preview.at_fault == ["species"]
    preview = editor.send(preview.form("preview"), species="king")
    editor.send(preview.form("/confirm"))
    assert held(deshka) == 273


def test_differences_are_shown_and_replaced_only_on_request(editor, deshka):
    stale = upload(editor, 237, species="king")
    editor.send(upload(editor, 273, species="king").form("/confirm"))
    blocked = editor.send(stale.form("/confirm"))
    assert "237 in the file, 273 in the station" in blocked.words
    assert not any(form["action"].endswith("/confirm") for form in blocked.forms)
    replacing = editor.send(next(form for form in blocked.forms if form.get("replace")))
    assert held(deshka) == 273
    editor.send(replacing.form("/confirm"))
    assert held(deshka) == 237


def test_missing_or_forgotten_file_is_asked_for(editor, deshka):
    assert "Choose a file first" in editor.submit(IMPORT, "preview").words
    form = upload(editor, 273, species="king").form("/confirm")
    assert "no longer has that file" in editor.send(form, upload="0000").words


STEERED = b"date,kind,x,y\n2023-06-19,KS,5,70\n2022-06-19,KS,3,1\n2023-06-19,Zander,2,0\n"


def steer(editor, page, **choices):
    return editor.send(page.form("#steer"), **choices)


def test_file_is_steered_by_lists_and_the_choices_are_remembered(editor, deshka):
    page = editor.submit(IMPORT, "preview", files={"file": ("weir.csv", STEERED)})
    assert page.status == 422
    page = steer(editor, page, **{"--column kind": "species", "--column y": "count"})
    page = steer(editor, page, **{"--value KS": "chinook"})
    assert "Chinook 2022 1 Chinook 2023 70" in page.words
    page = steer(editor, page, **{"--column y": "ignore", "--column x": "count"})
    page = steer(editor, page, **{"--value Zander": "new species"})
    assert "Chinook 2022 3 Chinook 2023 5 Zander 2023 2" in page.words
    assert (
        "fieldapp import weir.csv --column kind=species --column x=count --column y=ignore "
        "--value KS=chinook --new-species Zander"
    ) in page.words
    editor.send(page.form("/confirm"))
    assert held(deshka) == 5
    later = ("later.csv", b"date,kind,x,y\n2023-06-18,KS,9,100\n")
    page = editor.submit(IMPORT, "preview", files={"file": later})
    assert "last made for a file with these headings" in page.words
    editor.send(editor.send(page.form("preview")).form("/confirm"))
    assert deshka.day(june(18)).passage("chinook").count == 9


def test_species_is_remembered_only_for_a_file_of_a_like_name(editor, deshka):
    def sent(name, **typed):
        file = (name, b"date,count\n2023-06-19,4\n")
        return editor.submit(IMPORT, "preview", files={"file": file}, **typed)

    editor.send(sent("kings 2022.csv", species="king").form("/confirm"))
    assert "Chinook: 4 fish" in sent("kings 2023.csv").words
    assert sent("coho 2023.csv").at_fault == ["species"]


def test_question_is_answered_by_a_button(editor, deshka):
    text = b"date,site,chinook\n2023-06-19,Upper,5\n2023-06-19,Lower,7\n"
    page = editor.submit(IMPORT, "preview", files={"file": ("weir.csv", text)})
    assert "--location Lower gives 7 chinook" in page.words
    lower = next(form for form in page.forms if form.get("answer") == "--location Lower")
    editor.send(editor.send(lower).form("/confirm"))
    assert held(deshka) == 7


def test_days_are_marked_on_the_season_page(editor, deshka):
    editor.send(upload(editor, 0, species="king").form("/confirm"))
    days = {"first": "6/19", "last": "6/19", "status": "not_counted"}
    assert editor.submit("/stations/deshka", "mark", **days).at_fault == ["reason"]
    page = editor.submit("/stations/deshka", "mark", **days, reason="Flood")
    assert "1 day marked not counted: 2023-06-19." in page.words
    assert held(deshka) is None


def test_typed_options_keep_their_signs_from_preview_to_import(editor, deshka):
    file = ("weir.csv", b"date,chinook,% seen\n2023-06-18,50%,1\n2023-06-19,50,1\n")
    options = '--value "50%=blank" --column "% seen=ignore"'
    page = editor.submit(IMPORT, "preview", files={"file": file}, options=options)
    editor.send(page.form("/confirm"))
    assert held(deshka) == 50


def test_towers_grid_comes_with_its_clarity_and_an_hour_is_corrected(clock, served, editor):
    start_station(served.home.station_file("salcha"), read_plan("salcha")).close()
    files = {"file": ("kings_2023.csv", KINGS), "clarity": ("clarity.csv", CLARITY)}
    preview = editor.submit("/stations/salcha/import", "preview", files, species="king")
    assert "which stand for 99 (SE 34)" in preview.words
    editor.send(preview.form("/confirm"))
    chum = editor.submit("/stations/salcha/import", "preview", files, species="chum")
    editor.send(chum.form("/confirm"))
    assert "Corrected" not in editor.get("/stations/salcha").words
    day = editor.get("/stations/salcha/days/2023-06-18")
    assert "estimated, SE 34, a shift missing" in day.words
    last_hour = [link for link in day.links if "/entries/" in link][-1]
    assert "now 111" in editor.submit(last_hour, "correct", chinook="7", reason="Misread").words
