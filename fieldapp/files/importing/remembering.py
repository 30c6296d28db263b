"""The choices made on a screen or a page, kept for the next file with the same headings.

They stay with this copy of the station. The command line does only what it is told.
"""

import re
from dataclasses import replace

from fieldapp.files.containers.source import Source
from fieldapp.files.one_pass import headings
from fieldapp.files.options import Options
from fieldapp.files.read import grids
from fieldapp.files.values.words import folded
from fieldapp.station.station import Station
from schemas.errors import Refusal
from sync.entry import natural_record_id

_KEY, _KEPT = "import choices", 50
RECALLED = "The choices last made for a file with these headings are used again. Check them."


def remember(station: Station, source: Source, options: Options) -> None:
    """A year, a table's number and leaving out faults hold for one file only."""
    lasting = replace(options, year=None, table=None, skip_faulty=False)
    if key := _signature(source):
        with station.writing():
            others = [one for one in station.log.recall(_KEY, []) if one[0] != key]
            ours = [[key, _likeness(source), lasting.line]] if lasting.line else []
            station.log.remember(_KEY, [*others, *ours][-_KEPT:])


def recalled(station: Station, source: Source) -> Options | None:
    held = station.log.recall(_KEY, [])
    signature = _signature(source) if held else None
    for key, likeness, line in held:
        if key == signature:
            options = Options.typed(line)
            if likeness != _likeness(source):  # chinook.csv and coho.csv have the same headings.
                options = replace(options, species=None)
            return options if options.line else None
    return None


def _signature(source: Source) -> str | None:
    try:
        found = headings(grids(source, Options()))
    except Refusal:
        return None
    return natural_record_id("headings", *map(folded, found)) if found else None


def _likeness(source: Source) -> str:
    """The name without its dates and numbers."""
    return "".join(re.findall(r"[^\W\d_]", source.name.casefold()))
