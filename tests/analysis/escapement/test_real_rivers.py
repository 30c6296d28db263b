"""A thinned score on real counts. The whole score is in tests/benchmarks/escapement.py."""

from fieldapp.analysis.escapement.missed import River
from tests.analysis.escapement import hiding
from tests.real_data import real


def test_best_beats_interpolation_and_its_intervals_hold():
    files = ("situk/sockeye_1988-2021.csv", "chilkoot/sockeye_2000-2022_wide.csv")
    found = [one for name in files for one in hiding.trials(hiding.read_seasons(real(name)), 2)]
    assert hiding.ratio(found) < 0.88
    assert 0.85 <= hiding.coverage(found) <= 0.95


def test_deshka_coho_flood_of_2011_missed_fish_but_fewer_than_were_counted():
    seasons = hiding.read_seasons(real("deshka/counts_1995-2025.csv"), "coho")
    flood = range(220, 226)  # 9 to 14 August
    season = hiding.hide(next(one for one in seasons if one.year == 2011), flood)
    found = River(seasons).estimate(season, [flood]).total
    assert 0 < found.low < found.likely < 7508
