"""A made-up station with seasons enough to forecast from."""

from datetime import date

from fieldapp.files.containers.source import Source
from fieldapp.files.importing.apply import import_source
from fieldapp.files.options import Options
from tests.analysis.forecast.made_up import as_csv, river, season

HISTORY = river(range(2017, 2023), size=6_000)


def give_counts(station, counts, species="chinook"):
    import_source(station, Source("made-up.csv", as_csv(counts, species).encode()), Options())


def small_run(station, through=date(2023, 6, 19)):
    """3,000 Chinook are on their way in 2023, which at 1 in 30 is 100 samples."""
    so_far = {day: n for day, n in season(2023, 3_000).items() if day <= through}
    give_counts(station, HISTORY | so_far)
    return so_far
