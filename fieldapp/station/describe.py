"""Records in the crew's words, one line each."""

import json
from datetime import date

from fieldapp.rules.expansion import expand, span
from fieldapp.rules.passage import STATUS_WORDS
from fieldapp.rules.tower import state_of
from fieldapp.station.clock import local_time
from fieldapp.station.day import Reading
from fieldapp.station.record import AnyRecord, read_body
from schemas import dates, records
from schemas.own_fields import in_words
from schemas.plan import Plan, Tower
from schemas.text import one_line, plural
from sync.entry import Entry


def describe(plan: Plan, body: records.Body) -> str:
    name = plan.species_name(str(getattr(body, "species", "")))
    match body:
        case records.Count():
            return f"{body.n:+,} {name}{' jacks' * body.jacks}{' (downstream)' * (body.n < 0)}"
        case records.Total():
            figure = "" if body.n is None else f"{body.n:,} "
            return f"Imported total: {figure}{name}, {STATUS_WORDS[body.status]}"
        case records.Mark():
            return f"{name} marked as {STATUS_WORDS[body.status]}"
        case records.Estimate():
            return _join(f"Estimate of missed passage: {body.fish:,.10g} {name}", body.method)
        case records.SampleTally():
            return f"Imported tally: {body.n:,} {name} sampled"
        case records.Period():
            return f"{name} period {span(body)}: {body.n:,} counted, {expand(body):,} estimated"
        case records.Hour():
            return _hour(plan, body)
        case records.Sample():
            return _sample(plan, name, body)
        case records.Tag():
            return _join(f"{name} with {tag_words(body)}", body.note)
        case records.OwnReading():
            said = in_words(plan.fields_of_readings(), body.own)
            return f"Reading{f' {body.time}' if body.time else ''}: {said}"
        case records.Age():
            return f"Scale age {body.age}" if body.age else f"Scale unreadable, code {body.code}"
        case records.Water():
            return f"Water{f' {body.time}' if body.time else ''}: {water_words(body)}"
        case records.Logger():
            return (
                f"Logger: {plural(sum(t is not None for t in body.hourly_c), 'hourly temperature')}"
            )
        case records.Harvest():
            return f"Harvest above the weir: {body.n:,} {name}"
        case records.Boats():
            return f"Upstream: {boat_words(body)}"
        case records.Inspection():
            found = "fish tight" if body.fish_tight else "NOT fish tight"
            return _join(f"Weir inspected {body.time}: {found}", body.note)
        case records.Outage():
            return outage_words(body)
        case records.Comment():
            return f"Comment: {body.text}"
        case records.Close():
            as_what = f" as {STATUS_WORDS[body.status]}" * (not body.tower)
            return _join(f"Day closed{as_what}", body.comment)
        case records.Final():
            return f"Season {plan.calendar.label(body.season)} marked final"
        case records.FinalRun():
            return f"Final escapement: {body.total[0]:,.0f} {plan.species_name(body.of)}"
        case records.CrewNote():
            return f"Note to the crew, {dates.short(body.on)}: {body.text}"
        case records.Phoned():
            fish = (f"{n:,} {plan.species_name(one)}" for one, n in body.counts.items())
            return _join(f"Phoned report: {STATUS_WORDS[body.status]}", *fish)
        case records.Relayed():
            return f"Text message: {body.text}"
        case records.Import():
            return _join(f"Import of {body.file}", body.summary)
        case records.Setting():
            return one_line(f"Plan: {body.name} = {json.dumps(body.value, ensure_ascii=False)}")
        case _:
            return "Marked as seen"


def describe_version(plan: Plan, entry: Entry) -> str:
    if body := read_body(entry):
        return describe(plan, body)
    if entry.kind not in records.KINDS:
        kind = f'of the unknown kind "{entry.kind}"' if entry.kind else "that cannot be read"
        return f"Entry {kind}: kept, not in the figures"
    if entry.body is None:
        return "Void"
    return one_line(f"Invalid {entry.kind}, not in the figures: {json.dumps(entry.body)[:200]}")


def describe_record(plan: Plan, record: AnyRecord) -> str:
    """What stands; or, for a void, what it was."""
    if record.entry.body is None and record.versions.heads:
        was = record.before_void
        return f"VOID: {describe(plan, was.body)}" if was and was.body else "VOID"
    return describe(plan, record.body) if record.body else describe_version(plan, record.entry)


def signed(plan: Plan, entry: Entry) -> str:
    """Who wrote a version, when and why."""
    if not entry.author and not entry.time:
        return "from the starting plan" if entry.kind == records.Setting.kind else "unsigned"
    when = local_time(entry.time, plan.zone)
    words = f"{one_line(entry.author)}, {dates.short(when.date())} {when:%Y %H:%M}"
    return f"{words}: {one_line(entry.reason)}" if entry.reason else words


def water_words(water: records.Water) -> str:
    return _join(
        "" if water.temp_c is None else f"{water.temp_c:g} °C",
        "" if water.stage_cm is None else f"stage {water.stage_cm:g} cm",
        f"clarity {water.clarity}" if water.clarity else "",
    )


def reading_words(plan: Plan, reading: Reading) -> str:
    water, own = reading
    return _join(water_words(water) if water else "", in_words(plan.fields_of_readings(), own))


def tag_words(tag: records.Tag) -> str:
    return " ".join(filter(None, (tag.colour, tag.tag_kind, "tag", tag.code)))


def boat_words(boats: records.Boats) -> str:
    return _join(
        plural(boats.boats, "boat"), plural(boats.rafts, "raft"), plural(boats.canoes, "canoe")
    )


def outage_words(
    outage: records.Outage, began: date | None = None, today: date | None = None
) -> str:
    resumed = outage.resumed
    since = f"{dates.short_from(began, today or began)} " if began else ""
    return _join(
        f"Outage from {since}{outage.start}",
        "" if outage.submerged_percent is None else f"{outage.submerged_percent}% submerged",
        f"counting resumed {dates.short(resumed.date())} {resumed:%H:%M}"
        if resumed
        else "not yet resumed",
        outage.note,
    )


def _hour(plan: Plan, hour: records.Hour) -> str:
    tower = plan.tower or Tower()
    state = state_of(tower, hour)
    named = (one for one in sorted(hour.counts, key=plan.rank) if hour.counts[one])
    fish = [f"{hour.counts[one]:,} {plan.species_name(one)}" for one in named]
    said = _join(
        *(fish or ["no fish"] * (state == "done")),
        {"done": "", "missed": "not counted", "murky": "too murky"}[state],
        f"clarity {hour.clarity}" * (state != "missed" and hour.clarity is not None),
        f"in {plural(hour.counted_minutes, 'minute')}"
        * (hour.counted_minutes != tower.count_minutes),
    )
    return f"Count of {hour.hour:02}:00: {said}"


def _sample(plan: Plan, name: str, sample: records.Sample) -> str:
    kind = "" if sample.length_kind == records.MID_EYE_TO_FORK else f" {sample.length_kind}"
    length = f"{sample.length_mm} mm{kind}" if sample.length_mm else "no length"
    return _join(
        f"{name} sample {length} {sample.sex}",
        f"card {sample.card} #{sample.position or '?'}" if sample.card else "",
        f"tag {sample.tag}" if sample.tag else "",
        "adipose clip" * sample.adipose_clip,
        in_words(plan.fields_of_samples(), sample.own) if sample.own else "",
        sample.note,
    )


def _join(*parts: str) -> str:
    return ", ".join(part for part in parts if part)
