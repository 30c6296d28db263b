from tests.forecast_stories import small_run
from tests.stories import june
from tests.tui.driving import crew_at


async def test_the_crew_leader_reads_the_forecast_and_accepts_its_advice(clock, home, station):
    small_run(station)
    async with crew_at(home) as crew:
        await crew.type("<f7>")
        await crew.sees("passed, final run")
        await crew.type("f")
        await crew.sees("from 20 Jun")
        await crew.type("2")
        await crew.sees("2018 to 2022")
        await crew.type("3")
        await crew.sees("Each day's forecast")
        await crew.type("1a<enter>")  # The first choice is no.
        assert station.plan.of("chinook").sampling.rates == {}
        await crew.type("a<down><enter>")
        await crew.sees("Keep this rate")
    assert list(station.plan.of("chinook").sampling.rates) == [june(20)]


async def test_an_earlier_days_advice_cannot_be_accepted(clock, home, station):
    small_run(station)
    async with crew_at(home) as crew:
        await crew.type("<f7>fo<enter>6/18<enter><enter>")
        await crew.sees("through Sun 18 Jun 2023")
        await crew.type("a")
        await crew.sees("There is no change of rate to accept")


async def test_a_first_season_is_too_early(clock, home, station):
    async with crew_at(home) as crew:
        await crew.type("<f7>f")
        await crew.sees("Too early to forecast: 0 complete earlier seasons, 3 needed")
