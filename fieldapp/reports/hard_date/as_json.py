"""A hard date analysis for scripts."""

from dataclasses import asdict
from typing import Any

from fieldapp.analysis.hard_date.analyse import HardDate
from fieldapp.analysis.hard_date.ending import CHANCES
from fieldapp.reports.hard_date.tables import END_QUANTILES
from fieldapp.reports.hard_date.words import cautions
from fieldapp.station.studies.dataset import Dataset


def as_json(dataset: Dataset, result: HardDate) -> dict[str, Any]:
    options = result.options
    return {
        "hard_day": result.hard_day,
        "share": options.share,
        "confidence": options.confidence,
        "threshold": options.threshold,
        "rules": {
            str(length): {
                "caught": {str(chance): round(rule.caught(chance), 3) for chance in CHANCES},
                "end_day": {name: rule.end_day(at) for name, at in END_QUANTILES.items()},
                "never_met": result.never_met(length),
            }
            for length, rule in result.rules.items()
        },
        "seasons": {
            str(one.year): {
                "share_day": one.share_day,
                "raw_total": round(one.raw_total, 2),
                "filled_total": round(one.filled_total, 2),
            }
            for one in result.seasons
        },
        "seasons_counted": {str(day): len(years) for day, years in result.support.items()},
        "hard_day_without": {str(one.season): one.hard_day for one in result.left_out},
        "bootstrap": result.interval and asdict(result.interval),
        "notices": cautions(dataset, result),
    }
