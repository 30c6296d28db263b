from datetime import date

import pytest

from fieldapp.analysis.forecast.forecaster import Forecaster
from fieldapp.analysis.forecast.methods.average import projections
from fieldapp.analysis.forecast.seasons import Passage


def four_days(year, *fish):
    return {date(year, 6, day): n for day, n in enumerate(fish, 1)}


EARLIER = (
    four_days(2021, 1, 19, 60, 20)
    | four_days(2022, 4, 56, 100, 40)
    | four_days(2023, 9, 111, 150, 30)
)


def test_projection_is_the_count_over_the_mean_share():
    # By 2 June 20%, 30% and 40% had passed; by 3 June 80%, 80% and 90%.
    projected = projections(Passage(EARLIER | four_days(2025, 20, 70, 160)), 2025)
    assert projected[date(2025, 6, 2)] == pytest.approx(90 / 0.3)
    assert projected[date(2025, 6, 3)] == pytest.approx(250 / (2.5 / 3))


def test_no_projection_while_only_two_percent_has_usually_passed():
    assert date(2025, 6, 1) not in projections(Passage(EARLIER | four_days(2025, 20, 70)), 2025)


def test_no_projection_from_two_seasons():
    assert projections(Passage(EARLIER), 2023) == {}


def test_worksheet_and_forecast_give_the_same_projection():
    passage = Passage(EARLIER | four_days(2025, 20, 70))
    forecast = Forecaster(passage, 2025, "average").on(date(2025, 6, 2))
    assert forecast.figures.run.likely == projections(passage, 2025)[date(2025, 6, 2)]
