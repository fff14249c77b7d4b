"""A field is declared once, beside its type. Editors, templates, plan files and fingerprints all read it from there."""

import dataclasses
import math
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from typing import Any, Literal, NamedTuple, TypeVar, get_type_hints

# `time` is a time of day, `duration` is minutes and `distance` kilometres, or plain numbers on a plane.
# `loads` maps a measure's name to its amount, and `words` is a set of lower-case words.
Unit = Literal[
    "text", "depot", "words", "coordinate", "load", "loads", "count", "time", "windows", "duration", "distance",
    "money", "number", "other",
]  # fmt: skip

Answer = TypeVar("Answer")


class Field(NamedTuple):
    """`name` and `default` are filled in from the dataclass. A field without a default has `REQUIRED`."""

    label: str
    unit: Unit
    help: str = ""
    least: float = -math.inf
    above_least: bool = False  # the least itself is not allowed
    most: float = math.inf
    limit: bool = False  # infinity is allowed, and means no limit
    since: int = 1  # the first format of the plan file that holds it
    shapes_plan: bool = True  # False for what only describes, such as a name
    name: str = ""
    default: Any = None

    def fault(self, value: Any) -> str | None:
        """What a value must be instead, or None if it will do."""
        if value is None:
            return None if self.default is None else self._requirement()
        for number in value.values() if self.unit == "loads" else (value,):
            if not isinstance(number, int | float) and not hasattr(number, "__float__"):
                return self._requirement()
            in_range = self.least <= number <= self.most and not (self.above_least and number == self.least)
            finite = math.isfinite(number) or (self.limit and number > 0)
            if not (in_range and finite) or (self.unit == "count" and number % 1):
                return self._requirement()
        return None

    def _requirement(self) -> str:
        number = "a whole number" if self.unit == "count" else "a number"
        if self.above_least:
            needed = f"above {self.least:g}"
        elif self.most < math.inf:
            needed = f"{number} from {self.least:g} to {self.most:,.0f}"
        else:
            needed = f"{number}, {self.least:g} or more" if self.least > -math.inf else number
        return f"its {self.label.lower()} must be {needed}"


REQUIRED = dataclasses.MISSING
_NUMERIC = ("load", "loads", "count", "time", "duration", "distance", "money", "number")


def _once_for_each_class(work: Callable[[type], Answer]) -> Callable[[type], Answer]:
    return cache(work)


@_once_for_each_class
def fields_of(kind: type) -> Mapping[str, Field]:
    """The declared fields of a class of the model, by name and in order."""
    hints, declared = get_type_hints(kind, include_extras=True), {}
    for field in dataclasses.fields(kind):
        (spec,) = hints[field.name].__metadata__
        default = field.default if field.default_factory is REQUIRED else field.default_factory()
        declared[field.name] = spec._replace(name=field.name, default=default)
    return declared


@_once_for_each_class
def _numeric_fields(kind: type) -> tuple[Field, ...]:
    return tuple(field for field in fields_of(kind).values() if field.unit in _NUMERIC)


def first_fault(thing: object) -> str | None:
    """What is wrong with the first number that is outside its declared limits."""
    for field in _numeric_fields(type(thing)):
        value = getattr(thing, field.name)
        if value != field.default and (fault := field.fault(value)):
            return fault
    return None


def in_use(things: Iterable[object], name: str) -> bool:
    """Whether any of them gives this field a value other than its default."""
    return any(getattr(thing, name) != fields_of(type(thing))[name].default for thing in things)


@_once_for_each_class
def _later_fields(kind: type) -> tuple[Field, ...]:
    return tuple(field for field in fields_of(kind).values() if field.since > 1 and field.shapes_plan)


def beyond_format_1(thing: object) -> dict[str, Any]:
    """The values that bear on a plan and that format 1 has no place for. Defaults are left out."""
    values = ((field, getattr(thing, field.name)) for field in _later_fields(type(thing)))
    return {field.name: value for field, value in values if value != field.default}


def words(given: str | Iterable[str]) -> frozenset[str]:
    """Skills match in any case. One text may hold several, between commas or semicolons."""
    parts = given.replace(";", ",").split(",") if isinstance(given, str) else given
    return frozenset(word for part in parts if (word := " ".join(part.casefold().split())))
