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
