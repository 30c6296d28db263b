"""Small made-up files, read as a person's would be."""

import csv
import io
from datetime import date

import openpyxl
import pytest

from fieldapp.files.containers.source import Source
from fieldapp.files.importing.apply import import_source
from fieldapp.files.layout.sheet import Setting
from fieldapp.files.options import Options
from fieldapp.files.read import read
from schemas.errors import Refusal


def source(content, name="file.csv"):
    return Source(name, content.encode() if isinstance(content, str) else content)


def reading(content, options="--species chinook", name="file.csv"):
    return read(source(content, name), Options.typed(options), Setting(today=date(2025, 12, 31)))


def counted(content, options="--species chinook", name="file.csv"):
    """Counts by ISO date, for a file of one species."""
    rows = reading(content, options, name).counts
    assert len({row.species for row in rows}) == 1
    return {str(row.day): row.counted for row in rows}


def by_species(content, options=""):
    totals = {}
    for row in reading(content, options).counts:
        totals[row.species] = totals.get(row.species, 0) + (row.counted or 0)
    return totals


def notices(content, options="--species chinook", name="file.csv"):
    return "\n".join(reading(content, options, name).notices)


def refusal(content, options="--species chinook", name="file.csv"):
    with pytest.raises(Refusal) as refused:
        reading(content, options, name)
    return str(refused.value)


def workbook(merged=(), **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for cells in merged:
            sheet.merge_cells(cells)
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


def bring(station, content, options="--species chinook", name="file.csv", **how):
    return import_source(station, source(content, name), Options.typed(options), **how)


def exported(text):
    return list(csv.DictReader(io.StringIO(text)))
