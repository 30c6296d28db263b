"""The manual's walk through a first season, step by step as it is written."""

import re
import shlex
import subprocess
import zipfile
from datetime import date
from pathlib import Path

from fieldapp.station.home import Home
from tests.analysis.forecast.made_up import as_csv, river
from tests.office.staff import PASSWORD, Visitor
from tests.processes import RunningOffice, clock_at, command_line, eventually
from tests.stories import close, closed_day
from tests.test_docs import blocks, text
from tests.tui.driving import crew_at

PAGE = "first-season.md"


def keys_of_the_table():
    for cell in re.findall(r"^\| ((?:`|F\d).*?) \|", text(PAGE), re.MULTILINE):
        yield "".join(
            key.strip("`") if key.startswith("`") else f"<{key.lower()}>"
            for key in cell.split(", ")
        )


async def set_up_and_count(home):
    name, zone, species, initials = re.findall(
        "`(.*?)`", text(PAGE).split("## ")[1].split("```")[2]
    )
    async with crew_at(home) as crew:
        await crew.type(f"<down><down><down><enter>{name}<enter>{zone}<enter>{species}<enter>")
        await crew.type("<enter><enter>")
        await crew.sees("Start counting")
        await crew.type(f"<enter>{initials}<enter>")
        await crew.sees("Nothing counted yet")
        for keys in keys_of_the_table():
            await crew.type(keys)
        await crew.sees("Chinook 157 157 - 1 1")


def rest_of_the_run(home):
    """Which the reader's crew counts in its own time, with a day under water."""
    with home.open() as station:
        for day, fish in river([2023]).items():
            if day == date(2023, 6, 25):
                close(station, day, "not_counted")
            elif day != date(2023, 6, 20):
                closed_day(station, day, fish)


async def test_first_season_from_an_empty_laptop_to_the_final_number(clock, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("history.csv").write_text(as_csv(river(range(2016, 2023))), "utf-8")
    lines = iter("".join(blocks(PAGE, "sh")).splitlines())

    def next_step(**in_place):
        _, _, folder, *words = shlex.split(next(lines))
        words = [in_place.get(word, word.replace(":8420", f":{office.port}")) for word in words]
        command = command_line(folder, *words, before=clock_at(clock()))
        done = subprocess.run(command, input=PASSWORD, capture_output=True, encoding="utf-8")
        assert done.returncode == 0, done.stderr
        return done.stdout

    assert next(lines) == "fieldapp --home camp"
    await set_up_and_count(camp := Home(tmp_path / "camp"))
    clock.set("2023-09-01 09:00")
    with RunningOffice(tmp_path / "office") as office:
        office.start(before=clock_at(clock()))  # Before its turn, to learn its port.
        next_step()
        code = next_step().split()[-1]
        assert next(lines) == "fieldapp --home office office serve"
        next_step(CODE=code)
        assert "up to date" in next_step()
        biologist = Visitor(office.url)
        biologist.sign_in("biologist")
        eventually(lambda: "Willow Creek weir" in biologist.get("/").words)

        rest_of_the_run(camp)
        assert "on 700 days" in next_step()
        next_step()
        assert "80% interval" in next_step()
        assert "Filled: 25 Jun" in next_step()

        accepted = {"accept.chinook": "yes", "reason": "Checked", "sure": "yes"}
        asked = biologist.submit("/stations/willow-creek/ending", "final", **accepted)
        if "is final" not in asked.words:
            asked = biologist.send(asked.form("final"), **accepted)
        assert "Season 2023 is final" in asked.words
        next_step()
        next_step()
    assert next(lines, None) is None
    assert "PRELIMINARY" not in Path("report.html").read_text("utf-8")
    with zipfile.ZipFile("archive.zip") as archive:
        assert archive.read("escapement.csv").decode().strip().endswith("yes")
