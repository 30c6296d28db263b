"""Escapement, and its agreement on every page. All counts but the Deshka's are made up."""

from datetime import date

import pytest

from fieldapp.files.containers.source import Source
from fieldapp.files.importing.apply import import_source
from fieldapp.files.options import Options
from fieldapp.office.jobs.summary import morning_of
from fieldapp.reports.composition.words import findings
from fieldapp.reports.daily.formats import as_text
from fieldapp.reports.daily.report import daily_report
from fieldapp.reports.escapement import tables, words
from fieldapp.reports.escapement.as_json import as_json
from fieldapp.reports.forecast import words as forecast_words
from fieldapp.station.entering import marking, recording
from fieldapp.station.studies import composition
from fieldapp.station.studies.escapement import study
from fieldapp.station.studies.outlook import outlook
from schemas.records import Estimate, Outage, Period
from tests.analysis.forecast.made_up import as_csv, river, season, without
from tests.escapement_stories import LAST_YEAR, a_week_with_a_gap, total
from tests.forecast_stories import HISTORY, give_counts, small_run
from tests.real_data import real
from tests.stories import close, closed_day, count, june, sample

pytestmark = pytest.mark.usefixtures("clock")


def test_gap_with_no_history_is_interpolated_with_a_wide_interval_and_says_so(station):
    a_week_with_a_gap(station)
    found = total(station, 2022)
    (gap,) = found["gaps"]
    assert (gap["first_day"], gap["last_day"], gap["likely"]) == ("2022-06-03", "2022-06-04", 500)
    assert gap["low"] < 400 and gap["high"] > 650
    assert (found["counted"], found["total"]["likely"], found["quality"]) == (
        2000,
        2500,
        "estimated",
    )
    assert (found["goal"], found["goal_met"]) == ((9000, 18000), False)
    assert [day["status"] for day in found["days"][1:4]] == [
        "complete",
        "not_counted",
        "not_counted",
    ]
    assert "under 3 other seasons" in " ".join(found["notes"])


def test_persons_estimate_stands_first_and_a_partial_count_is_a_floor(station):
    a_week_with_a_gap(station)
    recording.record(station, Estimate(species="chinook", fish=40), LAST_YEAR[2])
    closed_day(station, LAST_YEAR[3], 900, status="partial")
    recording.record(station, Estimate(species="chinook", fish=7), LAST_YEAR[0])
    found = total(station, 2022, "linear")
    assert [day["missed"] for day in found["days"]] == [0, 0, 40, 0, 0, 0, 0]
    assert "Not added: 7 fish" in " ".join(found["notes"])


@pytest.mark.parametrize(
    ("missed", "quality"),
    [(20, "complete"), (21, "estimated"), (1000, "estimated"), (1001, "minimum")],
)
def test_quality_turns_at_one_percent_and_at_a_third(station, missed, quality):
    a_week_with_a_gap(station)
    for day, fish in zip(LAST_YEAR[2:4], (missed, 0), strict=True):
        recording.record(station, Estimate(species="chinook", fish=fish), day)
    assert total(station, 2022)["quality"] == quality


def test_timed_counts_error_enters_the_interval(station):
    for start, fish in (("10:00", 41), ("10:15", 55), ("10:30", 38)):
        recording.record(station, Period(species="pink", start=start, minutes=15, n=fish), june(1))
    recording.record(
        station, Period(species="pink", start="10:00", minutes=7, counted_minutes=2, n=0), june(2)
    )
    closed_day(station, june(3), 5, "pink")
    for day in (june(1), june(2)):
        close(station, day)
    found = total(station, 2023, species="pink")
    assert [day["se"] for day in found["days"]] == [pytest.approx(276.4, abs=0.05), 0, None]
    assert found["total"]["high"] - 2015 == pytest.approx(1.645 * 276.4, abs=0.2)
    assert "estimated, SE 276" in as_text(daily_report(station, june(1)))


def test_flood_that_is_still_on_is_a_gap_through_yesterday_and_every_page_agrees(station):
    small_run(station, june(15))
    recording.record(station, Outage(start="03:00"), june(16))
    close(station, june(19), "not_counted")
    count(station, june(20), 30)
    found = total(station, 2023)
    (gap,) = found["gaps"]
    assert (gap["first_day"], gap["last_day"], found["under_way"]) == (
        "2023-06-16",
        "2023-06-19",
        True,
    )
    truly = sum(fish for day, fish in season(2023, 3000).items() if june(16) <= day <= june(19))
    assert gap["low"] < truly < gap["high"]
    report = daily_report(station, june(19))
    about = f"about {round(gap['likely'], -1):.0f} more"
    assert f"{about} in the flood (16 to 19 Jun; 90% interval" in " ".join(as_text(report).split())
    assert report.as_json()["missed"]["chinook"]["likely"] == pytest.approx(gap["likely"])
    seen = outlook(station, "chinook", june(19))
    assert about in dict(forecast_words.facts(seen))["Counted"]
    assert "estimated" not in " ".join(forecast_words.notes(seen))


def test_days_after_a_past_seasons_last_count_are_not_added(station):
    give_counts(station, without(HISTORY, date(2022, 6, 20), date(2022, 12, 31)))
    close(station, date(2022, 6, 20), "not_counted")
    found = total(station, 2022)
    assert (found["gaps"], found["quality"], found["goal_met"]) == ([], "minimum", None)
    assert "% after 19 Jun" in " ".join(found["notes"])


def test_composition_weighs_by_missed_fish_only_if_asked_and_says_which(station):
    a_week_with_a_gap(station)
    for day, sexes in ((LAST_YEAR[1], "FF"), (LAST_YEAR[6], "MM")):
        for sex in sexes:
            sample(station, day, sex=sex)
    females = {}
    for weights in ("counted", "total"):
        typed = {"method": "stratified", "strata": "6/4", "weights": weights}
        _, result = composition.study(
            station, "chinook", 2022, composition.Choices.typed(typed, 2022)
        )
        females[findings(result)[2]] = next(
            one for one in result.sex.estimates if one.sex == "F"
        ).proportion.value
    assert females == {
        "Strata are weighted by their counted fish.": pytest.approx(300 / 2000),
        "Strata are weighted by their counted and missed fish.": pytest.approx(800 / 2500),
    }


def test_file_needs_no_station_and_gives_the_same_on_every_run(fieldapp, tmp_path):
    counts = without(HISTORY, date(2020, 6, 20), date(2020, 6, 26))
    (path := tmp_path / "made-up.csv").write_text(as_csv(counts), "utf-8")
    first, again = (fieldapp.json("escapement", path, "--json") for _ in range(2))
    (gap,) = first["seasons"]["2020"]["gaps"]
    assert first == again
    assert (gap["first_day"], gap["last_day"]) == ("2020-06-20", "2020-06-26")
    assert 0.5 < gap["likely"] / (sum(HISTORY.values()) - sum(counts.values())) < 2
    said = fieldapp("escapement", path, "--season", 2020, "--method", "mean-timing").stdout
    assert "Filled: 20 to 26 Jun by the other seasons' mean timing." in said
    assert "no count of Chinook in 1999" in fieldapp.refused("escapement", path, "--season", 1999)


def test_deshka_coho_with_the_plans_flood_dates_marked(station, clock):
    clock.set("2026-01-05 12:00")
    import_source(station, Source.at(real("deshka/counts_1995-2025.csv")), Options(species="coho"))
    floods = {
        1996: "7/29-9/15", 1997: "9/1-9/2", 1998: "8/8-8/12 8/23-8/25", 1999: "7/31-8/2 8/14-8/17",
        2002: "8/9-8/15 8/22-8/24", 2005: "9/6-9/22", 2006: "8/16-9/7", 2011: "8/9-8/14",
        2013: "9/9-9/15", 2014: "6/28-6/30", 2016: "8/9-8/12 8/25-8/28", 2018: "8/26-8/28",
    }  # fmt: skip
    for year, stretches in floods.items():
        for ends in stretches.split():
            first, last = (station.calendar.read_in(day, year) for day in ends.split("-"))
            marking.mark_days(station, marking.Stretch(first, last), "not_counted", "Table 3")
    seasons = as_json(study.of_a_station(station, "coho"))["seasons"]
    assert [seasons[year]["quality"] for year in ("1996", "2006", "2020")] == ["minimum"] * 3
    (gap,) = (one for one in seasons["2011"]["gaps"] if one["first_day"] == "2011-08-09")
    assert (gap["last_day"], gap["likely"] > 0, seasons["2011"]["counted"]) == (
        "2011-08-14",
        True,
        7508,
    )
    assert (seasons["2016"]["goal"], seasons["2017"]["goal"]) == (None, (10200, 24100))


def test_forecast_holds_the_same_missed_fish_and_never_ends_below_them(clock, station):
    clock.set("2023-08-25 12:00")
    this_year = without(river([2023]), date(2023, 6, 18), date(2023, 6, 29))
    give_counts(station, HISTORY | this_year)
    recording.record(station, Estimate(species="chinook", fish=9000), date(2023, 6, 20))
    for day in (date(2023, 7, 2), date(2023, 8, 15)):
        seen = outlook(station, "chinook", day)
        figures, so_far = seen.forecast.figures, seen.so_far
        assert figures.unseen - figures.unseen_before == pytest.approx(so_far.missed)
        assert figures.run.likely >= so_far.total.likely - 1e-6
        assert figures.run.low >= so_far.counted + 9000


def test_flood_after_the_last_count_is_days_down_but_no_gap(station):
    give_counts(station, {date(2022, 8, day): 50 for day in (1, 2, 3)}, "coho")
    stretch = marking.Stretch(date(2022, 8, 4), date(2022, 8, 9), "coho")
    marking.mark_days(station, stretch, "not_counted", "Flood")
    found = study.of_a_station(station, "coho")
    assert found.seasons[2022].gaps == ()
    assert tables.operation(found).rows == [[2022, "1 Aug", "9 Aug", 3, 6, "4 to 9 Aug"]]


def test_yesterday_under_an_outage_is_in_every_estimate_though_nobody_closed_it(station):
    small_run(station, june(15))
    recording.record(station, Outage(start="03:00"), june(16))
    missed = total(station, 2023)["missed"]
    reported = daily_report(station, june(19)).as_json()["missed"]["chinook"]
    assert reported["likely"] == pytest.approx(missed)
    assert outlook(station, "chinook", june(20)).so_far.missed == missed
    (chinook, *_) = morning_of(station, june(20)).runs
    assert f"about {words.about(missed)} more in the flood (16 to 19 Jun" in chinook.missed


def test_interval_of_missed_fish_leaves_out_the_error_of_those_counted(station):
    for day in (june(17), june(19)):
        for start, fish in (("10:00", 1), ("10:15", 90), ("10:30", 2)):
            recording.record(station, Period(species="pink", start=start, minutes=15, n=fish), day)
        close(station, day)
    (gap,) = total(station, 2023, species="pink")["gaps"]
    missed = daily_report(station, june(19)).as_json()["missed"]["pink"]
    assert missed == pytest.approx({name: gap[name] for name in ("likely", "low", "high")})


def test_estimate_after_the_last_count_is_not_given_advice_that_cannot_work(station):
    a_week_with_a_gap(station)
    recording.record(station, Estimate(species="chinook", fish=800), date(2022, 6, 9))
    notes = " ".join(total(station, 2022)["notes"])
    assert "800 fish that someone estimated for 9 Jun, outside the counts" in notes
    assert "partial" not in notes


def test_file_with_zeros_in_the_thick_of_the_run_is_questioned(fieldapp, tmp_path):
    flood = dict.fromkeys((date(2020, 6, day) for day in range(20, 25)), 0)
    (path := tmp_path / "made-up.csv").write_text(as_csv(HISTORY | flood), "utf-8")
    assert "2020-06-20 to 2020-06-24" in fieldapp("escapement", path).stderr
    path.write_text(path.read_text("utf-8").replace("06-22,chinook,0", "06-22,chinook,"), "utf-8")
    (gap,) = fieldapp.json("escapement", path, "--json")["seasons"]["2020"]["gaps"]
    assert (gap["first_day"], gap["last_day"]) == ("2020-06-22", "2020-06-22")


def test_yesterday_with_no_record_is_a_gap_on_every_page_once_today_has_fish(station):
    small_run(station, june(18))
    count(station, june(20), 40)
    missed = total(station, 2023)["missed"]
    assert outlook(station, "chinook", june(20)).so_far.missed == missed > 0
    assert f"about {words.about(missed)} more" in morning_of(station, june(20)).runs[0].missed


def test_season_that_began_late_is_a_minimum_while_it_is_still_under_way(clock, station):
    clock.set("2023-06-30 12:00")
    late = {day: n for day, n in season(2023, 3000).items() if june(22) <= day < june(30)}
    give_counts(station, HISTORY | late)
    found = total(station, 2023)
    assert (found["under_way"], found["quality"]) == (True, "minimum")
    assert "counting began late, on 22 Jun" in " ".join(found["notes"])
    give_counts(station, {day: n for day, n in season(2023, 3000).items() if day < june(22)})
    assert total(station, 2023)["quality"] == "complete"
