"""The choices in a hard date analysis."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

from schemas.errors import Refusal
from schemas.seasons import YEARS, Calendar, season_named
from schemas.text import one_line

FEWEST_SEASONS = 3
TYPED = ("since", "until", "without", "share", "confidence", "threshold")


@dataclass(frozen=True)
class Options:
    share: float = 95
    """Percent of a run that the weir must count."""
    confidence: float = 95
    """Percent of seasons in which it must do so."""
    threshold: float = 1
    """A day qualifies under this percent of the count so far."""
    rule_days: int = 5
    """The rule in use, which is followed season by season."""
    since: int | None = None
    until: int | None = None
    """Seasons outside these two help to fill gaps, but are not summarised."""
    without: frozenset[int] = frozenset()
    """Seasons that take no part at all."""
    calendar: Calendar = YEARS

    def __post_init__(self) -> None:
        for name in ("share", "confidence"):
            if not 50 <= (percent := getattr(self, name)) < 100:
                raise Refusal(
                    f"A {name} of {percent:g} will not do. "
                    "Give a percent from 50 to under 100, such as 95.",
                    name,
                )
        if not 0 < self.threshold <= 100:
            raise Refusal(
                f"A threshold of {self.threshold:g} will not do. "
                "Give a percent over 0 and up to 100, such as 1.",
                "threshold",
            )
        if self.since is not None and self.until is not None and self.since > self.until:
            raise Refusal(
                f"No season is both since {self.since} and until {self.until}. Swap the two.",
                "since",
            )

    def typed(self, texts: Mapping[str, str | None]) -> Self:
        """With the choices that a person typed, by name. A blank one stays as it is."""
        changes: dict[str, Any] = {}
        for name in TYPED:
            if not (text := one_line(texts.get(name) or "")):
                continue
            if name == "without":
                years = (_year(part, name) for part in re.split(r"[,; ]+", text) if part)
                changes[name] = frozenset(years)
            else:
                changes[name] = (_year if name in ("since", "until") else _percent)(text, name)
        return replace(self, **changes)

    def summarises(self, season: int) -> bool:
        return (self.since is None or self.since <= season) and (
            self.until is None or season <= self.until
        )


def _year(text: str, name: str) -> int:
    if (season := int(text) if re.fullmatch("[0-9]{4}", text) else season_named(text)) is None:
        raise Refusal(f'"{text[:40]}" for {name} is not a season. Write it like 2012.', name)
    return season


def _percent(text: str, name: str) -> float:
    try:
        percent = float(text.removesuffix("%"))
    except ValueError:
        raise Refusal(f'"{text[:40]}" for {name} is not a percent. Give a number.', name) from None
    return int(percent) if percent.is_integer() else percent
