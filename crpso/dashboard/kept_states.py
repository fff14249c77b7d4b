"""What each page remembers for a visitor, and which of that outlives the server."""

import logging
from collections import deque
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple, TypeVar

from crpso.errors import InputError
from crpso.exports.codec import Codec, Special
from crpso.model import Problem
from crpso.solvers import Result

Kind = TypeVar("Kind", bound=type)
PageState = TypeVar("PageState")
_log = logging.getLogger(__name__)


class Kept(NamedTuple):
    name: str
    version: int
    but: tuple[str, ...]


KEPT: dict[Any, Kept] = {}


def kept(name: str, *, version: int = 1, but: tuple[str, ...] = ()) -> Callable[[Kind], Kind]:
    """Marks a page's dataclass, whose fields are then kept on disk by their type hints, `but` those named.

    A new field takes its default. Raise `version` when a field changes its meaning: the page then starts afresh.
    """

    def mark(kind: Kind) -> Kind:
        KEPT[kind] = Kept(name, version, but)
        return kind

    return mark


def _as_it_is(kind: type) -> Special:
    def read(saved: Any) -> Any:
        if not isinstance(saved, kind):
            raise InputError("A part of it is damaged.")
        return saved

    return Special(lambda thing: thing, read)


CODEC = Codec({kind: _as_it_is(kind) for kind in (Problem, Result, bytes)})


class PageStates:
    def __init__(self) -> None:
        self._states: dict[Any, Any] = {}
        self._unopened: dict[str, dict[str, Any]] = {}  # kept, of pages that have not asked since

    def of(self, kind: Callable[[], PageState]) -> PageState:
        if kind not in self._states:
            self._states[kind] = self._opened(kind) if kind in KEPT else kind()
        return self._states[kind]

    def saved(self) -> dict[str, dict[str, Any]]:
        saved = dict(self._unopened)
        for kind, state in self._states.items():
            if how := KEPT.get(kind):
                try:
                    saved[how.name] = {"version": how.version, "fields": CODEC.write_fields(state, kind, how.but)}
                except (TypeError, ValueError, AttributeError, NameError) as error:
                    _log_once(f"The page state {how.name} cannot be kept: {error}")
        return saved

    def go_back_to(self, saved: dict[str, dict[str, Any]]) -> None:
        self._states = {kind: state for kind, state in self._states.items() if kind not in KEPT}
        self._unopened = dict(saved)

    def _opened(self, kind: Any) -> Any:
        how, fresh = KEPT[kind], kind()
        saved = self._unopened.pop(how.name, {})
        if saved.get("version") != how.version:
            return fresh
        try:
            fields = CODEC.read_fields(saved.get("fields"), kind, how.name, how.but)
        except InputError as error:
            _log_once(f"The page state {how.name} starts afresh: {error}")
            return fresh
        for name, value in fields.items():
            if isinstance(value, deque):
                fields[name] = deque(value, getattr(fresh, name).maxlen)
        return kind(**fields)


@cache
def _log_once(message: str) -> None:
    _log.warning(message)
