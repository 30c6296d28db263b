"""What people do, in any order, at two windows of one laptop, a second laptop and the office.

Every step goes through the call that a front end makes. The model is plain sums of what the
messages said, and knows nothing of drafts, versions or the log.
"""

import shutil
import tempfile
from collections import Counter
from datetime import date
from itertools import count as serial
from pathlib import Path

import pytest
from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, rule, run_state_machine_as_test

from fieldapp.files.importing.undoing import past_imports, undo
from fieldapp.station.entering import recording, tally
from fieldapp.station.entering.own_entries import OwnEntries
from fieldapp.station.history import all_problems
from fieldapp.station.home import Home
from fieldapp.station.link import phoning
from fieldapp.station.plan.plan_file import read_plan
from fieldapp.station.plan.planning import start_station
from fieldapp.station.record import UNDO
from schemas.errors import Refusal
from schemas.records import Close, Count, Sample, Total
from sync import wire
from sync.answer import answer
from sync.client import Sync
from tests.files.made_up import bring

DAYS = [date(2023, 6, 19), date(2023, 6, 20)]
COPY_OF = {"first": "a", "second": "a", "spare": "b", "office": "office"}
camp, anyone = st.sampled_from(["first", "second", "spare"]), st.sampled_from(list(COPY_OF))
days, fish = st.sampled_from([*DAYS, DAYS[1]]), st.sampled_from([1, 2, 40, 330, -3])


class Window:
    def __init__(self, home, keys):
        self.station = home.open(None if home.camp_file.exists() else "situk", "AB")
        self.station.log.db.execute("PRAGMA synchronous=OFF")  # A crash here is the app's alone.
        self.station.log.seal()
        self.keys, self.samples = keys(), OwnEntries("samples")
        self.keyed, self.sampled, self.form = [], [], None


class People(RuleBasedStateMachine):
    keys = tally.Tally

    def __init__(self):
        super().__init__()
        self.folder = Path(tempfile.mkdtemp())
        self.homes = {name: Home(self.folder / name) for name in ("a", "b", "office")}
        start_station(self.homes["a"].camp_file, read_plan("situk")).close()
        for file in (self.homes["b"].camp_file, self.homes["office"].station_file("situk")):
            file.parent.mkdir(parents=True)
            shutil.copyfile(self.homes["a"].camp_file, file)
        self.windows = {who: Window(self.homes[COPY_OF[who]], self.keys) for who in COPY_OF}
        self.numbers = serial()
        # The model. By copy, every change that it has heard of: (day, what, by how much, to
        # which entry, by whom, the changes to that entry that were known then).
        self.told = {name: {} for name in self.homes}

    def teardown(self):
        for window in self.windows.values():
            window.station.close()
        shutil.rmtree(self.folder)

    # What is looked at

    def figures(self, who):
        found = {}
        for when in DAYS:
            day = self.windows[who].station.day(when)
            found |= {
                (when, "entered"): day.counted("sockeye") or 0,
                (when, "reported"): day.passage("sockeye").count or 0,
                (when, "samples"): len(day.of(Sample)),
                (when, "close"): day.close,
                (when, "total"): next((total.n for total in day.bodies(Total)), None),
            }
        return found

    def attempt(self, who, action):
        """What it said, and the figures that moved; None if it was refused."""
        log, before = self.windows[who].station.log, self.figures(who)
        stored = {entry.id for entry in (*log.entries(), *log.drafts().values())}
        try:
            said = action(self.windows[who].station)
        except Refusal:
            assert self.figures(who) == before
            assert {entry.id for entry in (*log.entries(), *log.drafts().values())} == stored
            return None, None
        after = self.figures(who)
        return said, {
            name: (before[name], after[name]) for name in after if after[name] != before[name]
        }

    def changes_to(self, who, entry):
        return {n: one for n, one in self.told[COPY_OF[who]].items() if one[3] == entry}

    def tell(self, who, day, what, amount, entry, moved, *, in_report=True):
        """The message said that `what` changes by `amount`; nothing else may have moved."""
        known = frozenset(self.changes_to(who, entry))
        self.told[COPY_OF[who]][next(self.numbers)] = (day, what, amount, entry, who, known)
        amounts = {name: now - was for name, (was, now) in moved.items()}
        if what == "entered" and not in_report:
            amounts.pop((day, "reported"), None)
        names = [what, *["reported"] * (what == "entered" and in_report)]
        assert amounts == {(day, name): amount for name in names if amount}

    def others_changed(self, who, entry):
        return any(one[4] != who for one in self.changes_to(who, entry).values())

    # At camp

    @rule(who=camp, day=days, n=fish, times=st.sampled_from([1, 1, 2]))
    def key(self, who, day, n, times):
        window = self.windows[who]
        for _ in range(times):
            count = Count(species="sockeye", n=n)
            said, moved = self.attempt(
                who, lambda station, c=count: window.keys.add(station, c, day)
            )
            if said:
                assert said.words.startswith(f"Saved {n:+,} Sockeye")
                window.keyed.append((day, n, entry := window.keys.strokes[-1].record))
                self.tell(who, day, "entered", n, entry, moved, in_report="stand" not in said.words)

    @rule(who=camp)
    def undo_key(self, who):
        window = self.windows[who]
        day, n, entry = window.keyed[-1] if window.keyed else (DAYS[1], None, None)
        said, moved = self.attempt(who, lambda station: window.keys.undo(station, day)[0])
        if said:
            assert said.words.startswith(f"Undone: {n:+,} Sockeye")
            assert not self.others_changed(who, entry), "undone over someone else's change"
            window.keyed.pop()
            self.tell(who, day, "entered", -n, entry, moved, in_report="stand" not in said.words)
        else:
            closed = self.figures(who)[day, "close"]
            assert n is None or self.others_changed(who, entry) or closed.status == "not_counted"

    @rule(who=camp, day=days)
    def sample(self, who, day):
        fish = Sample(species="sockeye", length_mm=300 + next(self.numbers))
        saved, moved = self.attempt(who, lambda station: recording.record(station, fish, day))
        self.windows[who].samples.add(saved)
        self.windows[who].sampled.append((day, fish, saved.id))
        self.tell(who, day, "samples", 1, saved.id, moved)

    @rule(who=camp)
    def take_back_sample(self, who):
        window = self.windows[who]
        day, fish, entry = window.sampled[-1] if window.sampled else (DAYS[1], None, None)
        said, moved = self.attempt(who, lambda station: window.samples.take_back(station, day))
        assert bool(said) == bool(fish and not self.others_changed(who, entry))
        if said:
            assert f"{fish.length_mm} mm" in said
            window.sampled.pop()
            self.tell(who, day, "samples", -1, entry, moved)

    @rule(who=camp)
    def crash(self, who):
        before = self.figures(who)
        self.windows[who].station.close()
        self.windows[who] = Window(self.homes[COPY_OF[who]], self.keys)
        assert self.figures(who) == before

    # Forms, which may be sent long after they were opened

    @rule(
        who=anyone,
        day=days,
        which=st.integers(0, 3),
        closing=st.booleans(),
        at_once=st.booleans(),
        n=fish,
    )
    def open_form(self, who, day, which, closing, at_once, n):
        held = self.windows[who].station.day(day)
        entries = sorted(held.of(Count), key=lambda one: one.body.n)
        entries += sorted(held.of(Sample), key=lambda one: one.body.length_mm)
        if closing or not entries:
            self.windows[who].form = (day, Close, held.first(Close))
        else:
            entry = entries[which % len(entries)]
            self.windows[who].form = (day, type(entry.body), entry)
        if at_once:
            self.send_form(who, n)

    @rule(who=anyone, n=fish)
    def send_form(self, who, n):
        if self.windows[who].form is None:
            return
        day, kind, seen = self.windows[who].form
        before = self.windows[who].station.day(day)
        if kind is Close:
            wanted = Close(
                status={1: "partial", 2: "not_counted"}.get(n, "complete"), comment=f"{who} {n}"
            )
            _, moved = self.attempt(
                who,
                lambda station: recording.close_day(
                    station, day, wanted.status, wanted.comment, over=seen
                ),
            )
            if moved is not None:
                assert before.close == (seen and seen.body) or before.close == wanted
                assert self.figures(who)[day, "close"] == wanted
                assert set(moved) <= {(day, "close"), (day, "reported")}
            return
        now = before.find(seen.id)
        if kind is Sample:
            what, amount = "samples", -1
            _, moved = self.attempt(who, lambda station: recording.void(station, seen, "made up"))
        else:
            what, amount, right = "entered", 33 * n - seen.body.n, seen.body.changed(n=33 * n)
            _, moved = self.attempt(
                who, lambda station: recording.correct(station, seen, right, "made up")
            )
        if moved is not None:
            assert now.body == seen.body
            self.tell(
                who, day, what, amount, seen.id, moved, in_report=not before.standing_in("sockeye")
            )
            self.told[COPY_OF[who]][next(self.numbers)] = (
                day,
                what,
                0,
                seen.id,
                "a form",
                frozenset(self.changes_to(who, seen.id)),
            )

    # At the office

    @rule(day=days, n=st.sampled_from([0, 100, 101]))
    def phone_in(self, day, n):
        def take_down(station):
            report = phoning.from_text(station.plan, station.day(day), {"counts.sockeye": str(n)})
            return phoning.take_down(station, day, report, phoning.version(station.day(day)))

        said, moved = self.attempt("office", take_down)
        assert set(moved) <= {(day, "reported")}
        if "as provisional" in said:
            assert self.figures("office")[day, "reported"] == n
        else:
            assert not moved

    @rule(day=days, n=fish)
    def add_at_the_office(self, day, n):
        count = Count(species="sockeye", n=n)
        saved, moved = self.attempt("office", lambda station: recording.record(station, count, day))
        if saved:
            stands = self.windows["office"].station.day(day).standing_in("sockeye")
            self.tell("office", day, "entered", n, saved.id, moved, in_report=not stands)

    @rule(who=anyone, n=st.sampled_from([100, 100, 7]))
    def import_a_file(self, who, n):
        text = f"date,species,count\n{DAYS[0]},sockeye,{n}\n"
        outcome, moved = self.attempt(who, lambda station: bring(station, text, ""))
        if outcome.batch:
            assert (
                self.figures(who)[DAYS[0], "total"] == self.figures(who)[DAYS[0], "reported"] == n
            )
            assert {name for _, name in moved} <= {"total", "reported"}
        else:
            assert not moved

    @rule(who=anyone)
    def undo_an_import(self, who):
        done, moved = self.attempt(who, undo)
        if done:
            assert {name for _, name in moved} <= {"total", "reported"}
            assert bool(moved) <= ("1 daily count" in done[0])
            station = self.windows[who].station
            total = station.day(DAYS[0]).first(Total)
            if total and all(one.undone for one in past_imports(station)):
                assert total.disputed or done[1], "every import is undone, yet its total stands"

    @rule(laptop=st.sampled_from(["first", "spare"]), then_the_other=st.booleans())
    def sync(self, laptop, then_the_other):
        office = self.windows["office"].station.log

        def post(data):
            return wire.pack(*answer(office, *wire.unpack(data, wire.Request), "o", 0))

        for who in (laptop, *{"first", "spare"} - {laptop})[: 1 + then_the_other]:
            Sync(self.windows[who].station.log, post, "o", clock=lambda: 0).run()
            both = self.told["office"] | self.told[COPY_OF[who]]
            self.told["office"], self.told[COPY_OF[who]] = both, dict(both)
            assert self.figures(who) == self.figures("office")

    # What must always hold

    @invariant()
    def figures_are_the_sum_of_what_was_said(self):
        for who in self.windows:
            told, sums = self.told[COPY_OF[who]].values(), Counter()
            for day, what, amount, *_ in told:
                sums[day, what] += amount
            # Two changes to one entry that knew nothing of each other do not add up.
            blind = Counter((day, what, entry, known) for day, what, _, entry, _, known in told)
            contested = {one[:2] for one, n in blind.items() if n > 1}
            for name, figure in self.figures(who).items():
                if name[1] in ("entered", "samples") and name not in contested:
                    assert figure == sums[name], (who, name)

    @invariant()
    def no_office_count_meets_later_camp_fish_unflagged(self):
        station = self.windows["office"].station
        flagged = {one for problem in all_problems(station) for one in problem.record_ids}
        for day in DAYS:
            arrival = [entry.record for entry in station.log.entries(str(day))]
            counts = [one for one in station.day(day).of(Count) if one.body.n]
            counts.sort(key=lambda one: arrival.index(one.id))
            ours = [one.versions.history[0].origin == station.origin for one in counts]
            for place, count in enumerate(counts):
                if ours[place] and not all(ours[place:]):
                    assert count.id in flagged


def explore(machine, histories, steps=50):
    run_state_machine_as_test(
        machine,
        settings=settings(
            max_examples=histories,
            stateful_step_count=steps,
            derandomize=True,
            deadline=None,
            database=None,
            phases=[Phase.generate],
            suppress_health_check=list(HealthCheck),
        ),
    )


def test_every_figure_moves_as_its_message_says_and_a_refusal_moves_none(clock):
    explore(People, histories=50)


class BlindUndo(tally.Tally):
    """The undo of commit ca21ac0: windows share a draft, and it takes from whatever stands."""

    def __init__(self):
        super().__init__(_window="")

    def _take_back(self, station, run, shown):
        (stroke,) = run
        for slot, draft in station.log.drafts().items():
            if draft.record == stroke.record:
                left = None if stroke.began_record else tally._grown(draft, -stroke.count.n)
                station.log.put_draft(slot, left)
                return {}
        sealed = station.day(stroke.day).find(stroke.record)
        if sealed is None or sealed.body is None:
            raise Refusal("That count has been voided since.")
        rest = sealed.body.n - stroke.count.n
        if stroke.began_record and rest == 0:
            recording.void(station, sealed, UNDO)
        else:
            recording.correct(station, sealed, sealed.body.changed(n=rest), UNDO)
        return {}


def test_the_machine_catches_an_undo_that_does_not_look(clock):
    with pytest.raises(AssertionError, match="someone else's change"):
        explore(type("WithBlindUndo", (People,), {"keys": BlindUndo}), histories=400)
