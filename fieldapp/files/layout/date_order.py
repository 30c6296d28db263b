"""Whether 6/7/2023 is in June or July, settled by its whole column or else asked."""

from functools import cache
from itertools import pairwise

from fieldapp.files.layout.sheet import Column, Sheet
from fieldapp.files.questions import Question
from fieldapp.files.values.dates import Written
from fieldapp.files.values.words import quoted

_FIRST = {"mdy": "month", "dmy": "day", "ymd": "year"}
_LEAP_YEAR = 2000
_ROUND_THE_CLOCK = 12
"""Different times of day."""


def in_order(sheet: Sheet, key: Column, cells: list[Written | None]) -> list[Written | None]:
    """With day and month, and a year of two digits, the right way round."""
    open_ones = {one for one in cells if one and one.order_open}
    if not open_ones:
        return cells
    order = sheet.options.date_order or _settled_order(sheet, key, cells, open_ones)
    key.read_as = f"date, {_FIRST[order]} first"
    ordered = {one: _ordered(one, order) for one in open_ones}
    return [ordered.get(one, one) if one else None for one in cells]


def _ordered(one: Written, order: str) -> Written:
    if order == "ymd" and one.year_may_lead:
        return Written(one.month, one.day, one.year or 0, one.time)
    month, day = (one.day, one.month) if order == "dmy" else (one.month, one.day)
    return Written(one.year, month, day, one.time)


def _settled_order(
    sheet: Sheet, key: Column, cells: list[Written | None], open_ones: set[Written]
) -> str:
    orders = ["mdy", "dmy"]
    # 23-06-01, 23-06-02: read with the year last, each day of a season would be in another year.
    if all(one.year_may_lead for one in open_ones):
        steps = [(a, b) for a, b in pairwise(filter(None, cells)) if a[:3] != b[:3]]
        if sum(a.year != b.year for a, b in steps) > len(steps) / 2:
            orders.append("ymd")
    possible = cache(lambda month, day: Written(None, month, day).in_year(_LEAP_YEAR) is not None)
    fit = {
        order: {one for one in open_ones if possible(*_ordered(one, order)[1:3])}
        for order in orders
    }
    most = max(map(len, fit.values()))
    best = [order for order in orders if len(fit[order]) == most]
    if len(best) > 1 and (days_of_year := sheet.one("day-of-year")):
        rows = [(one, text) for one, text in zip(cells, days_of_year.cells, strict=True) if one]
        best = [o for o in best if all(_near(_ordered(one, o), text) for one, text in rows)] or best
    if len(best) > 1 and any(one and not one.order_open for one in cells):
        best = [order for order in best if _runs_in_order(cells, order)] or best
    clock = sheet.one("time")
    times = clock.values if clock else {one.time for one in open_ones}
    if len(best) > 1 and len(times) >= _ROUND_THE_CLOCK and sheet.all("temperature"):
        best = [order for order in best if _has_no_gap(open_ones, order)] or best
    differ = [one for one in fit[best[0]] if len({_ordered(one, order) for order in best}) > 1]
    if not differ and all(fit[order] == fit[best[0]] for order in best):
        return best[0]
    unsure = set(differ) or open_ones
    row = next(row for row, one in enumerate(cells) if one in unsure)
    answers = [f"--date-order {order}" for order in best]
    raise Question(
        f"{sheet.table.grid.place} {sheet.lines[row]}: {quoted(key.cells[row])} in column "
        f"{quoted(key.heading)} is ambiguous: the column does not settle the order of day and "
        f"month. Add {' or '.join(answers)} (mdy is month first, as in the US).",
        answers,
    )


def _runs_in_order(cells: list[Written | None], order: str) -> bool:
    """Whether the open dates fall in step with those that can only be read one way."""
    dates = (_ordered(one, order) if one.order_open else one for one in filter(None, cells))
    days = [((one.year or 0) % 100, one.month, one.day) for one in dates]
    return days == sorted(days)


def _has_no_gap(open_ones: set[Written], order: str) -> bool:
    """A logger runs from one midnight into the next day, never into the next month."""
    ordered = {_ordered(one, order)._replace(time="") for one in open_ones}
    days = sorted(filter(None, (one.in_year(_LEAP_YEAR) for one in ordered)))
    return len({one.year for one in ordered}) == 1 and all(
        (b - a).days == 1 for a, b in pairwise(days)
    )


def _near(one: Written, day_of_year: str) -> bool:
    day = one.in_year(_LEAP_YEAR)
    return bool(day and day_of_year.isdecimal()) and abs(int(f"{day:%j}") - int(day_of_year)) <= 2
