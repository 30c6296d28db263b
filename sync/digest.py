"""Digests: a short summary of a set of entries that is the same in any order of arrival."""

from collections import defaultdict
from collections.abc import Iterable

WHOLE_LOG = ""
"""The widest scope. Within it are calendar years (`2023`), and within those days (`2023-06-20`)."""

EMPTY = "0" * 32
_MODULUS = 1 << 128


def add(digest: str, amount: int) -> str:
    """A digest is the sum of its entries' ids modulo 2^128, in hexadecimal."""
    return f"{(int(digest, 16) + amount) % _MODULUS:032x}"


def sums_by_scope(entries: Iterable[tuple[str, str]]) -> dict[str, int]:
    """What (id, day) pairs add to the digest of each scope that they fall in."""
    sums: defaultdict[str, int] = defaultdict(int)
    for identity, day in entries:
        sums[day] += int(identity, 16)
    for day, amount in list(sums.items()):
        sums[day[:4]] += amount
        sums[WHOLE_LOG] += amount
    return sums


def newest_first(scopes: Iterable[str]) -> list[str]:
    """The order in which seasons or days travel. The plan leads: nothing can be read without it."""
    return sorted(scopes, key=lambda scope: (scope.startswith("0000"), scope), reverse=True)
