from tests.files.made_up import bring
from tests.stories import june
from tests.tui.driving import crew_at

OPEN = "<f8>i"


def write(tmp_path, count, name="weir.csv"):
    path = tmp_path / name
    path.write_text(f"date,count,[bold]moon\n2023-06-19,{count},\n", encoding="utf-8")
    return path


def held(station):
    return station.day(june(19)).passage("chinook").count


async def test_file_is_previewed_imported_and_undone_by_keys(clock, home, station, tmp_path):
    write(tmp_path, 273)
    async with crew_at(home) as crew:
        await crew.type(OPEN)
        crew.app.screen.form.show({"file": str(tmp_path)})
        await crew.type("<enter><enter><enter>")
        await crew.sees("../ (the folder above)")
        await crew.type("weir<enter>")
        await crew.sees("does not say which species")
        await crew.type("king<enter>")
        await crew.sees("Chinook: 273 fish counted on 1 day")
        await crew.sees('"[bold]moon"')
        await crew.sees("Import it")
        assert held(station) is None
        await crew.type("<enter>")
        await crew.sees("Imported weir.csv")
        assert held(station) == 273
        await crew.type("<down><enter>")
        await crew.sees("Undo which import?")
        await crew.type("<enter>")
        await crew.sees("No, keep it")
        await crew.type("<down><enter>")
        await crew.sees("Undid the import of weir.csv")
        assert held(station) is None


async def test_replacing_takes_a_choice_of_its_own(clock, home, station, tmp_path):
    bring(station, "date,count\n2023-06-19,273\n")
    async with crew_at(home) as crew:
        await crew.type(OPEN)
        crew.app.screen.form.show({"file": f'"{write(tmp_path, 237)}"', "species": "king"})
        await crew.type("<enter><enter><enter>")
        await crew.sees("237 in the file, 273 in the station")
        await crew.sees("preview replacing")
        await crew.type("<down><enter>")
        await crew.sees("Would replace 1 daily count")
        assert held(station) == 273
        await crew.type("<enter>")
        await crew.sees("Replaced 1 daily count")
        assert held(station) == 237


async def test_file_is_steered_without_typing_an_option(clock, home, station, tmp_path):
    path = tmp_path / "weir.csv"
    path.write_text("date,species,[b]x,y\n2023-06-19,KS,5,70\n", encoding="utf-8")
    async with crew_at(home) as crew:
        await crew.type(OPEN)
        crew.app.screen.form.show({"file": str(path)})
        await crew.type("<enter><enter><enter>")
        await crew.sees("Choose what columns and labels mean")
        await crew.type("<end><up><enter>")
        await crew.sees("What the columns and labels mean")
        await crew.type("<right><right><enter>count<enter>")
        await crew.sees("KS (1 row, 5 fish): Not read")
        await crew.type("<tab><enter>chin<enter>")
        await crew.sees("Chinook: 5 fish counted on 1 day")
        await crew.sees('fieldapp import weir.csv --column "[b]x=count" --value KS=chinook')
        await crew.type("<escape>")
        await crew.sees("Import it")
        await crew.type("<enter>")
        await crew.sees("Imported weir.csv")
    assert held(station) == 5
    path.write_text("date,species,[b]x,y\n2023-06-18,KS,9,70\n", encoding="utf-8")
    async with crew_at(home) as crew:
        await crew.type(OPEN)
        crew.app.screen.form.show({"file": str(path)})
        await crew.type("<enter><enter><enter>")
        await crew.sees("are used again")
        await crew.sees("Chinook: 9 fish counted on 1 day")


async def test_days_are_marked_on_the_day_screen(clock, home, station):
    bring(station, "date,count\n2023-06-18,0\n2023-06-19,0\n")
    async with crew_at(home) as crew:
        await crew.type("<f6>d6/18<enter>6/19<enter>n<enter><enter>Flood<enter>")
        await crew.sees("2 days marked not counted: 2023-06-18 to 2023-06-19.")
    assert held(station) is None
