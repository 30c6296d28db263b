import random

from fieldapp.demo import made_up
from fieldapp.station.entering import recording, tally
from fieldapp.station.link import office_link
from fieldapp.station.plan.planning import change_plan
from schemas.records import Boats, Comment, Count, Harvest, Hour, Inspection, Period, Water
from sync import client, wire
from sync.entry import random_record_id
from tests.stories import count, june, sample
from tests.sync.proxy import SlowLink


def enter_a_day(station, tick=lambda: None):
    """Forty entries of every everyday kind."""
    dice, day = random.Random(1), june(20)
    bodies = [
        Water(time="09:00", temp_c=12, stage_cm=45, clarity="excellent"),
        Water(time="18:00", temp_c=14),
        Inspection(time="08:10", fish_tight=True),
        Boats(boats=6, rafts=1),
        Harvest(species="chinook", n=3),
        Comment(text="Cleared a log from the third panel; water rising slowly after noon."),
        *(
            Period(species="pink", start=f"{hour}:00", minutes=15, n=dice.randint(20, 70))
            for hour in (13, 14, 15)
        ),
        *(
            Count(species=dice.choice(["chinook", "coho", "pike"]), n=dice.randint(1, 90))
            for _ in range(12)
        ),
    ]
    for body in bodies:
        tick()
        recording.record(station, body, day)
    for n in range(18):
        tick()
        sample(
            station,
            day,
            dice.randrange(500, 950, 5),
            dice.choice("FM"),
            sampler="AB",
            card=str(n // 10 + 7),
            position=n % 10 + 1,
        )
    recording.close_day(station, day, "complete")


def enter_a_towers_day(station, tick=lambda: None):
    """Every hour, two readings, a comment and the close."""
    dice, day = random.Random(2), june(19)
    for hour in range(24):
        tick()
        fish = {"chinook": dice.randint(0, 40), "chum": dice.randint(0, 120)}
        body = Hour(hour=hour, counted_minutes=20, clarity=dice.randint(1, 4), counts=fish)
        station.set_author(("AB", "CD", "EF")[hour // 8])
        recording.record(station, body, day)
    recording.record(station, Water(time="09:00", temp_c=12, stage_cm=45), day)
    recording.record(station, Water(time="18:00", temp_c=14), day)
    recording.close_day(station, day, "complete", "Glare on the panels from 20:00; river dropping.")


def test_towers_day_is_one_request_and_2500_bytes(world, clock):
    change_plan(world.camp, {"tower.count_minutes": 20}, "made up")
    world.laptop.sync()
    world.proxy.forget()

    def tick():
        clock.seconds += random.Random(clock.seconds).randint(3500, 3700)

    enter_a_towers_day(world.camp, tick)
    assert (world.laptop.sync().sent, len(world.proxy.requests)) == (27, 1)
    assert world.proxy.bytes <= 2500


def test_day_of_40_entries_is_one_request_and_2500_bytes_on_a_long_log(world, clock):
    for year in (2020, 2021, 2022):
        made_up.add_crew_season(world.camp, year)
    world.laptop.sync()
    world.proxy.forget()

    def tick():
        clock.seconds += random.Random(clock.seconds).randint(20, 1800)

    enter_a_day(world.camp, tick=tick)
    assert world.laptop.sync().sent == 40
    assert len(world.proxy.requests) == 1
    assert world.proxy.bytes <= 2500


def test_2000_keystrokes_do_not_make_the_day_bigger(world):
    enter_a_day(world.camp)
    keys = tally.Tally()
    with world.camp.writing():
        for n in range(2000):
            keys.add(world.camp, Count(species=("chinook", "coho", "pink")[n % 3], n=1), june(20))
    world.laptop.sync()
    world.agree()
    assert len(world.proxy.requests) == 1
    assert world.proxy.bytes <= 2500


def test_nothing_to_send_is_700_bytes(world):
    world.laptop.sync()
    assert len(world.proxy.requests) == 1
    assert world.proxy.bytes <= 700


def test_offices_correction_comes_back_in_the_same_request(world):
    with world.at_office() as theirs:
        count(theirs, june(19), 4)
    count(world.camp, june(20), 5)
    world.laptop.sync()
    world.agree()
    assert len(world.proxy.requests) == 1


def days_carried(messages, kind):
    pieces = [wire.unpack(message.partition(b"\r\n\r\n")[2], kind)[1] for message in messages]
    return [[entry.day for entry in piece if entry.kind != "setting"] for piece in pieces]


def on_a_slow_link(world, laptop, monkeypatch):
    link, seen = SlowLink(), []
    world.proxy.link = link
    monkeypatch.setattr(client, "time", link)
    office_link.sync_now(laptop.home, seen.append, link.sleep)
    assert link.drops >= 3
    return seen


def test_backlog_goes_newest_day_first_and_finishes_on_a_link_that_drops_every_minute(
    world, monkeypatch
):
    made_up.add_crew_season(world.camp, 2022)
    waiting = [progress.waiting for progress in on_a_slow_link(world, world.laptop, monkeypatch)]
    world.agree()
    assert len(waiting) > 5
    assert waiting == sorted(waiting, reverse=True)
    first_seen = list(
        dict.fromkeys(
            day for piece in days_carried(world.proxy.requests, wire.Request) for day in piece
        )
    )
    assert first_seen == sorted(first_seen, reverse=True)


def test_new_laptop_gets_the_newest_day_first_on_that_link_too(world, monkeypatch):
    with world.at_office() as theirs:
        made_up.add_totals(theirs, 2021)
        made_up.add_crew_season(theirs, 2022)
    new = world.new_laptop("new").pair()
    world.proxy.forget()
    on_a_slow_link(world, new, monkeypatch)
    world.agree(new.open())
    days = [day for piece in days_carried(world.proxy.replies, wire.Reply) for day in piece]
    assert days == sorted(days, reverse=True)


def test_text_that_does_not_compress_gets_through_in_smaller_pieces(world, monkeypatch):
    dice = random.Random(2)
    for _ in range(14):
        text = "".join(chr(dice.randint(35, 126)) for _ in range(3900))
        recording.record(world.camp, Comment(text=text), june(20))
    on_a_slow_link(world, world.laptop, monkeypatch)
    world.agree()


def test_sync_rests_between_pieces_only_once_fish_are_being_keyed(world):
    def sync(on_progress):
        count(world.camp, june(19), 1)
        rests = []
        office_link.sync_now(world.laptop.home, on_progress, rests.append)
        return rests

    def key(_):
        tally.Tally().add(world.camp, Count(species="coho", n=1), june(20))

    for on_progress in (lambda _: None, key):
        with world.at_office() as theirs:  # More than one reply brings, so that the sync goes on.
            body = Count(species="chum", n=1).stored()
            theirs.log.add(
                theirs.entry("count", june(18), random_record_id(), body) for _ in range(250)
            )
        assert bool(sync(on_progress)) == (on_progress is key)
