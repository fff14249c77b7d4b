"""Stands in for a matrix of estimates, and works each leg out when it is asked for.

The whole plan of a very large problem is only decoded, put together and parked, which asks for few legs. The search
itself runs on territories, which have real matrices.
"""

import math
import operator
from typing import Any, NamedTuple

from numba import types
from numba.extending import overload

from crpso.model.travel import Floats


class ComputedLegs(NamedTuple):
    points: Floats  # (places, 3): on a plane, or on a sphere of diameter 1
    on_sphere: bool
    factors: Floats  # by destination; 0 where a leg costs nothing
    customers: int
    same_spot: float  # a leg between customers at one position


@overload(operator.getitem)
def _look_up(legs: Any, places: Any) -> Any:
    if not (isinstance(legs, types.BaseNamedTuple) and legs.instance_class is ComputedLegs):
        return None
    if not isinstance(places, types.BaseTuple):
        return None

    def leg(legs: Any, places: Any) -> float:
        origin, destination, points = places[0], places[1], legs.points
        east, north = points[origin, 0] - points[destination, 0], points[origin, 1] - points[destination, 1]
        length = math.sqrt(east * east + north * north + (points[origin, 2] - points[destination, 2]) ** 2)
        if length == 0 and origin < legs.customers and destination < legs.customers:
            return legs.same_spot
        return (math.asin(min(length, 1.0)) if legs.on_sphere else length) * legs.factors[destination]

    return leg
