"""A tower's day as a grid of hours: done, missed or too murky."""

from textual.content import Content
from textual.style import Style

from fieldapp.rules.tower import state_of
from fieldapp.station.day import Day
from schemas.plan import Plan, Tower
from schemas.records import Hour

ACROSS, _WIDTH = 8, 9


def hour_grid(
    plan: Plan, day: Day, over: int, chosen: int, remarks: dict[int, str]
) -> list[Content]:
    """`over` is how many of its hours have ended. A remark stands in place of an hour's count."""
    lines = []
    for first in range(0, 24, ACROSS):
        cells = [
            _cell(plan, day.hours.get(hour), hour, hour < over, hour == chosen, remarks.get(hour))
            for hour in range(first, first + ACROSS)
        ]
        lines += [Content(" ").join(row) for row in zip(*cells, strict=True)]
    return lines


def _cell(
    plan: Plan, count: Hour | None, hour: int, is_over: bool, chosen: bool, remark: str | None
) -> tuple[Content, Content]:
    state, room = state_of(plan.tower or Tower(), count), _WIDTH - 1
    if remark:
        words, style = remark, "bold $accent"
    elif count and state == "done":
        words, style = _fish(plan, count, room), "bold"
    elif count or is_over:
        words, style = state, "$text-warning"
    else:
        words, style = "·", "$text-muted"
    clarity = f"c{count.clarity or '?'}" if count and state != "missed" else ""
    click = Style.from_meta({"@click": f"screen.choose({hour})"})
    top, under = (
        Content.styled(text.ljust(room), "bold reverse" if chosen else look).stylize(click)
        for text, look in ((f"{hour:02}:00 {clarity}", "$text-muted"), (words, style))
    )
    return top, under


def _fish(plan: Plan, count: Hour, room: int) -> str:
    """As they are keyed, `3k 12m`; or their sum, where that does not fit."""
    seen = [(count.counts[one], plan.key_of(one)) for one in sorted(count.counts, key=plan.rank)]
    keyed = " ".join(f"{n}{key}" for n, key in seen if n) or "0"
    fits = len(keyed) <= room and all(key for n, key in seen if n)
    return keyed if fits else f"{sum(count.counts.values())} all"
