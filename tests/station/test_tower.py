"""A tower's days, from its hours to everything that shows them."""

import io

import openpyxl
import pytest

from fieldapp.reports.daily.formats import as_text
from fieldapp.reports.daily.message_reading import read_messages
from fieldapp.reports.daily.report import daily_report
from fieldapp.reports.worksheet.sheets import worksheet_file
from fieldapp.station import history
from fieldapp.station.entering import marking, recording
from fieldapp.station.entering.tally import Tally
from fieldapp.station.home import Home
from fieldapp.station.link import phoning, relayed
from fieldapp.station.plan.plan_file import read_plan
from fieldapp.station.plan.planning import change_plan, start_station
from fieldapp.station.problems import season_problems
from fieldapp.station.status import day_status
from fieldapp.station.studies.escapement import study
from schemas.errors import Refusal
from schemas.records import Count, Phoned, Tag, Total
from tests.processes import clock_at
from tests.stories import SALCHA_18_JULY, close, closed_day, count, every_hour, hours, june

SE = (675 + 494.742857) ** 0.5


def whole_day(station, day, fish):
    hours(station, day, fish)
    close(station, day)


def test_estimate_and_its_error_are_in_the_report_the_worksheet_and_the_message(tower, tmp_path):
    whole_day(tower, june(18), SALCHA_18_JULY)
    report = daily_report(tower, june(18))
    assert "estimated, SE 34, a shift missing" in as_text(report)
    assert "Missed: 00:00 to 07:00, 20:00 to 21:00" in as_text(report)
    assert report.as_json()["species"]["chinook"]["se"] == pytest.approx(SE)
    sheet = openpyxl.load_workbook(io.BytesIO(worksheet_file(tower, 2023))).worksheets[0]
    row = dict(zip(*sheet.values, strict=True))
    assert (row["Chinook daily count"], row["Chinook standard error"]) == (99, pytest.approx(SE))

    (text,) = report.as_messages()
    assert text.startswith("SALCHA 18JUN2023 FULL ONLY KING 99E SE34 CHUM 0E SE0 SHIFT-MISSING CK")
    with start_station(Home(tmp_path / "office").camp_file, read_plan("salcha")) as office:
        relayed.receive(office, june(18), read_messages(text)[0].part)
        texted = office.day(june(18)).passage("chinook")
        assert (texted.count, texted.se, texted.shift_missing) == (99, 34, True)
        office.log.add(tower.log.entries())
        assert relayed.differences(day_status(office, june(18))) == []


@pytest.mark.parametrize("fish", [{}, dict.fromkeys(range(11), 5)])
def test_closed_day_with_too_few_shifts_is_a_gap_and_never_zero(tower, fish):
    for day, counted in ((17, every_hour(1)), (18, fish), (19, SALCHA_18_JULY)):
        whole_day(tower, june(day), counted)
    assert (tower.day(june(18)).status, tower.season(2023).counts("chinook")) == (
        "not_counted",
        {june(17): 72, june(19): 99},
    )
    (gap,) = study.of_a_station(tower, "chinook", 2023).seasons[2023].gaps
    assert (gap.first_day, gap.last_day) == (june(18), june(18))
    assert daily_report(tower, june(18)).as_messages()[0].startswith("SALCHA 18JUN2023 NONE")


def test_day_with_an_estimate_is_no_gap_though_nobody_closed_it_and_shows_its_missed_hours(tower):
    whole_day(tower, june(17), every_hour(1))
    hours(tower, june(18), dict.fromkeys(range(12), 1), clarity=None)
    whole_day(tower, june(19), every_hour(1))
    assert study.of_a_station(tower, "chinook", 2023).seasons[2023].gaps == ()
    assert day_status(tower, june(18)).coverage()[1:] == [
        "Missed: 12:00 to 23:00",
        "No clarity, so taken as valid: 00:00 to 11:00",
    ]


def test_busy_morning_does_not_displace_a_phoned_day(tower):
    phoning.take_down(tower, june(18), Phoned(status="complete", counts={"chinook": 300}), "")
    hours(tower, june(18), dict.fromkeys(range(12), 20))
    assert tower.day(june(18)).passage("chinook").count == 300


def test_tag_is_kept_and_counts_no_fish(tower):
    Tally().tag(tower, Tag(species="chinook", code="778", counted=True), june(18))
    assert [one.counted for one in tower.day(june(18)).bodies(Tag)] == [False]


def test_change_for_one_season_is_refused_since_it_would_rework_the_others(tower):
    with pytest.raises(Refusal, match="every season"):
        change_plan(tower, {"tower.clarity_limit": 4}, "made up", 2024)


def test_only_a_day_with_every_shift_qualifies_for_the_1_percent_rule(tower):
    change_plan(tower, {"species.chinook.one_percent.days": 2}, "made up")
    whole_day(tower, june(16), every_hour(100))
    whole_day(tower, june(17), every_hour(0))
    whole_day(tower, june(18), dict.fromkeys(range(16), 0))
    whole_day(tower, june(19), dict.fromkeys(range(20), 0))
    streaks = [
        day_status(tower, june(d)).species["chinook"].one_percent.streak for d in (17, 18, 19)
    ]
    assert streaks == [1, 0, 1]


def test_change_of_the_clarity_limit_reaches_every_cached_figure_and_new_minutes_do_not(tower):
    hours(tower, june(18), every_hour(1), clarity=4)
    close(tower, june(18))
    assert history.passages(tower, "chinook")[june(18)].count is None
    history.keep_outlines(tower, 2023)
    change_plan(tower, {"tower.clarity_limit": 4, "tower.count_minutes": 10}, "made up")
    assert tower.day(june(18)).passage("chinook").count == 72
    history.read_quickly(tower, 2023)
    assert history.passages(tower, "chinook")[june(18)].count == 72


def test_weir_that_becomes_a_tower_keeps_its_past_and_takes_no_more_tallies(station):
    closed_day(station, june(17), 40)
    change_plan(station, {"tower.count_minutes": 20}, "made up")
    count(station, june(17), 2)
    close(station, june(17), "partial")
    assert station.day(june(17)).passage("chinook").count == 42
    assert station.day(june(17)).status == "partial"
    with pytest.raises(Refusal, match="counts from a tower"):
        count(station, june(18), 1)


def test_tally_from_a_laptop_that_knew_of_no_tower_is_a_conflict_and_not_added(tower):
    whole_day(tower, june(18), every_hour(1))
    tower.log.add(
        [tower.entry("count", june(18), "ab" * 6, Count(species="chinook", n=24).stored())]
    )
    assert tower.day(june(18)).passage("chinook").count == 72
    (problem,) = season_problems(tower, 2023)
    assert problem.words(tower.plan).startswith("Conflict: the tower's counts in 24 entries")


def test_imported_total_stands_only_where_the_hours_give_no_estimate(tower):
    for day, fish in ((18, every_hour(1)), (19, {0: 1})):
        recording.record(tower, Total(species="chinook", n=50), june(day))
        whole_day(tower, june(day), fish)
    assert tower.season(2023).counts("chinook") == {june(18): 72, june(19): 50}


def test_mark_makes_no_gap_of_a_day_that_has_an_estimate(tower):
    whole_day(tower, june(18), every_hour(1))
    (said,) = marking.mark_days(tower, marking.Stretch(june(18), june(18)), "partial", "Glare")
    assert "the hours decide" in said
    assert not tower.day(june(18)).passage("chinook").is_gap


def test_total_that_stands_for_want_of_hours_can_be_marked_and_taken_back(tower):
    recording.record(tower, Total(species="chinook", n=50), june(18))
    whole_day(tower, june(18), {3: 1})
    stretch = marking.Stretch(june(18), june(18))
    assert "marked partial" in marking.mark_days(tower, stretch, "partial", "Glare")[0]
    assert tower.day(june(18)).passage("chinook").status == "partial"
    assert tower.day(june(18)).close.status == "not_counted"  # As an older release must see it.
    marking.unmark_days(tower, stretch, "Wrong day")
    assert tower.day(june(18)).passage("chinook").status == "complete"


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"tower.shifts": 5}, "divide 24 hours"),
        ({"tower.least_shifts": 4}, "least_shifts above shifts"),
        ({"tower.shifts": 8}, "least_periods above the hours"),
        ({"tower.clarity_limit": 6}, "clarity_limit above clarity_scale"),
    ],
)
def test_settings_that_no_day_could_meet_are_refused(tower, settings, words):
    with pytest.raises(Refusal, match=words):
        change_plan(tower, settings, "made up")


def test_hours_by_command(clock, tower, fieldapp):
    at_noon = {"before": clock_at(clock())}
    said = fieldapp("hour", "11", "king=3", "chum=-1", "--clarity", "2", **at_noon).stdout
    assert "Count of 11:00: 3 Chinook, -1 Chum, clarity 2" in said
    assert "That replaces" in fieldapp("hour", "1100", "king=4", **at_noon).stderr
    assert tower.day(june(20)).hours[11].counts == {"chinook": 4, "chum": -1}
    for wrong, why in (
        (("13", "king=1"), "13:00 has not come yet"),
        (("10", "--clarity", "6"), "from 1 to 5"),
        (("10", "3"), "SPECIES=N"),
        (("10",), "Give the clarity"),
    ):
        assert why in fieldapp.refused("hour", *wrong, **at_noon)
    assert "closed as not counted" in fieldapp("close-day", **at_noon).stdout
