"""One species' passage on one day: zero, not counted, partly counted or estimated."""

from dataclasses import dataclass, replace

from fieldapp.rules.expansion import Expanded
from schemas.records import CloseStatus, DayStatus, MarkStatus, Total

STATUS_WORDS: dict[DayStatus, str] = {
    "complete": "complete",
    "partial": "partial",
    "not_counted": "not counted",
    "open": "open",
}


@dataclass(frozen=True, slots=True)
class Passage:
    count: int | None = None
    """Counted fish, expanded periods included. None is not counted, which is never zero."""
    status: DayStatus = "not_counted"
    expanded: bool = False
    """Part of the count comes from timed counts, so it is an estimate."""
    missed: float | None = None
    """An estimate of passage that was not counted. It is in no cumulative, target or rule."""
    provisional: bool = False
    """From a text message or a call: the camp's own entries have not arrived."""
    disputed: bool = False
    """The crew's count and an imported total differ."""
    rounding: float = 0
    """What the timed counts come to beyond `count`, which is in whole fish."""
    variance: float | None = None
    """The sampling variance of its timed counts."""
    shift_missing: bool = False
    """A tower's estimate stands in for a whole shift, so the day cannot qualify for the 1% rule."""
    by_hours: bool = False
    """It is a tower's estimate."""

    def as_row(self) -> list[object]:
        """For a cache, from which `Passage(*row)` brings it back."""
        flags = [self.provisional, self.disputed, self.rounding, self.variance]
        flags += [self.shift_missing, self.by_hours]
        return [
            self.count,
            self.status,
            self.expanded,
            self.missed,
            *flags * (any(flags) or self.expanded),
        ]

    @property
    def unrounded(self) -> float | None:
        return None if self.count is None else self.count + self.rounding

    @property
    def se(self) -> float | None:
        return None if self.variance is None else self.variance**0.5

    @property
    def is_gap(self) -> bool:
        """A tower's estimate already stands for its missing hours, closed or not."""
        return not (self.status == "complete" or (self.by_hours and self.status == "open"))

    @property
    def whole_day(self) -> float | None:
        """For analyses: a complete count, else count and estimate together, else None."""
        if self.status == "complete":
            return self.count
        return None if self.missed is None else (self.count or 0) + self.missed

    @property
    def words(self) -> str:
        """The count; or why there is none, which is never shown as zero."""
        if self.count is None:
            return "none yet" if self.status == "open" else "not counted"
        return f"{self.count:,}"

    @property
    def marks(self) -> list[str]:
        """What must be said beside the number."""
        marks = {
            "partial": self.status == "partial",
            "estimated" + (f", SE {self.se:,.0f}" if self.se is not None else ""): self.expanded,
            "a shift missing": self.shift_missing and self.status != "open",
            "provisional": self.provisional,
            "disputed": self.disputed,
            f"+{self.missed or 0:,.0f} missed (est.)": self.missed is not None,
        }
        return [mark for mark, applies in marks.items() if applies]


def passage(
    counted: int | None,
    expanded: Expanded | None,
    imported: Total | None,
    closed: CloseStatus | None,
    worked: bool,
    missed: float | None = None,
) -> Passage:
    """Settle a day from the crew's fish, an imported total and the day's close.

    `counted` and `expanded` are None without such entries; `worked` says that the crew recorded
    anything at all. An imported total never adds to the crew's fish. Where the two differ, the
    crew's figure stands if they closed the day, and the total if they did not.
    """
    crew = (
        None
        if counted is None and expanded is None
        else (counted or 0) + (expanded.fish if expanded else 0)
    )
    total = imported.n if imported else None
    if total == 0 and crew is None and closed == "not_counted":  # Floods are published as zeros.
        total = None
    disputed = total is not None and crew != total and (crew is not None or closed == "not_counted")
    if imported and total is not None and not (closed and (disputed or crew is not None)):
        status = "partial" if closed == "partial" else imported.status
        status = closed if closed and status == "open" else status
        return Passage(total, status, imported.expanded, missed, disputed=disputed)
    if crew is not None:
        # Fish that another laptop counted are not erased by a close as not counted.
        status = "partial" if closed == "not_counted" else closed or "open"
        settled = Passage(crew, status, missed=missed, disputed=disputed)
        return with_its_error(settled, expanded) if expanded else settled
    if closed in ("complete", "partial"):
        return Passage(0, closed, missed=missed)
    still_open = not closed and (imported.status == "open" if imported else worked)
    return Passage(None, "open" if still_open else "not_counted", missed=missed, disputed=disputed)


def with_its_error(settled: Passage, expanded: Expanded) -> Passage:
    return replace(
        settled,
        expanded=True,
        rounding=expanded.unrounded - expanded.fish,
        variance=expanded.variance,
        shift_missing=expanded.shift_missing,
    )


def marked(settled: Passage, status: MarkStatus) -> Passage:
    """A mark never drops fish, and waits for the day to end."""
    if settled.status not in ("complete", "partial"):
        return settled
    if status == "not_counted" and not settled.count:
        return Passage(None, status, False, settled.missed, settled.provisional, settled.disputed)
    return replace(settled, status="partial")
