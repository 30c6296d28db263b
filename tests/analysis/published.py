"""The agencies' real files, read with none of the product's own readers."""

import csv
from datetime import date, datetime

from fieldapp.analysis.composition.fish import Fish
from tests.real_data import real


def rows(name):
    with real(name).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def situk():
    return {
        datetime.strptime(row["date"], "%m/%d/%Y").date(): float(row["count"])
        for row in rows("situk/sockeye_1988-2021.csv")
        if row["count"]
    }


def deshka(species):
    return {
        date.fromisoformat(row["date"]): float(row["count"])
        for row in rows("deshka/counts_1995-2025.csv")
        if row["count"] and row["species"] == species
    }


def deshka_2023():
    """Chinook passage and samples."""
    passage = {
        date.fromisoformat(row["date"]): int(row["passage"])
        for row in rows("deshka/chinook_2023_weir.csv")
    }
    return passage, [
        Fish(date.fromisoformat(r["date"]), r["sex"], int(r["length"]), r["age"].replace("NA", ""))
        for r in rows("deshka/chinook_2023_asl.csv")
        if r["sex"] != "NA"
    ]
