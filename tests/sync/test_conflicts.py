import pytest

from fieldapp.station.entering import recording
from fieldapp.station.entering.settling import settle
from fieldapp.station.history import all_problems
from fieldapp.station.plan import planning
from fieldapp.station.plan.plan_file import read_plan
from schemas.records import Water
from sync.entry import read_entry, write_entry
from tests.stories import count, june, sample

DAY = ("--date", "2023-06-20")


@pytest.fixture
def pair(world):
    """Two laptops that both hold a count of 150, and a way to bring all copies together."""
    count(world.camp, june(20), 150)
    twin = world.laptop.copy("twin")
    theirs = twin.open("CD")

    def meet():
        for laptop in (world.laptop, twin, world.laptop):
            laptop.sync()
        world.agree(world.camp, theirs)

    return world.camp, theirs, meet


def change(station, n):
    (record,) = station.day(june(20)).records
    if n is None:
        recording.void(station, record, "made up")
    else:
        recording.correct(station, record, record.body.changed(n=n), "made up")


def fish(station):
    return station.day(june(20)).passage("chinook").count


def test_two_corrections_conflict_everywhere_until_one_is_chosen(world, pair):
    ours, theirs, meet = pair
    change(ours, 157)
    change(theirs, 160)
    meet()
    assert fish(ours) == fish(theirs) in (157, 160)
    for command, which in (
        (world.laptop.command, ()),
        (world.office.command, ("--station", world.id)),
    ):
        assert command.json(*which, "status", "--json")["conflicts"] == 1
        assert "! Conflict: +1" in command(*which, "report", *DAY).stdout
    listed = world.laptop.command("conflicts").stdout.splitlines()
    choice = next(line.split(".")[0].strip() for line in listed[1:] if "+160" in line)
    world.laptop.command("resolve", listed[0].split()[0], choice)
    meet()
    assert (fish(ours), fish(theirs), all_problems(theirs)) == (160, 160, [])


def test_correction_against_a_void_keeps_the_fish_until_someone_chooses(pair):
    ours, theirs, meet = pair
    change(ours, None)
    change(theirs, 160)
    meet()
    assert (fish(ours), fish(theirs)) == (160, 160)
    (problem,) = all_problems(ours)
    settle(ours, problem, 2, "it was a double")
    meet()
    assert (fish(theirs), all_problems(theirs)) == (None, [])


def test_the_same_correction_made_twice_is_no_conflict(pair):
    ours, theirs, meet = pair
    change(ours, 157)
    change(theirs, 157)
    meet()
    assert (fish(ours), all_problems(ours)) == (157, [])


def test_reading_entered_on_both_laptops_is_one_reading(pair):
    ours, theirs, meet = pair
    for station in (ours, theirs):
        recording.record(station, Water(time="09:00", temp_c=12), june(20))
    meet()
    assert (len(ours.day(june(20)).water), all_problems(ours)) == (1, [])


def test_changes_to_different_settings_do_not_collide(world, pair):
    ours, theirs, meet = pair
    planning.change_rate(ours, "chinook", 15, june(20), "weak run")
    planning.change_plan(theirs, {"species.chinook.sampling.goal": 400}, "more")
    meet()
    late = world.new_laptop("late")  # Starts from the unchanged preset.
    planning.start_station(late.home.camp_file, read_plan("deshka") | {"id": world.id}).close()
    late.pair().sync()
    sampling = late.open().plan.of("chinook").sampling
    assert (sampling.rates, sampling.goal, all_problems(late.open())) == ({june(20): 15}, 400, [])


@pytest.mark.parametrize(("choice", "left"), [(1, 150), (3, 300)])
@pytest.mark.parametrize("typed", [[150], [100, 50]])
def test_same_count_on_two_laptops_is_flagged_as_a_possible_double(pair, typed, choice, left):
    ours, theirs, meet = pair
    for n in typed:
        count(theirs, june(20), n)
    meet()
    (problem,) = all_problems(theirs)
    assert (problem.kind, fish(theirs)) == ("possible_double", 300)
    settle(theirs, problem, choice, "checked the notebook")
    meet()
    assert (fish(ours), all_problems(ours)) == (left, [])


def test_double_settled_in_opposite_ways_on_two_laptops_loses_no_fish(pair):
    ours, theirs, meet = pair
    count(theirs, june(20), 150)
    meet()
    for station, choice in ((ours, 1), (theirs, 2)):
        settle(station, all_problems(station)[0], choice, "mine is right")
    meet()
    assert fish(ours) == 300
    assert [problem.kind for problem in all_problems(ours)].count("conflict") == 2


def test_same_samples_on_two_laptops_are_one_possible_double(pair):
    ours, theirs, meet = pair
    for station, last in ((ours, 600), (theirs, 905)):
        for position, length in enumerate((700, 810, last), 1):
            sample(station, june(20), length, card="2", position=position)
    meet()
    (problem,) = all_problems(ours)
    settle(ours, problem, 1, "typed twice")
    assert (ours.day(june(20)).sampled["chinook"], all_problems(ours)) == (4, [])


def test_day_closed_as_not_counted_conflicts_with_another_laptops_fish(pair):
    ours, theirs, meet = pair
    recording.close_day(ours, june(19), "not_counted")
    count(theirs, june(19), 60)
    meet()
    (problem,) = all_problems(ours)
    assert (problem.is_conflict, ours.day(june(19)).status) == (True, "partial")
    settle(ours, problem, 1, "they counted until noon")
    assert (ours.day(june(19)).status, ours.day(june(19)).counted("chinook")) == ("open", 60)


def test_same_count_twice_on_one_laptop_is_ordinary(station):
    count(station, june(20), 25)
    count(station, june(20), 25)
    assert all_problems(station) == []


def test_invalid_entries_are_kept_shown_and_left_out_and_block_nothing(world, pair):
    ours, theirs, meet = pair
    (good,) = ours.day(june(20)).records
    ours.log.add(
        [
            write_entry("count", "2023-06-20", "bad1", {"species": "chinook", "n": "lots\x1b[2J"}),
            write_entry("count", "2023-06-20", good.id, [7], replaces=[good.entry.id]),
            read_entry(b"\xff not even JSON"),
            read_entry(
                b'{"k":"count","d":"2023-06-20","r":"x","b":' + b"[" * 5000 + b"]" * 5000 + b"}"
            ),
        ]
    )
    count(ours, june(20), 7)
    meet()
    assert fish(theirs) == 157
    assert world.laptop.command.json("status", "--json")["invalid"] == 4
    assert "Invalid count, not in the figures" in world.laptop.command("report", *DAY).stdout


def test_older_office_stores_and_passes_on_an_unknown_kind(pair):
    ours, theirs, meet = pair
    newer = read_entry(b'{"k":"sonar", "d":"2023-06-20", "r":"s1", "b":{"hz":1.8e6}, "z":"new"}')
    ours.log.add([newer])
    meet()
    assert newer.data in [entry.data for entry in theirs.log.entries("2023-06-20")]
    assert (fish(theirs), all_problems(theirs)) == (150, [])
