"""Made-up counts and samples, small enough to work through by hand."""

from datetime import date, timedelta

from fieldapp.analysis.composition.fish import Fish
from fieldapp.station.entering import recording
from schemas.records import Age, Sample, Total


def season(year, counts, first_day=200):
    """Counts from a day of the year on. None is a day not counted."""
    start = date(year, 1, 1) + timedelta(first_day - 1)
    return {start + timedelta(n): fish for n, fish in enumerate(counts) if fish is not None}


RUN = [100, 400, 300, 140, 30, 20, 4, 3, 2, 1, 0, 0]
"""1,000 fish: 940 through day 203 and 970 through day 204. Days from 206 on are under 1%."""


def seasons(*years, run=RUN):
    return {day: fish for year in years for day, fish in season(year, run).items()}


def june(day):
    return date(2023, 6, day)


def fish(day, sexes, length=None, **more):
    return [Fish(june(day), sex, length, **more) for sex in sexes]


def enter_counts(station, counts, species="chinook"):
    with station.writing():
        for day, count in counts.items():
            recording.record(station, Total(species=species, n=count), day)


def enter_fish(station, samples, species="chinook"):
    with station.writing():
        for one in samples:
            body = Sample(species=species, sex=one.sex, length_mm=one.length_mm)
            saved = recording.record(station, body, one.day)
            if one.age or one.code:
                recording.record(station, Age(sample=saved.id, age=one.age, code=one.code), one.day)
