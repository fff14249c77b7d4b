"""A problem in the whole numbers that the peers need, rounded so that what is feasible there is feasible here."""

import math
from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from crpso.errors import InputError, SolverError
from crpso.model import Depot, Place, Problem, Route, Window, Yard
from crpso.model.timetable import ANY_TIME
from crpso.model.travel import Floats
from crpso.travel import StraightLines

Integers = NDArray[np.int64]

LARGEST_TOTAL = 2e9  # VROOM adds up costs and times in 32 bits
LARGEST_LOAD = 1e6
NOISE = 1e-6  # in scaled units, so that 0.1 × 1000 is not rounded up to 101
_SCALE_OF_ROUNDING = {"round": 1, "dimacs": 10, "exact": 1000}


class Group(NamedTuple):
    """Equal vehicles that start and end at the same nodes. `kind` is their index in the fleet."""

    kind: int
    vehicles: int
    start: int
    end: int
    capacity: list[int]
    fixed_cost: int
    longest_shift: int
    end_hours: tuple[int, int]


Tour = tuple[Group, list[int]]  # the customers' nodes in order, with a depot's node for each reload
Search = Callable[[], list[Tour]]


class IntegerModel:
    """The nodes are the depots, the customers, and then where routes end. Time starts when the first depot opens.

    With `by_slot` each yard is an end with a vehicle for each slot. Otherwise routes end at a copy of their depot, at
    a place at no distance from any customer (open routes), or at the yard nearest to whichever customer comes last.
    With `own_scale`, a benchmark whose legs are rounded keeps the whole numbers that its records were set in.
    """

    def __init__(self, problem: Problem, by_slot: bool, own_scale: bool = False) -> None:
        self.problem = problem
        depots, customers = problem.depots, problem.customers
        self.customer_nodes = range(len(depots), len(depots) + len(customers))
        self.time_zero = min(depot.open for depot in depots)
        yards = [yard for yard in problem.yards if yard.slots] if problem.end == "yard" else []
        if problem.end == "yard" and not yards:
            raise InputError("Declined: no yard has a slot.")
        self._yards = yards if by_slot else []
        slots = sum(yard.slots for yard in yards) if yards else math.inf
        self.most_routes = int(min(len(problem.vehicles), len(customers), slots))

        distance, self._minutes = self._matrices(yards)
        horizon = self._horizon()
        dearest = distance.max() + max(kind.fixed_cost for kind in problem.fleet)
        legs = len(distance) + 2 * max(self.most_routes, sum(min(y.slots, self.most_routes) for y in self._yards))
        finest = _power_of_ten(LARGEST_TOTAL / max(max(dearest, self._minutes.max()) * legs, horizon, 1e-9))
        benchmark_scale = self._benchmark_scale() if own_scale else None
        self.scale = benchmark_scale or finest
        self.distance: Integers = np.rint(distance * self.scale).astype(np.int64)
        self.duration = self.duration_at(1.0)
        self.horizon = self.rounded_up(horizon) + 4 * len(distance)
        self.service = [*(0 for _ in depots), *(self.rounded_up(stop.service) for stop in customers)]
        self.windows = [[self.hours(Window(depot.open))] for depot in depots]
        self.windows += [[*map(self.hours, stop.windows or ANY_TIME)] for stop in customers]
        self.loads, self.pickups, capacities = self._loads(benchmark_scale)
        self.groups = list(self._groups(capacities))

    def duration_at(self, speed_factor: float) -> Integers:
        return _up(self._minutes * (self.scale / speed_factor))

    def rounded_up(self, amount: float) -> int:
        return int(_up(amount * self.scale))

    def rounded_down(self, amount: float) -> int:
        return int(_down(amount * self.scale))

    def hours(self, hours: Window | Yard | Depot) -> tuple[int, int]:
        opens, closes = ((time - self.time_zero) * self.scale for time in (hours.open, hours.close))
        latest = int(_down(np.clip(closes, 0, self.horizon)))
        return min(int(_up(max(opens, 0))), latest), latest

    def routes(self, tours: Iterable[Tour]) -> list[Route]:
        """Numbers the vehicles, and names stops and yards by their ids."""
        fleet, places = self.problem.fleet, self.problem.places
        firsts = accumulate((kind.count for kind in fleet), initial=1)
        free = [iter(range(first, first + kind.count)) for first, kind in zip(firsts, fleet, strict=False)]
        routes: list[Route] = []
        for group, nodes in tours:
            stops = tuple(places[node].id for node in nodes if node in self.customer_nodes)
            if not stops:
                continue
            vehicle = next(free[group.kind], None)
            if vehicle is None or len(routes) == self.most_routes:
                raise SolverError("It used more vehicles than the fleet has, or than the yards can take.")
            yard = self._yards[group.end - self.customer_nodes.stop].id if self._yards else None
            after_depots = (node for before, node in pairwise(nodes) if before not in self.customer_nodes)
            reloads = tuple(places[node].id for node in after_depots if node in self.customer_nodes)
            routes.append(Route(vehicle, stops, yard, reloads))
        return routes

    def _matrices(self, yards: Sequence[Yard]) -> tuple[Floats, Floats]:
        problem = self.problem
        starts = [*problem.depots, *problem.customers]
        ends: Sequence[Place] = yards if yards else problem.depots
        distance, duration = problem.travel.table(starts, [*starts, *ends])
        one_end = problem.end != "depot" and not self._yards
        size = len(starts) + (1 if one_end else len(ends))
        last = len(starts) + distance[:, len(starts) :].argmin(axis=1)
        matrices = np.zeros((2, size, size))
        for matrix, table in zip(matrices, (distance, duration), strict=True):
            matrix[: len(starts)] = table[:, :size]
            if one_end:
                matrix[: len(starts), -1] = 0 if problem.end == "open" else table[np.arange(len(starts)), last]
            if all(kind.max_trips == 1 for kind in problem.fleet):  # or a last reload would be a short cut
                matrix[: len(problem.depots), len(starts) :] = 0  # an unused vehicle goes nowhere
            np.fill_diagonal(matrix, 0)
        if not np.isfinite(matrices).all():
            raise InputError("Declined: this peer's model cannot keep legs with no road.")
        return matrices[0], matrices[1]

    def _horizon(self) -> float:
        """No route needs to finish later than this."""
        problem, fleet = self.problem, self.problem.fleet
        openings = [window.open for stop in problem.customers for window in stop.windows]
        openings += [place.open for place in problem.depots] + [yard.open for yard in self._yards]
        openings += [stop.ready or 0 for stop in problem.customers] + [kind.earliest_start or 0 for kind in fleet]
        longest = self._minutes.max(axis=1) / min(kind.speed_factor for kind in fleet)
        reloads = min(max(kind.max_trips for kind in fleet), len(problem.customers)) - 1
        reloading = reloads * (longest.max() + max(kind.reload_minutes for kind in fleet))
        work = longest.sum() + reloading + sum(stop.service for stop in problem.customers)
        return float(max(openings) - self.time_zero + work)

    def _benchmark_scale(self) -> float | None:
        problem = self.problem
        scale = _SCALE_OF_ROUNDING.get(problem.travel.rounding) if isinstance(problem.travel, StraightLines) else None
        values = [(s.demand, s.pickup, s.service, s.ready or 0, *sum(s.windows, ())) for s in problem.customers]
        finite = np.array([value for row in values for value in row if math.isfinite(value)]) * (scale or 1)
        whole = (_up(finite) == _down(finite)).all() and all(kind.speed_factor == 1 for kind in problem.fleet)
        return scale if whole else None

    def _loads(self, demand_scale: float | None) -> tuple[Integers, Integers, Integers]:
        """For each node and each vehicle type, a column for the demand, and for each limited measure and stops."""
        problem, measures = self.problem, self.problem.measures
        needs = np.zeros((2, self.customer_nodes.stop, len(measures) + 1))
        needs[0, self.customer_nodes] = [(*map(stop.load_of, measures), 1) for stop in problem.customers]
        needs[1, self.customer_nodes, 0] = [stop.pickup for stop in problem.customers]
        limits = np.array([(*map(kind.limit_of, measures), kind.max_stops or math.inf) for kind in problem.fleet])
        used = np.isfinite(limits).any(axis=0)
        used[0] = True
        limits = np.minimum(limits, needs.sum(axis=(0, 1)) + 1)
        scales = [max(1, _power_of_ten(LARGEST_LOAD / max(largest, 1e-3))) for largest in limits.max(axis=0)]
        scales[0] = demand_scale or scales[0]
        delivered, collected = _up(needs * scales)[:, :, used]
        return delivered, collected, _down(limits * scales)[:, used]

    def _groups(self, capacities: Integers) -> Iterable[Group]:
        problem, first_end = self.problem, self.customer_nodes.stop
        for index, kind in enumerate(problem.fleet):
            start = problem.depots.index(problem.depot_of(kind))
            ends: dict[int, Window | Yard | Depot] = dict(enumerate(self._yards or ANY_TIME, first_end))
            if problem.end == "depot":
                ends = {first_end + start: problem.depots[start]}
            fixed_cost = round(kind.fixed_cost * self.scale)
            shift = int(_down(min(kind.max_shift * self.scale, self.horizon)))
            for node, end in ends.items():
                if count := min(kind.count, self.most_routes, end.slots if isinstance(end, Yard) else kind.count):
                    yield Group(
                        index, count, start, node, capacities[index].tolist(), fixed_cost, shift, self.hours(end)
                    )


def _power_of_ten(at_most: float) -> float:
    return float(10 ** math.floor(math.log10(at_most)))


def _up(values: ArrayLike) -> Integers:
    return np.ceil(np.asarray(values) - NOISE).astype(np.int64)


def _down(values: ArrayLike) -> Integers:
    return np.floor(np.asarray(values) + NOISE).astype(np.int64)
