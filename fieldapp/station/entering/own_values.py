"""A river's own fields as the crew types them, and those that fill themselves in."""

import re
from collections.abc import Iterable, Mapping

from schemas.errors import Refusal
from schemas.own_fields import OwnField, OwnValue, OwnValues, SampleField, value_text
from schemas.text import choose, identifier, one_line, read_decimal, read_yes_no


def read_own(name: str, field: OwnField, text: str) -> OwnValue:
    try:
        match field.kind:
            case "number":
                number = text[: -len(field.unit)] if has_unit(text, field) else text
                return read_decimal(number, name)
            case "choice":
                return choose(text, field.choices)
            case "yes_no":
                return read_yes_no(text)
            case _ if len(one_line(text)) > 80:
                raise Refusal("It is over 80 characters long.")
            case _:
                return one_line(text)
    except Refusal as refusal:
        raise Refusal(f"{field.name(name)}: {refusal}", name) from None


def has_unit(text: str, field: OwnField) -> bool:
    return bool(field.unit) and text.casefold().endswith(field.unit.casefold())


def field_named(fields: Mapping[str, OwnField], typed: str) -> str:
    """The first letters of its name are enough."""
    wanted = identifier(typed)
    names = {name: (name, identifier(one.name(name))) for name, one in fields.items()}
    meant = [name for name, its in names.items() if wanted in its] or [
        name for name, its in names.items() if wanted and any(n.startswith(wanted) for n in its)
    ]
    if len(meant) != 1:
        known = f"Use {', '.join(meant or fields)}." if fields else "The plan has none for this."
        problem = "could be more than one field" if meant else "is not a field"
        raise Refusal(f'"{one_line(typed)}" {problem}. {known}')
    return meant[0]


def with_typed(
    fields: Mapping[str, OwnField], values: OwnValues, pairs: Iterable[str]
) -> dict[str, OwnValue]:
    """Each pair is `NAME=VALUE`. One with no value leaves that field blank."""
    values = dict(values)
    for pair in pairs:
        typed, equals, text = pair.partition("=")
        if not equals:
            raise Refusal(f'"{one_line(pair)}" has no value. Write NAME=VALUE.')
        values.pop(name := field_named(fields, typed), None)
        if text := text.strip().strip('"'):
            values[name] = read_own(name, fields[name], text)
    return values


def fills_itself(field: OwnField) -> bool:
    return field.kind == "counter" or (isinstance(field, SampleField) and field.carries_on)


def following(fields: Mapping[str, OwnField], earlier: list[OwnValues]) -> dict[str, OwnValue]:
    """Those that fill themselves in, after the season's `earlier` records."""
    values: dict[str, OwnValue] = {}
    for name, field in fields.items():
        had = [one[name] for one in earlier if name in one] if fills_itself(field) else []
        if field.kind == "counter":
            used = [value_text(one) for one in had]
            number, taken = used[-1] if used else field.first, set(map(label_key, used))
            while label_key(number) in taken:
                number = counted_on(number)
            values[name] = number
        elif had:
            values[name] = had[-1]
    return values


def label_key(value: OwnValue | None) -> str:
    """`v099` is vial `V099`."""
    return value_text(value).casefold()


def counted_on(label: str) -> str:
    """`7` to `8`, `K009` to `K010`."""
    found = re.fullmatch(r"(.*?)([0-9]+)([^0-9]*)", label)
    if not found:
        return f"{label}2"
    return f"{found[1]}{int(found[2]) + 1:0{len(found[2])}}{found[3]}"


def own_doubts(
    fields: Mapping[str, OwnField], values: OwnValues, others: Iterable[OwnValues]
) -> list[str]:
    found = unlikely_numbers(fields, values)
    counters = [name for name in values if name in fields and fields[name].kind == "counter"]
    used = (
        {
            name
            for one in others
            for name in counters
            if label_key(one.get(name)) == label_key(values[name])
        }
        if counters
        else ()
    )
    return found + [
        f"{fields[name].name(name)} {values[name]} has been used this season."
        for name in sorted(used)
    ]


def unlikely_numbers(fields: Mapping[str, OwnField], values: OwnValues) -> list[str]:
    return [
        f"{value:g} {field.unit}".strip()
        + f" is unlikely for {field.name(name)} (usually {field.range[0]:g} to {field.range[1]:g})."
        for name, field in fields.items()
        if isinstance(value := values.get(name), float) and field.range
        if not field.range[0] <= value <= field.range[1]
    ]
