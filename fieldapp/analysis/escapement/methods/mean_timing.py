"""The agencies' expansion by the share of the run that passes on the same days in other seasons."""

from collections.abc import Sequence

import numpy as np

from fieldapp.analysis.escapement.outline import Outline
from fieldapp.analysis.forecast.seasons import Floats, Season

_WHOLE_ENOUGH = 0.9  # of what the median season saw of its run
_LEAST_SHARE = 0.001
_MOST_GROWTH = 3  # times the largest run known


def passage(season: Season, outlines: Sequence[Outline]) -> Floats:
    """Each day's mean share, times the whole days' count over their mean share."""
    shares = np.mean([one.shares for one in outlines], axis=0)
    totals = [one.total for one in outlines]
    share_seen = shares[season.whole].sum()
    if share_seen < _LEAST_SHARE:
        size = np.mean(totals)
    else:
        # A few fish on days when hardly any pass would otherwise become millions.
        most = _MOST_GROWTH * max(*totals, season.total)
        size = np.clip(season.fish[season.whole].sum() / share_seen, 0, most)
    daily: Floats = size * shares
    return daily


def whole_enough(outlines: Sequence[Outline]) -> list[Outline]:
    """A plain mean has no weights, so seasons that were cut short are left out of it."""
    seen = sorted((one.seen for one in outlines), reverse=True)
    # The third best sets the bar at most, so that a mean is never of fewer than three.
    bar = _WHOLE_ENOUGH * seen[max(len(seen) // 2, 2)]
    return [one for one in outlines if one.seen >= bar]
