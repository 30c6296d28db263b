"""Several laptops and an office, put through any order of work and disaster."""

import shutil
import tempfile
from contextlib import suppress
from datetime import date
from pathlib import Path

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, rule, run_state_machine_as_test

from fieldapp.station.entering import recording, tally
from fieldapp.station.history import all_problems
from fieldapp.station.plan.plan_file import read_plan
from fieldapp.station.plan.planning import start_station
from fieldapp.station.station import Station
from schemas.records import Count, Water
from sync import wire
from sync.answer import answer
from sync.client import Sync
from sync.failures import Dropped
from sync.soundness import check_log
from tests.stories import ids, record_again

DAYS = [date(2022, 8, 1), date(2023, 6, 19), date(2023, 6, 20)]
LAPTOPS = ["a", "b", "c"]
laptops, copies = st.sampled_from(LAPTOPS), st.sampled_from([*LAPTOPS, "office"])
days, fish = st.sampled_from(DAYS), st.integers(-2, 9)


class Camps(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.folder = Path(tempfile.mkdtemp())
        start_station(self.folder / "start.db", read_plan("situk")).close()
        self.stations, self.backups, self.owed, self.tallies = {}, {}, {}, {}
        for name in (*LAPTOPS, "office"):
            self.backups[name] = self.folder / "start.db"
            self.replace(name, self.folder / "start.db")

    def replace(self, name, source):
        """The only way in which a copy may lose entries."""
        if name in self.stations:
            self.stations[name].close()
        self.stations[name] = Station(shutil.copyfile(source, self.folder / f"{name}.db"), name)
        self.stations[name].log.db.execute("PRAGMA synchronous=OFF")  # No power is cut here.
        self.owed[name], self.tallies[name] = set(), tally.Tally()

    @rule(name=copies, day=days, n=fish, once=st.booleans())
    def record(self, name, day, n, once):
        body = Water(time="09:00", temp_c=n) if once else Count(species="sockeye", n=n)
        record_again(self.stations[name], body, day)

    @rule(name=laptops, day=days)
    def key(self, name, day):
        self.tallies[name].add(self.stations[name], Count(species="sockeye", n=1), day)

    @rule(
        name=copies, day=days, which=st.integers(0, 5), void=st.booleans(), more=st.integers(1, 3)
    )
    def correct_or_void(self, name, day, which, void, more):
        station = self.stations[name]
        if counts := sorted(station.day(day).of(Count), key=lambda record: record.body.n):
            wrong = counts[which % len(counts)]
            if void:
                recording.void(station, wrong, "made up")
            else:
                recording.correct(
                    station, wrong, wrong.body.changed(n=wrong.body.n + more), "made up"
                )

    @rule(name=laptops, lasts=st.integers(0, 8), tiny=st.booleans())
    def sync_that_drops(self, name, lasts, tiny):
        with suppress(Dropped):
            self.sync(name, tiny, lasts)

    @rule(name=laptops, tiny=st.booleans())
    def good_sync(self, name, tiny):
        ours, theirs = self.stations[name].log, self.stations["office"].log
        ours.seal()
        union = sorted({*ids(ours), *ids(theirs)})
        self.sync(name, tiny)
        assert ids(ours) == ids(theirs) == union
        assert ours.unsent() == 0

    def sync(self, name, tiny, lasts=10**6):
        """The link carries `lasts` messages, so it dies on the way there or on the way back."""
        messages = iter(range(lasts))

        def carry(data):
            if next(messages, None) is None:
                raise Dropped("made up")
            return data

        def post(data):
            request, entries = wire.unpack(carry(data), wire.Request)
            request = request.model_copy(update={"room": 1}) if tiny else request
            return carry(wire.pack(*answer(self.stations["office"].log, request, entries, "o", 0)))

        Sync(self.stations[name].log, post, "o", sleep=lambda _: None).run()

    @rule(name=copies)
    def back_up(self, name):
        self.backups[name] = shutil.copyfile(
            self.stations[name].log.path, self.folder / f"{name}.backup"
        )

    @rule(name=copies)
    def restore(self, name):
        self.replace(name, self.backups[name])

    @rule(name=laptops, onto=laptops)
    def clone(self, name, onto):
        if name != onto:
            self.replace(onto, self.stations[name].log.path)

    @invariant()
    def no_copy_loses_an_entry(self):
        for name, station in self.stations.items():
            held = set(ids(station.log))
            assert held >= self.owed[name]
            self.owed[name] = held

    def teardown(self):
        try:
            logs = [station.log for station in self.stations.values()]
            surviving = {
                i for log in logs for i in (*ids(log), *(d.id for d in log.drafts().values()))
            }
            for name in LAPTOPS * 2:
                self.sync(name, tiny=False)
            figures = []
            for station in self.stations.values():
                assert ids(station.log) == sorted(surviving)
                assert check_log(station.log.path) == len(surviving)
                passages = [
                    (station.day(day).passage("sockeye"), station.day(day).water) for day in DAYS
                ]
                figures.append((passages, [problem.id for problem in all_problems(station)]))
            assert all(one == figures[0] for one in figures)
        finally:
            for station in self.stations.values():
                station.close()
            shutil.rmtree(self.folder)


def explore(histories, steps):
    run_state_machine_as_test(
        Camps,
        settings=settings(
            max_examples=histories,
            stateful_step_count=steps,
            derandomize=True,
            deadline=None,
            database=None,
            suppress_health_check=list(HealthCheck),
        ),
    )


def test_copies_converge_and_no_entry_vanishes_unless_every_copy_of_it_was_destroyed():
    explore(histories=30, steps=40)
