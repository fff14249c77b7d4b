"""What a page may add to a route map."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

Point = tuple[float, float]


@dataclass(frozen=True)
class Dot:
    """A disc at (x, y). The radius is in pixels; the `label` stands beside it. With an `id`, it can be clicked."""

    point: Point
    colour: str
    radius: float
    label: str
    id: str | None = None
    tip: str = ""


@dataclass(frozen=True)
class Layer:
    """Dots with a switch in the legend."""

    name: str
    dots: Sequence[Dot]


class Band(NamedTuple):
    """Stops, by id, that share a colour and an entry in the legend."""

    label: str
    colour: str
    stops: Collection[str]


@dataclass(frozen=True)
class Shading:
    """Colours the stops by a value and not by their route. A note is one more line of a stop's tooltip."""

    title: str
    bands: Sequence[Band]
    notes: Mapping[str, str] = field(default_factory=dict)


class Hint(NamedTuple):
    """What a stop would add to a vehicle, or why it does not fit."""

    vehicle: int
    fits: bool
    text: str


class Hints(NamedTuple):
    """Where the chosen stop could go, best first."""

    stop: str
    vehicles: Sequence[Hint]
