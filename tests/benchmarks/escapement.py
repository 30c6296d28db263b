"""The accuracy of estimates of missed fish on real rivers, and their speed."""

import shutil
import statistics
import sys
import tempfile
import time
from pathlib import Path

from fieldapp.analysis.escapement.missed import River
from tests.analysis.escapement import hiding
from tests.analysis.escapement.hiding import LENGTHS, coverage, ratio
from tests.benchmarks.importing import pandas_starts, seconds
from tests.processes import command_line
from tests.real_data import FOLDER

DESHKA = FOLDER / "deshka" / "counts_1995-2025.csv"
PITKA = FOLDER / "kuskokwim" / "pitka_counts.csv"
SCORED = {
    "Deshka Chinook": (DESHKA, "chinook"),
    "Deshka coho": (DESHKA, "coho"),
    "Situk sockeye": (FOLDER / "situk" / "sockeye_1988-2021.csv",),
    "Chilkoot sockeye": (FOLDER / "chilkoot" / "sockeye_2000-2022_wide.csv",),
}
HELD_OUT = {
    "Deshka pink": (DESHKA, "pink"),
    "Deshka sockeye": (DESHKA, "sockeye"),
    "Deshka chum": (DESHKA, "chum"),
    "Hugh Smith coho": (FOLDER / "hugh-smith" / "coho_1982-2019.csv",),
    "Yuba Chinook": (FOLDER / "yuba" / "chinook_2004-2023.csv", None, 3),
    "Pitka Chinook": (PITKA, "chinook"),
    "Pitka chum": (PITKA, "chum"),
}
MOST_ERROR = {3: 0.93, 7: 0.90, 14: 0.88}
MOST_SECONDS, MOST_UNITS = 0.4, 5
STRETCHES = 20
FEWER_STRETCHES = 8


def by_length(found):
    return {length: [one for one in found if one.length == length] for length in LENGTHS}


def show(name, found):
    cells = (
        f"{100 * statistics.mean(one.error for one in part):7.1f}"
        f"{ratio(part):6.2f}{100 * coverage(part):4.0f}"
        if part
        else " " * 17
        for part in by_length(found).values()
    )
    print(f"{name:<28}{''.join(cells)}", flush=True)


def shortfalls(name, found):
    for length, part in by_length(found).items():
        if ratio(part) > MOST_ERROR[length]:
            yield f"{name}, {length} days: {ratio(part):.3f} is over {MOST_ERROR[length]}"
        if not 0.85 <= coverage(part) <= 0.95:
            yield f"{name}, {length} days: intervals held {coverage(part):.1%}"


def each_river(rivers):
    together = []
    for name, seasons in rivers.items():
        found = list(hiding.trials(seasons, STRETCHES))
        show(name, found)
        together += found
    show("Together", together)
    return together


def accuracy(rivers):
    def pooled(name, trials, **settings):
        found = [one for river in rivers.values() for one in trials(river, **settings)]
        show(name, found)
        return found

    print("Error in percent of the season, its ratio to linear's, percent held by the interval")
    print(f"{'':<28}{''.join(f'{length:>12} days' for length in LENGTHS)}")
    missed = list(shortfalls("Four rivers", each_river(rivers)))
    print("\nThe same four rivers")
    for method in ("linear", "mean_timing"):
        pooled(method, hiding.trials, number=STRETCHES, method=method)
    few = {"number": FEWER_STRETCHES}
    name = "A gap in every season"
    missed += shortfalls(name, pooled(name, hiding.trials_all_hidden, **few))
    for nearest in (10, 5, 3):
        pooled(f"{nearest} other seasons", hiding.trials, nearest=nearest, **few)
    pooled("No other season (fallback)", hiding.trials, nearest=0, **few)
    pooled("Total of two gaps", hiding.trials_of_totals, **few)
    pooled("No count after the gap", hiding.trials_in_season, **few)
    print("\nHeld out")
    each_river({name: hiding.read_seasons(*where) for name, where in HELD_OUT.items()})
    return missed


def speed(seasons):
    holed = [hiding.hide(season, *hiding.stretches(season, 14, 1)) for season in seasons]

    def once():
        start = time.perf_counter()
        for some in (seasons, holed):
            river = River(some)
            for season in some:
                river.estimate(season, hiding.real_gaps(season))
        return time.perf_counter() - start

    took = statistics.median(once() for _ in range(5))
    print(f"\n{len(seasons)} seasons with their own gaps, then with 14 more days: {took:.2f} s")
    return [f"{took:.2f} s is over {MOST_SECONDS} s"] if took > MOST_SECONDS else []


def whole_process():
    """On the file, and on a station that has just imported it and has nothing cached."""
    unit, times = pandas_starts(), {"file": [], "station": []}
    with tempfile.TemporaryDirectory() as scratch:
        home = Path(scratch)
        seconds(command_line(home, "init", "--plan", "deshka"))
        seconds(command_line(home, "import", DESHKA))
        for _ in range(5):
            shutil.rmtree(home / "station.cache", ignore_errors=True)
            for source, given in (("file", [DESHKA]), ("station", [])):
                command = command_line(home, "escapement", *given, "--species", "coho", "--json")
                times[source].append(seconds(command) / unit)
    for source, each in times.items():
        print(f"From a {source}: {statistics.median(each):.1f} times import pandas, {unit:.2f} s")
        if statistics.median(each) > MOST_UNITS:
            yield f"from a {source}, over {MOST_UNITS} times import pandas"


def main():
    if not DESHKA.exists():
        sys.exit(f"This benchmark needs the real files in {FOLDER}.")
    rivers = {name: hiding.read_seasons(*where) for name, where in SCORED.items()}
    if missed := accuracy(rivers) + speed(rivers["Deshka Chinook"]) + list(whole_process()):
        sys.exit("\n".join(["Targets missed:", *missed]))


if __name__ == "__main__":
    main()
