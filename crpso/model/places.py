"""The depot, the customers and the yards.

In geographic data x is longitude, y is latitude and times are minutes after midnight.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import ClassVar, NamedTuple

from crpso.errors import InputError

MOST_WINDOWS = 2


class Window(NamedTuple):
    """When service may start. A side without a limit is 0 or infinity."""

    open: float = 0.0
    close: float = math.inf


@dataclass(frozen=True, kw_only=True)
class Place:
    """A named position. `extra` holds the user's own columns, which travel with it into exports."""

    kind: ClassVar[str] = "place"

    id: str
    x: float
    y: float
    name: str = ""
    extra: Mapping[str, str] = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        self._require(isinstance(self.id, str) and bool(self.id), "its id must be text, and not empty")
        self._require(math.isfinite(self.x) and math.isfinite(self.y), "its position must be two finite numbers")

    @property
    def label(self) -> str:
        return self.name or self.id

    def _require(self, holds: bool, remedy: str) -> None:
        if not holds:
            raise InputError(f"{self.kind.capitalize()} {self.id}: {remedy}.")

    def _require_hours(self, opens: float, closes: float) -> None:
        self._require(math.isfinite(opens) and opens <= closes, "it must open at a finite time, before it closes")


@dataclass(frozen=True, kw_only=True)
class Depot(Place):
    """Where every vehicle loads. `close` binds only routes that end here."""

    kind: ClassVar[str] = "depot"

    open: float = 0.0
    close: float = math.inf

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require_hours(self.open, self.close)


@dataclass(frozen=True, kw_only=True)
class Customer(Place):
    """A delivery. It has no window (any time), one, or two in order."""

    kind: ClassVar[str] = "customer"

    demand: float = 0.0
    volume: float = 0.0
    service: float = 0.0
    windows: tuple[Window, ...] = ()

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "windows", tuple(sorted(Window(*window) for window in self.windows)))
        for quantity in ("demand", "volume", "service"):
            self._require(0 <= getattr(self, quantity) < math.inf, f"its {quantity} must be a number, 0 or more")
        self._require(len(self.windows) <= MOST_WINDOWS, f"give it at most {MOST_WINDOWS} windows")
        for window in self.windows:
            self._require_hours(*window)
        if len(self.windows) == MOST_WINDOWS:
            self._require(self.windows[0].close <= self.windows[1].open, "its two windows overlap, so make them one")


@dataclass(frozen=True, kw_only=True)
class Yard(Place):
    """A 3PL yard. A vehicle must arrive by `close`, and waits at the gate until `open`."""

    kind: ClassVar[str] = "yard"

    slots: int
    open: float = 0.0
    close: float = math.inf

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require(self.slots >= 0 and self.slots % 1 == 0, "its slots must be a whole number, 0 or more")
        object.__setattr__(self, "slots", int(self.slots))
        self._require_hours(self.open, self.close)
