"""A made-up week with a gap, and its escapement as scripts see it."""

from datetime import date

from fieldapp.reports.escapement.as_json import as_json
from fieldapp.station.studies.escapement import study
from tests.stories import closed_day

LAST_YEAR = [date(2022, 6, day) for day in range(1, 8)]


def total(station, year, method="best", species="chinook"):
    return as_json(study.of_a_station(station, species, year, method))["seasons"][str(year)]


def a_week_with_a_gap(station):
    for day, fish in zip(LAST_YEAR, (100, 200, None, None, 300, 400, 1000), strict=True):
        if fish:
            closed_day(station, day, fish)
