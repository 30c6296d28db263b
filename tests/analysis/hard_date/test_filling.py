import numpy as np
import pytest

from fieldapp.analysis.hard_date.filling import Grid, fill, fill_each
from schemas.errors import Refusal
from tests.analysis.made_up import season


def grid(*rows):
    counts = {}
    for year, row in enumerate(rows, 2001):
        counts |= season(year, row)
    return Grid.of(counts)


def ragged(seed):
    random = np.random.default_rng(seed)
    counts = random.poisson(random.uniform(5, 400, (6, 15))) - 8.5
    return np.where(random.random(counts.shape) < 0.25, None, counts).tolist()


def test_a_gap_takes_its_seasons_size_and_its_days_share():
    assert fill(grid([10, 20, 30], [20, 40, None]))[1].tolist() == pytest.approx([20, 40, 60])


def test_a_counted_zero_is_not_a_gap():
    assert fill(grid([10, 20, 30], [20, 40, 0]))[1].tolist() == [20, 40, 0]


def test_a_day_never_counted_stays_zero():
    assert fill(grid([10, None, 30], [20, None, None]))[1].tolist() == pytest.approx([20, 0, 60])


@pytest.mark.parametrize("seed", range(5))
def test_filling_agrees_with_browns_sweeps_on_negative_and_fractional_counts(seed):
    table = grid(*ragged(seed))
    swept = table.counts.copy()
    for _ in range(500):
        expected = np.outer(swept.sum(axis=1), swept.sum(axis=0)) / swept.sum()
        swept = np.where(table.counted, table.counts, expected)
    assert fill(table) == pytest.approx(swept)


def test_drawing_a_season_twice_is_like_having_it_twice():
    rows = ragged(7)
    filled, sound = fill_each(grid(*rows), np.array([[2.0, 0, 1, 1, 1, 1]]))
    assert sound.all()
    assert filled[0, 2:] == pytest.approx(fill(grid(rows[0], rows[0], *rows[2:]))[2:])


@pytest.mark.parametrize(
    "rows",
    [
        ([5, 9, None], [7, 3, None], [None, None, 4]),
        ([5, 9, 0], [7, 3, 0], [None, None, 4]),
    ],
    ids=["no day in common", "only days on which the others had no fish"],
)
def test_a_season_that_cannot_be_scaled_is_named(rows):
    with pytest.raises(Refusal, match="2003 shares too few days"):
        fill(grid(*rows))
