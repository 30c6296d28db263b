"""Seasons that cross New Year. All counts but the Yuba's and the Situk's are made up."""

import csv
from datetime import date, datetime, timedelta

import pytest

from fieldapp.files.containers.source import Source
from fieldapp.files.exporting import counts_csv
from fieldapp.files.importing.apply import import_source
from fieldapp.files.importing.undoing import undo
from fieldapp.files.options import Options
from fieldapp.station.entering import recording
from fieldapp.station.plan import planning
from fieldapp.station.plan.editions import relied_on
from fieldapp.station.plan.plan_file import read_plan
from fieldapp.station.plan.planning import start_station
from fieldapp.station.status import day_status
from schemas.records import Outage, Setting
from tests.real_data import real
from tests.stories import closed_day, count, winter_weir

EVE, NEW_YEAR = date(2023, 12, 31), date(2024, 1, 1)
HARD_DAY = "species.sockeye.one_percent.hard_day"


@pytest.fixture
def winter(home, clock):
    clock.set("2024-05-01 12:00")
    more = {
        "species.steelhead.sampling.scheme": "proportional",
        "species.steelhead.sampling.rate": 10,
        "species.steelhead.sampling.goal": 100,
        "species.steelhead.one_percent.days": 2,
        "species.steelhead.one_percent.hard_day": 186,
    }
    with start_station(home.camp_file, winter_weir(**more), "AB") as station:
        yield station


def brought_in(station, text, name="counts.csv", **options):
    import_source(station, Source(name, text.encode()), Options(species="steelhead", **options))
    return {year: station.season(year).counts("steelhead") for year in station.years()}


def test_count_target_and_rule_run_on_through_new_year(winter):
    for day, fish in enumerate((1005, 5, 5, 5)):
        closed_day(winter, date(2023, 12, 30) + timedelta(day), fish, "steelhead")
    first, second = (
        day_status(winter, day).species["steelhead"] for day in (NEW_YEAR, date(2024, 1, 2))
    )
    assert (first.cumulative, first.target.fish, first.one_percent.streak) == (1015, 101, 2)
    assert (first.one_percent.hard_date, first.one_percent.may_end) == (date(2024, 1, 2), False)
    assert second.one_percent.may_end
    assert (winter.years(), winter.season(2023).label) == ([2023], "2023-24")


def test_changing_the_start_moves_no_entry_and_keeps_the_hard_date(home, clock):
    clock.set("2024-05-01 12:00")
    with start_station(home.camp_file, read_plan("situk"), "AB") as station:
        for day in (EVE, NEW_YEAR):
            count(station, day, 10, "sockeye")
        digests = station.log.digest("2023"), station.log.digest("2024")
        assert station.season(2023).cumulative("sockeye") == 10
        planning.change_plan(station, {"season_start": "07-01"}, "winter run")
        assert station.season(2023).cumulative("sockeye") == 20
        assert digests == (station.log.digest("2023"), station.log.digest("2024"))
        rule = day_status(station, EVE).species["sockeye"].one_percent
        assert (rule.hard_day, rule.hard_date) == (40, date(2023, 8, 9))
        assert HARD_DAY not in {one.name for one in station.undated().bodies(Setting)}
        assert "again at New Year" in relied_on(station)[3][0]
        planning.change_plan(station, {"season_start": None}, "back")
        assert station.settings()[HARD_DAY] == 221


def test_hard_day_that_an_old_laptop_sets_meanwhile_keeps_its_date(winter):
    name = "species.coho.one_percent.hard_day"
    recording.record(winter, Setting(name=name, value=221), None)
    assert day_status(winter, EVE).species["coho"].one_percent.hard_date == date(2023, 8, 9)


def test_open_outage_survives_new_year_in_a_calendar_season_until_it_is_ended(clock, station):
    clock.set("2024-01-03 12:00")
    outage = recording.record(station, Outage(start="14:00"), date(2023, 12, 30))
    assert [began for began, _ in station.season(2024).outages(NEW_YEAR)] == [date(2023, 12, 30)]
    recording.correct(station, outage, outage.body.changed(resumed=datetime(2024, 1, 2, 8)), "over")
    flooded = [bool(station.season(2024).outages(date(2024, 1, day))) for day in (1, 2, 3)]
    assert flooded == [True, True, False]


def test_outage_left_open_in_autumn_does_not_flood_the_next_summer(clock, station):
    recording.record(station, Outage(start="14:00"), date(2022, 9, 5))
    assert station.season(2023).outages(date(2023, 6, 20)) == []


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("date,count\n31 Dec,3\n1 Jan,4\n", {"year": 2023}),
        ("Steelhead 2023-24\ndate,count\n31 Dec,3\n1 Jan,4\n", {}),
        ("year,date,count\n2023,31 Dec,3\n2024,1 Jan,4\n", {}),
        ("year,date,count\n2023,31 Dec,3\n2023,1 Jan,4\n", {}),
        ("season,date,count\n2023-24,31 Dec,3\n2023-24,1 Jan,4\n", {}),
        ("date,2023-24\n31 Dec,3\n1 Jan,4\n", {}),
        ("date,2023\n31 Dec,3\n1 Jan,4\n", {}),
    ],
)
def test_dates_with_no_year_land_on_their_side_of_new_year(winter, text, options):
    assert brought_in(winter, text, **options) == {2023: {EVE: 3, NEW_YEAR: 4}}


def test_export_of_one_calendar_year_comes_back_the_same_and_can_be_undone(winter):
    held = brought_in(winter, "date,count\n2023-03-01,5\n2023-11-01,7\n")
    exported = counts_csv(winter, "steelhead")
    assert "2023-03-01,5,steelhead,2022" in exported
    undo(winter)
    assert not winter.season(2022).counts("steelhead")
    assert brought_in(winter, exported) == held


def test_yuba_has_6364_in_season_2010(home):
    settings = winter_weir(season_start="03-01", species__chinook__key="k")
    with start_station(home.camp_file, settings, "AB") as station:
        source = Source.at(real("yuba/chinook_2004-2023.csv"))
        import_source(station, source, Options(species="chinook"))
        assert station.season(2010).cumulative("chinook") == 6364


def test_situk_moved_to_seasons_from_1_july_gives_the_same_results(fieldapp, tmp_path):
    source, moved = real("situk/sockeye_1988-2021.csv"), tmp_path / "moved.csv"
    rows = list(csv.DictReader(source.read_text("utf-8-sig").splitlines()))

    def shifted(day):
        return date(day.year, 7, 1) + (day - date(day.year, 1, 1))

    days = (datetime.strptime(row["date"], "%m/%d/%Y").date() for row in rows)
    lines = (f"{shifted(day)},{row['count']}\n" for day, row in zip(days, rows, strict=True))
    moved.write_text("date,count\n" + "".join(lines), "utf-8")
    files = ([source], [moved, "--season-start", "07-01"])
    plain, winter = (fieldapp.json("hard-date", *file, "--json") for file in files)
    assert winter["hard_day"] == 221
    assert {**plain, "notices": None} == {**winter, "notices": None}
    assert "Hard date: 6 Feb (day 221)" in fieldapp("hard-date", *files[1]).stdout
    forecasts = []
    for file in files:
        fieldapp("backtest", *file, "--warm-up", 31, "--predictions", tmp_path / "out.csv")
        forecasts.append(list(csv.reader((tmp_path / "out.csv").read_text("utf-8").split()))[1:])
    assert len(forecasts[0]) > 500
    assert [[str(shifted(date.fromisoformat(a))), *rest] for a, *rest in forecasts[0]] == forecasts[
        1
    ]
