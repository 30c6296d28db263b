"""What is wrong with a file, gathered so that a person can mend several things at once."""

from collections.abc import Iterable

from fieldapp.files.questions import Decision
from fieldapp.files.values.words import listed
from schemas.errors import Refusal
from schemas.text import plural

_SHOWN, _SHOWN_WHEN_SKIPPED = 12, 50


class Faults:
    def __init__(self, place: str) -> None:
        self._place = place
        self._found: set[tuple[int, str]] = set()
        self._excused: set[int] = set()

    def add(self, line: int, sentence: str) -> None:
        self._found.add((line, sentence))

    def excuse(self, lines: Iterable[int]) -> None:
        """These rows are left out anyway, so whatever is wrong with them stops nothing."""
        self._excused.update(lines)

    @property
    def lines(self) -> set[int]:
        return {line for line, _ in self._found} - self._excused

    def sentences(self, most: int = _SHOWN) -> list[str]:
        found = sorted(one for one in self._found if one[0] not in self._excused)
        said = [f"{self._place} {line}: {sentence}" for line, sentence in found[:most]]
        if rest := found[most:]:
            lines = listed(sorted({line for line, _ in rest}), most * most // 5)
            said.append(f"On line {lines} there are {len(rest):,} more such faults.")
        return said

    def refuse(self) -> None:
        """Raise them all, if there are any."""
        if self.lines:
            raise Refusal("\n".join(self.sentences()), "file")

    def skipped(self) -> list[str]:
        """The notices for going on without them."""
        if not self.lines:
            return []
        rows = plural(len(self.lines), "row")
        heading = f"Left out, as --skip-faulty asks: what cannot be read in {rows}."
        return [Decision(one) for one in (heading, *self.sentences(_SHOWN_WHEN_SKIPPED))]
