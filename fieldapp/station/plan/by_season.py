"""Changing a goal, a sampling scheme or a 1% rule for all seasons, or from one of them on."""

import re
from collections import defaultdict

from schemas.plan import BY_SEASON, NONE
from schemas.settings import Settings

_SETTING = re.compile(rf"species\.([^.]+)\.({'|'.join(BY_SEASON)})((?:\..+)?)")
_DATED = (".rates.", ".write_offs.")
_LATEST = 10_000
"""Stands for the end of the settings that hold now."""

Table = dict[str, object]
"""By what follows the table's name. A goal is under the empty name, and nothing is empty."""


def is_by_season(name: str) -> bool:
    found = _SETTING.fullmatch(name)
    return found is not None and not found[3].startswith(_DATED)


def changed_over_seasons(held: Settings, changes: Settings, since: int | None) -> Settings:
    """The whole plan after `changes`, where None removes a setting."""
    tables: defaultdict[tuple[str, str], Table] = defaultdict(dict)
    others: Settings = {}
    for name, value in changes.items():
        if is_by_season(name) and (found := _SETTING.fullmatch(name)):
            tables[found[1], found[2]][found[3]] = value
        else:
            others[name] = value
    plan = dict(held)
    for (species, part), wanted in tables.items():
        _change(plan, f"species.{species}", part, wanted, since)
    return {name: value for name, value in (plan | others).items() if value is not None}


def _change(plan: Settings, species: str, part: str, wanted: Table, since: int | None) -> None:
    def name_of(end: int) -> str:
        return f"{species}.{part}" if end == _LATEST else f"{species}.before.{end}.{part}"

    earlier = re.compile(rf"{re.escape(species)}\.before\.([0-9]+)\.{part}(\..+)?")
    ends = {int(found[1]) for name in plan if (found := earlier.fullmatch(name))} | {_LATEST}
    before = {end: _take(plan, name_of(end)) for end in ends}
    dated: Table = {}
    for table in before.values():
        dated |= {name: table.pop(name) for name in list(table) if name.startswith(_DATED)}
    if since is not None:
        before[since] = before[min(end for end in before if end >= since)]
    latest = _with(before[_LATEST], wanted)
    after = {}
    for end, table in sorted(before.items()):
        # A change to a scheme or a rule gives none to seasons that had none.
        had_none = not table and before[_LATEST] and "" not in wanted
        if had_none or (since is not None and end <= since):
            after[end] = table
        else:
            after[end] = _with(table, wanted) if latest else {}
    following = dict(zip(after, [*after.values()][1:], strict=False))
    kept = {end: table for end, table in after.items() if table != following.get(end)}
    if in_use := [end for end, table in kept.items() if table]:
        kept[in_use[-1]] = kept[in_use[-1]] | dated
    for end, table in kept.items():
        written = table or ({} if end == _LATEST else {"": NONE})
        plan.update({name_of(end) + name: value for name, value in written.items()})


def _take(plan: Settings, table: str) -> Table:
    names = [name for name in plan if f"{name}.".startswith(f"{table}.")]
    taken = {name.removeprefix(table): plan.pop(name) for name in names}
    return {name: value for name, value in taken.items() if (name, value) != ("", NONE)}


def _with(table: Table, changes: Table) -> Table:
    return {name: value for name, value in (table | changes).items() if value is not None}
