from datetime import datetime

from fieldapp.station.history import all_problems
from fieldapp.tui.sounds import Sound
from fieldapp.tui.workers import guided_clock
from schemas.records import Outage, Sample
from tests.stories import closed_day, count, june, sample
from tests.tui.driving import crew_at


def samples(station):
    return [
        (s.species, s.length_mm, s.sex, s.sampler, s.card, s.position)
        for s in station.day(june(20)).bodies(Sample)
    ]


async def test_samples_are_a_line_each_and_the_card_carries_on(clock, station, home):
    closed_day(station, june(19), 90)
    async with crew_at(home) as crew:
        await crew.type("<f3>785 f<enter>600 m #00123 ad [b]scar<enter>")
        await crew.sees("2 of 3")
        await crew.sees("tag 00123, adipose clip, [b]scar")
        await crew.type(
            "<tab><tab>CD<enter>K07<enter>1<enter>700 f<enter>710 f<enter>silver<enter>550 m<enter>"
        )
    assert sorted(samples(station)) == [
        ("chinook", 600, "M", "AB", "1", 2),
        ("chinook", 700, "F", "CD", "K07", 1),
        ("chinook", 710, "F", "CD", "K07", 2),
        ("chinook", 785, "F", "AB", "1", 1),
        ("coho", 550, "M", "CD", "", None),
    ]


async def test_impossible_length_stays_in_its_field_and_an_unlikely_one_is_asked_once(
    clock, station, home
):
    async with crew_at(home) as crew:
        await crew.type("<f3>78500 f<enter><enter>")
        await crew.sees("Length 78500 is impossible")
        assert crew.app.focused.value == "78500 f"
        await crew.type("<ctrl+u>1500 f<enter>")
        await crew.sees("1,500 mm is unlikely for Chinook")
        assert samples(station) == []
        await crew.type("<enter>")
        assert len(samples(station)) == 1
        await crew.type("u<enter>785 f<enter>")
    assert samples(station) == [("chinook", 785, "F", "AB", "1", 1)]


async def test_periods_from_the_notebook_show_gaps_and_refuse_overlaps(clock, station, home):
    async with crew_at(home) as crew:
        await crew.type("1200p<f4>1000 41<enter>55<enter>38<enter>11:00 20 6<enter>1050 9<enter>")
        for words in ("10:45-11:00 GAP of 15 min", "overlaps the period 11:00-11:06", "3,330"):
            await crew.sees(words)
        await crew.type("<ctrl+u>u")
    assert station.day(june(20)).passage("pink").count == 3210


async def test_guided_clock_rings_takes_counts_and_cuts_the_last_period_short(
    clock, station, home, monkeypatch
):
    monkeypatch.setattr(guided_clock, "TICK_SECONDS", 0.02)
    async with crew_at(home) as crew:
        rings = []
        crew.app.ring = rings.append
        await crew.type("<f4>s")
        await crew.sees("COUNT PINK 1:00")
        await crew.wait_until(clock, "2023-06-20 12:01")
        await crew.sees("Type the count of 12:00")
        assert rings == [Sound.START, Sound.END]
        await crew.type("41<enter><f2>pk")
        await crew.sees("Timed count in 14:00")
        await crew.wait_until(clock, "2023-06-20 12:15")
        await crew.sees("COUNT PINK")
        await crew.type("ppp<f4>  ")
        await crew.wait_until(clock, "2023-06-20 12:16")
        await crew.sees("12:15-12:30 5 x 15")
        await crew.wait_until(clock, "2023-06-20 12:21")
        await crew.type("s")
    day = station.day(june(20))
    assert [(p.start, p.n, p.minutes) for p in day.periods("pink")] == [
        ("12:00", 41, 15),
        ("12:15", 5, 6),
    ]
    assert (day.counted("pink"), day.counted("chinook")) == (None, 1)


async def test_water_is_checked_at_its_field_and_a_change_needs_a_reason(clock, station, home):
    async with crew_at(home) as crew:
        await crew.type("<f5>12.5<enter>45<enter>e<enter>")
        await crew.sees("asks for whole degrees")
        await crew.type("12<enter>25<enter>")
        await crew.sees("25 °C is a big change from 12 °C")
        await crew.type("<enter><up>15<enter>misread<enter>")
    morning, evening = sorted(station.day(june(20)).records, key=lambda record: record.body.time)
    assert (morning.body.temp_c, morning.body.stage_cm, morning.body.clarity) == (
        12,
        45,
        "excellent",
    )
    assert [(entry.body["temp_c"], entry.reason) for entry in evening.versions.history] == [
        (25, ""),
        (15, "misread"),
    ]


async def test_outage_runs_across_midnight_and_the_close_questions_complete(clock, station, home):
    async with crew_at(home) as crew:
        await crew.type("<f6><left>o2200<enter>60<enter><enter>log jam<enter><f2>k")
        await crew.sees("Outage: note when counting resumes")
        await crew.type("<f6>o0800<enter><enter>c")
        assert crew.app.focused.value == "partial"
        await crew.type("c<enter><enter>")
        await crew.sees("in spite of an outage")
        assert station.day(june(20)).close is None
        await crew.type("<enter>")
        await crew.sees("daily report for Tue 20 Jun 2023")
    assert station.day(june(19)).bodies(Outage) == [
        Outage(
            start="22:00", submerged_percent=60, resumed=datetime(2023, 6, 20, 8), note="log jam"
        )
    ]


async def test_old_entry_is_found_voided_and_brought_back_with_its_history(clock, station, home):
    sample(station, june(3), 785, tag="A-77")
    count(station, june(20), 4)
    async with crew_at(home) as crew:
        await crew.type("<f6>fa-77<enter><down><enter><enter>")
        await crew.sees("Give a reason")
        await crew.type("not ours<enter>")
        await crew.sees("VOID: Chinook sample 785 mm F")
        await crew.type("<enter>")
        await crew.sees("AB, 20 Jun 2023 12:00: not ours")
        await crew.type("<enter>it was<enter>")
    assert station.day(june(3)).sampled == {"chinook": 1}


async def test_conflict_is_shown_and_settled(clock, station, home):
    first = count(station, june(20), 150)
    for n in (157, 160):
        body = {"species": "chinook", "n": n}
        station.log.add(
            [station.entry("count", june(20), first.id, body, replaces=[first.entry.id])]
        )
    second = all_problems(station)[0].sides[0][0].versions.choices[1].body["n"]
    async with crew_at(home) as crew:
        await crew.sees("1 CONFLICT")
        await crew.type("<f6>x<down><enter>notebook<enter>")
        assert "CONFLICT" not in crew.screen
    assert (station.day(june(20)).counted("chinook"), all_problems(station)) == (second, [])
