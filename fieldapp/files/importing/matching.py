"""Which of a file's fish are which of the station's, on one day. Row order says nothing."""

from collections import defaultdict, deque
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from fieldapp.files.rows import Scale


class Fish(NamedTuple):
    fields: Mapping[str, Any]
    """Those of a `Sample` that are filled."""
    scale: Scale | None

    @property
    def place(self) -> tuple[str, int] | None:
        """Its card and position, if it has both."""
        card, position = self.fields.get("card"), self.fields.get("position")
        return (card_key(card), position) if card and position else None


def card_key(card: str) -> str:
    """Excel turns card 007 into 7."""
    return card.casefold().lstrip("0")


def _alike_in(*names: str, scale: bool = False) -> Callable[[Fish], object]:
    return lambda fish: (*map(fish.fields.get, names), fish.scale if scale else None)


def _wholly_alike(fish: Fish) -> object:
    return _PLAINLY_ALIKE(fish), *sorted(fish.fields.get("own", {}).items())


_PLAINLY_ALIKE = _alike_in(
    "length_mm", "sex", "tag", "card", "position", "note", "sampler", "adipose_clip", "length_kind",
    scale=True,
)  # fmt: skip
# From the surest likeness to none at all: what is left over at the end is paired as it comes.
_LIKENESSES = (
    _wholly_alike,
    lambda fish: fish.fields.get("tag") or object(),
    _alike_in("length_mm", "sex", scale=True),
    _alike_in("length_mm", "sex"),
    _alike_in("length_mm"),
    _alike_in("sex", scale=True),
    _alike_in("sex"),
    _alike_in(),
)  # fmt: skip


def pair(theirs: Sequence[Fish], ours: Sequence[Fish]) -> dict[int, int]:
    """Indexes in `theirs` to indexes in `ours`. Fish at two different places are never one."""
    paired: dict[int, int] = {}
    free = dict(enumerate(ours))
    for likeness in (_LIKENESSES[0], None, *_LIKENESSES[1:]):
        waiting: defaultdict[object, deque[int]] = defaultdict(deque)
        for index, fish in free.items():
            place = fish.place
            waiting[likeness and likeness(fish), place].append(index)
            if place and likeness:
                waiting[likeness(fish), "placed"].append(index)
        for index, fish in enumerate(theirs):
            if index in paired or not (likeness or fish.place):
                continue
            key = likeness and likeness(fish)
            places = (fish.place, None) if fish.place else (None, "placed")
            for queue in (waiting[key, place] for place in places[: 2 if likeness else 1]):
                while queue and index not in paired:
                    if free.pop(found := queue.popleft(), None):
                        paired[index] = found
        if not free or len(paired) == len(theirs):
            break
    return paired
