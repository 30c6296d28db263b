def test_import_export_and_undo_from_the_command_line(station, fieldapp, tmp_path):
    file = tmp_path / "weir counts.csv"
    file.write_text("date,passage,moon\n6/19/2023,273,\x1b[2J\n6/20/2023,157,\n", encoding="utf-8")
    dry = fieldapp("import", file, "--species", "king", "--dry-run")
    assert "430 fish counted on 2 days" in dry.stdout
    assert '"moon"' in dry.stderr
    assert station.years() == []
    undo_command = fieldapp("import", file, "--species", "king").stdout.split()[-2:]
    assert fieldapp("export", "counts").stdout.splitlines()[1] == "2023-06-19,273,chinook,2023"

    file.write_text("date,passage\n6/19/2023,237\n", encoding="utf-8")
    refusal = fieldapp.refused("import", file, "--species", "king")
    assert "237 in the file, 273 in the station" in refusal
    assert "--replace" in refusal

    fieldapp(*undo_command)
    assert "UNDONE" in fieldapp("imports").stdout
    assert station.season(2023).counts("chinook") == {}
