from itertools import pairwise

import pytest

from fieldapp.analysis.forecast.forecaster import Forecaster
from fieldapp.analysis.forecast.seasons import Passage
from fieldapp.files.options import Options
from fieldapp.files.series import read_series
from fieldapp.station.studies.sampling_advice import day_by_day, replay
from schemas.plan import Sampling, SpeciesPlan
from tests.analysis.forecast.made_up import river, season
from tests.real_data import real

DESHKA = Sampling(scheme="proportional", rate=30, goal=325)
EARLIER = river(range(2005, 2021), size=8_000)


@pytest.mark.parametrize("size", [4_000, 8_000])
def test_following_the_advice_reaches_the_goal_in_a_small_run(size):
    replayed = replay(Passage(EARLIER | season(2021, size, noise=0.4)), 2021, DESHKA)
    assert replayed.fixed == pytest.approx(size / 30, abs=2)
    assert 325 <= replayed.advised <= 450


def test_advice_comes_within_a_tenth_of_the_goal_in_a_run_a_fifth_of_the_usual():
    replayed = replay(Passage(EARLIER | season(2021, 1_500, noise=0.4)), 2021, DESHKA)
    assert replayed.advised == pytest.approx(325, rel=0.1)


def test_large_run_stays_at_the_plans_rate():
    assert replay(Passage(river(range(2005, 2022), size=30_000)), 2021, DESHKA).rates == {}


def test_advice_that_is_not_taken_is_still_steady_and_never_crams_the_tail():
    counts = season(2021, 4_000, noise=0.8)
    forecaster = Forecaster(Passage(EARLIER | counts), 2021)
    advice = day_by_day(forecaster, SpeciesPlan(sampling=DESHKA), counts, {})
    changes = [b.since for a, b in pairwise(advice.values()) if a.rate != b.rate]
    *revisions, withdrawal = changes
    assert 1 <= len(revisions) <= 5
    assert all((later - earlier).days >= 3 for earlier, later in pairwise(changes))
    assert all(5 <= one.rate <= 30 for one in advice.values())  # an even rate is 1 in 12
    assert not any(one.is_change for one in advice.values() if one.since >= withdrawal)


def test_deshka_2006_to_2025_reaches_the_goal_without_waste():
    series = read_series(real("deshka/counts_1995-2025.csv"), Options(species="chinook"))
    passage = Passage(series.days)
    seasons = [replay(passage, year, DESHKA) for year in range(2006, 2026)]
    assert sum(one.fixed >= 325 for one in seasons) == 13
    assert sum(one.advised >= 325 for one in seasons) >= 18
    assert max(one.advised for one in seasons if one.fixed < 325) <= 450
    assert max(rate for one in seasons for rate in one.rates.values()) <= 30
