"""What is typed before a species' key: a number, a minus, j for jacks."""

import re
import time
from dataclasses import dataclass, field

from schemas.errors import Refusal

PREFIX_SECONDS = 30
"""A number that waits longer than this for its species key was a slip."""
_MOST_DIGITS = 6
_NUMBER = re.compile(r"[0-9]*|[0-9]{1,3}(,[0-9]{3})+")


@dataclass(frozen=True)
class Prefix:
    text: str = ""
    typed_at: float = field(default_factory=time.monotonic)

    def __bool__(self) -> bool:
        return bool(self.text)

    @property
    def stale(self) -> bool:
        return time.monotonic() - self.typed_at > PREFIX_SECONDS

    @property
    def fish(self) -> int:
        return int(self._digits or 1) * (-1 if "-" in self.text else 1)

    @property
    def jacks(self) -> bool:
        return "j" in self.text

    @property
    def is_number(self) -> bool:
        return bool(_NUMBER.fullmatch(self.text.replace("-", "").replace("j", "")))

    @property
    def words(self) -> str:
        if self.text.endswith(" "):
            return "A count has no space: 25k. A sample goes on F3. Esc cancels."
        what = f"{self.fish:+,}" + " jacks" * self.jacks + " downstream" * ("-" in self.text)
        return f"{what}: now the species' key. Esc cancels." if self else ""

    def takes(self, key: str) -> bool:
        # Spaces and points are kept to be refused later: 610 m is a sample, not 610 chum.
        return len(key) == 1 and (key in "-j0123456789" or (key in " ,." and bool(self._digits)))

    def then(self, key: str) -> "Prefix":
        if key.isdigit() and len(self._digits) >= _MOST_DIGITS:
            raise Refusal(f"{self.fish:,} is as long as a number gets. Esc clears it.")
        return Prefix(self.text + ("" if key in "-j" and key in self.text else key))

    @property
    def _digits(self) -> str:
        return "".join(filter(str.isdigit, self.text))
