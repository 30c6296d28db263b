"""A day's figures as a text message or a call carries them, and how they differ from the log."""

from collections.abc import Iterable
from datetime import date

from fieldapp.rules.passage import STATUS_WORDS
from fieldapp.station.day import Day
from fieldapp.station.describe import boat_words, water_words
from fieldapp.station.entering import recording
from fieldapp.station.station import Station
from fieldapp.station.status import Status
from schemas import dates
from schemas.plan import Plan
from schemas.records import DayStatus, Mark, Phoned, Relayed


def figures(status: Status) -> Relayed:
    outage = bool(status.season.outages(status.day.date))
    return _figures(status.day, status.species).model_copy(
        update={"status": _for_all(status.day, status.day_status), "outage": outage}
    )


def _figures(day: Day, species: Iterable[str]) -> Relayed:
    counted = {one: day.passage(one) for one in species if day.passage(one).count is not None}
    # A close makes the unnamed species zero. After an import or a mark, zeros are spelt out.
    zeros_go_unsaid = bool(day.close and day.close.status != "not_counted" and not day.of(Mark))
    at_a_tower = bool(day.hours or day.provisional)
    return Relayed(
        status=_for_all(day, day.status),
        counts={one: p.count or 0 for one, p in counted.items() if p.count or not zeros_go_unsaid},
        only_named=not zeros_go_unsaid,
        expanded=tuple(one for one, passage in counted.items() if passage.expanded),
        errors={one: round(p.se) for one, p in counted.items() if p.se is not None and at_a_tower},
        shift_missing=any(passage.shift_missing for passage in counted.values()),
        harvest=day.harvest,
        sampled=dict(day.sampled),
        females=dict(day.females),
        water=tuple(day.water),
        boats=day.boats,
        comment=" ".join(day.comments)[:4000],
    )


def _for_all(day: Day, status: DayStatus) -> DayStatus:
    """A message has one status, which must not call a partial count complete."""
    partly = any(day.passage(mark.species).status == "partial" for mark in day.bodies(Mark))
    return "partial" if partly else status


def named_figures(plan: Plan, day: Day) -> dict[str, str]:
    """The day's own figures in words, to be set against another edition's."""
    return _by_name(plan, [_figures(day, sorted(day.species, key=plan.rank))])


def receive(station: Station, day: date, part: Relayed) -> None:
    """Take in one part. It displaces a call, and the parts of an earlier edition of the report."""
    with station.writing():
        held = station.day(day)
        for earlier in (*held.of(Relayed), *held.of(Phoned)):
            same_report = (earlier.body.parts, earlier.body.edition) == (part.parts, part.edition)
            if earlier.kind != part.kind or not (same_report or earlier.body.part == part.part):
                recording.void(station, earlier, "a later report came")
        recording.record(station, part, day, over=recording.standing(station, part, day))


def outcome(status: Status) -> str:
    """What became of the report that has just been taken in."""
    day = status.day
    heading, parts = f"{status.plan.name}, {dates.long(day.date)}", day.relayed
    missing = sorted(set(range(1, parts[0].parts + 1)) - {part.part for part in parts})
    waiting = f" Still to come: part {', '.join(map(str, missing))}." if missing else ""
    differing = " ".join(differences(status))
    if day.provisional:
        said = f"taken in as provisional until the camp's entries arrive. {differing}".strip()
    else:
        said = f"the camp's entries are already here. {differing or 'They agree.'}"
    return f"{heading}: {said}{waiting}"


def differences(status: Status) -> list[str]:
    """Each figure that the message or the call gave otherwise than the entries."""
    day, plan, parts = status.day, status.plan, status.day.relayed
    if not parts or (day.provisional and not day.phoned):
        return []
    said = _by_name(plan, parts)
    if day.provisional:  # The entries are not all here, so only the fish that are can differ.
        names = {f"{plan.species_name(one)} count" for one in day.entered.species}
        entered = named_figures(plan, day.entered)
        return [
            f"{name}: the call said {said[name]}, the entries so far say {entered[name]}."
            for name in said
            if name in names and entered.get(name, said[name]) != said[name]
        ]
    entered = _by_name(plan, [figures(status)])
    names_all = len(parts) == parts[0].parts
    # What a caller was not asked is no difference; but a report names every fish counted.
    unsaid = [name for name in entered if names_all and (not day.phoned or name.endswith(" count"))]
    return [
        f"{name}: the {'call' if day.phoned else 'message'} said {said.get(name, 'none')}, the "
        f"entries say {entered.get(name, 'none')}."
        for name in dict.fromkeys([*said, *unsaid])
        if said.get(name) != entered.get(name)
    ]


def _by_name(plan: Plan, parts: Iterable[Relayed]) -> dict[str, str]:
    named = {}
    for part in parts:
        named["Day"] = STATUS_WORDS[part.status]
        tables = {
            "count": part.counts,
            "harvest": part.harvest,
            "samples": part.sampled,
            "females": part.females,
        }
        for what, table in tables.items():
            named |= {f"{plan.species_name(one)} {what}": f"{n:,}" for one, n in table.items() if n}
        named |= {f"Water {one.time or ''}".strip(): water_words(one) for one in part.water}
        if part.boats:
            named["Boats"] = boat_words(part.boats)
        if part.outage:
            named["Outage"] = "yes"
    return named
