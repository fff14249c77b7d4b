"""The fields of a request to another route planner, checked as they are taken, so that what is left can be named."""

import math
from collections import Counter
from collections.abc import Iterator
from typing import Any

from crpso.errors import InputError
from crpso.readers.formats.json_records import text_of
from crpso.readers.values.numbers import LARGEST


class Fields:
    """One JSON object. `path` says where it is, such as jobs[2]."""

    def __init__(self, value: Any, path: str = "") -> None:
        if not isinstance(value, dict):
            raise InputError(f"In the request, {path} must be an object with fields. Correct it.")
        self.path, self._values = path, {key: item for key, item in value.items() if item is not None}
        self._taken: set[str] = set()
        self._children: list[Fields] = []

    def __contains__(self, key: str) -> bool:
        return key in self._values

    def take(self, key: str, default: Any = None) -> Any:
        self._taken.add(key)
        return self._values.get(key, default)

    def skip(self, *keys: str) -> None:
        """These have no bearing on a plan."""
        self._taken.update(keys)

    def fault(self, key: str, needed: str) -> InputError:
        return InputError(f"In the request, {self._below(key)} must be {needed}. Correct it.")

    def text(self, key: str, default: str = "") -> str:
        return str(text_of(self.take(key))) or default

    def number(self, key: str, default: float = 0.0, least: float = 0.0) -> float:
        """A number too large for any day means no limit, where the default does."""
        value = self.take(key, default)
        if key not in self or (default == math.inf and _is_number(value) and value >= LARGEST):
            return default
        if not _is_number(value) or not least <= value < LARGEST:
            raise self.fault(key, "a number" if least else "a number, 0 or more")
        return float(value)

    def numbers(self, key: str, size: int | None = None, least: float = 0.0) -> list[float]:
        return self.checked(key, self.take(key), size, least) if key in self else []

    def checked(self, key: str, values: Any, size: int | None = None, least: float = 0.0) -> list[float]:
        fits = isinstance(values, list) and size in (None, len(values))
        if not fits or not all(_is_number(value) and least <= value < 1e19 for value in values):
            raise self.fault(
                key, f"a list of {size or 'any'} numbers".replace("any ", "") + ", 0 or more" * (not least)
            )
        return [float(value) for value in values]

    def items(self, key: str) -> list[Any]:
        if not isinstance(values := self.take(key, []), list):
            raise self.fault(key, "a list")
        return values

    def words(self, key: str) -> list[str]:
        return [str(text_of(value)) for value in self.items(key)]

    def child(self, key: str) -> "Fields":
        self._children.append(Fields(self.take(key, {}), self._below(key)))
        return self._children[-1]

    def children(self, key: str) -> list["Fields"]:
        found = [Fields(item, f"{self._below(key)}[{index}]") for index, item in enumerate(self.items(key))]
        self._children += found
        return found

    def untaken(self) -> Counter[str]:
        """Each field that holds something and was never taken, such as vehicles.steps, and how often."""
        return Counter(self._untaken())

    def _untaken(self) -> Iterator[str]:
        for key, value in self._values.items():
            if key not in self._taken and value not in ([], {}, ""):
                yield ".".join(part.partition("[")[0] for part in self._below(text_of(key)[:40]).split("."))
        for child in self._children:
            yield from child._untaken()

    def _below(self, key: str) -> str:
        return f"{self.path}.{key}" if self.path else key


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)
