"""What reading assumed and would rather ask, with the options that give each answer."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, Literal, NamedTuple

from crpso.readers.options import ReadOptions

Topic = Literal["column", "unit", "order", "service", "urgent", "status"]


class Choice(NamedTuple):
    """`changes` are fields of `ReadOptions`."""

    label: str
    changes: Mapping[str, Any]


class Question(NamedTuple):
    """`note` is among the problem's notes too. The first choice is what was assumed."""

    topic: Topic
    note: str
    choices: tuple[Choice, ...] = ()
    column: str = ""
    values: tuple[str, ...] = ()
    of_fleet: bool = False


def answered(options: ReadOptions, choice: Choice) -> ReadOptions:
    """Mappings and lists add to the answers that were given before."""
    changes = dict(choice.changes)
    for name, new in choice.changes.items():
        old = getattr(options, name)
        if isinstance(new, Mapping) and old:
            moved = set(new.values()) - {None} if name.endswith("columns") else set()  # a column has one role
            changes[name] = {key: value for key, value in old.items() if value not in moved} | dict(new)
        elif isinstance(new, list | tuple) and old:
            changes[name] = tuple(dict.fromkeys([*old, *new]))
    return replace(options, **changes)
