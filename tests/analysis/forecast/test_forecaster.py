import random
from datetime import date, timedelta

import pytest

from fieldapp.analysis.forecast.course import EndRule
from fieldapp.analysis.forecast.forecaster import Forecaster
from fieldapp.analysis.forecast.result import METHODS
from fieldapp.analysis.forecast.seasons import Expected, Passage
from tests.analysis.forecast.made_up import river, season, total, without

EARLIER = river(range(2005, 2021))
COUNTS = EARLIER | season(2021)
PEAK = date(2021, 6, 24)
RULE = EndRule(days=5, threshold_percent=1, hard_day=None, streak=0)


def forecast(counts, day=PEAK, method="best", goal=None, rule=None, **more):
    return Forecaster(Passage(counts, **more), day.year, method).on(day, goal, rule)


@pytest.mark.parametrize("method", METHODS)
def test_changing_later_counts_changes_no_earlier_forecast(method):
    counts = without(COUNTS, date(2021, 6, 20), date(2021, 6, 22))
    luck = random.Random(1)
    for day in (date(2021, 6, 22), date(2021, 6, 23), PEAK):
        known = {when: n for when, n in counts.items() if when <= day}
        later = {day + timedelta(n): luck.randrange(5000) for n in range(1, 1200, 2)}
        one, other = (Forecaster(Passage(c), 2021, method) for c in (known, known | later))
        assert one.on(day).figures is not None
        assert one.on(day, (9000, 11000), RULE) == other.on(day, (9000, 11000), RULE)
        assert one.record(day) == other.record(day)
        assert one.curves(day) == other.curves(day)


@pytest.mark.parametrize("method", METHODS)
def test_usual_run_is_half_over_at_its_peak(method):
    figures = forecast(COUNTS, method=method).figures
    assert figures.share.likely == pytest.approx(0.52, abs=0.08)
    assert figures.run.low < 10_000 < figures.run.high


def test_passage_dates_are_those_of_the_bell_curve():
    # 1.28 and 1.64 standard deviations of 9 days are 11.5 and 14.8 days.
    dates = forecast(COUNTS, date(2021, 6, 20)).figures.dates
    for percent, days in {10: -11.5, 50: 0, 90: 11.5, 95: 14.8}.items():
        assert (dates[percent].likely - PEAK).days == pytest.approx(days, abs=2)
        assert dates[percent].low <= dates[percent].likely <= dates[percent].high


def test_late_run_is_not_taken_for_a_small_one():
    counts = EARLIER | season(2021, peak=48)
    assert forecast(counts, method="average").figures.run.likely < 5_000
    assert forecast(counts).figures.run.likely > 7_500


def test_collapse_is_not_taken_for_a_late_run_once_it_has_peaked():
    run = forecast(EARLIER | season(2021, 2_000), date(2021, 7, 1)).figures.run
    assert run.likely == pytest.approx(2_000, rel=0.25)


def test_odd_and_even_years_of_pinks_are_told_apart():
    pinks = river(range(2005, 2021, 2), size=5_000) | river(range(2006, 2021, 2), size=200_000)
    run = forecast(pinks | season(2021, 5_000), date(2021, 6, 16)).figures.run
    assert 3_500 < run.likely < 7_000


@pytest.mark.parametrize(
    ("counts", "day", "why"),
    [
        (river([2019, 2020, 2021]), PEAK, "2 complete earlier seasons, 3 needed"),
        (EARLIER, PEAK, "fewer than 10 fish counted"),
        (COUNTS, date(2021, 6, 3), "under 5% of the run is likely to have passed"),
    ],
)
def test_too_early_gives_a_reason_and_no_number(counts, day, why):
    early = forecast(counts, day)
    assert (early.too_early, early.figures) == (why, None)


def test_flood_days_are_gaps_not_zeros():
    flood = [date(2021, 6, n) for n in range(18, 23)]
    missed = sum(COUNTS[day] for day in flood)
    gaps = forecast(without(COUNTS, flood[0], flood[-1]), date(2021, 6, 30))
    zeros = forecast(COUNTS | dict.fromkeys(flood, 0), date(2021, 6, 30)).figures
    whole = forecast(COUNTS, date(2021, 6, 30)).figures
    assert len(gaps.gaps) == 5
    assert gaps.figures.unseen == pytest.approx(missed, rel=0.1)
    assert gaps.figures.run.likely == pytest.approx(whole.run.likely, rel=0.03)
    assert gaps.figures.run.high - gaps.figures.run.low > whole.run.high - whole.run.low
    assert zeros.run.likely < 0.93 * whole.run.likely


def test_during_a_flood_the_run_stands_and_the_share_moves_on():
    counts = without(COUNTS, date(2021, 6, 21), date(2021, 12, 31))
    before, during = (forecast(counts, date(2021, 6, n)).figures for n in (20, 26))
    assert during.run == before.run
    assert during.share.likely > before.share.likely + 0.15


def test_a_flood_does_not_end_too_early():
    assert forecast(without(COUNTS, date(2021, 6, 4), date(2021, 12, 31))).figures is None


def test_crews_own_estimate_of_a_gap_is_used():
    day = date(2021, 6, 22)
    figures = forecast(without(COUNTS, day, day), missed={day: 900}).figures
    assert figures.unseen == pytest.approx(900, abs=1)


def test_partial_day_is_a_least_number():
    day = date(2021, 6, 22)
    few = forecast(COUNTS | {day: 5}, partial=[day]).figures
    many = forecast(COUNTS | {day: 3000}, partial=[day]).figures
    assert few.unseen == pytest.approx(COUNTS[day], rel=0.1)
    assert many.unseen < 5


@pytest.mark.parametrize("method", METHODS)
def test_every_day_of_a_ragged_season_gives_ordered_finite_figures(method):
    luck = random.Random(3)
    ragged = {
        day: luck.choice([n, n, n, -3, 0, n * 4])
        for day, n in COUNTS.items()
        if luck.random() < 0.8
    }
    forecaster = Forecaster(Passage(ragged), 2021, method)
    days = [date(2021, 1, 1) + timedelta(n) for n in (*range(0, 364, 6), 364)]
    shown = [one for day in days if (one := forecaster.on(day, (5, 10**4), RULE)).figures]
    assert len(shown) > 20
    for one in shown:
        share, run, goal = one.figures.share, one.figures.run, one.figures.goal
        assert 0 <= share.low <= share.likely <= share.high <= 1
        assert one.counted <= run.low <= run.likely <= run.high < 200_000
        assert min(goal.below, goal.within, goal.above) >= 0
        assert goal.below + goal.within + goal.above == pytest.approx(1)


def test_goal_chances_agree_with_the_interval():
    run = forecast(COUNTS).figures.run
    chances = forecast(COUNTS, goal=(round(run.low), round(run.high))).figures.goal
    assert (chances.below, chances.within, chances.above) == pytest.approx(
        (0.1, 0.8, 0.1), abs=0.01
    )


def test_goal_already_counted_cannot_be_missed():
    counted = sum(n for day, n in season(2021).items() if day <= PEAK)
    assert forecast(COUNTS, goal=(counted, 50_000)).figures.goal.below == 0


def test_weir_comes_out_after_five_days_under_one_percent():
    cumulative = streak = 0
    for day, fish in season(2021).items():
        streak = streak + 1 if fish * 100 < cumulative else 0
        cumulative += fish
        if streak == 5:
            morning = day + timedelta(1)
    likely = forecast(COUNTS, rule=RULE).figures.weir_out.likely
    assert abs((likely - morning).days) <= 2


def test_weir_never_comes_out_before_the_morning_after_the_hard_date():
    out = forecast(COUNTS, rule=EndRule(5, 1, 221, 0)).figures.weir_out
    assert out.low == out.high == date(2021, 8, 10)


@pytest.mark.parametrize(("streak", "morning"), [(0, 7), (3, 4), (5, 2), (9, 2)])
def test_streak_so_far_counts_towards_the_end(streak, morning):
    out = forecast(COUNTS, date(2021, 8, 1), rule=EndRule(5, 1, 200, streak)).figures.weir_out
    assert out.likely == date(2021, 8, morning)


@pytest.mark.parametrize("method", ["realtime", "best"])
def test_preseason_forecast_counts_only_from_the_day_it_arrived(method):
    low = {2021: Expected(5_000, since=date(2021, 6, 18))}
    before, after = date(2021, 6, 17), date(2021, 6, 18)
    assert forecast(COUNTS, before, method, expected=low) == forecast(COUNTS, before, method)
    told, untold = (forecast(COUNTS, after, method, expected=e).figures for e in (low, {}))
    assert told.run.likely < untold.run.likely


def test_record_holds_each_earlier_days_forecast():
    forecaster = Forecaster(Passage(COUNTS), 2021)
    record = forecaster.record(date(2021, 8, 20))
    assert record[3].run == forecaster.on(record[3].day).figures.run
    assert forecaster.on(record[0].day - timedelta(1)).too_early
    assert record[-1].run.likely == pytest.approx(total(COUNTS, 2021), rel=0.005)
