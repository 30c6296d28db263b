import csv
from datetime import date

import pytest

from tests.analysis.forecast.made_up import as_csv, river, season
from tests.forecast_stories import small_run
from tests.real_data import real


def test_forecast_is_printed_and_its_advice_accepted(station, fieldapp):
    so_far = small_run(station)
    figures = fieldapp.json("forecast", "--date", "2023-06-19", "--json")
    assert figures["counted"] == sum(so_far.values())
    assert figures["run"]["low"] < 3_000 < figures["run"]["high"]
    assert figures["record"][-1]["run"] == figures["run"]
    assert station.plan.of("chinook").sampling.rates == {}

    rate = figures["advice"]["rate"]
    done = fieldapp("forecast", "--date", "2023-06-19", "--accept", "--record", "--by", "CD")
    assert f"Recorded: 1 in {rate} " in done.stderr
    assert f"Sampling: 1 in {rate} is heading for" in done.stdout
    assert "Each day's forecast" in done.stdout
    assert station.plan.of("chinook").sampling.rates == {date(2023, 6, 20): rate}


def test_new_station_is_too_early_and_has_nothing_to_backtest(station, fieldapp):
    assert "Too early to forecast: 0 complete earlier seasons" in fieldapp("forecast").stdout
    assert "0 seasons with fish" in fieldapp.refused("backtest")


def test_backtest_of_a_file_writes_predictions_from_the_eleventh_season(fieldapp, tmp_path):
    counts, out = tmp_path / "counts.csv", tmp_path / "out.csv"
    counts.write_text(as_csv(river(range(2001, 2013))), "utf-8")
    done = fieldapp("backtest", counts, "--predictions", out)
    assert "Scoring 2 seasons .." in done.stderr
    assert "backtest of 2 of the seasons 2011 to 2012" in done.stdout
    rows = list(csv.DictReader(out.read_text("utf-8").splitlines()))
    assert list(rows[0]) == ["date", "method", "share", "share_low", "share_high"]
    assert {(row["date"][:4], row["method"]) for row in rows} == {
        (year, method) for year in ("2011", "2012") for method in ("average", "realtime", "best")
    }
    for row in rows:
        assert 0 <= float(row["share_low"]) <= float(row["share"]) <= float(row["share_high"]) <= 1


def test_backtest_of_a_station_replays_the_advice(station, fieldapp):
    small_run(station)
    printed = fieldapp("backtest", "--warm-up", 5).stdout
    assert "2023 (counting ended early, on 19 Jun)" in printed
    assert "The advice reaches 325 in 1 of 1 seasons" in printed


def test_composite_of_a_station_and_a_file_is_their_weighted_mean(station, fieldapp, tmp_path):
    small_run(station)
    other = tmp_path / "other.csv"
    other.write_text(as_csv(river(range(2015, 2023)) | season(2023, peak=34)), "utf-8")
    run = ("composite", "deshka", other, "--date", "2023-06-19")
    both = fieldapp.json(*run, "--weight", "deshka=3", "--json")
    ours, theirs = (member["share"]["likely"] for member in both["members"].values())
    assert both["share"]["likely"] == pytest.approx(0.75 * ours + 0.25 * theirs, abs=2e-4)
    assert "with a number over 0" in fieldapp.refused(*run, "--weight", "deshka=-1")


def test_tag_forecast_of_the_lemhi_expects_tags_times_the_recapture_rate(fieldapp):
    files = [
        real(f"lower-granite/{name}.csv") for name in ("lemhi_detections", "lemhi_tagged", "spill")
    ]
    figures = fieldapp.json(
        *("tag-forecast", files[0], "--tagged", files[1], "--spill", files[2]),
        *("--group", "screw_trap", "--date", "2012-06-30", "--score", "--json"),
    )
    pooled = figures["members"]["All sites"]
    assert pooled["seasons"] == list(range(2006, 2012))
    assert pooled["counted"] > 1.5 * 203  # 203 were detected, under heavy spill
    release = pooled["release"]
    assert release["expected"] == pytest.approx(release["tagged"] * release["recapture_rate"], 1e-3)
    assert figures["mad"] == pooled["mad"]


def test_tag_forecast_makes_a_composite_of_streams(fieldapp, tmp_path):
    seen = tmp_path / "seen.csv"
    rows = (
        f"{day},{site},{n}\n"
        for site, size in (("A", 200), ("B", 400))
        for day, n in river(range(2018, 2023), size).items()
        if n
    )
    seen.write_text("date,release_site,fish\n" + "".join(rows), "utf-8")
    streams = ("--stream", "A", "--stream", "B")
    printed = fieldapp("tag-forecast", seen, *streams, "--date", "2022-06-28", "--score").stdout
    assert printed.startswith("Composite: forecast through Tue 28 Jun 2022, method realtime")
    assert "the mean of earlier totals" in " ".join(printed.split()) and "First" in printed
