"""Dataclasses as strict JSON and back, led by their type hints, so that a new field needs no code here.

A damaged document is reported by the path of the value that is wrong.
"""

import dataclasses
import math
from collections import deque
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, NamedTuple, Union, get_args, get_origin, get_type_hints

from crpso.errors import InputError
from crpso.model import Window
from crpso.model.fields import REQUIRED, Field

Unlimited = Annotated[float, Field("", "number", limit=True)]
_SEQUENCES = (tuple, list, set, frozenset, deque)


class Special(NamedTuple):
    """How a class that is more than its fields is written, and read again."""

    write: Callable[[Any], Any]
    read: Callable[[Any], Any]


class _Member(NamedTuple):
    name: str
    hint: Any
    default: Any
    later: bool  # declared after format 1, and so left out while it has its default
    needed: bool


def finite(number: float | None) -> float | None:
    """JSON has no infinity, so "no limit" and "no road" are saved as null."""
    return float(number) if number is not None and math.isfinite(number) else None


class Codec:
    def __init__(self, special: Mapping[type, Special] | None = None) -> None:
        self._special = special or {}

    def write(self, value: Any, hint: Any) -> Any:
        kind, parts, _ = _shape(hint)
        if value is None or kind in (Literal, Any):
            return value
        if kind in self._special:
            return self._special[kind].write(value)
        if kind in (float, int, bool, str):
            return finite(value) if kind is float else kind(value)
        if kind is Union:
            if len(parts) == 1:
                return self.write(value, parts[0])
            name, part = _alternative_for(value, parts)
            return {name: self.write(value, part)}
        if kind is dict:
            pairs = [[self.write(key, parts[0]), self.write(item, parts[1])] for key, item in value.items()]
            return dict(pairs) if parts[0] is str else pairs
        if kind in (*_SEQUENCES, Window):
            items = sorted(value) if kind in (set, frozenset) else value
            return [self.write(item, part) for item, part in zip(items, _each(parts, len(items)), strict=True)]
        return self.write_fields(value, kind)

    def write_fields(self, value: Any, kind: type, but: tuple[str, ...] = ()) -> dict[str, Any]:
        members = ((member, getattr(value, member.name)) for member in _members(kind) if member.name not in but)
        return {m.name: self.write(item, m.hint) for m, item in members if not (m.later and item == m.default)}

    def read(self, saved: Any, hint: Any, path: str) -> Any:
        kind, parts, unlimited = _shape(hint)
        if kind is Any:
            return saved
        if kind is Union:
            return None if saved is None else self._read_alternative(saved, parts, path)
        if kind in self._special:
            return self._special[kind].read(saved)
        if kind in (float, int):
            return math.inf if saved is None and unlimited else _number(saved, kind, path)
        if kind is Literal:
            return _require(saved in parts, saved, path, "one of " + ", ".join(map(str, parts)))
        if kind in (bool, str):
            return _require(isinstance(saved, kind), saved, path, "text" if kind is str else "true or false")
        if kind is dict and parts[0] is not str:
            return dict(self.read(saved, list[tuple[parts]], path))  # type: ignore[valid-type]
        if kind is dict:
            items = _require(isinstance(saved, dict), saved, path, "an object").items()
            return {key: self.read(item, parts[1], f"{path}.{key}") for key, item in items}
        if kind in (*_SEQUENCES, Window):
            hints = _each(parts, len(_require(isinstance(saved, list), saved, path, "a list")))
            _require(len(hints) == len(saved), saved, path, f"a list of {len(hints)}")
            values = [self.read(saved[at], part, f"{path}[{at}]") for at, part in enumerate(hints)]
            return Window(*values) if kind is Window else kind(values)
        return kind(**self.read_fields(saved, kind, path))

    def read_fields(self, saved: Any, kind: type, path: str, but: tuple[str, ...] = ()) -> dict[str, Any]:
        """Keys that the class does not know are passed over: a later release may have added them."""
        _require(isinstance(saved, dict), saved, path, "an object")
        members = (m for m in _members(kind) if m.name not in but and (m.needed or m.name in saved))
        return {member.name: self.read_key(saved, member.name, member.hint, path) for member in members}

    def read_key(self, saved: Mapping[str, Any], key: str, hint: Any, path: str = "") -> Any:
        path = f"{path}.{key}" if path else key
        if key not in saved:
            raise InputError(f"{path} is missing.")
        return self.read(saved[key], hint, path)

    def _read_alternative(self, saved: Any, parts: tuple[Any, ...], path: str) -> Any:
        """Where there are several, the value stands under the name of its class."""
        if len(parts) == 1:
            return self.read(saved, parts[0], path)
        named = [part for part in parts if isinstance(saved, dict) and _shape(part)[0].__name__ in saved]
        _require(bool(named), saved, path, "an object that names its kind")
        return self.read_key(saved, _shape(named[0])[0].__name__, named[0], path)


def _alternative_for(value: Any, parts: tuple[Any, ...]) -> tuple[str, Any]:
    for part in sorted(parts, key=lambda part: _shape(part)[0] is not type(value)):
        kind, choices, _ = _shape(part)
        accepted: Any = {float: (float, int), tuple: (tuple, list), dict: Mapping}.get(kind, kind)
        if value in choices if kind is Literal else isinstance(value, accepted):
            return kind.__name__, part
    raise TypeError(f"{type(value)} is none of {parts}.")


@cache
def _shape(hint: Any) -> tuple[Any, tuple[Any, ...], bool]:
    """A hint's class and its parameters, and whether null stands for infinity."""
    if get_origin(hint) is Annotated:
        return *_shape(hint.__origin__)[:2], getattr(hint.__metadata__[0], "limit", False)
    kind, parts = get_origin(hint) or hint, get_args(hint)
    if kind in (Union, UnionType):
        kind, parts = Union, tuple(part for part in parts if part is not NoneType)
    elif kind is Window:
        parts = (float, Unlimited)
    elif kind in (list, set, frozenset, deque, Sequence):
        parts = (*parts, ...)
    return {Mapping: dict, Sequence: tuple}.get(kind, kind), parts, False


@cache
def _members(kind: Any) -> tuple[_Member, ...]:
    hints = get_type_hints(kind, include_extras=True)
    if dataclasses.is_dataclass(kind):
        fields = (field for field in dataclasses.fields(kind) if field.init)
        defaults = {f.name: f.default if f.default_factory is REQUIRED else f.default_factory() for f in fields}
    elif hasattr(kind, "_fields"):
        defaults = {name: kind._field_defaults.get(name, REQUIRED) for name in kind._fields}
        hints = {name: Unlimited if hint is float else hint for name, hint in hints.items()}
    else:
        raise TypeError(f"{kind} cannot be saved. Make it a dataclass, or give the codec a Special for it.")
    since = {name: getattr(getattr(hint, "__metadata__", [None])[0], "since", 0) for name, hint in hints.items()}
    return tuple(
        _Member(name, hints[name], default, since[name] > 1, since[name] == 1 or default is REQUIRED)
        for name, default in defaults.items()
        if not _is_function(hints[name])
    )


def _is_function(hint: Any) -> bool:
    kind, parts, _ = _shape(hint)
    return kind is Callable or (kind is Union and any(map(_is_function, parts)))


def _each(parts: tuple[Any, ...], length: int) -> tuple[Any, ...]:
    return parts[:1] * length if parts[-1] is ... else parts


def _number(saved: Any, kind: type, path: str) -> float:
    # The comparison also refuses NaN, and whole numbers too long for a float.
    _require(type(saved) in (int, float) and abs(saved) < 1e308, saved, path, "a number")
    return kind(_require(kind is float or (saved % 1 == 0 and abs(saved) < 2**63), saved, path, "a whole number"))


def _require(holds: bool, saved: Any, path: str, what: str) -> Any:
    if not holds:
        raise InputError(f"{path or 'Its content'} should be {what}.")
    return saved
