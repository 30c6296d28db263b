"""Made-up seasons on a made-up river, for training and for benchmarks. None of it is real."""

import math
import random
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from pathlib import Path
from typing import Any

from fieldapp.rules.targets import target
from fieldapp.station.entering.own_values import counted_on
from fieldapp.station.plan.plan_file import read_plan
from fieldapp.station.plan.planning import start_station
from fieldapp.station.record import day_key, record_id
from fieldapp.station.station import Station
from schemas import dates
from schemas import records as kinds
from schemas.plan import Plan
from schemas.records import Body
from sync.entry import Entry, write_entry

# Fish in a usual year, the day of the year of the peak, and the run's spread in days.
_RUNS = {
    "chinook": (13_000, 168, 9),
    "coho": (15_000, 217, 9),
    "sockeye": (140, 205, 10),
    "chum": (80, 208, 10),
    "pink": (210_000, 204, 4),
    "pike": (25, 170, 40),
    "rainbow": (60, 160, 40),
    "sucker": (150, 150, 12),
}
_AGES = {"1.1": (530, 0.05), "1.2": (680, 0.5), "1.3": (780, 0.65), "1.4": (880, 0.6)}
"""Mean length in mm, and the share that is female."""
_CREW = ("AB", "CD", "EF")
_FIRST, _LAST, _FLOOD, _HEAVY_DAY = (5, 25), (9, 8), (7, 8), (7, 22)


def start_made_up_station(path: Path, station: str = "demo") -> Station:
    own = {"id": station, "name": "Example Creek weir", "made_up": True}
    return start_station(path, read_plan("deshka") | own, _CREW[0])


def add_totals(station: Station, year: int) -> None:
    """An earlier season, as it would be imported."""
    passage = _passage(year)
    station.log.add(
        write_entry(
            body.kind,
            day_key(day),
            record_id(body, day),
            body.stored(),
            author="made up",
            batch="made-up",
        )
        for species in ("chinook", "coho", "pink")
        for day, n in passage[species].items()
        for body in [kinds.Total(species=species, n=n)]
    )


def add_crew_season(
    station: Station, year: int, until: datetime | None = None, left_open: date | None = None
) -> None:
    """A season as a crew would have entered it, with a flood and days of timed pink counts.

    One that is over, with no `until`, has had its scales read.
    """
    dice, entries = random.Random(year), list[Entry]()

    def write(when: datetime, day: date, body: Body) -> Entry:
        signed: dict[str, Any] = {"author": _author(day, when.hour), "origin": station.origin}
        identity, stored = record_id(body, day), body.stored()
        return write_entry(
            body.kind, day_key(day), identity, stored, time=int(when.timestamp()), **signed
        )

    for when, day, body in _Season(station.plan, year).entries():
        if (until is None or when <= until) and (day, body.kind) != (left_open, kinds.Close.kind):
            entries.append(write(when, day, body))
        if until is None and isinstance(body, kinds.Sample) and body.card and dice.random() < 0.85:
            length = dice.gauss(body.length_mm or 0, 25)
            age = min(_AGES, key=lambda age: abs(_AGES[age][0] - length))
            entries.append(write(when, day, kinds.Age(sample=entries[-1].record, age=age)))
    station.log.add(entries)


def _author(day: date, hour: int) -> str:
    return _CREW[(day.toordinal() + (hour >= 15)) % len(_CREW)]


def _passage(year: int) -> dict[str, dict[date, int]]:
    dice, passage = random.Random(year), dict[str, dict[date, int]]()
    for species, (usual, peak, spread) in _RUNS.items():
        size, late, pulse = usual * dice.lognormvariate(0, 0.2), dice.gauss(0, spread / 4), 0.0
        passage[species] = {}
        for day in dates.each_day(date(year, *_FIRST), date(year, *_LAST)):
            z = (day.timetuple().tm_yday - peak - late) / spread
            pulse = 0.5 * pulse + dice.gauss(0, 0.4)
            share = (1 + z * z / 6) ** -3.5 * 0.383 / spread  # Student's t: runs have long tails.
            passage[species][day] = int(size * share * math.exp(pulse - 0.1) + dice.random())
    return passage


class _Season:
    def __init__(self, plan: Plan, year: int) -> None:
        self._plan, self._year = plan, year
        self._dice, self._passage = random.Random(-year), _passage(year)
        self._counts: dict[str, dict[date, int]] = {species: {} for species in _RUNS}
        self._sampled: dict[str, dict[date, int]] = {species: {} for species in _RUNS}
        self._card = "0"

    def entries(self) -> Iterator[tuple[datetime, date, Body]]:
        for day in self._passage["chinook"]:
            for hour, body in self._day(day):
                yield (
                    datetime.combine(day, time(), self._plan.zone) + timedelta(hours=hour),
                    day,
                    body,
                )

    def _day(self, day: date) -> Iterator[tuple[float, Body]]:
        dice, flood = self._dice, (day - date(self._year, *_FLOOD)).days
        warmth = round(16 - ((day.timetuple().tm_yday - 200) / 22) ** 2 + dice.gauss(0, 1))
        stage = round(
            48 + dice.gauss(0, 2) + (55 * math.exp(-abs(flood - 1) / 2.5) if flood >= 0 else 0)
        )
        clarity: kinds.Clarity = (
            "poor" if stage > 75 else "acceptable" if stage > 52 else "excellent"
        )
        yield 9, kinds.Water(time="09:00", temp_c=warmth, stage_cm=stage, clarity=clarity)
        yield 18, kinds.Water(time="18:00", temp_c=warmth + dice.randint(1, 3))
        if flood == 1:
            yield 22, kinds.Close(status="not_counted", comment="Weir under water all day.")
            return
        if flood == 0:
            resumed = datetime.combine(day + timedelta(days=2), time(11))
            yield (
                15,
                kinds.Outage(
                    start="15:00", submerged_percent=60, resumed=resumed, note="Heavy rain"
                ),
            )
        hours = range(7, 15, 2) if flood == 0 else range(11 if flood == 2 else 7, 22, 2)
        yield 8, kinds.Inspection(time="08:00", fish_tight=True)
        for species in _RUNS:
            yield from self._fish(species, day, hours)
            yield from self._samples(species, day, hours)
        yield (
            19,
            kinds.Boats(
                boats=dice.randint(0, 9), rafts=dice.randint(0, 2), canoes=dice.randint(0, 1)
            ),
        )
        if taken := self._counts["chinook"][day] // 60:
            yield 20, kinds.Harvest(species="chinook", n=taken)
        yield 22.5, kinds.Close(status="partial" if flood in (0, 2) else "complete")

    def _fish(self, species: str, day: date, hours: range) -> Iterator[tuple[float, Body]]:
        fish, expansion = (
            self._passage[species][day] * len(hours) // 8,
            self._plan.of(species).expansion,
        )
        if expansion and day == date(self._year, *_HEAVY_DAY):
            fish = max(fish, expansion.above + 6000)
        if expansion and fish > expansion.above:
            for minute in range(10 * 60, 22 * 60, 15):
                n = round(fish / 900 * self._dice.lognormvariate(0, 0.3))
                yield (
                    minute / 60,
                    kinds.Period(species=species, start=dates.clock_time(minute), minutes=15, n=n),
                )
            fish, hours = fish // 5, range(7, 10)
        self._counts[species][day] = fish
        cuts = [0, *sorted(self._dice.randint(0, fish) for _ in hours[1:]), fish]
        for hour, low, high in zip(hours, cuts, cuts[1:], strict=False):
            if high > low:
                yield hour + self._dice.random() * 0.9, kinds.Count(species=species, n=high - low)

    def _samples(self, species: str, day: date, hours: range) -> Iterator[tuple[float, Body]]:
        dice, own = self._dice, self._plan.of(species)
        wanted = target(own, day, self._counts[species], self._sampled[species])
        if not (wanted and own.sampling):
            return
        taken = self._sampled[species][day] = min(wanted.fish, self._counts[species][day])
        for number in range(taken):
            hour = hours[0] + 0.9 + (hours[-1] - hours[0]) * number / taken
            age = dice.choices(list(_AGES), (2, 4, 4, 1))[0]
            mean, females = _AGES[age] if own.sampling.scales else (560, 0.48)
            fish = kinds.Sample(
                species=species,
                length_mm=round(dice.gauss(mean, 40) / 5) * 5,
                sex="F" if dice.random() < females else "M",
                sampler=_author(day, int(hour)),
            )
            if own.sampling.scales:
                position = number % self._plan.fish_per_card + 1
                self._card = counted_on(self._card) if position == 1 else self._card
                fish = fish.changed(card=self._card, position=position)
            yield hour, fish
