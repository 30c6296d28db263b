"""Samples as the crew types them, with the scale card and position carrying on by themselves."""

import re
from collections.abc import Mapping
from datetime import date

from fieldapp.station.entering.own_values import counted_on, field_named, following, with_typed
from fieldapp.station.season import Season
from schemas.errors import Refusal
from schemas.own_fields import OwnField, OwnValues
from schemas.pit_codes import pit_code
from schemas.plan import Plan
from schemas.records import Sample, Sex
from schemas.text import joined, one_line

_SEXES: dict[str, Sex] = {
    "f": "F", "female": "F", "2": "F",
    "m": "M", "male": "M", "1": "M",
    "u": "U", "unknown": "U", "?": "U",
}  # fmt: skip
_LINE = re.compile(r"\s*([0-9][0-9.,]*)\s*(?:mm\b)?\s*(\S*)\s*(.*)", re.DOTALL)
_WORD = re.compile(r'\w+="[^"]*"|\S+')
_CLIP_WORDS = ("ad", "clip")


def read_sex(text: str) -> Sex:
    if sex := _SEXES.get(text.strip().lower()):
        return sex
    problem = f'"{one_line(text)}" is not a sex' if text.strip() else "The sex is missing"
    raise Refusal(f"{problem}. Use f, m, or u for unknown.", "sex")


def read_length(text: str) -> int:
    if not re.fullmatch(r"[0-9]{1,9}|[0-9],[0-9]{3}", text.strip()):
        raise Refusal(f'"{one_line(text)}" is not a length in whole mm, such as 785.', "length_mm")
    return int(text.replace(",", ""))


def read_line(line: str, template: Sample, own: Mapping[str, OwnField] | None = None) -> Sample:
    """`785 f`; then, in any order, `#` and a tag, `ad` for a clip and own fields; then a note.

    An own field is `NAME=VALUE`. A number alone is that of its unit, or else the next number field.
    """
    found = _LINE.fullmatch(line)
    if not found:
        raise Refusal("Type the length in mm and then the sex, like 785 f.", "length_mm")
    length, sex, own = read_length(found[1]), read_sex(found[2]), own or {}
    words: list[str] = _WORD.findall(found[3])
    tag, clip, pairs = "", False, []
    while words:
        if words[0].lower() in _CLIP_WORDS:
            clip = True
        elif re.fullmatch(r"#\S+", words[0]) or pit_code(words[0]):
            tag = words[0].removeprefix("#")
        elif _is_a_pair(words[0], own):
            pairs.append(words[0])
        elif name := _number_field(words, own, pairs):
            if len(words) > 1 and words[1].casefold() == own[name].unit.casefold():
                words.pop(1)
            pairs.append(f"{name}={words[0]}")
        else:
            break
        words.pop(0)
    pairs += [word for word in words if _is_a_pair(word, own)]  # After the note, too.
    if not tag and (tag := next(filter(pit_code, words), "")):  # A reader types where it finds you.
        words.remove(tag)
    note = " ".join(word for word in words if not _is_a_pair(word, own))
    values = with_typed(own, template.own, pairs)
    return template.changed(
        length_mm=length, sex=sex, tag=tag, adipose_clip=clip, note=note, own=values
    )


def lost_in_the_note(sample: Sample) -> list[str]:
    """What would have been a tag or a clip before the note."""
    words = sample.note.split()
    tags = [word for word in words if re.fullmatch(r"#\S+", word) and not sample.tag]
    clips = [word for word in words[-1:] if word.lower() in _CLIP_WORDS and not sample.adipose_clip]
    return [
        f"The note has {joined(tags + clips)}, which is only a note. A tag or a clip goes before "
        "it."
    ] * bool(tags or clips)


def _number_field(words: list[str], own: Mapping[str, OwnField], pairs: list[str]) -> str | None:
    if not (number := re.match(r"-?[0-9.][0-9.,]*", words[0])):
        return None
    given = {field_named(own, pair.partition("=")[0]) for pair in pairs}
    free = {name: one for name, one in own.items() if one.kind == "number" and name not in given}
    joined, apart = words[0][number.end() :], "".join(words[1:2])
    unit = (joined or apart).casefold()
    of_unit = (name for name, one in free.items() if unit and one.unit.casefold() == unit)
    return next(of_unit, None if joined else next(iter(free), None))


def _is_a_pair(word: str, own: Mapping[str, OwnField]) -> bool:
    return bool(own and re.match(r"\w+=", word))


def next_sample(
    plan: Plan, season: Season, species: str, day: date, sampler: str, card: str = ""
) -> Sample:
    """What carries on to the next fish. A card holds one day's scales."""
    own = plan.on(day).of(species)
    sampling, per_card = own.sampling, own.fish_per_card or plan.fish_per_card
    fields = plan.fields_of_samples(species)
    earlier: list[OwnValues] = [one.body.own for one in season.samples()] if fields else []
    blank = Sample.checked(species=species, sampler=sampler, own=following(fields, earlier))
    if sampling and not sampling.scales and not card:
        return blank
    carded = [record for record in season.samples(species) if record.body.card]
    todays = [record.body.card for record in carded if record.day == day]
    filled: dict[str, int] = {}
    for record in carded:
        filled[record.body.card] = max(filled.get(record.body.card, 0), record.body.position or 0)
    if not card:
        card = todays[-1] if todays else carded[-1].body.card if carded else "1"
        while card in filled and (card not in todays or filled[card] >= per_card):
            card = counted_on(card)
    return blank.changed(card=card, position=filled.get(card, 0) + 1)
