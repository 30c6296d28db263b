"""The published figures, through the commands, from the agencies' own files."""

from datetime import date

from fieldapp.station.status import day_status
from tests.processes import eventually
from tests.real_data import real
from tests.stories import june


def test_deshka_2023_gives_its_targets_and_the_office_the_same_report(fieldapp, home, office):
    fieldapp("init", "--plan", "deshka")
    fieldapp("import", real("deshka/chinook_2023_weir.csv"), "--species", "chinook")
    fieldapp("import", real("deshka/chinook_2023_asl.csv"), "--species", "chinook")
    end = fieldapp.json("status", "--date", "2023-12-31", "--json")["species"]["chinook"]
    assert (end["cumulative"], end["sampled_season"]) == (3741, 367)
    with home.open() as station:
        targets = [
            day_status(station, june(d)).species["chinook"].target.fish for d in (*range(5, 13), 20)
        ]
    assert targets == [1, 4, 6, 6, 2, 3, 6, 6, 9]

    code = office.command(
        "office", "add-station", "deshka", "--url", office.url
    ).stdout.splitlines()[-1]
    fieldapp("pair", code)
    fieldapp("sync")
    office.command("office", "write-reports", "deshka", "--season", "2023")
    for form, suffix in (("text", "txt"), ("html", "html")):
        asked = ("report", "--date", "2023-06-20", "--format", form)
        ours = fieldapp(*asked).stdout
        assert "1,298" in ours
        assert office.command("--station", "deshka", *asked).stdout == ours
        filed = office.home.folder / "reports" / "deshka" / f"2023-06-20.{suffix}"
        eventually(
            lambda filed=filed, ours=ours: filed.exists() and filed.read_text("utf-8") == ours
        )


def test_situk_gives_the_one_percent_table(fieldapp):
    fieldapp("init", "--plan", "situk")
    fieldapp("import", real("situk/sockeye_1988-2021.csv"))
    table = {
        date(1988, 8, 7): (5, False),
        date(1988, 8, 8): (6, True),
        date(1989, 8, 9): (5, True),
        date(2006, 8, 11): (3, False),
        date(2006, 8, 12): (0, False),
    }
    for day, expected in table.items():
        rule = fieldapp.json("status", "--date", day, "--json")["species"]["sockeye"]["one_percent"]
        assert (rule["streak"], rule["may_end"]) == expected, day
