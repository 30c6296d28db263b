from tests.analysis.made_up import enter_counts, enter_fish, fish, june
from tests.tui.driving import crew_at


async def test_in_season_composition_its_options_and_its_report(clock, home, station):
    enter_counts(station, {june(1): 100, june(2): 300})
    enter_fish(station, fish(1, "FFFM", 700) + fish(2, "FMMMM", 600))
    async with crew_at(home) as crew:
        await crew.type("<f7>a")
        await crew.sees("Female 4 44.4")
        await crew.sees("No scale has been aged yet")
        await crew.type("o<enter><enter>s<enter><enter><enter>")
        await crew.sees("Female 4 33.8")
        await crew.type("2")
        await crew.sees("Female 4 655.6")  # (75 × 700 + 60 × 600) / 135
        await crew.type("w<enter>")
        await crew.sees("Wrote")
    page = home.folder / "reports" / "deshka-chinook-2023-asl.html"
    assert "655.6" in page.read_text("utf-8")
    assert page.with_suffix(".xlsx").exists()
