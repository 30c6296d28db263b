"""Samples as the crew types them, with the scale card and position carrying on by themselves."""

import re
from datetime import date

from fieldapp.station.season import Season
from schemas.errors import Refusal
from schemas.plan import Plan
from schemas.records import Sample, Sex
from schemas.text import one_line

_SEXES: dict[str, Sex] = {
    "f": "F", "female": "F", "2": "F",
    "m": "M", "male": "M", "1": "M",
    "u": "U", "unknown": "U", "?": "U",
}  # fmt: skip
_LINE = re.compile(r"\s*([0-9][0-9.,]*)\s*(?:mm\b)?\s*(\S*)\s*(.*)", re.DOTALL)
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


def read_line(line: str, template: Sample) -> Sample:
    """`785 f`; then, in any order, `#` and a tag number and `ad` for a clip; the rest is a note."""
    found = _LINE.fullmatch(line)
    if not found:
        raise Refusal("Type the length in mm and then the sex, like 785 f.", "length_mm")
    length, sex, words = read_length(found[1]), read_sex(found[2]), found[3].split()
    tag, clip = "", False
    while words and (words[0].lower() in _CLIP_WORDS or re.fullmatch(r"#\S+", words[0])):
        word = words.pop(0)
        tag, clip = (word[1:], clip) if word.startswith("#") else (tag, True)
    return template.changed(
        length_mm=length, sex=sex, tag=tag, adipose_clip=clip, note=" ".join(words)
    )


def next_sample(
    plan: Plan, season: Season, species: str, day: date, sampler: str, card: str = ""
) -> Sample:
    """The species, sampler, card and position of the next fish. A card holds one day's scales."""
    sampling = plan.of(species).sampling
    blank = Sample.checked(species=species, sampler=sampler)
    if sampling and not sampling.scales and not card:
        return blank
    carded = [record for record in season.samples(species) if record.body.card]
    todays = [record.body.card for record in carded if record.day == day]
    filled: dict[str, int] = {}
    for record in carded:
        filled[record.body.card] = max(filled.get(record.body.card, 0), record.body.position or 0)
    if not card:
        card = todays[-1] if todays else carded[-1].body.card if carded else "1"
        while card in filled and (card not in todays or filled[card] >= plan.fish_per_card):
            card = next_card(card)
    return blank.changed(card=card, position=filled.get(card, 0) + 1)


def next_card(card: str) -> str:
    """`7` to `8`, `K009` to `K010`."""
    found = re.fullmatch(r"(.*?)([0-9]+)([^0-9]*)", card)
    if not found:
        return f"{card}2"
    return f"{found[1]}{int(found[2]) + 1:0{len(found[2])}}{found[3]}"
