"""What is impossible and is refused, and what is unlikely and is asked about once."""

from datetime import date, timedelta

from fieldapp.rules.expansion import expand, span
from fieldapp.station import recaptures
from fieldapp.station.day import Day
from fieldapp.station.entering.own_values import own_doubts
from fieldapp.station.entering.sampling import lost_in_the_note
from fieldapp.station.station import Station
from schemas import dates
from schemas.errors import Refusal
from schemas.plan import Plan
from schemas.records import (
    NO_COUNT,
    Boats,
    Body,
    Close,
    Count,
    Estimate,
    Harvest,
    Hour,
    Inspection,
    Outage,
    OwnReading,
    Period,
    Sample,
    Tag,
    Total,
    Water,
)

_MINUTES_A_DAY = 24 * 60
_TEMPERATURE_JUMP_C = 8
_WARMEST_LIKELY_C = 28
_STAGE_JUMP_CM = 60
_MANY_FISH, _TIMES_THE_BEST_DAY = 10_000, 10
_MOST_BOATS = 500
_LIVING_MEMORY = 50  # Years. Older seasons come by import.


def refuse_future(station: Station, day: date) -> None:
    zone, today = station.plan.zone, station.today()
    if day.year < dates.EARLIEST_YEAR:
        raise Refusal(f"{day} is not a possible date. Check the year.", "date")
    if day <= today:
        return
    # A clock that has fallen behind must not keep the crew from naming the right day.
    if station.clock.doubt(zone) and day <= station.clock.best_guess(zone) + timedelta(days=366):
        return
    raise Refusal(
        f"{day} is in the future: at the station today is {today}. Check the date.", "date"
    )


def refuse_impossible(station: Station, body: Body, day: date, replacing: str = "") -> None:
    """`replacing` is the id of the record that `body` corrects, which it cannot clash with."""
    refuse_future(station, day)
    if isinstance(body, Count | Period) and is_a_towers(station.day(day), station.plan):
        raise Refusal(
            "This station counts from a tower, so fish belong to an hour's count: enter them on "
            "the Count screen, or with `fieldapp hour`."
        )
    if isinstance(body, Period):
        _check_period(station, body, day, replacing)
    elif isinstance(body, Hour):
        _check_hour(station, body, day, replacing)
    elif isinstance(body, Outage) and body.resumed:
        refuse_future(station, body.resumed.date())
        if body.resumed <= body.began(day):
            raise Refusal(
                f"Counting cannot resume before the outage began, {dates.short(day)} {body.start}. "
                "If it ran past midnight, give the date too.",
                "resumed",
            )
    elif isinstance(body, Close) and body.status == "not_counted" and not body.tower:
        if station.day(day).has_fish:
            raise Refusal(
                f"Fish were counted on {dates.short(day)}. Close it as partial, or void its "
                "counts first.",
                "status",
            )
    elif isinstance(body, Count):
        _check_counted_day(station, day)


def is_a_towers(day: Day, plan: Plan) -> bool:
    """A station that became a tower still has its days as a weir."""
    return bool(day.hours or (plan.tower and not day.tallied))


def doubts(station: Station, body: Body, day: date, replacing: str = "") -> list[str]:
    """Why `body` looks like a slip. A screen asks once; a script or a file gets a notice."""
    return [*date_doubts(station, day), *_value_doubts(station, body, day, replacing)]


def date_doubts(station: Station, day: date) -> list[str]:
    ago, years = station.today().year - day.year, station.years()
    season = station.calendar.season_of(day)
    apart = ago > 1 and years and not any(abs(year - season) <= 1 for year in years)
    if apart or ago > _LIVING_MEMORY:
        return [f"{day} is {ago} years ago, which is unlikely for a new entry. Check the year."]
    return []


def _value_doubts(station: Station, body: Body, day: date, replacing: str) -> list[str]:
    if isinstance(body, Close):
        return lost_at_close(station.plan, station.day(day))
    if isinstance(body, Count | Total | Harvest):
        return _fish_doubts(station, body.species, body.n or 0, day)
    if isinstance(body, Period):
        return _fish_doubts(station, body.species, expand(body), day)
    if isinstance(body, Hour):
        if body.clarity == NO_COUNT and any(body.counts.values()):
            return [f"Clarity {NO_COUNT} says that nobody counted, so those fish are left out."]
        each = ((one, n * 60 / body.counted_minutes) for one, n in body.counts.items())
        return [doubt for one, fish in each for doubt in _fish_doubts(station, one, fish, day)]
    if isinstance(body, Estimate):
        if body.fish < 0:
            return [f"An estimate of {body.fish:,.10g} says that the missed fish went downstream."]
        return _fish_doubts(station, body.species, body.fish, day)
    if isinstance(body, Boats) and (most := max(body.boats, body.rafts, body.canoes)) > _MOST_BOATS:
        return [f"{most:,} boats are unlikely for one day."]
    if isinstance(body, Sample):
        return _sample_doubts(station, body, day, replacing)
    if isinstance(body, Tag):
        earlier = recaptures.seen_before(station, body, day, replacing)
        return [recaptures.seen_words(station, earlier, day)] * bool(earlier)
    if isinstance(body, OwnReading):
        days = station.season_of(day).days.values()
        others = (
            one.body.own
            for records in days
            for one in records.of(OwnReading)
            if one.id != replacing and (records.date, one.body.time) != (day, body.time)
        )
        return own_doubts(station.plan.reading_fields, body.own, others)
    if isinstance(body, Water):
        return _water_doubts(station, body, day)
    if isinstance(body, Outage | Inspection):
        time, now = body.start if isinstance(body, Outage) else body.time, station.now()
        if day == now.date() and dates.minute_of_day(time) > now.hour * 60 + now.minute + 10:
            return [f"{time} has not come yet today. If it was yesterday, enter it on that day."]
    return []


def _check_counted_day(station: Station, day: date) -> None:
    close = station.day(day).close
    if close and close.status == "not_counted":
        raise Refusal(
            f"{dates.short(day)} was closed as not counted. Close it again as partial or "
            "complete, then add its fish.",
            "date",
        )


def _check_period(station: Station, period: Period, day: date, replacing: str) -> None:
    _check_counted_day(station, day)
    if span(period).end > _MINUTES_A_DAY:
        raise Refusal(
            f"A period from {period.start} runs past midnight. Give it fewer minutes.", "minutes"
        )
    for other in station.day(day).of(Period):
        same = other.body.species == period.species and other.id != replacing
        if same and span(other.body).overlaps(span(period)):
            raise Refusal(
                f"{span(period)} overlaps the period {span(other.body)}. Change its start or "
                "its minutes.",
                "start",
            )


def _check_hour(station: Station, hour: Hour, day: date, replacing: str) -> None:
    tower, now = station.plan.tower, station.now()
    if tower is None and not replacing:
        raise Refusal("This station's plan does not count from a tower.")
    if day == now.date() and hour.hour > now.hour:
        raise Refusal(
            f"{hour.hour:02}:00 has not come yet today. If it was yesterday, enter it on that day.",
            "hour",
        )
    if tower and not (hour.clarity in (None, NO_COUNT) or tower.has_clarity(hour.clarity or 0)):
        raise Refusal(
            f"Clarity runs from 1 to {tower.clarity_scale}, or is {NO_COUNT} for no count.",
            "clarity",
        )
    if hour.clarity is None and not hour.counts:
        raise Refusal("Give the clarity, or a count, even if it is 0.", "clarity")


def lost_at_close(plan: Plan, day: Day) -> list[str]:
    """Fish that only a relayed report has: a close puts the entries in its place."""
    counts = (
        (one, day.passage(one).count or 0, day.entered.passage(one).count)
        for one in sorted(day.species, key=plan.rank)
    )
    return [
        f"The report by {day.relayed_by} has {said:,} {plan.species_name(one)}, and the entries "
        + (
            "give no estimate. Closing the day makes it not counted"
            if entered is None and is_a_towers(day, plan)
            else f"{entered or 0:,}. Closing the day makes it {entered or 0:,}"
        )
        + ", unless the rest are entered."
        for one, said, entered in counts
        if said > (entered or 0)
    ]


def _fish_doubts(station: Station, species: str, fish: float, day: date) -> list[str]:
    own, what = (
        station.plan.on(day).of(species),
        f"{fish:,.10g} {station.plan.species_name(species)}",
    )
    if own.escapement_goal and abs(fish) > (upper := own.escapement_goal[1]):
        return [f"{what} in a day is unlikely: the season's upper goal is {upper:,}."]
    if abs(fish) <= max(_MANY_FISH, own.expansion.above if own.expansion else 0):
        return []
    best = max(
        (n for when, n in station.season_of(day).counts(species).items() if when != day),
        default=0,
    )
    if abs(fish) > _TIMES_THE_BEST_DAY * best:
        return [f"{what} in a day is unlikely: no other day of the season has over {best:,}."]
    return []


def _sample_doubts(station: Station, sample: Sample, day: date, replacing: str) -> list[str]:
    found = lost_in_the_note(sample)
    name = station.plan.species_name(sample.species)
    usual = station.plan.of(sample.species).length_mm
    if usual and sample.length_mm and not usual[0] <= sample.length_mm <= usual[1]:
        found.append(
            f"{sample.length_mm:,} mm is unlikely for {name} (usually {usual[0]:,} to "
            f"{usual[1]:,})."
        )
    others = [r.body for r in station.season_of(day).samples(sample.species) if r.id != replacing]
    place = (sample.card, sample.position)
    if all(place) and any((other.card, other.position) == place for other in others):
        found.append(f"Card {sample.card} already has a fish at position {sample.position}.")
    if sample.tag:
        earlier = recaptures.seen_before(station, recaptures.of_a_sample(sample), day, replacing)
        if any(one.sampled and station.season_of(day).holds(one.day) for one in earlier):
            found.append(f"Tag {sample.tag} is already on another sample.")
        # Today's, on this species, is this very fish.
        elif earlier := [n for n in earlier if (n.day, n.tag.species) != (day, sample.species)]:
            found.append(recaptures.seen_words(station, earlier, day))
    every = (one.body.own for one in station.season_of(day).samples() if one.id != replacing)
    return found + own_doubts(station.plan.sample_fields, sample.own, every)


def _water_doubts(station: Station, water: Water, day: date) -> list[str]:
    earlier = [one for one in station.day(day).water if (one.time or "") < (water.time or "")]
    before = station.day(day - dates.ONE_DAY).water + earlier
    temperatures = [w.temp_c for w in before if w.temp_c is not None]
    stages = [w.stage_cm for w in before if w.stage_cm is not None]
    found = []
    if water.temp_c is not None:
        if temperatures and abs(water.temp_c - temperatures[-1]) >= _TEMPERATURE_JUMP_C:
            found.append(f"{water.temp_c:g} °C is a big change from {temperatures[-1]:g} °C.")
        elif not 0 <= water.temp_c <= _WARMEST_LIKELY_C:
            found.append(f"{water.temp_c:g} °C is unlikely for a salmon river.")
    if water.stage_cm is not None and stages and abs(water.stage_cm - stages[-1]) >= _STAGE_JUMP_CM:
        found.append(f"A stage of {water.stage_cm:g} cm is a big change from {stages[-1]:g} cm.")
    return found
