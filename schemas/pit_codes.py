"""PIT tag codes, which readers show in hex or in decimal (ISO 11784)."""

import re

_HEX = re.compile(r"([0-9a-f]{3})[._ ]?([0-9a-f]{10})", re.IGNORECASE)
_DECIMAL = re.compile(r"([0-9]{3})[._ ]?([0-9]{12})")


def pit_code(text: str) -> str | None:
    """`3DD.003E04BB21` for that, or for `989.001040497441`. None for any other kind of tag."""
    for form, base in ((_HEX, 16), (_DECIMAL, 10)):
        if found := form.fullmatch(text.strip()):
            return f"{int(found[1], base):03X}.{int(found[2], base):010X}"
    return None


def in_decimal(code: str) -> str:
    """Of what `pit_code` gives."""
    maker, number = (int(side, 16) for side in code.split("."))
    return f"{maker:03}.{number:012}"


def tag_identity(text: str) -> str:
    """The same for every spelling of one tag."""
    return pit_code(text) or text.casefold().replace(" ", "").lstrip("#0")
