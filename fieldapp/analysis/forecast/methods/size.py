"""How large a run is likely to be before its first fish, from the sizes of other seasons."""

from collections.abc import Sequence

import numpy as np

from fieldapp.analysis.forecast.seasons import Floats

# Ways in which a river may remember: (share of variance that drifts, years over which it does,
# share that alternates between odd and even years as pinks do). The rest is chance.
_MEMORIES = (
    (0.0, 1, 0.0),
    (0.3, 3, 0.0),
    (0.6, 3, 0.0),
    (0.85, 3, 0.0),
    (0.6, 8, 0.0),
    (0.85, 8, 0.0),
    (0.95, 8, 0.0),
    (0.2, 5, 0.6),
    (0.1, 5, 0.8),
)


def likely_sizes(years: Sequence[int], totals: Floats, year: int) -> Floats:
    """Each season's size as foreseen from the others, and last that of the new `year`.

    A Gaussian process on the log totals, averaged over `_MEMORIES` by their likelihood.
    """
    n = len(years)
    apart = np.abs(np.subtract.outer([*years, year], [*years, year]))
    mean = np.log(totals).mean()
    logs = np.log(totals) - mean
    foreseen, fits = [], []
    for drift, span, alternation in _MEMORIES:
        covariance = (
            1  # the long-run mean is itself unknown
            + drift * np.exp(-apart / span)
            + alternation * (apart % 2 == 0) * np.exp(-apart / 20)
            + (1 - drift - alternation) * (apart == 0)
        )
        precision = np.linalg.inv(covariance[:n, :n])
        pull = precision @ logs
        foreseen.append([*(logs - pull / np.diag(precision)), covariance[n, :n] @ pull])
        fits.append((np.linalg.slogdet(precision)[1] - n * np.log(logs @ pull + 1e-6)) / 2)
    weights = np.exp(np.array(fits) - max(fits))
    sizes: Floats = np.exp(mean + np.average(foreseen, axis=0, weights=weights))
    return sizes
