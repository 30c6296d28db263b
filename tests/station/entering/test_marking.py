import shlex

import pytest

from fieldapp.files.importing.undoing import undo
from fieldapp.station.entering import recording
from fieldapp.station.entering.marking import Stretch, mark_days, unmark_days
from fieldapp.station.history import all_problems
from fieldapp.station.link import relayed
from fieldapp.station.plan.editions import relied_on
from fieldapp.station.status import day_status
from schemas.errors import Refusal
from schemas.records import Total
from tests.files.made_up import bring
from tests.stories import close, closed_day, count, ids, june

COHO = [300, 400, 200, 0, 0, 0, 12]
FLOODED = "date,coho,pink,chum\n" + "".join(
    f"{june(n)},{fish},{fish // 2},0\n" for n, fish in enumerate(COHO, 1)
)
FLOOD = Stretch(june(4), june(6))


def figures(station, species="coho", days=range(1, 8)):
    return [(p.count, p.status) for p in (station.day(june(n)).passage(species) for n in days)]


@pytest.fixture
def flooded(clock, station):
    return bring(station, FLOODED, "")


def test_the_imports_own_advice_marks_the_flood(flooded, station, fieldapp):
    (advice,) = flooded.decisions
    assert "Coho (300 a day before), Pink (150 a day before)" in advice
    fieldapp(*shlex.split(advice.partition(": fieldapp ")[2]))
    for species in ("coho", "pink", "chum"):
        assert figures(station, species, (4, 5, 6)) == [(None, "not_counted")] * 3
    assert figures(station, days=(3, 7)) == [(200, "complete"), (12, "complete")]
    assert not all_problems(station)


def test_zeros_in_the_tails_are_no_flood(station):
    fish = [0, 0, 0, 2, 50, 400, 90, 9, 1, 3, 0, 0, 0, 0]
    text = "date,count\n" + "".join(f"{june(n)},{one}\n" for n, one in enumerate(fish, 1))
    assert not bring(station, text, dry_run=True).decisions


def test_zeros_while_other_fish_were_counted_are_no_flood(station):
    assert not bring(station, FLOODED.replace(",0\n", ",4\n"), "", dry_run=True).decisions


@pytest.mark.parametrize("replace", [False, True])
def test_importing_the_file_again_keeps_the_marks(flooded, station, replace):
    mark_days(station, Stretch(june(3), june(6)), "not_counted", "flood")
    before, again = figures(station), bring(station, FLOODED, "", replace=replace)
    assert (again.writes, again.blocked, again.decisions) == (0, False, [])
    assert figures(station) == before
    assert bring(station, FLOODED.replace("05,0", "05,7"), "").blocked


def test_fish_are_kept_and_a_mark_can_be_taken_back(flooded, station):
    before = figures(station)
    said = mark_days(station, Stretch(june(3), june(9)), "not_counted", "flood")
    assert "2 days marked partial instead, to keep what was counted" in " ".join(said)
    assert figures(station, days=(3, 4)) == [(200, "partial"), (None, "not_counted")]
    mark_days(station, Stretch(june(1), june(9)), "partial", "wider")
    unmark_days(station, Stretch(june(1), june(9)), "wrong month")
    assert figures(station) == before
    assert station.day(june(9)).close is None
    with pytest.raises(Refusal, match="None of those days"):
        unmark_days(station, FLOOD, "again")


def test_undoing_the_import_takes_its_marked_days_too(flooded, station):
    mark_days(station, FLOOD, "not_counted", "flood")
    undo(station)
    assert not any(day.of(Total) for day in station.season(2023).days.values())


def test_one_species_leaves_the_others(flooded, station):
    closed_day(station, june(8), 5, "coho")
    mark_days(station, Stretch(june(6), june(8), "pink"), "not_counted", "passed the pickets")
    assert figures(station, "pink", (6, 7, 8)) == [
        (None, "not_counted"), (6, "partial"), (None, "not_counted")
    ]  # fmt: skip
    assert figures(station, days=(6, 8)) == [(0, "complete"), (5, "complete")]
    assert "marked for one species" in " ".join(relied_on(station)[2])
    unmark_days(station, Stretch(june(8), june(8), "pink"), "they were counted")
    assert figures(station, "pink", [8]) == [(0, "complete")]


def test_text_message_calls_no_marked_count_zero_or_complete(clock, station):
    def message():
        return relayed.figures(day_status(station, june(8)))

    closed_day(station, june(8), 5)
    mark_days(station, Stretch(june(8), june(8), "coho"), "not_counted", "not told apart")
    assert (message().status, message().only_named) == ("complete", True)
    assert (message().counts["pink"], message().counts.get("coho")) == (0, None)
    mark_days(station, Stretch(june(8), june(8), "chinook"), "partial", "a gap")
    assert message().status == "partial"


def test_crews_days_keep_their_comments_and_marking_twice_writes_nothing(clock, station):
    count(station, june(4), 3)
    close(station, june(5), comment="High water")
    mark_days(station, FLOOD, "not_counted", "flood")
    assert figures(station, "chinook", (4, 5)) == [(3, "partial"), (None, "not_counted")]
    assert station.day(june(5)).close.comment == "High water"
    before = ids(station.log)
    assert all("already" in line for line in mark_days(station, FLOOD, "not_counted", "flood"))
    assert ids(station.log) == before


def test_closing_an_imported_zero_as_not_counted_is_no_conflict(flooded, station):
    close(station, june(4), "not_counted")
    assert figures(station, days=[4]) == [(None, "not_counted")]
    assert not all_problems(station)
    assert not bring(station, FLOODED, "").blocked


@pytest.mark.parametrize(
    ("stretch", "cause"),
    [
        (Stretch(june(6), june(4)), "is before the first"),
        (Stretch(june(4).replace(year=2013), june(6).replace(year=2013)), "nothing in 2013"),
        (Stretch(june(4).replace(year=2021), june(6)), "more than a year"),
        (Stretch(june(4), june(4).replace(month=12)), "future|has not"),
        (Stretch(june(1), june(6)), "two figures"),
    ],
)
def test_slips_mark_nothing(flooded, station, stretch, cause):
    count(station, june(2), 399, "coho")
    before = ids(station.log)
    with pytest.raises(Refusal, match=cause):
        mark_days(station, stretch, "partial", "flood")
    assert ids(station.log) == before


def test_days_that_changed_since_they_were_seen_are_not_marked(flooded, station):
    seen = station.log.position()
    close(station, june(5))
    with pytest.raises(recording.Changed, match="2023-06-05"):
        mark_days(station, Stretch(june(4), june(6), seen=seen), "not_counted", "flood")
