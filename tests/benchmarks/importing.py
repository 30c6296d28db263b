"""Importing made-up files, against a pandas script that reads them and writes them to SQLite."""

import random
import shutil
import subprocess
import sys
import tempfile
import time
from datetime import date, timedelta
from pathlib import Path
from statistics import median

from tests.processes import command_line

ROWS = 100_000
RUNS = 5
SPECIES = ("Chinook", "Coho", "Sockeye", "Pink", "Chum", "Pike", "Rainbow", "Dolly", "Grayling")
PANDAS = """
import sqlite3, sys, pandas
with sqlite3.connect(sys.argv[2]) as db:
    pandas.read_csv(sys.argv[1]).to_sql("rows", db, index=False)
"""


def season_days(per_year):
    for year in range(2023, 1850, -1):
        yield from (date(year, 5, 1) + timedelta(n) for n in range(per_year))


def counts(chance):
    """A row for each species and day, so that every row becomes a record."""
    yield "date,count,species,year"
    for day in season_days(200):
        for name in SPECIES:
            yield f"{day.month}/{day.day}/{day.year},{chance.randrange(5000)},{name},{day.year}"


def samples(chance):
    """Four fish in five have an age, which is a second record."""
    yield "date,species,length,sex,age"
    for day in season_days(100):
        for _ in range(30):
            age = chance.choice(("1.1", "1.2", "1.3", "1.4", "NA"))
            yield f"{day},Chinook,{chance.randrange(450, 1000)},{chance.choice('FM')},{age}"


def seconds(command):
    start = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - start


def pandas_starts():
    """Seconds: the unit of other benchmarks' targets."""
    return median(seconds([sys.executable, "-c", "import pandas"]) for _ in range(7))


def measure(folder, make, rows):
    """Median seconds of fieldapp and of pandas, run by turns."""
    lines = make(random.Random(5))
    file = folder / "made-up.csv"
    file.write_text("\n".join(next(lines) for _ in range(rows + 1)), encoding="utf-8")
    ours, theirs = [], []
    for _ in range(RUNS):
        home = shutil.copytree(folder / "empty", folder / "run")
        ours.append(seconds(command_line(home, "import", file)))
        theirs.append(seconds([sys.executable, "-c", PANDAS, file, home / "pandas.db"]))
        shutil.rmtree(home)
    return median(ours), median(theirs)


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        seconds(command_line(folder / "empty", "init", "--plan", "deshka"))
        for make in (counts, samples):
            tenth, _ = measure(folder, make, ROWS // 10)
            ours, pandas = measure(folder, make, ROWS)
            print(
                f"{ROWS:,} rows of {make.__name__}: {ours:.2f} s, pandas {pandas:.2f} s: "
                f"{ours / pandas:.1f} times (target: at most 10). A tenth of the rows: "
                f"{tenth:.2f} s, so ten times the rows cost {ours / tenth:.1f} times the time "
                "(target: about 10 or less)."
            )


if __name__ == "__main__":
    main()
