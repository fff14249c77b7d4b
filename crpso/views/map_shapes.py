"""What a page may draw on top of a route map. Points are (x, y); a `tip` or a `label` is plain text."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from crpso.views.palette import MUTED

Point = tuple[float, float]


@dataclass(frozen=True)
class Line:
    points: Sequence[Point]
    colour: str = MUTED
    width: float = 2.0
    dashed: bool = False
    tip: str = ""


@dataclass(frozen=True)
class Dot:
    """A disc or, if `hollow`, a ring. The radius is in pixels; the `label` stands beside it."""

    point: Point
    colour: str = MUTED
    radius: float = 4.0
    hollow: bool = False
    label: str = ""
    tip: str = ""


@dataclass(frozen=True)
class Layer:
    """Shapes with a switch in the legend. `shown` is how the switch starts."""

    name: str
    shapes: Sequence[Line | Dot]
    shown: bool = True

    def to_dict(self) -> dict[str, Any]:
        shapes = [{"kind": type(shape).__name__.lower(), **vars(shape)} for shape in self.shapes]
        return {"name": self.name, "shown": self.shown, "shapes": shapes}
