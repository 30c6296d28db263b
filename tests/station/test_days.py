from datetime import datetime

import pytest

from fieldapp.station import history
from fieldapp.station.entering import checklist, recording
from fieldapp.station.status import day_status
from schemas.errors import Refusal
from schemas.records import Estimate, Outage, Period, Total
from tests.stories import closed_day, count, june, record_again, sample


def passage(station, day, species="chinook"):
    found = station.day(june(day)).passage(species)
    return found.count, found.status


def period(station, start, n, minutes=15):
    return recording.record(
        station, Period(species="pink", start=start, n=n, minutes=minutes), june(1)
    )


def test_day_without_records_is_not_counted(station):
    assert passage(station, 1) == (None, "not_counted")


def test_closing_as_complete_makes_the_other_species_zero(station):
    count(station, june(1), 5)
    assert passage(station, 1, "coho") == (None, "open")
    recording.close_day(station, june(1), "complete")
    assert (passage(station, 1), passage(station, 1, "coho")) == ((5, "complete"), (0, "complete"))


def test_imported_total_says_nothing_of_other_species(station):
    recording.record(station, Total(species="chinook", n=17), june(1))
    assert (passage(station, 1), passage(station, 1, "coho")) == (
        (17, "complete"),
        (None, "not_counted"),
    )


def test_imported_total_never_adds_to_the_crews_count(station):
    closed_day(station, june(1), 17)
    recording.record(station, Total(species="chinook", n=17), june(1))
    assert passage(station, 1) == (17, "complete")
    assert not history.all_problems(station)
    record_again(station, Total(species="chinook", n=20), june(1))
    assert passage(station, 1) == (17, "complete")
    assert [problem.kind for problem in history.all_problems(station)] == ["clash"]


def test_estimate_stays_out_of_the_cumulative_but_fills_the_day_for_analyses(station):
    closed_day(station, june(1), 100)
    closed_day(station, june(2), 30, status="partial")
    closed_day(station, june(3), 7, status="partial")
    recording.record(station, Estimate(species="chinook", fish=50), june(2))
    assert station.season(2023).cumulative("chinook") == 137
    assert history.whole_days(station, "chinook") == {june(1): 100, june(2): 80}


def test_pink_day_is_its_counted_fish_and_its_expanded_periods(station):
    count(station, june(1), 1200, "pink")
    for start, n, minutes in (
        ("10:00", 41, 15),
        ("10:15", 55, 15),
        ("10:30", 38, 15),
        ("10:45", 20, 6),
    ):
        period(station, start, n, minutes)
    pinks = station.day(june(1)).passage("pink")
    assert (pinks.count, pinks.expanded) == (3330, True)


@pytest.mark.parametrize("start", ["10:00", "10:14", "09:46"])
def test_overlapping_period_is_refused(station, start):
    period(station, "10:00", 41)
    with pytest.raises(Refusal, match="overlaps the period 10:00-10:15"):
        period(station, start, 9)
    assert passage(station, 1, "pink") == (615, "open")


def test_day_with_fish_cannot_be_closed_as_not_counted(station):
    count(station, june(1), 5)
    with pytest.raises(Refusal, match="Close it as partial"):
        recording.close_day(station, june(1), "not_counted")


def test_outage_across_midnight_touches_both_days_and_no_more(station):
    recording.record(station, Outage(start="22:00", resumed=datetime(2023, 6, 2, 8)), june(1))
    assert [len(station.season(2023).outages(june(day))) for day in (1, 2, 3)] == [1, 1, 0]
    odd = checklist.odd_at_close(day_status(station, june(2)), "complete")
    assert any("in spite of an outage" in line for line in odd)


def test_outage_cannot_end_before_it_began(station):
    with pytest.raises(Refusal, match="give the date too"):
        recording.record(station, Outage(start="22:00", resumed=datetime(2023, 6, 1, 8)), june(1))


def test_sample_does_not_add_to_the_count_and_closing_says_so(station):
    count(station, june(1), 1)
    sample(station, june(1))
    sample(station, june(1))
    assert passage(station, 1) == (1, "open")
    (odd,) = checklist.odd_at_close(day_status(station, june(1)), "complete")
    assert odd.startswith("More Chinook sampled (2) than counted (1)")


def test_open_and_skipped_days_are_not_closed(station):
    closed_day(station, june(1), 5)
    count(station, june(3), 5)
    count(station, june(4), 5)
    assert station.season(2023).days_not_closed(today=june(4)) == [june(2), june(3)]


def test_hint_to_expand_follows_the_pace(clock, station):
    clock.set("2023-06-20 08:00")
    count(station, june(20), 3000, "pink")
    clock.set("2023-06-20 10:00")
    assert checklist.expansion_hint(day_status(station, june(20)), station.now()) is None  # 24,000
    count(station, june(20), 1000, "pink")
    assert "32,000 a day" in checklist.expansion_hint(day_status(station, june(20)), station.now())


def test_history_follows_a_correction_and_survives_a_spoilt_cache(home, station):
    closed_day(station, june(1), 100)
    assert history.whole_days(station, "chinook") == {june(1): 100}
    count(station, june(1), 1)
    assert history.whole_days(station, "chinook") == {june(1): 101}
    (home.folder / "station.cache" / "2023.json").write_bytes(b"\0{")
    assert history.whole_days(station, "dolly") == {june(1): 0}
