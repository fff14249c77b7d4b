"""The depots, the customers and the yards.

In geographic data x is longitude, y is latitude and times are minutes after midnight.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Annotated, ClassVar, NamedTuple

from crpso.errors import InputError
from crpso.model.fields import Field, first_fault, words

MOST_WINDOWS = 2


class Window(NamedTuple):
    """When service may start. A side without a limit is 0 or infinity."""

    open: float = 0.0
    close: float = math.inf


@dataclass(frozen=True, kw_only=True)
class Place:
    """A named position. `extra` holds the user's own columns, which travel with it into exports."""

    kind: ClassVar[str] = "place"

    id: Annotated[str, Field("Id", "text")]
    x: Annotated[float, Field("x", "coordinate", "The longitude, in geographic data")]
    y: Annotated[float, Field("y", "coordinate", "The latitude, in geographic data")]
    name: Annotated[str, Field("Name", "text", shapes_plan=False)] = ""
    extra: Annotated[Mapping[str, str], Field("Own columns", "other", shapes_plan=False)] = field(
        default_factory=dict, hash=False
    )

    def __post_init__(self) -> None:
        self._require(isinstance(self.id, str) and bool(self.id), "its id must be text, and not empty")
        self._require(math.isfinite(self.x) and math.isfinite(self.y), "its position must be two finite numbers")
        if fault := first_fault(self):
            self._require(False, fault)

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
    """Where vehicles load. `close` binds only those that come back, to reload or to end here."""

    kind: ClassVar[str] = "depot"

    open: Annotated[float, Field("Opening time", "time", "No vehicle leaves before")] = 0.0
    close: Annotated[float, Field("Closing time", "time", "No vehicle comes back after", limit=True)] = math.inf

    def __post_init__(self) -> None:
        self._require_hours(self.open, self.close)
        super().__post_init__()


@dataclass(frozen=True, kw_only=True)
class Customer(Place):
    """A delivery, a pickup or both. It has no window (any time), one, or two in order."""

    kind: ClassVar[str] = "customer"

    demand: Annotated[float, Field("Demand", "load", "What is delivered", least=0)] = 0.0
    volume: Annotated[float, Field("Volume", "load", "The volume of what is delivered", least=0)] = 0.0
    service: Annotated[float, Field("Service", "duration", "Time at the stop", least=0)] = 0.0
    windows: Annotated[tuple[Window, ...], Field("Windows", "windows", "When service may start")] = ()
    loads: Annotated[
        Mapping[str, float], Field("Loads", "loads", "What is delivered, in further measures", least=0, since=2)
    ] = field(default_factory=dict, hash=False)
    pickup: Annotated[float, Field("Pickup", "load", "Collected here, in the unit of the demand", least=0, since=2)] = (
        0.0
    )
    depot: Annotated[str | None, Field("Depot", "depot", "The id of the depot that holds its goods", since=2)] = None
    ready: Annotated[float | None, Field("Goods ready", "time", "Its trip leaves no earlier", since=2)] = None
    skills: Annotated[frozenset[str], Field("Skills", "words", "Its vehicle must have them all", since=2)] = frozenset()
    priority: Annotated[
        float, Field("Priority", "number", "Higher is more urgent: 1 is high, 0 normal and -1 low", since=2)
    ] = 0.0
    penalty: Annotated[
        float | None, Field("Penalty", "money", "The price of leaving it out, such as a carrier's fee", 0, since=2)
    ] = None

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "windows", tuple(sorted(Window(*window) for window in self.windows)))
        object.__setattr__(self, "skills", words(self.skills) if self.skills else frozenset())
        self._require(len(self.windows) <= MOST_WINDOWS, f"give it at most {MOST_WINDOWS} windows")
        for window in self.windows:
            self._require_hours(*window)
        if len(self.windows) == MOST_WINDOWS:
            self._require(self.windows[0].close <= self.windows[1].open, "its two windows overlap, so make them one")

    def load_of(self, measure: str) -> float:
        """What is delivered, in one of the problem's `measures`."""
        return (
            self.demand if measure == "demand" else self.volume if measure == "volume" else self.loads.get(measure, 0)
        )


@dataclass(frozen=True, kw_only=True)
class Yard(Place):
    """A 3PL yard. A vehicle must arrive by `close`, and waits at the gate until `open`."""

    kind: ClassVar[str] = "yard"

    slots: Annotated[int, Field("Slots", "count", "Vehicles that can park here", least=0)]
    open: Annotated[float, Field("Opening time", "time", "A vehicle that is early waits at the gate")] = 0.0
    close: Annotated[float, Field("Closing time", "time", "No vehicle arrives after", limit=True)] = math.inf

    def __post_init__(self) -> None:
        self._require_hours(self.open, self.close)
        super().__post_init__()
        object.__setattr__(self, "slots", int(self.slots))
