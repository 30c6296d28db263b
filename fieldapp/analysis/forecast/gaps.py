"""Fish that passed unseen, judged from the counted days nearby and the usual shape of the run."""

from collections.abc import Sequence

import numpy as np

from fieldapp.analysis.forecast.seasons import DAYS, DAYS_AGO, Floats, Season

_NEARNESS = np.exp(-np.abs(DAYS_AGO) / 1.25)
_SMOOTHER = np.exp(-0.5 * (DAYS_AGO / 3) ** 2)


def usual_shape(seasons: Sequence[Season]) -> Floats:
    """The share of a run that usually passes on each day, smoothed over about a week."""
    daily = np.mean([season.upstream / season.upstream.sum() for season in seasons], axis=0)
    smooth: Floats = _SMOOTHER @ daily
    return smooth / float(smooth.sum())


def unseen(season: Season, shape: Floats) -> Floats:
    """Estimated fish beyond those counted, for each day of the season.

    A gap gets its usual share, scaled by how the counted days around it compare with theirs,
    unless the crew gave an estimate.
    """
    fish, usual = _evidence(season, shape)
    return _beyond_counted(season, shape, _NEARNESS @ fish, _NEARNESS @ usual)


def filled(season: Season, shape: Floats) -> Floats:
    """A past season's daily fish with its gaps filled, up to the day on which counting ended."""
    return season.upstream + unseen(season, shape) * (np.arange(DAYS) < season.watched.stop)


def unseen_as_known(season: Season, shape: Floats) -> Floats:
    """Row d is `unseen` for the days up to d, as it could be judged at the end of day d."""
    fish, usual = (np.cumsum(_NEARNESS * x[:, None], axis=0) for x in _evidence(season, shape))
    return np.tril(_beyond_counted(season, shape, fish, usual))


def _evidence(season: Season, shape: Floats) -> tuple[Floats, Floats]:
    # The floor keeps a stray fish far outside the usual run from being scaled up to thousands.
    return season.upstream * season.whole, np.maximum(shape, 0.05 * shape.max()) * season.whole


def _beyond_counted(season: Season, shape: Floats, fish: Floats, usual: Floats) -> Floats:
    estimate = shape * fish / np.maximum(usual, 1e-300) - season.upstream
    estimate = np.where(np.isnan(season.missed), estimate, season.missed)
    return np.where(season.whole, 0, estimate.clip(0))
