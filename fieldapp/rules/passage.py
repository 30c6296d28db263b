"""One species' passage on one day: zero, not counted, partly counted or estimated."""

from dataclasses import dataclass, replace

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
            "estimated": self.expanded,
            "provisional": self.provisional,
            "disputed": self.disputed,
            f"+{self.missed or 0:,.0f} missed (est.)": self.missed is not None,
        }
        return [mark for mark, applies in marks.items() if applies]


def passage(
    counted: int | None,
    expanded: int | None,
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
    crew = None if counted is None and expanded is None else (counted or 0) + (expanded or 0)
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
        return Passage(crew, status, expanded is not None, missed, disputed=disputed)
    if closed in ("complete", "partial"):
        return Passage(0, closed, missed=missed)
    still_open = not closed and (imported.status == "open" if imported else worked)
    return Passage(None, "open" if still_open else "not_counted", missed=missed, disputed=disputed)


def marked(settled: Passage, status: MarkStatus) -> Passage:
    """A mark never drops fish, and waits for the day to end."""
    if settled.status not in ("complete", "partial"):
        return settled
    if status == "not_counted" and not settled.count:
        return replace(settled, count=None, status=status, expanded=False)
    return replace(settled, status="partial")
