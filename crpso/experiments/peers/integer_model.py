"""A problem in the whole numbers that the peers need, rounded so that what is feasible there is feasible here."""

import math
from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from crpso.errors import InputError, SolverError
from crpso.model import Depot, Place, Problem, Route, VehicleType, Window, Yard
from crpso.model.schedule import ANY_TIME
from crpso.model.travel import Floats

Integers = NDArray[np.int64]

LARGEST_TOTAL = 2e9  # VROOM adds up costs and times in 32 bits
LARGEST_LOAD = 1e6
NOISE = 1e-6  # in scaled units, so that 0.1 × 1000 is not rounded up to 101


class Group(NamedTuple):
    """Equal vehicles that end at the same node. `kind` is their index in the fleet."""

    kind: int
    vehicles: int
    end: int
    capacity: list[int]
    fixed_cost: int
    longest_shift: int
    end_hours: tuple[int, int]


Tour = tuple[Group, list[int]]  # the customers' nodes, in order
Search = Callable[[], list[Tour]]


class IntegerModel:
    """Node 0 is the depot, nodes 1 to n are the customers, and the rest are where routes end. Time starts at 0.

    With `by_slot` each yard is an end with a vehicle for each slot. Otherwise there is one end: the depot, a place
    at no distance from any customer (open routes), or the yard nearest to whichever customer comes last.
    """

    def __init__(self, problem: Problem, by_slot: bool) -> None:
        self.problem = problem
        self.customer_nodes = range(1, len(problem.customers) + 1)
        yards = [yard for yard in problem.yards if yard.slots] if problem.end == "yard" else []
        if problem.end == "yard" and not yards:
            raise InputError("Declined: no yard has a slot.")
        self._yards = yards if by_slot else []
        slots = sum(yard.slots for yard in yards) if yards else math.inf
        self.most_routes = int(min(len(problem.vehicles), len(problem.customers), slots))

        distance, duration = self._matrices(yards)
        horizon = self._horizon(duration)
        dearest = distance.max() + max(kind.fixed_cost for kind in problem.fleet)
        legs = len(distance) + 2 * max(self.most_routes, sum(min(y.slots, self.most_routes) for y in self._yards))
        self.scale = _power_of_ten(LARGEST_TOTAL / max(max(dearest, duration.max()) * legs, horizon, 1e-9))
        self.distance: Integers = np.rint(distance * self.scale).astype(np.int64)
        self.duration = _up(duration * self.scale)
        self.horizon = int(_up(horizon * self.scale)) + 2 * len(distance)
        self.service = [0, *(int(_up(c.service * self.scale)) for c in problem.customers)]
        self.windows = [[(0, self.horizon)], *([*map(self._hours, c.windows or ANY_TIME)] for c in problem.customers)]
        self.loads, capacities = self._loads()
        self.groups = list(self._groups(capacities))

    def routes(self, tours: Iterable[Tour]) -> list[Route]:
        """Numbers the vehicles, and names stops and yards by their ids."""
        fleet = self.problem.fleet
        firsts = accumulate((kind.count for kind in fleet), initial=1)
        free = [iter(range(first, first + kind.count)) for first, kind in zip(firsts, fleet, strict=False)]
        routes: list[Route] = []
        for group, nodes in tours:
            if not nodes:
                continue
            vehicle = next(free[group.kind], None)
            if vehicle is None or len(routes) == self.most_routes:
                raise SolverError("It used more vehicles than the fleet has, or than the yards can take.")
            yard = self._yards[group.end - self.customer_nodes.stop].id if self._yards else None
            routes.append(Route(vehicle, tuple(self.problem.customers[node - 1].id for node in nodes), yard))
        return routes

    def _matrices(self, yards: Sequence[Yard]) -> tuple[Floats, Floats]:
        problem = self.problem
        starts = [problem.origin, *problem.customers]
        ends: Sequence[Place] = yards if yards else [problem.origin]
        distance, duration = problem.travel.table(starts, [*starts, *ends])
        size = len(starts) + max(1, len(self._yards))
        last = len(starts) + distance[:, len(starts) :].argmin(axis=1)
        matrices = np.zeros((2, size, size))
        for matrix, table in zip(matrices, (distance, duration), strict=True):
            matrix[: len(starts)] = table[:, :size]
            if not self._yards:
                matrix[: len(starts), -1] = 0 if problem.end == "open" else table[np.arange(len(starts)), last]
            matrix[0, len(starts) :] = 0  # an unused vehicle goes nowhere
            np.fill_diagonal(matrix, 0)
        if not np.isfinite(matrices).all():
            raise InputError("Declined: this peer's model has no legs without a road.")
        return matrices[0], matrices[1]

    def _horizon(self, duration: Floats) -> float:
        """No route needs to finish later than this."""
        problem = self.problem
        openings = [window.open for customer in problem.customers for window in customer.windows]
        latest = max([problem.origin.open, *openings, *(yard.open for yard in self._yards)])
        work = duration.max(axis=1).sum() + sum(customer.service for customer in problem.customers)
        return float(latest - problem.origin.open + work)

    def _hours(self, hours: Window | Yard | Depot) -> tuple[int, int]:
        opens, closes = ((time - self.problem.origin.open) * self.scale for time in (hours.open, hours.close))
        latest = int(_down(np.clip(closes, 0, self.horizon)))
        return min(int(_up(max(opens, 0))), latest), latest

    def _loads(self) -> tuple[Integers, Integers]:
        """For each node and each vehicle type, a column for weight, and for volume and stops if they are limited."""
        fleet, customers = self.problem.fleet, self.problem.customers
        needs = np.array([(0, 0, 0), *((customer.demand, customer.volume, 1) for customer in customers)], dtype=float)
        limits = np.array([(kind.capacity, kind.volume, kind.max_stops or math.inf) for kind in fleet])
        used = np.isfinite(limits).any(axis=0) | [True, False, False]
        limits = np.minimum(limits, needs.sum(axis=0) + 1)
        scales = [max(1, _power_of_ten(LARGEST_LOAD / largest)) for largest in limits.max(axis=0)]
        return _up(needs * scales)[:, used], _down(limits * scales)[:, used]

    def _groups(self, capacities: Integers) -> Iterable[Group]:
        problem = self.problem
        ends: Sequence[Window | Yard | Depot] = [problem.origin] if problem.end == "depot" else self._yards or ANY_TIME
        for index, kind in enumerate(problem.fleet):
            for node, end in enumerate(ends, self.customer_nodes.stop):
                count = min(kind.count, self.most_routes, end.slots if isinstance(end, Yard) else kind.count)
                if count:
                    yield Group(
                        index, count, node, capacities[index].tolist(), *self._cost_and_shift(kind), self._hours(end)
                    )

    def _cost_and_shift(self, kind: VehicleType) -> tuple[int, int]:
        return round(kind.fixed_cost * self.scale), int(_down(min(kind.max_shift * self.scale, self.horizon)))


def _power_of_ten(at_most: float) -> float:
    return float(10 ** math.floor(math.log10(at_most)))


def _up(values: ArrayLike) -> Integers:
    return np.ceil(np.asarray(values) - NOISE).astype(np.int64)


def _down(values: ArrayLike) -> Integers:
    return np.floor(np.asarray(values) + NOISE).astype(np.int64)
