from tests.analysis.made_up import enter_counts, seasons
from tests.tui.driving import crew_at


async def test_the_crew_leader_works_out_a_hard_date_and_adopts_it(home, station):
    enter_counts(station, seasons(2020, 2021, 2022))
    async with crew_at(home) as crew:
        await crew.type("<f7>h")
        await crew.sees("Hard date: 22 Jul (day 203")
        await crew.type("3")
        await crew.sees("median season")
        await crew.type("1o<enter><enter><enter><enter>8o<enter><enter><enter>")
        await crew.sees('"8o" for share is not a percent')
        await crew.type("80<enter>")
        await crew.sees("Hard date: 21 Jul (day 202")
        await crew.type("a<enter>")  # The first choice is no.
        assert station.plan.of("chinook").one_percent.hard_day is None
        await crew.type("a<down><enter>")
        await crew.sees("The plan has this hard date for Chinook, day 202")
    assert station.plan.of("chinook").one_percent.hard_day == 202


async def test_with_too_few_seasons_there_is_a_reason_and_nothing_to_adopt(home, station):
    enter_counts(station, seasons(2021, 2022))
    async with crew_at(home) as crew:
        await crew.type("<f7>h")
        await crew.sees("Too few seasons")
        await crew.type("a")
        await crew.sees("There is no hard date to adopt")
