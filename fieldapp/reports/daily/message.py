"""The daily report as a text message that can also be read aloud. See docs/protocol.md."""

import re
import unicodedata
import zlib
from datetime import date

from schemas.records import Relayed, Water

LIMIT = 120
MONTHS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")
STATUSES = {"complete": "FULL", "partial": "PART", "not_counted": "NONE", "open": "OPEN"}
CLARITIES = {"excellent": "EXC", "acceptable": "ACC", "poor": "POOR"}
SHORT_NAMES = {"chinook": "KING", "sockeye": "RED"}
SHIFT_MISSING = "SHIFT-MISSING"
_LONGEST_NOTE = 160


def check_code(text: str) -> str:
    """Changes with any one wrong character and with any two that are swapped.

    997 is prime and 7 is a primitive root of it, so no two places have the same weight.
    """
    total = 0
    for character in text:
        total = (total * 7 + ord(character)) % 997
    return f"CK{total:03}"


def compose(station: str, day: date, figures: Relayed, order: list[str]) -> list[str]:
    """One message, or numbered parts, each of at most 120 characters. `order` ranks species."""
    head = (
        f"{station.upper()} {day.day}{MONTHS[day.month - 1]}{day.year} {STATUSES[figures.status]}"
    )
    if figures.only_named and figures.status in ("complete", "partial"):
        head += " ONLY"
    groups, note = _groups(figures, order), _note_words(figures.comment)
    whole = " ".join([head, *groups, *(["NOTE", *note] if note else [])])
    if len(_checked(whole)) <= LIMIT:
        return [_checked(whole)]
    room = LIMIT - len(_checked(f"{head} 99/99-00 "))
    bodies = [""]
    for place, piece in enumerate([*groups, *note]):
        in_note = place >= len(groups)
        lead = "NOTE " if in_note else ""
        longer = f"{bodies[-1]} {lead if place == len(groups) else ''}{piece}".strip()
        if len(longer) <= room or not bodies[-1]:
            bodies[-1] = longer
        else:
            bodies.append(lead + piece)
    edition = zlib.crc32(whole.encode()) % 100
    return [
        _checked(f"{head} {n}/{len(bodies)}-{edition:02} {body}")
        for n, body in enumerate(bodies, 1)
    ]


def _checked(text: str) -> str:
    return f"{text} {check_code(text)}"


def _groups(figures: Relayed, order: list[str]) -> list[str]:
    """Runs of words that stay together in one part."""
    groups = []
    for species in order:
        count = figures.counts.get(species)
        words = [] if count is None else [f"{count}{'E' * (species in figures.expanded)}"]
        for letter, table in (
            ("H", figures.harvest),
            ("S", figures.sampled),
            ("F", figures.females),
        ):
            if species in table:
                words.append(f"{letter}{table[species]}")
        if species in figures.errors:  # Last, where an older office passes over it.
            words.append(f"SE{figures.errors[species]}")
        if words:
            groups.append(" ".join([SHORT_NAMES.get(species, species.upper()), *words]))
    groups += [SHIFT_MISSING] * figures.shift_missing
    groups += [_water(reading) for reading in figures.water]
    if boats := figures.boats:
        others = f"/{boats.rafts}/{boats.canoes}" if boats.rafts or boats.canoes else ""
        groups.append(f"B{boats.boats}{others}")
    return groups + ["OUTAGE"] * figures.outage


def _water(reading: Water) -> str:
    time = f"{int(reading.time[:2])}H{reading.time[3:].replace('00', '')}" if reading.time else "XH"
    words = (
        time,
        "" if reading.temp_c is None else f"{reading.temp_c:g}C",
        "" if reading.stage_cm is None else f"{reading.stage_cm:g}CM",
        CLARITIES.get(reading.clarity or "", ""),
    )
    return " ".join(filter(None, words))


def _note_words(comment: str) -> list[str]:
    plain = unicodedata.normalize("NFKD", comment).encode("ascii", "ignore").decode().upper()
    # Only what a phone sends in one byte and a shell leaves alone; and never a second check code.
    plain = re.sub(r"CK(?=[0-9])", "CK ", re.sub(r"[^A-Z0-9.,:/%+-]+", " ", plain.replace("'", "")))
    if len(plain) > _LONGEST_NOTE:
        plain = f"{plain[:_LONGEST_NOTE]}.."
    return re.findall(r"\S{1,30}", plain)
