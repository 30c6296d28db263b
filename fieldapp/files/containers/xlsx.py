"""What the workbook library does not tell, read from an .xlsx file's own XML."""

import io
import re
import zipfile
from xml.etree import ElementTree

from fieldapp.files.containers.source import MAX_UNPACKED_BYTES, Source, check_shape, too_large
from schemas.errors import Refusal

_FILLED_CELL = re.compile(rb"""[<:]c\s[^>]*?\br=["']([A-Za-z]+)([0-9]{1,12})[^>]*(?<!/)>""")
_AN_ERROR = re.compile(rb"""\st=["']e["']""")
_PLACE = re.compile(rb"([A-Za-z]+)([0-9]{1,12})")


def check_unpacked(source: Source) -> None:
    """Before the library sees it, which lays out a sheet in full up to its farthest cell."""
    with zipfile.ZipFile(io.BytesIO(source.data)) as package:
        parts = package.infolist()
        if sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
            raise too_large(source.name, f"{MAX_UNPACKED_BYTES // 1_000_000} MB when unpacked")
        if "xl/workbook.xml" not in package.namelist():
            raise Refusal(
                f"{source.name} is not an Excel workbook. Unpack it, or save it as .xlsx or CSV.",
                "file",
            )
        for part in parts:
            with package.open(part) as file:  # A part longer than it claims fails its checksum.
                cells = _FILLED_CELL.findall(file.read(part.file_size + 1))
            if cells:
                width = max(map(_column_number, {letters for letters, _ in cells}))
                check_shape(source.name, max(int(row) for _, row in cells), width)


def error_cells(source: Source, sheet: str) -> dict[tuple[int, int], str]:
    """Such as #REF!, by row and column from 0. The library gives them as blanks."""
    with zipfile.ZipFile(io.BytesIO(source.data)) as package:
        part = _part_of(package, sheet)
        if not (part and _AN_ERROR.search(package.read(part))):
            return {}
        found = {}
        with package.open(part) as file:
            for _, element in ElementTree.iterparse(file):
                if element.get("t") == "e" and (at := _PLACE.match(element.get("r", "").encode())):
                    found[int(at[2]) - 1, _column_number(at[1]) - 1] = element.findtext("{*}v", "")
                elif element.tag.endswith("}row"):
                    element.clear()
        return found


def _part_of(package: zipfile.ZipFile, sheet: str) -> str | None:
    book = ElementTree.fromstring(package.read("xl/workbook.xml"))
    links = ElementTree.fromstring(package.read("xl/_rels/workbook.xml.rels"))
    ids = {
        value
        for one in book.iterfind(".//{*}sheet")
        for key, value in one.items()
        if one.get("name") == sheet and key.endswith("}id")
    }
    targets = (link.get("Target", "") for link in links if link.get("Id") in ids)
    parts = ("xl/" + target.removeprefix("/").removeprefix("xl/") for target in targets)
    return next((part for part in parts if part in package.namelist()), None)


def _column_number(letters: bytes) -> int:
    return sum((byte - 64) * 26**n for n, byte in enumerate(reversed(letters.upper()[:4])))
