"""What a column's heading means. A heading with a word that is not understood means nothing."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from fieldapp.files.values.words import species_among, words
from schemas.dates import EARLIEST_YEAR
from schemas.own_fields import OwnField
from schemas.seasons import season_named
from schemas.species import Species


class Meaning(NamedTuple):
    role: str = ""
    """Empty for a heading that is not understood."""
    detail: str = ""
    """Of a count, which fish; of a length, its kind; of a reading, its time of day."""
    unit: str = ""
    species: str | None = None
    year: int | None = None


# Each pattern must match the whole heading, with its words run together.
_OF_A_DAY = (
    "(obs|observation|observed|count|counted|sample|sampled|sampling|survey|passage|weir|catch"
    "|capture|collection|calendar|event|reading|report|activity)?"
)
_ZONE = "(local|[a-z]{1,2}[sd]t|gmt|utc)?"
_NUMBER = "(no|nr|num|number|id)?"
_NAMES = {
    "date": f"{_OF_A_DAY}(date|dates|dt|datum|datetime|dateandtime|timestamp|daymmdd|mmdd|monthday)"
    f"(of)?{_OF_A_DAY}(m+d+y*|d+m+y*|y+m+d+)?{_ZONE}",
    "day-of-year": "doy|yday|jday|jdate|jd|julian(day|date)?|day(of)?(the)?(year|yr)"
    "|ordinal(day|date)|yearday",
    "day": f"{_OF_A_DAY}day|dayofmonth|dd",
    "month": f"{_OF_A_DAY}(month|mon|mo)",
    "year": f"({_OF_A_DAY}|run|return)(year|yr|yyyy)|season",
    "time": f"({_OF_A_DAY}|start)(time|hour|hr)(start|ofday|hhmm)?{_ZONE}|gmt|utc",
    "species": "(fish|salmon)?(species|spp|sp)(common)?(name)?|commonname|salmon",
    "species-code": "(adfg)?(species|spp|sp)(code|id)",
    "location": "(count|weir)?(location|site|station|stream|river|creek|weir|system|stock|group"
    "|project)(name|id)?",
    "type": "(weir)?(count|obs|observation|data|passage|record|day)?"
    "(type|status|method|direction|dir)"
    "|maturity|life(stage|history)|disposition|fate|is(estimated?|interpolated)",
    "estimate-method": "estimatemethod",
    "logger": "loggertempc",
    "expanded": "(is)?expanded",
    "sex": "(fish)?(sex|gender)(mf|fm|mfu|fmu)?|mf",
    "sex-code": "sex(code|id)",
    "length-kind": "(length|len|meas|measure|measurement|lengthmeasurement)(type|kind|method)"
    "(code|id)?",
    "age": "(scale|european|euro|eu|final|fish)?age(european|euro|eu|class)?",
    "freshwater-age": "(fw|fresh|freshwater)(age|years)?|age(fw|fresh|freshwater)",
    "ocean-age": "(sw|salt|saltwater|ocean|marine|sea)(age|years)|sw"
    "|age(sw|salt|saltwater|ocean|marine)",
    "age-code": "(age|aging|ageing|scale)?(error|err)(code|id)?|(age|scale)code|aec",
    "card": f"(scale|gum)?card{_NUMBER}",
    "position": f"(card|scale)?(position|pos|specimen){_NUMBER}|(fish|scale)(no|nr|num|number)",
    "sampler": "samplers?(initials)?|sampledby|initials",
    "tag": f"(floy|spaghetti|pit)?tag{_NUMBER}",
    "adipose-clip": "(adipose|ad)(fin)?(clip|clipped)(signal)?|clip|clipped",
    "adipose-present": "(adipose|ad)(fin)?(present|intact|unclipped)|(has|intact)adipose(fin)?",
    "note": "(specimen|fish)?(notes?|comments?|remarks?)",
    "samples": "(n|no|num|number|fish|daily)?(of)?(samples|sampled|samplesize)(taken|collected)?",
}  # fmt: skip

LENGTH_KINDS = {
    "METF": "metf|mef|meft|mefl|(me|mideye|middleofeye)(to)?(tail)?fork(of)?(the)?(tail)?|mideye",
    "FL": "fl|(tipof)?(snout|nose)?(to)?(tail)?fork(of)?(tail)?|stf|snf",
    "TL": "tl|total",
    "SL": "sl|standard",
    "MEH": "meh|mehp|(me|mideye)(to)?hypural(plate)?",
    "POH": "poh|pohl|post(orbit|orbital)(to)?hypural(plate)?",
    "POF": "pof|post(orbit|orbital)(to)?fork(of)?(tail)?",
}
UNITS = {
    "mm": "mm|millimet(er|re)s?",
    "cm": "cm|centimet(er|re)s?",
    "m": "m|met(er|re)s?",
    "in": "in|inch|inches",
    "ft": "ft|feet|foot",
    "c": "c|degc|oc|celsius|centigrade",
    "f": "f|degf|of|fahrenheit",
}
_WATER = "(water|h2o|w|stream|river|creek|weir|daily|mean|avg|average)*"
_READINGS = {
    "temperature": (f"{_WATER}(temp|temperature){_WATER}(deg|degrees)?", ("c", "f")),
    "stage": (
        f"{_WATER}(stage|(staff)?(gauge|gage|guage)|staff|level|depth|(?<=.)height)"
        f"(height|ht|reading)?{_WATER}",
        ("cm", "ft", "m", "in", "mm"),
    ),
    "clarity": (f"{_WATER}clarity", ()),
}  # fmt: skip

# Columbia Basin Research's DART, for the dams' adult counts.
_ABBREVIATIONS = {
    "jchin": "chinook jacks",
    "jcoho": "coho jacks",
    "stlhd": "steelhead",
    "wstlhd": "steelhead wild",
    "lmpry": "lamprey",
    "btrout": "bull trout",
}
# Which fish a count column holds. The first that one of its words names wins.
_COUNT_DETAILS = {
    "cumulative": "cum cumul cumulative cumm cummulative cume cuml running ytd todate season",
    "other": "percent pct proportion prop mean avg average harvest harvested",
    "dead": "dead mort morts mortality mortalities carcass carcasses",
    "subtract": "subtract",
    "downstream": "down downstream ds dn kelt kelts",
    "samples": "samples sampled",
    "estimate": "estimate estimates estimated est missed interpolated",
    "included-jacks": "included",
    "jacks": "jack jacks",
    "net": "net",
    "part": "adult adults up upstream us male males female females large small hatchery wild "
    "natural clipped unclipped marked unmarked night",
    "daily": "daily day",
    "total": "total totals combined",
    "plain": "count counts counted passage passed escapement esc fish number num no n qty quantity "
    "fishcount dailycount observed raw",
}
_COUNT_FILLERS = {"of", "weir", "fence", "live", "per", "tower", "sonar", "video", "ladder"}
_COUNT_FILLERS |= {"x", "y", "yr", "year"}  # R turns the heading 2019 into X2019.
_SEASON = re.compile(r"(?<![0-9])[0-9]{4}[-–/][0-9]{2,4}(?![-/0-9])")  # 2023-24
# Its serial number, its channel and its clock's zone.
_LOGGER_ADDITIONS = re.compile(
    r"\((?:LGR|SEN|LBL)\b[^)]*\)?|^Ch: ?[0-9]+ ?-|(?<=GMT|UTC) ?[+-][0-9:]+"
)


def meaning(heading: str, local: Sequence[Species] = ()) -> Meaning:
    heading = unicodedata.normalize("NFKC", heading[:300].replace("º", "°"))
    heading = _LOGGER_ADDITIONS.sub("", heading)
    heading = _SEASON.sub(lambda span: str(season_named(span[0]) or span[0]), heading)
    found = heading_words(re.sub(r"(?i)\(? ?y(es)? ?/ ?no? ?\)?\??$", "", heading))
    if "#" in heading and found == ["fish"]:
        return Meaning("position" if heading.strip().endswith("#") else "count", "plain")
    if plain := _named(found) or _reading(found) or _length(found):
        return plain
    species, rest = species_among(found, local)
    if species and (length := _length(rest)):
        return length._replace(species=species)
    return _count(species, rest) if species or rest else Meaning()


def own_field_named(heading: str, fields: Mapping[str, OwnField]) -> str | None:
    """By its id or its label, with its own unit or none."""
    run = "".join(words(heading))
    for name, one in fields.items():
        spelt = {f"{text} {unit}" for text in (name, one.name(name)) for unit in ("", one.unit)}
        if run in {"".join(words(text)) for text in spelt}:
            return name
    return None


def heading_words(heading: str) -> list[str]:
    found = words(re.sub(r"(?i)\bto[ _]date\b", "todate", heading))
    return [part for word in found for part in _ABBREVIATIONS.get(word, word).split()]


def length_kind(text: str) -> str | None:
    """The short name of the kind of length that the words spell out."""
    run = re.sub("length|len", "", "".join(words(text)))
    return next((kind for kind, names in LENGTH_KINDS.items() if re.fullmatch(names, run)), None)


def _named(found: list[str]) -> Meaning | None:
    run = "".join(found)
    return next((Meaning(role) for role, names in _NAMES.items() if re.fullmatch(names, run)), None)


def _without_unit(run: str, units: Sequence[str]) -> list[tuple[str, str]]:
    """The ways to take a unit off the end."""
    ends = ((unit, re.fullmatch(f"(.*?)(?:in)?(?:{UNITS[unit]})", run)) for unit in units)
    return [(run, ""), *((found[1], unit) for unit, found in ends if found)]


def _length(found: list[str]) -> Meaning | None:
    # The unit may stand anywhere: Length (nearest 5 mm, MEF).
    units = [word for word in found if word in ("mm", "cm")][:1]
    rest = [word for word in found if word not in (*units, "nearest", "5")]
    for run, unit in _without_unit("".join(rest + units), ("mm", "cm", "in")):
        says_length = "len" in run
        if re.fullmatch("(fish)?(length|len|size)", run):
            return Meaning("length", "", unit)
        if (kind := length_kind(run)) and (says_length or run not in ("total", "standard")):
            return Meaning("length", kind, unit)
    return None


def _reading(found: list[str]) -> Meaning | None:
    line, time = " ".join(found), ""
    clock = r"\b(?:at )?(?:([0-9]{1,2}) ?([0-5][0-9])(?: ([ap]m))?|([0-9]{1,2}) ([ap]m))\b"
    if at := re.search(clock, line):
        time = f"{at[1] or at[4]}:{at[2] or '00'}{at[3] or at[5] or ''}"
    elif at := re.search(r"\b(?:(am|a m|morning)|pm|p m|evening|afternoon)\b", line):
        time = "am" if at[1] else "pm"
    run = (line.replace(at[0], "", 1) if at else line).replace(" ", "")
    for role, (names, units) in _READINGS.items():
        for name, unit in _without_unit(run, units):
            if re.fullmatch(names, name):
                return Meaning(role, time, unit)
    return None


def _count(species: str | None, found: list[str]) -> Meaning:
    years = [w for w in found if re.fullmatch("[0-9]{4}", w) and EARLIEST_YEAR <= int(w) < 2200]
    rest = {word for word in found if word not in years[:1] and word not in _COUNT_FILLERS}
    details = [name for name, its in _COUNT_DETAILS.items() if rest & set(its.split())]
    unknown = rest - {word for its in _COUNT_DETAILS.values() for word in its.split()}
    year = int(years[0]) if years else None
    if unknown or not (details or species or year):
        return Meaning(species=species, year=year)
    detail = details[0] if details else "plain"
    if detail == "daily" and "total" in details:
        detail = "daily-total"
    return Meaning("count", "plain" if detail == "daily" else detail, "", species, year)
