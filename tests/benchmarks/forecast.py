"""The forecast methods' accuracy on real rivers, the replay of sampling advice, and their speed."""

import statistics
import sys
import tempfile
from pathlib import Path

from fieldapp.analysis.escapement.missed import River
from fieldapp.analysis.forecast.backtest import WARM_UP, backtest
from fieldapp.analysis.forecast.forecaster import Forecaster
from fieldapp.analysis.forecast.result import METHODS
from fieldapp.analysis.forecast.seasons import Passage
from fieldapp.files.options import Options
from fieldapp.files.series import read_series
from fieldapp.station.studies.sampling_advice import replay
from schemas.plan import Sampling
from tests.analysis.escapement import hiding
from tests.benchmarks.hard_date import seconds
from tests.real_data import FOLDER

DESHKA = FOLDER / "deshka" / "counts_1995-2025.csv"
SITUK = FOLDER / "situk" / "sockeye_1988-2021.csv"
PITKA = FOLDER / "kuskokwim" / "pitka_counts.csv"
RIVERS = (
    ("Deshka Chinook", DESHKA, "chinook", WARM_UP, "0.75"),
    ("Situk sockeye", SITUK, None, WARM_UP, "0.80"),
    ("Deshka coho", DESHKA, "coho", WARM_UP, "under 1"),
    ("Chilkoot sockeye", FOLDER / "chilkoot/sockeye_2000-2022_wide.csv", None, WARM_UP, "under 1"),
    ("Hugh Smith coho", FOLDER / "hugh-smith/coho_1982-2019.csv", None, WARM_UP, "under 1"),
    ("Deshka pink", DESHKA, "pink", WARM_UP, ""),
    ("Deshka sockeye", DESHKA, "sockeye", WARM_UP, ""),
    ("Deshka chum", DESHKA, "chum", WARM_UP, ""),
    ("Pitka Chinook", PITKA, "chinook", 3, ""),
    ("Pitka chum", PITKA, "chum", 3, ""),
)
FLOOD_DAYS, FLOODS = 7, 8


def passage(file, species):
    return Passage(read_series(file, Options(species=species)).days)


def accuracy():
    print("MAD (percent of days held by the 80% interval; target for best 72 to 88)")
    print(f"{'':<17}seasons{''.join(f'{name:>12}' for name in METHODS)}  ratio  target")
    for name, file, species, warm_up, target in RIVERS:
        found = backtest(passage(file, species), warm_up)
        scores = [found.overall(method) for method in METHODS]
        cells = "".join(f"{one.mad:7.2f} ({100 * one.coverage:2.0f})" for one in scores)
        ratio, out = scores[-1].mad / scores[0].mad, [one.year for one in found.left_out]
        print(f"{name:<17}{len(found.scores):7}{cells}{ratio:7.2f}  {target:<8} without {out}")


def errors_after_floods(whole):
    """Of the final run, two days after a hidden week: with the simple fill, and as it is shown."""
    for year in backtest(whole, WARM_UP).scores:
        season = whole.season(year)
        river = River(one for one in whole.seasons.values() if one.year < year)
        for gap in hiding.stretches(season, FLOOD_DAYS, FLOODS):
            day, down = season.date_at(gap.stop + 1), set(map(season.date_at, gap))
            known = {one: n for one, n in whole.counts.items() if one <= day and one not in down}
            simple = Forecaster(Passage(known), year)
            missed = river.estimate(simple.season, hiding.real_gaps(simple.season))
            daily = {season.date_at(n): fish for n, fish in enumerate(missed.daily) if fish}
            shown = simple.given(day, daily, simple.season.total + missed.total.low)
            if simple.track.shown[gap.stop + 1]:
                runs = (one.track.run.likely[gap.stop + 1] for one in (simple, shown))
                yield [100 * abs(run / season.total - 1) for run in runs]


def after_floods():
    print(f"\nMean error of the final run after {FLOOD_DAYS} hidden days, in percent")
    print(f"{'':<17} floods  simple fill  escapement's")
    together = []
    for name, file, species, *_ in RIVERS[:5]:
        together += (found := list(errors_after_floods(passage(file, species))))
        _show_errors(name, found)
    _show_errors("Together", together)


def _show_errors(name, found):
    simple, shown = map(statistics.mean, zip(*found, strict=True))
    print(f"{name:<17}{len(found):7}{simple:13.1f}{shown:14.1f}")


def advice():
    chinook, plan = passage(DESHKA, "chinook"), Sampling(scheme="proportional", rate=30, goal=325)
    seasons = [replay(chinook, year, plan) for year in range(2006, 2026)]
    print(
        f"\nDeshka Chinook 2006 to 2025: the advice reaches 325 in "
        f"{sum(one.advised >= 325 for one in seasons)} (target 18), "
        f"1 in 30 in {sum(one.fixed >= 325 for one in seasons)}. Where that misses (target 450):"
    )
    for one in seasons:
        if one.fixed < 325:
            print(f"  {one.season}: {one.fixed} at 1 in 30, {one.advised} with advice")


def speed():
    with tempfile.TemporaryDirectory() as folder:
        fieldapp = ("-m", "fieldapp", "--home", Path(folder))
        seconds(*fieldapp, "init", "--plan", "deshka")
        seconds(*fieldapp, "import", DESHKA)
        turns = [
            [seconds(*fieldapp, name, "--date", "2025-06-25") for name in ("status", "forecast")]
            for _ in range(8)
        ]
    status, forecast = map(statistics.median, zip(*turns[1:], strict=True))
    print(f"\nstatus {status:.2f} s; forecast with 30 seasons adds {forecast - status:.2f} s (0.5)")
    print(f"backtest of Situk {seconds('-m', 'fieldapp', 'backtest', SITUK):.1f} s (target 30)")


def main():
    if not DESHKA.exists():
        sys.exit(f"This benchmark needs the real files in {FOLDER}.")
    accuracy()
    after_floods()
    advice()
    speed()


if __name__ == "__main__":
    main()
