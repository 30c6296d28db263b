"""Bytes on the wire, a backlog on a slow link in real time, and a long run of the state machine."""

import itertools
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

from fieldapp.demo import made_up
from fieldapp.station import clock
from fieldapp.station.entering import tally
from fieldapp.station.link import office_link
from fieldapp.station.plan.planning import change_plan
from schemas.records import Count
from tests.processes import RunningOffice, clock_ahead
from tests.stories import FakeClock, june
from tests.sync.proxy import SlowLink
from tests.sync.test_any_history import explore
from tests.sync.test_thin_links import enter_a_day, enter_a_towers_day
from tests.sync.world import World

HISTORIES, STEPS = 400, 80


def weigh(what, world, target):
    world.proxy.forget()
    sent = world.laptop.sync().sent
    world.agree()
    print(
        f"{what}: {sent} entries, {len(world.proxy.requests)} request, {world.proxy.bytes:,} bytes "
        f"(target: 1 request, {target:,} bytes)"
    )


def usual_days(new_world):
    now, pauses = clock.system_time, itertools.cycle((37, 1210, 95, 604, 1733))

    def tick():
        now.seconds += next(pauses)

    world = new_world()
    with world.camp.log.writing():
        for year in range(1993, 2023):
            made_up.add_crew_season(world.camp, year)
    world.laptop.sync()
    enter_a_day(world.camp, tick)
    weigh("A day, after 30 seasons", world, 2500)
    weigh("Nothing to send", world, 700)
    now.set("2023-06-20 12:00")
    world = new_world()
    enter_a_day(world.camp, tick)
    keys = tally.Tally()
    with world.camp.writing():
        for species in itertools.islice(itertools.cycle(("chinook", "coho", "pink")), 2000):
            keys.add(world.camp, Count(species=species, n=1), june(20))
    weigh("That day and 2,000 tally keys", world, 2500)
    change_plan(world.camp, {"tower.count_minutes": 20}, "made up")
    world.laptop.sync()
    enter_a_towers_day(world.camp, tick)
    weigh("A tower's day", world, 2500)


def backlog(world):
    made_up.add_crew_season(world.camp, 2022)
    world.proxy.link = link = SlowLink(real=True)
    began = time.monotonic()
    sent = office_link.sync_now(world.laptop.home, sleep=link.sleep).sent
    world.agree()
    print(
        f"A season's backlog at 2,400 bit/s with 3 s round trips: {sent:,} entries and "
        f"{world.proxy.bytes:,} bytes in {time.monotonic() - began:.0f} s, "
        f"through {link.drops} drops"
    )


def main():
    true_time, clock.system_time = clock.system_time, FakeClock("2023-06-20 12:00")
    with ExitStack() as closing:
        folder = Path(closing.enter_context(tempfile.TemporaryDirectory()))
        office = closing.enter_context(RunningOffice(folder / "office"))
        office.start(before=clock_ahead(clock.system_time() - time.time()))

        def new_world():
            return World(office, Path(tempfile.mkdtemp(dir=folder)), closing)

        usual_days(new_world)
        backlog(new_world())
    clock.system_time = true_time
    began = time.monotonic()
    explore(HISTORIES, STEPS)
    print(
        f"{HISTORIES} histories of up to {STEPS} steps converged and lost nothing, in "
        f"{time.monotonic() - began:.0f} s"
    )


if __name__ == "__main__":
    main()
