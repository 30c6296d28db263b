"""What is wrong with a file, gathered so that a person can mend several things at once."""

from schemas.errors import Refusal

_SHOWN = 12


class Faults:
    def __init__(self, place: str) -> None:
        self._place = place
        self._found: list[tuple[int, str]] = []

    def add(self, line: int, sentence: str) -> None:
        self._found.append((line, sentence))

    def refuse(self) -> None:
        """Raise them all, if there are any."""
        if not self._found:
            return
        found = sorted(set(self._found))
        lines = [f"{self._place} {line}: {sentence}" for line, sentence in found[:_SHOWN]]
        if len(found) > _SHOWN:
            lines.append(f"There are {len(found) - _SHOWN:,} more such faults.")
        raise Refusal("\n".join(lines), "file")
