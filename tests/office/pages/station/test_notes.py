from fieldapp.station.entering.notes import mark_read, unread_notes

NOTES = "/stations/deshka/notes"


def test_note_is_listed_as_unread_until_the_crew_has_read_it(editor, deshka):
    page = editor.submit(NOTES, "note", text="Fuel comes <b>Friday</b>")
    assert "Fuel comes <b>Friday</b> edna" in page.words
    assert "Not read yet" in page.words
    mark_read(deshka, *unread_notes(deshka))
    assert "Not read yet" not in editor.get(NOTES).words


def test_form_that_is_sent_twice_makes_one_note(editor, deshka):
    form = editor.get(NOTES).form("note")
    editor.send(form, text="Call in")
    assert "already saved" in editor.send(form, text="Call in").words
    assert len(unread_notes(deshka)) == 1


def test_overlong_note_comes_back_with_its_cause_and_its_text(editor, deshka):
    page = editor.submit(NOTES, "note", text="x" * 4001)
    assert (page.status, page.at_fault) == (422, ["text"])
    assert page.words.count("over 4,000 characters") == 1
    assert page.form("note")["text"] == "x" * 4001


def test_withdrawn_note_leaves_the_count_screen(editor, deshka):
    page = editor.submit(NOTES, "note", text="Wrong camp")
    editor.send(page.form("/withdraw"))
    assert unread_notes(deshka) == []
