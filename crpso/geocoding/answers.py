"""What is found for an address."""

import math
from collections.abc import Callable
from typing import NamedTuple

Point = tuple[float, float]  # longitude, latitude
OnProgress = Callable[[float, str], None]  # the share that is done, and what is being done

KM_A_DEGREE = 111.2


class Suggestion(NamedTuple):
    label: str
    point: Point


class Answer(NamedTuple):
    """A certain `point`, or else the `doubt`, which goes on from the address as the rest of a sentence."""

    point: Point | None = None
    doubt: str = ""
    suggestions: tuple[Suggestion, ...] = ()

    @property
    def outcome(self) -> Point | str:
        """What a reader needs: the position, or why the row is bad."""
        if self.point:
            return self.point
        offers = "; ".join(f"{label} at {y:.6f}, {x:.6f}" for label, (x, y) in self.suggestions[:2])
        return f"{self.doubt}. {f'Perhaps it is {offers}. ' * bool(offers)}Correct the address, or give its position"


def kilometres(one: Point, other: Point) -> float:
    """Good for places in one region."""
    return KM_A_DEGREE * math.hypot((one[0] - other[0]) * math.cos(math.radians(one[1])), one[1] - other[1])
