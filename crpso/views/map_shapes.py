"""What a page may draw on top of a route map."""

from collections.abc import Sequence
from dataclasses import dataclass

Point = tuple[float, float]


@dataclass(frozen=True)
class Dot:
    """A disc at (x, y). The radius is in pixels; the `label` stands beside it as plain text."""

    point: Point
    colour: str
    radius: float
    label: str


@dataclass(frozen=True)
class Layer:
    """Dots with a switch in the legend."""

    name: str
    dots: Sequence[Dot]
