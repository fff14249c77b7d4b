"""How the data of two runs differs, field by field, from the model's own declarations."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from crpso.model import Problem, VehicleType
from crpso.model.fields import Field, fields_of
from crpso.model.units import format_amount, format_duration, format_hours, format_time
from crpso.views.text import counted

_PLAIN = (str, bool, int, float)


def data_differences(first: Problem, other: Problem) -> list[str]:
    """What `other` has instead. Names, notes and pins aside, and the travel judged by its description."""
    clock = other.geographic
    found = [
        f"{field.label}: {_change(field, getattr(first, name), getattr(other, name), clock)}"
        for name, field in fields_of(Problem).items()
        if field.shapes_plan
        and isinstance(getattr(first, name), _PLAIN)
        and getattr(first, name) != getattr(other, name)
    ]
    if first.travel.description != other.travel.description:
        found.append(f"Distances: {other.travel.description}")
    for noun, part in (("depot", "depots"), ("stop", "customers"), ("yard", "yards")):
        before, after = ({place.id: place for place in getattr(problem, part)} for problem in (first, other))
        found += _among(noun, before, after, clock)
    return [*found, *_among("vehicle type", _by_name(first.fleet), _by_name(other.fleet), clock)]


def _by_name(fleet: Sequence[VehicleType]) -> dict[str, VehicleType]:
    named: dict[str, VehicleType] = {}
    for number, kind in enumerate(fleet, 1):
        named[f"{kind.name} ({number})" if kind.name in named else kind.name] = kind
    return named


def _among(noun: str, before: Mapping[str, Any], after: Mapping[str, Any], clock: bool) -> Iterator[str]:
    for keys, verb in ((after.keys() - before.keys(), "added"), (before.keys() - after.keys(), "removed")):
        if keys:
            yield f"{counted(len(keys), noun)} {verb}"
    edited = [key for key in after if key in before and before[key] != after[key]]
    for name, field in fields_of(type(after[edited[0]])).items() if edited else ():
        keys = {key for key in edited if field.shapes_plan and getattr(before[key], name) != getattr(after[key], name)}
        if len(keys) > 1:
            yield f"{field.label} of {counted(len(keys), noun)}"
        elif keys:
            (key,) = keys
            change = _change(field, getattr(before[key], name), getattr(after[key], name), clock)
            yield f"{field.label} of {noun} {key}: {change}"


def _change(field: Field, old: Any, new: Any, clock: bool) -> str:
    return f"{_text(field, new, clock) or 'none'} instead of {_text(field, old, clock) or 'none'}"


def _text(field: Field, value: Any, clock: bool) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    match field.unit:
        case "time":
            return format_time(value, clock)
        case "duration":
            return format_duration(value, clock)
        case "windows":
            return " or ".join(format_hours(opens, closes, clock) for opens, closes in value)
        case "words":
            return ", ".join(sorted(value))
        case "loads":
            return ", ".join(f"{format_amount(amount)} {measure}" for measure, amount in value.items())
        case "coordinate":
            return f"{value:.8g}"
    return format_amount(value)
