from tests.stories import closed_day, june
from tests.tui.driving import crew_at


async def test_crew_leader_sees_the_total_with_its_gap_drawn_apart(clock, station, home):
    for day, fish in ((14, 100), (15, 200), (18, 300), (19, 400)):
        closed_day(station, june(day), fish)
    async with crew_at(home) as crew:
        await crew.type("<f7>e")
        await crew.sees("2023: 1,500 fish so far (90% interval")
        await crew.sees("Filled: 16 to 17 Jun by linear interpolation.")
        await crew.type("2")
        await crew.until(lambda: crew.screen.count("▒") > 5)
