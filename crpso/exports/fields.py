"""Typed access to saved JSON, so that a damaged file is reported by the field that is wrong."""

import math
from collections.abc import Callable
from typing import Any, TypeVar

from crpso.errors import InputError

T = TypeVar("T")


def finite(number: float | None) -> float | None:
    """JSON has no infinity, so "no limit" and "no road" are saved as null."""
    return float(number) if number is not None and math.isfinite(number) else None


class Field:
    """A value of a JSON document, and its path there."""

    def __init__(self, value: Any, path: str = "") -> None:
        self.value, self.path = value, path

    def __getitem__(self, key: str) -> "Field":
        path = f"{self.path}.{key}" if self.path else key
        if key not in self._as(dict, "an object"):
            raise InputError(f"{path} is missing.")
        return Field(self.value[key], path)

    def each(self, read: Callable[["Field"], T]) -> tuple[T, ...]:
        return tuple(read(Field(item, f"{self.path}[{i}]")) for i, item in enumerate(self._as(list, "a list")))

    def optional(self, read: Callable[["Field"], T]) -> T | None:
        return None if self.value is None else read(self)

    def text(self) -> str:
        return self._as(str, "text")

    def texts(self) -> dict[str, str]:
        return {key: self[key].text() for key in self._as(dict, "an object")}

    def choice(self, *choices: T) -> T:
        if self.value not in choices:
            raise self.should_be("one of " + ", ".join(map(str, choices)))
        return self.value

    def flag(self) -> bool:
        return self._as(bool, "true or false")

    def number(self) -> float:
        # The comparison also refuses NaN, and whole numbers too long for a float.
        if type(self.value) not in (int, float) or not abs(self.value) < 1e308:
            raise self.should_be("a number")
        return float(self.value)

    def whole(self) -> int:
        if self.number() % 1 or abs(self.value) >= 2**63:
            raise self.should_be("a whole number")
        return int(self.value)

    def limit(self) -> float:
        return math.inf if self.value is None else self.number()

    def pair(self, second: Callable[["Field"], float] = number) -> tuple[float, float]:
        items = self.each(lambda item: item)
        if len(items) != 2:
            raise self.should_be("two numbers")
        return items[0].number(), second(items[1])

    def should_be(self, what: str) -> InputError:
        return InputError(f"{self.path or 'Its content'} should be {what}.")

    def _as(self, kind: type[T], what: str) -> T:
        if not isinstance(self.value, kind):
            raise self.should_be(what)
        return self.value
