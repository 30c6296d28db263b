"""The default method: a ridge regression for each day, fitted to the river's own seasons.

It predicts the logit of the share passed from how the count so far compares with the likely run,
and from how much of that count came lately. Spans of days are in run lengths (10% to 90% passage),
so that the same settings serve a three-week run and a three-month one.
"""

import numpy as np

from fieldapp.analysis.forecast.estimate import HIGH, NORMAL_SCORES, Estimate
from fieldapp.analysis.forecast.history import History
from fieldapp.analysis.forecast.methods.size import likely_sizes
from fieldapp.analysis.forecast.seasons import DAYS, DAYS_AGO, Floats

LATELY = (0.05, 0.15, 0.375)
"""Spans over which recent passage fades."""
POOLING = 0.3
"""Span of the nearby days that share in a day's fit."""
HALF_LIFE = 15
"""Years in which a season's weight halves."""
RIDGE = 0.7
"""In seasons' worth of evidence that a clue means nothing."""
SURPRISE = 1.5
"""Standard errors from the likely size beyond which that size stops pulling on the forecast."""
TRICKLE = 0.003
"""The share of a run under which a count says nothing."""
EDGE = 0.001
"""Keeps the logit of 0 and of 1 finite."""
STAGES = np.linspace(-6, 6, 25)
ANY_RIVER_ERROR = 0.5 + 0.02 * STAGES**2
"""The standard error at each stage, in logits, that steadies a short history's own."""
_SIZE_CLUE = 2


def shares(earlier: History, year: int, known: Floats, expected: float | None) -> Estimate:
    """Row d of `known` is the season's daily passage as it was known at the end of day d."""
    weights = 0.5 ** ((year - np.array(earlier.years)) / HALF_LIFE)
    usual = np.average(earlier.shares, axis=0, weights=weights)
    start, middle, end = np.searchsorted(usual, [0.1, 0.5, 0.9])
    length = max(end - start, 5)

    sizes = likely_sizes(earlier.years, earlier.fish.sum(axis=1), year)
    if expected:
        sizes[-1] = np.sqrt(sizes[-1] * expected)
    fading = [np.tril(np.exp(-np.abs(DAYS_AGO) / (span * length))) for span in (np.inf, *LATELY)]
    sums = [np.vstack([earlier.fish @ fade.T, (known * fade).sum(axis=1)]) for fade in fading]
    clues = _clues([fish / sizes[:, None] for fish in sums], (np.arange(DAYS) - middle) / length)

    truth = _logit(earlier.shares)
    # The tails are many days of large logits and small errors in the share.
    trust = weights[:, None] * np.sqrt(earlier.shares * (1 - earlier.shares) + 0.005)
    nearby = np.exp(-0.5 * (DAYS_AGO / (POOLING * length)) ** 2)
    slopes = _regress(clues, truth, trust, nearby)
    size_error = np.sqrt(np.mean(np.log(earlier.fish.sum(axis=1) / sizes[:-1]) ** 2))
    logits = _predict(clues, slopes, SURPRISE * max(size_error, 0.2))
    likely, error = logits[-1], _typical_error(logits[-1], logits[:-1], truth, weights)
    return Estimate(_share(likely), _share(likely + NORMAL_SCORES[:, None] * error))


def _clues(sums: list[Floats], calendar: Floats) -> Floats:
    """Seasons by days by clues, from the fish so far and lately, as shares of the likely run."""
    so_far, *lately = (fish + TRICKLE for fish in sums)
    return np.stack(
        np.broadcast_arrays(
            1.0, 3 * calendar, np.log(so_far), *(np.log(fish / so_far + 0.005) for fish in lately)
        ),
        axis=-1,
    )


def _regress(clues: Floats, truth: Floats, trust: Floats, nearby: Floats) -> Floats:
    """Slopes for the last season in `clues`, and for each other from a fit that left it out."""
    past = clues[:-1]
    seasons, _, size = past.shape
    rows = np.concatenate([past, truth[..., None]], axis=-1)
    products = (past * trust[..., None])[..., None] * rows[..., None, :]
    each = (nearby @ products.reshape(seasons, DAYS, -1)).reshape(products.shape)
    whole = each.sum(axis=0, keepdims=True)
    fits = np.concatenate([whole - each, whole])
    penalty = np.diag([0] + [RIDGE] * (size - 1)) * fits[..., :1, :1] / seasons
    return np.linalg.solve(fits[..., :-1] + penalty, fits[..., -1:])[..., 0]


def _predict(clues: Floats, slopes: Floats, surprise: float) -> Floats:
    """A run far from its likely size is believed, or a collapse would pass for a late run."""
    plain: Floats = (clues * slopes).sum(axis=-1)
    logits = plain
    for _ in range(3):
        off = clues[..., _SIZE_CLUE] - np.log(_share(logits) + TRICKLE)
        beyond = off - off.clip(-surprise, surprise)
        logits = plain - slopes[..., _SIZE_CLUE].clip(0, 1) * beyond
    return logits


def _typical_error(likely: Floats, tried: Floats, truth: Floats, weights: Floats) -> Floats:
    """The standard error of each day's logit, from past errors at the same stage of the run."""
    errors = np.abs(tried - truth).ravel()
    order = np.argsort(errors, kind="stable")
    alike = np.exp(-0.5 * ((tried.clip(-8, 8) - STAGES[:, None, None]) / 0.75) ** 2)
    alike *= weights[:, None] ** 3  # how well a river can be forecast changes faster than its run
    below = alike.reshape(len(STAGES), -1)[:, order].cumsum(axis=1)
    own = errors[order][(below < 0.8 * below[:, -1:]).sum(axis=1)] / NORMAL_SCORES[HIGH]
    blend = np.average([own, ANY_RIVER_ERROR], axis=0, weights=[len(weights), 3])
    return np.interp(likely, STAGES, blend)


def _logit(share: Floats) -> Floats:
    return np.log((share + EDGE) / (1 - share + EDGE))


def _share(logit: Floats) -> Floats:
    return np.clip((1 + np.tanh(logit / 2)) * (0.5 + EDGE) - EDGE, 0, 1)
